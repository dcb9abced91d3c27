#pragma once

#include "planner/search/breaks.hpp"

namespace shoptwin {

/// Scores a sequence that differs little from the last accepted one, at a fraction of the decoder's effort.
///
/// It is the decoder's shortest path without the memory of splits, magazines, tool loads, skills, directions and first
/// tools: so it never exceeds the decoder's score, and equals it where the space has no memory. Each operation keeps
/// the costs of its choices less their least. Behind a change these soon come out as they were, and from there to the
/// next change nothing is computed.
class QuickScorer {
 public:
  explicit QuickScorer(const SearchSpace& space);

  Score score(const Sequence& sequence);
  /// Makes the sequence that was scored last the one that others are compared with.
  void accept();
  std::int64_t work() const { return work_; }

 private:
  /// An operation's choices on one machine: stations by tools.
  struct Block {
    int machine;
    int first_choice;
    int first_station;
    int stations;
    int tools;
  };
  struct Memo {
    int previous = -2;
    std::uint64_t rules = 0;
    Score gain = 0;
  };

  std::uint64_t rules_at(int position, int unit) const;
  Score step(int position, int previous, const Score* before, int unit, Score* costs);
  void join(int position, int previous, const Score* before, const Block& from, int unit, const Block& to,
            Score* costs);

  const SearchSpace& space_;
  Breaks breaks_;
  std::vector<std::vector<Block>> blocks_;
  std::vector<std::size_t> offsets_;
  std::vector<Score> accepted_;
  std::vector<Score> trial_;
  std::vector<Memo> memos_;
  std::vector<std::pair<int, Memo>> changed_;
  std::vector<int> tool_match_;
  std::vector<Score> tool_exit_;
  std::int64_t work_ = 0;
};

}  // namespace shoptwin
