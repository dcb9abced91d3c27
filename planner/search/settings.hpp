#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "planner/core/duration.hpp"

namespace shoptwin {

enum class Algorithm { iwd, iwd_paper, ga, exact };
inline constexpr std::array<std::string_view, 4> kAlgorithmNames{"iwd", "iwd-paper", "ga", "exact"};

/// The constants of the Intelligent Water Drops method; the defaults are the paper's, or the standard method's.
struct DropSettings {
  std::optional<int> drops;       ///< Default: the paper's 200, but fewer for `iwd`, which spends more on each.
  std::optional<int> iterations;  ///< Default: the paper's 30, but for `iwd` as many as its effort allows.
  double rho_local = 0.9;
  double rho_global = -0.9;
  double first_velocity = 4;
  double first_soil = 10'000;
  double a_v = 1;
  double b_v = 0.01;
  double c_v = 1;
  double a_s = 1;
  double b_s = 0.01;
  double c_s = 1;

  static constexpr int kPaperDrops = 200;
  static constexpr int kPaperIterations = 30;
};

/// How to search for a part's plan.
struct SearchSettings {
  Algorithm algorithm = Algorithm::iwd;
  std::uint64_t seed = 1;
  DropSettings drops;
  /// Search for this long in place of the fixed effort; the only setting under which a seed can give two plans.
  std::optional<Duration> time_limit;
  /// A multiple of the fixed effort.
  double effort = 1;
  /// For experiments: score exactly this many sequences, with no help from bounds or the beam search.
  std::optional<std::int64_t> evaluations;
  /// For experiments: false makes drops and moves ignore the soil.
  bool soil = true;
};

}  // namespace shoptwin
