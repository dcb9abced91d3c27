#include "sim/model/routes.hpp"

#include <algorithm>

#include "planner/model/plan_rules.hpp"

namespace shoptwin {

const Route* RouteBook::route(PartId part, const Plan& plan) {
  const auto [entry, is_new] = routes_.try_emplace({part, plan});
  Route& route = entry->second;
  if (!is_new) return &route;
  route.part = part;
  route.plan = plan;
  for (const Setup& setup : plan) route.sheets.push_back(sheet(part, setup));
  Duration lot_work{};
  Duration piece_work{};
  bool has_load_work = false;
  for (auto sheet = route.sheets.rbegin(); sheet != route.sheets.rend(); ++sheet) {
    sheet->lot_work_left = lot_work += sheet->lot_work;
    sheet->piece_work_left = piece_work += sheet->piece_work;
    sheet->has_load_work_left = has_load_work = has_load_work || sheet->load_work > kNoTime;
  }
  return &route;
}

const SetupSheet& RouteBook::sheet(PartId part, const Setup& setup) {
  const auto [entry, is_new] = sheets_.try_emplace({part, setup});
  SetupSheet& sheet = entry->second.sheet;
  std::vector<SetupStep>& steps = entry->second.steps;
  if (!is_new) return sheet;
  const Product& product = shop_.parts[part];
  sheet.machine = setup.machine;
  sheet.family = product.family;
  steps = steps_of(shop_, product, setup);
  const auto is_for_lot = [](const SetupStep& step) { return rule_of(step.kind).scope == StepRule::Scope::lot; };
  sheet.lot_steps = std::span(steps).first(std::ranges::count_if(steps, is_for_lot));
  sheet.piece_steps = std::span(steps).subspan(sheet.lot_steps.size());
  for (const SetupStep& step : steps) {
    Duration& work = is_for_lot(step) ? sheet.lot_work : step.is_for_load ? sheet.load_work : sheet.piece_work;
    if (step.state == MachineState::run) work += from_seconds(step.share * seconds(step.mean));
  }
  std::vector<int> pools;
  if (const FixtureId fixture = product.fixture_of(setup.clamping)) pools.push_back(static_cast<int>(fixture.index()));
  for (const Cut& cut : setup.cuts) {
    if (!sheet.first_tool) sheet.first_tool = cut.tool;
    if (cut.tool && shop_.tools[cut.tool].count) pools.push_back(pool_of(cut.tool));
  }
  std::ranges::sort(pools);
  pools.erase(std::unique(pools.begin(), pools.end()), pools.end());
  sheet.shared_kit = sheet.kit = kit({setup.machine, pools, {}});
  sheet.kind = kind(part, setup);
  add_least_times(sheet, product, setup);
  add_loads(entry->second, product, setup);
  add_gap(entry->second, product, setup);
  if (with_alternates_ && !setup.fixed) add_alternates(entry->second, part, setup);
  return sheet;
}

void RouteBook::add_least_times(SetupSheet& sheet, const Product& part, const Setup& setup) const {
  // Only a run that ends at a horizon can leave work undone.
  if (shop_.horizon == kNever) return;
  for (const Cut& cut : setup.cuts) {
    const auto group =
        std::ranges::find_if(part.one_of, [&](const auto& some) { return contains(some, cut.operation); });
    Duration for_lot = kNever;
    Duration for_piece = kNever;
    for (const OperationId id : group != part.one_of.end() ? *group : std::vector{cut.operation}) {
      for (const MachineOption& on : part.operations[id].machines) {
        for_lot = std::min(for_lot, on.lot_time + on.time_per_load);
        for_piece = std::min(for_piece, on.time);
      }
    }
    sheet.least_lot_s += seconds(for_lot);
    sheet.least_piece_s += seconds(for_piece);
  }
}

void RouteBook::add_loads(Prepared& prepared, const Product& part, const Setup& setup) const {
  const MachineGroup& group = shop_.machines[setup.machine];
  SetupSheet& sheet = prepared.sheet;
  sheet.pieces_per_load = load_size(part, equipment_, setup.machine, setup.clamping);
  sheet.pallets = equipment_.usable_pallets(setup.machine, part.fixture_of(setup.clamping));
  sheet.transfer_batch = transfer_batch_size(part, setup).value_or(0);
  prepared.inspection = inspection_of(shop_, part, setup);
  if (prepared.inspection) sheet.inspection = &*prepared.inspection;
  sheet.goes_load_by_load = group.charge || group.first_piece || group.at_close != AtClose::pause ||
                            sheet.pallets > 1 || sheet.transfer_batch > 0;
}

void RouteBook::add_gap(Prepared& prepared, const Product& part, const Setup& setup) const {
  for (const Cut& cut : setup.cuts) {
    const Work& work = part.work[cut.operation];
    const auto key = [&] { return name_key(part.operations[cut.operation].name); };
    if (!work.wait_time.always_zero()) prepared.waits.push_back({&work.wait_time, key(), Purpose::wait});
    if (work.move_time) prepared.moves.push_back({&*work.move_time, key(), Purpose::own_move});
  }
  prepared.sheet.waits = prepared.waits;
  prepared.sheet.moves = prepared.moves;
  prepared.sheet.gap = gap_after(part, equipment_, setup);
}

void RouteBook::add_alternates(Prepared& prepared, PartId part, const Setup& setup) {
  const std::vector<GroupId> groups = alternates_of(shop_.parts[part], equipment_, setup);
  if (groups.empty()) return;
  for (const GroupId group : groups)
    prepared.alternates.push_back(&sheet(part, {group, setup.clamping, setup.cuts, true}));
  prepared.sheet.alternates = prepared.alternates;
  prepared.sheet.shared_kit = kit({setup.machine, kits_[prepared.sheet.kit].pools, groups});
}

int RouteBook::kind(PartId part, Setup setup) {
  setup.fixed = false;
  const Product& product = shop_.parts[part];
  for (Cut& cut : setup.cuts) cut.direction = {};
  std::ranges::sort(setup.cuts);
  const FixtureId fixture = product.fixture_of(setup.clamping);
  std::string_view step;
  if (const std::string& recipe = product.work[setup.cuts[0].operation].recipe;
      shop_.machines[setup.machine].charge && !recipe.empty()) {
    return kinds_.try_emplace({recipe, step, FixtureId(), Setup{setup.machine, {}, {}}}, count_of(kinds_))
        .first->second;
  }
  if (product.routed) {
    // Orders' own routings number their steps each in its own way, so only the names can match.
    step = product.operations[std::exchange(setup.cuts[0].operation, {})].name;
    setup.clamping = {};
  }
  return kinds_.try_emplace({product.name, step, fixture, std::move(setup)}, count_of(kinds_)).first->second;
}

int RouteBook::kit(const Kit& wanted) {
  const auto [entry, is_new] = kit_numbers_.try_emplace(wanted, count_of(kits_));
  if (is_new) {
    kits_.push_back(wanted);
    for (const int pool : wanted.pools) {
      if (!contains(groups_needing_[pool], wanted.machine)) groups_needing_[pool].push_back(wanted.machine);
    }
  }
  return entry->second;
}

}  // namespace shoptwin
