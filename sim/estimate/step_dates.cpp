#include "sim/estimate/step_dates.hpp"

#include <algorithm>
#include <cmath>

namespace shoptwin {
namespace {

// Both are multiples of the shop's mean time for a setup, and were found by trial on made-up contract shops.
/// For queueing before each setup.
constexpr double kAllowance = 1.5;
/// With so much more slack, a lot's claim falls to 1/e.
constexpr double kLookAhead = 1;

double work_seconds(const SetupSheet& sheet, int pieces) {
  return seconds(sheet.lot_work) + sheet.loads_for(pieces) * seconds(sheet.load_work) +
         pieces * seconds(sheet.piece_work);
}

/// In a pool, with the proving out that follows it.
double changeover_seconds(const SetupSheet& sheet) {
  return seconds(sheet.mean_changeover() + (sheet.prove_out != nullptr ? sheet.prove_out->mean : kNoTime));
}

/// To the second, so that sums which are equal on paper tie.
Duration whole_seconds(double time_s) {
  return std::chrono::seconds(std::llround(std::clamp(time_s, -seconds(kLongestRun), seconds(kLongestRun))));
}

}  // namespace

StepDates::StepDates(const Shop& shop, const Schedule& schedule) : shop_(shop) {
  for (const MachineGroup& group : shop.machines) {
    const Calendar& calendar = shop.calendars[group.calendar];
    const double open_s = seconds(calendar.working_day()) * calendar.working_days_a_week();
    stretch_.add(open_s > 0 ? seconds(7 * kDay) / open_s : 1);
  }
  take_mean(schedule);
  if (!schedule.alone) pass_dates_down(schedule);
}

void StepDates::take_mean(const Schedule& schedule) {
  int count = 0;
  const auto add = [&](const Order& order, const Route& route) {
    for (const SetupSheet& sheet : route.sheets) {
      if (shop_.machines[sheet.machine].unlimited) continue;
      mean_wall_s_ += wall_seconds(sheet, order.lot_size);
      ++count;
    }
  };
  // An order that is fitted in with a date to rank by must not move the dates of all others.
  for (const OrderId id : schedule.orders()) {
    if (!shop_.orders[id].rank_date) add(shop_.orders[id], *schedule.route_of(id));
  }
  for (const OrderId id : count == 0 ? schedule.orders() : IdRange<OrderId>{0, 0})
    add(shop_.orders[id], *schedule.route_of(id));
  for (const Arrivals& stream : schedule.alone ? std::span<const Arrivals>() : shop_.arrivals) {
    for (const auto& [part, share] : stream.parts) add(stream.pattern, *schedule.arrival_routes[part]);
  }
  mean_wall_s_ /= std::max(1, count);
}

void StepDates::pass_dates_down(const Schedule& schedule) {
  const std::vector<OrderId> sorted = shop_.assembly_order();
  if (sorted.empty()) return;
  for (const Order& order : shop_.orders) needed_by_.add(order.ranking_due());
  for (auto id = sorted.rbegin(); id != sorted.rend(); ++id) {
    if (needed_by_[*id] == kNever) continue;
    const Order& order = shop_.orders[*id];
    const Route& route = *schedule.routes[*id];
    const Instant enters =
        due(needed_by_[*id], route, 0, order.lot_size) -
        whole_seconds(preparation_seconds(route.sheets.front()) + wall_seconds(route.sheets.front(), order.lot_size) +
                      kAllowance * mean_wall_s_);
    for (const OrderId first : order.after)
      needed_by_[first] = std::min(needed_by_[first], std::max(enters, -kLongestRun));
  }
}

double StepDates::wall_seconds(const SetupSheet& sheet, int pieces) const {
  return (changeover_seconds(sheet) + work_seconds(sheet, pieces)) * stretch_[sheet.machine];
}

double StepDates::preparation_seconds(const SetupSheet& sheet) const {
  return sheet.preparation != nullptr ? seconds(sheet.preparation->mean) * stretch_[sheet.machine] : 0;
}

Instant StepDates::due(Instant needed_by, const Route& route, int setup, int pieces) const {
  if (needed_by == kNever) return kNever;
  double to_come_s = seconds(route.sheets.back().lag.wait);
  for (int next = setup + 1; next < count_of(route.sheets); ++next) {
    const SetupSheet& to = route.sheets[next];
    to_come_s += seconds(route.lag_after(next - 1)) + preparation_seconds(to) + wall_seconds(to, pieces);
    if (!shop_.machines[to.machine].unlimited) to_come_s += kAllowance * mean_wall_s_;
  }
  return needed_by - whole_seconds(to_come_s);
}

StepDates::Urgency StepDates::urgency(Instant setup_due, const SetupSheet& sheet, int pieces, double weight) const {
  // The index is weight / time x exp(-slack / look-ahead). This is its logarithm, times minus the look-ahead.
  const auto delay_for = [&](double time_s) {
    return whole_seconds(kLookAhead * mean_wall_s_ * std::log(std::max(time_s, 1.0) / weight));
  };
  const double work_s = work_seconds(sheet, pieces);
  const Duration delay = delay_for(work_s + changeover_seconds(sheet));
  const Instant latest_start = setup_due == kNever ? kNever : setup_due - whole_seconds(wall_seconds(sheet, pieces));
  return {latest_start, delay, delay - delay_for(work_s)};
}

}  // namespace shoptwin
