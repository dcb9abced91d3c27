#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>

#include "reports/sheets/spreadsheets.hpp"
#include "scenarios/input/text_file.hpp"

namespace shoptwin {
namespace {

using Type = Cell::Type;

/// libxlsxwriter writes only to a file that it opens itself.
struct ScratchFile {
  std::string path = (std::filesystem::temp_directory_path() / "shoptwin-XXXXXX").string();

  ScratchFile() {
    const int file = mkstemp(path.data());
    if (file < 0)
      throw InputError::in_file(path, "cannot write a temporary file; set TMPDIR to a folder with free space");
    close(file);
  }
  ~ScratchFile() { unlink(path.c_str()); }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
};

/// A workbook reads `_x0041_` as the letter A, unless its first underscore is written in that way too.
std::string as_literal(std::string text) {
  for (std::size_t at = 0; (at = text.find("_x", at)) != std::string::npos; ++at) {
    if (text.find_first_not_of("0123456789abcdefABCDEF", at + 2) != at + 6 || text[at + 6] != '_') continue;
    text.insert(at + 1, "x005F_");
    at += 6;
  }
  return text;
}

class WorkbookWriter {
 public:
  explicit WorkbookWriter(const std::string& path) : book_(workbook_new(path.c_str()), workbook_close) {
    if (!book_) throw InputError("cannot make the workbook; there is too little memory");
    format_set_bold(header_ = workbook_add_format(book_.get()));
    format_set_bottom(header_, LXW_BORDER_THIN);
    for (const char* code : {"@", "General", "#,##0.00", "0.0%", "0.00", "0.0", "yyyy-mm-dd", "yyyy-mm-dd hh:mm"}) {
      format_set_num_format(formats_.emplace_back(workbook_add_format(book_.get())), code);
    }
  }

  /// A table too long for one sheet goes on in further ones. The result is the first.
  lxw_worksheet* add(const Sheet& sheet) {
    constexpr std::size_t kRows = LXW_ROW_MAX - 1;
    lxw_worksheet* first = nullptr;
    for (std::size_t from = 0; from < sheet.rows.size(); from += kRows) {
      const std::string name = from == 0 ? sheet.title : fmt::format("{} {}", sheet.title, from / kRows + 1);
      lxw_worksheet* page = workbook_add_worksheet(book_.get(), name.c_str());
      const auto rows = std::span(sheet.rows).subspan(from, std::min(kRows, sheet.rows.size() - from));
      lxw_col_t place = 0;
      for (std::size_t c = 0; c < sheet.headers.size(); ++c)
        place = write_column(page, place, sheet.headers[c], rows, c);
      worksheet_freeze_panes(page, 1, 0);
      worksheet_autofilter(page, 0, 0, static_cast<lxw_row_t>(rows.size()), place - 1);
      if (from == 0) first = page;
    }
    return first;
  }

  /// The hours of each machine group over the whole span, and each group's periods for the first few.
  void add_load(const Run& run, const Capacity& capacity) {
    Sheet totals{"Load", {"Machine", "Available", "Required", "Used"}, {}};
    for (const GroupId id : run.shop().machines.ids()) {
      Load sum;
      for (const Load& load : capacity.loads[id])
        sum = {sum.available_s + load.available_s, sum.required_s + load.required_s, sum.used_s + load.used_s};
      totals.rows.push_back({run.shop().machines[id].name,
                             Cell::of(Type::hours, run.shop().machines[id].unlimited ? kNoValue : sum.available_s),
                             Cell::of(Type::hours, sum.required_s), Cell::of(Type::hours, sum.used_s)});
    }
    lxw_worksheet* page = add(totals);
    const auto machines = static_cast<lxw_row_t>(totals.rows.size());
    const auto periods = static_cast<lxw_row_t>(capacity.periods());
    if (page == nullptr) return;
    add_chart(page, 1, "Load against capacity", "Load", {1, machines}, 0);
    for (lxw_row_t m = 0; m < std::min<lxw_row_t>(machines, 20); ++m) {
      add_chart(page, 17 + 16 * m, nullptr, "Capacity", {1 + m * periods, (m + 1) * periods}, 1);
    }
  }

  void close_whole() {
    if (const lxw_error error = workbook_close(book_.release()); error != LXW_NO_ERROR) {
      throw InputError(fmt::format("cannot make the workbook: {} Check the free space in the temporary folder",
                                   lxw_strerror(error)));
    }
  }

 private:
  /// Without a title, the chart takes that of its first row.
  void add_chart(lxw_worksheet* page, lxw_row_t at, const char* title, const char* source,
                 std::pair<lxw_row_t, lxw_row_t> rows, lxw_col_t labels) {
    lxw_chart* chart = workbook_add_chart(book_.get(), LXW_CHART_COLUMN);
    constexpr std::array<lxw_color_t, 3> kColours{0xBBBBBB, 0xE69F00, 0x0072B2};
    for (lxw_col_t s = 0; s < 3; ++s) {
      const auto column = static_cast<lxw_col_t>(labels + 1 + s);
      lxw_chart_series* series = chart_add_series(chart, nullptr, nullptr);
      chart_series_set_categories(series, source, rows.first, labels, rows.second, labels);
      chart_series_set_values(series, source, rows.first, column, rows.second, column);
      chart_series_set_name_range(series, source, 0, column);
      lxw_chart_fill fill{kColours[s], 0, 0};
      chart_series_set_fill(series, &fill);
    }
    title != nullptr ? chart_title_set_name(chart, title) : chart_title_set_name_range(chart, source, rows.first, 0);
    chart_axis_set_name(chart->y_axis, "Hours");
    lxw_chart_options options{};
    options.x_scale = 1.6;
    options.y_scale = 1;
    worksheet_insert_chart_opt(page, at, 5, chart, &options);
  }

