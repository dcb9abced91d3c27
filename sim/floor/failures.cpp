#include "sim/floor/failures.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

void draw_next_failure(Machine& machine, const Failures& failures) {
  machine.failure_key = subkey(machine.failure_key, 0);
  // A machine that failed again in the instant of its repair would stop the clock.
  machine.until_failure = std::max(Duration(1), failures.between.draw(key_for(machine.failure_key, Purpose::failure)));
}

}  // namespace

void wind_up_failures(const FloorState& floor, Machine& machine, std::uint64_t owner) {
  const MachineGroup& spec = *machine.group->spec;
  if (!spec.failures || floor.on_means) return;
  machine.failure_key = subkey(owner, name_key(spec.name));
  draw_next_failure(machine, *spec.failures);
}

void fail_or_recover(FloorState& floor, Machine& machine) {
  const auto& failures = machine.group->spec->failures;
  if (!failures || (machine.lot == nullptr && machine.group->spec->unlimited)) return;
  if (!machine.down && machine.until_failure == kNoTime) {
    machine.down = true;
    machine.repair_left = failures->repair.draw(key_for(machine.failure_key, Purpose::repair));
    if (floor.in_window(floor.now)) ++floor.result.outcome.machines[machine.group->id].failures;
    floor.touch(*machine.group);
  }
  if (machine.down && machine.repair_left == kNoTime) {
    machine.down = false;
    draw_next_failure(machine, *failures);
    floor.touch(*machine.group);
  }
}

}  // namespace shoptwin
