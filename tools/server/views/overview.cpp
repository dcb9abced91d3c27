// What every screen needs to know of the shop, and the list of stored runs.
#include <algorithm>

#include "planner/process/materials.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/amounts.hpp"
#include "tools/server/decisions/variants.hpp"
#include "tools/server/operations.hpp"
#include "tools/server/views/job_views.hpp"
#include "tools/server/views/notices.hpp"

namespace shoptwin::serve {
namespace {

Json changes_json(const ShopView& shop) {
  Json all = Json::array();
  const Json& changes = shop.revision.state.changes;
  for (std::size_t place = 0; place < changes.size(); ++place) {
    const Json standing = shop.standing(place);
    Json shown{{"standing", standing.at("standing")}, {"note", standing.at("note")}};
    for (const char* key : {"id", "kind", "words", "time", "group", "title", "job"})
      shown[key] = changes[place].value(key, Json());
    all.push_back(std::move(shown));
  }
  return all;
}

Json variants_json(const ShopView& shop) {
  Json all = Json::array();
  for (std::size_t place = 0; place < shop.variants.size(); ++place) {
    const Json& variant = shop.variants[place];
    Json words = Json::array();
    for (const Json& change : variant.at("changes")) words.push_back(change.at("words"));
    const std::optional<double> price = price_of(variant);
    all.push_back({{"id", variant.at("id")},
                   {"name", variant.at("name")},
                   {"changes", std::move(words)},
                   {"price", price ? Json(money_text(*price, shop.facts.value("currency", ""))) : Json()},
                   {"years", variant.value("years", Json())},
                   {"misfit", misfit_of_variant(shop, place)}});
  }
  return all;
}

/// The `latest` forecast and the one `before` it, and the last try for this very shop if that has `failed`.
Json forecasts_json(const ServedScenario& served, const ShopView& shop) {
  const std::optional<Job> latest = latest_forecast(served, shop);
  const std::optional<Job> before = latest ? forecast_before(served, shop, *latest) : std::nullopt;
  const auto is_try = [&](const Job& job) {
    return job.kind == Job::Kind::forecast && job.asked.value("fingerprint", "") == shop.facts.value("fingerprint", "");
  };
  const std::vector<Job> tries = served.jobs.matching(is_try, 1);
  const bool has_ended = !tries.empty() && tries.front().state == Job::State::ended;
  return {{"latest", latest ? job_json(served, *latest, shop) : Json()},
          {"before", before ? job_json(served, *before, shop) : Json()},
          {"is_under_way", !tries.empty() && !has_ended},
          {"failed", has_ended && !tries.front().has_results() ? job_json(served, tries.front(), shop) : Json()}};
}

/// Without what only the server needs, which for a large shop is most of it.
Json facts_json(const Json& facts) {
  Json shown = Json::object();
  for (const char* key : {"name", "currency", "timezone", "start", "start_text", "day_after_start", "next_saturday",
                          "machines", "crews", "fixtures", "parts", "has_what_if", "has_sweep", "has_options"}) {
    if (facts.contains(key)) shown[key] = facts.at(key);
  }
  return shown;
}

}  // namespace

Json get_status(ServedScenario& served, const Call& /*call*/) {
  // The stamp is taken first, so that a job that ends meanwhile changes the next one.
  const std::string stamp = fmt::format("{}.{}", served.shop.stamp(), served.jobs.events());
  Json jobs = Json::array();
  for (const Job& job : served.jobs.unfinished()) jobs.push_back(progress_of(job));
  return {{"stamp", stamp}, {"is_busy", !jobs.empty()}, {"jobs", std::move(jobs)}};
}

Json get_shop(ServedScenario& served, const Call& /*call*/) {
  const std::shared_ptr<const ShopView> shop = served.shop.view();
  const Revision& revision = shop->revision;
  const Json notices = notices_of(served, *shop);
  const Json& reading = revision.state.reading;
  Json all{{"is_new", !served.shop.has_scenario()},
           {"is_sound", shop->is_sound()},
           {"scenario", served.shop.scenario_file()},
           {"overlay", served.files.overlay_name()},
           {"revision", revision.number},
           {"last_change", revision.words},
           {"undo", revision.undoes > 0 ? Json(served.shop.revisions.at(revision.undoes).words) : Json()},
           {"has_own_exports",
            !reading.contains("tables") && !reading.contains("amend_tables") && !reading.contains("start")},
           {"facts", shop->is_sound() ? facts_json(shop->facts) : Json()},
           {"notices", notices},
           {"reservations", reservations_in(notices)},
           {"changes", changes_json(*shop)},
           {"variants", variants_json(*shop)},
           {"forecasts", forecasts_json(served, *shop)},
           {"accepted_until", served.files.notes().at("accepted_until")},
           {"materials", process::built_in_material_names()},
           {"most_table_bytes", limits::kTableBytes}};
  for (const char* key : {"messages", "tables", "missing", "guesses"}) all[key] = shop->facts.value(key, Json::array());
  return all;
}

Json list_runs(ServedScenario& served, const Call& /*call*/) {
  if (!served.calls.has_database()) return {{"runs", Json::array()}, {"older", 0}};
  const std::shared_ptr<const ShopView> shop = served.shop.view();
  Json stored = served.calls.screen({.part = api::ScreenPart::runs});
  std::map<std::int64_t, Job> jobs;
  for (Job& job : served.jobs.matching([](const Job& one) { return one.run() != 0; }))
    jobs.try_emplace(job.run(), std::move(job));
  for (Json& run : stored.at("runs")) {
    const auto job = jobs.find(run.at("id"));
    // A database that has been replaced gives the same ids to other runs.
    const bool is_its_job = job != jobs.end() && run.at("created") == job->second.told.value("created", "");
    run["job"] = is_its_job ? job_json(served, job->second, *shop) : Json();
    if (is_its_job) run["job"]["findings"] = Json::array();
  }
  return stored;
}

Json compare_runs(ServedScenario& served, const Call& call) {
  if (!served.calls.has_database()) throw Refusal("No run is stored yet.", Status::not_found);
  return served.calls.screen(
      {.part = api::ScreenPart::comparison, .run = call.form.id("second"), .before = call.form.id("first")});
}

}  // namespace shoptwin::serve
