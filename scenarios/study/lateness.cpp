#include "scenarios/study/lateness.hpp"

#include <algorithm>

#include "planner/words.hpp"
#include "sim/simulate.hpp"

namespace shoptwin {
namespace {

bool is_lead_time(const Shop& shop, const TimeSpent& spent) {
  return spent.cause == Cause::working && shop.machines[GroupId(spent.subject)].unlimited;
}

/// Waits go first: nights and weekends are the largest part of nearly every order, but they only stretch the waits for
/// other things. Without any wait, only chance in its own work can have made the order later than it is alone.
std::string largest_delay(const Run& run, OrderId order) {
  TimeAccount account = mean_account(run, order);
  std::erase_if(account,
                [](const TimeSpent& spent) { return spent.cause == Cause::before_start || spent.time == kNoTime; });
  Duration total{};
  for (const TimeSpent& spent : account) total += spent.time;
  auto most = std::ranges::find_if(account, [](const TimeSpent& spent) {
    return spent.cause != Cause::working && spent.cause != Cause::closed && spent.cause != Cause::moving;
  });
  if (most == account.end()) most = std::ranges::find(account, Cause::working, &TimeSpent::cause);
  if (most == account.end())
    return account.empty() ? "the horizon, which comes before its release" : cause_text(run.shop(), account.front());
  return fmt::format("{} ({} of its {})", cause_text(run.shop(), *most), spoken(most->time), spoken(total));
}

}  // namespace

TimeAccount mean_account(const Run& run, OrderId order) {
  TimeAccount account = run.results.accounts[order];
  const int replications = run.results.replications();
  for (TimeSpent& spent : account) spent.time = (spent.time + Duration(replications / 2)) / replications;
  std::ranges::stable_sort(account, std::greater(), &TimeSpent::time);
  return account;
}

std::string cause_text(const Shop& shop, const TimeSpent& spent) {
  if (spent.cause == Cause::crew && spent.subject == kNobodyOnShift)
    return "waiting for people while nobody was on shift";
  return fmt::format(fmt::runtime(is_lead_time(shop, spent) ? "the lead time of {}" : kind_of(spent.cause).words),
                     subject_name(shop, spent.cause, spent.subject));
}

std::optional<TimeSpent> longest_wait(const Run& run) {
  std::map<std::pair<Cause, int>, Duration> waits;
  for (const TimeAccount& account : run.results.accounts) {
    for (const TimeSpent& spent : account) {
      if (contains(std::array{Cause::queue, Cause::fixture, Cause::tool, Cause::crew}, spent.cause))
        waits[{spent.cause, spent.subject}] += spent.time / run.results.replications();
    }
  }
  const auto most = std::ranges::max_element(waits, {}, [](const auto& wait) { return wait.second; });
  return most == waits.end() ? std::nullopt
                             : std::optional(TimeSpent{most->first.first, most->first.second, most->second});
}

WhyLate why_late(const Run& run, OrderId order, const OrderFigures& figures) {
  const Shop& shop = run.shop();
  const Order& terms = shop.orders[order];
  if (const Instant alone = completion_alone(shop, order, run.plans.of(shop, order));
      alone > terms.due && alone != kNever) {
    const char* already = terms.due <= kNoTime         ? "due before the start, so "
                          : terms.due <= terms.release ? "due before its release, so "
                                                       : "";
    return {WhyLate::Kind::even_alone,
            fmt::format("{}late even in an empty shop, where it could be done on {}", already, shop.clock.text(alone))};
  }
  if (2 * figures.times_all_scrapped > figures.times_late)
    return {WhyLate::Kind::scrap, "scrap, which leaves it no good piece"};
  return {WhyLate::Kind::circumstances, largest_delay(run, order)};
}

}  // namespace shoptwin
