#include "tools/server/decisions/variants.hpp"

#include <algorithm>

#include "reports/pages/shop_facts.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/load/variants.hpp"
#include "tools/changes/change.hpp"
#include "tools/server/operations.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::size_t kMostVariants = 20;
constexpr std::size_t kMostChangesInVariant = 50;
constexpr int kMostYears = 100;

bool adds_order_named(const Json& changes, const std::string& name) {
  return std::ranges::any_of(
      changes, [&](const Json& change) { return changes::adds_an_order(change) && change.at("name") == name; });
}

Json listed_variant_named(const ShopView& shop, const std::string& name) {
  const auto found =
      std::ranges::find_if(shop.variants, [&](const Json& variant) { return variant.at("name") == name; });
  return found != shop.variants.end() ? *found : Json();
}

bool is_kept_for_the_scenario(const Json& facts, const Json& name) {
  return name == kBaseName || contains(facts.value("own_names", Json::array()), name);
}

/// Without what says nothing of the change itself.
Json substance_of(Json change) {
  for (const char* key : {"number", "price", "words", "short_name", "under"}) change.erase(key);
  return change;
}

/// A second count for the same thing corrects the first, so that one machine has one price.
void make_room_for(Json& change, Json& earlier) {
  for (auto old = earlier.begin(); old != earlier.end(); ++old) {
    if (change.contains("count") && old->at("kind") == change.at("kind") && old->at("which") == change.at("which")) {
      if (old->contains("price") && !change.contains("price")) change["price"] = old->at("price");
      earlier.erase(old);
      return;
    }
    if (substance_of(*old) == substance_of(change)) throw Refusal::of_field("variant", "It has this change already.");
  }
}

void check_order(const Json& change, const ShopView& shop, const Form& form) {
  if (thing_named(shop.facts.at("parts"), form, "part", "part").at("is_own") == true)
    throw Refusal::of_field("part",
                            "This part has no routing of its own; only some of its orders have one. Use the screen "
                            "Promise, which can copy such a routing.");
  // The very same order may be tried in several variants, as with and without overtime.
  for (const Json& variant : shop.variants) {
    for (const Json& other : variant.at("changes")) {
      if (changes::adds_an_order(other) && other.at("name") == change.at("name") &&
          substance_of(other) != substance_of(change))
        throw Refusal::of_field("name", fmt::format("The variant {} has another order of this name.",
                                                    in_quotes(variant.at("name").get<std::string>())));
    }
  }
}

std::string name_for_new_variant(const ShopView& shop, std::string name, int number) {
  if (name.size() > limits::kNameBytes / 2) name = "variant";
  const bool is_taken = !listed_variant_named(shop, name).is_null() || is_kept_for_the_scenario(shop.facts, name);
  return is_taken ? fmt::format("{} ({})", name, number) : name;
}

void erase_variant(Json& notes, const Json& id) {
  Json& all = notes["variants"];
  all.erase(std::remove_if(all.begin(), all.end(), [&](const Json& variant) { return variant.at("id") == id; }),
            all.end());
}

}  // namespace

std::optional<double> price_of(const Json& variant) {
  std::optional<double> sum;
  for (const Json& change : variant.at("changes")) {
    if (change.contains("price")) sum = sum.value_or(0) + change.at("price").get<double>();
  }
  return sum;
}

std::optional<std::string> variant_with_order(const ShopView& shop, const std::string& name) {
  for (const Json& variant : shop.variants) {
    if (adds_order_named(variant.at("changes"), name)) return variant.at("name");
  }
  return std::nullopt;
}

std::string free_order_name(const ShopView& shop, const std::string& stem) {
  std::string name = stem;
  const auto is_taken = [&] {
    return contains(shop.facts.at("orders"), Json(name)) || adds_order_named(shop.revision.state.changes, name) ||
           variant_with_order(shop, name);
  };
  for (int number = 2; is_taken(); ++number) name = fmt::format("{}-{}", stem, number);
  return name;
}

std::string variants_digest(const ShopView& shop) {
  return digest_of(dumped(shop.variants) + shop.facts.value("own_variants", ""));
}

std::string misfit_of_variant(const ShopAnswer& shop, std::size_t place) {
  const Json& name = shop.variants.at(place).at("name");
  if (is_kept_for_the_scenario(shop.facts, name))
    return "The shop has a variant or an option of its own with this name.";
  // A variant that comes back when its adoption is taken back may find its name taken.
  const auto first = std::ranges::find_if(shop.variants, [&](const Json& other) { return other.at("name") == name; });
  if (first != shop.variants.begin() + static_cast<std::ptrdiff_t>(place)) return "Another variant has this name.";
  return shop.facts.contains("variant_fits") ? shop.facts.at("variant_fits").at(place).value("misfit", "") : "";
}

Json add_to_variant(ServedScenario& served, const Call& call) {
  const Form& form = call.form;
  const std::shared_ptr<const ShopView> shop = served.shop.sound_view();
  Json notes = served.files.notes();
  const int number = next_number(notes);
  Json change = change_from(form, number, free_order_name(*shop, "RUSH"));
  if (change.at("kind") == "order") check_order(change, *shop, form);

  // Only a name that the user gives joins two changes.
  const std::string name(trimmed(form.text_or("variant", "")));
  if (is_kept_for_the_scenario(shop->facts, name) || name.size() > limits::kNameBytes)
    throw Refusal::of_field(
        "variant",
        fmt::format("A variant cannot be called {}, because the shop uses that name. Give another.", in_quotes(name)));
  Json variant = listed_variant_named(*shop, name);
  if (variant.is_null()) variant = {{"id", number}, {"name", name}, {"changes", Json::array()}};
  Json& changes = variant["changes"];
  make_room_for(change, changes);
  changes.push_back(std::move(change));
  if (form.has("years") && !price_of(variant))
    throw Refusal::of_field("years", "Only a price can be written off. Give one, or leave the years empty.");
  if ((variant.at("id") == number && shop->variants.size() >= kMostVariants) || changes.size() > kMostChangesInVariant)
    throw Refusal(fmt::format("The page takes {} variants of {} changes each. Remove one first.", kMostVariants,
                              kMostChangesInVariant));

  changes = served.shop.try_changes(shop->revision.state, changes, {{"variants", Json::array()}}).facts.at("added");
  if (name.empty()) variant["name"] = name_for_new_variant(*shop, variant["changes"].back().at("short_name"), number);
  if (form.has("years")) variant["years"] = form.whole("years", 1, kMostYears);
  Json& all = notes["variants"];
  const auto old = std::ranges::find_if(all, [&](const Json& other) { return other.at("id") == variant.at("id"); });
  (old != all.end() ? *old : all.emplace_back()) = variant;
  served.files.save_notes(notes);
  return {{"id", variant.at("id")}, {"name", variant.at("name")}};
}

Json remove_variant(ServedScenario& served, const Call& call) {
  Json notes = served.files.notes();
  erase_variant(notes, call.id);
  served.files.save_notes(notes);
  return Json::object();
}

}  // namespace shoptwin::serve
