#include "reports/explain/notes.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/explain/answer.hpp"
#include "reports/explain/plan_words.hpp"
#include "scenarios/experiment/changes.hpp"
#include "scenarios/experiment/hidden_work.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/overload.hpp"

namespace shoptwin {

std::vector<const Figure*> telling_figures(const Study& study) {
  const auto tells = [&](std::string_view key) {
    return std::ranges::any_of(study.runs,
                               [&](const Run& run) { return estimate(run, figure(key)).mean.value_or(0) != 0; });
  };
  std::vector<const Figure*> figures;
  for (const std::string_view key :
       {"makespan_s", "orders_open", "orders_late", "tardiness_s", "mean_flow_s", "setups", "cost"}) {
    if (tells(key)) figures.push_back(&figure(key));
  }
  return figures;
}

std::string replications_note(const Run& run) {
  if (!run.scenario().has_chance || !run.has_results()) return "";
  return fmt::format("A replication is one simulated run of the shop, with its own random breakdowns and times. {}",
                     has_spread(run)
                         ? "A figure with ± is the mean of all runs, with its margin of error (95% confidence)."
                         : "Another run would give other figures, so use more --replications.");
}

std::string terms_note(const Run& a, const Run& b) {
  const auto has = [&](std::string_view key) {
    return estimate(a, figure(key)).mean.value_or(0) != 0 || estimate(b, figure(key)).mean.value_or(0) != 0;
  };
  const auto has_window = [](const Run& run) { return run.shop().horizon != kNever || run.shop().warmup > kNoTime; };
  std::vector<std::string> terms;
  if (has_window(a) || has_window(b)) terms.emplace_back("window is the period that is measured");
  if (has("makespan_s")) terms.emplace_back("makespan is the time until all work is done");
  if (has("tardiness_s")) terms.emplace_back("tardiness is the total time that orders are late");
  if (has("mean_flow_s")) terms.emplace_back("flow time is an order's time from release until it is done");
  return terms.empty() ? "" : fmt::format("Here, {}.", listed(terms));
}

std::string cost_note(const Study& study, const Run& run) {
  if (!contains(telling_figures(study), &figure("cost"))) return "";
  return cost_note(run) + (study.remedy ? " It does not include the price of the options." : "");
}

std::string estimates_note(const Run& run) {
  constexpr std::size_t kMostNamed = 8;
  const Table<PartId, char> wanted = run.scenario().wanted_parts();
  std::vector<std::string> names;
  for (const PlanEntry& entry : plan_entries(run)) {
    const Product& part = run.shop().parts[entry.part];
    if (wanted[entry.part] != 0 && has_estimates(part, entry.used->plan) && !contains(names, part.name))
      names.push_back(part.name);
  }
  if (names.empty()) return "";
  return fmt::format(
      "These figures rest on estimated times for {}. `shoptwin calibrate` can fit those to the shop's log.",
      listed(names, "and", kMostNamed));
}

std::vector<std::string> comparison_notes(const Run& a, const Run& b) {
  std::vector<std::string> notes;
  if (const Duration later = starts_later(a, b); later != kNoTime) {
    notes.push_back(fmt::format(
        "The second run starts {} {}. Each run's figures count from its own start, and cover its own orders.",
        spoken(std::chrono::abs(later)), later > kNoTime ? "later" : "earlier"));
  }
  const auto forecast_pieces = [](const Run& run) {
    long long pieces = 0;
    for (const ForecastTotal& total : run.scenario().forecast) pieces += total.rest();
    return pieces;
  };
  if (forecast_pieces(a) != forecast_pieces(b)) {
    notes.push_back(fmt::format(
        "The first run has {} in forecast orders and the second {}, so their figures are for different work.",
        counted(forecast_pieces(a), "piece"), forecast_pieces(b)));
  }
  if (const HiddenWork hidden(b, a); !hidden.text().empty())
    notes.push_back(fmt::format("The second run {}.", hidden.text()));
  if (estimate(b, figure("cost")).mean > 0) notes.push_back(cost_note(b));
  if (a.scenario().has_chance && b.scenario().has_chance) {
    notes.emplace_back(
        share_draws(a, b)
            ? "Both were simulated with the same random breakdowns and times, which makes the comparison fair."
            : "The two have different seeds, and so different random breakdowns and times. That makes the differences "
              "less certain.");
  }
  return notes;
}

std::vector<std::string> notices(const Study& study, const Run& run) {
  std::vector<std::string> all;
  if (study.shard)
    all.push_back(fmt::format("This is only one part of the study, shard {} of {}. `shoptwin merge` joins the parts.",
                              study.shard->index, study.shard->count));
  if (run.scenario().has_chance && run.results.replications() == 1)
    all.emplace_back(
        "These figures come from one simulated run, and another would give other figures. Use more replications.");
  if (const std::string note = estimates_note(run); !note.empty()) all.push_back(note);
  for (const Diagnostic& warning : run_warnings(run)) {
    // The answer already names the first few orders that are left out.
    if (warning.code.empty() || run.scenario().left_out.size() > kLeftOutInAnswer) all.push_back(warning.message);
  }
  for (const Run& other : study.runs) {
    if (!other.findings.empty())
      all.push_back(fmt::format("{} has no results: {}", other.variant.name, other.findings[0].message));
    // Promises and searches look past the horizon themselves.
    const bool is_what_if = !study.promise && study.command != "remedy" && !study.feedback;
    if (const auto warning = is_what_if ? hidden_work_warning(other, study.runs.front()) : std::nullopt)
      all.push_back(warning->message);
  }
  return all;
}

}  // namespace shoptwin
