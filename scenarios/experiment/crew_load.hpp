#pragma once

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// What the work up to the horizon asks of a list of crews, any of whose people can do it.
struct CrewLoad {
  std::vector<CrewId> crews;
  double on_shift_s = 0;  ///< Of all their people together, like the two below.
  /// Loading, attending and replacing tools, for each person that it takes.
  double work_s = 0;
  /// Changeovers, proving out and preparation, once for each lot. A lot that finds a machine set up needs less.
  double setting_s = 0;
  /// Some of it is a skill's, a team's, a preparation, a pool's or the replacing of sisters. A machine can then look
  /// idle, or keep up for the moment, while work piles up for want of people.
  bool is_unseen_at_machines = false;
};

/// For each list of crews that some step names. Its load includes that of the shorter lists within it. The shop has a
/// horizon.
std::vector<CrewLoad> crew_loads(const Shop& shop, const Schedule& schedule);

}  // namespace shoptwin
