#pragma once

#include "planner/process/planning.hpp"

namespace shoptwin::process {

/// A way to hold the part, whatever the machine.
struct Grip {
  HolderKind kind = HolderKind::vise;
  int up = 0;          ///< The direction that points away from the fixture.
  double opening = 0;  ///< That its jaws need.
  int jaw_axis = -1;
  std::vector<int> features{};  ///< That it locates on or grips.
  std::string description{};
  geometry::Box held{};  ///< What the jaws grip, or the plate carries.
};

/// Whether the first setup holds stock that is then cut away, so that all others must follow it.
bool begins_with_stock(const Planning& planning);
/// The ways to hold the stock in the first setup, the best first.
std::vector<Grip> stock_grips(const Planning& planning);
/// The ways to hold the part by its own faces with a direction up, the best first. There may be none.
std::vector<Grip> part_grips(const Planning& planning, int up);

}  // namespace shoptwin::process
