#include "planner/search/planner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "planner/core/random_stream.hpp"
#include "planner/search/any_run.hpp"
#include "planner/search/bounds.hpp"
#include "planner/search/conflict.hpp"
#include "planner/search/exact.hpp"
#include "planner/search/feasibility.hpp"
#include "planner/search/money_tariff.hpp"
#include "planner/search/overlap.hpp"
#include "planner/search/reuse.hpp"
#include "planner/search/searches.hpp"

namespace shoptwin {
namespace {

constexpr std::int64_t kExactBudget = 300'000'000;
constexpr double kQuickEffort = 0.05;
/// What `exact` gets through in a second, a little understated.
constexpr double kExactWorkASecond = 25e6;

Planned refusal(Planned::Status status, std::string obstacle) {
  Planned planned;
  planned.status = status;
  planned.obstacle = std::move(obstacle);
  return planned;
}

/// False if the part is too large.
bool solve_exactly(const SearchSpace& space, const SearchSettings& settings, SearchRecord& record) {
  const auto budget =
      settings.time_limit ? static_cast<std::int64_t>(seconds(*settings.time_limit) * kExactWorkASecond) : kExactBudget;
  const ExactResult result = search_exactly(space, record.score(), budget);
  record.offer(result.path);
  record.aim_at(result.bound);
  record.end_iteration();
  return result.complete;
}

bool has_lead_days(const Part& part) {
  return std::ranges::any_of(part.operations, [](const Operation& operation) {
    return std::ranges::any_of(operation.machines, [](const MachineOption& on) { return on.given.lead_days > 0; });
  });
}

/// Apart from choices of tools that make no difference to its time.
bool has_one_plan(const SearchSpace& space, const Equipment& equipment) {
  return space.part.routed && std::ranges::all_of(space.units, [&](const Unit& unit) {
           return unit.stations.size() == 1 &&
                  (unit.choices.size() == 1 ||
                   !equipment.machines[space.stations[unit.stations[0]].machine_id].keeps_tools());
         });
}

/// The scores of `money` are a lower bound, which a plan's own cost need not meet.
Planned conclude_for_money(const SearchSpace& space, const Equipment& equipment, const Goal& goal,
                           SearchRecord& record) {
  const Part& part = space.part;
  Planned planned;
  planned.plan = record.plan();
  planned.history = record.history();
  const bool shares_installations = !shareable_installations(part, equipment, goal).empty();
  if (shares_installations || !is_money_a_sum(part, equipment)) cheapen(part, equipment, goal, planned.plan);
  const double value = measure(part, equipment, goal, planned.plan).cost;
  const double bound = money_bound_with_overlap(part, equipment, space.least_value(record.bound()));
  const bool has_one_way =
      part.routed && std::ranges::all_of(space.units, [](const Unit& unit) { return unit.choices.size() == 1; });
  planned.optimal = has_one_way || (!shares_installations && meets_bound(part, goal, value, bound));
  planned.lower_bound = planned.optimal && !shares_installations ? value : std::min(value, bound);
  return planned;
}

Planned conclude(const SearchSpace& space, const Equipment& equipment, const Goal& goal, SearchRecord& record) {
  if (goal.objective == Objective::money) return conclude_for_money(space, equipment, goal, record);
  Planned planned;
  planned.plan = record.plan();
  planned.history = record.history();
  const bool overlaps = goal.objective == Objective::time && !goal.prices && may_overlap(space.part, equipment);
  if (overlaps) shorten_by_overlap(space.part, equipment, goal.lot_size, planned.plan);
  const double value = measure(space.part, equipment, goal, planned.plan).value(goal.objective);
  const double least_sum = space.least_value(record.bound());
  const double bound = overlaps ? bound_with_overlap(space.part, equipment, least_sum) : least_sum;
  planned.lower_bound = std::min(value, goal.objective == Objective::setups ? std::floor(bound) : bound);
  planned.optimal = goal.objective == Objective::setups ? planned.lower_bound == value
                                                        : record.score() <= record.bound() && space.blur == 0;
  if (!shareable_installations(space.part, equipment, goal).empty()) {
    planned.optimal = has_one_plan(space, equipment);
    return planned;
  }
  if (overlaps) planned.optimal = meets_bound(space.part, goal, value, bound) || has_one_plan(space, equipment);
  if (planned.optimal) planned.lower_bound = value;
  return planned;
}

Planned search_in(const SearchSpace& space, const Equipment& equipment, const Goal& goal,
                  const SearchSettings& settings) {
  const Part& part = space.part;
  SearchRecord record(space, equipment, goal, settings);
  const bool possible = std::ranges::none_of(space.units, [](const Unit& unit) { return unit.choices.empty(); });
  if (part.routed && possible) {
    // A routing has one sequence, so decoding it is exact.
    const Sequence steps = space.in_file_order();
    record.offer(steps, Decoder(space, Decoder::kQuick).score(steps));
    record.aim_at(record.score());
    return conclude(space, equipment, goal, record);
  }
  const Feasibility any = find_any_plan(space);
  if (any.answer == Feasibility::Answer::no)
    return refusal(Planned::Status::no_plan, explain_conflict(part, equipment));
  if (any.answer == Feasibility::Answer::unknown) {
    return refusal(Planned::Status::no_plan,
                   "none was found, though one may exist; relax the clampings' `before`, or give a plan under `plans`");
  }
  record.offer(any.path);
  const int setups = least_setups(space);
  record.aim_at(least_score(space, setups));
  const Search search{space, settings, record, setups};

  if (settings.algorithm == Algorithm::exact) {
    // A good plan to beat lets the exact search drop most partial plans.
    SearchSettings quick;
    quick.effort = kQuickEffort;
    SearchRecord first(space, equipment, goal, quick);
    first.offer(any.path);
    search_with_drops({space, quick, first, setups});
    if (first.plan() != record.plan())
      record.offer(first.sequence(), Decoder(space, Decoder::kThorough).score(first.sequence()));
    if (!solve_exactly(space, settings, record)) {
      return refusal(Planned::Status::too_large,
                     fmt::format("with {} operations it is too large for the exact search; use --algorithm iwd",
                                 part.operations.size()));
    }
  } else if (settings.algorithm == Algorithm::iwd) {
    // Where nothing is better than the order of the file, keep that.
    const Sequence plain = record.sequence();
    if (!settings.evaluations) record.offer(plain, Decoder(space, Decoder::kQuick).score(plain));
    search_with_drops(search);
  } else {
    if (!settings.evaluations) record.aim_at(search_exactly(space, record.score(), kProofBudget).bound);
    (settings.algorithm == Algorithm::ga ? search_genetically : search_as_in_paper)(search);
  }
  return conclude(space, equipment, goal, record);
}

/// One prohibitive cost would make the scores too coarse to tell the others apart. So a quick search first finds out
/// what a plan need not cost, for as long as that sharpens them.
Planned search_finely(const Part& part, const Equipment& equipment, Goal goal, const SearchSettings& settings) {
  for (double blur = std::numeric_limits<double>::infinity();;) {
    const SearchSpace space(part, equipment, goal);
    if (space.blur == 0 || space.blur >= blur || goal.prices) return search_in(space, equipment, goal, settings);
    SearchSettings quick;
    quick.effort = kQuickEffort;
    Planned first = search_in(space, equipment, goal, quick);
    if (first.status != Planned::Status::planned) return first;
    const double value = measure(part, equipment, goal, first.plan).value(goal.objective);
    goal.known_value = std::min(value, goal.known_value.value_or(value));
    blur = space.blur;
  }
}

Planned plan_any_alternatives(const Part& part, const Equipment& equipment, const Goal& goal,
                              const SearchSettings& settings) {
  const auto search = [&](const Goal& wanted, const SearchSettings& how) {
    return search_finely(part, equipment, wanted, how);
  };
  return shareable_installations(part, equipment, goal).empty()
             ? search(goal, settings)
             : plan_with_reuse(part, equipment, goal, settings, search);
}

/// The part without the alternatives that scrap more than another of their group; none if it has no such.
std::optional<Part> with_least_scrap(Part part) {
  bool has_any = false;
  for (const std::vector<OperationId>& alternatives : part.one_of) {
    const auto scrap_of = [&](OperationId id) { return part.operations[id].scrap; };
    const double least = scrap_of(std::ranges::min(alternatives, {}, scrap_of));
    for (const OperationId id : alternatives) {
      if (scrap_of(id) == least) continue;
      part.operations[id].machines.clear();
      has_any = true;
    }
  }
  return has_any ? std::optional(std::move(part)) : std::nullopt;
}

Planned plan_freely(const Part& part, const Equipment& equipment, const Goal& goal, SearchSettings settings) {
  // The scores of `money` have only the material of the pieces that make up for more scrap, and not their machining.
  const std::optional<Part> careful = goal.objective == Objective::money ? with_least_scrap(part) : std::nullopt;
  if (careful && settings.time_limit) *settings.time_limit /= 2;
  Planned planned = plan_any_alternatives(part, equipment, goal, settings);
  if (!careful || planned.status != Planned::Status::planned || planned.optimal) return planned;
  const Planned other = plan_any_alternatives(*careful, equipment, goal, settings);
  const auto cost_of = [&](const Planned& one) { return measure(part, equipment, goal, one.plan).cost; };
  if (other.status == Planned::Status::planned && cost_of(other) < cost_of(planned)) planned.plan = other.plan;
  return planned;
}

/// The part with each step that has a planned machine held to that.
Part on_planned_machines(Part part) {
  for (Operation& step : part.operations) {
    if (step.planned) step.machines = std::vector{step.on(step.planned)};
  }
  return part;
}

/// Where every plan costs nothing, the one is taken whose machine hours are cheapest at their hourly rates. Without
/// rates or times to tell plans apart, that is the one with the fewest setups.
Planned plan_by_hourly_rates(const Part& part, const Equipment& equipment, const Goal& goal,
                             const SearchSettings& settings) {
  constexpr double kTieBreakForASetup = 0.01;
  Prices prices = Prices::of_time(equipment);
  for (const GroupId id : equipment.machines.ids())
    prices.machines[id] = equipment.machines[id].hourly_rate / seconds(std::chrono::hours(1));
  prices.moving = 0;
  prices.each_setup = kTieBreakForASetup;
  Planned planned =
      plan_freely(on_planned_machines(part), equipment, {Objective::time, {}, goal.lot_size, prices}, settings);
  // Nothing was proven of the objective that was asked for.
  planned.lower_bound = 0;
  planned.optimal = false;
  for (Milestone& milestone : planned.history) {
    milestone.value = 0;
    if (settings.algorithm != Algorithm::iwd_paper) milestone.fitness = 0;
  }
  return planned;
}

Planned plan_on_mean_times(const Part& part, const Equipment& equipment, const Goal& goal,
                           const SearchSettings& settings) {
  if (has_nothing_to_count(part, equipment, goal)) return plan_by_hourly_rates(part, equipment, goal, settings);
  // Prices come from the feedback loop, which may move a step off its planned machine.
  const auto is_planned = [](const Operation& step) { return static_cast<bool>(step.planned); };
  if (goal.prices || std::ranges::none_of(part.operations, is_planned))
    return plan_freely(part, equipment, goal, settings);
  SearchSettings for_each_of_two = settings;
  if (for_each_of_two.time_limit) *for_each_of_two.time_limit /= 2;
  const Planned best = plan_freely(part, equipment, goal, for_each_of_two);
  Planned planned = plan_freely(on_planned_machines(part), equipment, goal, for_each_of_two);
  // The bound holds for every valid plan, on whichever candidates.
  planned.optimal = planned.optimal && planned.lower_bound <= best.lower_bound;
  planned.lower_bound = best.lower_bound;
  return planned;
}

}  // namespace

Planned plan_part(const Part& part, const Equipment& equipment, const Goal& goal, const SearchSettings& settings) {
  Planned planned = plan_on_mean_times(part, equipment, goal, settings);
  if (planned.status == Planned::Status::planned)
    planned.lower_bound = for_any_run(planned.lower_bound, part, equipment, goal);
  return planned;
}

double quick_lower_bound(const Part& part, const Equipment& equipment, const Goal& goal) {
  if (part.routed) return plan_on_mean_times(part, equipment, goal, {}).lower_bound;
  Goal all_installed = goal;
  all_installed.taken_as_done = shareable_installations(part, equipment, goal);
  const SearchSpace space(part, equipment, all_installed);
  const int setups = least_setups(space);
  if (goal.objective == Objective::setups) return setups;
  if (goal.objective == Objective::money)
    return money_bound_with_overlap(part, equipment, space.least_value(least_score(space, setups)));
  const double least =
      space.least_value(least_score(space, setups)) + least_tool_loads_among(part, all_installed.taken_as_done);
  return goal.objective == Objective::time ? bound_with_overlap(part, equipment, least) : least;
}

bool meets_bound(const Part& part, const Goal& goal, double value, double bound) {
  // A bound adds up times that were rounded to the millisecond one by one, and a setup's steps are rounded as a whole.
  const double rounding_s = seconds(Duration(1)) * count_of(part.operations) * (goal.lot_size + 1);
  // Those milliseconds are worth far less than a cent, and so is what breaks ties.
  constexpr double kLeastMoney = 1e-3;
  constexpr double kLeastShareOfMoney = 1e-6;
  if (goal.objective == Objective::money) return value <= bound + kLeastMoney + kLeastShareOfMoney * value;
  return value <= bound + (goal.objective == Objective::time ? rounding_s : 1e-6 + 1e-14 * value);
}

Proof prove(const Part& part, const Equipment& equipment, const Goal& goal, const Plan& plan, double bound) {
  const double value = measure(part, equipment, goal, plan).value(goal.objective);
  const bool optimal = meets_bound(part, goal, value, bound) && !has_nothing_to_count(part, equipment, goal);
  return {for_any_run(optimal ? value : std::min(bound, value), part, equipment, goal), optimal};
}

std::string planning_fingerprint(const Part& part, const Equipment& equipment, const Goal& goal) {
  const SearchSpace space(part, equipment, goal);
  std::string text;
  const auto note = [&](auto... values) { ((text += fmt::format("{} ", values)), ...); };
  const auto note_ids = [&](const auto& ids) {
    for (const auto id : ids) note(id.index());
    note(';');
  };
  note(static_cast<int>(goal.objective), space.scale, space.unavoidable, space.machine_change, space.tool_change_across,
       space.split, space.gaps.moves[0]);
  // Coarse scores are sharpened, and overlaps and machine hours worked out, from the exact times, which these do not
  // show.
  if (space.blur > 0 || (goal.objective == Objective::time && may_overlap(part, equipment)) ||
      (goal.objective == Objective::money && !is_money_a_sum(part, equipment)) ||
      has_nothing_to_count(part, equipment, goal) || !shareable_installations(part, equipment, goal).empty() ||
      (goal.objective == Objective::time && has_lead_days(part)) || can_beat_planned_time(part, equipment, goal))
    note(static_cast<const void*>(&part));
  note_ids(space.tools);
  for (const Station& at : space.stations) {
    note(at.machine_id.index(), at.clamping.index(), at.magazine, at.opening, at.tool_change, at.wrap, at.tool_load,
         at.indexing.between_cuts, at.indexing.back);
  }
  for (const ToolOnMachine& tool : space.tools_on_machines) note(tool.pockets);
  for (const std::vector<int>& others : space.skill_conflicts) {
    for (const int other : others) note(other);
    note(';');
  }
  for (const OperationId id : part.operations.ids()) {
    const Unit& unit = space.units[id.index()];
    note('|', unit.feature, unit.one_of, unit.gap.move, space.gaps.waits[unit.gap.wait],
         space.gaps.moves[unit.gap.move], unit.skill);
    for (const int tool : unit.tool_set) note(tool);
    note(';');
    for (const Choice& choice : unit.choices) note(choice.station, choice.tool, choice.cost);
    note(';');
    for (const int first : unit.earlier) note(first);
    note(';');
    note_ids(part.operations[id].directions);
    note(part.operations[id].planned.index());
    // Directions are chosen to save indexing even under an objective that does not score it.
    for (const MachineOption& on : part.operations[id].machines) {
      if (!equipment.machines[on.machine].index_time.always_zero()) note('i', on.machine.index());
    }
  }
  for (const Clamping& clamping : part.clampings) {
    note_ids(clamping.directions);
    note_ids(clamping.after);
    note_ids(clamping.before);
  }
  note('|');
  for (const auto& group : part.same_setup) note_ids(group);
  return text;
}

std::vector<std::pair<GroupId, ClampingId>> stations_of(const Plan& plan) {
  std::vector<std::pair<GroupId, ClampingId>> stations;
  for (const Setup& setup : plan) stations.emplace_back(setup.machine, setup.clamping);
  std::ranges::sort(stations);
  return stations;
}

std::vector<Plan> distinct_plans(const Part& part, const Equipment& equipment, double lot_size, const Prices& prices,
                                 int count, const SearchSettings& settings) {
  RandomStream random(settings.seed);
  Goal goal{Objective::time, {}, lot_size, prices};
  std::vector<Plan> plans;
  for (int attempt = 0; attempt < 3 * count && count_of(plans) < count; ++attempt) {
    const Planned planned = plan_part(part, equipment, goal, settings);
    if (planned.status != Planned::Status::planned) break;
    const auto same = [&](const Plan& other) { return stations_of(other) == stations_of(planned.plan); };
    if (std::ranges::none_of(plans, same)) plans.push_back(planned.plan);
    // Raise one setup's machine or fixture in turn, the longest setups the most often.
    std::vector<double> ends;
    for (const Setup& setup : planned.plan) {
      ends.push_back((ends.empty() ? 0 : ends.back()) + 1 + setup_seconds({part, equipment, setup}, lot_size));
    }
    const Setup& setup = planned.plan[std::ranges::lower_bound(ends, random.share() * ends.back()) - ends.begin()];
    Prices& raised = *goal.prices;
    const FixtureId fixture = part.fixture_of(setup.clamping);
    const double rise = 2 * (raised.machines[setup.machine] + (fixture ? raised.fixtures[fixture] : 0));
    (fixture && attempt % 2 == 0 ? raised.fixtures[fixture] : raised.machines[setup.machine]) += rise;
  }
  return plans;
}

}  // namespace shoptwin
