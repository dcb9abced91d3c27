#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <tuple>
#include <vector>

#include "planner/model/equipment.hpp"

namespace shoptwin {

/// The tools in one machine's magazine, and the rule for which of them make room for others.
///
/// It holds only how many copies of each tool are there. Which copies those are, and their wear, is the simulation's
/// business. It takes memory in proportion to the shop's tools.
class Magazine {
 public:
  /// The `next_use` of a tool that nobody is known to need.
  static constexpr int kNotNeeded = std::numeric_limits<int>::max();

  /// As it is at the start, with its `resident` and `loaded` tools.
  Magazine(const Equipment& equipment, GroupId machine);

  int copies_of(ToolId tool) const { return tools_[tool].copies; }
  bool has(ToolId tool) const { return copies_of(tool) > 0; }
  /// The tools in it that are not resident, in no order.
  const std::vector<ToolId>& removable() const { return removable_; }
  /// The pockets that it lacks for so many more copies; 0 if they fit.
  int pockets_short_for(int copies) const { return std::max(0, copies - free_pockets_); }

  /// Adds copies of a tool that is not resident, or takes them out if the number is negative.
  void change(ToolId tool, int copies);
  /// Notes that a setup is beginning which needs the tool.
  void use(ToolId tool) { tools_[tool].last_use = ++uses_; }

  /// Of the `candidates`, those that have to go so that `copies` more fit. The one that is needed last goes first,
  /// which gives the fewest loads for a fixed order of work (Tang and Denardo, 1988). Ties go to the one unused
  /// longest. A tool goes with its sisters. `next_use` gives a tool's first place in the coming work, or kNotNeeded.
  template <class NextUse>
  std::vector<ToolId> to_take_out(std::vector<ToolId> candidates, int copies, NextUse next_use) const {
    const auto stays_longer = [&](ToolId a, ToolId b) {
      return std::tuple(next_use(a), tools_[b].last_use) < std::tuple(next_use(b), tools_[a].last_use);
    };
    std::vector<ToolId> leaving;
    std::ranges::make_heap(candidates, stays_longer);
    for (int lacking = pockets_short_for(copies); lacking > 0 && !candidates.empty(); candidates.pop_back()) {
      std::ranges::pop_heap(candidates, stays_longer);
      leaving.push_back(candidates.back());
      lacking -= copies_of(candidates.back());
    }
    return leaving;
  }

 private:
  struct Entry {
    int copies = 0;
    std::int64_t last_use = 0;
  };

  Table<ToolId, Entry> tools_;
  std::vector<ToolId> removable_;
  int free_pockets_;
  std::int64_t uses_ = 0;
};

}  // namespace shoptwin
