#include "sim/estimate/changeover_savings.hpp"

#include <algorithm>

#include "planner/model/lot_time.hpp"

namespace shoptwin {
namespace {

std::span<const SetupSheet> sheets_left(const Order& order, const Route& route) {
  return std::span(route.sheets).subspan(std::min(order.at_setup, count_of(route.sheets)));
}

int machines_taken(const Order& order, const SetupSheet& sheet) { return std::min(order.lots(), sheet.group->count); }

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
    : shop_(shop), setups_(shop.machines.size()), in_use_at_start_(shop.machines.size()) {
  for (const OrderId id : shop.orders.ids()) count(shop.orders[id], *schedule.routes[id], 1);
  for (const Arrivals& stream : shop.arrivals) {
    for (const auto& [part, share] : stream.parts)
      count(stream.pattern, *schedule.arrival_routes[part], share * shop.expected_orders(stream));
  }
}

void ChangeoverSavings::count(const Order& order, const Route& route, double times) {
  for (const SetupSheet& sheet : sheets_left(order, route)) {
    setups_[sheet.machine] += times * machines_taken(order, sheet);
    if (order.is_amid(static_cast<int>(&sheet - route.sheets.data()))) ++in_use_at_start_[sheet.machine];
    for (const Claim& claim : sheet.claims) {
      if (claim.installing && !sheet.group->unlimited)
        setups_with_[claim.resource][sheet.machine] += times * machines_taken(order, sheet);
    }
  }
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
  const int empty = std::max(0, sheet.group->count - in_use_at_start_[sheet.machine]);
  if (others_with_it > 0) saving.further_s += at_stake_s * others_with_it / (others + empty);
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
    if (!sheet.installs) continue;
    for (const Claim& claim : sheet.claims) add_chances(claim, sheet, order, sheets, savings[place]);
    savings[place].first_s = std::max(savings[place].first_s, savings[place].further_s);
  }
  return all;
}

}  // namespace shoptwin
