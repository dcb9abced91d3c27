#pragma once

#include <vector>

#include "planner/core/ids.hpp"

namespace shoptwin {

/// An operation with the tool and direction chosen for it; either is none where the operation needs none.
struct Cut {
  OperationId operation;
  ToolId tool;
  DirectionId direction;

  auto operator<=>(const Cut&) const = default;
  template <class Archive>
  void serialize(Archive& archive) {
    archive(operation, tool, direction);
  }
};

/// One clamping of a part on one machine, with the operations cut in it, in order.
struct Setup {
  GroupId machine;
  ClampingId clamping;  ///< None where no operation needs one.
  std::vector<Cut> cuts;
  bool fixed = false;  ///< Its lots never go to an alternate.

  auto operator<=>(const Setup&) const = default;
  template <class Archive>
  void serialize(Archive& archive) {
    archive(machine, clamping, cuts, fixed);
  }
};

/// A part's setups, in order.
using Plan = std::vector<Setup>;

}  // namespace shoptwin
