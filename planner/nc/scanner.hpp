#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "planner/nc/fault.hpp"

namespace shoptwin::nc {

/// A number as it is written. Some words have another unit if the decimal point is left out.
struct Literal {
  double value = 0;
  bool has_point = false;
};

/// Takes the text of a block apart, from the left.
class Scanner {
 public:
  explicit Scanner(std::string_view block) : whole_(block), rest_(block) {}

  bool at_end() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }
  /// The next character, or NUL at the end.
  char peek() const { return rest_.empty() ? '\0' : rest_.front(); }
  void skip() { rest_.remove_prefix(1); }
  /// Passes over the text if it comes next.
  bool take(std::string_view text) {
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }
  void expect(std::string_view text) {
    if (!take(text)) fail();
  }
  /// A number with or without a sign, if one comes next.
  std::optional<Literal> take_literal() {
    const bool is_negative = peek() == '-';
    std::size_t at = is_negative || peek() == '+' ? 1 : 0;
    double digits = 0;
    double scale = 1;
    int count = 0;
    bool has_point = false;
    for (; at < rest_.size(); ++at) {
      const char letter = rest_[at];
      if (letter == '.' && !has_point) {
        has_point = true;
      } else if (letter >= '0' && letter <= '9') {
        digits = digits * 10 + (letter - '0');
        scale *= has_point ? 10 : 1;
        ++count;
      } else {
        break;
      }
    }
    if (count == 0 || count > kMostDigits) return std::nullopt;
    rest_.remove_prefix(at);
    return Literal{(is_negative ? -digits : digits) / scale, has_point};
  }
  /// The number after `letter`, if both come next, as in N10 or O1001.
  std::optional<int> take_label(char letter) {
    if (peek() != letter) return std::nullopt;
    Scanner ahead = *this;
    ahead.skip();
    const auto number = ahead.take_literal();
    if (!number || number->value < 0 || number->value > INT32_MAX) return std::nullopt;
    *this = ahead;
    return static_cast<int>(number->value);
  }
  /// The number of the program that begins with this block, if one does. ISO tapes write a colon for the O.
  std::optional<int> take_program_number() { return take_label(peek() == ':' ? ':' : 'O'); }
  [[noreturn]] void fail() const { throw NotUnderstood(excerpt(whole_) + " cannot be read as ISO code"); }

 private:
  static constexpr int kMostDigits = 100;  ///< With many more, a number would overflow.

  std::string_view whole_;
  std::string_view rest_;
};

}  // namespace shoptwin::nc
