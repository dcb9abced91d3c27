#pragma once

#include "planner/search/space.hpp"

namespace shoptwin {

/// Adds the tools and the skill of an operation to those of a setup. `held` has `test` and `set` like a bitset, for
/// numbers below `SearchSpace::item_count`. It gives false if the operation cannot join the setup, which is then left
/// in no useful state.
template <class Items>
bool admit(const SearchSpace& space, int unit, const Choice& choice, Items& held, int& pockets, Score& cost) {
  if (const int skill = space.units[unit].skill; skill != 0 && !held.test(skill)) {
    if (std::ranges::any_of(space.skills_against(skill), [&](int other) { return held.test(other); })) return false;
    held.set(skill);
  }
  const Station& station = space.stations[choice.station];
  if (!station.minds_tools()) return true;
  for (const int tool : space.units[unit].tools_for(choice)) {
    const int needed = space.tool_on(station, tool).pockets;
    if (needed == 0 || held.test(tool)) continue;
    held.set(tool);
    pockets += needed;
    cost += space.loading(station, tool);
  }
  return station.magazine == 0 || pockets <= station.magazine;
}

/// The tools and skills of one setup, for the searches that build only a few setups at a time.
class SetupContents {
 public:
  /// Adds the operation, or gives false and stays as it was.
  bool add(const SearchSpace& space, int unit, const Choice& choice) {
    const auto before = std::tuple(held_.items.size(), pockets_, loading_);
    if (admit(space, unit, choice, held_, pockets_, loading_)) return true;
    held_.items.resize(std::get<0>(before));
    std::tie(std::ignore, pockets_, loading_) = before;
    return false;
  }
  /// Whether the choice would take more of a magazine that can overflow.
  bool needs_room_for(const SearchSpace& space, int unit, const Choice& choice) const {
    const Station& station = space.stations[choice.station];
    return station.magazine > 0 && std::ranges::any_of(space.units[unit].tools_for(choice), [&](int tool) {
             return space.tool_on(station, tool).pockets > 0 && !held_.test(tool);
           });
  }
  /// What the loading of its tools scores.
  Score loading() const { return loading_; }

 private:
  struct List {
    std::vector<int> items;

    bool test(int item) const { return contains(items, item); }
    void set(int item) { items.push_back(item); }
  };

  List held_;
  int pockets_ = 0;
  Score loading_ = 0;
};

}  // namespace shoptwin
