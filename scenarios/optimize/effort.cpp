#include "scenarios/optimize/effort.hpp"

#include "scenarios/experiment/effort.hpp"
#include "scenarios/experiment/planning.hpp"
#include "scenarios/experiment/whole_run.hpp"
#include "scenarios/optimize/surrogate/surrogate.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

/// Where the horizon cuts named orders off, each replication is run a second time, until all are done.
double replication_ns(const Problem& problem, const Replication& run) {
  if (!may_cut_orders_off(problem.shop) || run.outcome.orders_open == 0) return effort_ns(run);
  RouteBook book(problem.shop);
  const Schedule schedule = schedule_of(problem.baseline, book);
  return effort_ns(run) + effort_ns(simulate(book, schedule, {problem.scenario.seed}, {}, Until::all_done));
}

/// The search that keeps tools in is better at refining a good schedule than at finding one, so it comes late. It has
/// all rounds only where loading tools takes most of the time in which some group is open and does not cut.
std::optional<int> first_round_to_keep_tools(const Shop& shop, const Outcome& outcome, int rounds) {
  std::optional<int> first;
  for (const GroupId id : shop.machines.ids()) {
    const GroupOutcome& group = outcome.machines[id];
    if (!tools_depend_on_order(shop.machines[id]) || group.tool_loads == 0) continue;
    const double loading_s = static_cast<double>(group.tool_loads) * seconds(mean_tool_load(shop.machines[id]));
    if (loading_s > tuning::kMostlyLoadingTools * seconds(group.available() - group.in(MachineState::run))) return 0;
    first = static_cast<int>(tuning::kRoundsBeforeTools * rounds);
  }
  return first;
}

}  // namespace

int replications_for(const Problem& problem, int in_a_small_shop) {
  if (!problem.scenario.has_chance) return 1;
  const auto operations = static_cast<double>(problem.baseline.results.outcomes.begin()->second.operations);
  return std::max(
      1, static_cast<int>(in_a_small_shop / std::sqrt(std::max(1.0, operations / tuning::kSmallShopOperations))));
}

Effort::Effort(const Problem& problem, const Budget& budget, int jobs, const Replication& run) {
  const auto operations = static_cast<double>(run.outcome.operations);
  evaluation_ns = replication_ns(problem, run) * replications_for(problem, tuning::kMeanRace);
  double named = 0;
  for (const OrderId id : problem.shop.orders.ids())
    named +=
        static_cast<double>(problem.shop.orders[id].lots()) * count_of(problem.baseline.plans.of(problem.shop, id));
  surrogate_runs_an_evaluation = evaluation_ns / (tuning::kSurrogateStepNs + tuning::kSurrogateSetupNs * named);
  moves_an_evaluation = evaluation_ns / (tuning::kSurrogateStepNs + tuning::kGraphNodeNs * named);

  // Less where there are few combinations to try.
  const auto fitting = static_cast<std::int64_t>(
      std::clamp(std::min(tuning::kDefaultEffortNs / evaluation_ns,
                          tuning::kLeastEffort + tuning::kEffortAPair * operations * operations),
                 tuning::kFewestEvaluations, tuning::kMostEvaluations));
  evaluations = budget.evaluations.value_or(budget.until_ns != 0 ? std::numeric_limits<int>::max() : fitting);
  for_search =
      evaluations - std::min<std::int64_t>(evaluations / tuning::kEvaluationsForOneBack, tuning::kMostTakenBack);
  const bool is_timed = budget.until_ns != 0 && !budget.evaluations;
  const double expected = is_timed ? static_cast<double>(budget.until_ns - Allowance::now_ns()) * jobs / evaluation_ns
                                   : static_cast<double>(evaluations);
  chains = is_timed                                                     ? jobs
           : expected * evaluation_ns <= tuning::kEffortForMoreChainsNs ? tuning::kChains
                                                                        : tuning::kMoreChains;
  // Each stretch on the floor keeps all the routes that it has tried, so very long searches get more rounds.
  const double most_rounds = std::max<double>(tuning::kRounds, expected / chains / tuning::kLongestStretch);
  rounds = static_cast<int>(std::clamp(expected / tuning::kShortestRound, 1.0, most_rounds));

  // The floor itself finds what the surrogate model cannot see, but only if each setup can be tried a few times. The
  // surrogate model has no arrivals.
  const double tries_a_setup = expected / std::max(1.0, named);
  const double on_floor = problem.scenario.has_chance ? tries_a_setup / tuning::kTriesUnderChance
                                                      : tries_a_setup / tuning::kTriesWithoutChance;
  const double arriving = 1 - std::min(1.0, named / std::max(1.0, operations));
  // In a tiny shop single choices decide, of which the evolution strategy sees only the average.
  const double tiny = 1 - named / tuning::kTinyShopSetups;
  share_on_floor =
      std::max(problem.shop.arrivals.empty() ? 0 : arriving, std::min(std::max(on_floor, tiny), tuning::kMostOnFloor));
  if (share_on_floor < tuning::kLeastShare) share_on_floor = 0;
  if (named == 0 || named > kMostSurrogateSetups || share_on_floor > 1 - tuning::kLeastShare) share_on_floor = 1;
  if (share_on_floor < 1) first_round_for_tools = first_round_to_keep_tools(problem.shop, run.outcome, rounds);
}

}  // namespace shoptwin
