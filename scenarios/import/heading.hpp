#pragma once

#include "scenarios/import/time_unit.hpp"

namespace shoptwin {

/// One column's header, taken apart. "Run Time (min/100)" has the name "runtime" and the unit "min per 100".
struct Heading {
  Heading() = default;
  explicit Heading(std::string_view written);

  std::string text;
  std::vector<std::string> words;  ///< Those before any bracket.
  std::string name;                ///< In the form of Field::headers.
  std::vector<std::string> unit;   ///< It may be none that is known.
  std::optional<double> pieces;    ///< As in "Run per 100 (min)".

  /// Whether the user means this column by what they typed, in whatever case and spacing.
  bool is_called(std::string_view typed) const;
  bool has_time_unit() const { return time_unit_of(unit).has_value(); }
  bool has_word(std::string_view list) const;
  /// German runs its words together, so they are looked for anywhere.
  bool has_syllable(std::string_view list) const;
};

}  // namespace shoptwin
