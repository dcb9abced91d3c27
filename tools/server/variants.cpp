// The variants that are being tried. Each has a `name`, `changes` with their `words` and `overlay`, and perhaps a
// `price` with the `years` over which that is written off.
#include "scenarios/load/variants.hpp"

#include <algorithm>

#include "reports/files/output_file.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/server/actions.hpp"
#include "tools/server/changes.hpp"
#include "tools/server/yaml_values.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::size_t kMostVariants = 20;
constexpr std::size_t kMostChanges = 50;
constexpr int kMostYears = 100;

Json::iterator find_variant(Json& variants, const std::string& name) {
  return std::find_if(variants.begin(), variants.end(),
                      [&](const Json& variant) { return variant.at("name") == name; });
}

}  // namespace

void check_variant(ServedScenario& served, const Json& variant) {
  std::filesystem::create_directories(served.files.scratch());
  const std::filesystem::path file = served.files.scratch() / "variant.yaml";
  write_output(file, yaml_of(overlay_of_variant(variant)));
  api::ScenarioInput input = served.input();
  input.overlays.with.push_back(file);
  const Json facts = served.screen({.part = api::ScreenPart::scenario, .input = input});
  std::filesystem::remove(file);
  for (const Json& message : facts.at("messages")) {
    if (message.at("is_error") != true) continue;
    // The file that it names is gone, and was never the user's.
    std::string text = message.at("text");
    constexpr std::string_view kLead = "error: ";
    if (text.starts_with(file.string())) text.erase(0, text.find(kLead) + kLead.size());
    throw Refusal(fmt::format("This change does not go with the rest of the scenario: {}", text));
  }
}

Json overlay_of_variant(const Json& variant) {
  Json overlay = Json::object();
  for (const Json& change : variant.at("changes")) overlay = laid_over(overlay, change.at("overlay"));
  return overlay;
}

void add_change(ServedScenario& served, const Form& form) {
  Json notes = served.files.notes();
  const int number = notes.value("changes_made", 0) + 1;
  const Change change = change_from(form, served.sound_facts(), number);
  notes["changes_made"] = number;
  Json& variants = notes["variants"];
  std::string name(trimmed(form.text_or("variant", change.name)));
  // Only a name that the user gives joins two changes.
  if (!form.has("variant") && name.size() > limits::kNameBytes / 2) name = "variant";
  if (!form.has("variant") && find_variant(variants, name) != variants.end()) name += fmt::format(" ({})", number);
  if (name == kBaseName || name.size() > limits::kNameBytes)
    throw Refusal(fmt::format("A variant cannot be called {}. Give another name.", in_quotes(name)));
  if (find_variant(variants, name) == variants.end()) variants.push_back({{"name", name}});
  Json& variant = *find_variant(variants, name);
  variant["changes"].push_back({{"words", change.words}, {"overlay", change.overlay}});
  if (form.has("price")) variant["price"] = variant.value("price", 0.0) + form.money("price");
  if (form.has("years")) {
    if (!variant.contains("price"))
      throw Refusal("Only a price can be written off. Give one, or leave the years empty.");
    variant["years"] = form.whole("years", 1, kMostYears);
  }
  if (variants.size() > kMostVariants || variant["changes"].size() > kMostChanges)
    throw Refusal(
        fmt::format("The page takes {} variants of {} changes each. Remove one first.", kMostVariants, kMostChanges));
  check_variant(served, variant);
  served.files.save_notes(notes);
}

void remove_variant(ServedScenario& served, const Form& form) { take_variant(served, form.text("variant")); }

Json take_variant(ServedScenario& served, const std::string& name) {
  Json notes = served.files.notes();
  Json& variants = notes["variants"];
  const auto found = find_variant(variants, name);
  if (found == variants.end()) return nullptr;
  Json variant = *found;
  variants.erase(found);
  served.files.save_notes(notes);
  return variant;
}

}  // namespace shoptwin::serve
