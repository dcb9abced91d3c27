#pragma once

#include <optional>

#include "scenarios/import/fields.hpp"

namespace shoptwin {

// What exports write in cells besides names, numbers and dates.

/// Like "-" or "n/a".
bool stands_for_nothing(std::string_view cell);
/// Like 12, -0.5, 1.200,50 or 2:30, in whichever convention.
bool looks_like_number(std::string_view cell);
/// What is written for a tick box: 1, X, yes or true if it is ticked, and 0, no or false if it is not.
std::optional<bool> tick_of(std::string_view cell);
/// How urgent a priority's words sound; 0 is normal. Nothing if they are not known.
std::optional<int> urgency_of(std::string_view cell);
/// Yes or no, or a status that says whether something is over.
std::optional<bool> flag_of(std::string_view cell);
/// Whether a status says that an order or step is over or called off.
bool is_closed_status(std::string_view cell);
/// Whether the cell looks like a value of this type, though it may turn out to be a wrong one.
bool could_be(Field::Type type, std::string_view cell);

}  // namespace shoptwin
