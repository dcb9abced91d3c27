#include "reports/sheets/month_workbook.hpp"

#include <numeric>

#include "reports/explain/month_words.hpp"
#include "reports/sheets/month_sheets.hpp"

namespace shoptwin {
namespace {

/// Draws one resource's rows of the sheet "Months".
class MonthChart {
 public:
  MonthChart(const Sheet& source, std::size_t place, std::size_t months)
      : source_(source),
        first_(static_cast<lxw_row_t>(1 + place * months)),
        last_(static_cast<lxw_row_t>((place + 1) * months)) {}

  /// The title is taken from the sheet, so that a name stays text.
  void draw(WorkbookWriter& book, lxw_worksheet* page, lxw_row_t row, lxw_col_t column, bool has_overdue_work) const {
    // libxlsxwriter cannot put a line over columns, so all are lines.
    lxw_chart* chart = book.add_chart(LXW_CHART_LINE);
    add_line(chart, "Capacity", kBlack, kThick, LXW_CHART_LINE_DASH_SOLID);
    add_line(chart, "Required", kOrange, kThick, LXW_CHART_LINE_DASH_SOLID);
    add_line(chart, "Firm", kBlue, kThin, LXW_CHART_LINE_DASH_SOLID);
    if (has_overdue_work) add_line(chart, "Overdue", kPurple, kThin, LXW_CHART_LINE_DASH_SOLID);
    add_line(chart, "Required with " + margin_text("more"), kRed, kThin, LXW_CHART_LINE_DASH_DASH);
    add_line(chart, "Required with " + margin_text("less"), kGreen, kThin, LXW_CHART_LINE_DASH_DASH);
    chart_title_set_name_range(chart, source_.title.c_str(), first_, 0);
    chart_axis_set_name(chart->y_axis, "Hours");
    chart_axis_set_num_format(chart->y_axis, "0");
    chart_axis_set_min(chart->y_axis, 0);
    chart_legend_set_position(chart, LXW_CHART_LEGEND_BOTTOM);
    lxw_chart_options options{};
    options.x_scale = 2;
    options.y_scale = 1;
    worksheet_insert_chart_opt(page, row, column, chart, &options);
  }

 private:
  static constexpr lxw_color_t kBlack = 0x1C2430;
  static constexpr lxw_color_t kOrange = 0xE69F00;
  static constexpr lxw_color_t kBlue = 0x0072B2;
  static constexpr lxw_color_t kPurple = 0xCC79A7;
  static constexpr lxw_color_t kRed = 0xD55E00;
  static constexpr lxw_color_t kGreen = 0x009E73;
  static constexpr float kThick = 2.5F;
  static constexpr float kThin = 1.25F;

  lxw_col_t column_of(const std::string& header) const {
    return static_cast<lxw_col_t>(std::ranges::find(source_.headers, header) - source_.headers.begin());
  }

  /// Nothing if the sheet has no such column.
  void add_line(lxw_chart* chart, const std::string& header, lxw_color_t colour, float width,
                std::uint8_t dashes) const {
    if (!contains(source_.headers, header)) return;
    const char* name = source_.title.c_str();
    lxw_chart_series* series = chart_add_series(chart, nullptr, nullptr);
    chart_series_set_categories(series, name, first_, column_of("Month"), last_, column_of("Month"));
    chart_series_set_values(series, name, first_, column_of(header), last_, column_of(header));
    chart_series_set_name_range(series, name, 0, column_of(header));
    lxw_chart_line line{colour, 0, width, dashes, 0};
    chart_series_set_line(series, &line);
  }

  const Sheet& source_;
  lxw_row_t first_;
  lxw_row_t last_;
};

}  // namespace

void add_capacity_plan(WorkbookWriter& book, const Run& run, const MonthlyCapacity& plan) {
  const std::vector<std::size_t> ranked = tight_ones_first(plan);
  const Sheet months = months_sheet(plan);
  lxw_worksheet* page = book.add(shortages_sheet(plan, ranked));
  std::vector<std::size_t> all(ranked.size());
  std::iota(all.begin(), all.end(), 0);
  book.add(monthly_load_sheet(plan, all));
  book.add(monthly_need_sheet(plan, all));
  book.add(monthly_tools_sheet(run, plan));
  book.add(months);
  // A longer table goes on in further sheets.
  if (page == nullptr || months.rows.size() >= LXW_ROW_MAX) return;
  constexpr lxw_row_t kRowsAChart = 16;
  auto row = static_cast<lxw_row_t>(ranked.size() + 2);
  for (const std::size_t place : plan.charted()) {
    MonthChart(months, place, plan.months.size())
        .draw(book, page, row, 0, plan.expected.resources[place].months.front().overdue_s > 0);
    row += kRowsAChart;
  }
}

}  // namespace shoptwin
