#include "reports/sheets/cell_sheets.hpp"

#include <algorithm>
#include <cmath>

#include "planner/core/sorting.hpp"
#include "reports/sheets/differences.hpp"
#include "scenarios/experiment/cell_figures.hpp"

namespace shoptwin {
namespace {

/// In the order of MagazineTool::Advice.
constexpr std::array<const char*, 6> kAdviceLabels{"yes, make it resident",       "it is resident",
                                                   "no need: it is not reloaded", "no: too few copies",
                                                   "no: a setup needs the room",  "no: no gain in the trials"};

/// A mean over the replications, with no more than one decimal.
Cell mean_count_cell(double mean) {
  Cell cell = Cell::of(Cell::Type::count, std::round(10 * mean) / 10);
  cell.value = mean;
  return cell;
}

/// A mean over nights and weekends bears no seconds.
Estimate as_shown(const CellFigure& figure, Estimate value) {
  constexpr double kMinuteS = 60;
  if (figure.measure == Measure::duration && value.mean) value.mean = kMinuteS * std::round(*value.mean / kMinuteS);
  return value;
}

std::string main_stop_text(const Run& run, GroupId machine) {
  for (const UnmannedRunning& group : unmanned_running(run)) {
    if (group.all.machine == machine)
      return stop_text(run.shop(), group.main_stop() != nullptr ? *group.main_stop() : group.ends.front());
  }
  return "";
}

}  // namespace

Sheet unmanned_sheet(const Run& run, std::span<const UnmannedRunning> groups) {
  Sheet sheet{
      "Unmanned running",
      {"Machine", "Stopped because", "Periods", "Mean length", "Mean run", "Time after the stop", "What may help"},
      {}};
  sheet.plain_headers = {{"Mean run", "Mean run until the stop"}, {"Time after the stop", "Total time after the stop"}};
  const double replications = run.results.replications();
  for (const UnmannedRunning& group : groups) {
    for (const UnmannedPeriods& some : group.ends) {
      const auto periods = static_cast<double>(some.periods);
      sheet.rows.push_back({run.shop().machines[some.machine].name,
                            some.end == UnmannedEnd::ran_through ? "(it ran through)" : stop_text(run.shop(), some),
                            mean_count_cell(periods / replications),
                            Cell::of(Cell::Type::hours, seconds(some.length) / periods),
                            Cell::of(Cell::Type::hours, seconds(some.ran) / periods),
                            Cell::of(Cell::Type::hours, seconds(some.length - some.ran) / replications),
                            against_stop_text(run.shop(), some)});
    }
  }
  return std::move(sheet).tidied();
}

Sheet magazines_sheet(const Run& run, const ResidentAdvice& advice, std::size_t most_of_a_group) {
  Sheet sheet{"Magazines", {"Machine", "Tool", "Lots", "Loads", "Pockets", "Copies in the shop", "Advice"}, {}};
  sheet.plain_headers = {{"Lots", "Lots that need it"}, {"Loads", "Copies put in"}, {"Advice", "Should it stay?"}};
  for (const MagazineAdvice& magazine : advice.magazines) {
    std::vector<MagazineTool> tools = magazine.tools;
    sort_stably(tools, {}, [](const MagazineTool& one) {
      return std::pair(one.advice != MagazineTool::Advice::make_resident, -one.loads);
    });
    sheet.left_out += tools.size() - std::min(tools.size(), most_of_a_group);
    tools.resize(std::min(tools.size(), most_of_a_group));
    for (const MagazineTool& one : tools) {
      const Tool& tool = run.shop().tools[one.tool];
      sheet.rows.push_back({run.shop().machines[magazine.machine].name, tool.name, mean_count_cell(one.lots),
                            mean_count_cell(one.loads), Cell::count(one.pockets),
                            tool.count ? Cell::count(*tool.count) : Cell("-"),
                            kAdviceLabels[static_cast<std::size_t>(one.advice)]});
    }
  }
  return std::move(sheet).tidied();
}

Sheet cell_variants_sheet(const Study& study, std::size_t most) {
  Sheet sheet{"Machines by variant", {"Machine", "Variant"}, {}};
  for (const CellFigure& one : cell_figures()) sheet.headers.emplace_back(one.label);
  sheet.headers.emplace_back("Main stop");
  sheet.plain_headers = {{"Main stop", "Main cause of unmanned stops"}};
  if (study.runs.size() < 2) return sheet;
  std::vector<const Run*> runs;
  for (const Run& run : study.runs) runs.push_back(&run);
  const Run& base = study.runs.front();
  for (const std::string& name : cell_names(runs)) {
    std::size_t shown = 0;
    for (const Run& run : study.runs) {
      if (!run.has_results() || !group_named(run.shop(), name)) continue;
      if (++shown > most) {
        ++sheet.left_out;
        continue;
      }
      std::vector<Cell>& row = sheet.rows.emplace_back(std::vector<Cell>{name, run.variant.name});
      for (const CellFigure& one : cell_figures()) {
        row.push_back(
            with_difference(Cell::of(Cell::type_for(one.measure), as_shown(one, estimate(run, name, one))).brief(), run,
                            base, &run == &base ? Estimate{} : as_shown(one, difference(run, base, name, one)), false));
      }
      row.emplace_back(main_stop_text(run, group_named(run.shop(), name)));
    }
  }
  return std::move(sheet).tidied();
}

std::vector<std::vector<Cell>> cell_comparison_rows(const Run& a, const Run& b) {
  std::vector<std::vector<Cell>> rows;
  for (const std::string& name : cell_names(std::array{&a, &b})) {
    for (const CellFigure& one : cell_figures()) {
      const Estimate first = as_shown(one, estimate(a, name, one));
      const Estimate second = as_shown(one, estimate(b, name, one));
      if (!first.mean && !second.mean) continue;
      const Cell::Type type = Cell::type_for(one.measure);
      const Estimate change = as_shown(one, difference(b, a, name, one));
      rows.push_back({fmt::format("{} of {}", one.label, name), Cell::of(type, first), Cell::of(type, second),
                      Cell::of(type, change, true), clarity(b, a, change, false)});
    }
  }
  return rows;
}

}  // namespace shoptwin
