#include "scenarios/optimize/readings.hpp"

#include <algorithm>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "planner/model/tool_rules.hpp"
#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/pocket_use.hpp"
#include "scenarios/optimize/surrogate/quick_magazine.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

OrderId order_to_blame(const Problem& problem, const Outcome& outcome, RandomStream& random) {
  OrderId chosen;
  double total = 0;
  for (const OrderId id : problem.shop.orders.ids()) {
    const Order& order = problem.shop.orders[id];
    const OrderOutcome& result = outcome.orders[id];
    double blame = seconds(std::min(result.completion, outcome.end) - order.release);
    if (problem.objective == ShopObjective::makespan) blame = result.completion >= outcome.makespan ? 1 : 0;
    if (problem.is_about_lateness()) blame = order.weight * seconds(tardiness(order, result, outcome.end));
    if (blame <= 0) continue;
    total += blame;
    if (random.chance(blame / total)) chosen = id;
  }
  return chosen;
}

double& price_for(Prices& prices, Cause cause, int subject) {
  if (cause == Cause::fixture) return prices.fixtures[FixtureId(subject)];
  return cause == Cause::tool ? prices.tools[ToolId(subject)] : prices.machines[GroupId(subject)];
}

/// Whether the crew works on the group, as its own or as one that a step on it names.
bool works_on(const Shop& shop, CrewId crew, GroupId group) {
  if (contains(shop.machines[group].crew, crew) || contains(shop.machines[group].setup_crew, crew)) return true;
  const auto names_it = [&](const Operation& step) {
    return (contains(step.crew, crew) || contains(step.setup_crew, crew)) && step.option_on(group);
  };
  return std::ranges::any_of(shop.parts,
                             [&](const Part& part) { return std::ranges::any_of(part.operations, names_it); });
}

/// Adds `weight` in all, shared among the things by the time in the account.
void share_out(const Shop& shop, const TimeAccount& account, double weight, Prices& prices) {
  Duration total{};
  for (const TimeSpent& spent : account) total += spent.time;
  for (const TimeSpent& spent : account) {
    const double share = weight * ratio(spent.time, total);
    if (spent.cause != Cause::crew) {
      price_for(prices, spent.cause, spent.subject) += share;
      continue;
    }
    for (const GroupId id : shop.machines.ids()) {
      const CrewId crew = spent.subject == kNobodyOnShift ? CrewId() : CrewId(spent.subject);
      if (crew && works_on(shop, crew, id)) prices.machines[id] += share / 2;
    }
  }
}

void read_replication(const Problem& problem, const Replication& run, double weight, Prices& prices,
                      RandomStream& random) {
  const Shop& shop = problem.shop;
  const auto pressure = [](double use) { return std::isnan(use) ? 0 : use * use * use; };
  for (const GroupId id : shop.machines.ids()) {
    const GroupOutcome& group = run.outcome.machines[id];
    const Duration held = group.busy() + group.in(MachineState::down) + group.in(MachineState::waiting_crew) +
                          group.in(MachineState::held);
    const double stretch = group.busy() > kNoTime ? ratio(held, group.busy()) : 1;
    prices.machines[id] +=
        weight * stretch *
        (tuning::kIdleMachinePrice + (shop.machines[id].unlimited ? 0 : pressure(ratio(held, group.available()))));
  }
  for (const FixtureId id : shop.fixtures.ids())
    prices.fixtures[id] += weight * pressure(utilization(shop, id, run.outcome));

  TimeAccount waits;
  for (const TimeAccount& account : run.accounts) {
    for (const TimeSpent& spent : account) {
      const bool contested = spent.cause == Cause::queue || spent.cause == Cause::inspection ||
                             (spent.cause >= Cause::fixture && spent.cause <= Cause::crew) ||
                             spent.cause == Cause::pocket || spent.cause == Cause::pallet;
      if (contested) charge(waits, spent.cause, spent.subject, spent.time);
    }
  }
  share_out(shop, waits, weight, prices);

  // A visit on the chain is charged to what the one after it was waiting for.
  TimeAccount chain;
  const Visit* after = nullptr;
  for (const int index : critical_chain(problem, run, random)) {
    const Visit& visit = run.visits[index];
    if (after != nullptr && after->blocker == index)
      charge(chain, after->wait, after->subject, visit.end - visit.start);
    after = &visit;
  }
  share_out(shop, chain, weight, prices);
}

