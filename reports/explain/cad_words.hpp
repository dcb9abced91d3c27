#pragma once

#include "reports/explain/plan_words.hpp"

namespace shoptwin {

/// Its sizes, how its faces are accounted for, and what else a reader of its features must know.
std::vector<std::string> model_sentences(const geometry::Model& model);
/// "It is cut from a block of ...".
std::string stock_sentence(const Scenario& scenario, const CadRecord& record);
/// "A piece takes an estimated ...".
std::string piece_time_sentence(const Run& run, const PlanEntry& entry);

/// A part's expansion as a YAML file, with the tools that were proposed for it and a comment on each time. The scenario
/// must have the part's model.
std::string part_file(const Scenario& scenario, PartId part);

}  // namespace shoptwin
