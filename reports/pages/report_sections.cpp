#include "reports/pages/report_sections.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/explain/answer.hpp"
#include "reports/explain/notes.hpp"
#include "reports/explain/order_words.hpp"
#include "reports/pages/heat_maps.hpp"
#include "reports/pages/month_sections.hpp"
#include "reports/pages/page_template.hpp"
#include "reports/sheets/cell_sheets.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/experiment/lateness.hpp"
#include "scenarios/experiment/planned_setups.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kMostVariantsWithChanges = 8;
constexpr std::size_t kMostPrintedVariants = 30;
constexpr std::size_t kChangesOfAKind = 10;
constexpr std::size_t kToolsOfAMagazine = 25;

// What fits on the first printed page.
constexpr std::ptrdiff_t kNoticesInSummary = 2;
constexpr std::size_t kGroupsInSummary = 12;
constexpr int kPeriodsInSummary = 9;
constexpr std::size_t kVariantsInSummary = 5;
constexpr std::size_t kRowsInSummary = 11;  ///< Of the late orders and the variants together.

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

/// Says what the first page's maps of the load have no room for, and whether an overload is among it.
std::string heat_cut_text(const Run& run, const Capacity& capacity, const std::vector<GroupId>& shown, int periods) {
  const Shop& shop = run.shop();
  const auto own = std::ranges::count(shop.machines, false, &MachineGroup::unlimited);
  std::vector<std::string> limits;
  if (count_of(shown) < own) limits.push_back(fmt::format("{} of {} work centres", shown.size(), own));
  if (periods < capacity.periods()) {
    limits.push_back(fmt::format("the first {} of {}", periods,
                                 counted(capacity.periods(), kPeriodNames[static_cast<std::size_t>(capacity.length)])));
  }
  int overloads = 0;
  for (const GroupId id : shop.machines.ids()) {
    for (int period = contains(shown, id) ? periods : 0; period < capacity.periods(); ++period)
      overloads += capacity.overloaded(shop, id, period) ? 1 : 0;
  }
  return fmt::format("This shows only {}{}. All of them follow below.", listed(limits),
                     overloads > 0 ? ", and so leaves out " + counted(overloads, "overload") : "");
}

/// A cell that is the bottleneck may seem to lack people, when it is a worn tool or its pallets that stop it at night.
std::vector<std::string> answer_with_unmanned_stops(const Study& study, const Run& run, const Capacity& capacity) {
  std::vector<std::string> sentences = answer(study, run, capacity);
  const GroupId id = bottleneck(run);
  if (!id || cell_machines(run)[id] == 0) return sentences;
  for (const UnmannedRunning& group : unmanned_running(run)) {
    if (group.all.machine == id) sentences.push_back(unmanned_sentence(run, group));
  }
  return sentences;
}

}  // namespace

Json shared_values(const Study& study, const Run& run) {
  return {{"base", study.runs.front().variant.name},
          {"chance", has_spread(run)},
          {"replications", run.results.replications()},
          {"terms_note", terms_note(study.runs.front(), run)},
          {"cost_note", cost_note(study, run)}};
}

Json summary_values(const Study& study, const Run& run, const Capacity& capacity) {
  Json figures = Json::array();
  for (const auto& row : figures_sheet(run).rows) {
    const std::string mean = Cell(row[1]).brief().text;
    figures.push_back({{"label", row[0].text}, {"mean", mean}, {"interval", row[1].text.substr(mean.size())}});
  }
  const std::vector<GroupId> all = most_loaded(run.shop(), capacity, run.shop().machines.size());
  const std::vector<GroupId> groups = most_loaded(run.shop(), capacity, kGroupsInSummary);
  const int periods = std::min(capacity.periods(), kPeriodsInSummary);
  const bool is_led = capacity.is_led_by_plan();
  const bool is_cut = is_led || groups.size() < all.size() || periods < capacity.periods();
  const Sheet variants = study.runs.size() > 1 ? side_by_side_sheet(study, kVariantsInSummary) : Sheet();
  const auto [orders, at_risk] = orders_by_lateness(run);
  const std::size_t room = kRowsInSummary - variants.rows.size() - (variants.rows.empty() ? 0 : 2);
  const std::vector<std::string> told = notices(study, run);
  const auto rest = told.begin() + std::min(std::ssize(told), kNoticesInSummary);
  return {{"answer", answer_with_unmanned_stops(study, run, capacity)},
          {"period", kPeriodNames[static_cast<std::size_t>(capacity.length)]},
          {"plan", capacity.plan ? months_values(study, run, *capacity.plan) : Json(false)},
          {"plan_leads", is_led},
          {is_led ? "plan_notices" : "notices", std::vector(told.begin(), rest)},
          {"further_notices", std::vector(rest, told.end())},
          {"figures", std::move(figures)},
          {"heat", heat_maps(run, capacity, groups, periods)},
          {"heat_cut", is_cut && !is_led ? Json(heat_cut_text(run, capacity, groups, periods)) : Json(false)},
          {"whole_heat", is_cut ? Json{{"heat", heat_maps(run, capacity, all, capacity.periods())}} : Json(false)},
          {"late", table_values(brief_orders_sheet(run, std::span(orders).first(at_risk), room))},
          {"side_by_side", table_values(variants)},
          {"more_side_by_side",
           variants.left_out > 0 ? table_values(side_by_side_sheet(study, kMostPrintedVariants)) : Json(false)}};
}

Json cells_values(const Run& run) {
  Json values = Json::object();
  if (const std::vector<UnmannedRunning> groups = unmanned_running(run); !groups.empty()) {
    Json sentences = Json::array();
    for (const UnmannedRunning& group : groups) sentences.push_back(unmanned_sentence(run, group));
    values["unmanned_running"] = {
        {"sentences", sentences}, {"sheet", table_values(unmanned_sheet(run, groups))}, {"note", kUnmannedNote}};
  }
  if (const ResidentAdvice advice = resident_advice(run); !advice.magazines.empty()) {
    values["magazines"] = {{"sentences", magazine_sentences(run, advice)},
                           {"how_to_try", how_to_try_text(run)},
                           {"overlay", advice.overlay ? yaml_document(*advice.overlay) : ""},
                           {"sheet", table_values(magazines_sheet(run, advice, kToolsOfAMagazine))}};
  }
  return values;
}

Json variants_values(const Study& study) {
  Sheet variants = study.runs.size() > 1 ? variants_sheet(study) : Sheet();
  for (std::size_t row = 0; row < variants.rows.size(); ++row) {
    if (row % study.runs.size() != 0) variants.rows[row][0] = Cell();
  }
  return {{"variants", table_values(variants)},
          {"cell_variants", table_values(cell_variants_sheet(study, kMostPrintedVariants))},
          {"has_few_variants", study.runs.size() <= 2},
          {"changes", changes_values(study)}};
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

}  // namespace shoptwin
