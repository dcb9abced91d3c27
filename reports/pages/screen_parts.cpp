#include "reports/pages/screen_parts.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/explain/answer.hpp"
#include "reports/explain/finding_words.hpp"
#include "reports/explain/notes.hpp"
#include "reports/explain/order_words.hpp"
#include "reports/pages/chart_data.hpp"
#include "reports/pages/month_sections.hpp"
#include "reports/pages/page_template.hpp"
#include "reports/pages/report_sections.hpp"
#include "reports/pages/sheet_json.hpp"
#include "reports/sheets/one_order.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/lateness.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kOrdersOnScreen = 50'000;
constexpr std::size_t kLateOnToday = 1000;
constexpr std::size_t kChangesOnScreen = 1000;  ///< Of each kind.
constexpr std::size_t kVariantsOnScreen = 30;
constexpr std::size_t kRunsOnScreen = 500;

std::string section_from(std::string_view name, const Study& study, Json values) {
  values.update(shared_values(study, main_run(study)));
  return fill_template(name, values);
}

std::string iso_day(LocalDate date) { return fmt::format("{:04}-{:02}-{:02}", date.year(), date.month(), date.day()); }

/// The day on which something ends; midnight belongs to the day before.
LocalDate last_day_of(const WallClock& clock, Instant end) { return LocalDate(clock.local(end - Duration(1))); }

/// For each week in which orders are due, how many are `safe` and how many `at_risk`. Those that were due before the
/// start come first, without a `week`, and those of far weeks are counted with the last.
Json due_weeks(const Run& run, std::span<const OrderId> ranked, std::size_t at_risk) {
  constexpr int kDaysAWeek = 7;
  constexpr int kMostWeeks = 12;
  const WallClock& clock = run.shop().clock;
  const LocalDate monday = cctz::prev_weekday(clock.date(1), cctz::weekday::monday);
  std::map<int, std::array<int, 2>> counts;
  for (std::size_t place = 0; place < ranked.size(); ++place) {
    const Instant due = run.shop().orders[ranked[place]].due;
    if (due == kNever) continue;
    const int week = due <= kNoTime ? -1 : static_cast<int>((last_day_of(clock, due) - monday) / kDaysAWeek);
    ++counts[std::min(week, kMostWeeks)][place < at_risk ? 1 : 0];
  }
  Json weeks = Json::array();
  if (counts.empty()) return weeks;
  for (int week = std::min(0, counts.begin()->first), last = counts.rbegin()->first; week <= last; ++week) {
    weeks.push_back({{"week", week < 0 ? Json() : Json(iso_day(monday + std::int64_t{week} * kDaysAWeek))},
                     {"and_later", week == kMostWeeks},
                     {"safe", counts[week][0]},
                     {"at_risk", counts[week][1]}});
  }
  return weeks;
}

Json comparison_values(const Run& a, const Run& b, const std::string& a_name, const std::string& b_name) {
  Json values{{"chance", has_spread(b)},
              {"figures", sheet_json(comparison_sheet(a, b, a_name, b_name))},
              {"notes", comparison_notes(a, b)},
              {"words", ""},
              {"changes", sheet_json({})}};
  if (a.shop().orders.empty() && b.shop().orders.empty()) return values;
  const std::vector<OrderChange> changes = order_changes(a, b);
  values["words"] = changes_text(changes, b);
  values["changes"] = sheet_json(changes_sheet(changes, b, kChangesOnScreen));
  return values;
}

/// A gain can be real, and still too small to be worth changing the plans on the floor.
bool is_noticeable(const Run& before, const Run& after, const Figure& aim) {
  constexpr double kLeastShare = 0.005;
  const std::optional<double> from = estimate(before, aim).mean;
  const std::optional<double> to = estimate(after, aim).mean;
  // The horizon leaves orders open, and the search has found plans that leave fewer.
  if (!from || !to) return true;
  const bool reads_the_same =
      aim.measure == Measure::duration && spoken(from_seconds(*from)) == spoken(from_seconds(*to));
  return *from - *to > kLeastShare * *from && !reads_the_same;
}

