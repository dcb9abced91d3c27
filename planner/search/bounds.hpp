#pragma once

#include "planner/search/space.hpp"

namespace shoptwin {

/// Sets of compulsory operations of which no two can share a station, a machine, or a tool on one machine.
/// A plan needs as many setups, machines or runs of one tool as such a set has members.
struct Incompatibles {
  explicit Incompatibles(const SearchSpace& space);

  std::vector<int> by_station;
  std::vector<int> by_machine;
  std::vector<int> by_tool;
  Score opening = kViolation;      ///< The least that any setup costs.
  Score tool_change = kViolation;  ///< The least that any tool change costs.
};

/// For each compulsory operation, the setups that it and those behind it need at least.
std::vector<int> setups_behind(const SearchSpace& space);

/// No valid plan has fewer setups.
int least_setups(const SearchSpace& space);

/// No valid plan that has at least `setups` setups scores less.
Score least_score(const SearchSpace& space, int setups);

}  // namespace shoptwin
