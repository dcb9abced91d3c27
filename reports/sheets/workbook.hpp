#pragma once

#include <xlsxwriter.h>

#include <set>

#include "reports/sheets/sheet.hpp"

namespace shoptwin {

/// Writes sheets into an xlsx workbook, with real numbers and dates.
class WorkbookWriter {
 public:
  WorkbookWriter();
  ~WorkbookWriter();
  WorkbookWriter(const WorkbookWriter&) = delete;
  WorkbookWriter& operator=(const WorkbookWriter&) = delete;

  /// A table too long for one sheet goes on in further ones. The result is the first; null for a table without rows.
  /// Each row is let go once it is written, so that a long table is not in memory twice.
  lxw_worksheet* add(Sheet sheet);
  lxw_chart* add_chart(std::uint8_t type) { return workbook_add_chart(book_, type); }
  /// It prints across the page, with its headers and these words on each, and the page's number.
  static void print_with(lxw_worksheet* page, const std::string& title, const std::string& foot);
  /// Ends the writing.
  std::string bytes() &&;

 private:
  /// Named as nearly like the title as a workbook allows.
  lxw_worksheet* add_empty(const std::string& title);
  /// How one of a table's columns is written.
  struct Column {
    lxw_col_t place = 0;
    bool all_hours = false;  ///< Its header names the unit, and its cells need not.
    bool intervals = false;  ///< Those get the next column.
    lxw_col_t end() const { return static_cast<lxw_col_t>(place + (intervals ? 2 : 1)); }
  };

  /// Writes the header of the rows' column `c`, and sets its width.
  Column begin_column(lxw_worksheet* page, lxw_col_t place, const std::string& header,
                      std::span<const std::vector<Cell>> rows, std::size_t c);
  void write_cell(lxw_worksheet* page, lxw_row_t line, const Column& column, const Cell& cell);
  lxw_format* format_of(const Cell& cell, bool names_hours);

  std::string path_;  ///< libxlsxwriter writes only to a file that it opens itself.
  lxw_workbook* book_ = nullptr;
  lxw_format* header_ = nullptr;
  std::map<std::string, lxw_format*> formats_;  ///< By their codes.
  std::set<std::string> names_{"history"};      ///< Of the sheets, in lower case. Excel keeps this one for itself.
};

}  // namespace shoptwin