bool is_worth_using(const Study& study, const Feedback& feedback) {
  if (!feedback.improved) return false;
  const Run& before = study.runs[0];
  const Run& after = study.runs[1];
  // With weights, the search has lowered another figure than the plain one.
  const bool has_weights =
      std::ranges::any_of(before.shop().orders, [](const Order& order) { return order.weight != 1; });
  return has_weights || is_noticeable(before, after, figure(feedback.objective)) ||
         (feedback.objective == ShopObjective::late && is_noticeable(before, after, figure("tardiness_s")));
}

Json late_order_values(const Run& run, OrderId id) {
  const Order& order = run.shop().orders[id];
  const WallClock& clock = run.shop().clock;
  const OrderFigures figures = order_figures(run, id);
  const Instant median = figures.median;
  const auto accepted = run.scenario().checks.accepted_late.find(id);
  const bool has_date = accepted != run.scenario().checks.accepted_late.end() && accepted->second != kNever;
  return {{"name", order.name},
          {"customer", order.customer},
          {"due", Cell::due(clock, order.due).brief().text},
          {"done", Cell::at(clock, median, "still open").text},
          {"why", figures.times_late > 0 ? why_late(run, id, figures).brief : ""},
          {"until", median == kNever ? Json() : Json(iso_day(last_day_of(clock, std::max(median, order.due))))},
          {"accepted_until", has_date ? Json(iso_day(last_day_of(clock, accepted->second))) : Json()},
          {"is_accepted", is_accepted_late(run, id)},
          {"is_overdue", order.due <= kNoTime}};
}

}  // namespace

Json forecast_part(const Study& study) {
  const Run& run = main_run(study);
  const Capacity capacity = capacity_for_report(run, {}, true);
  Json values = summary_values(study, run, capacity);
  values.update(cells_values(run));
  values.update(shared_values(study, run));
  const std::string headline = orders_at_risk(run);
  std::vector<std::string> sentences = values.at("answer");
  std::erase(sentences, headline);
  const auto [ranked, at_risk] = orders_by_lateness(run);
  const bool has_plan = capacity.plan && capacity.is_led_by_plan();
  return {{"headline", headline},
          {"at_risk", at_risk},
          {"late", sheet_json(brief_orders_sheet(run, std::span(ranked).first(at_risk), kLateOnToday))},
          {"weeks", due_weeks(run, ranked, at_risk)},
          {"sentences", sentences},
          {"notices", has_plan ? values.at("further_notices") : Json(notices(study, run))},
          {"figures", values.at("figures")},
          {"replications", values.at("replications")},
          {"note", fmt::format("{} {}", terms_note(run, run), cost_note(study, run))},
          {"html", fill_template("part-load.html", values)},
          {"data", has_plan ? Json{{"months", months_chart_data(*capacity.plan)}} : Json::object()}};
}

Json orders_part(const Study& study, std::string_view sought) {
  const Run& run = main_run(study);
  Json part{{"chance", has_spread(run)}, {"at_risk", orders_by_lateness(run).second}};
  part["orders"] = sheet_json(found_orders_sheet(run, kOrdersOnScreen, sought));
  return part;
}

Json order_part(const Study& study, OrderId id) {
  const Run& run = main_run(study);
  return {{"title", run.shop().orders[id].title()},
          {"chance", has_spread(run)},
          {"story", order_story(run, id)},
          {"way", sheet_json(way_sheet(run, id))},
          {"time", sheet_json(time_of_order_sheet(run, id))}};
}

Json schedule_part(const Study& study) {
  return {{"html", section_from("schedule.html", study, Json::object())},
          {"data", {{"states", kStateLabels}, {"gantt", gantt_data(main_run(study))}}}};
}

Json variants_part(const Study& study) {
  const Run& run = main_run(study);
  Json values = variants_values(study);
  values["all_side_by_side"] = table_values(side_by_side_sheet(study, kVariantsOnScreen));
  return {{"headline", best_variant(study)},
          {"notices", notices(study, run)},
          {"html", section_from("part-variants.html", study, std::move(values))},
          {"data", study_chart_data(study, run)}};
}

