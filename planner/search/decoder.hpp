#pragma once

#include "planner/search/breaks.hpp"

namespace shoptwin {

/// Turns a sequence into its best plan: a shortest path over station and tool.
///
/// Splits, magazines, tool loads, skills, gaps, indexing and the fetching back of a setup's first tool depend on the
/// whole setup so far, so each choice keeps several paths, none of which is sure to beat another. Up to `width` such
/// paths, the result is exact.
class Decoder {
 public:
  static constexpr int kQuick = 3;
  static constexpr int kThorough = 128;

  /// An operation's choice on the best path.
  struct Step {
    int unit;
    Choice choice;
    bool opens;  ///< A setup begins with it.
  };

  Decoder(const SearchSpace& space, int width);

  /// At least kViolation where the sequence has no valid plan.
  Score score(const Sequence& sequence);
  /// The best path of the sequence that was scored last.
  std::vector<Step> path() const;
  /// The paths compared so far: a measure of effort that does not depend on the computer.
  std::int64_t work() const { return work_; }

 private:
  struct Label {
    Score cost;
    int parent;
    int choice;
    int station;
    int tool;
    int first_tool;
    int start;   ///< The position where its setup began.
    int loaded;  ///< Where its set of tools and skills stands in `tool_sets_`.
    int pockets;
    Gap gap;
    TableDirections table{};
  };
  struct Exit {
    Score cost = kUnreachable;
    int label = -1;
  };

  Score closed(const Label& label) const;
  // Most of a search's time is spent in these. So what they call is inlined, and a space without indexing gets a
  // version that ignores it.
  template <bool kIndexes>
  [[gnu::flatten]] void extend(int position, int feature_seen_at);
  template <bool kIndexes>
  void keep_with_directions(const Label& label, int unit, std::size_t rivals);
  template <bool kIndexes>
  void keep(const Label& label, std::size_t rivals);
  template <bool kIndexes>
  bool dominates(const Label& a, const Label& b) const;
  void find_exits(int from, int to, bool clear);
  Label opened(int position, const Choice& choice, Gap gap) const;
  /// False if the operation cannot join the label's setup.
  bool add_items(Label& label, int unit, const Choice& choice);

  const SearchSpace& space_;
  std::size_t width_;
  int words_;
  std::vector<std::uint64_t> skills_;  ///< The set of them all.
  Breaks breaks_;
  Sequence sequence_;
  std::vector<Label> labels_;
  std::vector<int> layers_;      ///< Where each position's labels begin.
  std::vector<int> layer_sets_;  ///< Where each position's tool sets begin.
  std::vector<std::uint64_t> tool_sets_;
  std::vector<int> feature_seen_;
  Exit exit_;  ///< To another machine.
  std::vector<Exit> exit_by_machine_;
  std::vector<Exit> exit_by_tool_;
  int best_ = -1;
  std::int64_t work_ = 0;
};

/// Each setup gets the directions that need the least indexing.
Plan plan_of(const SearchSpace& space, const std::vector<Decoder::Step>& path);

}  // namespace shoptwin
