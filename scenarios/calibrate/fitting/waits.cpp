#include "scenarios/calibrate/fitting/waits.hpp"

#include <algorithm>
#include <numeric>

namespace shoptwin::calibration {
namespace {

constexpr int kValues = 20;
/// The guess before any wait is seen matters only for those that outlast the log.
constexpr double kFirstGuessWeight = 0.05;
/// A wider circle weighs as much as so many waits, and fades once there are several times as many of a step's own.
constexpr double kWiderWeight = 2;
constexpr double kFadesAt = 15;
/// A part's pace leans to the usual one as if it had so many waits at that.
constexpr double kUsualPaceWeight = 4;
/// A standard stands unless more than this share of the waits cannot have been it, give or take the way that times are
/// booked.
constexpr double kMisfitting = 0.1;
constexpr int kLeastMisfits = 3;
constexpr double kLeewayS = 300;
constexpr double kLeewayShare = 0.05;
/// Without a standard, it takes so many to show that there is no wait.
constexpr int kLeastForNone = 5;
/// An order that has been silent for longer has been called off, not kept waiting.
constexpr Duration kLongestOpenWait = 45 * kDay;
constexpr double kNotBegunS = std::numeric_limits<double>::infinity();

/// From 1 without any wait, through a half at `kFadesAt`, to 0.
double unsureness(std::span<const SeenWait> waits) {
  return 1 / (1 + std::pow(static_cast<double>(waits.size()) / kFadesAt, 2));
}

WaitShape shrunk_towards(const WaitShape& wider, std::span<const SeenWait> waits) {
  return {waits, wider, kWiderWeight * unsureness(waits)};
}

}  // namespace

double Wait::mean_s() const { return std::accumulate(values_s.begin(), values_s.end(), 0.0) / count_of(values_s); }

double standard_wait_s(const Standard& standard) {
  return standard ? seconds(standard.route->lag_after(standard.setup)) : 0;
}

LearnedWaits::LearnedWaits(const Evidence& evidence, const Routings& routings)
    : evidence_(evidence), obstacles_(evidence) {
  for (const LogOrderId id : evidence.courses.ids()) add_waits_of(id, routings);
  of_shop_ = WaitShape(all_, WaitShape(), kFirstGuessWeight);
  for (auto& [trade, circle] : before_trades_) circle.shape = shrunk_towards(of_shop_, circle.waits);
  for (const auto& [step, circle] : before_steps_) {
    Pace& pace = paces_[step.first];
    for (const SeenWait& wait : circle.waits) pace.ranks += before_trades_.at(circle.trade).shape.rank_of(wait) - 0.5;
    pace.waits += count_of(circle.waits);
  }
  for (auto& [step, circle] : before_steps_)
    circle.shape = shrunk_towards(at_pace_of(step.first, before_trades_.at(circle.trade).shape), circle.waits);
  for (auto& [steps, circle] : between_steps_)
    circle.shape = shrunk_towards(before_steps_.at({std::get<0>(steps), std::get<2>(steps)}).shape, circle.waits);
}

double LearnedWaits::least_wait_s(Instant ready, StepId to, const Standard& standard, Instant until) const {
  return seconds(obstacles_.last_chance(to, standard, {ready, until}) - ready);
}

void LearnedWaits::add(const Job& from, StepId to, const Standard& standard, Instant begun) {
  const SeenWait wait{least_wait_s(from.ready, to, standard, std::min(begun, evidence_.log.span.to)),
                      begun == kNever ? kNotBegunS : std::max(0.0, seconds(begun - from.ready)), from.order.index()};
  if (begun == kNever && wait.least_s == 0) return;
  const Step& one = evidence_.steps[from.step];
  const Step& other = evidence_.steps[to];
  all_.push_back(wait);
  const double standard_s = standard_wait_s(from.standard);
  const double leeway_s = kLeewayS + kLeewayShare * standard_s;
  const bool fits = wait.least_s - leeway_s <= standard_s && standard_s <= wait.most_s + leeway_s;
  for (Circle* circle : {&before_trades_[other.trade], &before_steps_[{one.part, other.activity}],
                         &between_steps_[{one.part, one.activity, other.activity}]}) {
    circle->waits.push_back(wait);
    circle->misfits += fits ? 0 : 1;
    circle->trade = other.trade;
    circle->standard = from.standard;
  }
}

void LearnedWaits::add_waits_of(LogOrderId id, const Routings& routings) {
  const Course& course = evidence_.courses[id];
  const Route* route = evidence_.standards.route(id);
  const std::span<const Job> jobs = evidence_.jobs_of(id);
  const bool is_waiting = !course.is_complete && evidence_.log.span.to - course.span.to <= kLongestOpenWait;
  // The floor ends a step before the wait after it begins, so one that is still going on has no wait yet.
  const auto is_through = [&](const Job& job) { return course.is_complete || course.lot_size > 0 || job.is_over; };
  for (std::size_t i = 1; i < jobs.size(); ++i) {
    const Job& from = jobs[i - 1];
    const Job& to = jobs[i];
    if (from.lot != to.lot || (!is_through(from) && to.begun > from.ready)) continue;
    // A transfer batch goes on before its lot is done, and a step that is never booked takes its time unseen.
    if (route != nullptr && !(from.standard && to.standard && to.standard.setup == from.standard.setup + 1 &&
                              from.standard.sheet().transfer_batch == 0))
      continue;
    const bool is_trickling = evidence_.steps[to.step].is_done_at && !to.is_over && !to.is_running;
    add(from, to.step, to.standard, is_trickling ? kNever : to.begun);
  }
  if (!is_waiting || jobs.empty() || course.lot_size > 0 || !std::ranges::all_of(course.passages, &Passage::is_over))
    return;
  // Learning only from waits that have ended would make them look shorter than they are.
  const Job& last = jobs.back();
  if (route == nullptr) {
    std::vector<StepId> so_far;
    for (const Passage& passage : course.passages) so_far.push_back(passage.step);
    if (const std::vector<StepId> tail = routings.tail(evidence_.log.orders[id].part, so_far); !tail.empty())
      add(last, tail.front(), {}, kNever);
  } else if (last.standard && last.standard.setup + 1 < count_of(route->plan)) {
    const Standard next{route, last.standard.setup + 1};
    if (const StepId step = evidence_.steps.planned(evidence_.log.orders[id].part, next)) add(last, step, next, kNever);
  }
}

const LearnedWaits::Circle& LearnedWaits::seen_between(StepId from, StepId to) const {
  static const Circle kNone;
  if (!from || !to) return kNone;
  const auto found =
      between_steps_.find({evidence_.steps[from].part, evidence_.steps[from].activity, evidence_.steps[to].activity});
  return found != between_steps_.end() ? found->second : kNone;
}

bool LearnedWaits::keeps_standard(const Circle& seen, const Standard& standard) const {
  const auto mostly_fits = [](const Circle& circle) { return circle.misfits <= kMisfitting * count_of(circle.waits); };
  if (!standard) return count_of(seen.waits) >= kLeastForNone && mostly_fits(seen);
  // One odd wait or two change a standard only where other parts have them too.
  return mostly_fits(seen) || (seen.misfits < kLeastMisfits && (before_trades_.at(seen.trade).misfits < kLeastMisfits ||
                                                                mostly_fits(before_trades_.at(seen.trade))));
}

// A part that lies longer than others before some steps does so before the rest too.
WaitShape LearnedWaits::at_pace_of(NameId part, const WaitShape& shape) const {
  // Ranks have a variance of 1/12, and a tilt shifts their mean by so much for each unit.
  constexpr double kTiltForARank = 12;
  const auto pace = paces_.find(part);
  return pace == paces_.end()
             ? shape
             : shape.tilted(kTiltForARank * pace->second.ranks / (pace->second.waits + kUsualPaceWeight));
}

WaitShape LearnedWaits::shape_between(StepId from, StepId to) const {
  const Step& next = evidence_.steps[to];
  if (const auto own = between_steps_.find({next.part, evidence_.steps[from].activity, next.activity});
      own != between_steps_.end())
    return own->second.shape;
  if (const auto before = before_steps_.find({next.part, next.activity}); before != before_steps_.end())
    return before->second.shape;
  const auto of_trade = before_trades_.find(next.trade);
  return at_pace_of(next.part, of_trade != before_trades_.end() ? of_trade->second.shape : of_shop_);
}

// Orders that are hurried, or left lying, show as a correlation of their waits' ranks. And as far as a step's wait is
// borrowed from other parts, it is likely to be wrong in the same way as the order's other waits are.
double LearnedWaits::correlation() const {
  struct Ranks {
    double count = 0;
    double sum = 0;
    double squares = 0;
  };
  std::map<std::size_t, Ranks> of_orders;
  double borrowed = 0;
  for (const auto& [steps, circle] : between_steps_) {
    const std::vector<double> values = circle.shape.values_s(kValues);
    if (keeps_standard(circle, circle.standard) || values.front() == values.back()) continue;
    borrowed += count_of(circle.waits) * unsureness(circle.waits);
    for (const SeenWait& wait : circle.waits) {
      const double rank = circle.shape.rank_of(wait) - 0.5;
      Ranks& ranks = of_orders[wait.order];
      ranks = {ranks.count + 1, ranks.sum + rank, ranks.squares + rank * rank};
    }
  }
  Ranks all;
  double pairs = 0;
  double products = 0;
  for (const auto& [order, ranks] : of_orders) {
    all = {all.count + ranks.count, 0, all.squares + ranks.squares};
    pairs += ranks.count * (ranks.count - 1) / 2;
    products += (ranks.sum * ranks.sum - ranks.squares) / 2;
  }
  if (pairs == 0 || all.squares == 0) return 0;
  // Less its standard error, so that chance alone seldom gives any.
  const double seen = std::clamp(products / pairs / (all.squares / all.count) - 1 / std::sqrt(pairs), 0.0, 1.0);
  return std::lerp(std::pow(borrowed / all.count, 2), 1.0, seen);
}

std::optional<Wait> LearnedWaits::between(StepId from, StepId to, const Standard& standard) const {
  const Circle& seen = seen_between(from, to);
  if (!from || !to || keeps_standard(seen, standard)) return std::nullopt;
  return Wait{shape_between(from, to).values_s(kValues), count_of(seen.waits)};
}

Wait LearnedWaits::left_after(const Passage& passage, StepId to) const {
  Instant ready = -kNever;
  for (const int job : passage.jobs) ready = std::max(ready, evidence_.jobs[job].ready);
  const Circle& seen = seen_between(passage.step, to);
  Wait wait{{standard_wait_s(passage.standard)}, count_of(seen.waits)};
  if (to && !keeps_standard(seen, passage.standard)) {
    const Standard next = passage.standard ? evidence_.steps[to].standard : Standard();
    wait.values_s =
        shape_between(passage.step, to).values_s(kValues, least_wait_s(ready, to, next, evidence_.log.span.to));
  }
  for (double& value : wait.values_s) value = std::max(0.0, value - seconds(evidence_.log.span.to - ready));
  return wait;
}

}  // namespace shoptwin::calibration
