#pragma once

#include "scenarios/calibrate/twin.hpp"
#include "scenarios/calibrate/writing/noted.hpp"

namespace shoptwin::calibration {

/// The keys of a step or a candidate that give its times.
inline constexpr std::array<const char*, 6> kTimeKeys{"setup_time",    "lot_time",  "time",
                                                      "time_per_load", "lead_days", "total_time"};

/// The machine's entry under the `machines` of a step as the scenario has it; null if it has none.
const Node* written_candidate(const Node& step, const std::string& machine);

// Each of the next three tells whether it wrote a time for a piece or load that is random.

/// The times of a step that has no standard, of which an order does this share.
bool write_times(Noted& into, const Twin& twin, StepId step, double share);
/// One operation's part of the times of a standard's setup on a group; its standard ones if nothing is known better.
/// `written` is the operation as the scenario has it.
bool write_times(Noted& into, const Twin& twin, NameId part, const Standard& standard, const Cut& cut, GroupId machine,
                 const Node& written);

/// Whether the operation's `tool_set` gives each tool's time. The function above then writes no `time`.
inline bool has_tool_times(const Operation& operation) {
  return !operation.tool_set.empty() && operation.tool_set.front().time;
}
/// Such a `tool_set`, if the log has times for it. They hold on all machines, and each tool keeps its share.
bool write_tool_times(Noted& into, const Twin& twin, NameId part, const Standard& standard, const Cut& cut);

/// The operation's `program` as it was read, with its times on these machines corrected where the log has any.
void write_program(Noted& into, const Twin& twin, NameId part, const Standard& standard, const Cut& cut,
                   const std::vector<GroupId>& machines);
/// Of an estimated operation only the `setup_time` is written, because its machines' `time_factor` corrects the rest.
void write_setup_time_alone(Noted& into, const Twin& twin, NameId part, const Standard& standard, const Cut& cut,
                            const Node& written);

}  // namespace shoptwin::calibration
