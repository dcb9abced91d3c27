#include "reports/pages/bar_notes.hpp"

#include <algorithm>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "scenarios/experiment/figures.hpp"

namespace shoptwin {
namespace {

auto place_of(const Stretch& one) { return std::tuple(+one.machine, one.member, one.start); }
auto place_of_lot(const ChargedLot& lot) { return place_of(lot.occupancy); }

}  // namespace

BarNotes::BarNotes(const Run& run) : run_(run), charged_(run.results.charged_lots) {
  // Work of no length has no bar.
  std::erase_if(charged_, [](const ChargedLot& lot) { return lot.occupancy.start == lot.occupancy.end; });
  sort_stably(charged_, {}, place_of_lot);
  remark_on({}, false);
}

int BarNotes::order_of(const Stretch& bar) {
  if (bar.order < 0) return -1;
  const Shop& shop = run_.shop();
  const Order* named = bar.order < count_of(shop.orders) ? &shop.orders[OrderId(bar.order)] : nullptr;
  const auto [entry, is_new] =
      order_numbers_.try_emplace({bar.order, named != nullptr ? 0 : bar.number}, count_of(orders_));
  if (!is_new) return entry->second;
  std::vector<std::string> awaited;
  for (const OrderId id : named != nullptr ? named->after : std::vector<OrderId>())
    awaited.push_back(shop.orders[id].name);
  orders_.push_back(order_name(shop, bar));
  awaited_.push_back(listed(awaited));
  customers_.push_back(named != nullptr ? named->customer : "");
  const bool has_date = named != nullptr && named->due != kNever;
  dues_.push_back(has_date ? Json(seconds(named->due)) : Json());
  incumbent_.push_back(has_date ? standing_of(OrderId(bar.order)) : 0);
  return entry->second;
}

int BarNotes::standing_of(OrderId order) const {
  enum Standing { undecided, on_time, at_risk, late };
  const Outcome& drawn = run_.results.outcomes.begin()->second;
  const Instant due = run_.shop().orders[order].due;
  if (drawn.orders[order].completion == kNever && drawn.end < due) return undecided;
  if (!drawn.orders[order].on_time(due)) return late;
  return falls_short(run_, order_figures(run_, order).on_time.mean) ? at_risk : on_time;
}

std::string BarNotes::about_lot(const Stretch& bar) const {
  const Shop& shop = run_.shop();
  if (bar.inspects) return ", its first piece";
  if (bar.order < 0 || bar.order >= count_of(shop.orders)) return "";
  const Order& order = shop.orders[OrderId(bar.order)];
  const Plan& plan = run_.plans.of(shop, OrderId(bar.order));
  const Setup& setup = plan.at(bar.setup);
  const CompiledSetup compiled(shop.parts[order.part], shop, setup);
  const Duration wait = compiled.lag.wait;
  std::string text = bar.number >= order.lots() ? ", made again" : "";
  if (setup.machine != GroupId(bar.machine)) text += ", in place of " + shop.machines[setup.machine].name;
  if (compiled.transfer_batch > 0 && &setup != &plan.back())
    text += fmt::format(", in transfer batches of {}", compiled.transfer_batch);
  if (wait > kNoTime) text += ", then waits " + spoken(wait);
  return text;
}

std::string BarNotes::about_state(const Stretch& bar, bool is_at_station) const {
  if (bar.order >= 0 && !is_at_station && run_.shop().machines[GroupId(bar.machine)].pool > 0) {
    if (bar.state == MachineState::setup) return " (proving out the first cycle)";
    if (bar.state == MachineState::load) return " (the pallet change)";
  }
  if (bar.hold == Hold::none) return "";
  if (bar.hold == Hold::station) return " for the pallet at its loading station";
  if (bar.hold != Hold::inspection)
    return bar.hold == Hold::transfer_batch ? " for the next transfer batch"
                                            : " for a shift with enough time left for the load";
  const Table<GroupId, MachineGroup>& groups = run_.shop().machines;
  const GroupId inspector = groups[GroupId(bar.machine)].inspector();
  return fmt::format(" until {} has passed the first piece", inspector ? groups[inspector].name : "its inspector");
}

std::span<const ChargedLot> BarNotes::charge_of(const Stretch& bar) const {
  const auto end = std::ranges::upper_bound(charged_, place_of(bar), {}, place_of_lot);
  if (bar.order < 0 || end == charged_.begin()) return {};
  const Stretch& latest = (end - 1)->occupancy;
  if (latest.machine != bar.machine || latest.member != bar.member || latest.end <= bar.start) return {};
  return {std::ranges::lower_bound(charged_, place_of(latest), {}, place_of_lot), end};
}

std::string BarNotes::about_charge(const Stretch& bar, std::span<const ChargedLot> lots) const {
  constexpr std::size_t kMostNamed = 12;
  if (lots.empty()) return "";
  std::vector<std::string> names;
  int pieces = 0;
  for (const ChargedLot& lot : lots) {
    names.push_back(fmt::format("{} ({})", order_name(run_.shop(), lot.occupancy), lot.pieces));
    pieces += lot.pieces;
  }
  const int room = run_.shop().machines[GroupId(bar.machine)].charge.value_or(Charge()).pieces;
  if (pieces > room) return fmt::format("{} pieces, in charges of {}", pieces, room);
  return fmt::format("A charge of {} out of {}: {}", counted(pieces, "piece"), room, listed(names, "and", kMostNamed));
}

int BarNotes::remark_on(const Stretch& bar, bool is_at_station) {
  const std::span<const ChargedLot> lots = charge_of(bar);
  std::array words{about_lot(bar), about_state(bar, is_at_station), about_charge(bar, lots)};
  const auto [entry, is_new] = remark_numbers_.try_emplace(words, count_of(remarks_));
  if (!is_new) return entry->second;
  std::vector<int> company;
  for (const ChargedLot& lot : lots) {
    if (const int order = order_of(lot.occupancy); order != order_of(bar) && !contains(company, order))
      company.push_back(order);
  }
  remarks_.push_back({{"lot", words[0]}, {"state", words[1]}, {"charge", words[2]}, {"company", company}});
  return entry->second;
}

void BarNotes::add_to(Json& gantt) && {
  gantt["orders"] = std::move(orders_);
  gantt["customers"] = std::move(customers_);
  gantt["awaited"] = std::move(awaited_);
  gantt["dues"] = std::move(dues_);
  gantt["standings"] = std::move(incumbent_);
  gantt["remarks"] = std::move(remarks_);
}

}  // namespace shoptwin
