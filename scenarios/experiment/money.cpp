#include "scenarios/experiment/money.hpp"

#include <algorithm>

#include "planner/core/words.hpp"

namespace shoptwin {
namespace {

Instant own_span(const Run& run) {
  Instant until = from_seconds(estimate(run, figure("makespan_s")).mean.value_or(0));
  for (const Order& order : run.shop().orders) {
    if (order.due != kNever) until = std::max(until, order.due);
  }
  return std::max(until, run.paid_until);
}

/// Adds `what` if none of the things has a rate, and otherwise names those that have none.
template <class Things, class Counts, class Rate>
void add_unpriced(std::vector<std::string>& all, const std::string& what, const Things& things, Counts counts,
                  Rate rate) {
  constexpr std::size_t kMostNamed = 3;
  std::vector<std::string> names;
  bool any_priced = false;
  for (const auto& thing : things) {
    if (!counts(thing)) continue;
    if (thing.*rate > 0) any_priced = true;
    if (thing.*rate == 0) names.push_back(thing.name);
  }
  if (!names.empty()) all.push_back(any_priced ? fmt::format("{} ({})", what, listed(names, "and", kMostNamed)) : what);
}

}  // namespace

void pay_alike(std::span<Run* const> runs) {
  Instant shared{};
  for (const Run* run : runs) {
    if (run->shop().horizon == kNever) shared = std::max(shared, own_span(*run));
  }
  for (Run* run : runs) {
    run->paid_until = run->shop().horizon == kNever ? shared : run->shop().horizon;
    if (!has_standing_costs(run->shop())) continue;
    const double standing = standing_costs(run->shop(), run->paid_until).total;
    for (auto& [number, outcome] : run->results.outcomes)
      outcome.cost = running_costs(run->shop(), outcome).total + standing;
  }
}

void pay_alike(std::span<Run> runs) {
  std::vector<Run*> all;
  for (Run& run : runs) all.push_back(&run);
  pay_alike(all);
}

Estimate cost_of(const Run& run, CostKind kind) {
  const auto part = static_cast<std::size_t>(kind);
  const double standing = standing_costs(run.shop(), run.paid_until).parts[part];
  return over_replications(run,
                           [&](const Outcome& one) { return standing + running_costs(run.shop(), one).parts[part]; });
}

bool has_standing_costs(const Shop& shop) {
  return std::ranges::any_of(shop.crews, [](const Crew& crew) { return crew.hourly_rate > 0; }) ||
         std::ranges::any_of(shop.machines, [](const MachineGroup& group) { return group.daily_cost > 0; });
}

std::vector<std::string> left_out_of_cost(const Shop& shop) {
  std::vector<std::string> all;
  const auto is_own = [](const MachineGroup& group) { return !group.unlimited; };
  add_unpriced(all, "machine hours", shop.machines, is_own, &MachineGroup::hourly_rate);
  add_unpriced(all, "suppliers", shop.machines, std::not_fn(is_own), &MachineGroup::hourly_rate);
  add_unpriced(
      all, "tool wear", shop.tools, [](const Tool& tool) { return tool.life.has_value(); }, &Tool::price);
  add_unpriced(
      all, "wages", shop.crews, [](const Crew&) { return true; }, &Crew::hourly_rate);
  if (shop.crews.empty()) all.emplace_back("wages");
  add_unpriced(all, "machines' daily costs", shop.machines, is_own, &MachineGroup::daily_cost);
  add_unpriced(
      all, "lateness", shop.orders, [](const Order& order) { return order.due != kNever; }, &Order::late_cost);
  if (std::ranges::any_of(shop.arrivals, [](const Arrivals& stream) { return stream.due_after.has_value(); }))
    all.emplace_back("the lateness of arrivals");
  all.emplace_back("material");
  return all;
}

std::string cost_note(const Run& run) {
  const Shop& shop = run.shop();
  std::string note = fmt::format("Cost leaves out {}.", listed(left_out_of_cost(shop)));
  if (std::ranges::any_of(shop.machines,
                          [](const MachineGroup& group) { return group.pool > 0 && group.hourly_rate > 0; }))
    note += " A pool's machine hours are its spindle's; the time at its station is people's work.";
  if (!has_standing_costs(shop)) return note;
  return fmt::format("{} Wages and daily costs run from the start to {}{}.", note,
                     shop.clock.deadline_text(run.paid_until),
                     shop.warmup > kNoTime ? ", and the other costs only from the end of the warm-up" : "");
}

}  // namespace shoptwin
