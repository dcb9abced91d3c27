#include <algorithm>

#include "reports/text/terminal.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

/// The columns that the text takes up; fmt knows the wide letters.
std::size_t width_of(const std::string& text) {
  const std::size_t ample = 2 * text.size();
  return ample - (fmt::formatted_size("{:<{}}", text, ample) - text.size());
}

/// The spaces before each column.
constexpr std::size_t kColumnGap = 2;

std::size_t column_width(const Sheet& sheet, std::size_t column, bool with_header) {
  std::size_t width = with_header ? width_of(printable(sheet.heading(column))) : 0;
  for (const auto& row : sheet.rows) width = std::max(width, width_of(printable(row[column].text)));
  return width;
}

}  // namespace

std::string Terminal::styled(const std::string& text, const char* code) const {
  return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : text;
}

std::string Terminal::table(const Sheet& sheet, bool with_headers) const {
  if (sheet.rows.empty()) return "";
  std::vector<std::size_t> widths;
  std::vector<bool> to_right;
  std::vector<std::string> headings;
  for (std::size_t c = 0; c < sheet.headers.size(); ++c) {
    headings.push_back(sheet.heading(c));
    widths.push_back(column_width(sheet, c, with_headers));
    const Cell::Type type = sheet.type_of(c);
    to_right.push_back(with_headers && type != Cell::Type::text && type != Cell::Type::date &&
                       type != Cell::Type::instant);
  }
  std::string text;
  const auto add_row = [&](const auto& row, const char* style) {
    std::size_t gap = 0;
    for (std::size_t c = 0; c < row.size(); ++c) {
      const Cell& cell = row[c];
      const std::string shown = printable(cell.text);
      const std::size_t padding = widths[c] - width_of(shown);
      gap += kColumnGap + (to_right[c] ? padding : 0);
      if (!shown.empty())
        text += std::string(std::exchange(gap, 0), ' ') + (cell.alarming      ? styled(shown, kRed)
                                                           : style != nullptr ? styled(shown, style)
                                                                              : shown);
      gap += to_right[c] ? 0 : padding;
    }
    text += '\n';
  };
  if (with_headers) add_row(headings, kBold);
  for (const auto& row : sheet.rows) add_row(row, nullptr);
  return sheet.left_out > 0 ? fmt::format("{}  ... and {} more\n", text, sheet.left_out) : text;
}

std::string Terminal::wide_table(const Sheet& sheet) const {
  const auto room_for = [&](std::size_t column) { return kColumnGap + column_width(sheet, column, true); };
  std::string text;
  for (std::size_t next = 1; next < sheet.headers.size();) {
    Sheet part{sheet.title, {sheet.headers.front()}, {}};
    for (const auto& row : sheet.rows) part.rows.push_back({row.front()});
    std::size_t width = room_for(0);
    do {
      width += room_for(next);
      part.headers.push_back(sheet.headers[next]);
      for (std::size_t row = 0; row < sheet.rows.size(); ++row) part.rows[row].push_back(sheet.rows[row][next]);
    } while (++next < sheet.headers.size() && width + room_for(next) <= width_);
    if (next == sheet.headers.size()) part.left_out = sheet.left_out;
    text += (text.empty() ? "" : "\n") + table(part);
  }
  return text;
}

}  // namespace shoptwin
