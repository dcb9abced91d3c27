#pragma once

#include "planner/search/moves.hpp"
#include "planner/search/quick_scorer.hpp"
#include "planner/search/record.hpp"

namespace shoptwin {

/// The local search of `iwd`: simulated annealing over block moves, each sequence with its best resources.
class Annealer {
 public:
  struct Found {
    Sequence sequence;
    Score score = kUnreachable;
  };

  Annealer(const SearchSpace& space, const River& river, SearchRecord& record, RandomStream& random);

  /// Scores one sequence and offers it to the record.
  Score judge(const Sequence& sequence);
  /// Cools from `hot` to `cold` over this much work, and gives the best that it met.
  Found anneal(Sequence sequence, double hot, double cold, std::int64_t work);

 private:
  /// The sequence's score, or any score over `limit` if it is over.
  Score score_within(const Sequence& sequence, Score limit);

  const SearchSpace& space_;
  SearchRecord& record_;
  RandomStream& random_;
  Moves moves_;
  QuickScorer quick_scorer_;
  Decoder decoder_;
};

}  // namespace shoptwin
