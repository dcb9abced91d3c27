#include "reports/text/cad.hpp"

#include "planner/core/words.hpp"
#include "reports/explain/cad_words.hpp"
#include "reports/sheets/cad_sheets.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

/// What is beyond a tenth of a micron is the noise of calculation. Adding zero turns a negative zero into a plain one.
double without_noise(double value) { return std::round(value * 1e4) / 1e4 + 0.0; }

std::vector<int> face_numbers(const geometry::Model& model, const std::vector<int>& faces) {
  std::vector<int> numbers;
  for (const int face : faces) numbers.push_back(model.faces[face].number);
  std::ranges::sort(numbers);
  return numbers;
}

std::vector<int> faces_of_kind(const geometry::Model& model, geometry::FeatureKind kind) {
  std::vector<int> faces;
  for (const geometry::Feature& feature : model.features) {
    if (feature.kind == kind) faces.insert(faces.end(), feature.faces.begin(), feature.faces.end());
  }
  return face_numbers(model, faces);
}

Json feature_json(const geometry::Model& model, const geometry::Feature& feature) {
  Json json{{"name", feature.name},
            {"kind", name_of(feature.kind)},
            {"through", feature.is_through},
            {"faces", face_numbers(model, feature.faces)},
            {"directions", direction_labels(model, feature)}};
  for (const auto& [key, size] : {std::pair{"diameter_mm", feature.diameter},
                                  {"depth_mm", feature.depth},
                                  {"width_mm", feature.width},
                                  {"corner_radius_mm", feature.corner_radius}}) {
    if (without_noise(size) > 0) json[key] = without_noise(size);
  }
  if (!feature.hidden_faces.empty()) json["unreached_faces"] = face_numbers(model, feature.hidden_faces);
  return json;
}

Json tolerances_json(const geometry::Model& model, bool is_geometric) {
  Json all = Json::array();
  for (const geometry::Tolerance& tolerance : model.tolerances) {
    if (tolerance.is_geometric() != is_geometric) continue;
    Json& json = all.emplace_back(Json{{"kind", tolerance.kind},
                                       {"zone_mm", without_noise(tolerance.zone)},
                                       {"faces", tolerance.faces},
                                       {"features", feature_names(model, tolerance.faces)},
                                       {is_geometric ? "datums" : "to", Json::array()}});
    for (const geometry::Datum& datum : tolerance.datums) {
      if (is_geometric) json["datums"].push_back(datum.label);
      if (!is_geometric) json["to"] = feature_names(model, datum.faces);
    }
    if (!tolerance.fit.empty()) json["fit"] = tolerance.fit;
  }
  return all;
}

Json cad_operation_json(const Shop& shop, const Product& part, const Operation& operation,
                        const process::Process& process) {
  Json json{{"features", operation.features},
            {"directions", Json::array()},
            {"tools", tool_names(shop, operation.tools)},
            {"after", part.names_of(operation.after)},
            {"estimated", operation.is_estimated}};
  for (const DirectionId direction : operation.directions) json["directions"].push_back(part.directions[direction]);
  for (const MachineOption& on : operation.machines)
    json["time_s"][shop.machines[on.machine].name] = seconds(on.time + on.time_per_load);
  const auto planned = std::ranges::find(process.operations, operation.name, &process::PlannedOperation::name);
  if (planned != process.operations.end() && operation.is_estimated) {
    json["cutting_s"] = without_noise(planned->cutting_seconds);
    json["basis"] = planned->basis;
  }
  return json;
}

}  // namespace

std::string features_text(const Terminal& terminal, const std::string& file, const geometry::Model& model) {
  std::string text = printable(file) + "\n";
  for (const std::string& sentence : model_sentences(model)) text += sentence + "\n";
  text += "Sizes are in millimetres. A direction points from the part to the spindle.\n\n" +
          terminal.table(features_sheet(model));
  const Sheet tolerances = tolerances_sheet(model);
  return tolerances.rows.empty() ? text : text + "\n" + terminal.table(tolerances);
}