Json decision_part(const Study& study) {
  const Run& run = main_run(study);
  Json part{{"notices", notices(study, run)}};
  if (const std::optional<Promise>& promise = study.promise) {
    part.update({{"headline", promise_headline(*promise, run.shop().clock)},
                 {"is_yes", promise->date != kNever && promise->date <= promise->asked},
                 {"sentences", promise->explanation},
                 {"endangered", sheet_json(endangered_sheet(study))}});
  } else if (const std::optional<Remedy>& remedy = study.remedy) {
    Json decision = decision_values(study);
    decision["is_in_page"] = true;
    part.update({{"headline", remedy->explanation.at(0)},
                 {"sentences", std::vector(remedy->explanation.begin() + 1, remedy->explanation.end())},
                 {"chosen", remedy->best.options},
                 {"html", section_from("decision.html", study, {{"decision", std::move(decision)}})},
                 {"data", study_chart_data(study, run)}});
  }
  return part;
}

Json optimization_part(const Study& study) {
  const Feedback& feedback = study.feedback.value();
  const std::vector<std::string>& sentences = feedback.explanation;
  if (!is_worth_using(study, feedback)) {
    return {
        {"is_worth_using", false},
        {"headline", feedback.improved ? "The search found nothing that gains enough to be worth changing the plans."
                                       : sentences.front()}};
  }
  return {{"is_worth_using", true},
          {"headline", sentences.front()},
          {"moves", std::vector(sentences.begin() + 1, sentences.end())},
          {"comparison", comparison_values(study.runs[0], study.runs[1], "Present plans", "Better plans")}};
}

Json comparison_part(const Run& a, const Run& b) {
  return comparison_values(a, b, fmt::format("Run {}", a.id), fmt::format("Run {}", b.id));
}

Json verdict_part(const Study& study) {
  const Run& run = study.runs.front();
  const Verdict& verdict = study.verdict.value();
  Json kinds = Json::array();
  for (auto& [code, sheet] : findings_by_kind(verdict, run)) {
    // The page lists those orders itself, with a box to accept each.
    if ((code == "late" || code == "accepted") && contains(sheet.headers, "Order")) continue;
    const bool is_error = std::ranges::find(verdict.findings, code, &Diagnostic::code)->severity == Severity::error;
    Json kind{{"title", sheet.caption()}, {"is_error", is_error}};
    kind["sheet"] = sheet_json(std::move(sheet).without("Where").first(kMostOrdersOnPage));
    kinds.push_back(std::move(kind));
  }
  Json late = Json::array();
  if (run.has_results()) {
    const auto [orders, at_risk] = orders_by_lateness(run);
    for (const OrderId id : std::span(orders).first(std::min(at_risk, kMostOrdersOnPage)))
      late.push_back(late_order_values(run, id));
  }
  return {{"ok", verdict.ok()},
          {"verdict", verdict_text(verdict, run)},
          {"hash", hash_text(verdict.short_hash())},
          {"kinds", std::move(kinds)},
          {"late", std::move(late)}};
}

Json runs_part(const Store& store) {
  std::vector<RunEntry> entries = store.list();
  const std::size_t all = entries.size();
  std::ranges::reverse(entries);
  entries.resize(std::min(all, kRunsOnScreen));
  std::map<std::int64_t, RunOutline> outlines = store.outlines(entries.empty() ? 0 : entries.back().run);
  Json runs = Json::array();
  for (const RunEntry& one : entries) {
    runs.push_back({{"id", one.run},
                    {"study", one.study},
                    {"created", one.created},
                    {"command", one.command},
                    {"variant", one.variant},
                    {"start", outlines[one.run].start},
                    {"orders_late", or_null(outlines[one.run].orders_late)},
                    {"is_fit", or_null(one.released)},
                    {"has_results", one.replications > 0}});
  }
  return {{"runs", std::move(runs)}, {"older", all - entries.size()}};
}

}  // namespace shoptwin
