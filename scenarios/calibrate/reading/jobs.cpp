// From rows to jobs.
#include <algorithm>
#include <span>

#include "planner/core/sorting.hpp"
#include "scenarios/calibrate/reading/evidence.hpp"
#include "scenarios/calibrate/reading/tool_loads.hpp"
#include "scenarios/document/limits.hpp"

namespace shoptwin::calibration {
namespace {

void add_row(Job& job, const Row& row, const Booking& booking) {
  const auto add = [](int& sum, int pieces) { sum = std::clamp(sum + pieces, -limits::kQuantity, limits::kQuantity); };
  ++job.rows;
  job.end = std::max(job.end, booking.end);
  job.is_running = job.is_running || row.is_running;
  const bool is_setup = row.kind == BookingKind::setup;
  job.setup_rows += is_setup ? 1 : 0;
  if (booking.doubt != Booking::Doubt::none || (is_setup && row.is_running))
    ++(is_setup ? job.doubted_setups : job.doubted_runs);
  if (row.kind == BookingKind::rework) {
    // These pieces have been counted at this step before.
    job.rework_s += booking.work_s;
    return add(job.reworked, std::max(1, row.pieces()));
  }
  (is_setup ? job.setup_s : row.is_running ? job.running_s : job.run_s) += booking.work_s;
  add(job.good, row.good);
  add(job.scrap, row.scrap);
}

/// One machine of a group, as far as a log that names only the group can tell.
struct Lane {
  Instant free_from = -kNever;
  StepId set_up_for;
  FamilyId family;
  const SetupSheet* sheet = nullptr;
};

/// Deals each machine's jobs out to its lanes as the floor would, to see which found it set up.
void find_following_jobs(Evidence& evidence) {
  // With more lanes, such as a supplier's, nothing is ever left set up.
  constexpr int kMostLanes = 100;
  std::vector<Job*> by_start;
  for (Job& job : evidence.jobs) by_start.push_back(&job);
  sort_stably(by_start, {}, &Job::start);
  Table<MachineId, std::vector<Lane>> lanes;
  for (const MachineId id : evidence.machines.ids()) {
    // In a pool it is the pallets that are set up, and the log does not name them.
    const int count = evidence.machines[id].count;
    lanes.add(std::vector<Lane>(count <= kMostLanes && evidence.standards.spec(id).pool == 0 ? count : 0));
  }
  ToolLoads tool_loads(evidence, by_start);
  for (Job* job : by_start) {
    const MachineId machine = evidence.steps[job->step].machine;
    if (lanes[machine].empty()) {
      if (evidence.standards.spec(machine).unlimited)
        job->extra_changeover_s = tool_loads.time_on_empty_machine_s(*job);
      continue;
    }
    Lane& lane = *std::ranges::min_element(lanes[machine], {}, [&](const Lane& one) {
      return std::pair(one.free_from > job->start || one.set_up_for != job->step, one.free_from);
    });
    const FamilyId family = job->standard ? job->standard.sheet().family : FamilyId();
    job->follows = lane.set_up_for == job->step;
    if (const RandomDuration* change = evidence.standards.spec(machine).family_change(lane.family, family))
      job->extra_changeover_s = seconds(change->mean());
    const SetupSheet* sheet = job->standard ? &job->standard.sheet() : nullptr;
    const auto is_on_machine = [&](ResourceId resource) {
      return lane.sheet != nullptr && lane.sheet->has_claim_on(resource);
    };
    if (sheet != nullptr) {
      sheet->for_each_extra_time({}, is_on_machine, [&](const SetupStep::Drawn& one) {
        job->extra_changeover_s += seconds(one.time->mean());
      });
    }
    job->extra_changeover_s += tool_loads.begin(*job, static_cast<int>(&lane - lanes[machine].data()));
    lane = {job->end, job->step, family, sheet};
  }
}

}  // namespace

void gather_jobs(Evidence& evidence) {
  Table<LogOrderId, std::vector<int>> rows_of(evidence.log.orders.size());
  for (int i = 0; i < count_of(evidence.bookings); ++i) {
    const StepId step = evidence.bookings[i].step;
    if (step && !evidence.steps[step].is_inspection) rows_of[evidence.log.rows[i].order].push_back(i);
  }
  std::vector<Job>& jobs = evidence.jobs;
  evidence.courses.resize(rows_of.size());
  for (const LogOrderId order : rows_of.ids()) {
    const auto first = std::ssize(jobs);
    Course& course = evidence.courses[order];
    std::map<std::pair<NameId, StepId>, std::size_t> places;
    for (const int i : rows_of[order]) {
      const Row& row = evidence.log.rows[i];
      const Booking& booking = evidence.bookings[i];
      if (places.empty()) course.span = {row.start, row.start};
      course.longest_silence = std::max(course.longest_silence, row.start - course.span.to);
      course.span.to = std::max(course.span.to, booking.end);
      const auto [place, is_new] = places.try_emplace({row.lot, booking.step}, jobs.size());
      if (is_new) {
        const Standard standard = evidence.steps.find(order, row.step, row.machine).standard;
        jobs.push_back({order, row.lot, booking.step, standard, row.start, row.start});
      }
      add_row(jobs[place->second], row, booking);
    }
    sort_stably(std::span(jobs.begin() + first, jobs.end()), {},
                [&](const Job& job) { return std::pair(job.lot, evidence.steps[job.step].is_done_at); });
  }
  find_following_jobs(evidence);
}

}  // namespace shoptwin::calibration
