#include "scenarios/quote/lot_alone.hpp"

#include "planner/model/lot_cost.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {
namespace {

constexpr PartId kOnlyPart{0};
constexpr OrderId kOnlyOrder{0};
/// So many steps take the simulation a few tenths of a second.
constexpr double kMostStepsSimulated = 5e6;

Shop with_only(const Shop& whole, PartId part) {
  Shop shop;
  static_cast<Equipment&>(shop) = whole;
  shop.clock = whole.clock;
  shop.calendars = whole.calendars;
  shop.crews = whole.crews;
  shop.parts.add(whole.parts[part]);
  shop.orders.emplace_back().part = kOnlyPart;
  return shop;
}

/// Gives the simulated cost the share of each line that is left with scrap.
void scale_for_scrap(const OwnCost& with_scrap, const OwnCost& without, OwnCost& simulated) {
  const auto scale = [](double with, double whole, double& amount) {
    if (whole > 0) amount *= with / whole;
  };
  for (std::size_t line = 0; line < kCostLineNames.size(); ++line)
    scale(with_scrap.lines[line], without.lines[line], simulated.lines[line]);
  scale(with_scrap.changeover_s, without.changeover_s, simulated.changeover_s);
  scale(with_scrap.work_s, without.work_s, simulated.work_s);
}

}  // namespace

LotAlone::LotAlone(const Shop& shop, PartId part) : shop_(with_only(shop, part)) {}

const std::vector<CompiledSetup>& LotAlone::compiled(const Plan& plan) {
  const auto [entry, is_new] = compiled_.try_emplace(plan);
  for (const Setup& setup : is_new ? plan : Plan()) entry->second.emplace_back(shop_.parts[kOnlyPart], shop_, setup);
  return entry->second;
}

std::vector<OwnCost> LotAlone::mean_cost(const Plan& plan, int pieces_begun) {
  return mean_lot_cost(shop_.parts[kOnlyPart], compiled(plan), pieces_begun);
}

std::vector<OwnCost> LotAlone::simulated(const Plan& plan, int pieces) {
  double steps = 0;
  for (const CompiledSetup& setup : compiled(plan)) steps += 1.0 * pieces * count_of(setup.piece_steps);
  if (steps > kMostStepsSimulated) return {};
  shop_.orders[kOnlyOrder].quantity = shop_.orders[kOnlyOrder].lot_size = pieces;
  const Schedule schedule{{book_.route(kOnlyPart, plan)}, {}, {}, kOnlyOrder, kNoTime};
  Replication run = simulate(book_, schedule, {.means = true}, {.own_costs = true});
  return run.outcome.makespan != kNever ? std::move(run.setup_costs) : std::vector<OwnCost>();
}

const std::vector<OwnCost>& LotAlone::cost(const Plan& plan, int pieces_begun) {
  const auto [entry, is_new] = known_.try_emplace({plan, pieces_begun});
  std::vector<OwnCost>& costs = entry->second;
  if (!is_new) return costs;
  costs = simulated(plan, pieces_begun);
  if (costs.empty()) return costs = mean_cost(plan, pieces_begun);
  const Product& part = shop_.parts[kOnlyPart];
  if (yield_of(part, plan) == 1) return costs;
  const std::vector<OwnCost> with_scrap = mean_cost(plan, pieces_begun);
  const std::vector<OwnCost> without = mean_lot_cost(part, compiled(plan), pieces_begun, Scrap::is_ignored);
  for (std::size_t setup = 0; setup < costs.size(); ++setup)
    scale_for_scrap(with_scrap[setup], without[setup], costs[setup]);
  return costs;
}

}  // namespace shoptwin
