#pragma once

#include <map>
#include <optional>
#include <string>

#include "scenarios/import/rows.hpp"
#include "scenarios/import/table_periods.hpp"

namespace shoptwin {

/// The period of each figure in a table of demand, in either of its shapes.
class FigurePeriods {
 public:
  /// Notes an error for each header or cell that names no period.
  explicit FigurePeriods(OpenTable& table);

  /// Of the figure that a row has in the column at `place`. Nothing if that has an error.
  std::optional<DemandPeriod> of(RowValues& row, std::size_t place);
  /// Like "2027-01" for a column of one period, and "month 1" where the rows give the year.
  std::string name_of_column(std::size_t place) const;

 private:
  void read_headers();
  void read_column(const Column& column);
  /// Gives a year to the headers that have none, from the row above, from the header before, or from a title.
  void find_years_of_headers();
  std::optional<int> year_above(std::size_t place) const;
  std::optional<int> year_of_title() const;
  void refuse_repeated_headers() const;

  OpenTable& table_;
  std::vector<PeriodText> texts_;
  std::map<std::size_t, std::size_t> by_place_;  ///< These two lead into `texts_`.
  std::map<std::string, std::size_t> by_text_;
};

}  // namespace shoptwin
