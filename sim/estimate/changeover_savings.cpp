#include "sim/estimate/changeover_savings.hpp"

#include <algorithm>

#include "planner/model/lot_time.hpp"

namespace shoptwin {
namespace {

std::span<const SetupSheet> sheets_left(const Order& order, const Route& route) {
  return std::span(route.sheets).subspan(std::min(order.at_setup, count_of(route.sheets)));
}

/// Whether an earlier setup can leave anything that a later one gains by. In most routes none can.
bool may_gain_from_itself(std::span<const SetupSheet> sheets) {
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
    : shop_(shop), setups_(shop.machines.size()) {
  for (const OrderId id : shop.orders.ids()) count(shop.orders[id], *schedule.routes[id], 1);
  for (const Arrivals& stream : shop.arrivals) {
    for (const auto& [part, share] : stream.parts)
      count(stream.pattern, *schedule.arrival_routes[part], share * shop.expected_orders(stream));
  }
}

void ChangeoverSavings::count(const Order& order, const Route& route, double times) {
  for (const SetupSheet& sheet : sheets_left(order, route)) {
    setups_[sheet.machine] += times;
    for (const Claim& claim : sheet.claims) {
      if (claim.installing && !sheet.group->unlimited) setups_with_[claim.resource][sheet.machine] += times;
    }
  }
}

double ChangeoverSavings::chance_left(const Claim& claim, const SetupSheet& sheet,
                                      std::span<const SetupSheet> own) const {
  const auto groups = setups_with_.find(claim.resource);
  if (groups == setups_with_.end() || !groups->second.contains(sheet.machine)) return 0;
  double machines_with_it = 0;
  for (const auto& [group, setups] : groups->second)
    machines_with_it += setups > 0 ? shop_.machines[group].count * setups / setups_[group] : 0;
  double others = setups_[sheet.machine];
  double others_with_it = groups->second.at(sheet.machine);
  for (const SetupSheet& one : own) {
    if (one.machine != sheet.machine) continue;
    --others;
    if (one.has_claim_on(claim.resource)) --others_with_it;
  }
  if (others_with_it <= 0) return 0;
  // Each machine of the group begins empty, as if after one more setup without the resource.
  return others_with_it / (others + sheet.group->count) * std::min(1.0, claim.copies / machines_with_it);
}

std::vector<ChangeoverSavings::Saving> ChangeoverSavings::of(const Order& order, const Route& route) const {
  const std::span<const SetupSheet> sheets = sheets_left(order, route);
  std::vector<Saving> all(route.sheets.size());
  const std::span<Saving> savings = std::span(all).last(sheets.size());
  if (may_gain_from_itself(sheets)) {
    std::vector<const CompiledSetup*> setups;
    for (const SetupSheet& sheet : sheets) setups.push_back(&sheet);
    std::ranges::transform(time_lot(setups, order.pieces_in(0)), savings.begin(), [](const SetupTiming& timing) {
      return Saving{timing.entry == Entry::following, seconds(timing.not_installed)};
    });
  }
  for (std::size_t place = 0; place < sheets.size(); ++place) {
    const SetupSheet& sheet = sheets[place];
    if (!sheet.installs || savings[place].installing_s > 0) continue;
    for (const Claim& claim : sheet.claims) {
      if (claim.installing)
        savings[place].installing_s +=
            chance_left(claim, sheet, sheets) * seconds(sheet.group->paced(claim.installing->time->mean()));
    }
  }
  return all;
}

}  // namespace shoptwin
