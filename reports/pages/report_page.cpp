#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/explain/capacity_words.hpp"
#include "reports/pages/chart_data.hpp"
#include "reports/pages/month_sections.hpp"
#include "reports/pages/page_template.hpp"
#include "reports/pages/pages.hpp"
#include "reports/pages/report_sections.hpp"
#include "scenarios/experiment/overload.hpp"

namespace shoptwin {
namespace {

// A page stays quick to open; the workbook has every row.
constexpr std::size_t kMostOverloads = 60;
constexpr std::size_t kOrdersBehindOverload = 4;
constexpr std::size_t kMostPlans = 60;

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

}  // namespace

std::string report_page(const Study& study, const Run& run, const Capacity& capacity) {
  const Sheet machines = machines_sheet(run);
  const Json feedback = study.feedback ? Json{{"sentences", study.feedback->explanation},
                                              {"has_rounds", study.feedback->improved},
                                              {"sheet", table_values(rounds_sheet(*study.feedback, run))}}
                                       : Json(false);
  Json data = chart_data(study, run, capacity);
  if (capacity.plan) data["months"] = months_chart_data(*capacity.plan);
  Json values{
      {"name", run.scenario().name},
      {"variant", study.runs.size() > 1 ? Json(run.variant.name) : Json(false)},
      {"start", run.shop().clock.text(kNoTime)},
      {"decision", decision_values(study)},
      {"load_span", capacity_span_text(run, capacity)},
      {"measured_span", measured_span_text(run)},
      {"overloads", table_values(overloads_sheet(run, capacity, kOrdersBehindOverload).first(kMostOverloads))},
      {"machines", table_values(machines)},
      {"fills", contains(machines.headers, "Fill")},
      {"unmanned", contains(machines.headers, "Ran unmanned")},
      {"stations", contains(machines.headers, "Station utilization")},
      {"tool_loads", contains(machines.headers, "Tool loads")},
      {"resources", table_values(resources_sheet(run))},
      {"tools", table_values(tools_sheet(run))},
      {"costs", table_values(costs_sheet(run))},
      {"orders", table_values(orders_sheet(run, kMostOrdersOnPage).without("Earliest"))},
      {"feedback", feedback},
      {"plans", plans_values(run)},
      {"origin", table_values(origin_sheet(study, run, &capacity))},
      {"data", script_safe(data)},
  };
  values.update(shared_values(study, run));
  values.update(variants_values(study));
  values.update(cells_values(run));
  values.update(summary_values(study, run, capacity));
  return fill_template("report.html", values);
}

}  // namespace shoptwin