std::string features_json(const geometry::Model& model) {
  Json box = Json::array();
  for (const double size : model.box.sizes_largest_first()) box.push_back(without_noise(size));
  Json features = Json::array();
  Json others = Json::array();
  Json vectors = Json::object();
  for (const geometry::Feature& feature : model.features) {
    (feature.is_listed() ? features : others).push_back(feature_json(model, feature));
    for (const int direction : feature.directions()) {
      const geometry::Vector vector = model.frame.to_file(model.directions[direction].vector);
      vectors[model.directions[direction].label] = {without_noise(vector.x), without_noise(vector.y),
                                                    without_noise(vector.z)};
    }
  }
  Json datums = Json::array();
  for (const geometry::Datum& datum : model.datums)
    datums.push_back({{"label", datum.label}, {"faces", datum.faces}, {"features", feature_names(model, datum.faces)}});
  JsonObject object;
  object.add_all({{"volume_mm3", without_noise(model.volume)},
                  {"box_mm", box},
                  {"faces", model.faces.size()},
                  {"bar_diameter_mm", model.bar ? Json(without_noise(model.bar->diameter)) : Json()},
                  {"features", features},
                  {"stock_faces", faces_of_kind(model, geometry::FeatureKind::stock)},
                  {"unrecognised", faces_of_kind(model, geometry::FeatureKind::unrecognised)},
                  {"other_names", others},
                  {"direction_vectors", vectors},
                  {"datums", datums},
                  {"tolerances", tolerances_json(model, true)},
                  {"dimensions", tolerances_json(model, false)}});
  return finished(std::move(object));
}

std::string part_text(const Terminal& terminal, const Scenario& scenario, PartId part) {
  const Product& product = scenario.shop.parts[part];
  const CadRecord& record = scenario.cad_records.at(part);
  return fmt::format("{}: {}, from {}. {}\n\n{}\n{}", printable(product.name),
                     counted(count_of(product.operations), "operation"), printable(record.file),
                     printable(stock_sentence(scenario, record)),
                     terminal.table(operations_sheet(scenario.shop, product)),
                     terminal.table(clampings_sheet(scenario.shop, product)));
}

Json cad_record_json(const CadRecord& record) {
  return {{"stock",
           {{"description", record.stock},
            {"material", record.material},
            {"kg", record.stock_kg},
            {"cost", or_null(record.stock_cost)}}},
          {"missing_tools", record.missing_tools},
          {"unmachined", record.unmachined}};
}

std::string part_json(const Scenario& scenario, PartId part) {
  const Product& product = scenario.shop.parts[part];
  JsonObject operations;
  for (const Operation& operation : product.operations)
    operations.add(operation.name, cad_operation_json(scenario.shop, product, operation,
                                                      scenario.document.cad_part(product.name)->process));
  JsonObject clampings;
  for (const Clamping& clamping : product.clampings) {
    if (clamping.is_of_step) continue;
    Json json{{"fixture", clamping.fixture ? Json(scenario.shop.fixtures[clamping.fixture].name) : Json()},
              {"directions", Json::array()},
              {"machines", Json::array()},
              {"after", product.names_of(clamping.after)},
              {"before", product.names_of(clamping.before)},
              {"notes", clamping.notes}};
    for (const DirectionId direction : clamping.directions) json["directions"].push_back(product.directions[direction]);
    for (const GroupId machine : clamping.machines) json["machines"].push_back(scenario.shop.machines[machine].name);
    clampings.add(clamping.name, json);
  }
  Json groups = Json::array();
  for (const std::vector<OperationId>& group : product.same_setup) groups.push_back(product.names_of(group));
  JsonObject object;
  object.add("part", product.name).add_all(cad_record_json(scenario.cad_records.at(part)));
  object.add("operations", std::move(operations)).add("clampings", std::move(clampings)).add("same_setup", groups);
  return finished(std::move(object.add("findings", findings_json(cad_findings(scenario, {part})))));
}

}  // namespace shoptwin
