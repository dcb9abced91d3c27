#include "scenarios/calibrate/baselines.hpp"

#include <algorithm>

#include "scenarios/experiment/statistics.hpp"

namespace shoptwin::calibration {
namespace {

class Mean {
 public:
  void add(double value) {
    sum_ += value;
    ++count_;
  }
  double value() const { return count_ > 0 ? sum_ / count_ : 0; }

 private:
  double sum_ = 0;
  double count_ = 0;
};

/// The machine of a step that is left, and the work of its remaining pieces.
std::pair<GroupId, double> work_left(const Twin& twin, const OpenOrder& order, std::size_t place) {
  const RouteStep& step = order.routing[place];
  const Shop& shop = twin.standards().shop();
  const GroupId group =
      step.on.empty() ? step.standard.planned().machine : twin.standards().group(twin.steps()[step.on[0]].machine);
  const NameId part = twin.log().orders[order.id].part;
  const std::optional<StepTimes> times =
      step.standard ? twin.times.of(part, step.standard, group) : twin.times.of(step.on[0]);
  const StandardTimes standard(shop, step.standard, group);
  const OwnTimes own = times ? times->mean : standard.own();
  const int through = order.through.empty() ? 0 : order.through[place];
  const double fixed_s = through > 0 ? 0
                                     : own.setup_s + own.lot_s + seconds(shop.machines[group].setup_time.mean()) +
                                           standard.fixture_setup_s();
  const int pieces = order.quantity - through;
  return {group,
          (fixed_s + step.share * standard.units(pieces) * own.piece_s + standard.added_to_run_s(pieces, false)) /
              shop.machines[group].efficiency};
}

}  // namespace

PlainForecast by_history(const Twin& twin, std::span<const OpenOrder> orders, Duration window) {
  std::vector<double> flows_s;
  for (const Course& course : twin.evidence.courses) {
    if (!course.has_begun()) continue;
    const Passage& last = course.passages.back();
    if (course.is_complete || twin.steps()[last.step].is_done_at)
      flows_s.push_back(seconds(last.end - course.span.from));
  }
  const Duration past = twin.now() - twin.log().span.from;
  // If none has been completed, they take at least as long as the log.
  const Duration flow = flows_s.empty() ? past : from_seconds(percentile(flows_s, 0.5));
  PlainForecast forecast;
  for (const OpenOrder& order : orders) forecast.completions.push_back(order.release + flow);
  for (const Machine& machine : twin.evidence.machines)
    forecast.hours_s.add(machine.work_s * seconds(window) / seconds(past));
  return forecast;
}

PlainForecast by_lags(const Twin& twin, std::span<const OpenOrder> orders, Duration window) {
  Mean of_all;
  std::map<ActivityId, Mean> of_trades;
  const std::vector<Job>& jobs = twin.evidence.jobs;
  for (std::size_t i = 1; i < jobs.size(); ++i) {
    if (jobs[i].order != jobs[i - 1].order || jobs[i].lot != jobs[i - 1].lot) continue;
    const double lag_s = std::max(0.0, seconds(jobs[i].start - jobs[i - 1].start) - jobs[i - 1].work_s());
    of_all.add(lag_s);
    of_trades[twin.steps()[jobs[i].step].trade].add(lag_s);
  }
  PlainForecast forecast;
  Table<GroupId, double> hours_s(twin.standards().shop().machines.size());
  for (const OpenOrder& order : orders) {
    Instant at = std::max(twin.now(), order.release);
    for (std::size_t place = order.steps_over; place < order.routing.size(); ++place) {
      const RouteStep& step = order.routing[place];
      const StepId id = step_of(twin, twin.log().orders[order.id].part, step);
      const auto lag = id ? of_trades.find(twin.steps()[id].trade) : of_trades.end();
      if (place > 0 && step.passage == nullptr)
        at += from_seconds((lag != of_trades.end() ? lag->second : of_all).value());
      const auto [group, work_s] = work_left(twin, order, place);
      hours_s[group] += std::clamp(seconds(twin.now() + window - at), 0.0, std::max(0.0, work_s));
      at = std::min(at + from_seconds(work_s), twin.now() + window);
    }
    forecast.completions.push_back(at);
  }
  for (const MachineId id : twin.evidence.machines.ids()) forecast.hours_s.add(hours_s[twin.standards().group(id)]);
  return forecast;
}

}  // namespace shoptwin::calibration
