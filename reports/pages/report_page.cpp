#include <algorithm>

#include "planner/words.hpp"
#include "reports/pages/chart_data.hpp"
#include "reports/pages/heat_maps.hpp"
#include "reports/pages/page_template.hpp"
#include "reports/pages/pages.hpp"
#include "scenarios/study/lateness.hpp"
#include "scenarios/study/overload.hpp"

namespace shoptwin {
namespace {

// A page stays quick to open; the workbook has every row.
constexpr std::size_t kMostOrders = 3000;
constexpr std::size_t kMostOverloads = 60;
constexpr std::size_t kOrdersBehindOverload = 4;
constexpr std::size_t kMostPlans = 60;
constexpr std::size_t kMostVariantsWithChanges = 8;
constexpr std::size_t kMostPrintedVariants = 30;
constexpr std::size_t kChangesOfAKind = 10;

// What fits on the first printed page.
constexpr std::ptrdiff_t kNoticesInSummary = 2;
constexpr std::size_t kGroupsInSummary = 12;
constexpr int kPeriodsInSummary = 9;
constexpr std::size_t kVariantsInSummary = 5;
constexpr std::size_t kRowsInSummary = 11;  ///< Of the late orders and the variants together.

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

std::vector<std::string> notices(const Study& study, const Run& run) {
  std::vector<std::string> all;
  if (study.shard)
    all.push_back(fmt::format("This is only shard {} of {}; merge the shards for the whole study.", study.shard->index,
                              study.shard->count));
  if (run.scenario().has_chance && run.results.replications() == 1)
    all.emplace_back("These figures are one draw of many; use more replications.");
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

/// The first page, which must stand alone.
Json summary_values(const Study& study, const Run& run, const Capacity& capacity) {
  Json figures = Json::array();
  for (const auto& row : figures_sheet(run).rows) {
    const std::string mean = Cell(row[1]).brief().text;
    figures.push_back({{"label", row[0].text}, {"mean", mean}, {"interval", row[1].text.substr(mean.size())}});
  }
  const std::vector<GroupId> all = most_loaded(run.shop(), capacity, run.shop().machines.size());
  const std::vector<GroupId> groups = most_loaded(run.shop(), capacity, kGroupsInSummary);
  const int periods = std::min(capacity.periods(), kPeriodsInSummary);
  const bool is_cut = groups.size() < all.size() || periods < capacity.periods();
  const Sheet variants = study.runs.size() > 1 ? side_by_side_sheet(study, kVariantsInSummary) : Sheet();
  const auto [orders, at_risk] = orders_by_lateness(run);
  const std::size_t room = kRowsInSummary - variants.rows.size() - (variants.rows.empty() ? 0 : 2);
  const std::vector<std::string> told = notices(study, run);
  const auto rest = told.begin() + std::min(std::ssize(told), kNoticesInSummary);
  return {{"answer", answer(study, run, capacity)},
          {"notices", std::vector(told.begin(), rest)},
          {"further_notices", std::vector(rest, told.end())},
          {"figures", std::move(figures)},
          {"heat", heat_maps(run, capacity, groups, periods)},
          {"whole_heat", is_cut ? Json{{"heat", heat_maps(run, capacity, all, capacity.periods())}} : Json(false)},
          {"late", table_values(brief_orders_sheet(run, std::span(orders).first(at_risk), room))},
          {"side_by_side", table_values(variants)},
          {"more_side_by_side",
           variants.left_out > 0 ? table_values(side_by_side_sheet(study, kMostPrintedVariants)) : Json(false)}};
}

Json changes_values(const Study& study) {
  Json all = Json::array();
  const Run& base = study.runs.front();
  for (const Run& run : std::span(study.runs).subspan(1)) {
    if (!run.has_results() || !base.has_results() || run.shop().orders.empty() ||
        all.size() == kMostVariantsWithChanges)
      continue;
    const std::vector<OrderChange> changes = order_changes(base, run);
    // Paper has room for some rows in all.
    constexpr std::size_t kPrintedOfAKind = 4;
    all.push_back({{"variant", run.variant.name},
                   {"words", changes_text(changes, run)},
                   {"sheet", table_values(changes_sheet(changes, run, kChangesOfAKind))},
                   {"printed", table_values(changes_sheet(changes, run, kPrintedOfAKind / (study.runs.size() - 1)))}});
  }
  return all;
}

Json decision_values(const Study& study) {
  if (study.promise)
    return {{"title", "The promise"},
            {"sentences", study.promise->explanation},
            {"endangered", table_values(endangered_sheet(study))}};
  if (!study.remedy) return false;
  return {{"title", "What to buy or change"},
          {"sentences", study.remedy->explanation},
          {"front", table_values(front_sheet(*study.remedy, study.runs.front()))},
          {"helps", table_values(helps_sheet(*study.remedy, study.runs.front()))}};
}

}  // namespace

std::string report_page(const Study& study, const Run& run, const Capacity& capacity) {
  const Sheet machines = machines_sheet(run);
  Sheet variants = study.runs.size() > 1 ? variants_sheet(study) : Sheet();
  for (std::size_t row = 0; row < variants.rows.size(); ++row) {
    if (row % study.runs.size() != 0) variants.rows[row][0] = Cell();
  }
  const Json feedback = study.feedback ? Json{{"sentences", study.feedback->explanation},
                                              {"has_rounds", study.feedback->improved},
                                              {"sheet", table_values(rounds_sheet(*study.feedback, run))}}
                                       : Json(false);
  Json values{
      {"name", run.scenario().name},
      {"variant", study.runs.size() > 1 ? Json(run.variant.name) : Json(false)},
      {"base", study.runs.front().variant.name},
      {"start", run.shop().clock.text(kNoTime)},
      {"chance", run.scenario().has_chance && run.results.replications() > 1},
      {"replications", run.results.replications()},
      {"has_few_variants", study.runs.size() <= 2},
      {"cost_note", cost_note(study, run)},
      {"decision", decision_values(study)},
      {"period", kPeriodNames[static_cast<std::size_t>(capacity.length)]},
      {"load_span", capacity_span_text(run, capacity)},
      {"measured_span", measured_span_text(run)},
      {"overloads", table_values(overloads_sheet(run, capacity, kOrdersBehindOverload).first(kMostOverloads))},
      {"machines", table_values(machines)},
      {"fills", contains(machines.headers, "Fill")},
      {"unmanned", contains(machines.headers, "Ran unmanned")},
      {"resources", table_values(resources_sheet(run))},
      {"tools", table_values(tools_sheet(run))},
      {"costs", table_values(costs_sheet(run))},
      {"orders", table_values(orders_sheet(run, kMostOrders).without("Earliest"))},
      {"variants", table_values(variants)},
      {"changes", changes_values(study)},
      {"feedback", feedback},
      {"plans", plans_values(run)},
      {"origin", table_values(origin_sheet(study, run, &capacity))},
      {"data", script_safe(chart_data(study, run, capacity))},
  };
  values.update(summary_values(study, run, capacity));
  return fill_template("report.html", values);
}

}  // namespace shoptwin
