#pragma once

#include <bitset>
#include <optional>

#include "planner/search/space.hpp"

namespace shoptwin {

inline constexpr int kMostExactOperations = 128;
using UnitSet = std::bitset<kMostExactOperations>;

/// How far a plan has come, as far as the rest of the plan can tell.
struct Progress {
  UnitSet settled;  ///< Cut, or an alternative that can no longer be.
  UnitSet cut;      ///< Of those that a rule or a split asks about, the ones that were really cut.
  bool operator==(const Progress&) const = default;
};

/// The plan rules as steps from one Progress to the next; a step that breaks one gives nothing.
class ProgressRules {
 public:
  explicit ProgressRules(const SearchSpace& space);

  std::optional<Progress> end_setup(Progress progress) const;
  std::optional<Progress> begin_setup(Progress progress, const Station& station) const;
  std::optional<Progress> cut(Progress progress, int unit) const;
  /// A quick test that `cut` can succeed.
  bool ready(const Progress& progress, int unit) const {
    return !progress.settled[unit] && (earlier_[unit] & ~progress.settled & ~optional_).none();
  }
  const UnitSet& feature(int number) const { return features_[number]; }

 private:
  bool skip(Progress& progress, const UnitSet& units) const;

  const SearchSpace& space_;
  UnitSet optional_;
  UnitSet watched_;
  UnitSet impossible_;
  std::vector<UnitSet> earlier_;
  std::vector<UnitSet> alternatives_;
  std::vector<UnitSet> bonds_;
  std::vector<UnitSet> features_;
  Table<ClampingId, std::pair<UnitSet, UnitSet>> after_and_before_;
};

UnitSet unit_set(const std::vector<int>& units);

}  // namespace shoptwin
