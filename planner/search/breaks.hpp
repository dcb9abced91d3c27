#pragma once

#include "planner/search/space.hpp"

namespace shoptwin {

/// Where in one sequence a new setup may begin, and on which stations: the `same_setup` and clamping rules.
class Breaks {
 public:
  explicit Breaks(const SearchSpace& space) : space_(space) {}

  void read(const Sequence& sequence);

  /// What the rules charge for a setup that begins at this position on this station: 0 or a violation.
  Score penalty(int position, const Station& station) const {
    if (!space_.has_rules()) return 0;
    const bool out_of_turn =
        station.in_turn && (position < turns_[station.clamping].first || position > turns_[station.clamping].second);
    return bonded_[position] > 0 || out_of_turn ? kViolation : 0;
  }

 private:
  const SearchSpace& space_;
  std::vector<int> position_;
  std::vector<int> bonded_;
  Table<ClampingId, std::pair<int, int>> turns_;
};

}  // namespace shoptwin
