#pragma once

#include "scenarios/input/tables/files/formats.hpp"
#include "scenarios/input/tables/heading.hpp"
#include "scenarios/input/tables/settings.hpp"

namespace shoptwin {

/// A column that gives a field.
struct Column {
  /// How it was found, from the least sure.
  enum class Found { by_fallback, by_usual_header, by_key, by_setting };

  const Field* field = nullptr;
  std::size_t place = 0;
  Found found = Found::by_key;
  std::optional<std::size_t> rival{};       ///< Another column that could be this field just as well.
  std::optional<std::size_t> unit_place{};  ///< The column that holds each row's unit.
};

/// A table's header, and the fields found in it.
struct Header {
  std::size_t row = 0;        ///< Its first row; 0 if it comes from the settings.
  std::size_t first_row = 0;  ///< Of the rows below it.
  std::vector<Heading> headings;
  std::vector<Column> columns;  ///< In the order of the fields.

  const Column* find(std::string_view key) const;
  const Heading& heading(const Column& column) const { return headings[column.place]; }
  void drop(std::string_view key);
  /// The place of the column that the user means by a header or a key.
  std::optional<std::size_t> place_of(std::string_view typed) const;
};

/// The row, or two rows, near the top in which most fields are found.
Header find_header(const Grid& grid, const TableSettings& settings);
/// The fields that a table of this kind must have, and this one lacks.
std::vector<std::string_view> missing_fields(const Header& header, TableKind kind);

/// What a grid looks like to a reader who has no settings; nothing if it is no table that is known.
std::optional<TableKind> likeliest_kind(const Grid& grid);
Fit fit_of(const Grid& grid, const TableSettings& settings);

}  // namespace shoptwin
