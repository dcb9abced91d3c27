#pragma once

#include "sim/floor/state.hpp"

namespace shoptwin {

/// Draws the first failure of a machine whose failures belong to `owner`.
void wind_up_failures(const FloorState& floor, Machine& machine, std::uint64_t owner);

/// Ends the machine's repair or begins its failure, if either is due.
void fail_or_recover(FloorState& floor, Machine& machine);

/// How long after `since` the machine fails or is repaired, if it goes on as it is; kNever if neither is under way.
inline Duration until_health_changes(const Machine& machine) {
  const auto& failures = machine.group->spec->failures;
  if (!failures || !machine.in_service()) return kNever;
  if (machine.down) return machine.repair_left;
  return machine.running || failures->on_open_clock ? machine.until_failure : kNever;
}

}  // namespace shoptwin
