#include <algorithm>

#include "reports/text/terminal.hpp"
#include "scenarios/input/spelling.hpp"

namespace shoptwin {
namespace {

/// The columns that the text takes up; fmt knows the wide letters.
std::size_t width_of(const std::string& text) {
  const std::size_t ample = 2 * text.size();
  return ample - (fmt::formatted_size("{:<{}}", text, ample) - text.size());
}

}  // namespace

std::string Terminal::styled(const std::string& text, const char* code) const {
  return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : text;
}

std::string Terminal::table(const Sheet& sheet, bool with_headers) const {
  if (sheet.rows.empty()) return "";
  std::vector<std::size_t> widths;
  std::vector<bool> to_right;
  for (std::size_t c = 0; c < sheet.headers.size(); ++c) {
    widths.push_back(with_headers ? width_of(printable(sheet.headers[c])) : 0);
    for (const auto& row : sheet.rows) widths[c] = std::max(widths[c], width_of(printable(row[c].text)));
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
      gap += 2 + (to_right[c] ? padding : 0);
      if (!shown.empty())
        text += std::string(std::exchange(gap, 0), ' ') + (cell.alarming      ? styled(shown, kRed)
                                                           : style != nullptr ? styled(shown, style)
                                                                              : shown);
      gap += to_right[c] ? 0 : padding;
    }
    text += '\n';
  };
  if (with_headers) add_row(sheet.headers, kBold);
  for (const auto& row : sheet.rows) add_row(row, nullptr);
  return sheet.left_out > 0 ? fmt::format("{}  ... and {} more\n", text, sheet.left_out) : text;
}

}  // namespace shoptwin
