#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "scenarios/document/dates.hpp"
#include "scenarios/document/demand_period.hpp"

namespace shoptwin {

/// A month, week or quarter as a sheet writes it, before the sheet's other periods have settled what it leaves open.
struct WrittenPeriod {
  std::optional<DemandPeriod::Kind> kind{};  ///< None for a date or for numbers alone, like 01/2027.
  std::optional<int> year{};
  int number = 0;
  bool year_could_be_day = false;  ///< As in Jan 27 or 01/27.
  /// Of a month's name that is not English, in place of `number`.
  std::vector<MonthMeaning> month_meanings{};
  std::optional<WrittenDate> date{};  ///< A day within the period, in place of `year` and `number`.

  bool has_year() const { return year || date; }
};

/// Like Jan 27, janv.-27, 01/2027, 202701, KW 5/27, 1Q27, a date, or a spreadsheet's number for one. A month's name, a
/// week, a quarter or a number may also come without a year. Words like Qty and Forecast are passed over.
std::optional<WrittenPeriod> parse_written_period(std::string_view text);

/// The kind of period that a word like Month, KW or Quartal stands for. The word is folded.
std::optional<DemandPeriod::Kind> period_kind_called(std::string_view word);

/// Whether the text only says that figures are pieces or a forecast, like "Qty" or "Forecast (pcs)".
bool only_says_pieces(std::string_view text);

/// A year of this century in four digits.
std::optional<int> full_year_in(std::string_view digits);

}  // namespace shoptwin
