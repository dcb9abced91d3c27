#include <algorithm>

#include "reports/explain/answer.hpp"
#include "reports/explain/month_words.hpp"
#include "reports/explain/notes.hpp"
#include "reports/sheets/cell_sheets.hpp"
#include "reports/sheets/cost_sheets.hpp"
#include "reports/sheets/month_workbook.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "reports/sheets/workbook.hpp"
#include "scenarios/document/yaml_writer.hpp"

namespace shoptwin {
namespace {

/// Without a title, the chart takes that of its first row.
void add_load_chart(WorkbookWriter& book, lxw_worksheet* page, lxw_row_t at, const char* title, const char* source,
                    std::pair<lxw_row_t, lxw_row_t> rows, lxw_col_t labels) {
  lxw_chart* chart = book.add_chart(LXW_CHART_COLUMN);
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

/// The hours of each of the shop's own groups over the whole span, and each group's periods for the first few.
void add_load(WorkbookWriter& book, const Run& run, const Capacity& capacity) {
  Sheet totals{"Load", {"Machine", "Available", "Required", "Used"}, {}};
  std::vector<lxw_row_t> own;
  for (const GroupId id : run.shop().machines.ids()) {
    if (run.shop().machines[id].unlimited) continue;
    Load sum;
    for (const Load& load : capacity.loads[id])
      sum = {sum.available_s + load.available_s, sum.required_s + load.required_s, sum.used_s + load.used_s};
    totals.rows.push_back({run.shop().machines[id].name, Cell::of(Cell::Type::hours, sum.available_s),
                           Cell::of(Cell::Type::hours, sum.required_s), Cell::of(Cell::Type::hours, sum.used_s)});
    own.push_back(static_cast<lxw_row_t>(id.index()));
  }
  lxw_worksheet* page = book.add(totals);
  if (page == nullptr) return;
  const auto periods = static_cast<lxw_row_t>(capacity.periods());
  add_load_chart(book, page, 1, "Load against capacity", "Load", {1, static_cast<lxw_row_t>(own.size())}, 0);
  constexpr std::size_t kMostCharts = 20;
  constexpr lxw_row_t kRowsAChart = 16;
  for (lxw_row_t m = 0; m < std::min(own.size(), kMostCharts); ++m)
    add_load_chart(book, page, 1 + kRowsAChart * (m + 1), nullptr, "Capacity",
                   {1 + own[m] * periods, (own[m] + 1) * periods}, 1);
}

Sheet sentences_sheet(const std::string& title, const std::string& header, const std::vector<std::string>& sentences) {
  Sheet sheet{title, {header}, {}};
  for (const std::string& sentence : sentences) sheet.rows.push_back({sentence});
  return sheet;
}

/// With a few variants every order that moves, and with a sweep's many only the notable ones.
void add_changes(WorkbookWriter& book, const Study& study) {
  constexpr std::size_t kFewVariants = 10;
  Sheet all{
      "Changes by order", {"Variant", "Order", "Kind", "Customer", "Change", "Due", "Was done", "Is done", "Slip"}, {}};
  for (const Run& run : std::span(study.runs).subspan(1)) {
    if (!run.has_results() || !study.runs.front().has_results()) continue;
    std::vector<OrderChange> changes = order_changes(study.runs.front(), run);
    if (study.runs.size() > kFewVariants) changes = notable(std::move(changes));
    const Sheet sheet = changes_sheet(changes, run, changes.size());
    for (const std::vector<Cell>& row : sheet.rows) {
      std::vector<Cell>& cells = all.rows.emplace_back(all.headers.size());
      cells.front() = run.variant.name;
      for (std::size_t c = 0; c < row.size(); ++c)
        cells[std::ranges::find(all.headers, sheet.headers[c]) - all.headers.begin()] = row[c];
    }
  }
  book.add(std::move(all).tidied());
}

}  // namespace

std::string workbook_of(const Sheet& sheet) {
  WorkbookWriter book;
  book.add(sheet);
  return std::move(book).bytes();
}

std::string workbook_of(const Study& study, const Run& run, const Capacity& capacity) {
  WorkbookWriter book;
  const std::vector<UnmannedRunning> unmanned = unmanned_running(run);
  const ResidentAdvice advice = resident_advice(run);
  std::vector<std::string> sentences = answer(study, run, capacity);
  if (capacity.plan) {
    std::vector<std::string> of_plan = plan_sentences(study, run, *capacity.plan);
    of_plan.push_back(months_note(run, *capacity.plan));
    sentences.insert(capacity.is_led_by_plan() ? sentences.begin() : sentences.end(), of_plan.begin(), of_plan.end());
  }
  for (const UnmannedRunning& group : unmanned) sentences.push_back(unmanned_sentence(run, group));
  std::ranges::move(magazine_sentences(run, advice), std::back_inserter(sentences));
  // On one line, so that it can be copied from one cell.
  if (advice.overlay) sentences.insert(sentences.end(), {how_to_try_text(run), yaml_line(*advice.overlay)});
  if (const std::string note = estimates_note(run); !note.empty()) sentences.push_back(note);
  if (const std::string note = cost_note(study, run); !note.empty()) sentences.push_back(note);
  book.add(sentences_sheet("Answer", "The answer", sentences));
  if (capacity.plan && capacity.is_led_by_plan()) add_capacity_plan(book, run, *capacity.plan);
  book.add(figures_sheet(run));
  book.add(costs_sheet(run));
  if (study.remedy) {
    book.add(front_sheet(*study.remedy, run));
    book.add(helps_sheet(*study.remedy, run));
  }
  book.add(endangered_sheet(study));
  add_load(book, run, capacity);
  book.add(capacity_sheet(run, capacity));
  book.add(overloads_sheet(run, capacity));
  if (capacity.plan && !capacity.is_led_by_plan()) add_capacity_plan(book, run, *capacity.plan);
  book.add(machines_sheet(run));
  book.add(states_sheet(run));
  book.add(resources_sheet(run));
  book.add(tools_sheet(run));
  book.add(unmanned_sheet(run, unmanned));
  book.add(magazines_sheet(run, advice, run.shop().tools.size()));
  book.add(orders_sheet(run, run.shop().orders.size()));
  Sheet left_out{"Left out", {"Order", "Part without a routing"}, {}};
  for (const LeftOut& one : run.scenario().left_out) left_out.rows.push_back({one.order, one.part});
  book.add(left_out);
  book.add(order_time_sheet(run));
  book.add(order_costs_sheet(run));
  if (study.runs.size() > 1) book.add(variants_sheet(study));
  book.add(cell_variants_sheet(study, study.runs.size()));
  add_changes(book, study);
  book.add(plans_sheet(run));
  book.add(searches_sheet(run));
  if (study.feedback) {
    book.add(rounds_sheet(*study.feedback, run));
    book.add(sentences_sheet("Feedback changes", "What changed", study.feedback->explanation));
  }
  if (study.verdict) book.add(findings_sheet(study.verdict->findings));
  book.add(origin_sheet(study, run, &capacity));
  return std::move(book).bytes();
}

}  // namespace shoptwin
