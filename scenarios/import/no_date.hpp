#pragma once

#include "scenarios/document/dates.hpp"

namespace shoptwin {

/// Systems that cannot leave a date empty write a placeholder for it.
enum class Placeholder {
  none,
  likely,   ///< A date that is too far off to be meant, like 31.12.99 or 1970-01-01.
  certain,  ///< Like 00.00.0000, or the first or last day that a database knows.
};

/// `date` is what `parse_date` makes of the cell. `start_year` is the scenario's, if that is known.
Placeholder placeholder_in(std::string_view cell, const std::optional<WrittenDate>& date,
                           std::optional<int> start_year);

}  // namespace shoptwin
