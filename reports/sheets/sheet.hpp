#pragma once

#include <map>

#include "scenarios/experiment/amounts.hpp"

namespace shoptwin {

/// One cell of a table: what a person reads, and the number behind it for sorting and for spreadsheets.
struct Cell {
  enum class Type { text, count, money, share, duration, hours, date, instant };

  Type type = Type::text;
  std::string text;
  std::optional<double> value;  ///< Seconds for a duration or hours; for a date or instant, a spreadsheet's serial day.
  std::optional<double> ci95;
  std::string currency;
  bool alarming = false;
  bool ends_day = false;  ///< A due date at midnight.

  Cell() = default;
  // Most cells are plain text, so it converts by itself.
  Cell(std::string words) : text(std::move(words)) {}  // NOLINT(google-explicit-constructor)
  Cell(const char* words) : text(words) {}             // NOLINT(google-explicit-constructor)

  /// With its interval, and no more digits than that bears.
  static Cell of(Type type, const Estimate& estimate, bool with_sign = false, const std::string& currency = "");
  static Cell of(Type type, double value) { return of(type, std::isnan(value) ? Estimate{} : Estimate{value, {}}); }
  static Cell of(const Run& run, const Figure& figure, const Estimate& estimate, bool with_sign = false);
  static Type type_for(Measure measure);
  static Cell money(const Run& run, const Estimate& estimate) {
    return of(Type::money, estimate, false, run.scenario().currency);
  }
  static Cell count(std::int64_t value) { return of(Type::count, static_cast<double>(value)); }
  /// `never` stands for kNever.
  static Cell at(const WallClock& clock, Instant instant, const char* never = "-");
  static Cell due(const WallClock& clock, Instant instant);
  static Cell on(LocalDate date);
  Cell alarm(bool is_alarming) &&;
  /// For a narrow column: without its interval, or a due date without the 24:00.
  Cell brief() &&;
};

/// A table that the terminal, the report page, the workbook and CSV all show in their own way.
struct Sheet {
  std::string title;
  std::vector<std::string> headers;
  std::vector<std::vector<Cell>> rows;
  std::size_t left_out = 0;  ///< Further rows, which it has no room for.
  // Programs may read a workbook or CSV file by its titles and headers, so those never change. Where one is too terse
  // for a person, the terminal and the pages show these words in its place.
  std::map<std::string, std::string> plain_headers{};
  std::string plain_title{};

  /// What a person reads above a column.
  const std::string& heading(std::size_t column) const;
  /// What a person reads above the table.
  const std::string& caption() const { return plain_title.empty() ? title : plain_title; }

  /// The type of the column's first cell that is not text.
  Cell::Type type_of(std::size_t column) const;
  /// Without the columns that say nothing in any row.
  Sheet tidied() &&;
  /// The same, but only these columns may go.
  Sheet tidied(std::initializer_list<std::string_view> among) &&;
  Sheet without(std::string_view header) &&;
  Sheet first(std::size_t most) &&;
  /// Only these columns, by their headers; those that it does not have are passed over.
  Sheet only(std::initializer_list<std::string_view> wanted) const;
};

}  // namespace shoptwin
