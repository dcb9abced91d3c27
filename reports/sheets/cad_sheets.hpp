#pragma once

#include "reports/sheets/sheet.hpp"
#include "scenarios/load/scenario.hpp"

namespace shoptwin {

/// A row for each feature, with the sides of the stock last. Its number is the one in the pictures.
Sheet features_sheet(const geometry::Model& model);
/// Those that the file attaches to faces.
Sheet tolerances_sheet(const geometry::Model& model);
/// A part's operations before they are grouped into setups, and the clampings that there are for them.
Sheet operations_sheet(const Shop& shop, const Product& part);
Sheet clampings_sheet(const Shop& shop, const Product& part);

std::vector<std::string> direction_labels(const geometry::Model& model, const geometry::Feature& feature);
/// The features that have any of the faces with these entity numbers.
std::vector<std::string> feature_names(const geometry::Model& model, const std::vector<int>& faces);

}  // namespace shoptwin
