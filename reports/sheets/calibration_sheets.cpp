#include "reports/sheets/calibration_sheets.hpp"

#include <algorithm>
#include <span>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "reports/explain/calibration_words.hpp"
#include "reports/sheets/sheets.hpp"
#include "reports/sheets/workbook.hpp"

namespace shoptwin {
namespace {

using calibration::Calibration;
using calibration::StepFigures;

/// With no more digits than a log bears.
Cell learned_time(std::optional<double> time_s) {
  if (time_s.value_or(0) <= 0) return "-";
  Cell cell = Cell::of(Cell::Type::duration, *time_s);
  const double size = *time_s < 60 ? 1 : *time_s < 3 * 3600 ? 60 : 3600;
  const double value = *time_s / size;
  cell.text = fmt::format("{:.{}f} {}", value, value < 10 ? 1 : 0, size == 1 ? "s" : size == 60 ? "min" : "h");
  return cell;
}

Cell whole_share(double share) {
  Cell cell = Cell::of(Cell::Type::share, share);
  cell.text = fmt::format("{:.0f}%", 100 * share);
  return cell;
}

Cell factor_cell(const std::optional<calibration::TimeFactor>& factor) {
  return factor ? whole_share(factor->fitted) : Cell("-");
}

Sheet steps_sheet_of(std::string title, const std::vector<const StepFigures*>& steps) {
  Sheet sheet{std::move(title),
              {"Part", "Step", "Machine", "Jobs", "Rows", "Setup, standard", "Setup", "Piece, standard", "Piece",
               "Lot, standard", "Lot", "Scrap", "Wait after", "Hours booked", "Hours over standard", "Standard is"},
              {}};
  sheet.plain_headers = {{"Setup", "Setup, learned"}, {"Piece", "Piece, learned"}, {"Lot", "Lot, learned"}};
  for (const StepFigures* step : steps) {
    const calibration::OwnTimes standard = step->standard.value_or(calibration::OwnTimes());
    const calibration::OwnTimes& mean = step->times.mean;
    const bool is_compared = step->standard && step->times.rows > 0;
    sheet.rows.push_back({step->part, step->step, step->machine, Cell::count(step->times.jobs),
                          Cell::count(step->times.rows), learned_time(standard.setup_s), learned_time(mean.setup_s),
                          learned_time(standard.piece_s), learned_time(mean.piece_s), learned_time(standard.lot_s),
                          learned_time(mean.lot_s), step->scrap > 0 ? Cell::of(Cell::Type::share, step->scrap) : "-",
                          learned_time(step->wait_s), Cell::of(Cell::Type::hours, step->times.booked_s),
                          is_compared ? Cell::of(Cell::Type::hours, step->excess_s()) : "-",
                          step->is_estimated ? "an estimate" : ""});
  }
  return std::move(sheet).tidied({"Standard is"});
}

}  // namespace

Sheet furthest_off_sheet(const Calibration& learned) {
  Sheet sheet = steps_sheet_of("Standards furthest off", furthest_off(learned));
  sheet.plain_title = "Standard times that are furthest off";
  return sheet;
}

Sheet learned_steps_sheet(const Calibration& learned, std::size_t most) {
  std::vector<const StepFigures*> steps;
  for (const StepFigures& step : learned.steps) steps.push_back(&step);
  if (steps.size() > most)
    sort_stably(steps, std::greater(), [](const StepFigures* step) { return step->times.booked_s; });
  steps.resize(std::min(most, steps.size()));
  Sheet sheet = steps_sheet_of("Steps", steps).tidied();
  sheet.left_out = learned.steps.size() - steps.size();
  return sheet;
}

Sheet learned_machines_sheet(const Calibration& learned) {
  Sheet sheet{"Machines",
              {"Machine", "Rows", "Hours", "Jobs at once", "Works while loaded", "Breakdowns", "Between them", "Repair",
               "Shifts", "Time factor"},
              {}};
  sheet.plain_headers = {{"Works while loaded", "Working, when it has a job"},
                         {"Between them", "Time between them"},
                         {"Repair", "Repair time"},
                         {"Time factor", "Factor for estimated times"}};
  for (const calibration::MachineFigures& one : learned.machines) {
    const calibration::MachineFailures failures = one.failures.value_or(calibration::MachineFailures());
    sheet.rows.push_back({one.name, Cell::count(one.rows), Cell::of(Cell::Type::hours, one.work_s),
                          one.count ? Cell::count(*one.count) : "any", whole_share(one.worked_share),
                          one.failures ? Cell::count(failures.count) : "-", learned_time(failures.between_s),
                          learned_time(failures.repair_s), one.shifts, factor_cell(one.time_factor)});
  }
  return std::move(sheet).tidied();
}

Sheet skipped_reasons_sheet(const Calibration& learned) {
  std::map<std::string_view, std::int64_t> counts;
  for (const calibration::SkippedRow& row : learned.skipped) ++counts[row.reason];
  if (learned.filtered > 0) counts["the table's settings leave it out"] = static_cast<std::int64_t>(learned.filtered);
  Sheet sheet{"Left out", {"Rows", "Why"}, {}};
  sheet.plain_title = "Rows of the log that were left out";
  for (const auto& [reason, count] : counts) sheet.rows.push_back({Cell::count(count), std::string(reason)});
  sort_stably(sheet.rows, std::greater(), [](const std::vector<Cell>& row) { return row[0].value; });
  return sheet;
}

Sheet skipped_rows_sheet(const Calibration& learned, std::size_t most) {
  Sheet sheet{"Rows left out", {"File", "Line", "Order", "Step", "Machine", "Start", "End", "Why"}, {}};
  for (const calibration::SkippedRow& row : std::span(learned.skipped).first(std::min(most, learned.skipped.size()))) {
    const Period period = row.period.value_or(Period{kNever, kNever});
    Cell line = Cell::count(row.line);
    line.text = std::to_string(row.line);
    sheet.rows.push_back({std::filesystem::path(row.file).filename().string(), line, row.order, row.step, row.machine,
                          Cell::at(learned.clock, period.from), Cell::at(learned.clock, period.to),
                          std::string(row.reason)});
  }
  sheet.left_out = learned.skipped.size() - sheet.rows.size();
  return std::move(sheet).tidied();
}

std::string workbook_of(const Calibration& learned, const calibration::Backtest* test) {
  WorkbookWriter book;
  Sheet answer{"Answer", {"The answer"}, {}};
  for (const std::string& sentence : test != nullptr ? backtest_answer(*test) : calibration_answer(learned))
    answer.rows.push_back({sentence});
  book.add(answer);
  book.add(findings_sheet(learned.findings));
  if (test != nullptr) {
    book.add(scores_sheet(*test));
    book.add(forecast_orders_sheet(*test, test->orders.size()));
    book.add(forecast_hours_sheet(*test));
  }
  book.add(furthest_off_sheet(learned).tidied());
  book.add(learned_steps_sheet(learned, learned.steps.size()));
  book.add(learned_machines_sheet(learned));
  book.add(skipped_rows_sheet(learned, learned.skipped.size()));
  return std::move(book).bytes();
}

}  // namespace shoptwin
