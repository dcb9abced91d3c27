#include "planner/search/likeness.hpp"

#include <algorithm>

namespace shoptwin {

Likeness::Likeness(const SearchSpace& space)
    : counts_tools_(space.objective != Objective::setups && std::ranges::any_of(space.stations, [](const Station& at) {
                      return at.tool_change + at.tool_load > 0;
                    })) {
  for (const Unit& unit : space.units) {
    Common& own = candidates_.emplace_back();
    own.machines.resize(space.machine_count);
    // The last place stands for no clamping.
    own.clampings.resize(space.part.clampings.size() + 1);
    own.tools.resize(space.tools.size());
    for (const Choice& choice : unit.choices) {
      const Station& at = space.stations[choice.station];
      own.machines.set(at.machine);
      own.clampings.set(at.clamping ? at.clamping.index() : space.part.clampings.size());
      for (const int tool : unit.tools_for(choice)) own.tools.set(tool);
    }
  }
}

double Likeness::similarity(const Common& common, int unit) const {
  const Common& own = candidates_[unit];
  const int shared =
      (common.machines.intersects(own.machines) ? 1 : 0) + (common.clampings.intersects(own.clampings) ? 1 : 0);
  return counts_tools_ ? (shared + (common.tools.intersects(own.tools) ? 1 : 0)) / 3.0 : shared / 2.0;
}

void Likeness::add(Common& common, int unit) const {
  const Common& own = candidates_[unit];
  if (!common.machines.intersects(own.machines) || !common.clampings.intersects(own.clampings)) {
    common = own;
    return;
  }
  common.machines &= own.machines;
  common.clampings &= own.clampings;
  if (common.tools.intersects(own.tools)) {
    common.tools &= own.tools;
  } else {
    common.tools = own.tools;
  }
}

}  // namespace shoptwin
