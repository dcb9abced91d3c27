#include "reports/sheets/workbook.hpp"

#include <unistd.h>

#include <algorithm>

#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"

namespace shoptwin {
namespace {

using Type = Cell::Type;

/// A workbook reads `_x0041_` as the letter A, unless its first underscore is written in that way too.
std::string as_literal(std::string text) {
  for (std::size_t at = 0; (at = text.find("_x", at)) != std::string::npos; ++at) {
    if (text.find_first_not_of("0123456789abcdefABCDEF", at + 2) != at + 6 || text[at + 6] != '_') continue;
    text.insert(at + 1, "x005F_");
    at += 6;
  }
  return text;
}

bool is_time(const Cell& cell) { return cell.type == Type::duration || cell.type == Type::hours; }

/// At most so many bytes, and no part of a letter.
std::string cut_to(std::string text, std::size_t bytes) {
  while (bytes < text.size() && (text[bytes] & 0xC0) == 0x80) --bytes;
  text.resize(std::min(bytes, text.size()));
  return text;
}

/// In a printed head or foot, `&` begins a code. Each has room for 255 letters with its codes.
std::string for_print(const std::string& text) {
  constexpr std::size_t kMostBytes = 200;
  std::string plain;
  for (const char letter : as_literal(text)) plain += letter == '&' ? "&&" : std::string(1, letter);
  plain = cut_to(std::move(plain), kMostBytes);
  if (std::ranges::count(plain, '&') % 2 == 1) plain.pop_back();
  return plain;
}

}  // namespace

WorkbookWriter::WorkbookWriter() : path_((std::filesystem::temp_directory_path() / "shoptwin-XXXXXX").string()) {
  const int file = mkstemp(path_.data());
  if (file < 0)
    throw InputError::in_file(path_, "cannot write a temporary file; set TMPDIR to a folder with free space");
  close(file);
  book_ = workbook_new(path_.c_str());
  if (book_ == nullptr) {
    unlink(path_.c_str());
    throw InputError("cannot make the workbook; there is too little memory");
  }
  format_set_bold(header_ = workbook_add_format(book_));
  format_set_bottom(header_, LXW_BORDER_THIN);
}

WorkbookWriter::~WorkbookWriter() {
  if (book_ != nullptr) workbook_close(book_);
  unlink(path_.c_str());
}

lxw_worksheet* WorkbookWriter::add_empty(const std::string& title) {
  std::string plain = title.empty() ? "_" : title;
  std::ranges::replace_if(
      plain, [](char letter) { return std::string_view("[]:*?/\\'").find(letter) != std::string_view::npos; }, '_');
  std::string name = cut_to(plain, LXW_SHEETNAME_MAX);
  for (int number = 2; !names_.insert(plainly(name)).second; ++number) {
    const std::string ending = fmt::format(" {}", number);
    name = cut_to(plain, LXW_SHEETNAME_MAX - ending.size()) + ending;
  }
  lxw_worksheet* page = workbook_add_worksheet(book_, name.c_str());
  if (page == nullptr)
    throw InputError(fmt::format("cannot make the workbook's sheet {}; rename that", in_quotes(title)));
  return page;
}

lxw_worksheet* WorkbookWriter::add(Sheet sheet) {
  constexpr std::size_t kRows = LXW_ROW_MAX - 1;
  lxw_worksheet* first = nullptr;
  for (std::size_t from = 0; from < sheet.rows.size(); from += kRows) {
    lxw_worksheet* page = add_empty(sheet.title);
    const auto rows = std::span(sheet.rows).subspan(from, std::min(kRows, sheet.rows.size() - from));
    lxw_col_t place = 0;
    std::vector<Column> columns;
    for (std::size_t c = 0; c < sheet.headers.size(); ++c)
      place = columns.emplace_back(begin_column(page, place, sheet.headers[c], rows, c)).end();
    lxw_row_t line = 0;
    for (std::vector<Cell>& row : rows) {
      const std::vector<Cell> cells = std::move(row);
      ++line;
      for (std::size_t c = 0; c < columns.size(); ++c) write_cell(page, line, columns[c], cells[c]);
    }
    worksheet_freeze_panes(page, 1, 0);
    worksheet_autofilter(page, 0, 0, static_cast<lxw_row_t>(rows.size()), place - 1);
    if (from == 0) first = page;
  }
  return first;
}

void WorkbookWriter::print_with(lxw_worksheet* page, const std::string& title, const std::string& foot) {
  constexpr double kSideInches = 0.4;
  constexpr double kEndInches = 0.75;
  worksheet_set_landscape(page);
  worksheet_set_margins(page, kSideInches, kSideInches, kEndInches, kEndInches);
  worksheet_fit_to_pages(page, 1, 0);
  worksheet_repeat_rows(page, 0, 0);
  worksheet_gridlines(page, LXW_SHOW_ALL_GRIDLINES);
  worksheet_set_header(page, ("&L&B" + for_print(title) + "&B&Rpage &P of &N").c_str());
  worksheet_set_footer(page, ("&L" + for_print(foot)).c_str());
}

lxw_format* WorkbookWriter::format_of(const Cell& cell, bool names_hours) {
  constexpr std::array<const char*, 8> kCodes{"@",    "General", "#,##0.00",   "0.0%",
                                              "0.00", "0.0",     "yyyy-mm-dd", "yyyy-mm-dd hh:mm"};
  std::string code = kCodes[static_cast<std::size_t>(cell.ends_day ? Type::date : cell.type)];
  // A mean shows the digits that its text has.
  if (cell.type == Type::count && cell.value != std::round(cell.value.value_or(0)))
    code = cell.text.find('.') < cell.text.find(' ') ? "0.0" : "0";
  if (is_time(cell) && names_hours) code = "0.00\" h\"";
  if (!cell.currency.empty()) code = fmt::format("\"{} \"{}", cell.currency, code);
  lxw_format*& format = formats_[code];
  if (format == nullptr) format_set_num_format(format = workbook_add_format(book_), code.c_str());
  return format;
}

WorkbookWriter::Column WorkbookWriter::begin_column(lxw_worksheet* page, lxw_col_t place, const std::string& header,
                                                    std::span<const std::vector<Cell>> rows, std::size_t c) {
  const auto any = [&](auto test) { return std::ranges::any_of(rows, [&](const auto& row) { return test(row[c]); }); };
  const bool all_hours = any(is_time) && !any([&](const Cell& cell) { return cell.value && !is_time(cell); });
  const bool intervals = any([](const Cell& cell) { return cell.ci95.value_or(0) > 0; });
  const std::string title = all_hours ? header + " (h)" : header;
  worksheet_write_string(page, 0, place, title.c_str(), header_);
  if (intervals) worksheet_write_string(page, 0, place + 1, (title + " ± 95%").c_str(), header_);
  std::size_t width = title.size() + 3;
  for (const auto& row : rows) {
    const Cell& cell = row[c];
    width = std::max(width, cell.type == Type::instant ? 17
                            : cell.value               ? 11 + cell.currency.size()
                                                       : cell.text.size());
  }
  const auto last = static_cast<lxw_col_t>(place + (intervals ? 1 : 0));
  worksheet_set_column(page, place, last, static_cast<double>(std::min<std::size_t>(width, 110) + (intervals ? 6 : 1)),
                       nullptr);
  return {place, all_hours, intervals};
}

void WorkbookWriter::write_cell(lxw_worksheet* page, lxw_row_t line, const Column& column, const Cell& cell) {
  const lxw_col_t place = column.place;
  lxw_format* format = format_of(cell, !column.all_hours);
  const double unit = is_time(cell) ? 3600 : 1;
  // The end of a day is the date that the user gave, not the beginning of the next.
  if (cell.value) worksheet_write_number(page, line, place, *cell.value / unit - (cell.ends_day ? 1 : 0), format);
  if (column.intervals && cell.ci95) worksheet_write_number(page, line, place + 1, *cell.ci95 / unit, format);
  if (!cell.value && !cell.text.empty() && (place == 0 || cell.text != "-"))
    worksheet_write_string(page, line, place, as_literal(cell.text).c_str(), format);
}

std::string WorkbookWriter::bytes() && {
  if (const lxw_error error = workbook_close(std::exchange(book_, nullptr)); error != LXW_NO_ERROR) {
    throw InputError(
        fmt::format("cannot make the workbook: {} Check the free space in the temporary folder", lxw_strerror(error)));
  }
  return read_bytes(path_, std::size_t{1} << 32, {});
}

}  // namespace shoptwin
