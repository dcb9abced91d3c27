#include "planner/search/overlap.hpp"

#include <functional>

#include "planner/model/indexing.hpp"
#include "planner/model/plan_rules.hpp"

namespace shoptwin {
namespace {

/// The most that a lot saves by finding furnaces set up for its recipe.
Duration changeovers_of_repeated_recipes(const Part& part, const Equipment& equipment) {
  Duration sum{};
  for (const OperationId id : part.operations.ids()) {
    const Operation& operation = part.operations[id];
    if (operation.recipe.empty() || std::ranges::count(part.operations, operation.recipe, &Operation::recipe) == 1)
      continue;
    Duration longest{};
    for (const MachineOption& on : operation.machines) {
      if (!equipment.machines[on.machine].charge) continue;
      const CompiledSetup setup(part, equipment, {on.machine, {}, {{id, {}, {}}}});
      longest = std::max(longest, operation.prepare_time.mean() + setup.mean_changeover() +
                                      (setup.inspection != nullptr ? setup.inspection->mean : kNoTime));
    }
    sum += longest;
  }
  return sum;
}

/// The plan with the setup at that place and the next one made into one, on the machine and clamping of `kept`.
Plan with_joined_setups(const Part& part, const Equipment& equipment, Plan plan, std::size_t place, std::size_t kept) {
  Setup joined{plan[kept].machine, plan[kept].clamping, plan[place].cuts};
  joined.cuts.insert(joined.cuts.end(), plan[place + 1].cuts.begin(), plan[place + 1].cuts.end());
  for (Cut& cut : joined.cuts) cut.direction = {};
  choose_directions(part, equipment, joined);
  plan[place] = std::move(joined);
  plan.erase(plan.begin() + static_cast<std::ptrdiff_t>(place) + 1);
  return plan;
}

using ValueOfPlan = std::function<double(const Plan&)>;

/// A search may split a setup to save indexing that the loading of the next pallet would have hidden.
void join_setups_split_for_indexing(const Part& part, const Equipment& equipment, const ValueOfPlan& value_of,
                                    Plan& plan) {
  for (std::size_t place = 0; place + 1 < plan.size();) {
    const std::size_t setups = plan.size();
    for (const std::size_t kept : {place, place + 1}) {
      if (equipment.machines[plan[kept].machine].index_time.always_zero()) continue;
      Plan joined = with_joined_setups(part, equipment, plan, place, kept);
      if (!check_plan(part, equipment, joined).empty() || value_of(joined) >= value_of(plan)) continue;
      plan = std::move(joined);
      break;
    }
    if (plan.size() == setups) ++place;
  }
}

void join_and_move_setups(const Part& part, const Equipment& equipment, const ValueOfPlan& value_of, Plan& plan) {
  if (!part.routed) join_setups_split_for_indexing(part, equipment, value_of, plan);
  double least = value_of(plan);
  for (bool moved = true; std::exchange(moved, false);) {
    for (Setup& setup : plan) {
      for (const GroupId alternate : alternates_of(part, equipment, setup)) {
        const GroupId before = std::exchange(setup.machine, alternate);
        if (const double value = value_of(plan); value < least) {
          least = value;
          moved = true;
        } else {
          setup.machine = before;
        }
      }
    }
  }
}

/// The setup and the place in it of each cut that scraps pieces.
std::vector<std::pair<int, int>> places_of_scrap(const Part& part, const Plan& plan) {
  std::vector<std::pair<int, int>> places;
  for (int setup = 0; setup < count_of(plan); ++setup) {
    for (int cut = 0; cut < count_of(plan[setup].cuts); ++cut) {
      if (part.operations[plan[setup].cuts[cut].operation].scrap > 0) places.emplace_back(setup, cut);
    }
  }
  return places;
}

/// The plans in which that cut comes earlier in its setup, or the setup earlier in the plan. They need not be valid.
std::vector<Plan> with_cut_earlier(const Part& part, const Equipment& equipment, const Plan& plan, int setup, int cut) {
  std::vector<Plan> plans;
  for (int place = 0; place < cut; ++place) {
    Setup& changed = plans.emplace_back(plan)[setup];
    std::rotate(changed.cuts.begin() + place, changed.cuts.begin() + cut, changed.cuts.begin() + cut + 1);
    for (Cut& one : changed.cuts) one.direction = {};
    choose_directions(part, equipment, changed);
  }
  for (int place = 0; place < setup; ++place) {
    Plan& changed = plans.emplace_back(plan);
    std::rotate(changed.begin() + place, changed.begin() + setup, changed.begin() + setup + 1);
  }
  return plans;
}

}  // namespace

bool may_overlap(const Part& part, const Equipment& equipment) {
  const auto has_pallets = [&](const MachineOption& on) {
    return equipment.machines[on.machine].pallets > 1 || equipment.machines[on.machine].pool > 0;
  };
  const auto overlaps = [&](const Operation& operation) {
    return operation.send_ahead || std::ranges::any_of(operation.machines, has_pallets);
  };
  return std::ranges::any_of(part.operations, overlaps) || changeovers_of_repeated_recipes(part, equipment) > kNoTime;
}

void shorten_by_overlap(const Part& part, const Equipment& equipment, double pieces, Plan& plan) {
  join_and_move_setups(
      part, equipment, [&](const Plan& one) { return lot_seconds(part, equipment, one, pieces); }, plan);
}

void cheapen(const Part& part, const Equipment& equipment, const Goal& goal, Plan& plan) {
  const ValueOfPlan cost_of = [&](const Plan& one) { return measure(part, equipment, goal, one).cost; };
  join_and_move_setups(part, equipment, cost_of, plan);
  if (part.routed || std::ranges::none_of(part.operations, [](const Operation& one) { return one.scrap > 0; })) return;
  // Each try costs a whole plan, so a part in which many operations scrap gets only so many.
  constexpr int kMostTries = 300;
  double least = cost_of(plan);
  int tries = 0;
  for (bool moved = true; std::exchange(moved, false);) {
    for (const auto& [setup, cut] : places_of_scrap(part, plan)) {
      for (Plan& other : with_cut_earlier(part, equipment, plan, setup, cut)) {
        if (++tries > kMostTries) return;
        const double cost = check_plan(part, equipment, other).empty() ? cost_of(other) : least;
        if (cost >= least) continue;
        least = cost;
        plan = std::move(other);
        moved = true;
      }
      if (moved) break;
    }
  }
}

double money_bound_with_overlap(const Part& part, const Equipment& equipment, double least_sum) {
  // The sum has a changeover for each use of a furnace, and there is no telling which of them the lot saves.
  return changeovers_of_repeated_recipes(part, equipment) > kNoTime ? 0 : least_sum;
}

double bound_with_overlap(const Part& part, const Equipment& equipment, double least_sum) {
  // At the most, every setup that sends transfer batches runs at the same time as the one after it.
  const auto senders =
      std::ranges::count_if(part.operations, [](const Operation& one) { return one.send_ahead.has_value(); });
  return std::max(0.0, least_sum - seconds(changeovers_of_repeated_recipes(part, equipment))) /
         static_cast<double>(senders + 1);
}

}  // namespace shoptwin
