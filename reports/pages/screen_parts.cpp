#include "reports/pages/screen_parts.hpp"

#include <algorithm>

#include "reports/explain/answer.hpp"
#include "reports/explain/finding_words.hpp"
#include "reports/explain/notes.hpp"
#include "reports/explain/order_words.hpp"
#include "reports/pages/chart_data.hpp"
#include "reports/pages/month_sections.hpp"
#include "reports/pages/page_template.hpp"
#include "reports/pages/report_sections.hpp"
#include "reports/sheets/one_order.hpp"
#include "scenarios/experiment/lateness.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kChangesOnScreen = 1000;  ///< Of each kind.
constexpr std::size_t kVariantsOnScreen = 30;
constexpr std::size_t kRunsOnScreen = 500;

Json part_from(std::string_view name, const Study& study, Json values) {
  values.update(shared_values(study, main_run(study)));
  return {{"html", fill_template(name, values)}};
}

Json comparison_values(const Run& a, const Run& b, const std::string& a_name, const std::string& b_name) {
  Json values{{"chance", has_spread(b)},
              {"figures", table_values(comparison_sheet(a, b, a_name, b_name))},
              {"notes", comparison_notes(a, b)}};
  if (a.shop().orders.empty() && b.shop().orders.empty()) return values;
  const std::vector<OrderChange> changes = order_changes(a, b);
  Sheet sheet = changes_sheet(changes, b, kChangesOnScreen);
  // A table's own note would send the reader to a workbook, which a comparison does not have.
  const std::size_t more = std::exchange(sheet.left_out, 0);
  values["changes"] = {{"words", changes_text(changes, b)},
                       {"sheet", table_values(sheet)},
                       {"more", more > 0 ? Json(more) : Json(false)}};
  return values;
}

}  // namespace

Json forecast_part(const Study& study) {
  const Run& run = main_run(study);
  const Capacity capacity = capacity_for_report(run, {}, true);
  Json values = summary_values(study, run, capacity);
  values.update(cells_values(run));
  Json part = part_from("part-forecast.html", study, std::move(values));
  if (capacity.plan && capacity.is_led_by_plan())
    part["data"] = script_safe({{"months", months_chart_data(*capacity.plan)}});
  return part;
}

Json orders_part(const Study& study, std::string_view sought) {
  const Sheet orders = orders_sheet(main_run(study), kMostOrdersOnPage, sought).without("Earliest");
  return part_from("part-orders.html", study, {{"orders", table_values(orders)}});
}

Json order_part(const Study& study, OrderId id) {
  const Run& run = main_run(study);
  Json part = part_from("part-order.html", study,
                        {{"order", run.shop().orders[id].name},
                         {"title", run.shop().orders[id].title()},
                         {"story", order_story(run, id)},
                         {"way", table_values(way_sheet(run, id))},
                         {"time", table_values(time_of_order_sheet(run, id))}});
  part["data"] = script_safe({{"states", kStateLabels}, {"gantt", gantt_data(run)}});
  return part;
}

Json variants_part(const Study& study) {
  const Run& run = main_run(study);
  Json values = variants_values(study);
  values["answer"] = Json::array({best_variant(study)});
  values["notices"] = notices(study, run);
  values["all_side_by_side"] = table_values(side_by_side_sheet(study, kVariantsOnScreen));
  Json part = part_from("part-variants.html", study, std::move(values));
  part["data"] = script_safe(study_chart_data(study, run));
  return part;
}

Json decision_part(const Study& study) {
  const Run& run = main_run(study);
  Json values{{"decision", decision_values(study)}, {"notices", notices(study, run)}};
  if (const std::optional<Promise>& promise = study.promise) {
    values["headline"] = promise_headline(*promise, run.shop().clock);
    values["is_yes"] = promise->date != kNever && promise->date <= promise->asked;
  }
  Json part = part_from("part-decision.html", study, std::move(values));
  if (!study.remedy) return part;
  part["data"] = script_safe(study_chart_data(study, run));
  part["chosen"] = study.remedy->best.options;
  return part;
}

Json optimization_part(const Study& study) {
  const Feedback& feedback = study.feedback.value();
  const std::vector<std::string>& sentences = feedback.explanation;
  Json values = feedback.improved ? comparison_values(study.runs[0], study.runs[1], "Before (baseline)", "After (best)")
                                  : Json::object();
  values["is_open"] = true;
  values["sentences"] = {{"each", Json::array({sentences.front()})}};
  if (sentences.size() > 1) values["moves"] = {{"each", std::vector(sentences.begin() + 1, sentences.end())}};
  return {{"html", fill_template("part-comparison.html", values)}, {"improved", feedback.improved}};
}

Json comparison_part(const Run& a, const Run& b) {
  const Json values = comparison_values(a, b, fmt::format("Run {}", a.id), fmt::format("Run {}", b.id));
  return {{"html", fill_template("part-comparison.html", values)},
          {"words", values.contains("changes") ? values["changes"]["words"] : Json("")}};
}

Json verdict_part(const Study& study) {
  const Run& run = study.runs.front();
  const Verdict& verdict = study.verdict.value();
  Json kinds = Json::array();
  for (auto& [code, sheet] : findings_by_kind(verdict, run)) {
    const bool is_error = std::ranges::find(verdict.findings, code, &Diagnostic::code)->severity == Severity::error;
    Json kind{{"title", sheet.caption()}, {"is_error", is_error}};
    kind["sheet"] = table_values(std::move(sheet).first(kMostOrdersOnPage));
    kinds.push_back(std::move(kind));
  }
  Json late = Json::array();
  if (run.has_results()) {
    const auto [orders, at_risk] = orders_by_lateness(run);
    for (const OrderId id : std::span(orders).first(std::min(at_risk, kMostOrdersOnPage)))
      late.push_back({{"name", run.shop().orders[id].name}, {"title", run.shop().orders[id].title()}});
  }
  const Json values{{"ok", verdict.ok()},
                    {"verdict", verdict_text(verdict, run)},
                    {"hash", hash_text(verdict.short_hash())},
                    {"kinds", kinds}};
  return {{"html", fill_template("part-verdict.html", values)}, {"late", std::move(late)}};
}

Json runs_part(std::vector<RunEntry> entries) {
  const std::size_t all = entries.size();
  std::ranges::reverse(entries);
  entries.resize(std::min(all, kRunsOnScreen));
  Json runs = Json::array();
  for (const RunEntry& one : entries) {
    runs.push_back(
        {{"id", one.run},
         {"variant", one.variant},
         {"title", fmt::format("{}: {}, {}, {}", one.run, one.command, one.variant, one.created.substr(0, 16))},
         {"has_results", one.replications > 0}});
  }
  const Json table = table_values(runs_sheet(entries));
  return {{"html", table.is_object() ? table["table"] : Json("")},
          {"runs", std::move(runs)},
          {"older", all - entries.size()}};
}

}  // namespace shoptwin
