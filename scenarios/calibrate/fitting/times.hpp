#pragma once

#include "scenarios/calibrate/fitting/peers.hpp"

namespace shoptwin::calibration {

/// What has been learned of one step on one machine.
struct StepTimes {
  OwnTimes mean{};
  // Each is a standard deviation over its mean.
  double setup_spread = 0;
  double lot_spread = 0;
  double piece_spread = 0;
  std::optional<int> lead_days{};  ///< In place of the lot's time.
  double pieces = 1;               ///< Of the mean job.
  Line run{};                      ///< With all that the machine adds, and the setup if that is not booked apart.
  int rows = 0;
  int jobs = 0;

  double booked_s = 0;
  double standard_s = 0;  ///< For the same work, with what the machine and fixture add.
  bool differs_clearly = false;
  /// The mean job's own run as its rows alone show it, where `mean` leans towards the standard. None without such rows.
  std::optional<double> measured_run_s{};
};

/// The setup and piece times of all steps.
class LearnedTimes {
 public:
  explicit LearnedTimes(const Evidence& evidence);

  /// Of a step that has rows, or has no standard.
  StepTimes of(StepId step) const;
  /// Of a step of the scenario on any group. One without rows is as far off as the step is on other machines; nothing
  /// if it has none there either.
  std::optional<StepTimes> of(NameId part, const Standard& standard, GroupId machine) const;
  bool has_rows(StepId step) const { return step.index() < learned_.size() && learned_[step].rows > 0; }
  /// Those of this name that have rows, on whichever machine; the one with the most comes first.
  std::span<const StepId> named(NameId part, const std::string& name) const;

  /// Those of them whose rows say something about the times of a standard.
  std::vector<StepId> measured(NameId part, const Standard& standard) const;
  const Samples& samples() const { return samples_; }
  /// A machine's own `setup_time`, if whole setups have been seen to take less than the scenario gives it.
  std::optional<double> lowered_setup_s(MachineId machine) const;
  /// Whether the shop usually sets up even for a job that follows one of its kind, which the floor never does.
  bool repeats_setups() const { return repeats_setups_; }

 private:
  /// A step's times with all that is added to its own.
  struct Whole {
    LineFit setup;
    LineFit run;
    bool setup_is_in_run = false;
    bool spares_followers = true;
  };
  /// How far the standards of a machine's steps are off, as a weighted sum of logarithms.
  struct Drift {
    double sum = 0;
    double weight = 0;
  };
  struct Expected;

  Expected expected_of(StepId step) const;
  Whole fit(StepId step, const Expected& expected) const;
  void find_drifts();
  void find_machine_setups();
  void find_repeated_setups();
  StepTimes own_part_of(StepId step, const Whole& whole, const Expected& expected) const;
  void compare(StepId step, const Whole& whole, const Expected& expected, StepTimes& times) const;
  std::optional<int> lead_days_of(StepId step, const StepTimes& times) const;

  const Evidence& evidence_;
  Samples samples_;
  Peers setup_peers_;
  Peers run_peers_;
  Table<StepId, std::array<Drift, 2>> own_drifts_;  ///< Of setups and of runs.
  Table<MachineId, std::array<Drift, 2>> drifts_;
  Table<MachineId, double> machine_setups_s_;
  Table<StepId, Whole> wholes_;
  Table<StepId, StepTimes> learned_;
  std::map<std::pair<NameId, std::string>, std::vector<StepId>> named_;
  bool repeats_setups_ = false;
};

}  // namespace shoptwin::calibration
