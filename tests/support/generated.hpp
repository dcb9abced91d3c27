#pragma once

#include <string>

namespace shoptwin {

/// A scenario with one small part, in which every kind of plan rule occurs now and then. It may have no valid plan.
std::string generated_part(int seed, int operations);

struct Ingredients {
  bool chance = true;  ///< Random times, scrap and arrivals.
  bool horizon = true;
  bool loads = true;      ///< Furnaces, pallets, transfer batches, first pieces, and cycles that go by the closing.
  bool tooling = false;   ///< Tool sets, magazines, sisters, pools, preparation, skills, teams and material dates.
  bool programs = false;  ///< NC programs, indexing, and steps under `first` and `last`.
  bool changes = false;   ///< Counts that change, and a shift that runs only on some dates.
};

/// A small scenario in which every rule of the floor occurs now and then. It can finish, unless a load fits no shift.
std::string generated_shop(int seed, Ingredients may_have = {});

/// The same, but every second seed has `tooling` too, and every third `programs`.
inline std::string any_generated_shop(int seed, Ingredients may_have = {}) {
  may_have.tooling = seed % 2 == 1;
  may_have.programs = seed % 3 == 2;
  return generated_shop(seed, may_have);
}

}  // namespace shoptwin
