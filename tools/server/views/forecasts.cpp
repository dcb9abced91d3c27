// Which of the stored forecasts belong to the shop as it is. One for an export that was undone does not.
#include <algorithm>

#include "planner/core/ids.hpp"
#include "tools/server/views/job_views.hpp"

namespace shoptwin::serve {
namespace {

bool is_forecast(const Job& job) {
  return job.kind == Job::Kind::forecast && job.state == Job::State::ended && job.has_results();
}

/// A job of an earlier release has no round, and belongs to the first.
int round_of(const Job& job) { return job.asked.value("round", 0); }

bool led_to(const Job& job, const ShopView& shop) {
  return is_forecast(job) && contains(shop.revision.state.rounds, round_of(job));
}

/// The scenario's own export of orders may be saved anew each morning, without any round.
bool has_other_exports(const Job& a, const Job& b) {
  const bool are_both_newer = a.asked.contains("own_edition") && b.asked.contains("own_edition");
  const char* key = are_both_newer ? "own_edition" : "start";
  const bool are_both_older = a.asked.contains("edition") && b.asked.contains("edition");
  return round_of(a) != round_of(b) ||
         a.asked.value(are_both_older ? "edition" : key, "") != b.asked.value(are_both_older ? "edition" : key, "");
}

std::optional<Job> newest(const ServedScenario& served, const std::function<bool(const Job&)>& test) {
  std::vector<Job> found = served.jobs.matching(test, 1);
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

}  // namespace

std::optional<Job> latest_forecast(const ServedScenario& served, const ShopView& shop) {
  const std::string fingerprint = shop.facts.value("fingerprint", "");
  std::optional<Job> found = newest(
      served, [&](const Job& job) { return is_forecast(job) && job.asked.value("fingerprint", "") == fingerprint; });
  if (!found) found = newest(served, [&](const Job& job) { return led_to(job, shop); });
  return found;
}

std::optional<Job> forecast_before(const ServedScenario& served, const ShopView& shop, const Job& latest) {
  const std::vector<int>& rounds = shop.revision.state.rounds;
  const auto is_earlier = [&](const Job& job) {
    return job.id < latest.id && led_to(job, shop) &&
           std::ranges::find(rounds, round_of(job)) <= std::ranges::find(rounds, round_of(latest));
  };
  const auto is_of_other_exports = [&](const Job& job) { return is_earlier(job) && has_other_exports(job, latest); };
  // A corrected export of the same day is to be compared with the day before too, and not with its first version.
  const auto is_of_earlier_day = [&](const Job& job) {
    return is_of_other_exports(job) && !job.asked.value("is_start_in_doubt", false) &&
           !shop.revision.state.is_start_in_doubt && job.asked.contains("start_time") &&
           job.asked.at("start_time") < latest.asked.value("start_time", "");
  };
  std::optional<Job> found = newest(served, is_of_earlier_day);
  if (!found) found = newest(served, is_of_other_exports);
  if (!found)
    found = newest(served, [&](const Job& job) {
      return is_earlier(job) && job.asked.value("fingerprint", "") != latest.asked.value("fingerprint", "");
    });
  return found;
}

std::string departure_of(ServedScenario& served, const ShopView& shop, const std::string& order, const Json& runs) {
  const std::vector<int>& rounds = shop.revision.state.rounds;
  const std::optional<Job> last_seen =
      newest(served, [&](const Job& job) { return led_to(job, shop) && contains(runs, Json(job.run())); });
  // Orders may be dropped in any revision of a round, and the start may be set in a later one.
  for (int number = shop.revision.number; number > rounds.front(); --number) {
    const Revision revision = served.shop.revisions.at(number);
    if (revision.departed.is_null() || !contains(rounds, revision.state.rounds.back()) ||
        !contains(revision.departed.at("names"), Json(order)))
      continue;
    const std::optional<Job> forecast = newest(
        served, [&](const Job& job) { return is_forecast(job) && round_of(job) == revision.state.rounds.back(); });
    return fmt::format(
        "Order {} has left the export. The first export without it was {}, which shows the shop as of {}.", order,
        revision.departed.at("file").get<std::string>(),
        forecast ? forecast->asked.value("start", "") : revision.departed.at("start").get<std::string>());
  }
  if (!last_seen) return "";
  const std::vector<Job> later =
      served.jobs.matching([&](const Job& job) { return job.id > last_seen->id && led_to(job, shop); });
  return fmt::format("Order {} has left the shop. It was last in the forecast as of {}{}.", order,
                     last_seen->asked.value("start", ""),
                     later.empty() ? "" : ", and no longer in the one as of " + later.back().asked.value("start", ""));
}

}  // namespace shoptwin::serve
