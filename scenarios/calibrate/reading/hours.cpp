// When each machine was open.
#include <algorithm>

#include "scenarios/calibrate/reading/evidence.hpp"
#include "scenarios/calibrate/reading/week.hpp"

namespace shoptwin::calibration {
namespace {

/// Less does not show a week.
constexpr Duration kLeastSpanForShifts = 5 * kDay;
constexpr std::size_t kLeastRowsForShifts = 20;
/// A machine with less takes the whole shop's shifts.
constexpr double kLeastQuarterHours = 200;
constexpr double kLeastClockings = 60;
/// A time of day is open if it has this share of the usual; the sum of a shop's machines has softer edges than one.
constexpr double kOpenShare = 0.25;
constexpr double kShopOpenShare = 0.5;
constexpr double kClockedShare = 0.15;
/// Nothing runs unattended for this long, so such a row spans a weekend.
constexpr Duration kOverAWeekend = std::chrono::hours(30);
constexpr int kLongRowsForEachOfThose = 10;
/// Rarer rows over a night are forgotten ones. Of the others, this share must have stood still.
constexpr int kRowsForEachOverNight = 30;
constexpr double kStillShare = 0.7;
/// In a shop with so many rows a day, a date without any is a holiday.
constexpr double kRowsOfABusyDay = 15;
/// Steps that were put aside are laid out past the log's end.
constexpr Duration kBeyondTheEnd = 60 * kDay;

bool spans_weekends(const Evidence& evidence) {
  int long_rows = 0;
  int over_weekends = 0;
  for (const Row& row : evidence.log.rows) {
    if (row.is_running || evidence.standards.spec(row.machine).unlimited) continue;
    long_rows += row.length() > kLongRow ? 1 : 0;
    over_weekends += row.length() > kOverAWeekend ? 1 : 0;
  }
  return over_weekends >= 2 && over_weekends * kLongRowsForEachOfThose >= long_rows;
}

/// Whether the rows that lie over the hours without any clocking make no more pieces for that than their step's others.
bool stands_still_at_night(const Evidence& evidence, const Week& clockings) {
  const Log& log = evidence.log;
  const std::vector<Shift> shifts = clockings.shifts(kClockedShare, clockings);
  if (shifts.empty()) return false;
  const WorkingTime hours(Calendar(log.clock, shifts, {}, {}).reaching_back_to(log.span.from).open_within(log.span));
  Table<StepId, std::vector<double>> rates(evidence.steps.size());
  std::vector<std::size_t> over_nights;
  for (std::size_t i = 0; i < log.rows.size(); ++i) {
    const Row& row = log.rows[i];
    const Duration open = hours.open_time(row.period());
    if (!evidence.bookings[i].step || row.kind == BookingKind::setup || row.pieces() <= 0 || open == kNoTime ||
        evidence.standards.spec(row.machine).unlimited)
      continue;
    if (open == row.length()) rates[evidence.bookings[i].step].push_back(seconds(open) / row.pieces());
    if (row.length() - open >= kShift / 2) over_nights.push_back(i);
  }
  for (std::vector<double>& some : rates) std::ranges::sort(some);
  int judged = 0;
  int still = 0;
  for (const std::size_t i : over_nights) {
    const Row& row = log.rows[i];
    const std::vector<double>& usual = rates[evidence.bookings[i].step];
    if (usual.empty()) continue;
    ++judged;
    // The middle of its open and its whole time, as factors go.
    still += usual[usual.size() / 2] * row.pieces() <
                     std::sqrt(seconds(hours.open_time(row.period())) * seconds(row.length()))
                 ? 1
                 : 0;
  }
  return judged * kRowsForEachOverNight >= count_of(log.rows) && still >= kStillShare * judged;
}

Week week_of(const Evidence& evidence, const Machine& machine, Week::Counts counts) {
  Week week(evidence.log.clock, evidence.log.span, counts);
  std::vector<Period> worked;
  for (const int i : machine.rows) {
    const Row& row = evidence.log.rows[i];
    if (evidence.bookings[i].doubt != Booking::Doubt::none) continue;
    if (counts == Week::Counts::work) {
      if (!row.is_running || row.length() <= kLongRow) worked.push_back(row.period());
      continue;
    }
    // Too few rows with only a date to be told from real ones would still open the night.
    if (row.start == evidence.log.clock.midnight(evidence.log.clock.day_of(row.start))) continue;
    week.add_clocking(row.start);
    if (row.length() <= kLongRow && !row.is_running) week.add_clocking(std::max(row.start, row.end - Duration(1)));
  }
  for (const Period& period : joined(std::move(worked))) week.add_work(period);
  return week;
}

std::set<LocalDate> holidays_in(const Log& log) {
  std::set<int> worked;
  for (const Row& row : log.rows) worked.insert(log.clock.day_of(row.start));
  std::set<LocalDate> holidays;
  if (count_of(log.rows) < kRowsOfABusyDay * count_of(worked) || worked.empty()) return holidays;
  for (int day = *worked.begin(); day < *worked.rbegin(); ++day) {
    if (!worked.contains(day)) holidays.insert(log.clock.date(day));
  }
  return holidays;
}

/// People's shifts or a supplier's days may be all that the scenario means to limit it by.
bool has_given_hours(const Standards& standards, MachineId machine) {
  const MachineGroup& group = standards.spec(machine);
  return group.calendar != kAlwaysOpen || group.unlimited || !group.crew.empty() || !group.setup_crew.empty() ||
         standards.has_skilled_steps(machine);
}

/// Where nearly every order is begun and done on one day, closings never show. The rows end because the work does.
bool carries_work_over(const Log& log) {
  constexpr int kOrdersForEachCarried = 20;
  Table<LogOrderId, std::optional<Period>> spans(log.orders.size());
  for (const Row& row : log.rows) {
    if (!row.order) continue;
    const Period span = spans[row.order].value_or(row.period());
    spans[row.order] = Period{span.from, std::max(span.to, row.end)};
  }
  const auto carried = std::ranges::count_if(
      spans, [](const std::optional<Period>& span) { return span && span->to - span->from > kLongRow; });
  return carried * kOrdersForEachCarried > std::ssize(spans) - std::count(spans.begin(), spans.end(), std::nullopt);
}

void learn_shifts(Evidence& evidence) {
  const Log& log = evidence.log;
  if (log.span.to - log.span.from < kLeastSpanForShifts || log.rows.size() < kLeastRowsForShifts) return;
  Table<MachineId, Week> weeks;
  const auto count = [&](Week::Counts counts) {
    Week all(log.clock, log.span, counts);
    weeks.clear();
    for (const MachineId id : evidence.machines.ids()) {
      weeks.add(week_of(evidence, evidence.machines[id], counts));
      if (!evidence.standards.spec(id).unlimited) all.add(weeks.back());
    }
    return all;
  };
  // Where people stay clocked on when they go home, rows say nothing about when the shop is closed.
  Week shop = count(Week::Counts::clockings);
  const bool by_clockings = shop.total() > 0 && (spans_weekends(evidence) || stands_still_at_night(evidence, shop));
  if (!by_clockings) shop = count(Week::Counts::work);
  if (shop.total() == 0) return;
  const bool closings_show = carries_work_over(log);
  for (const MachineId id : evidence.machines.ids()) {
    if (has_given_hours(evidence.standards, id) || (!closings_show && evidence.standards.written(id) != nullptr))
      continue;
    Machine& machine = evidence.machines[id];
    machine.has_shops_shifts = weeks[id].total() < (by_clockings ? kLeastClockings : kLeastQuarterHours);
    const double share = by_clockings ? kClockedShare : machine.has_shops_shifts ? kShopOpenShare : kOpenShare;
    machine.shifts = (machine.has_shops_shifts ? shop : weeks[id]).shifts(closings_show ? share : 0, shop);
    for (Shift& shift : machine.shifts) {
      if (!closings_show && shift.length() < kShift)
        shift.to = std::chrono::duration_cast<std::chrono::seconds>((shift.from + kShift) % kDay);
    }
    machine.rows_span_closings = by_clockings;
  }
}

}  // namespace

void find_hours(Evidence& evidence) {
  learn_shifts(evidence);
  const Log& log = evidence.log;
  const Period span{log.span.from - kDay, log.span.to + kBeyondTheEnd};
  const std::set<LocalDate> holidays = holidays_in(log);
  for (const MachineId id : evidence.machines.ids()) {
    Machine& machine = evidence.machines[id];
    const MachineGroup& group = evidence.standards.spec(id);
    const Calendar calendar = machine.shifts.empty() ? evidence.standards.shop().calendars[group.calendar]
                                                     : Calendar(log.clock, machine.shifts, holidays, {});
    std::vector<Period> serviced;
    for (const Maintenance& service : group.maintenance) {
      if (!service.member || group.count == 1) serviced.push_back(service.period);
    }
    machine.hours =
        WorkingTime(without(calendar.reaching_back_to(span.from).open_within(span), joined(std::move(serviced))));
    if (machine.shifts.empty()) machine.rows_span_closings = true;
  }
}

}  // namespace shoptwin::calibration
