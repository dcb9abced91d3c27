#include "scenarios/experiment/lateness.hpp"

#include <algorithm>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {
namespace {

bool is_lead_time(const Shop& shop, const TimeSpent& spent) {
  return spent.cause == Cause::working && shop.machines[GroupId(spent.subject)].unlimited;
}

/// Waits go first: nights and weekends are the largest part of nearly every order, but they only stretch the waits for
/// other things. Without any wait, only chance in its own work can have made the order later than it is alone.
WhyLate largest_delay(const Run& run, OrderId order) {
  TimeAccount account = mean_account(run, order);
  std::erase_if(account,
                [](const TimeSpent& spent) { return spent.cause == Cause::before_start || spent.time == kNoTime; });
  Duration total{};
  for (const TimeSpent& spent : account) total += spent.time;
  auto most = std::ranges::find_if(account, [](const TimeSpent& spent) {
    return !contains(std::array{Cause::working, Cause::closed, Cause::moving, Cause::wait_time}, spent.cause);
  });
  if (most == account.end())
    most = std::ranges::find_if(account, [](const TimeSpent& spent) {
      return spent.cause == Cause::working || spent.cause == Cause::wait_time;
    });
  const std::string cause = account.empty() ? "the horizon, which comes before its release"
                                            : cause_text(run.shop(), most != account.end() ? *most : account.front());
  return {WhyLate::Kind::circumstances,
          most != account.end() ? fmt::format("{} ({} of its {} in the shop{})", cause, spoken(most->time),
                                              spoken(total), on_average(run))
                                : cause,
          cause};
}

/// When the orders that it waits for could be done, if each had the shop to itself, and the last of them.
std::pair<Instant, OrderId> entry_alone(const Run& run, OrderId order) {
  const Shop& shop = run.shop();
  const auto latest_before = [&](OrderId id) {
    std::pair<Instant, OrderId> latest{std::max(kNoTime, shop.orders[id].earliest_start()), {}};
    for (const OrderId first : shop.orders[id].after) {
      if (run.done_alone.at(first) > latest.first) latest = {run.done_alone.at(first), first};
    }
    return latest;
  };
  if (!shop.orders[order].after.empty() && run.done_alone.empty()) {
    for (const OrderId id : shop.assembly_order()) {
      const Instant from = latest_before(id).first;
      run.done_alone[id] = from == kNever ? kNever : completion_alone(shop, id, run.plans.of(shop, id), from);
    }
  }
  return latest_before(order);
}

}  // namespace

TimeAccount mean_account(const Run& run, OrderId order) {
  TimeAccount account = run.results.accounts[order];
  const int replications = run.results.replications();
  for (TimeSpent& spent : account) spent.time = (spent.time + Duration(replications / 2)) / replications;
  sort_stably(account, std::greater(), &TimeSpent::time);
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
      if (contains(std::array{Cause::queue, Cause::fixture, Cause::tool, Cause::crew, Cause::inspection,
                              Cause::preparation, Cause::pocket, Cause::pallet},
                   spent.cause))
        waits[{spent.cause, spent.subject}] += spent.time / run.results.replications();
    }
  }
  const auto most = std::ranges::max_element(waits, {}, [](const auto& wait) { return wait.second; });
  return most == waits.end() ? std::nullopt
                             : std::optional(TimeSpent{most->first.first, most->first.second, most->second});
}

std::pair<std::vector<OrderId>, std::size_t> orders_by_lateness(const Run& run) {
  std::vector<std::tuple<Duration, double, OrderId>> at_risk;
  std::vector<OrderId> orders;
  for (const OrderId id : run.shop().orders.ids()) {
    if (const OrderFigures figures = order_figures(run, id); falls_short(run, figures.on_time.mean)) {
      at_risk.emplace_back(-median_lateness(run, run.shop().orders[id], figures), -figures.tardiness_s.mean.value_or(0),
                           id);
    } else {
      orders.push_back(id);
    }
  }
  std::ranges::sort(at_risk);
  orders.insert(orders.begin(), at_risk.size(), OrderId());
  std::ranges::transform(at_risk, orders.begin(), [](const auto& one) { return std::get<OrderId>(one); });
  return {std::move(orders), at_risk.size()};
}

WhyLate why_late(const Run& run, OrderId order, const OrderFigures& figures) {
  const Shop& shop = run.shop();
  const Order& terms = shop.orders[order];
  const auto [from, awaited] = entry_alone(run, order);
  if (const Instant alone = from == kNever ? kNever : completion_alone(shop, order, run.plans.of(shop, order), from);
      alone > terms.due && alone != kNever) {
    const char* already = terms.due <= kNoTime               ? "due before the start, so "
                          : terms.due <= terms.release       ? "due before its release, so "
                          : terms.due <= terms.material_date ? "due before its material comes, so "
                                                             : "";
    const std::string after = awaited ? ", after waiting for order " + shop.orders[awaited].name
                              : terms.earliest_start() > std::max(terms.release, kNoTime)
                                  ? ", after waiting for its material"
                                  : "";
    return {WhyLate::Kind::even_alone,
            fmt::format("{}late even in an empty shop, where it could be done on {}{}", already, shop.clock.text(alone),
                        after),
            terms.due <= kNoTime ? "overdue at the start" : "late even in an empty shop"};
  }
  if (2 * figures.times_all_scrapped > figures.times_late)
    return {WhyLate::Kind::scrap, "scrap, which leaves it no good piece", "scrap"};
  return largest_delay(run, order);
}

}  // namespace shoptwin
