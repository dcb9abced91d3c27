// The screen Today: the exports and how they were read, the forecast, and what the page has set.
#include <algorithm>
#include <fstream>

#include "planner/core/words.hpp"
#include "tools/server/actions.hpp"
#include "tools/server/screen_values.hpp"

namespace shoptwin::serve {
namespace {

namespace fs = std::filesystem;

/// `init` marks each of its guesses in a comment, which the user removes on putting it right.
int guesses_in(const std::string& scenario) {
  int guesses = 0;
  std::ifstream file(scenario);
  for (std::string line; std::getline(file, line);) guesses += line.find("# a guess") != std::string::npos ? 1 : 0;
  return guesses;
}

bool is_newer(const std::string& file, const std::string& other) {
  std::error_code absent;
  const fs::file_time_type others = fs::last_write_time(other, absent);
  return !absent && fs::last_write_time(file, absent) > others && !absent;
}

/// The scenario's own files that have been saved anew since the page put another in their place.
Json passed_over(const Json& facts) {
  Json files = Json::array();
  for (const Json& table : facts.value("named", Json::array())) {
    if (is_newer(table.at("named"), table.at("file"))) files.push_back(table.at("named"));
  }
  return files;
}

/// The orders that were booked in the page before the present export of orders was saved.
Json booked_before(const Visit& visit) {
  Json orders = Json::array();
  if (visit.facts.at("ok") != true) return orders;
  const Json answered = visit.notes.value("not_exported", Json::object());
  for (const Json& decision : visit.served.files.kept()) {
    const std::string file = decision.at("file");
    if (answered.contains(file) && answered.at(file) == visit.facts.at("edition")) continue;
    const auto is_newer_export = [&](const Json& table) {
      return table.at("kind") == "orders" && is_newer(table.at("file"), file);
    };
    if (decision.at("is_order") == true && std::ranges::any_of(visit.facts.at("tables"), is_newer_export))
      orders.push_back(decision);
  }
  return orders;
}

/// The forecast to compare with: the last one before these exports, or failing that the last one of another shop.
const Job* forecast_before(const std::vector<Job>& forecasts) {
  for (const char* key : {"edition", "fingerprint"}) {
    const auto differs = [&](const Job& job) {
      return job.asked.value(key, "") != forecasts.front().asked.value(key, "");
    };
    if (const auto found = std::ranges::find_if(forecasts, differs); found != forecasts.end()) return &*found;
  }
  return nullptr;
}

Json forecast_values(Visit& visit) {
  const std::vector<Job> forecasts = visit.forecasts();
  if (forecasts.empty()) return false;
  const Job& job = forecasts.front();
  Json values = visit.about(job);
  values["part"] = visit.part(job, {.part = api::ScreenPart::forecast});
  const Job* before = forecast_before(forecasts);
  if (before == nullptr || values["part"]["trouble"] != false || before->run() >= job.run()) return values;
  values["change"] = visit.comparison(before->run(), job.run());
  values["change"].update({{"earlier", before->run()},
                           {"earlier_as_of", before->asked.value("start", "")},
                           {"is_other_export", before->asked.value("edition", "") != job.asked.value("edition", "")}});
  return values;
}

Json settings_values(const Visit& visit) {
  try {
    const Json overlay = visit.served.files.overlay();
    if (overlay.empty() && !visit.notes.contains("before")) return false;
    return {
        {"overlay", visit.served.files.overlay_name()},
        {"kept", visit.served.files.kept()},
        {"has_reading", overlay.contains("start") || overlay.contains("tables") || overlay.contains("amend_tables")},
        {"can_undo", visit.notes.contains("before")}};
  } catch (const InputError&) {
    // The scenario's errors say what is wrong with the overlay.
    return false;
  }
}

}  // namespace

Json reservations(const Visit& visit) {
  if (visit.facts.at("ok") != true) return false;
  const auto has_questions = [](const Json& table) { return !table.at("questions").empty(); };
  std::vector<std::string> open;
  if (visit.notes.value("is_start_in_doubt", false)) open.emplace_back("the day of the export is not confirmed");
  if (is_behind(visit.facts)) open.emplace_back("the exports are not today's");
  if (!passed_over(visit.facts).empty()) open.emplace_back("a newer export is not read");
  if (std::ranges::any_of(visit.facts.at("tables"), has_questions))
    open.emplace_back("a question about a column is not answered");
  if (!booked_before(visit).empty()) open.emplace_back("a booked order may count twice");
  if (guesses_in(visit.served.scenario()) > 0) open.emplace_back("the scenario still has guesses");
  return open.empty() ? Json(false) : Json(listed(open));
}

Json today_values(Visit& visit) {
  const int guesses = guesses_in(visit.served.scenario());
  const std::vector<Job> jobs = visit.served.jobs.ended(Job::Kind::forecast);
  const bool is_busy = visit.is_busy_with(Job::Kind::forecast);
  const bool has_failed = !jobs.empty() && !jobs.front().has_results() && !is_busy;
  return {{"guesses", guesses > 0 ? Json(guesses) : Json(false)},
          {"begun", visit.notes.value("begun", Json(false))},
          {"is_start_in_doubt", visit.notes.value("is_start_in_doubt", false)},
          {"is_behind", is_behind(visit.facts)},
          {"passed_over", passed_over(visit.facts)},
          {"booked_before", booked_before(visit)},
          {"inspect", command_text(api::arguments_of(api::InspectRequest{visit.served.input()}))},
          {"is_busy", is_busy},
          {"failed", has_failed ? visit.about(jobs.front()) : Json(false)},
          {"forecast", forecast_values(visit)},
          {"settings", settings_values(visit)}};
}

}  // namespace shoptwin::serve
