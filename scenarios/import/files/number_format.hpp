#pragma once

#include "scenarios/import/files/grid.hpp"
#include "sim/model/wall_clock.hpp"

namespace shoptwin {

/// The years 2000 to 2099 as a spreadsheet's numbers.
inline constexpr double kFirstLikelySerial = 36'526;
inline constexpr double kLastLikelySerial = 73'050;

/// Workbooks count their days from one of these.
inline constexpr LocalDate kWindowsDayZero{1899, 12, 30};
inline constexpr LocalDate kMacDayZero{1904, 1, 1};

/// What one of Excel's number formats makes of a cell.
class NumberFormat {
 public:
  NumberFormat() = default;
  /// From a code like `yyyy-mm-dd` or `"WO-"0000`.
  explicit NumberFormat(std::string_view code);
  /// One of those that ECMA-376 gives a number in place of a code.
  static NumberFormat built_in(int id);

  bool shows_date_or_time() const { return date_ || time_; }

  /// Adds a number, stored as text, to the grid as the text that means the same.
  void add_number(Grid& grid, int line, std::size_t column, std::string_view stored, LocalDate day_zero) const;
  void add_text(Grid& grid, int line, std::size_t column, std::string_view text) const;

 private:
  /// A sign of the code: a placeholder like 0, #, . or @, or else text to be shown as it is.
  struct Sign {
    char letter;
    bool literal;
  };

  void add_time(Grid& grid, int line, std::size_t column, double days, LocalDate day_zero) const;
  std::string dressed(double value, std::string_view plain) const;

  bool date_ = false;
  bool time_ = false;
  bool clock_ = false;  ///< Hours and minutes, without seconds.
  bool percent_ = false;
  std::vector<Sign> signs_;  ///< Empty where the format adds nothing to a number's or a text's own spelling.
};

/// A workbook's number of days, to the nearest second of the same day: SQL Server ends a day at 23:59:59.997.
LocalTime time_of_serial(double days, LocalDate day_zero);
/// The days in an ISO 8601 duration like P1DT2H; nothing if it is none.
std::optional<double> days_of_iso_duration(std::string_view text);
/// An ISO 8601 date, time or duration as a workbook's number of days, in text; nothing if it is none.
std::optional<std::string> serial_of_iso(std::string_view text, LocalDate day_zero);

}  // namespace shoptwin
