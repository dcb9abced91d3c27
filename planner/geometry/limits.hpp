#pragma once

#include <cstddef>

/// What a CAD file and the geometry program may not exceed; docs/limits.md lists these for users.
namespace shoptwin::geometry::limits {

inline constexpr std::size_t kFileBytes = std::size_t{100} << 20;
inline constexpr std::size_t kFaces = 5000;
inline constexpr int kSeconds = 60;
inline constexpr std::size_t kMemoryBytes = std::size_t{2} << 30;
/// Of the diagonal of a part's box, in millimetres. Beyond these, the file's unit is surely wrong.
inline constexpr double kSmallestPart = 0.1;
inline constexpr double kLargestPart = 100'000;

}  // namespace shoptwin::geometry::limits
