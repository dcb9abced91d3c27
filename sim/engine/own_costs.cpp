#include "sim/engine/own_costs.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

void add_people_of(const Job& job, const Shop& shop, Activity activity, double time_s, OwnCost& cost) {
  if (job.person) cost.add_person_time(shop, job.person, activity, time_s);
  for (const CrewId helper : job.helpers) cost.add_person_time(shop, helper, activity, time_s);
}

/// The part of the span in which the inspector of the setup's first piece is open, with its people on shift. A machine
/// that stands outside those hours waits for a shift, and like any wait for a shift that is no order's cost. Otherwise
/// a first piece that is made on a Friday afternoon would pay for the whole weekend.
Duration while_inspector_works(FloorState& floor, const SetupSheet& sheet, Period span) {
  Duration time{};
  while (span.from < span.to) {
    const Calendar::Phase opening = floor.phase_at(sheet.inspector->calendar, span.from);
    Instant until = std::min(span.to, opening.until);
    const std::vector<CrewId>* const crews = sheet.inspection->crews;
    bool has_people = crews == nullptr;
    for (const CrewId crew : crews != nullptr ? *crews : std::vector<CrewId>()) {
      const Calendar::Phase shift = floor.phase_at(floor.shop.crews[crew].calendar, span.from);
      until = std::min(until, shift.until);
      has_people = has_people || shift.open;
    }
    if (opening.open && has_people) time += until - span.from;
    span.from = until;
  }
  return time;
}

/// Those that it has brought to its machine.
int pieces_brought(const Lot& lot) { return lot.pieces_left() + lot.scrapped_here; }

/// The lots of a furnace's charge share it by their pieces.
void share_among_charge(FloorState& floor, const Lot& leader, const std::vector<Lot*>& company, const OwnCost& whole) {
  double pieces = pieces_brought(leader);
  for (const Lot* lot : company) pieces += pieces_brought(*lot);
  const auto add_share = [&](const Lot* lot) {
    if (OwnCost* cost = own_cost_of(floor, *lot)) cost->add(whole, pieces_brought(*lot) / pieces);
  };
  add_share(&leader);
  std::ranges::for_each(company, add_share);
}

}  // namespace

void book_machine_cost(FloorState& floor, const Machine& machine, Period span) {
  const Job& job = *machine.job;
  const MachineState state = machine.ledger.state();
  const bool is_shared = machine.progress && !machine.progress->company.empty();
  OwnCost whole_charge;
  OwnCost* const cost = is_shared ? &whole_charge : own_cost_of(floor, *job.lot);
  if (cost == nullptr) return;
  if (is_busy(state)) {
    const Activity activity = activity_in(state);
    const double time_s = seconds(span.to - span.from);
    // A pool's machine hours are its spindle's.
    if (!machine.is_station) cost->add_machine_time(*machine.group->spec, activity, time_s);
    add_people_of(job, floor.shop, activity, time_s, *cost);
  } else if (state == MachineState::held && machine.progress->held_for == Hold::inspection) {
    cost->add_machine_time(*machine.group->spec, Activity::work,
                           seconds(while_inspector_works(floor, *job.lot->sheet, span)));
  }
  if (is_shared) share_among_charge(floor, *job.lot, machine.progress->company, whole_charge);
}

void book_loader_cost(FloorState& floor, const Job& loader, Duration time) {
  if (OwnCost* cost = own_cost_of(floor, *loader.lot))
    add_people_of(loader, floor.shop, Activity::work, seconds(time), *cost);
}

void book_purchases(FloorState& floor, const Lot& lot) {
  OwnCost* const cost = own_cost_of(floor, lot);
  if (cost == nullptr) return;
  // Pieces that were through the first setup at the start had their material before.
  if (lot.setup == 0) cost->add_material(floor.shop.parts[lot.order->route->part], pieces_brought(lot));
  for (const Purchase& purchase : lot.sheet->purchases) {
    const auto lost_before =
        std::ranges::count_if(lot.scrapped_by, [&](std::uint64_t key) { return contains(purchase.earlier, key); });
    cost->add_purchase(purchase.price, static_cast<double>(pieces_brought(lot) - lost_before));
  }
}

}  // namespace shoptwin
