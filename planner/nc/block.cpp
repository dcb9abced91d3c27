#include "planner/nc/block.hpp"

#include <fmt/core.h>

#include <cmath>

#include "planner/nc/expression.hpp"
#include "planner/nc/fault.hpp"
#include "planner/nc/limits.hpp"

namespace shoptwin::nc {
namespace {

/// A computed value has no spelling. A large whole one is taken to lack the decimal point, because in a word that
/// minds the point, it can only be meant as milliseconds or as the control's increments.
Literal as_if_written(double value) {
  constexpr double kLeastWithoutPoint = 50;
  return {value, value < kLeastWithoutPoint || value != std::round(value)};
}

}  // namespace

void Block::add(char letter, Literal number) {
  if (std::abs(number.value) > (letter == 'G' ? kLargestCode : kLargestNumber))
    throw Fault(fmt::format("{}{:g} is too large for any machine; check the number", letter, number.value));
  if (letter == 'G' && g_count_ < kMostCodes) {
    g_codes_[g_count_++] = static_cast<int>(std::lround(number.value * 10));
  } else if (letter == 'M' && m_count_ < kMostCodes) {
    m_codes_[m_count_++] = static_cast<int>(std::lround(number.value));
  } else if (has(letter)) {
    throw NotUnderstood(fmt::format("this block has too many {} words", letter));
  }
  present_ |= bit(letter);
  if (number.has_point) with_point_ |= bit(letter);
  values_[letter - 'A'] = number.value;
}

int Block::whole(char letter) const {
  const double value = (*this)[letter];
  if (value < 0) throw Fault(fmt::format("{}{:g} cannot be negative; check the number", letter, value));
  return static_cast<int>(std::lround(value));
}

Block read_words(Scanner& text, const Variables& variables) {
  Block block;
  while (!text.at_end()) {
    // `,C` and `,R` break a corner. The corner is timed as if it were sharp, which is a little longer.
    const bool breaks_corner = text.take(",");
    const char letter = text.peek();
    if (letter < 'A' || letter > 'Z' || (breaks_corner && letter != 'C' && letter != 'R')) text.fail();
    text.skip();
    std::optional<Literal> number = text.take_literal();
    if (!number) {
      const MacroValue value = ExpressionReader(text, variables).operand();
      // A macro leaves out the words whose arguments it did not get. Elsewhere the operator was meant to set the value.
      if (value.is_vacant && variables.is_in_macro()) continue;
      if (value.is_vacant) throw NotUnderstood(fmt::format("{} has a variable that the program has not set", letter));
      number = as_if_written(value.known());
    }
    if (!breaks_corner) block.add(letter, *number);
  }
  return block;
}

}  // namespace shoptwin::nc
