#include "scenarios/cad/feature_names.hpp"

#include "planner/core/words.hpp"
#include "scenarios/cad/read_means.hpp"
#include "scenarios/document/yaml_writer.hpp"

namespace shoptwin {
namespace {

using geometry::Feature;
using geometry::FeatureKind;

constexpr std::array<const char*, 5> kRelationKeys{"position", "parallelism", "perpendicularity", "concentricity",
                                                   "runout"};

/// A hole may be modelled at its tap drill's size or at the thread's, and a shaft at the thread's or a little under.
std::optional<process::Thread> read_thread(const Value& value, const Feature& feature, FeatureNames& names) {
  const std::optional<std::string> text = value.text();
  if (!text) return std::nullopt;
  std::optional<process::Thread> thread = process::thread_named(*text);
  if (!thread) {
    value.refuse("is no thread that is known; write it like M8, M8x1, 1/4-20, \"#10-32\" or G1/4");
  } else if (feature.diameter < thread->diameter - 1.3 * thread->pitch ||
             feature.diameter > thread->diameter + 0.2 * thread->pitch ||
             (feature.kind != FeatureKind::hole && !feature.is_turned)) {
    names.note_outdated(
        feature.name,
        feature.diameter > 0
            ? fmt::format("has a diameter of {:.4g} mm, which does not suit the thread {}", feature.diameter, *text)
            : fmt::format("is not round, and so cannot have the thread {}", *text));
    return std::nullopt;
  }
  return thread;
}

process::Requirements read_one_feature(const Value& entry, const Feature& feature, FeatureNames& names) {
  constexpr double kRoughest = 100;
  process::Requirements needs{read_thread(entry["thread"], feature, names)};
  needs.size_zone = read_length(entry["tolerance"]).value_or(geometry::kEndless);
  if (const std::optional<std::string> fit = entry["fit"].text()) {
    const std::optional<int> grade = process::grade_of_fit(*fit);
    const double size = feature.diameter > 0 ? feature.diameter
                        : feature.width > 0  ? feature.width
                                             : feature.box.sizes_largest_first()[1];
    if (!grade) entry["fit"].refuse("is no fit of ISO 286; write it like H7 or g6");
    if (grade) needs.size_zone = std::min(needs.size_zone, process::zone_of_grade(*grade, size));
  }
  needs.roughness = entry["ra"].number(0.01, kRoughest).value_or(geometry::kEndless);
  needs.form_zone = read_length(entry["flatness"]).value_or(geometry::kEndless);
  std::vector<int> datums;
  for (const Value& item : entry["to"].items()) {
    if (const std::optional<int> datum = names.needed_feature(item.text().value_or(""), item.origin()))
      datums.push_back(*datum);
  }
  for (const char* key : kRelationKeys) {
    const std::optional<double> zone = read_length(entry[key]);
    if (!zone) continue;
    needs.form_zone = std::min(needs.form_zone, *zone);
    if (!datums.empty()) needs.relations.push_back({key, *zone, datums});
  }
  // Without a tolerance, a datum is still cut first.
  if (needs.relations.empty() && !datums.empty()) needs.relations.push_back({"position", geometry::kEndless, datums});
  return needs;
}

}  // namespace

FeatureNames::FeatureNames(const geometry::Model& model, const Value& part)
    : model_(model), problems_(part.problems()), written_(yaml_line(part.node())) {}

std::optional<int> FeatureNames::only_one_with(std::string_view beginning) const {
  std::optional<int> found;
  for (int f = 0; f < count_of(model_.features); ++f) {
    if (!model_.features[f].name.starts_with(beginning)) continue;
    if (found) return std::nullopt;
    found = f;
  }
  // A feature that has corrections under its own name is not the one that was removed beside it.
  return found && written_.find(model_.features[*found].name) == std::string::npos ? found : std::nullopt;
}

std::optional<int> FeatureNames::by_number(const std::string& name) const {
  const std::size_t dash = name.rfind('-');
  const std::string digits = name.substr(dash != std::string::npos ? dash + 1 : name.starts_with('#') ? 1 : 0);
  constexpr std::size_t kMostDigits = 9;
  if (digits.empty() || digits.size() > kMostDigits || !all_digits(digits)) return std::nullopt;
  int number = std::stoi(digits);
  if (dash == std::string::npos) {
    const std::vector<int> owners = model_.features_with({number});
    return owners.empty() ? std::nullopt : std::optional(owners[0]);
  }
  for (int f = 0; f < count_of(model_.features) && name.find('-') == dash; ++f) {
    if (model_.features[f].name.starts_with(name.substr(0, dash + 1)) && --number == 0) return f;
  }
  return std::nullopt;
}

std::optional<int> FeatureNames::feature_named(const std::string& name, const Origin& origin) const {
  const auto exact = std::ranges::find(model_.features, name, &Feature::name);
  if (exact != model_.features.end()) return static_cast<int>(exact - model_.features.begin());
  if (const std::optional<int> numbered = by_number(name)) {
    problems_.warning(origin,
                      "{} is taken to be {}, but a number can mean another feature in the next export; write that name",
                      in_quotes(name), model_.features[*numbered].name);
    return numbered;
  }
  if (std::ranges::count(name, '-') != 2) return std::nullopt;
  std::optional<int> moved = only_one_with(geometry::without_corner(name));
  if (!moved) moved = only_one_with(std::string(geometry::kind_and_size(name)) + "-");
  if (moved) {
    problems_.warning(origin,
                      "the model has no {}, so that is taken to be {}, the only one of its kind and size; check it, "
                      "and write that name",
                      in_quotes(name), model_.features[*moved].name);
  }
  return moved;
}

std::optional<int> FeatureNames::operation_named(const std::string& name, const process::Process& process,
                                                 const Origin& origin) const {
  const std::vector<process::PlannedOperation>& operations = process.operations;
  const auto exact = std::ranges::find(operations, name, &process::PlannedOperation::name);
  if (exact != operations.end()) return static_cast<int>(exact - operations.begin());
  for (int i = 0; i < count_of(operations); ++i) {
    if (!name.ends_with("-" + operations[i].ending)) continue;
    const std::optional<int> feature =
        feature_named(name.substr(0, name.size() - operations[i].ending.size() - 1), origin);
    if (feature && contains(operations[i].features, *feature)) return i;
  }
  return std::nullopt;
}

std::optional<int> FeatureNames::needed_feature(const std::string& name, const Origin& origin) {
  const std::optional<int> feature = feature_named(name, origin);
  if (feature) return feature;
  std::vector<std::string> alike;
  for (const Feature& one : model_.features) {
    if (one.name.starts_with(name.substr(0, name.find('-')) + "-")) alike.push_back(one.name);
  }
  constexpr std::size_t kMostNamed = 4;
  note_outdated(
      name, "is no feature of the model" + (alike.empty() ? "" : ", which has " + listed(alike, "and", kMostNamed)));
  return std::nullopt;
}

void FeatureNames::note_outdated(const std::string& name, const std::string& why) {
  const std::string message =
      fmt::format("{} {}, so what is written for it is not applied; correct or remove that", in_quotes(name), why);
  if (!contains(outdated_, message)) outdated_.push_back(message);
}

std::map<int, process::Requirements> read_requirements(const Value& features, const geometry::Model& model,
                                                       FeatureNames& names) {
  std::map<int, process::Requirements> all;
  for (const Value& entry : features.entries()) {
    entry.with_keys("feature");
    const std::optional<int> feature = names.needed_feature(entry.key(), entry.node().key_origin());
    if (feature && !all.emplace(*feature, read_one_feature(entry, model.features[*feature], names)).second)
      entry.refuse(fmt::format("is {}, which has an entry already; join the two", model.features[*feature].name));
  }
  return all;
}

}  // namespace shoptwin
