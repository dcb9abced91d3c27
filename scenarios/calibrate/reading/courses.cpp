// How far each order has come. The counts of a real log seldom add up, so it goes by time as well.
#include <algorithm>

#include "planner/core/sorting.hpp"
#include "scenarios/calibrate/reading/evidence.hpp"
#include "scenarios/document/limits.hpp"

namespace shoptwin::calibration {
namespace {

/// A step that has this share of its pieces and then falls silent is over.
constexpr double kNearlyAll = 0.8;
/// So is any step after this long, if the order has gone on; and after the second, even if it has not.
constexpr Duration kLeftBehind = 7 * kDay;
constexpr Duration kGivenUp = 10 * kDay;
/// A job that begins within this time of the log's beginning may have begun before it.
constexpr Duration kLeadIn = 5 * kDay;

class CourseTracer {
 public:
  CourseTracer(Evidence& evidence, LogOrderId order)
      : evidence_(evidence), order_(order), course_(evidence.courses[order]), passages_(course_.passages) {}

  void trace(int first_job, int end_job) {
    for (int job = first_job; job < end_job; ++job) add(job);
    sort_stably(passages_, {},
                [&](const Passage& one) { return std::pair(evidence_.steps[one.step].is_done_at, one.start); });
    count_pieces();
    for (auto passage = passages_.rbegin(); passage != passages_.rend(); ++passage) {
      passage->is_over = is_over(*passage);
      later_is_full_ = later_is_full_ || (evidence_.log.counts_good && passage->pieces >= passage->coming);
      latest_start_ = std::max(latest_start_, passage->start);
    }
    for (const Passage& passage : passages_) share_out_pieces(passage);
  }

 private:
  void add(int place) {
    const Job& job = evidence_.jobs[place];
    const auto [entry, is_new] =
        places_.try_emplace({job.standard.setup, job.standard ? StepId() : job.step}, passages_.size());
    if (is_new) passages_.push_back({job.step, job.standard, {}, job.start, job.end});
    Passage& passage = passages_[entry->second];
    passage.jobs.push_back(place);
    if (job.start < passage.start) std::tie(passage.start, passage.step) = std::pair(job.start, job.step);
    passage.end = std::max(passage.end, job.end);
    passage.pieces = std::min(limits::kQuantity, passage.pieces + job.pieces());
    passage.scrap = std::clamp(passage.scrap + job.scrap, 0, limits::kQuantity);
    passage.is_running = passage.is_running || job.is_running;
    lots_.insert(job.lot);
    largest_lot_ = std::max(largest_lot_, job.pieces());
  }

  int done_before(const Passage& passage) const {
    const Order* given = evidence_.continued(order_);
    return given != nullptr && passage.standard ? given->done(passage.standard.setup) : 0;
  }

  void count_pieces() {
    const Order* continued = evidence_.continued(order_);
    const int quantity = evidence_.ordered_quantity(order_);
    course_.quantity = quantity > 0 ? quantity : std::max(1, std::ranges::max(passages_, {}, &Passage::pieces).pieces);
    if (lots_.size() > 1 && largest_lot_ < course_.quantity) course_.lot_size = largest_lot_;
    int coming = course_.quantity - (continued != nullptr ? continued->lost : 0);
    for (Passage& passage : passages_) {
      Sisters& sisters = sisters_[evidence_.steps[passage.step].activity];
      for (const int job : passage.jobs) sisters.work_s += evidence_.jobs[job].work_s();
      sisters.pieces += passage.pieces;
      sisters.most = std::max(sisters.most, passage.pieces);
      passage.pieces += done_before(passage);
      passage.coming = coming;
      coming = std::max(1, coming - passage.scrap);
      scrap_ = std::min(limits::kQuantity, scrap_ + passage.scrap);
    }
  }

  bool is_over(const Passage& passage) const {
    if (passage.is_running) return false;
    const Sisters& sisters = sisters_.at(evidence_.steps[passage.step].activity);
    const bool is_split = sisters.most < kNearlyAll * passage.coming;
    const double share = std::max<double>(passage.pieces, is_split ? sisters.pieces : 0) / passage.coming;
    if (share >= 1) return true;
    const Period since{passage.end, evidence_.log.span.to};
    const Duration open = evidence_.machine_of(passage.step).hours.open_time(since);
    const bool is_quiet = open >= kShift;
    const bool has_gone_on = latest_start_ > passage.start;
    // Other lots may still be queueing.
    if (lots_.size() > 1 || has_further_lots()) return is_quiet && later_is_full_;
    if (share >= kNearlyAll || !evidence_.log.counts_good)
      return is_quiet || latest_start_ >= passage.end || (!evidence_.log.counts_good && open > kNoTime);
    return (is_quiet && later_is_full_) || since.to - since.from >= (has_gone_on ? kLeftBehind : kGivenUp);
  }

  bool has_further_lots() const {
    const OrderId given = evidence_.standards.order(order_);
    return given && evidence_.standards.shop().orders[given].lots() > 1;
  }

  void share_out_pieces(const Passage& passage) {
    const Sisters& sisters = sisters_.at(evidence_.steps[passage.step].activity);
    const double coming = std::max(1, passage.coming - done_before(passage));
    const bool may_have_begun_before = evidence_.continued(order_) == nullptr &&
                                       passage.pieces < kNearlyAll * passage.coming && evidence_.log.counts_good &&
                                       passage.start - evidence_.log.span.from < kLeadIn;
    for (const int place : passage.jobs) {
      Job& job = evidence_.jobs[place];
      job.is_over = passage.is_over;
      job.is_resumed =
          job.setup_s == 0 && place == passage.jobs.front() && (may_have_begun_before || done_before(passage) > 0);
      // What was scrapped may have been made again.
      job.most_pieces = course_.quantity + scrap_;
      if (!passage.is_over || may_have_begun_before || (lots_.size() > 1 && evidence_.log.counts_good)) continue;
      // Jobs of one activity either share the pieces, or each has them all.
      const double share = sisters.pieces > 0 ? std::max(job.pieces() / sisters.pieces, job.pieces() / coming)
                                              : job.work_s() / std::max(1.0, sisters.work_s);
      job.due_pieces = coming * std::min(1.0, share);
    }
  }

  /// The passages of one activity, on several machines.
  struct Sisters {
    double pieces = 0;
    int most = 0;
    double work_s = 0;
  };

  Evidence& evidence_;
  LogOrderId order_;
  Course& course_;
  std::vector<Passage>& passages_;
  std::map<std::pair<int, StepId>, std::size_t> places_;
  std::map<ActivityId, Sisters> sisters_;
  std::set<NameId> lots_;
  int largest_lot_ = 0;
  int scrap_ = 0;
  // Of the passages after the one that is being judged.
  bool later_is_full_ = false;
  Instant latest_start_ = -kNever;
};

}  // namespace

void trace_courses(Evidence& evidence) {
  const std::vector<Job>& jobs = evidence.jobs;
  for (int first = 0, end = 0; first < count_of(jobs); first = end) {
    while (end < count_of(jobs) && jobs[end].order == jobs[first].order) ++end;
    CourseTracer(evidence, jobs[first].order).trace(first, end);
  }
}

}  // namespace shoptwin::calibration
