#include "scenarios/optimize/surrogate/placements.hpp"

#include <algorithm>

namespace shoptwin {

Candidate candidate_on_groups(const Surrogate& surrogate, Candidate present, std::span<const int> options) {
  const Problem& problem = surrogate.problem;
  Candidate candidate{{},
                      std::move(present.arrivals),
                      DispatchRule::operation_due,
                      problem.by_rule.sequence,
                      problem.by_rule.preference,
                      {}};
  for (const OrderId id : problem.shop.orders.ids()) {
    const Plan plan =
        Surrogate::plan_of(surrogate.plan_options[id].front(), [&](int choice) { return options[choice]; });
    if (plan != problem.baseline.plans.of(problem.shop, id)) candidate.orders[id] = plan;
  }
  return candidate;
}

void add_dates(const Surrogate& surrogate, std::span<const Instant> dates, Candidate& candidate) {
  for (const std::vector<Surrogate::PlanOption>& options : surrogate.plan_options) {
    const std::span<const Instant> own = dates.subspan(options.front().first_choice, options.front().setups());
    candidate.dates.emplace_back(own.begin(), own.end());
  }
}

Candidate candidate_of(const Surrogate& surrogate, Candidate present, std::span<const Placement> placements) {
  const Problem& problem = surrogate.problem;
  std::vector<int> options(surrogate.choices);
  std::vector<Instant> dates(surrogate.choices, kNever);
  std::vector<std::vector<OrderSetup>> sequence(problem.shop.machines.size());
  std::vector<OrderSetup> all;
  for (const Placement& placement : placements) {
    const Surrogate::Step& step = surrogate.steps[placement.step];
    if (step.is_resumed) continue;
    const GroupId group = surrogate.assignments[placement.assignment].group;
    options[step.choice] = placement.assignment - step.first_assignment;
    dates[step.choice] =
        std::min<Instant>(dates[step.choice], std::chrono::ceil<std::chrono::seconds>(placement.start));
    if (surrogate.groups[group].members > 0 && !problem.shop.machines[group].charge)
      sequence[group.index()].push_back({step.order, step.setup});
    all.push_back({step.order, step.setup});
  }
  Candidate candidate = candidate_on_groups(surrogate, std::move(present), options);
  if (!problem.may_sequence) {
    std::ranges::replace(dates, kNever, kNoTime);
    add_dates(surrogate, dates, candidate);
    return candidate;
  }
  candidate.sequence = std::move(sequence);
  // Where machines want the same fixture or tool, the rank decides.
  if (std::ranges::any_of(surrogate.copies, [](int copies) { return copies > 0; }))
    candidate.preference = std::move(all);
  return candidate;
}

}  // namespace shoptwin
