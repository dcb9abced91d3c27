#include "scenarios/optimize/optimize.hpp"

#include <algorithm>

#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/replications.hpp"
#include "scenarios/optimize/advising.hpp"
#include "scenarios/optimize/confirmation.hpp"
#include "scenarios/optimize/explain.hpp"
#include "scenarios/optimize/loop.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

void check_objective(const Scenario& scenario, ShopObjective objective, Problems& problems) {
  const Shop& shop = scenario.shop;
  if (objective == ShopObjective::makespan && !shop.arrivals.empty()) {
    problems.error(
        scenario.origin_of({"arrivals"}),
        "with orders that keep arriving there is no makespan; use --objective flow, tardiness, late or cost");
  }
  using std::ranges::none_of;
  if ((objective == ShopObjective::tardiness || objective == ShopObjective::late) &&
      none_of(shop.orders, [](const Order& order) { return order.due != kNever; }) &&
      none_of(shop.arrivals, [](const Arrivals& stream) { return stream.due_after.has_value(); })) {
    problems.warning(scenario.origin_of({"orders"}), "no order has a due date, so there is no tardiness to lower");
  }
  if (objective == ShopObjective::cost &&
      none_of(shop.machines, [](const MachineGroup& group) { return group.hourly_rate > 0; }) &&
      none_of(shop.tools, [](const Tool& tool) { return tool.price > 0; }) &&
      none_of(shop.orders, [](const Order& order) { return order.late_cost > 0; })) {
    problems.warning(
        scenario.origin_of({"machines"}),
        "no machine has an hourly_rate, no tool a price and no order a late_cost, so there is no cost to lower");
  }
}

/// The baseline's plans with the candidate's changes. A part's plan changes only for its arrivals.
Plans plans_with(const Run& baseline, const Candidate& candidate) {
  const Scenario& scenario = baseline.scenario();
  const auto fed_back = [&](PartId part, const Plan& plan) {
    const auto of_part = baseline.plans.of_parts.find(part);
    const double bound = of_part != baseline.plans.of_parts.end()
                             ? of_part->second.lower_bound
                             : quick_lower_bound(scenario.shop.parts[part], scenario.shop, scenario.goal(part));
    const Proof proof = prove(scenario.shop.parts[part], scenario.shop, scenario.goal(part), plan, bound);
    return UsedPlan{plan, "feedback", proof.lower_bound, proof.optimal, {}};
  };
  Plans plans = baseline.plans;
  for (const auto& [part, plan] : candidate.arrivals) plans.of_parts[part] = fed_back(part, plan);
  for (const OrderId id : scenario.shop.orders.ids()) {
    const PartId part = scenario.shop.orders[id].part;
    if (const auto own = candidate.orders.find(id); own != candidate.orders.end()) {
      plans.of_orders[id] = fed_back(part, own->second);
    } else if (candidate.arrivals.contains(part)) {
      plans.of_orders.try_emplace(id, baseline.plans.of_parts.at(part));
    }
  }
  return plans;
}

/// Runs the overlay as `run --with` would, so that the figures cannot differ from that.
Run run_overlay(const Run& baseline, const Plans& plans, const std::string& overlay, const Execution& execution) {
  Problems repeated;
  Variant variant = read_base(baseline.scenario().document.with_text(overlay, "the best overlay", repeated), repeated);
  variant.name = "best";
  Run run = std::move(run_variants({variant}, execution, repeated).front());
  run.plans = plans;
  return run;
}

}  // namespace

Optimized optimize(const Variant& base, const OptimizeRequest& request, const Execution& execution,
                   Problems& problems) {
  const std::int64_t begun_ns = Allowance::now_ns();
  check_objective(*base.scenario, request.brief.objective, problems);
  std::int64_t simulating_ns = 0;
  const Execution timed{execution.jobs, [&](std::string_view work, double share) {
                          if (work == "Planning") simulating_ns = Allowance::now_ns();
                          execution.progress(work, share);
                        }};
  Optimized result;
  result.study.command = "optimize";
  result.study.runs = run_variants({base}, timed, problems);
  result.study.runs.reserve(2);
  Run& baseline = result.study.runs[0];
  baseline.variant.name = "baseline";
  if (!baseline.has_results()) return result;

  // Confirming the winner will take as long as simulating the baseline did.
  const std::int64_t confirming_ns = Allowance::now_ns() - std::max(begun_ns, simulating_ns);
  const std::int64_t limit_ns = std::chrono::nanoseconds(request.time_limit.value_or(kNoTime)).count();
  const Budget budget{request.evaluations, request.time_limit ? begun_ns + limit_ns - 2 * confirming_ns : 0,
                      request.stop};
  Feedback& record = result.study.feedback.emplace();
  record.objective = request.brief.objective;
  const Problem problem(baseline, request.brief);
  const std::vector<Candidate> leaders = run_feedback_loop(problem, budget, execution, record);
  // The search sees only the costs that it can change.
  for (Feedback::Round& round : record.rounds)
    round.value +=
        problem.objective == ShopObjective::cost ? standing_costs(baseline.shop(), baseline.paid_until).total : 0;

  record.explanation = {explain_no_gain(problem)};
  // The winner, and in case it does harm a few before it, which are evenly spaced so that they differ from it.
  for (std::size_t place = 0; place < leaders.size(); place += 1 + leaders.size() / tuning::kFinalists) {
    const Candidate& finalist = leaders[place];
    if (finalist == problem.unchanged) break;
    const Plans plans = plans_with(baseline, finalist);
    result.overlay = overlay_of(problem, plans, finalist);
    Run best = run_overlay(baseline, plans, result.overlay, execution);
    pay_alike(std::array{&baseline, &best});
    const Confirmed confirmed = confirm(problem, finalist, best);
    if (confirmed == Confirmed::better) {
      record.improved = true;
      record.explanation = explain_gain(baseline, best, problem.objective);
      result.study.runs.push_back(std::move(best));
      return result;
    }
    // Trying one after another for a clear gain would sooner or later find one by luck.
    if (confirmed == Confirmed::does_harm) continue;
    record.explanation = {explain_doubt(baseline, best, problem.objective)};
    break;
  }
  result.overlay = overlay_of(problem, baseline.plans, problem.unchanged);
  result.study.runs.push_back(baseline);
  result.study.runs[1].variant.name = "best";
  return result;
}

}  // namespace shoptwin
