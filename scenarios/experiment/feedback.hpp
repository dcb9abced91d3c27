#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "scenarios/experiment/shop_objective.hpp"

namespace shoptwin {

/// The ways in which the feedback loop changes a schedule; `path` is a stretch of tabu search, `dates` one of
/// the evolution strategy, and `tools` one of the search that keeps tools in.
enum class Move { rule, plans, arrivals, order, path, dates, tools };
inline constexpr std::array<std::string_view, 7> kMoveNames{"rule", "plans", "arrivals", "order",
                                                            "path", "dates", "tools"};

struct MoveCount {
  std::int64_t tried = 0;
  std::int64_t better = 0;  ///< Than the schedule that it was made from.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(tried, better);
  }
};
using MoveCounts = std::vector<MoveCount>;

/// How the feedback loop went.
struct Feedback {
  struct Round {
    std::int64_t evaluations = 0;  ///< So far.
    double value = 0;              ///< Of the best so far, on the search's own draws.
    double setups = 0;
    int plans = 0;        ///< The different plans known so far.
    std::string dearest;  ///< What was priced highest for this round.
  };

  ShopObjective objective = ShopObjective::makespan;
  std::int64_t evaluations = 0;
  bool improved = false;
  std::vector<Round> rounds;  ///< The first is the baseline.
  std::vector<std::string> explanation;
  MoveCounts moves = MoveCounts(kMoveNames.size());
};

}  // namespace shoptwin
