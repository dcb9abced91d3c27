#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace shoptwin {

/// A plan's worth as one whole number, less being better. Ranked objectives are packed into it by weight.
using Score = std::int64_t;

/// The wait and the move that follow an operation, or a setup as far as it has come, as places in GapScores.
struct Gap {
  std::int16_t wait = 0;  ///< 0: none.
  std::int16_t move = 0;  ///< 0: the shop's.

  /// A setup takes the longest of its operations'.
  Gap with(Gap other) const { return {std::max(wait, other.wait), std::max(move, other.move)}; }
  bool operator==(const Gap&) const = default;
};

/// What waits and moves score. Behind their first entries both lists rise. Every change of machine pays for the
/// shortest move anyway, so `moves` has only what each takes more than that.
struct GapScores {
  std::vector<Score> waits{0};
  std::vector<Score> moves{0};

  bool any() const { return waits.size() > 1 || moves.size() > 1; }
  /// What an operation adds to its setup's wait.
  Score added(Gap setup, Gap operation) const {
    return operation.wait > setup.wait ? waits[operation.wait] - waits[setup.wait] : 0;
  }
  /// The most that a setup with `a` can yet pay more than one with `b`, whatever operations join both.
  Score handicap(Gap a, Gap b) const {
    if (a == b) return 0;
    // An operation with a short move of its own would rid `b` of the shop's.
    const Score least_of_b = b.move == 0 ? 0 : moves[b.move];
    return added(a, b) + (a.move == b.move ? 0 : std::max<Score>(0, moves[a.move] - least_of_b));
  }
};

}  // namespace shoptwin
