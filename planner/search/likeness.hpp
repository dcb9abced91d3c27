#pragma once

#include <boost/dynamic_bitset.hpp>

#include "planner/search/space.hpp"

namespace shoptwin {

/// How alike operations are, by what the paper lets decide a setup: the machine and the direction. A clamping stands
/// for the directions that it offers. The tool counts too where the objective charges for changing or loading it.
class Likeness {
 public:
  /// The candidates that some operations in a row all have.
  struct Common {
    boost::dynamic_bitset<> machines;
    boost::dynamic_bitset<> clampings;
    boost::dynamic_bitset<> tools;
  };

  explicit Likeness(const SearchSpace& space);

  const Common& of(int unit) const { return candidates_[unit]; }
  /// The share of the attributes in which the operation has a candidate among these.
  double similarity(const Common& common, int unit) const;
  /// Narrows what the setup under way has in common by one more operation, or begins the next setup with that.
  void add(Common& common, int unit) const;

 private:
  std::vector<Common> candidates_;
  bool counts_tools_;
};

}  // namespace shoptwin
