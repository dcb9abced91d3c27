#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "planner/core/duration.hpp"

namespace shoptwin {

/// What a number in a column of times stands for, such as min, h/100, pcs/h or min/lot.
struct TimeUnit {
  enum class Scope {
    unsaid,
    pieces,  ///< The number is a time for `pieces`.
    rate,    ///< The number is the pieces made in `length`.
    lot,     ///< The number is a time for the lot, whatever its size.
  };

  Duration length{};
  Scope scope = Scope::unsaid;
  double pieces = 1;
};

/// Folded words, split at signs and at the humps of a name like SetupHours. A slash is "per", and "%" is a word.
std::vector<std::string> words_of(std::string_view text);
std::string run_together(std::span<const std::string> words, std::string_view gap = "");

/// The pieces that words like "pc" or "100 pieces" stand for.
std::optional<double> pieces_in(std::span<const std::string> words);
std::optional<TimeUnit> time_unit_of(std::span<const std::string> words);
/// A code in Epicor's StdFormat column, where HR is not a plain hour.
std::optional<TimeUnit> epicor_unit_of(std::string_view code);

}  // namespace shoptwin
