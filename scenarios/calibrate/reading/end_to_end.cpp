// A real lot's steps overlap, and are put aside for days. The floor runs each in one go, and one after another. So
// each job is laid out as the floor would run it, and whatever time is left between them is a wait or a queue.
#include <algorithm>

#include "scenarios/calibrate/reading/evidence.hpp"

namespace shoptwin::calibration {

namespace {

/// A job that spans more than so many times its work, and a shift, was put aside in between.
constexpr double kLongestGo = 1.5;

}  // namespace

void lay_end_to_end(Evidence& evidence) {
  const Job* before = nullptr;
  for (Job& job : evidence.jobs) {
    const Machine& machine = evidence.machine_of(job.step);
    const WorkingTime& hours = machine.hours;
    const Instant free =
        before != nullptr && before->order == job.order && before->lot == job.lot ? before->ready : -kNever;
    const Duration length = from_seconds(job.work_s() / machine.worked_share);
    const Duration spanned = hours.open_time({job.start, job.end});
    const bool is_in_one_go =
        spanned <= kLongestGo * length + kShift || has_own_pauses(evidence.standards, evidence.steps[job.step].machine);
    // An order is done at the last row of its last step, so the pauses of that step are counted before it.
    const bool ends_order = evidence.steps[job.step].is_done_at;
    job.begun =
        ends_order && !is_in_one_go ? std::max(job.start, hours.first_at(hours.reading(job.end) - length)) : job.start;
    const Instant from = std::max(free, job.begun);
    job.ready =
        is_in_one_go && free <= job.start ? job.end : std::max(from, hours.first_at(hours.reading(from) + length));
    before = &job;
  }
}

}  // namespace shoptwin::calibration
