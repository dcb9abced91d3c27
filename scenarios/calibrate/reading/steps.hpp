#pragma once

#include "scenarios/calibrate/reading/standards.hpp"

namespace shoptwin::calibration {

using StepId = Id<struct StepTag>;
using ActivityId = Id<struct ActivityTag>;

/// A setup of one of the scenario's plans.
struct Standard {
  const Route* route = nullptr;
  int setup = 0;

  explicit operator bool() const { return route != nullptr; }
  const Setup& planned() const { return route->plan[setup]; }
  const SetupSheet& sheet() const { return route->sheets[setup]; }
  /// Null if the group is none of its candidates.
  const SetupSheet* sheet_on(GroupId group) const;
  /// Whether a group that is none of its candidates has the people and the pockets to become one.
  bool could_be_done_on(const Shop& shop, GroupId group) const;
};

/// One step of one part on one machine: what times are learned for.
struct Step {
  NameId part;
  std::string name;  ///< The scenario's, if it has the step.
  MachineId machine;
  ActivityId activity;  ///< Its name without that of a machine, so "Turn - Lathe 2" and "Turn - Lathe 3" are one.
  /// What it has in common with steps of other parts: its activity, or where that is only a number, its machine.
  ActivityId trade;
  Standard standard;        ///< Of orders' own routings, the first that was met.
  bool is_done_at = false;  ///< The table's `done_at` names it.
  /// It is the check of a first piece, which the scenario has as a rule of another machine.
  bool is_inspection = false;
};

/// The steps that a log names, each matched to the scenario's.
class Steps {
 public:
  struct Found {
    StepId step;
    Standard standard;
  };

  Steps(const Log& log, const Standards& standards);

  Found find(LogOrderId order, NameId step, MachineId machine);
  /// A step of the scenario on its planned machine, or failing that on any; none if no row has named it.
  StepId planned(NameId part, const Standard& standard) const;
  /// The same step for a part that may never have had it.
  StepId for_part(NameId part, StepId other);

  const Step& operator[](StepId id) const { return steps_[id]; }
  IdRange<StepId> ids() const { return steps_.ids(); }
  std::size_t size() const { return steps_.size(); }
  /// A setup goes by its first operation.
  std::string name_of(const Standard& standard) const;
  bool is_done_at(const Standard& standard) const;

 private:
  /// Without a last part like " - Machine 4".
  std::string without_machine(const std::string& step) const;
  Standard match(const Route& route, const std::string& name, MachineId machine) const;
  StepId add(Step step);
  ActivityId activity(const std::string& name);
  bool names_the_end(const std::string& name) const;

  const Log& log_;
  const Standards& standards_;
  std::set<std::string> machine_words_;
  /// A step's name may hold the wrong machine's. So each activity on a machine goes by its commonest name, with its
  /// rows.
  std::map<std::pair<std::string, MachineId>, std::pair<int, NameId>> usual_names_;
  Table<StepId, Step> steps_;
  std::map<std::tuple<NameId, std::string, MachineId>, StepId> ids_;
  std::map<std::string, ActivityId> activities_;
  std::map<std::tuple<const Route*, NameId, NameId, MachineId>, Found> found_;
};

}  // namespace shoptwin::calibration
