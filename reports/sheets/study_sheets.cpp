#include <algorithm>
#include <span>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "reports/explain/capacity_words.hpp"
#include "reports/explain/notes.hpp"
#include "reports/sheets/cell_sheets.hpp"
#include "reports/sheets/differences.hpp"
#include "reports/sheets/sheets.hpp"
#include "scenarios/experiment/hidden_work.hpp"

namespace shoptwin {
namespace {

Cell why_no_results(const Run& run) {
  return Cell(run.findings[0].code == "stuck" ? "stuck" : "no valid plan").alarm(true);
}

/// In the study's order.
std::vector<const Run*> best_runs(const Study& study, std::size_t most) {
  std::vector<std::tuple<bool, double, double, double, const Run*>> ranked;
  for (const Run& run : study.runs) {
    const auto mean = [&](std::string_view key) { return estimate(run, figure(key)).mean.value_or(HUGE_VAL); };
    ranked.emplace_back(&run != &study.runs.front(), mean("tardiness_s"), mean("makespan_s"), mean("mean_flow_s"),
                        &run);
  }
  std::ranges::sort(ranked);
  std::vector<const Run*> runs;
  for (const auto& one : std::span(ranked).first(std::min(most, ranked.size())))
    runs.push_back(std::get<const Run*>(one));
  std::ranges::sort(runs);
  return runs;
}

}  // namespace

const Run& main_run(const Study& study) {
  if (study.feedback || study.promise) return study.runs.back();
  const auto found = std::ranges::find_if(study.runs, &Run::has_results);
  return found != study.runs.end() ? *found : study.runs.front();
}

Sheet variants_sheet(const Study& study) {
  const Run& base = study.runs.front();
  Sheet sheet{"Variants", {"Figure", "Variant", "Value", "Against " + base.variant.name, "Clear?"}, {}};
  sheet.plain_headers = {{"Against " + base.variant.name, "Difference from " + base.variant.name},
                         {"Clear?", kClearHeading}};
  std::map<const Run*, HiddenWork> hidden;
  for (const Run& run : study.runs) hidden.try_emplace(&run, run, base);
  for (const Figure* one : telling_figures(study)) {
    for (const Run& run : study.runs) {
      const Estimate change = &run == &base ? Estimate{} : difference(run, base, *one);
      sheet.rows.push_back({std::string(one->label), run.variant.name,
                            run.findings.empty() ? Cell::of(run, *one, estimate(run, *one)) : why_no_results(run),
                            Cell::of(run, *one, change, true),
                            clarity(run, base, change, hidden.at(&run).flatters(*one))});
    }
  }
  return sheet;
}

Sheet side_by_side_sheet(const Study& study, std::size_t most) {
  const Run& base = study.runs.front();
  std::vector<const Figure*> figures = telling_figures(study);
  // Paper has room for so many, and these say least in a meeting.
  constexpr std::size_t kMostFigures = 4;
  for (const std::string_view key : {"setups", "mean_flow_s", "makespan_s"}) {
    if (figures.size() > kMostFigures) std::erase(figures, &figure(key));
  }
  Sheet sheet{"Side by side", {"Variant"}, {}};
  for (const Figure* one : figures) sheet.headers.emplace_back(one->label);
  sheet.left_out = study.runs.size() - std::min(most, study.runs.size());
  for (const Run* shown : best_runs(study, most)) {
    const Run& run = *shown;
    const HiddenWork hidden(run, base);
    std::vector<Cell>& row = sheet.rows.emplace_back(1, run.variant.name);
    for (const Figure* one : figures) {
      const Estimate change = &run == &base ? Estimate{} : difference(run, base, *one);
      row.push_back(
          with_difference(run.findings.empty() ? Cell::of(run, *one, estimate(run, *one)).brief() : why_no_results(run),
                          run, base, change, hidden.flatters(*one)));
    }
  }
  return sheet;
}

Sheet comparison_sheet(const Run& a, const Run& b, const std::string& a_name, const std::string& b_name) {
  Sheet sheet{"Comparison", {"Figure", a_name, b_name, "Difference", "Clear?"}, {}};
  sheet.plain_headers = {{"Clear?", kClearHeading}};
  const HiddenWork hidden(b, a);
  for (const Figure& one : shop_figures()) {
    const Estimate first = estimate(a, one);
    const Estimate second = estimate(b, one);
    const bool repeats_makespan = one.key == "window_s" && a.shop().horizon == kNever && b.shop().horizon == kNever;
    if (repeats_makespan || (first.mean.value_or(0) == 0 && second.mean.value_or(0) == 0)) continue;
    const Estimate change = difference(b, a, one);
    sheet.rows.push_back({std::string(one.label), Cell::of(a, one, first), Cell::of(b, one, second),
                          Cell::of(b, one, change, true), clarity(b, a, change, hidden.flatters(one))});
  }
  std::vector<std::vector<Cell>> uses;
  for (const GroupId mine : a.shop().machines.ids()) {
    const std::string& name = a.shop().machines[mine].name;
    const auto found = std::ranges::find(b.shop().machines, name, &MachineGroup::name);
    if (found == b.shop().machines.end() || found->unlimited) continue;
    const GroupId theirs(found - b.shop().machines.begin());
    uses.push_back({"Utilization of " + name, Cell::of(Cell::Type::share, utilization(a, mine)),
                    Cell::of(Cell::Type::share, utilization(b, theirs)), "", ""});
  }
  // Those that change most.
  constexpr std::size_t kMostMachines = 3;
  sort_stably(uses, std::greater(), [](const std::vector<Cell>& row) {
    return std::abs(row[1].value.value_or(0) - row[2].value.value_or(0));
  });
  uses.resize(std::min(uses.size(), kMostMachines));
  const std::vector<std::vector<Cell>> cells = cell_comparison_rows(a, b);
  std::erase_if(uses, [&](const std::vector<Cell>& use) {
    return std::ranges::any_of(cells, [&](const std::vector<Cell>& row) { return row[0].text == use[0].text; });
  });
  sheet.rows.insert(sheet.rows.end(), uses.begin(), uses.end());
  sheet.rows.insert(sheet.rows.end(), cells.begin(), cells.end());
  return sheet;
}

Sheet rounds_sheet(const Feedback& feedback, const Run& run) {
  const Figure& aim = figure(feedback.objective);
  Sheet sheet{"Feedback rounds",
              {"Round", "Evaluations", std::string(aim.label), "Setups", "Plans known", "Priced highest"},
              {}};
  sheet.plain_headers = {{"Evaluations", "Schedules tried"},
                         {"Plans known", "Different plans found"},
                         {"Priced highest", "Scarcest resources"}};
  for (const Feedback::Round& round : feedback.rounds) {
    sheet.rows.push_back({Cell::count(count_of(sheet.rows)), Cell::count(round.evaluations),
                          Cell::of(run, aim, {round.value, estimate(run, aim).ci95}).brief(),
                          Cell::of(Cell::Type::count, round.setups), Cell::count(round.plans), round.dearest});
  }
  return std::move(sheet).tidied();
}

Sheet origin_sheet(const Study& study, const Run& run, const Capacity* capacity) {
  const Scenario& scenario = run.scenario();
  Sheet sheet{"Made from",
              {"What", "Which"},
              {{"Scenario", scenario.name},
               {"Run", fmt::format("{}, variant {}, by `{}`", run.id, run.variant.name, study.command)},
               {"Start", fmt::format("{} ({})", scenario.shop.clock.text(kNoTime), scenario.shop.clock.zone_name())},
               {"Dispatch", std::string(kDispatchNames[static_cast<std::size_t>(scenario.dispatching.rule)])},
               {"Seed", std::to_string(scenario.seed)},
               {"Replications", std::to_string(run.results.replications())},
               {"Recorded", study.created + " UTC"},
               {"Version", "Shoptwin " + study.version}}};
  sheet.plain_title = "About this run";
  if (capacity != nullptr) {
    sheet.rows.push_back({"Utilization and states cover", measured_span_text(run)});
    sheet.rows.push_back({"Load and capacity cover", capacity_span_text(run, *capacity)});
  }
  if (study.shard) sheet.rows.push_back({"Shard", fmt::format("{} of {}", study.shard->index, study.shard->count)});
  if (study.verdict) sheet.rows.push_back({"Hash of shop and plans", study.verdict->hash});
  return sheet;
}

Sheet runs_sheet(const std::vector<RunEntry>& entries) {
  Sheet sheet{
      "Runs",
      {"Run", "Recorded (UTC)", "Command", "Scenario", "Variant", "Seed", "Replications", "Makespan", "Setups", "Note"},
      {}};
  for (const RunEntry& one : entries) {
    const std::string verdict = !one.released ? ""
                                              : fmt::format("{} for release, hash {}",
                                                            *one.released ? "fit" : "not fit", one.hash.substr(0, 12));
    sheet.rows.push_back({Cell::count(one.run), one.created.substr(0, 16), one.command, one.scenario, one.variant,
                          std::to_string(one.seed), Cell::count(one.replications),
                          Cell::of(Cell::Type::duration, {one.makespan_s, {}}),
                          Cell::of(Cell::Type::count, {one.setups, {}}), verdict.empty() ? one.finding : verdict});
  }
  return std::move(sheet).tidied();
}

}  // namespace shoptwin
