#pragma once

#include <algorithm>
#include <chrono>

#include "planner/search/decoder.hpp"
#include "planner/search/settings.hpp"

namespace shoptwin {

/// A search's answer so far at the end of one iteration.
struct Milestone {
  std::int64_t evaluations = 0;
  double fitness = 0;  ///< For `iwd-paper` the soil carried, more being better; otherwise the objective's value.
  int setups = 0;
  double value = 0;  ///< The objective's value.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(evaluations, fitness, setups, value);
  }
};

/// What a search has found and spent, and whether it is to go on.
class SearchRecord {
 public:
  SearchRecord(const SearchSpace& space, const Equipment& equipment, const Goal& goal, const SearchSettings& settings);

  /// Keeps the sequence if it is the best so far.
  void offer(const Sequence& sequence, Score score);
  /// Keeps the plan if it is the best so far, whatever the decoder would make of its sequence.
  void offer(const std::vector<Decoder::Step>& path);
  /// Makes the sequence the answer, better or not.
  void replace(const Sequence& sequence, Score score);
  /// Counts one sequence as scored.
  void spend(std::int64_t work) {
    ++evaluations_;
    work_ += work;
  }
  void add_work(std::int64_t work) { work_ += work; }
  void end_iteration(std::optional<double> fitness = std::nullopt);
  /// A plan with this score ends the search.
  void aim_at(Score bound) { bound_ = std::max(bound_, bound); }
  /// Ends the search after this much more work, whatever time is left.
  void finish_within(std::int64_t work) { most_work_ = std::min(most_work_, work_ + work); }

  /// The bound is met, or the effort, the evaluations or the time are used up.
  bool over() const;
  /// The work that the search may still spend; under a time limit, an estimate.
  std::int64_t work_left() const;

  Score bound() const { return bound_; }
  Score score() const { return score_; }
  const Sequence& sequence() const { return sequence_; }
  std::int64_t work() const { return work_; }
  std::int64_t evaluations() const { return evaluations_; }
  const std::vector<Milestone>& history() const { return history_; }
  /// The best plan. Empty until a valid one has been offered.
  const Plan& plan();

 private:
  using Clock = std::chrono::steady_clock;

  const SearchSpace& space_;
  const Equipment& equipment_;
  const Goal& goal_;
  const SearchSettings& settings_;
  Clock::time_point begun_ = Clock::now();
  Sequence sequence_;
  Score score_ = kUnreachable;
  Score bound_ = -1;
  Plan plan_;
  std::int64_t work_ = 0;
  std::int64_t most_work_ = kUnreachable;
  std::int64_t evaluations_ = 0;
  std::vector<Milestone> history_;
};

}  // namespace shoptwin
