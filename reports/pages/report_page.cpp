#include <algorithm>

#include "reports/pages/chart_data.hpp"
#include "reports/pages/page_template.hpp"
#include "reports/pages/pages.hpp"
#include "reports/sheets/sheets.hpp"
#include "scenarios/study/overload.hpp"

namespace shoptwin {
namespace {

/// A page stays quick to open and to print; the workbook has every row.
constexpr std::size_t kMostOrders = 3000;
constexpr std::size_t kMostOverloads = 60;
constexpr std::size_t kMostPlans = 60;

Json heat_map(const Run& run, const Capacity& capacity) {
  const Shop& shop = run.shop();
  Json periods = Json::array();
  Json rows = Json::array();
  for (int period = 0; period < capacity.periods(); ++period) {
    const std::string date = Cell::on(capacity.date(shop.clock, period)).text;
    periods.push_back(capacity.length == PeriodLength::month ? date.substr(0, 7) : date);
  }
  for (const GroupId id : shop.machines.ids()) {
    if (shop.machines[id].unlimited) continue;
    Json cells = Json::array();
    for (int period = 0; period < capacity.periods(); ++period) {
      const Load& load = capacity.loads[id][period];
      const double share = load.available_s > 0 ? load.required_s / load.available_s : 0;
      const bool over = capacity.overloaded(shop, id, period);
      const char* level = over                    ? "over"
                          : load.available_s == 0 ? "shut"
                          : share >= 0.85         ? "full"
                          : share >= 0.5          ? "half"
                          : share > 0             ? "light"
                                                  : "none";
      const std::string percent = fmt::format("{:.0f}%", over ? std::max(101.0, 100 * share) : 100 * share);
      cells.push_back({{"level", level},
                       {"text", load.available_s > 0 ? percent
                                : over               ? "due"
                                                     : ""},
                       {"hint", fmt::format("{:.1f} h available, {:.1f} h required, {:.1f} h used",
                                            load.available_s / 3600, load.required_s / 3600, load.used_s / 3600)}});
    }
    rows.push_back({{"machine", shop.machines[id].name}, {"cells", std::move(cells)}});
  }
  return {{"periods", std::move(periods)}, {"rows", std::move(rows)}};
}

Json plans_values(const Run& run) {
  std::vector<PlanEntry> entries = plan_entries(run);
  // Where not all fit, those that the planner had a hand in matter most.
  std::ranges::stable_partition(
      entries, [&](const PlanEntry& entry) { return entry.order || !run.shop().parts[entry.part].routed; });
  Json plans = Json::array();
  for (const PlanEntry& entry : std::span(entries).first(std::min(entries.size(), kMostPlans))) {
    plans.push_back({{"title", entry.title(run.shop())},
                     {"summary", plan_summary(run, entry)},
                     {"sheet", table_values(plan_sheet(run, entry, false).tidied())}});
  }
  return {{"each", std::move(plans)},
          {"more", entries.size() > kMostPlans ? Json(entries.size() - kMostPlans) : Json(false)}};
}

Json notices(const Study& study, const Run& run) {
  Json all = Json::array();
  if (study.shard)
    all.push_back(fmt::format("This is only shard {} of {}; merge the shards for the whole study.", study.shard->index,
                              study.shard->count));
  if (run.scenario().has_chance && run.results.replications() == 1)
    all.push_back("These figures are one draw of many; use more replications.");
  for (const Diagnostic& warning : run_warnings(run)) {
    // The answer already names the first few orders that are left out.
    if (warning.code.empty() || run.scenario().left_out.size() > kLeftOutInAnswer) all.push_back(warning.message);
  }
  for (const Run& other : study.runs) {
    if (!other.findings.empty())
      all.push_back(fmt::format("{} has no results: {}", other.variant.name, other.findings[0].message));
  }
  return all;
}

}  // namespace

std::string report_page(const Study& study, const Run& run, const Capacity& capacity) {
  Json figures = Json::array();
  for (const auto& row : figures_sheet(run).rows) {
    const std::size_t interval = row[1].text.find(" ± ");
    figures.push_back({{"label", row[0].text},
                       {"mean", row[1].text.substr(0, interval)},
                       {"interval", interval == std::string::npos ? "" : row[1].text.substr(interval)}});
  }
  const Sheet machines = machines_sheet(run);
  const Sheet shown = orders_sheet(run, kMostOrders);
  Json orders = table_values(shown, kMostOrders, run.shop().orders.size() - shown.rows.size());
  Sheet variants = study.runs.size() > 1 ? variants_sheet(study) : Sheet();
  for (std::size_t row = 0; row < variants.rows.size(); ++row) {
    if (row % study.runs.size() != 0) variants.rows[row][0] = Cell();
  }
  const Json feedback = study.feedback ? Json{{"sentences", study.feedback->explanation},
                                              {"sheet", table_values(rounds_sheet(*study.feedback))}}
                                       : Json(false);
  return fill_template("report.html", {
                                          {"name", run.scenario().name},
                                          {"variant", study.runs.size() > 1 ? Json(run.variant.name) : Json(false)},
                                          {"chance", run.scenario().has_chance && run.results.replications() > 1},
                                          {"replications", run.results.replications()},
                                          {"answer", answer(study, run, capacity)},
                                          {"notices", notices(study, run)},
                                          {"figures", std::move(figures)},
                                          {"period", kPeriodNames[static_cast<std::size_t>(capacity.length)]},
                                          {"load_span", capacity_span_text(run, capacity)},
                                          {"measured_span", measured_span_text(run)},
                                          {"heat", heat_map(run, capacity)},
                                          {"overloads", table_values(overloads_sheet(run, capacity), kMostOverloads)},
                                          {"machines", table_values(machines)},
                                          {"fills", contains(machines.headers, "Fill")},
                                          {"unmanned", contains(machines.headers, "Ran unmanned")},
                                          {"resources", table_values(resources_sheet(run))},
                                          {"tools", table_values(tools_sheet(run))},
                                          {"orders", std::move(orders)},
                                          {"variants", table_values(variants)},
                                          {"feedback", feedback},
                                          {"plans", plans_values(run)},
                                          {"origin", table_values(origin_sheet(study, run, &capacity))},
                                          {"data", script_safe(chart_data(study, run, capacity))},
                                      });
}

}  // namespace shoptwin
