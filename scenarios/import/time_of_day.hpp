#pragma once

#include <optional>
#include <string_view>

#include "planner/core/duration.hpp"

namespace shoptwin {

/// How a column writes a time of day as a bare number. Each example is half past eight.
struct ClockStyle {
  enum class Form {
    counted,  ///< 8.5 or 510: so many of `unit` after midnight.
    dotted,   ///< 8.30
    packed,   ///< 0830 or 083000
  };

  Form form = Form::counted;
  Duration unit = std::chrono::hours(1);
};

/// Like 06:30 or 2:30 PM, but not 6.30, which may be decimal hours.
bool is_time_of_day(std::string_view cell);
/// The time since midnight. It may be on the next day, because some systems count a night shift on past 24.
std::optional<std::chrono::seconds> time_of_day_in(std::string_view cell, const ClockStyle& style);

}  // namespace shoptwin
