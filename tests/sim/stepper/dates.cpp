// The rules operation-due and atc.
#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {
namespace {

constexpr double kNoDate = 1e18;

}  // namespace

std::pair<double, double> Stepper::changeover_and_work(OrderId order, int s, int pieces) const {
  const Product& product = shop_.parts[shop_.orders[order].part];
  const Setup& setup = run_.plans.of(shop_, order)[s];
  const MachineGroup& group = shop_.machines[setup.machine];
  const FixtureId fixture = product.fixture_of(setup.clamping);
  const int size = group.charge ? group.charge->pieces : product.pieces_per_load(setup.clamping);
  Duration changeover = group.setup_time.mean() + (fixture ? shop_.fixtures[fixture].setup_time.mean() : kNoTime);
  if (fixture) changeover += shop_.fixtures[fixture].mount_time.mean();
  changeover += mean_tool_loading({order, 0, 0, pieces, pieces, s}, setup.machine, nullptr);
  changeover += group.prove_out_time.mean();
  double work = 0;
  for (const Cut& cut : setup.cuts) {
    const Times& times = product.times(cut.operation, setup.machine);
    changeover += times.setup_time.mean();
    Duration for_a_load = times.time_per_load.mean();
    for (const RandomDuration& call : times.tool_times) for_a_load += call.mean();
    const Duration for_loads = (pieces + size - 1) / size * for_a_load;
    const Duration for_pieces = pieces * (times.time.mean() + product.operations[cut.operation].rework_time.mean());
    work += minutes(times.lot_time.mean() + for_loads + for_pieces) / group.efficiency +
            times.lead_days * minutes(working_day(group.calendar));
  }
  return {minutes(changeover) / group.efficiency, work};
}

double Stepper::on_the_wall(OrderId order, int setup, int pieces, bool with_preparation) const {
  const CalendarId calendar = shop_.machines[run_.plans.of(shop_, order)[setup].machine].calendar;
  int days = 0;
  for (int day = 1; day <= 7; ++day) days += works_on(calendar, LocalDate(2027, 2, day)) ? 1 : 0;
  const auto [changeover, work] = changeover_and_work(order, setup, pieces);
  double preparation = 0;
  for (const Cut& cut : run_.plans.of(shop_, order)[setup].cuts)
    preparation += minutes(shop_.parts[shop_.orders[order].part].operations[cut.operation].prepare_time.mean());
  return ((with_preparation ? preparation : 0) + changeover + work) * minutes(7 * kDay) /
         minutes(days * working_day(calendar));
}

double Stepper::mean_on_the_wall() const {
  double sum = 0;
  int count = 0;
  for (const OrderId id : shop_.orders.ids()) {
    const Plan& steps = run_.plans.of(shop_, id);
    for (int s = 0; s < count_of(steps); ++s) {
      if (shop_.machines[steps[s].machine].unlimited || shop_.orders[id].rank_date) continue;
      sum += on_the_wall(id, s, shop_.orders[id].lot_size);
      ++count;
    }
  }
  return sum / std::max(1, count);
}

double Stepper::setup_due(OrderId order, int setup, int pieces) const {
  const double allowance = 1.5 * mean_setup_;
  double needed = own_date(order) == kNever ? kNoDate : seconds(own_date(order));
  for (const OrderId other : shop_.orders.ids()) {
    const int size = shop_.orders[other].lot_size;
    if (contains(shop_.orders[other].after, order) && setup_due(other, 0, size) < kNoDate)
      needed = std::min(needed,
                        setup_due(other, 0, size) - std::round(60 * (on_the_wall(other, 0, size, true) + allowance)));
  }
  const Plan& steps = run_.plans.of(shop_, order);
  double to_come = 0;
  for (int s = setup; s < count_of(steps); ++s) {
    Batch there{order, 0, 0, pieces, pieces, s};
    there.on = steps[s].machine;
    to_come +=
        minutes(wait_after(there) + (s + 1 < count_of(steps) ? move_after(there, steps[s + 1].machine) : kNoTime));
    if (s > setup)
      to_come += on_the_wall(order, s, pieces, true) + (shop_.machines[there.on].unlimited ? 0 : allowance);
  }
  return needed < kNoDate ? needed - std::round(60 * to_come) : kNoDate;
}

double Stepper::urgency(const Batch& lot, bool set_up) const {
  const int pieces = lot.ranked_pieces.value_or(lot.pieces);
  const int left = to_do(lot, lot.setup) + pieces - lot.pieces;
  const double due = setup_due(lot.order, lot.setup, pieces);
  const auto [changeover, work] = changeover_and_work(lot.order, lot.setup, left);
  const double time_s = std::max(1.0, 60 * (work + (set_up ? 0 : changeover)));
  const double latest_start = due - std::round(60 * on_the_wall(lot.order, lot.setup, left));
  // The fraction breaks ties.
  return due < kNoDate ? 1e-8 * latest_start + std::max(latest_start, seconds(now_)) +
                             std::round(60 * mean_setup_ * std::log(time_s / terms(lot).weight))
                       : kNoDate;
}

}  // namespace shoptwin
