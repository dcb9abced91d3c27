#include "sim/routes.hpp"

#include <algorithm>

namespace shoptwin {

const Route* RouteBook::route(PartId part, const Plan& plan) {
  const auto [entry, is_new] = routes_.try_emplace({part, plan});
  Route& route = entry->second;
  if (!is_new) return &route;
  route.plan = plan;
  for (const Setup& setup : plan) route.sheets.push_back(sheet(part, setup));
  Duration lot_work{};
  Duration piece_work{};
  for (auto sheet = route.sheets.rbegin(); sheet != route.sheets.rend(); ++sheet) {
    sheet->lot_work_left = lot_work += sheet->lot_work;
    sheet->piece_work_left = piece_work += sheet->piece_work;
  }
  return &route;
}

const SetupSheet& RouteBook::sheet(PartId part, const Setup& setup) {
  const auto [entry, is_new] = sheets_.try_emplace({part, setup});
  auto& [sheet, steps] = entry->second;
  if (!is_new) return sheet;
  const Product& product = shop_.parts[part];
  sheet.machine = setup.machine;
  sheet.family = product.family;
  sheet.pieces_per_load = product.pieces_per_load(setup.clamping);
  steps = steps_of(shop_, product, setup);
  const auto is_for_lot = [](const SetupStep& step) { return rule_of(step.kind).scope == StepRule::Scope::lot; };
  sheet.lot_steps = std::span(steps).first(std::ranges::count_if(steps, is_for_lot));
  sheet.piece_steps = std::span(steps).subspan(sheet.lot_steps.size());
  for (const SetupStep& step : steps) {
    if (step.state == MachineState::run) (is_for_lot(step) ? sheet.lot_work : sheet.piece_work) += step.mean;
  }
  std::vector<int> pools;
  if (const FixtureId fixture = product.fixture_of(setup.clamping)) pools.push_back(static_cast<int>(fixture.index()));
  for (const Cut& cut : setup.cuts) {
    if (!sheet.first_tool) sheet.first_tool = cut.tool;
    if (cut.tool && shop_.tools[cut.tool].count) pools.push_back(pool_of(cut.tool));
  }
  std::ranges::sort(pools);
  pools.erase(std::unique(pools.begin(), pools.end()), pools.end());
  sheet.kit = kit(setup.machine, pools);
  sheet.kind = kind(part, setup);
  return sheet;
}

int RouteBook::kind(PartId part, Setup setup) {
  const Product& product = shop_.parts[part];
  for (Cut& cut : setup.cuts) cut.direction = {};
  std::ranges::sort(setup.cuts);
  const FixtureId fixture = product.fixture_of(setup.clamping);
  std::string_view step;
  if (product.routed) {
    // Orders' own routings number their steps each in its own way, so only the names can match.
    step = product.operations[std::exchange(setup.cuts[0].operation, {})].name;
    setup.clamping = {};
  }
  return kinds_.try_emplace({product.name, step, fixture, std::move(setup)}, count_of(kinds_)).first->second;
}

int RouteBook::kit(GroupId machine, const std::vector<int>& pools) {
  const auto [entry, is_new] = kit_numbers_.try_emplace({machine, pools}, count_of(kits_));
  if (is_new) {
    kits_.push_back({machine, pools});
    for (const int pool : pools) {
      if (!contains(groups_needing_[pool], machine)) groups_needing_[pool].push_back(machine);
    }
  }
  return entry->second;
}

}  // namespace shoptwin
