#include "reports/sheets/cad_sheets.hpp"

#include <fmt/format.h>

#include "planner/core/words.hpp"

namespace shoptwin {
namespace {

Cell length_cell(double millimetres) {
  if (millimetres <= 0) return "-";
  Cell cell = Cell::of(Cell::Type::count, millimetres);
  cell.text = fmt::format("{:g}", std::round(millimetres * 1000) / 1000);
  return cell;
}

std::string with_spaces(const std::vector<std::string>& words) { return fmt::format("{}", fmt::join(words, " ")); }

std::string directions_text(const Product& part, const std::vector<DirectionId>& directions) {
  std::vector<std::string> labels;
  for (const DirectionId direction : directions) labels.push_back(part.directions[direction]);
  return with_spaces(labels);
}

}  // namespace

std::vector<std::string> direction_labels(const geometry::Model& model, const geometry::Feature& feature) {
  std::vector<std::string> labels;
  for (const int direction : feature.directions()) labels.push_back(model.directions[direction].label);
  return labels;
}

std::vector<std::string> feature_names(const geometry::Model& model, const std::vector<int>& faces) {
  std::vector<std::string> names;
  for (const int feature : model.features_with(faces)) names.push_back(model.features[feature].name);
  return names;
}

Sheet features_sheet(const geometry::Model& model) {
  Sheet sheet{
      "Features", {"No.", "Name", "Kind", "Faces", "Diameter", "Depth", "Width", "Corner radius", "Cut from"}, {}};
  for (const geometry::Feature& feature : model.features) {
    using enum geometry::FeatureKind;
    const bool may_be_blind = feature.kind == hole || feature.kind == slot || feature.kind == step;

    // A flat side of the stock is listed with only the way that it looks, which tells it from the others.
    const int side = feature.kind == stock ? model.faces[feature.faces[0]].side : -1;
    const std::string from = side >= 0 ? model.directions[side].label : with_spaces(direction_labels(model, feature));
    sheet.rows.push_back({Cell::count(count_of(sheet.rows) + 1), feature.name,
                          fmt::format("{}{}",
                                      !may_be_blind        ? ""
                                      : feature.is_through ? "through "
                                                           : "blind ",
                                      name_of(feature.kind)),
                          Cell::count(count_of(feature.faces)), length_cell(feature.diameter),
                          length_cell(feature.depth), length_cell(feature.width), length_cell(feature.corner_radius),
                          Cell(from.empty()                   ? "nowhere"
                               : feature.hidden_faces.empty() ? from
                                                              : from + ", in part")
                              .alarm(!feature.hidden_faces.empty())});
  }
  return std::move(sheet).tidied();
}

Sheet tolerances_sheet(const geometry::Model& model) {
  constexpr std::size_t kMostNamed = 2;
  Sheet sheet{"Tolerances", {"Tolerance", "Zone", "Fit", "Of", "To"}, {}};
  for (const geometry::Tolerance& tolerance : model.tolerances) {
    std::vector<std::string> datums;
    for (const geometry::Datum& datum : tolerance.datums)
      datums.push_back(datum.label.empty() ? listed(feature_names(model, datum.faces), "and", kMostNamed)
                                           : datum.label);
    const std::string features = listed(feature_names(model, tolerance.faces), "and", kMostNamed);
    sheet.rows.push_back({tolerance.kind, length_cell(tolerance.zone), tolerance.fit,
                          features.empty() ? "no face" : features, with_spaces(datums)});
  }
  for (const geometry::Datum& datum : model.datums)
    sheet.rows.push_back(
        {"datum " + datum.label, "-", "", listed(feature_names(model, datum.faces), "and", kMostNamed), ""});
  return std::move(sheet).tidied();
}

Sheet operations_sheet(const Shop& shop, const Product& part) {
  Sheet sheet{"Operations", {"Operation", "Features", "Tool", "Direction", "Time", "On", "Times"}, {}};
  sheet.plain_headers = {{"Time", "Time per piece"}};
  for (const Operation& operation : part.operations) {
    std::vector<std::string> tools;
    for (const ToolId tool : operation.tools) tools.push_back(shop.tools[tool].name);
    const MachineOption quickest = std::ranges::min(operation.machines, {}, &MachineOption::time);
    sheet.rows.push_back({operation.name, operation.features.empty() ? "-" : Cell::count(count_of(operation.features)),
                          listed(tools, "or", 2), directions_text(part, operation.directions),
                          Cell::of(Cell::Type::duration, seconds(quickest.time + quickest.time_per_load)),
                          shop.machines[quickest.machine].name, operation.is_estimated ? "estimated" : ""});
  }
  return std::move(sheet).tidied();
}

Sheet clampings_sheet(const Shop& shop, const Product& part) {
  Sheet sheet{"Clampings", {"Clamping", "Reaches", "Machines", "After"}, {}};
  for (const Clamping& clamping : part.clampings) {
    std::vector<std::string> machines;
    for (const GroupId machine : clamping.machines) machines.push_back(shop.machines[machine].name);
    if (!clamping.is_of_step)
      sheet.rows.push_back({clamping.name, directions_text(part, clamping.directions), listed(machines, "or", 3),
                            listed(part.names_of(clamping.after), "and", 2)});
  }
  return std::move(sheet).tidied();
}

}  // namespace shoptwin
