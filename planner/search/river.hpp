#pragma once

#include "planner/search/likeness.hpp"
#include "planner/search/settings.hpp"
#include "planner/search/walk.hpp"

namespace shoptwin {

/// One drop's way through all the operations.
struct Drop {
  Sequence path;
  double soil = 0;
  double velocity = 0;
};

/// The soil on the way from each operation to each other, and the drops that wash it away. The formulas are in
/// docs/planner.md.
class River {
 public:
  /// The global update multiplies soil by 1.9 with the paper's settings, so soil and velocity are held within this.
  static constexpr double kLimit = 1e12;

  River(const SearchSpace& space, const DropSettings& settings, bool use_soil);

  Drop flow(RandomStream& random);
  /// The global update, on the best path of an iteration.
  void reward(const Sequence& path, double carried);

  double soil(int from, int to) const { return soil_[edge(from, to)]; }
  double first_soil(int from, int to) const { return first_soil_[edge(from, to)]; }
  bool uses_soil() const { return use_soil_; }

 private:
  std::size_t edge(int from, int to) const { return from * size_ + to; }
  double hindrance(const Likeness::Common& common, int to) const;
  int next_node(int from, const std::vector<int>& open, RandomStream& random);

  const DropSettings& settings_;
  bool use_soil_;
  std::size_t size_;
  Walk walk_;
  Likeness likeness_;
  Likeness::Common under_way_;  ///< Of the setup that the drop is in.
  std::vector<double> first_soil_;
  std::vector<double> soil_;
  std::vector<double> odds_;
};

}  // namespace shoptwin
