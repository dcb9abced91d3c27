#include "tools/server/screen_values.hpp"

#include <algorithm>

#include "planner/core/ids.hpp"
#include "scenarios/experiment/amounts.hpp"
#include "scenarios/experiment/dispatch_lists.hpp"
#include "tools/server/actions.hpp"

namespace shoptwin::serve {

Json orders_values(Visit& visit) {
  const std::vector<Job> forecasts = visit.forecasts();
  Json values{{"is_busy", visit.is_busy_with(Job::Kind::forecast)},
              {"sought", visit.query.text_or("find", "")},
              {"is_one", visit.query.has("order")}};
  if (forecasts.empty()) return values;
  const Job& job = forecasts.front();
  Json& forecast = values["forecast"] = visit.about(job);
  api::ReportRequest same_as{.run = job.run()};
  if (visit.query.has("order")) {
    same_as.order = visit.query.text("order");
    forecast["part"] = visit.part(job, {.part = api::ScreenPart::order, .order = *same_as.order});
  } else {
    same_as.output = "report.html";
    forecast["part"] = visit.part(job, {.part = api::ScreenPart::orders, .order = visit.query.text_or("find", "")});
  }
  forecast["same_as"] = command_text(visit.served.arguments_for(same_as));
  return values;
}

Json what_if_values(Visit& visit) {
  Json variants = visit.notes.value("variants", Json::array());
  // They share the report's charts, so only the later of the two is shown.
  const bool shows_remedy =
      visit.served.jobs.last_ended(Job::Kind::remedy) > visit.served.jobs.last_ended(Job::Kind::what_if);
  const bool is_busy = visit.is_busy_with(Job::Kind::what_if) || visit.is_busy_with(Job::Kind::remedy);
  Json result = is_busy        ? Json(false)
                : shows_remedy ? visit.latest(Job::Kind::remedy, api::ScreenPart::decision)
                               : visit.latest(Job::Kind::what_if, api::ScreenPart::variants);
  if (result.is_object()) {
    const Json asked = result["asked"];
    result["has_other_variants"] =
        result["is_kept"] == false && (asked.value("variants", Json::array()) != variants ||
                                       asked.value("own_variants", "") != visit.facts.value("own_variants", ""));
    if (result["has_other_variants"] == true) result["can_keep"] = false;
    const bool takes_nothing = !result["part"].is_object() || result["part"].value("chosen", Json::array()).empty();
    if (takes_nothing) result["can_keep"] = false;
  }
  bool has_options = visit.facts.value("has_options", false);
  for (Json& variant : variants) {
    has_options = has_options || variant.contains("price");
    variant["cost"] = variant.contains("price") ? money_text(variant["price"], visit.facts.value("currency", "")) : "";
  }
  const bool has_own = visit.facts.value("has_what_if", false) || visit.facts.value("has_sweep", false);
  return {{"can_compare", has_own || !variants.empty()},
          {"has_own", has_own},
          {"has_variants", !variants.empty()},
          {"variants", variants},
          {"has_prices", has_options},
          {"has_crews", !visit.facts.value("crews", Json::array()).empty()},
          {"has_fixtures", !visit.facts.value("fixtures", Json::array()).empty()},
          {"is_busy", is_busy},
          {"result", std::move(result)}};
}

Json promise_values(Visit& visit) {
  return {{"is_busy", visit.is_busy_with(Job::Kind::promise)},
          {"result", visit.latest(Job::Kind::promise, api::ScreenPart::decision)}};
}

Json release_values(Visit& visit) {
  Json improved = visit.latest(Job::Kind::optimize, api::ScreenPart::optimization);
  if (improved.is_object() && (!improved["part"].is_object() || !improved["part"].value("improved", false)))
    improved["can_keep"] = false;
  Json checked = visit.latest(Job::Kind::release, api::ScreenPart::verdict);
  const Json accepted = visit.notes.value("accepted", Json::array());
  Json late = Json::array();
  if (checked.is_object() && checked["part"].is_object()) {
    const std::string format = checked["asked"].value("format", "html");
    checked["has_pack"] =
        std::filesystem::exists(visit.served.jobs.folder_of(checked["job"]) / fmt::format("{}.{}", kPackName, format));
    checked["is_page"] = format == "html";
    // The verdict's tables have its findings.
    if (checked["has_pack"] == true) checked["errors"] = checked["warnings"] = false;
    late = checked["part"].value("late", Json::array());
  }
  // What was accepted stays on the form until the order is gone, whatever the last check showed.
  for (const Json& name : accepted) {
    const bool is_listed = std::ranges::any_of(late, [&](const Json& order) { return order.at("name") == name; });
    if (!is_listed && contains(visit.facts.value("orders", Json::array()), name))
      late.push_back({{"name", name}, {"title", name}});
  }
  for (Json& order : late) order["is_accepted"] = contains(accepted, order.at("name"));
  return {{"is_improving", visit.is_busy_with(Job::Kind::optimize)},
          {"is_checking", visit.is_busy_with(Job::Kind::release)},
          {"improvement", std::move(improved)},
          {"checked", std::move(checked)},
          {"days", kDefaultPackDays},
          {"accepts_overdue", contains(accepted, Json("overdue"))},
          {"has_late", !late.empty()},
          {"late_orders", late}};
}

Json history_values(Visit& visit) {
  if (!visit.served.has_database()) return Json::object();
  Json stored = visit.part({.part = api::ScreenPart::runs});
  stored["same_as"] = command_text(visit.served.arguments_for(api::RunsRequest()));
  Json runs = Json::array();
  std::ranges::copy_if(stored.value("runs", Json::array()), std::back_inserter(runs),
                       [](const Json& run) { return run.at("has_results") == true; });
  Json values{{"has_older", stored.value("older", 0) > 0}, {"can_compare", runs.size() > 1}};
  const bool compares = visit.query.has("first") || visit.query.has("second");
  if (runs.size() > 1) {
    const int first = compares ? visit.query.id("first") : runs[1].at("id").get<int>();
    const int second = compares ? visit.query.id("second") : runs[0].at("id").get<int>();
    for (Json& run : runs) run.update({{"is_first", run.at("id") == first}, {"is_second", run.at("id") == second}});
  }
  if (compares) {
    const int first = visit.query.id("first");
    const int second = visit.query.id("second");
    values["comparison"] = visit.comparison(first, second);
    values["comparison"].update({{"first", first}, {"second", second}});
  }
  values["comparable"] = std::move(runs);
  values["stored"] = std::move(stored);
  return values;
}

}  // namespace shoptwin::serve
