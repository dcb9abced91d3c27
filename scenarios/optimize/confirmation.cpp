#include "scenarios/optimize/confirmation.hpp"

#include "scenarios/experiment/pocket_use.hpp"
#include "scenarios/optimize/trials.hpp"

namespace shoptwin {
namespace {

/// The means of equal figures differ by less.
constexpr double kSame = 1e-9;

/// The figures of a window may fall although the whole run is no better, or leaves more undone. If the objective falls
/// in the window, it is not enough that the whole run wins a tie-break.
bool holds_for_whole_run(const Problem& problem, const Candidate& candidate, bool falls_in_window) {
  if (problem.shop.horizon == kNever && problem.scenario.shop.warmup == kNoTime) return true;
  Trials trials(problem, {1, problem.scenario.has_chance ? problem.scenario.replications : 1, Margin::none});
  const Fitness after = trials.run(candidate).fitness;
  const Fitness before = trials.run(problem.unchanged).fitness;
  return after.beats(before) && (!falls_in_window || after.value < before.value);
}

}  // namespace

double objective_value(const Shop& shop, ShopObjective objective, const Outcome& outcome) {
  if (objective == ShopObjective::late) return weighted_lateness(shop, outcome).orders;
  return objective == ShopObjective::tardiness ? weighted_lateness(shop, outcome).tardiness_s
                                               : figure(objective).of(outcome);
}

bool is_weighted(const Shop& shop, ShopObjective objective) {
  return (objective == ShopObjective::late || objective == ShopObjective::tardiness) &&
         std::ranges::any_of(shop.orders, [](const Order& order) { return order.weight != 1; });
}

Estimate change_in(ShopObjective objective, const Run& run, const Run& base) {
  return difference(
      run, base, [&](const Outcome& one) { return objective_value(base.shop(), objective, one); },
      figure(objective).gaps);
}

Confirmed confirm(const Problem& problem, const Candidate& candidate, const Run& run) {
  const Run& baseline = problem.baseline;
  if (!run.has_results()) return Confirmed::does_harm;
  const auto change = [&](std::string_view key) { return difference(run, baseline, figure(key)); };
  const auto rises = [&](std::string_view key) { return change(key).mean.value_or(0) > kSame; };
  if (problem.guards_lateness() && (rises("orders_late") || rises("tardiness_s"))) return Confirmed::does_harm;
  std::vector<Estimate> in_turn{change_in(problem.objective, run, baseline)};
  if (!holds_for_whole_run(problem, candidate, in_turn[0].mean.value_or(0) < -kSame)) return Confirmed::does_harm;

  if (!in_turn[0].mean) in_turn = {change("orders_open")};
  if (problem.objective == ShopObjective::late) in_turn.push_back(change_in(ShopObjective::tardiness, run, baseline));
  in_turn.push_back(change("setups"));
  in_turn.push_back(difference(run, baseline, all_tool_loads, Gaps::spoil));
  for (const Estimate& by : in_turn) {
    if (distinguishable(run, baseline, by) && by.mean < 0) return Confirmed::better;
    // The next figure counts if this one is the same; for `late`, if it is no worse.
    const bool is_tied = std::abs(by.mean.value_or(0)) + by.ci95.value_or(0) < kSame;
    const bool leads_to_tardiness = problem.objective == ShopObjective::late && &by == &in_turn.front() && by.mean <= 0;
    if (!is_tied && !leads_to_tardiness) break;
  }
  return Confirmed::not_clearly;
}

}  // namespace shoptwin
