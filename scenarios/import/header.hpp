#pragma once

#include "scenarios/import/fields.hpp"
#include "scenarios/import/heading.hpp"
#include "scenarios/import/time_of_day.hpp"

namespace shoptwin {

/// A column that gives a field.
struct Column {
  /// How it was found, from the least sure.
  enum class Found { by_fallback, by_usual_header, by_key, by_cells, by_setting };

  const Field* field = nullptr;
  std::size_t place = 0;
  Found found = Found::by_key;
  std::optional<std::size_t> rival{};       ///< Another column that could be this field just as well.
  std::optional<std::size_t> unit_place{};  ///< The column that holds each row's unit.
  std::optional<ClockStyle> clock{};        ///< Its cells are times of day, for the dates in another column.

  bool is_named_by_user() const { return found == Found::by_setting; }
};

/// A table's header, and the fields found in it.
struct Header {
  /// One way to read one column.
  struct Candidate {
    const Field* field;
    std::size_t place;
    Column::Found found;
    int preference = 0;  ///< Among those found in the same way; greater is better.
  };

  std::size_t row = 0;        ///< Its first row; 0 if it comes from the settings.
  std::size_t first_row = 0;  ///< Of the rows below it.
  std::vector<Heading> headings;
  std::vector<Candidate> candidates{};
  std::vector<Column> columns{};  ///< The candidates that won, in the order of the fields.

  /// In a table of demand with a column for each period: the places of those, and of the columns that add them up.
  std::vector<std::size_t> periods{};
  std::vector<std::size_t> totals{};

  /// The columns that it has a use for, before those of periods have joined `columns`.
  std::size_t known_columns() const { return columns.size() + periods.size(); }
  const Column* find(std::string_view key) const;
  Column* find(std::string_view key);
  const Heading& heading(const Column& column) const { return headings[column.place]; }
  bool is_taken(std::size_t place) const;
  /// The place of the column that the user means by a header or a key.
  std::optional<std::size_t> place_of(std::string_view typed) const;
  /// The columns that could be this field by their headers, the likeliest first.
  std::vector<std::size_t> places_for(std::string_view key) const;

  /// Makes `columns` anew from the candidates. One column serves one field. The surest candidates go first, and among
  /// equals those of the first field.
  void assign();
  /// The cells show that this column is the field, whatever the headers say. A column that loses its field by that, or
  /// by `rule_out`, may get another.
  void take_as(const Field& field, std::size_t place);
  /// The cells show that this column is not the field.
  void rule_out(std::string_view key, std::size_t place);
  /// Leaves the field without a column, and the others as they are. It follows the last `assign`.
  void drop(std::string_view key);
};

}  // namespace shoptwin