/// The seconds that the group lost for want of pockets, for each pocket that a lot needed.
double seconds_lost_a_pocket(const Shop& shop, GroupId id, const Replication& run) {
  const PocketUse use = pocket_use(shop, id, run.outcome);
  if (use.needed == 0) return 0;
  Duration waited{};
  for (const TimeAccount& account : run.accounts) waited += time_spent(account, Cause::pocket, id);
  // Many lots can wait at once, but the machines lose no more than the time in which they stand still.
  const GroupOutcome& group = run.outcome.machines[id];
  const Duration stood_still = std::clamp(group.available() - group.busy(), kNoTime, waited);
  return (static_cast<double>(use.loaded_again) * seconds(mean_tool_load(shop.machines[id])) + seconds(stood_still)) /
         static_cast<double>(use.needed);
}

/// A plan pays for loading its own tools as a part of its changeovers. This is for the tools that those push out, and
/// for the pallets that they keep waiting, so it is nothing where the magazine is large enough.
void price_pockets(const Problem& problem, std::span<const Replication> runs, Prices& prices) {
  if (!problem.keeps_tools) return;
  for (const GroupId id : problem.shop.machines.ids()) {
    double lost_s = 0;
    for (const Replication& run : runs) lost_s += seconds_lost_a_pocket(problem.shop, id, run) / count_of(runs);
    prices.tool_loads.add(prices.machines[id] * lost_s);
  }
}

}  // namespace

std::vector<int> critical_chain(const Problem& problem, const Replication& run, RandomStream& random) {
  std::vector<int> chain;
  const OrderId order =
      problem.objective == ShopObjective::cost ? OrderId() : order_to_blame(problem, run.outcome, random);
  int at = -1;
  for (int i = 0; i < count_of(run.visits); ++i) {
    if (run.visits[i].order == order && (at < 0 || run.visits[i].end >= run.visits[at].end)) at = i;
  }
  for (; at >= 0; at = run.visits[at].blocker >= 0 ? run.visits[at].blocker : run.visits[at].previous)
    chain.push_back(at);
  return chain;
}

Prices flat_prices(const Problem& problem) {
  const Shop& shop = problem.shop;
  Prices prices = Prices::of_time(problem.shop);
  if (problem.objective != ShopObjective::cost) return prices;
  // In money an hour.
  prices.moving = tuning::kPriceOfTimeInMoney;
  for (const GroupId id : shop.machines.ids())
    prices.machines[id] = tuning::kPriceOfTimeInMoney + shop.machines[id].hourly_rate;
  for (const ToolId id : shop.tools.ids())
    prices.tools[id] = shop.tools[id].price / hours(shop.tools[id].life.value_or(kNever));
  return prices;
}

Prices measured_prices(const Problem& problem, std::span<const Replication> runs, RandomStream& random) {
  Prices prices = flat_prices(problem);
  if (problem.objective != ShopObjective::cost && !runs.empty()) {
    prices.machines.assign(prices.machines.size(), 0);
    prices.moving = tuning::kMovingPrice;
    for (const Replication& run : runs) read_replication(problem, run, 1.0 / count_of(runs), prices, random);
  }
  price_pockets(problem, runs, prices);
  return prices;
}

double price_of(const Problem& problem, PartId part, const Plan& plan, double pieces, const Prices& prices) {
  const Product& product = problem.shop.parts[part];
  double total = 0;
  for (const Setup& setup : plan) {
    const FixtureId fixture = product.fixture_of(setup.clamping);
    const CompiledSetup compiled(product, problem.shop, setup);
    total +=
        (prices.machines[setup.machine] + (fixture ? prices.fixtures[fixture] : 0)) * setup_seconds(compiled, pieces);
    if (compiled.inspection != nullptr)
      total += prices.machines[compiled.group->inspector()] * seconds(compiled.inspection->mean);
    total += prices.of_tool_loads(compiled);
    for (const Cut& cut : setup.cuts) {
      for_each_wear(product.operations[cut.operation], setup.machine, cut.tool,
                    [&](ToolId tool, Duration wear) { total += prices.tools[tool] * pieces * seconds(wear); });
    }
  }
  return total;
}

std::string dearest(const Shop& shop, const Prices& prices) {
  std::vector<std::pair<double, std::string>> all;
  for (const GroupId id : shop.machines.ids()) all.emplace_back(prices.machines[id], shop.machines[id].name);
  for (const FixtureId id : shop.fixtures.ids()) all.emplace_back(prices.fixtures[id], shop.fixtures[id].name);
  for (const ToolId id : shop.tools.ids()) all.emplace_back(prices.tools[id], shop.tools[id].name);
  sort_stably(all, std::greater(), &std::pair<double, std::string>::first);
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min<std::size_t>(3, all.size()) && all[i].first > 0; ++i)
    names.push_back(all[i].second);
  const auto pocket = std::ranges::max_element(prices.tool_loads);
  if (pocket != prices.tool_loads.end() && *pocket > 0)
    names.push_back("the pockets of " + shop.machines[GroupId(pocket - prices.tool_loads.begin())].name);
  return listed(names);
}

}  // namespace shoptwin
