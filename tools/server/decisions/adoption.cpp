// A variant, a booked order, a remedy or better plans become changes to the shop, and can be taken back. The changes of
// one adoption share a `group`, which has the number of its revision and a `title`.
#include <algorithm>

#include "planner/core/ids.hpp"
#include "planner/core/words.hpp"
#include "reports/files/output_file.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text_file.hpp"
#include "tools/changes/change.hpp"
#include "tools/server/decisions/variants.hpp"
#include "tools/server/operations.hpp"
#include "tools/server/views/job_views.hpp"

namespace shoptwin::serve {
namespace {

void append_changes_of(const Json& variant, Json& changes) {
  for (Json change : variant.at("changes")) {
    change["variant"] = variant.at("id");
    changes.push_back(std::move(change));
  }
}

/// `marks` are further keys for each change.
Json adopt(ServedScenario& served, Revision next, Json changes, const Json& marks) {
  for (Json& change : changes) change.update(marks);
  ShopAnswer answer = served.shop.try_changes(next.state, changes);
  served.shop.commit(std::move(next), std::move(answer));
  forecast_if_sound(served);
  return revision_made(served);
}

Json adopt_remedy(ServedScenario& served, const Job& job, const ShopView& shop) {
  const std::vector<std::string> chosen =
      served.calls.screen(view_request(job, api::ScreenPart::decision)).at("chosen");
  if (chosen.empty()) throw Refusal("The remedy changes nothing, so there is nothing to adopt.");
  Json changes = Json::array();
  for (const std::string& name : chosen) {
    const auto variant =
        std::ranges::find_if(shop.variants, [&](const Json& one) { return one.at("name") == name && price_of(one); });
    if (variant != shop.variants.end()) {
      append_changes_of(*variant, changes);
    } else {
      changes.push_back({{"kind", "option"}, {"name", name}});
    }
  }
  const std::string title = "The remedy: " + listed(chosen, "and", chosen.size());
  const Revision next = served.shop.draft("Adopted the remedy: " + listed(chosen, "and", chosen.size()));
  return adopt(served, next, changes, {{"job", job.id}, {"group", next.number}, {"title", title}});
}

Json book_order(ServedScenario& served, const Job& job, const ShopView& shop, const std::string& yaml) {
  const std::string name = changes::values_of_yaml(yaml, "the promise").at("orders").begin().key();
  if (const std::optional<std::string> variant = variant_with_order(shop, name)) {
    throw Refusal(
        fmt::format(
            "The variant {} under What if has an order {} too. Remove that variant, or ask again under another name.",
            in_quotes(*variant), in_quotes(name)),
        Status::conflict);
  }
  const std::string title = job.asked.value("title", "Order " + name);
  const Json booking{{"kind", "booking"},
                     {"name", name},
                     {"yaml", yaml},
                     {"words", fmt::format("{}, as promised on {}", title, job.asked.value("start", ""))}};
  return adopt(served, served.shop.draft(fmt::format("Booked order {}", name)), Json::array({booking}),
               {{"job", job.id}});
}

Json use_plans(ServedScenario& served, const Job& job, const std::string& yaml) {
  if (served.calls.screen(view_request(job, api::ScreenPart::optimization)).at("is_worth_using") != true)
    throw Refusal("Those plans gain nothing, so there is nothing to adopt.");
  const std::string words =
      fmt::format("The improved plans of run {}, made for {}", job.run(), job.asked.value("start", ""));
  Revision next = served.shop.draft(fmt::format("Adopted the improved plans of run {}", job.run()));
  Json& changes = next.state.changes;
  changes.erase(
      std::remove_if(changes.begin(), changes.end(), [](const Json& change) { return change.at("kind") == "plans"; }),
      changes.end());
  // The job's own folder is emptied in time.
  const std::filesystem::path file = dated_name(served.files.kept(), "plans.yaml");
  write_output(file, yaml);
  return adopt(served, std::move(next), Json::array({{{"kind", "plans"}, {"file", file.string()}, {"words", words}}}),
               {{"job", job.id}});
}

std::size_t place_of_change(const ShopView& shop, int id) {
  const Json& changes = shop.revision.state.changes;
  const auto found = std::ranges::find_if(changes, [&](const Json& change) { return change.at("id") == id; });
  if (found == changes.end())
    throw Refusal("That change is no longer in the shop as it was. Look at the list again.", Status::conflict);
  return static_cast<std::size_t>(found - changes.begin());
}

/// The order is the ERP system's now, so it must not come back with its variant.
void take_order_out_of_variant(ServedScenario& served, const Json& order) {
  Json notes = served.files.notes();
  Json kept = Json::array();
  for (Json variant : notes.at("variants")) {
    Json& changes = variant["changes"];
    const auto is_it = [&](const Json& change) {
      return variant.at("id") == order.value("variant", 0) && changes::adds_an_order(change) &&
             change.at("name") == order.at("name");
    };
    changes.erase(std::remove_if(changes.begin(), changes.end(), is_it), changes.end());
    if (!changes.empty()) kept.push_back(std::move(variant));
  }
  notes["variants"] = std::move(kept);
  served.files.save_notes(notes);
}

std::string exported_order_in(const Form& form, const ShopView& shop, const Json& change) {
  std::string name = form.text("order");
  const auto claims_it = [&](const Json& other) {
    return changes::adds_an_order(other) && other.value("exported_as", other.at("name")) == name;
  };
  if (!contains(shop.facts.at("orders"), Json(name)) || change.at("name") == name)
    throw Refusal::of_field("order", fmt::format("The export has no order {}.", in_quotes(name)));
  if (std::ranges::any_of(shop.revision.state.changes, claims_it))
    throw Refusal::of_field("order", fmt::format("{} is another order that was added here.", in_quotes(name)));
  return name;
}

}  // namespace

Json adopt_variant(ServedScenario& served, const Call& call) {
  const std::shared_ptr<const ShopView> shop = served.shop.sound_view();
  const auto variant = std::ranges::find_if(shop->variants, [&](const Json& one) { return one.at("id") == call.id; });
  if (variant == shop->variants.end())
    throw Refusal("That variant has been adopted or removed already.", Status::conflict);
  const std::string name = variant->at("name");
  Json changes = Json::array();
  append_changes_of(*variant, changes);
  const Revision next = served.shop.draft("Adopted the variant " + name);
  return adopt(served, next, changes, {{"group", next.number}, {"title", "The variant " + name}});
}

Json adopt_result(ServedScenario& served, const Call& call) {
  const Job job = served.jobs.ended(call.id);
  const std::shared_ptr<const ShopView> shop = served.shop.sound_view();
  if (const std::optional<Refusal> refusal = why_not_adoptable(served, job, *shop)) throw Refusal(*refusal);
  if (job.kind == Job::Kind::remedy) return adopt_remedy(served, job, *shop);
  const std::string yaml = read_bytes(served.jobs.folder_of(job.id) / kResultName, limits::kScenarioBytes, {});
  return job.kind == Job::Kind::promise ? book_order(served, job, *shop, yaml) : use_plans(served, job, yaml);
}

Json take_back_change(ServedScenario& served, const Call& call) {
  const std::shared_ptr<const ShopView> shop = served.shop.view();
  const Json& change = shop->revision.state.changes[place_of_change(*shop, call.id)];
  const bool takes_group = call.form.has("with_group") && change.contains("group");
  Revision next =
      served.shop.draft(fmt::format("Took back “{}”", change.at(takes_group ? "title" : "words").get<std::string>()));
  Json& changes = next.state.changes;
  const auto goes = [&](const Json& other) {
    return other.at("id") == call.id || (takes_group && other.value("group", 0) == change.at("group"));
  };
  changes.erase(std::remove_if(changes.begin(), changes.end(), goes), changes.end());
  served.shop.commit(std::move(next));
  forecast_if_sound(served);
  return revision_made(served);
}

Json answer_change(ServedScenario& served, const Call& call) {
  const std::shared_ptr<const ShopView> shop = served.shop.sound_view();
  const std::size_t place = place_of_change(*shop, call.id);
  const Json& change = shop->revision.state.changes[place];
  const Json standing = shop->standing(place);
  const std::string answer = call.form.one_of("answer", {"exported", "not-yet", "keep"});
  if (!standing.contains(answer == "keep" ? "under" : "orders_like_it"))
    throw Refusal("That question is no longer open.", Status::conflict);

  Revision next = served.shop.draft("");
  Json& answered = next.state.changes[place];
  if (answer == "keep") {
    next.words = fmt::format("Kept “{}” above newer values", change.at("words").get<std::string>());
    answered = successor_of(change, {{"under", standing.at("under")}});
  } else if (answer == "not-yet") {
    next.words = fmt::format("Order {} is not in the export yet", change.at("name").get<std::string>());
    answered = successor_of(
        change, {{"seen_export", shop->facts.at("orders_edition")}, {"other_orders", standing.at("orders_like_it")}});
  } else {
    const std::string exported = exported_order_in(call.form, *shop, change);
    next.words = fmt::format("Order {} is in the export as {}", change.at("name").get<std::string>(), exported);
    answered = successor_of(change, {{"exported_as", exported}});
    for (const char* key : {"variant", "group", "title"}) answered.erase(key);
  }
  served.shop.commit(std::move(next));
  if (answer != "exported") return revision_made(served);
  take_order_out_of_variant(served, change);
  forecast_if_sound(served);
  return revision_made(served);
}

}  // namespace shoptwin::serve
