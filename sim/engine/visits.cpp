#include "sim/engine/visits.hpp"

#include <algorithm>

#include "sim/engine/own_costs.hpp"

namespace shoptwin {

Stretch occupancy_of(const Machine& machine, const Lot& lot, Period span) {
  return {span.from,
          span.to,
          machine.member,
          lot.order->source,
          lot.number_in_timeline(),
          static_cast<std::uint16_t>(machine.group->id.index()),
          static_cast<std::uint16_t>(lot.setup)};
}

void Visits::begin(Machine& machine, Lot& lot, const Handover& last) {
  assert(lot.pieces_left() > 0);
  lot.where = Lot::Where::machine;
  lot.machine = &machine;
  lot.scrapped_here = 0;
  lot.scrapped_by.clear();
  lot.taken_on = floor_.now;
  if (floor_.keep.visits && lot.order->named) note_visit(machine, lot, last);
}

void Visits::note_visit(const Machine& machine, Lot& lot, const Handover& last) {
  Visit visit{lot.order->named, lot.number, lot.setup, machine.group->id, machine.member, lot.rank.queued, floor_.now};
  visit.previous = std::exchange(lot.visit, count_of(floor_.result.visits));
  visit.subject = static_cast<int>(machine.group->id.index());
  if (machine.freed > visit.queued) visit.blocker = machine.last_visit;
  if (last.from_visit >= 0 && last.since > std::max(machine.freed, visit.queued))
    std::tie(visit.blocker, visit.wait, visit.subject) =
        std::tuple(last.from_visit, last.what.cause, last.what.subject);
  floor_.result.visits.push_back(visit);
}

void Visits::note_departure(const Machine& machine, const Lot& lot, int good) {
  if (floor_.books_costs) book_purchases(floor_, lot);
  if (floor_.keep.departures)
    floor_.result.departures.push_back(
        {stay_of(machine, lot), lot.order->route->part, lot.number, good, lot.scrapped_here});
}

void Visits::note_charge(const Machine& machine, const Job& job) {
  if (!machine.group->spec->charge || !floor_.keep.timeline) return;
  const auto note = [&](const Lot* lot) {
    floor_.result.charged_lots.push_back({stay_of(machine, *lot), lot->pieces_left() + lot->scrapped_here});
  };
  note(job.lot);
  std::ranges::for_each(machine.progress->company, note);
}

void Visits::end(const Machine& machine, Lot& lot) {
  lot.machine = nullptr;
  if (lot.visit >= 0) floor_.result.visits[lot.visit].end = floor_.now;
  note_departure(machine, lot, lot.pieces_left());
  ++floor_.result.outcome.operations;
  floor_.result.work_done_s +=
      lot.sheet->least_lot_s + lot.sheet->least_piece_s * (lot.pieces_left() + lot.scrapped_here);
  if (floor_.ends_in_window(floor_.now)) {
    GroupOutcome& group = floor_.result.outcome.machines[machine.group->id];
    group.pieces += lot.pieces_left() + lot.scrapped_here;
    group.scrapped += lot.scrapped_here;
  }
  transfers_.send_on(lot);
}

void Visits::break_off(const Machine& machine, const Lot& lot, int through) {
  const int done = std::max(0, through - lot.done_before(lot.setup));
  floor_.result.work_done_s += lot.sheet->least_piece_s * std::min(done, lot.pieces_left() + lot.scrapped_here);
  if (!machine.progress || machine.progress->inspects_for == nullptr)
    note_departure(machine, lot, std::clamp(done - lot.scrapped_here, 0, lot.pieces_left()));
}

}  // namespace shoptwin
