#pragma once

#include <cstddef>
#include <cstdint>

/// What a program may not exceed; docs/programs.md lists these for users.
namespace shoptwin::nc {

inline constexpr std::uintmax_t kMostFileBytes = std::uintmax_t{256} << 20;
inline constexpr std::size_t kMostLineBytes = 4096;
inline constexpr std::size_t kMostFiles = 200;
inline constexpr std::size_t kMostJumpTargets = 100'000;  ///< Subprograms in a file, and jumps that are remembered.
inline constexpr std::size_t kMostCallDepth = 20;
inline constexpr int kMostBracketDepth = 50;
inline constexpr std::size_t kMostToolCalls = 10'000;
inline constexpr std::size_t kMostContourPoints = 100'000;
inline constexpr int kMostSkippedBlocks = 100'000;
inline constexpr double kLargestNumber = 1e9;
inline constexpr double kMostSeconds = 366 * 86'400.0;

}  // namespace shoptwin::nc
