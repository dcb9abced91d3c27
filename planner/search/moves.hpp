#pragma once

#include "planner/search/decoder.hpp"
#include "planner/search/river.hpp"

namespace shoptwin {

/// Proposes neighbours of a sequence: a block of operations moves elsewhere and carries its dependants along.
class Moves {
 public:
  Moves(const SearchSpace& space, const River& river);

  /// Notes the present plan, so that blocks can be its setups, machines and runs of one tool.
  void observe(const std::vector<Decoder::Step>& path);
  /// Notes the sequence whose neighbours are wanted.
  void stand_on(const Sequence& sequence);
  /// False if the random choice gave no new sequence.
  bool propose(Sequence& neighbour, RandomStream& random);

 private:
  std::pair<int, int> pick_block(RandomStream& random) const;
  bool share_a_direction(int unit, int other) const;
  int pick_gap(int from, int to, RandomStream& random) const;
  void carry(Sequence& neighbour, int from, int to, int gap);
  bool reverse(Sequence& neighbour, int from, int to) const;
  bool exchange_alternative(Sequence& neighbour, RandomStream& random);

  const SearchSpace& space_;
  const River& river_;
  Sequence sequence_;
  std::vector<int> position_;
  std::vector<Choice> chosen_;
  std::vector<std::vector<int>> akin_;  ///< For each station, the operations that it can do.
  std::vector<std::int64_t> carried_in_;
  std::int64_t move_ = 0;
  std::vector<int> load_;
};

}  // namespace shoptwin
