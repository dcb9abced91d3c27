#include <algorithm>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "scenarios/calibrate/account.hpp"
#include "scenarios/calibrate/baselines.hpp"
#include "scenarios/calibrate/forecast.hpp"
#include "scenarios/calibrate/reading/occupancy.hpp"
#include "scenarios/experiment/statistics.hpp"

namespace shoptwin::calibration {
namespace {

/// Times are booked to the minute.
constexpr Duration kBookingLeeway = std::chrono::minutes(1);
/// With fewer orders, luck decides which forecast wins.
constexpr int kLeastOrders = 20;
/// A log that ends sooner before the window does may only be missing a weekend.
constexpr Duration kEndsEarly = 3 * kDay;

/// When each open order's last step was last booked; kNever if never, or if that is still running.
std::vector<Instant> actual_completions(const Evidence& all, Twin& twin, const OrderBook& book) {
  std::map<LogOrderId, std::size_t> places;
  for (const OpenOrder& order : book.open) places.emplace(order.id, places.size());
  std::vector<std::optional<Instant>> ends(places.size());
  for (std::size_t i = 0; i < all.log.rows.size(); ++i) {
    const Row& row = all.log.rows[i];
    const auto place = places.find(row.order);
    if (place == places.end() || row.kind == BookingKind::down) continue;
    const auto [id, standard] = twin.evidence.steps.find(row.order, row.step, row.machine);
    const RouteStep& last = book.open[place->second].routing.back();
    const bool is_end =
        twin.steps()[id].is_done_at ||
        (last.standard ? standard && standard.setup == last.standard.setup
                       : !all.log.done_at && twin.steps()[id].activity == twin.steps()[last.on[0]].activity);
    if (is_end)
      ends[place->second] =
          std::max(ends[place->second].value_or(-kNever), row.is_running ? kNever : all.bookings[i].end);
  }
  std::vector<Instant> completions;
  for (const std::optional<Instant>& end : ends) completions.push_back(end.value_or(kNever));
  return completions;
}

double actual_hours_s(const Evidence& all, MachineId id, Period window) {
  double work_s = 0;
  std::vector<Period> booked;
  for (const int i : all.machines[id].rows) {
    if (!all.bookings[i].step) continue;
    double whole_s = 0;
    double within_s = 0;
    for (const Period& period : all.periods_of(i)) {
      const Period within{std::max(period.from, window.from), std::min(period.to, window.to)};
      whole_s += seconds(period.to - period.from);
      within_s += std::max(0.0, seconds(within.to - within.from));
      if (within.from < within.to) booked.push_back(within);
    }
    if (whole_s > 0) work_s += all.bookings[i].work_s * within_s / whole_s;
  }
  // In a furnace each lot has the whole cycle, which the machine has only once. A pool is set up while it cuts.
  const MachineGroup& group = all.standards.spec(id);
  return group.charge || group.pool > 0 ? seconds(Occupancy(booked).time_up_to(all.machines[id].count)) : work_s;
}

void add_orders(Backtest& test, const Evidence& all, Twin& twin, const OrderBook& book, const Run& run,
                const ByMethod<PlainForecast>& plain) {
  const auto capped = [&](Instant since_cut) { return std::clamp(since_cut, kNoTime, test.window); };
  std::unordered_map<std::string_view, OrderId> ids;
  for (const OrderId id : run.shop().orders.ids()) ids.emplace(run.shop().orders[id].name, id);
  const std::vector<Instant> actual = actual_completions(all, twin, book);
  for (std::size_t i = 0; i < book.open.size(); ++i) {
    if (actual[i] <= twin.now()) continue;
    const LoggedOrder& logged = twin.log().orders[book.open[i].id];
    std::vector<double> ends_s;
    for (const auto& [number, outcome] : run.results.outcomes)
      ends_s.push_back(seconds(capped(outcome.orders[ids.at(logged.name)].completion)));
    const auto at = [&](double share) { return from_seconds(percentile(ends_s, share)); };
    const auto plainly_at = [&](Method method) {
      return capped(plain[static_cast<std::size_t>(method)].completions[i] - twin.now());
    };
    test.orders.push_back({logged.name,
                           twin.log().names[logged.part],
                           book.open[i].release - twin.now(),
                           capped(actual[i] - twin.now()),
                           {at(0.5), plainly_at(Method::history), plainly_at(Method::lag)},
                           {at(0.1), at(0.9)}});
  }
}

void add_machines(Backtest& test, const Evidence& all, const Twin& twin, const OrderBook& book, const Run& run,
                  const ByMethod<PlainForecast>& plain) {
  // On the floor, a lot that is away at the start is on no machine.
  Table<MachineId, double> away_s(all.machines.size());
  for (const OpenOrder& order : book.open) {
    if (order.back == kNever) continue;
    const MachineId id = twin.steps()[order.routing[order.steps_over].passage->step].machine;
    const double left_s = seconds(
        twin.evidence.machines[id].hours.open_time({twin.now(), std::min(order.back, twin.now() + test.window)}));
    away_s[id] = twin.standards().spec(id).charge ? std::max(away_s[id], left_s) : away_s[id] + left_s;
  }
  for (const MachineId id : all.machines.ids()) {
    if (!all.machines[id].shows_run_times) continue;
    const std::string& name = all.log.machines[id];
    const GroupId group(std::ranges::find(run.shop().machines, name, &MachineGroup::name) -
                        run.shop().machines.begin());
    double busy_s = 0;
    for (const auto& [number, outcome] : run.results.outcomes) busy_s += seconds(outcome.machines[group].busy());
    // The floor counts a job's short pauses as busy time, and the log does not.
    const double work_s = busy_s / run.results.replications() * twin.evidence.machines[id].worked_share + away_s[id];
    const auto plainly = [&](Method method) { return plain[static_cast<std::size_t>(method)].hours_s[id]; };
    const MachineForecast forecast{name,
                                   actual_hours_s(all, id, {twin.now(), twin.now() + test.window}),
                                   {work_s, plainly(Method::history), plainly(Method::lag)}};
    if (forecast.actual_s > 0 || std::ranges::max(forecast.predicted_s) > 0) test.machines.push_back(forecast);
  }
  sort_stably(test.machines, std::greater(), &MachineForecast::actual_s);
}

Accuracy score_of(const Backtest& test, std::size_t method) {
  Accuracy score;
  for (const OrderForecast& order : test.orders) {
    const double error_s = seconds(order.predicted[method] - order.actual) / count_of(test.orders);
    score.completion_error_s = score.completion_error_s.value_or(0) + std::abs(error_s);
    score.bias_s = score.bias_s.value_or(0) + error_s;
  }
  double wrong_s = 0;
  double actual_s = 0;
  for (std::size_t i = 0; i < test.machines.size(); ++i) {
    wrong_s += std::abs(test.machines[i].predicted_s[method] - test.machines[i].actual_s);
    actual_s += test.machines[i].actual_s;
    if (actual_s > 0) score.hours_error = wrong_s / actual_s;
    if (i < kBusiest) score.busiest_hours_error = score.hours_error;
  }
  return score;
}

void check_window(Backtest& test, const Log& whole, Instant cut) {
  Findings& findings = test.calibration.findings;
  const auto is_unfinished = [&](const OrderForecast& order) { return order.actual == test.window; };
  if (whole.span.to + kEndsEarly < cut + test.window && std::ranges::any_of(test.orders, is_unfinished)) {
    findings.emplace_back(
        Severity::warning, whole.origin(),
        fmt::format("the log ends on {}, before the days to be tested are over, so what came later counts as never "
                    "done; set --days {}",
                    whole.clock.text(whole.span.to), std::max<std::int64_t>(1, (whole.span.to - cut) / kDay)),
        "short-window");
  }
  if (count_of(test.orders) < kLeastOrders) {
    findings.emplace_back(Severity::warning, whole.origin(),
                          fmt::format("the days to be tested have only {}, too few to tell a good forecast from a "
                                      "lucky one; give more --days, or another --cut",
                                      counted(count_of(test.orders), "order")),
                          "few-orders");
  }
}

}  // namespace

bool OrderForecast::is_within() const {
  return interval.from - kBookingLeeway <= actual && actual <= interval.to + kBookingLeeway;
}

Backtest backtest(const Document& document, const Node& typed_cut, int days, const Execution& execution,
                  Problems& problems) {
  Log log = read_log(document, problems);
  const Standards standards(document, log, execution, problems);
  check_done_at(log, standards);
  const Instant cut = typed_instant(typed_cut, log.clock);
  Backtest test;
  test.clock = log.clock.restarted_at(cut);
  const LocalTime local_cut = log.clock.local(cut);
  test.window = log.clock.instant(local_cut + days * (kDay / std::chrono::seconds(1))) - cut;
  Log past = as_of(log, cut);
  test.calibration = account_of(past, standards);
  if (past.later == 0 && !has_errors(test.calibration.findings)) {
    test.calibration.findings.emplace_back(
        Severity::error, log.origin(),
        "the log has no rows after the cut, so there is nothing to compare with; give an earlier --cut",
        "short-window");
  }
  if (has_errors(test.calibration.findings)) return test;

  Twin twin(std::move(past), standards);
  test.calibration = account_of(twin);
  add_magazine_findings(test.calibration.findings, twin);
  const Evidence all(as_of(std::move(log), std::nullopt), standards);
  const OrderBook book = orders_within(twin, outlooks_in(all.log, twin), test.window);
  const Run run = simulate_window(document, twin, book, test.window, execution);
  std::ranges::copy(run.findings, std::back_inserter(test.calibration.findings));
  if (!run.has_results()) return test;

  test.replications = run.results.replications();
  const ByMethod<PlainForecast> plain{PlainForecast(), by_history(twin, book.open, test.window),
                                      by_lags(twin, book.open, test.window)};
  add_orders(test, all, twin, book, run, plain);
  add_machines(test, all, twin, book, run, plain);
  for (std::size_t method = 0; method < test.scores.size(); ++method) test.scores[method] = score_of(test, method);
  if (!test.orders.empty())
    test.coverage =
        static_cast<double>(std::ranges::count_if(test.orders, &OrderForecast::is_within)) / count_of(test.orders);
  check_window(test, all.log, cut);
  return test;
}

}  // namespace shoptwin::calibration