  /// Intervals get a column of their own. The result is the next free column.
  lxw_col_t write_column(lxw_worksheet* page, lxw_col_t place, const std::string& header,
                         std::span<const std::vector<Cell>> rows, std::size_t c) {
    const auto in_hours = [](const Cell& cell) { return cell.type == Type::duration || cell.type == Type::hours; };
    const auto any = [&](auto test) {
      return std::ranges::any_of(rows, [&](const auto& row) { return test(row[c]); });
    };
    const bool all_hours = any(in_hours) && !any([&](const Cell& cell) { return cell.value && !in_hours(cell); });
    const bool intervals = any([](const Cell& cell) { return cell.ci95.value_or(0) > 0; });
    const std::string title = all_hours ? header + " (h)" : header;
    worksheet_write_string(page, 0, place, title.c_str(), header_);
    if (intervals) worksheet_write_string(page, 0, place + 1, (title + " ± 95%").c_str(), header_);
    std::size_t width = title.size() + 3;
    lxw_row_t line = 0;
    for (const auto& row : rows) {
      const Cell& cell = row[c];
      ++line;
      lxw_format* format = in_hours(cell) && !all_hours ? with_unit() : formats_[static_cast<std::size_t>(cell.type)];
      const double unit = in_hours(cell) ? 3600 : 1;
      // The end of a day is the date that the user gave, not the beginning of the next.
      if (cell.ends_day) format = formats_[static_cast<std::size_t>(Type::date)];
      if (cell.value) worksheet_write_number(page, line, place, *cell.value / unit - (cell.ends_day ? 1 : 0), format);
      if (intervals && cell.ci95) worksheet_write_number(page, line, place + 1, *cell.ci95 / unit, format);
      if (!cell.value && !cell.text.empty() && (c == 0 || cell.text != "-"))
        worksheet_write_string(page, line, place, as_literal(cell.text).c_str(), format);
      width = std::max(width, cell.type == Type::instant ? 17 : cell.value ? 11 : cell.text.size());
    }
    const auto last = static_cast<lxw_col_t>(place + (intervals ? 1 : 0));
    worksheet_set_column(page, place, last,
                         static_cast<double>(std::min<std::size_t>(width, 110) + (intervals ? 6 : 1)), nullptr);
    return last + 1;
  }

  /// For hours in a column that holds other things too.
  lxw_format* with_unit() {
    if (with_unit_ == nullptr) format_set_num_format(with_unit_ = workbook_add_format(book_.get()), "0.00\" h\"");
    return with_unit_;
  }

  std::unique_ptr<lxw_workbook, lxw_error (*)(lxw_workbook*)> book_;
  lxw_format* header_ = nullptr;
  lxw_format* with_unit_ = nullptr;
  std::vector<lxw_format*> formats_;  ///< For each Cell::Type.
};

}  // namespace

std::string workbook_of(const Study& study, const Run& run, const Capacity& capacity) {
  const ScratchFile scratch;
  WorkbookWriter book(scratch.path);
  Sheet summary{"Answer", {"The answer"}, {}};
  for (const std::string& sentence : answer(study, run, capacity)) summary.rows.push_back({sentence});
  book.add(summary);
  book.add(figures_sheet(run));
  book.add_load(run, capacity);
  book.add(capacity_sheet(run, capacity));
  book.add(overloads_sheet(run, capacity));
  book.add(machines_sheet(run));
  book.add(states_sheet(run));
  book.add(resources_sheet(run));
  book.add(tools_sheet(run));
  book.add(orders_sheet(run, run.shop().orders.size()));
  Sheet left_out{"Left out", {"Order", "Part without a routing"}, {}};
  for (const LeftOut& one : run.scenario().left_out) left_out.rows.push_back({one.order, one.part});
  book.add(left_out);
  book.add(order_time_sheet(run));
  if (study.runs.size() > 1) book.add(variants_sheet(study));
  book.add(plans_sheet(run));
  book.add(searches_sheet(run));
  if (study.feedback) {
    book.add(rounds_sheet(*study.feedback));
    Sheet changes{"Feedback changes", {"What changed"}, {}};
    for (const std::string& sentence : study.feedback->explanation) changes.rows.push_back({sentence});
    book.add(changes);
  }
  if (study.verdict) book.add(findings_sheet(study.verdict->findings));
  book.add(origin_sheet(study, run, &capacity));
  book.close_whole();
  return read_bytes(scratch.path, std::size_t{1} << 32, {});
}

}  // namespace shoptwin
