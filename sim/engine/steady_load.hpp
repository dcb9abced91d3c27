#pragma once

#include "sim/model/routes.hpp"

namespace shoptwin {

/// The sums of one full load, where a person loads the machine and it then runs its cycle alone, all on fixed times.
///
/// That is most of what happens in a shop with tended machines, thousands of times for each lot. With these sums, a
/// load that nothing disturbs is done in one go instead of task by task. The results are the same either way.
struct SteadyLoad {
  /// `first` stays null if the setup's loads are not of this kind.
  static SteadyLoad of(const SetupSheet& sheet);

  const SetupStep* first = nullptr;  ///< The loading.
  std::span<const CrewId> crews{};   ///< Who may do it.
  int pieces = 0;
  Duration piece_loading{};
  Duration loading{};
  Duration cycle{};
  // The parts of the cycle in each state.
  Duration pallet_change{};
  Duration tool_changes{};  ///< With the indexing.
  Duration cutting{};
  MachineState last_state = MachineState::run;
  /// The one that it begins and ends with.
  CuttingPosition position{};
  int tasks = 0;
  bool has_chance = false;  ///< A piece may be scrapped or need rework, and its load is then not steady.
};

}  // namespace shoptwin
