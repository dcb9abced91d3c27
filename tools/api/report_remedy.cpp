#include "tools/api/report_remedy.hpp"

#include <algorithm>
#include <ranges>

#include "scenarios/decide/decisions.hpp"
#include "scenarios/document/yaml_writer.hpp"

namespace shoptwin::api {
namespace {

/// Whatever their seeds and replications, which `remedy` may have lowered.
bool is_same_shop(const Run& one, const Run& other) {
  const auto text_of = [](const Run& run) {
    const Node& root = run.scenario().document.root();
    const Node* simulation = root.find("simulation");
    return yaml_line(root.without({"simulation"})) +
           yaml_line(simulation != nullptr ? simulation->without({"seed", "replications"}) : Node::map({}));
  };
  return text_of(one) == text_of(other);
}

bool has_capacity_plan(const Study& study) {
  const Run& base = study.runs.front();
  return (study.command == "run" || study.command == "merge") && !study.shard && base.has_results() &&
         !base.scenario().forecast.empty();
}

}  // namespace

void add_quick_remedy(Study& study, const Document& document, const Execution& execution, Problems& problems) {
  constexpr double kQuickEffortNs = 4e9;
  const Node* options = document.root().find("options");
  if (!has_capacity_plan(study) || options == nullptr || options->entries().empty()) return;
  const Run& base = study.runs.front();
  // If being late is free, the least total cost is to buy nothing, however short the shop is.
  const bool has_late_cost =
      std::ranges::any_of(base.shop().orders, [](const Order& one) { return one.late_cost > 0; });
  const shoptwin::RemedyRequest request{has_late_cost ? ShopObjective::cost : ShopObjective::late, {}, kQuickEffortNs};
  // The run has told its own warnings.
  Problems unheard;
  try {
    study.remedy = shoptwin::remedy(document, base.variant, request, execution, unheard).study.remedy;
  } catch (const InputError& error) {
    for (Diagnostic fault : error.diagnostics) {
      fault.severity = Severity::warning;
      fault.message = "the capacity report gets no remedy: " + fault.message;
      problems.add(fault);
    }
  }
}

void add_stored_remedy(Study& study, const Store& store) {
  // Each has to be read whole to be compared.
  constexpr int kMostStudiesRead = 3;
  if (!has_capacity_plan(study)) return;
  const Run& base = study.runs.front();
  const std::vector<RunEntry> entries = store.list();
  int read = 0;
  for (const RunEntry& entry : std::views::reverse(entries)) {
    if (read == kMostStudiesRead || (study.remedy && entry.run <= base.id)) return;
    if (entry.command != "remedy" || entry.variant != kBaseName || entry.scenario != base.scenario().name) continue;
    ++read;
    Study other = store.study(entry.run);
    if (!other.remedy || !is_same_shop(other.runs.front(), base)) continue;
    study.remedy = std::move(other.remedy);
    study.remedy_run = entry.run;
    return;
  }
}

}  // namespace shoptwin::api
