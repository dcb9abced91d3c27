#include "sim/estimate/changeover_savings.hpp"

#include <algorithm>

#include "planner/model/lot_time.hpp"

namespace shoptwin {
namespace {

std::span<const SetupSheet> sheets_left(const Order& order, const Route& route) {
  return std::span(route.sheets).subspan(std::min(order.at_setup, count_of(route.sheets)));
}

int machines_taken(const Order& order, const SetupSheet& sheet) {
  return std::clamp(sheet.group->count_at(order.earliest_start()), 1, order.lots());
}

/// Whether an earlier setup or the start can leave anything that a setup gains by, or the lot has to be followed
/// through a pool. In most routes neither is so.
bool must_be_followed(std::span<const SetupSheet> sheets) {
  const auto starts_ahead = [](const SetupSheet& sheet) {
    return sheet.group->pool > 0 || (sheet.installs && !sheet.group->loaded.empty());
  };
  if (std::ranges::any_of(sheets, starts_ahead)) return true;
  for (std::size_t later = 1; later < sheets.size(); ++later) {
    const SetupSheet& sheet = sheets[later];
    const auto serves = [&](const SetupSheet& earlier) {
      return earlier.kind == sheet.kind || (sheet.installs && earlier.machine == sheet.machine);
    };
    if (std::ranges::any_of(sheets.first(later), serves)) return true;
  }
  return false;
}

}  // namespace

ChangeoverSavings::ChangeoverSavings(const Shop& shop, const Schedule& schedule)
    : shop_(shop), setups_(shop.machines.size()), in_use_at_start_(shop.machines.size()) {
  for (const OrderId id : shop.orders.ids()) count(shop.orders[id], *schedule.routes[id], 1);
  for (const Arrivals& stream : shop.arrivals) {
    for (const auto& [part, share] : stream.parts)
      count(stream.pattern, *schedule.arrival_routes[part], share * shop.expected_orders(stream));
  }
  for (const auto& [group, tools] : setups_with_tool_)
    turnovers_.try_emplace(group, shop, group, setups_[group], tools);
}

double ChangeoverSavings::setups_that_fit(GroupId group) const {
  return turnovers_.contains(group) ? turnovers_.at(group).setups_that_fit() : HUGE_VAL;
}

void ChangeoverSavings::count(const Order& order, const Route& route, double times) {
  for (const SetupSheet& sheet : sheets_left(order, route)) {
    setups_[sheet.machine] += times * machines_taken(order, sheet);
    if (order.is_amid(static_cast<int>(&sheet - route.sheets.data()))) ++in_use_at_start_[sheet.machine];
    for (const Claim& claim : sheet.claims) {
      if (claim.installing && !sheet.group->unlimited)
        setups_with_[claim.resource][sheet.machine] += times * machines_taken(order, sheet);
    }
    if (!sheet.group->keeps_tools() || sheet.group->unlimited) continue;
    for (const ToolNeed& need : sheet.tools) {
      if (need.pockets > 0) setups_with_tool_[sheet.machine][need.tool] += times * machines_taken(order, sheet);
    }
  }
}

double ChangeoverSavings::others_on(const SetupSheet& sheet, const Order& order,
                                    std::span<const SetupSheet> own) const {
  double others = setups_[sheet.machine];
  for (const SetupSheet& one : own) others -= one.machine == sheet.machine ? machines_taken(order, one) : 0;
  return std::max(0.0, others);
}

void ChangeoverSavings::add_tool_chances(const SetupSheet& sheet, const Order& order, std::span<const SetupSheet> own,
                                         Saving& saving) const {
  const MachineGroup& group = *sheet.group;
  if (!group.tool_load_time || !turnovers_.contains(sheet.machine)) return;
  const MagazineTurnover& turnover = turnovers_.at(sheet.machine);
  const std::map<ToolId, double>& setups_with = setups_with_tool_.at(sheet.machine);
  const double others = others_on(sheet, order, own);
  for (const ToolNeed& need : sheet.tools) {
    if (need.pockets == 0 || !setups_with.contains(need.tool)) continue;
    double others_with_it = setups_with.at(need.tool);
    for (const SetupSheet& one : own) {
      if (one.machine == sheet.machine && one.uses(need.tool)) others_with_it -= machines_taken(order, one);
    }
    double chance = turnover.chance_of_finding(need.tool, others, std::clamp(others_with_it, 0.0, others));
    // Where machines share too few copies, a copy is often taken elsewhere meanwhile.
    if (const std::optional<int> copies = shop_.tools[need.tool].movable(); copies && others > 0) {
      double machines_with_it = 0;
      for (const auto& [id, tools] : setups_with_tool_)
        machines_with_it += tools.contains(need.tool) ? shop_.machines[id].count : 0;
      chance *= std::min(1.0, 1.0 * *copies / need.pockets / machines_with_it);
    }
    const double at_stake_s = need.pockets * seconds(group.paced(group.tool_load_time->mean()));
    saving.further_s += chance * at_stake_s;
    saving.remaking_s += std::max(chance, std::min(1.0, turnover.setups_that_fit() / (others + 1))) * at_stake_s;
    // Alone, the order would have found it there from the start.
    if (others > 0 && contains(group.loaded, need.tool)) saving.first_s -= (1 - chance) * at_stake_s;
  }
}

void ChangeoverSavings::share_pool(const SetupSheet& sheet, const Order& order, std::span<const SetupSheet> own,
                                   PoolUse& pool) const {
  const int machines = machines_taken(order, sheet);
  // Lots that wait side by side take a pallet each before any takes a second.
  if (order.lots() > 1)
    pool.places = std::max(pool.places, std::min(order.lots(), machines * sheet.pool_pallets() * sheet.faces));
  const double others = others_on(sheet, order, own);
  if (others <= 0) return;
  const int pallets = std::max(machines, static_cast<int>(1.0 * sheet.group->pool * sheet.group->count / (others + 1)));
  pool = {std::min(pool.places, pallets * sheet.faces), true};
}

void ChangeoverSavings::add_chances(const Claim& claim, const SetupSheet& sheet, const Order& order,
                                    std::span<const SetupSheet> own, Saving& saving) const {
  const auto groups = setups_with_.find(claim.resource);
  if (!claim.installing || groups == setups_with_.end() || !groups->second.contains(sheet.machine)) return;
  double others = setups_[sheet.machine];
  double others_with_it = groups->second.at(sheet.machine);
  if (others_with_it <= 0) return;
  double machines_with_it = 0;
  for (const auto& [group, setups] : groups->second)
    machines_with_it += setups > 0 ? shop_.machines[group].count * setups / setups_[group] : 0;
  // Where machines share too few copies, a copy is often taken elsewhere meanwhile.
  const double at_stake_s =
      seconds(sheet.group->paced(claim.installing->time->mean())) * std::min(1.0, claim.copies / machines_with_it);
  saving.remaking_s += at_stake_s * others_with_it / others;
  for (const SetupSheet& one : own) {
    if (one.machine != sheet.machine) continue;
    others -= machines_taken(order, one);
    if (one.has_claim_on(claim.resource)) others_with_it -= machines_taken(order, one);
  }
  // A machine that begins empty is as if after one more setup, without the resource.
  const int empty = std::max(0, sheet.group->count_at(kNoTime) - in_use_at_start_[sheet.machine]);
  if (others_with_it > 0) saving.further_s += at_stake_s * others_with_it / (others + empty);
}

std::vector<ChangeoverSavings::Saving> ChangeoverSavings::of(const Order& order, const Route& route) const {
  const std::span<const SetupSheet> sheets = sheets_left(order, route);
  std::vector<Saving> all(route.sheets.size());
  const std::span<Saving> savings = std::span(all).last(sheets.size());
  if (must_be_followed(sheets)) {
    std::vector<const CompiledSetup*> setups;
    for (const SetupSheet& sheet : sheets) setups.push_back(&sheet);
    const int done = order.is_amid(order.at_setup) ? order.done_in(0, order.at_setup) : 0;
    std::ranges::transform(time_lot(setups, order.pieces_in(0), done), savings.begin(), [](const SetupTiming& timing) {
      return Saving{
          .is_set_up = timing.entry == Entry::following, .first_s = seconds(timing.not_installed), .pool = timing.pool};
    });
  }
  for (std::size_t place = 0; place < sheets.size(); ++place) {
    const SetupSheet& sheet = sheets[place];
    // What a pool's station saves is none of the spindle's time.
    if (sheet.group->pool > 0) {
      savings[place] = {.pool = savings[place].pool};
      share_pool(sheet, order, sheets, savings[place].pool);
      continue;
    }
    if (!sheet.installs) continue;
    for (const Claim& claim : sheet.claims) add_chances(claim, sheet, order, sheets, savings[place]);
    add_tool_chances(sheet, order, sheets, savings[place]);
    if (others_on(sheet, order, sheets) > 0)
      savings[place].first_s = std::max(savings[place].first_s, savings[place].further_s);
  }
  return all;
}

}  // namespace shoptwin
