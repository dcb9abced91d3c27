#include "reports/sheets/spreadsheets.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

bool in_hours(Cell::Type type) { return type == Cell::Type::duration || type == Cell::Type::hours; }

}  // namespace

std::string csv_text(std::string text) {
  // A spreadsheet would take these for the beginning of a formula.
  const std::string_view bare = trimmed(text);
  if (!bare.empty() && std::string_view("=+-@").find(bare[0]) != std::string_view::npos) text.insert(0, "'");
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted += letter == '"' ? "\"\"" : std::string(1, letter);
  return quoted + '"';
}

std::string as_csv_file(std::string text) {
  // Excel takes a file for UTF-8 only with the mark, and other readers are happier without.
  if (!is_ascii(text)) text.insert(0, "\ufeff");
  return text;
}

std::string csv_of(const Sheet& sheet) {
  std::string text;
  for (std::size_t c = 0; c < sheet.headers.size(); ++c) {
    text += (c > 0 ? "," : "") + csv_text(lower_case(sheet.headers[c])) + (in_hours(sheet.type_of(c)) ? "_h" : "");
  }
  text += "\r\n";
  for (const auto& row : sheet.rows) {
    for (std::size_t c = 0; c < row.size(); ++c) {
      const Cell& cell = row[c];
      if (c > 0) text += ',';
      if (cell.value && cell.type != Cell::Type::date && cell.type != Cell::Type::instant) {
        text += fmt::format("{:.10g}", std::round(*cell.value / (in_hours(cell.type) ? 3600 : 1) * 1e6) / 1e6);
      } else if (c == 0 || cell.text != "-") {
        text += csv_text(cell.text);
      }
    }
    text += "\r\n";
  }
  return as_csv_file(std::move(text));
}

}  // namespace shoptwin
