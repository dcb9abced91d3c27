#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace shoptwin {

/// A machine is in the first of these that applies.
enum class MachineState : std::uint8_t {
  closed,
  maintenance,
  down,
  waiting_crew,
  held,
  setup,
  load,
  tool_change,
  run,
  waiting_fixture,
  waiting_tool,
  idle
};
inline constexpr std::array<std::string_view, 12> kStateNames{
    "closed", "maintenance", "down", "waiting_crew",    "held",         "setup",
    "load",   "tool_change", "run",  "waiting_fixture", "waiting_tool", "idle"};

constexpr bool is_busy(MachineState state) { return state >= MachineState::setup && state <= MachineState::run; }

}  // namespace shoptwin
