#pragma once

// The results of the commands `features` and `part`.

#include "reports/text/json_text.hpp"
#include "reports/text/terminal.hpp"

namespace shoptwin {

std::string features_text(const Terminal& terminal, const std::string& file, const geometry::Model& model);
std::string features_json(const geometry::Model& model);

// The part comes from a CAD model.
std::string part_text(const Terminal& terminal, const Scenario& scenario, PartId part);
std::string part_json(const Scenario& scenario, PartId part);
/// The keys that a plan has too, if its part comes from a CAD model.
Json cad_record_json(const CadRecord& record);

}  // namespace shoptwin
