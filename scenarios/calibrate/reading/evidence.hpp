#pragma once

#include "planner/core/working_time.hpp"
#include "scenarios/calibrate/reading/steps.hpp"

namespace shoptwin::calibration {

/// A row that is longer is seldom one person's booking: it runs over a closing, runs unattended, or was forgotten.
inline constexpr Duration kLongRow = std::chrono::hours(12);
/// A job that has no row for this much open time has been put aside.
inline constexpr Duration kShift = std::chrono::hours(8);

/// What a row is taken to mean.
struct Booking {
  enum class Doubt : std::uint8_t { none, made_up, forgotten };

  StepId step;  ///< None for a breakdown.
  Doubt doubt = Doubt::none;
  Instant end{};      ///< If it was forgotten: when the work probably ended.
  double work_s = 0;  ///< Without closed time, and without what other rows have of the same time.
};

/// What the log shows of a machine.
struct Machine {
  std::vector<int> rows;          ///< By their starts.
  std::vector<Shift> shifts;      ///< As learned; none if the scenario gives its hours, or it is always open.
  bool has_shops_shifts = false;  ///< It has too few rows for its own.
  /// Even a short row may hold closed time. Otherwise one that leaves the shifts is overtime.
  bool rows_span_closings = false;
  WorkingTime hours;
  int count = 1;
  double work_s = 0;
  bool is_measured = true;  ///< Otherwise most of its rows have a default length, which is then all that is known.
  /// False for a pallet pool whose rows do not tell the spindle's work from a pallet's time at the station or in wait.
  bool shows_run_times = true;
  double worked_share = 1;  ///< Of its open time while it has a job.
  /// When it was open and had room for another job, by the clock of `hours`.
  std::vector<Period> idle;
  std::vector<double> repairs_s;
};

/// One lot at one step.
struct Job {
  LogOrderId order;
  NameId lot;
  StepId step;
  Standard standard;
  Instant start{};
  Instant end{};
  double setup_s = 0;
  double run_s = 0;
  double rework_s = 0;
  double running_s = 0;  ///< In rows that are not clocked off, and so not in the three above.
  int good = 0;
  int scrap = 0;
  int reworked = 0;
  int rows = 0;
  int setup_rows = 0;
  int doubted_setups = 0;
  int doubted_runs = 0;
  bool is_running = false;
  bool follows = false;           ///< The job before it left the machine set up for it.
  bool is_resumed = false;        ///< It began before the log did.
  double extra_changeover_s = 0;  ///< For its change of family, its fixture and the tools that the magazine lacked.
  /// The pieces that reached it and were its share; 0 unless it is over and the log has all of it.
  double due_pieces = 0;
  int most_pieces = 0;  ///< That it can have had.
  bool is_over = false;
  // When it would have begun and ended, had the lot's steps neither overlapped nor been put aside.
  Instant begun{};
  Instant ready{};

  int pieces() const { return std::max(0, good + scrap); }
  double work_s() const { return setup_s + run_s + rework_s + running_s; }
};

/// All lots of an order at one step.
struct Passage {
  StepId step;  ///< Of its first job.
  Standard standard;
  std::vector<int> jobs;
  Instant start{};
  Instant end{};
  int pieces = 0;  ///< With those that were through it before the log began.
  int scrap = 0;
  int coming = 0;  ///< The order's pieces that earlier steps have not scrapped.
  bool is_running = false;
  bool is_over = false;
};

/// An order's way through the shop.
struct Course {
  int quantity = 1;
  int lot_size = 0;               ///< 0 unless the log shows several lots.
  std::vector<Passage> passages;  ///< By their starts, but that of `done_at` last.
  Period span;
  Duration longest_silence{};
  bool is_complete = false;

  bool has_begun() const { return !passages.empty(); }
};

/// A log read as work: whose rows they are, how much time each stands for, and how far each order has come.
struct Evidence {
  Evidence(Log known, const Standards& given);
  Evidence(const Evidence&) = delete;
  Evidence& operator=(const Evidence&) = delete;

  const Machine& machine_of(StepId step) const { return machines[steps[step].machine]; }
  std::span<const Job> jobs_of(LogOrderId order) const;
  /// When it was working by a row, without the closed time that does not count.
  std::vector<Period> periods_of(int row) const;
  /// The last instant up to `at` at which a machine could have begun a further job; -kNever if there is none.
  Instant last_idle(MachineId machine, Instant at) const;
  /// The scenario's order, if the log goes on from the progress that the scenario gives it; otherwise null.
  const Order* continued(LogOrderId order) const;
  /// 0 where neither the log nor the scenario says.
  int ordered_quantity(LogOrderId order) const;

  Log log;
  const Standards& standards;
  Steps steps{log, standards};
  std::vector<Booking> bookings;  ///< For each row.
  Table<MachineId, Machine> machines;
  std::vector<Job> jobs;  ///< By order and lot, and then as their passages.
  Table<LogOrderId, Course> courses;
  bool books_setups = false;
};

// The stages of reading, in their order.

/// Marks rows whose length is a default, not a measurement.
void find_made_up_rows(Evidence& evidence);
/// Takes the scenario's, or learns a week of shifts.
void find_hours(Evidence& evidence);
/// Marks rows that were not clocked off in time, and ends them sooner.
void find_forgotten_rows(Evidence& evidence);
/// Learns how many jobs each machine holds, and gives each row its time.
void share_out_time(Evidence& evidence);
/// Gives a made-up row the time that the step's other rows take.
void mend_made_up_rows(Evidence& evidence);
/// Learns each machine's breakdowns, pauses and idle time.
void find_stops(Evidence& evidence);
void gather_jobs(Evidence& evidence);
void trace_courses(Evidence& evidence);
void lay_end_to_end(Evidence& evidence);

/// Whether the scenario has a rule that makes the machine stand in the middle of a job.
bool has_own_pauses(const Standards& standards, MachineId machine);

}  // namespace shoptwin::calibration
