#pragma once

#include "planner/core/random_stream.hpp"
#include "planner/search/space.hpp"

namespace shoptwin {

/// Builds a sequence one operation at a time, offering those whose predecessors are done.
/// Among them it holds back, while it can, those that would break a `same_setup` or clamping rule.
class Walk {
 public:
  explicit Walk(const SearchSpace& space) : space_(space) {}

  /// Starts afresh, with one of each group of alternatives drawn at random.
  void begin(RandomStream& random);
  /// Empty when the sequence is whole.
  const std::vector<int>& open();
  void take(int unit);
  const Sequence& sequence() const { return sequence_; }

 private:
  enum class Mark : char { left_out, to_do, done };

  bool usable(int station) const;
  bool strands_another(int unit) const;
  void want(int unit);
  int reluctance(int unit) const;

  const SearchSpace& space_;
  Sequence sequence_;
  std::vector<Mark> marks_;
  std::vector<int> waits_for_;
  std::vector<int> ready_;
  std::vector<int> preferred_;
  std::vector<char> wanted_;  ///< A `same_setup` group that has begun needs it.
  int wanted_count_ = 0;
};

}  // namespace shoptwin
