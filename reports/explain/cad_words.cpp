#include "reports/explain/cad_words.hpp"

#include "planner/core/words.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/yaml_writer.hpp"

namespace shoptwin {
namespace {

std::string vector_text(const geometry::Vector& vector) {
  // Adding zero turns a negative zero into a plain one.
  const auto rounded = [](double value) { return std::round(value * 1000) / 1000 + 0.0; };
  return fmt::format("({:g}, {:g}, {:g})", rounded(vector.x), rounded(vector.y), rounded(vector.z));
}

/// An entry of a map as lines of YAML, which stand in by so many spaces.
std::string indented_yaml(const Node& entry, std::size_t indent) {
  const std::string text = yaml_document(Node::map({entry}));
  std::string lines;
  for (std::size_t from = 0; from < text.size(); from = text.find('\n', from) + 1)
    lines += std::string(indent, ' ') + text.substr(from, text.find('\n', from) + 1 - from);
  return lines;
}

std::string key_line(const Node& entry, std::size_t indent) { return indented_yaml(Node().as(entry.key), indent); }

std::string time_comment(const Node& operation, const process::Process& process) {
  const auto planned = std::ranges::find(process.operations, operation.key, &process::PlannedOperation::name);
  if (operation.find("program") != nullptr) return "The times are those of its NC program.";
  if (planned == process.operations.end() || operation.find("estimated") == nullptr)
    return "The time is typed in the scenario.";
  return fmt::format("Estimate: {}. The moves in the air come on top.", printable(planned->basis));
}

}  // namespace

std::vector<std::string> model_sentences(const geometry::Model& model) {
  using geometry::FeatureKind;
  const auto [length, width, height] = model.box.sizes_largest_first();
  const auto faces_of = [&](FeatureKind kind) {
    return std::ranges::count(model.faces, kind,
                              [&](const geometry::ModelFace& face) { return model.features[face.feature].kind; });
  };
  std::vector<std::string> sentences{fmt::format(
      "The part is {:.5g} x {:.5g} x {:.5g} mm{}, with a volume of {:.0f} mm3.", length, width, height,
      model.bar
          ? fmt::format(", round the {} axis with a diameter of {:.5g} mm", "xyz"[model.bar->axis], model.bar->diameter)
          : "",
      model.volume)};
  const auto others = faces_of(FeatureKind::stock) + faces_of(FeatureKind::unrecognised);
  sentences.push_back(
      fmt::format("It has {}: {} in {}, {} on its own {}, and {} unrecognised.", counted(count_of(model.faces), "face"),
                  count_of(model.faces) - others,
                  counted(std::ranges::count_if(model.features, &geometry::Feature::is_listed), "feature"),
                  faces_of(FeatureKind::stock), model.bar ? "bar" : "box", faces_of(FeatureKind::unrecognised)));
  std::vector<std::string> hidden;
  for (const geometry::Feature& feature : model.features) {
    if (!feature.hidden_faces.empty()) hidden.push_back(feature.name);
  }
  if (!hidden.empty()) sentences.push_back(fmt::format("No straight tool reaches all of {}.", listed(hidden)));
  const bool is_askew = model.frame.axes[0].x < 1 - 1e-6 || model.frame.axes[2].z < 1 - 1e-6;
  if (is_askew) {
    sentences.push_back(
        fmt::format("It lies askew in the file, so directions go by its own faces: +x is the file's {}, and +z is {}.",
                    vector_text(model.frame.axes[0]), vector_text(model.frame.axes[2])));
  }
  std::set<int> slants;
  for (const geometry::Feature& feature : model.features) {
    for (const int direction : feature.directions()) slants.insert(direction);
  }
  std::vector<std::string> vectors;
  for (const int direction : slants) {
    if (direction >= geometry::kSides)
      vectors.push_back(model.directions[direction].label + " is " +
                        vector_text(model.frame.to_file(model.directions[direction].vector)));
  }
  if (!vectors.empty()) sentences.push_back(fmt::format("In the file's coordinates, {}.", listed(vectors)));
  return sentences;
}

std::string stock_sentence(const Scenario& scenario, const CadRecord& record) {
  const std::string cost = record.stock_cost ? fmt::format(" and costs {:.2f}{}{}", *record.stock_cost,
                                                           scenario.currency.empty() ? "" : " ", scenario.currency)
                                             : "";
  return fmt::format("Its stock is a {}, of {}, which weighs {:.3g} kg{}.", record.stock, record.material,
                     record.stock_kg, cost);
}

std::string piece_time_sentence(const Run& run, const PlanEntry& entry) {
  const Scenario& scenario = run.scenario();
  const PlanFigures figures =
      measure(scenario.shop.parts[entry.part], scenario.shop, scenario.goal(entry.part), entry.used->plan);
  return fmt::format("Loading and cutting a piece take an estimated {}, without tool changes.",
                     spoken(from_seconds(std::round(figures.piece_s))));
}

std::string part_file(const Scenario& scenario, PartId part) {
  const std::string& name = scenario.shop.parts[part].name;
  const CadRecord& record = scenario.cad_records.at(part);
  const Node& root = scenario.document.root();
  std::string text = fmt::format(
      "# The part {} as `shoptwin part` derived it from {}. Its times are estimates, before any time_factor.\n"
      "# Use this file with --with, or `include` it. It then stands in for the model, and does not follow later "
      "changes to that.\n",
      printable(name), printable(record.file));
  if (!record.missing_tools.empty())
    text += "# These tools are proposed, because the shop lists none that fits.\ntools:\n";
  for (const std::string& tool : record.missing_tools) text += indented_yaml(*root.find("tools")->find(tool), 2);
  const Node& written = *root.find("parts")->find(name);
  text += "parts:\n" + key_line(written, 2);
  for (const Node& entry : written.entries()) {
    if (entry.key != "operations") {
      text += indented_yaml(entry, 4);
      continue;
    }
    text += key_line(entry, 4);
    for (const Node& operation : entry.entries())
      text += fmt::format("      # {}\n{}", time_comment(operation, scenario.document.cad_part(name)->process),
                          indented_yaml(operation, 6));
  }
  return text;
}

}  // namespace shoptwin
