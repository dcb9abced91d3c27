#include "scenarios/feedback/optimize.hpp"

#include <algorithm>

#include "scenarios/feedback/explain.hpp"
#include "scenarios/feedback/loop.hpp"
#include "scenarios/input/overlay.hpp"
#include "scenarios/input/plan_writer.hpp"
#include "scenarios/input/yaml_writer.hpp"
#include "scenarios/study/figures.hpp"
#include "scenarios/study/replications.hpp"

namespace shoptwin {
namespace {

void check_objective(const Scenario& scenario, ShopObjective objective, Problems& problems) {
  const Shop& shop = scenario.shop;
  if (objective == ShopObjective::makespan && !shop.arrivals.empty()) {
    problems.error(scenario.origin_of({"arrivals"}),
                   "with orders that keep arriving there is no makespan; use --objective flow, tardiness or cost");
  }
  using std::ranges::none_of;
  if (objective == ShopObjective::tardiness &&
      none_of(shop.orders, [](const Order& order) { return order.due != kNever; }) &&
      none_of(shop.arrivals, [](const Arrivals& stream) { return stream.due_after.has_value(); })) {
    problems.warning(scenario.origin_of({"orders"}), "no order has a due date, so there is no tardiness to lower");
  }
  if (objective == ShopObjective::cost &&
      none_of(shop.machines, [](const MachineGroup& group) { return group.hourly_rate > 0; }) &&
      none_of(shop.tools, [](const Tool& tool) { return tool.price > 0; })) {
    problems.warning(scenario.origin_of({"machines"}),
                     "no machine has an hourly_rate and no tool a price, so there is no cost to lower");
  }
}

/// The baseline's plans with the candidate's changes. A part's plan changes only for its arrivals.
Plans plans_with(const Run& baseline, const Candidate& candidate) {
  const Scenario& scenario = baseline.scenario();
  const auto fed_back = [&](PartId part, const Plan& plan) {
    const double bound = baseline.plans.of(scenario.shop, part).lower_bound;
    const double value =
        measure(scenario.shop.parts[part], scenario.equipment, scenario.goal(part), plan).value(scenario.objective);
    return UsedPlan{plan, "feedback", std::min(bound, value), value <= bound, {}};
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

std::string overlay_of(const Run& baseline, const Plans& plans, const Candidate& candidate) {
  const Shop& shop = baseline.shop();
  const Dispatching& given = baseline.scenario().dispatching;
  std::vector<Node> keys{
      Node::of(std::string(kDispatchNames[static_cast<std::size_t>(candidate.rule)])).as("dispatch")};
  if (candidate.sequence != given.sequence) {
    std::vector<Node> machines;
    for (std::size_t m = 0; m < candidate.sequence.size(); ++m) {
      if (!candidate.sequence[m].empty())
        machines.push_back(turns_node(shop, candidate.sequence[m]).as(shop.machines[GroupId(m)].name));
    }
    keys.push_back(Node::map(std::move(machines)).as("sequence"));
  }
  if (candidate.preference != given.preference) keys.push_back(turns_node(shop, candidate.preference).as("preference"));
  return yaml_document(lay_over(plans_overlay(shop, plans), Node::map({Node::map(std::move(keys)).as("simulation")})));
}

/// Runs the overlay as `run --with` would, so that the figures cannot differ from that.
Run run_overlay(const Run& baseline, const Plans& plans, const std::string& overlay, const Workplace& workplace) {
  Problems repeated;
  Variant variant = read_base(baseline.scenario().document.with_text(overlay, "the best overlay", repeated), repeated);
  variant.name = "best";
  Run run = std::move(run_variants({variant}, workplace, repeated).front());
  run.plans = plans;
  return run;
}

bool clearly_better(const Run& run, const Run& baseline, ShopObjective objective) {
  if (!run.has_results()) return false;
  const auto change = [&](const Figure& which) { return difference(run, baseline, which); };
  const auto falls = [&](const Estimate& by) { return distinguishable(run, baseline, by) && by.mean < 0; };
  const Estimate open = change(figure("orders_open"));
  const Estimate aim = change(figure(objective));
  if (!aim.mean) return falls(open);
  if (objective == ShopObjective::cost && distinguishable(run, baseline, open) && open.mean > 0) return false;
  const bool tied = std::abs(*aim.mean) + aim.ci95.value_or(0) < 1e-9;
  return falls(tied ? change(figure("setups")) : aim);
}

}  // namespace

Optimized optimize(const Variant& base, const OptimizeRequest& request, const Workplace& workplace,
                   Problems& problems) {
  const std::int64_t begun_ns = Allowance::now_ns();
  check_objective(*base.scenario, request.objective, problems);
  std::int64_t simulating_ns = 0;
  const Workplace timed{workplace.jobs, [&](std::string_view work, double share) {
                          if (work == "Planning") simulating_ns = Allowance::now_ns();
                          workplace.progress(work, share);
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
  record.objective = request.objective;
  const Candidate winner =
      run_feedback_loop(Problem(baseline, request.objective, request.feedback), budget, workplace, record);

  const Dispatching& given = baseline.scenario().dispatching;
  const Candidate unchanged{{}, {}, given.rule, given.sequence, given.preference};
  std::string doubt = "Nothing better than the baseline was found, so it is kept.";
  if (winner != unchanged) {
    const Plans plans = plans_with(baseline, winner);
    result.overlay = overlay_of(baseline, plans, winner);
    Run best = run_overlay(baseline, plans, result.overlay, workplace);
    record.improved = clearly_better(best, baseline, request.objective);
    if (record.improved) {
      record.explanation = explain_gain(baseline, best, request.objective);
      result.study.runs.push_back(std::move(best));
      return result;
    }
    doubt = explain_doubt(baseline, best, request.objective);
  }
  record.explanation = {doubt};
  result.overlay = overlay_of(baseline, baseline.plans, unchanged);
  result.study.runs.push_back(baseline);
  result.study.runs[1].variant.name = "best";
  return result;
}

}  // namespace shoptwin
