#pragma once

#include <cstdint>

#include "planner/nc/fault.hpp"

namespace shoptwin::nc {

/// Bounds the work on one program, so that a loop without end is refused within about a second. The unit is the work of
/// reading one byte. Each file brings enough to be read through and searched, so only repetition can use it up.
class Budget {
 public:
  static constexpr std::int64_t kBlock = 8;  ///< A block costs this besides its bytes.
  static constexpr std::int64_t kMove = 8;
  static constexpr std::int64_t kSeek = 128;

  void add_file(std::int64_t bytes) { left_ += kPerFileByte * bytes; }
  void spend(std::int64_t work) {
    left_ -= work;
    if (left_ >= 0) return;
    throw Fault(
        "the program still repeats after millions of blocks and moves, so it seems endless; check the loop's "
        "condition, the number of repeats, and the depth of each peck or pass");
  }

 private:
  static constexpr std::int64_t kForRepeats = 100'000'000;
  static constexpr std::int64_t kPerFileByte = 6;

  std::int64_t left_ = kForRepeats;
};

}  // namespace shoptwin::nc
