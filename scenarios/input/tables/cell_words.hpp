#pragma once

#include <optional>

#include "scenarios/input/tables/fields.hpp"

namespace shoptwin {

// What exports write in cells besides names, numbers and dates.

/// Like "-" or "n/a".
bool stands_for_nothing(std::string_view cell);
/// Like 00.00.0000, or the first or last day that a database knows.
bool stands_for_no_date(std::string_view cell);
/// Like 06:30 or 2:30 PM, but not 6.30, which may be decimal hours.
bool is_time_of_day(std::string_view cell);
/// Yes or no, or a status that says whether something is over.
std::optional<bool> flag_of(std::string_view cell);
/// Whether a status says that an order or step is over or called off.
bool is_closed_status(std::string_view cell);
/// Whether the cell looks like a value of this type, though it may turn out to be a wrong one.
bool could_be(Field::Type type, std::string_view cell);

}  // namespace shoptwin
