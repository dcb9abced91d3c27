#pragma once

#include <array>
#include <cstdint>
#include <istream>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "planner/nc/budget.hpp"
#include "planner/nc/limits.hpp"

namespace shoptwin::nc {

/// A place in a file, to come back to.
struct Mark {
  std::int64_t offset = 0;
  int line = 1;
};

/// Reads a file block by block, through a small window. A block comes in capitals, and without comments, spaces, or
/// the slash of block delete: the switch for that is taken to be off, so every block runs.
class Tape {
 public:
  Tape(std::string name, std::unique_ptr<std::istream> stream, Budget& budget);

  /// The next block that is not empty, valid until the next call. Throws a Refusal if the file is not text.
  std::optional<std::string_view> next();
  const std::string& name() const { return name_; }
  /// Where the block that was read last begins.
  Mark last() const { return last_; }
  /// Where the next block will be looked for.
  Mark mark() const { return at_; }
  void seek(Mark mark) { at_ = mark; }

 private:
  static constexpr std::size_t kWindowBytes = 8192;
  enum class Encoding { bytes, utf16_low_first, utf16_high_first };

  /// Makes the window begin at the present place.
  void fill_window();
  unsigned char take();
  /// Reads up to the end of a block, which may be empty.
  std::string_view read_block();
  [[noreturn]] void refuse(std::string why) const;

  std::string name_;
  std::unique_ptr<std::istream> stream_;
  Budget* budget_;
  Encoding encoding_ = Encoding::bytes;
  std::int64_t size_ = 0;  ///< This and all offsets count characters, which in UTF-16 have two bytes.
  char line_end_ = '\n';   ///< What the lines are counted by.
  std::string window_;
  std::int64_t window_start_ = 0;
  Mark at_;
  Mark last_;
  std::array<char, kMostLineBytes> block_{};
};

}  // namespace shoptwin::nc
