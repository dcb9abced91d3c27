#include "sim/model/routes.hpp"

#include <algorithm>

#include "planner/model/plan_rules.hpp"

namespace shoptwin {

RouteBook::RouteBook(const Shop& shop, Alternates alternates)
    : shop_(shop),
      with_alternates_(shop.alternates_free || alternates == Alternates::always),
      groups_needing_(shop.fixtures.size() + shop.tools.size()),
      copies_(groups_needing_.size()) {
  for (const MachineGroup& group : shop.machines) {
    for (const ToolId tool : group.loaded) copies_[pool_of(tool)] = shop.tools[tool].movable().value_or(0);
  }
}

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
  const Product& product = shop_.parts[part];
  const auto [entry, is_new] = sheets_.try_emplace({part, setup}, product, shop_, setup);
  SetupSheet& sheet = entry->second.sheet;
  if (!is_new) return sheet;
  sheet.number = count_of(sheets_) - 1;
  add_kits(sheet);
  sheet.kind = kinds_.try_emplace(sheet.kind_key(), count_of(kinds_)).first->second;
  sheet.goes_load_by_load = sheet.group->charge || sheet.inspection != nullptr ||
                            sheet.group->at_close != AtClose::pause || sheet.pallets > 1 || sheet.transfer_batch > 0 ||
                            sheet.has_sisters || sheet.staffing.people > 1;
  uses_.skills = uses_.skills || sheet.staffing.is_skill();
  uses_.teams = uses_.teams || sheet.staffing.people > 1;
  uses_.preparation = uses_.preparation || sheet.preparation != nullptr;
  add_least_times(sheet, product, setup);
  if (with_alternates_ && !setup.fixed) add_alternates(entry->second, part, setup);
  return sheet;
}

void RouteBook::add_kits(SetupSheet& sheet) {
  Kit wanted{.machine = sheet.machine, .pools = {}, .is_for_pallet_pool = sheet.group->pool > 0};
  for (const Claim& claim : sheet.claims) copies_[wanted.pools.emplace_back(pool_of(claim.resource))] = claim.copies;
  if (sheet.group->keeps_tools() || sheet.staffing.is_skill()) wanted.sheet = &sheet;
  sheet.shared_kit = sheet.kit = kit(wanted);
  if (sheet.preparation == nullptr) return;
  wanted.sheet = &sheet;
  wanted.is_unprepared = true;
  sheet.unprepared_kit = kit(wanted);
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

void RouteBook::add_alternates(Prepared& prepared, PartId part, const Setup& setup) {
  const std::vector<GroupId> groups = alternates_of(shop_.parts[part], shop_, setup);
  if (groups.empty()) return;
  for (const GroupId group : groups)
    prepared.alternates.push_back(&sheet(part, {group, setup.clamping, setup.cuts, true}));
  prepared.sheet.alternates = prepared.alternates;
  Kit shared = kits_[prepared.sheet.kit];
  shared.alternates = groups;
  for (const SetupSheet* alternate : prepared.alternates) shared.alternate_kits.push_back(alternate->kit);
  prepared.sheet.shared_kit = kit(shared);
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
