#include "scenarios/calibrate/reading/evidence.hpp"

#include <algorithm>

namespace shoptwin::calibration {

Evidence::Evidence(Log known, const Standards& given) : log(std::move(known)), standards(given) {
  machines.resize(log.machines.size());
  bookings.reserve(log.rows.size());
  for (const Row& row : log.rows) {
    machines[row.machine].rows.push_back(count_of(bookings));
    const bool is_work = row.kind != BookingKind::down;
    bookings.push_back(
        {.step = is_work ? steps.find(row.order, row.step, row.machine).step : StepId(), .end = row.end});
    books_setups = books_setups || row.kind == BookingKind::setup;
  }
  find_made_up_rows(*this);
  find_hours(*this);
  find_forgotten_rows(*this);
  share_out_time(*this);
  mend_made_up_rows(*this);
  find_stops(*this);
  gather_jobs(*this);
  trace_courses(*this);
  lay_end_to_end(*this);
}

std::span<const Job> Evidence::jobs_of(LogOrderId order) const {
  const auto found = std::ranges::equal_range(jobs, order, {}, &Job::order);
  return {found.begin(), found.end()};
}

std::vector<Period> Evidence::periods_of(int row) const {
  const Period whole{log.rows[row].start, bookings[row].end};
  const Machine& machine = machines[log.rows[row].machine];
  if (!machine.rows_span_closings && whole.to - whole.from <= kLongRow) return {whole};
  const std::vector<Period> open = machine.hours.open_within(whole);
  // A row that lies wholly in closed time is overtime. One that lets its last cycle run out has no time after that.
  const bool runs_out = standards.spec(log.rows[row].machine).at_close == AtClose::finish && open.size() == 1 &&
                        open[0].from == whole.from && whole.to - whole.from <= kLongRow;
  return open.empty() || runs_out ? std::vector{whole} : open;
}

Instant Evidence::last_idle(MachineId id, Instant at) const {
  const Machine& machine = machines[id];
  const Duration reading = machine.hours.reading(at);
  const auto later = std::ranges::lower_bound(machine.idle, reading, {}, &Period::from);
  if (later == machine.idle.begin()) return -kNever;
  return std::min(at, machine.hours.first_at(std::min(reading, std::prev(later)->to)));
}

const Order* Evidence::continued(LogOrderId order) const {
  const OrderId given = standards.order(order);
  // Before a log that begins long after the start, more may have been done than the scenario says.
  constexpr Duration kSoonAfter = 7 * kDay;
  return given && log.span.from >= kNoTime && log.span.from < kSoonAfter ? &standards.shop().orders[given] : nullptr;
}

int Evidence::ordered_quantity(LogOrderId order) const {
  const OrderId given = standards.order(order);
  // A later export may have only what is still to be made.
  const bool is_in_log = log.orders[order].quantity > 0 && continued(order) == nullptr;
  return given && !is_in_log ? standards.shop().orders[given].quantity : log.orders[order].quantity;
}

bool has_own_pauses(const Standards& standards, MachineId machine) {
  const MachineGroup& group = standards.spec(machine);
  return !group.crew.empty() || !group.setup_crew.empty() || standards.has_skilled_steps(machine) ||
         group.first_piece || group.at_close == AtClose::fit || group.pool > 0;
}

}  // namespace shoptwin::calibration
