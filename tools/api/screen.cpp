// The hidden command by which `serve` reads scenarios, exports and the database without doing so in its own process.
#include "reports/pages/screen_parts.hpp"
#include "reports/pages/shop_facts.hpp"
#include "reports/sheets/one_order.hpp"
#include "scenarios/load/starter/exports.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {
namespace {

/// What is known of a scenario, even if it has errors. `ok` says that it has none, and `can_name_tables` that at least
/// its YAML is sound.
Json scenario_screen(const ScenarioInput& input) {
  Json facts{{"ok", false}, {"can_name_tables", false}};
  Problems problems;
  std::optional<Document> document;
  std::vector<Diagnostic> messages;
  try {
    document = load_document(input, problems);
    for (const std::string section : {"what_if", "sweep", "options"})
      facts["has_" + section] = document->root().find(section) != nullptr;
    facts["own_variants"] = fingerprint_of(document->only({"what_if", "sweep", "options"}));
    const Variant base = read_base(*document, problems);
    check_for_simulation(*base.scenario, problems);
    problems.stop_on_errors();
    facts.update(shop_facts(*base.scenario));
    facts["ok"] = true;
    document = base.scenario->document;
    messages = problems.take();
  } catch (const UnreadTables& error) {
    document = error.document;
    messages = error.diagnostics;
  } catch (const InputError& error) {
    if (document) document = document->settled();
    messages = error.diagnostics;
  }
  if (document) facts.update(table_facts(*document, messages));
  facts["can_name_tables"] = document.has_value();
  facts["messages"] = messages_json(messages);
  return facts;
}

Json export_screen(const std::string& file) {
  Json tables = Json::array();
  for (const Export& one : tables_in(file))
    tables.push_back({{"kind", table_name(one.kind)}, {"sheet", one.sheet}, {"is_flat", one.is_flat}});
  return {{"tables", std::move(tables)}};
}

Json comparison_screen(const ScreenRequest& request) {
  const CompareResult both = runs_to_compare({request.before, request.run.value_or(0), request.database});
  return comparison_part(both.first, both.second);
}

Json part_of_study(const ScreenRequest& request, const Study& study) {
  const ScreenPart part = request.part;
  if (part == ScreenPart::verdict && study.verdict) return verdict_part(study);
  const Run& run = main_run(study);
  if (!run.has_results()) throw InputError(fmt::format("run {} has no results", run.id));
  if (part == ScreenPart::forecast) return forecast_part(study);
  if (part == ScreenPart::orders) return orders_part(study, request.order);
  if (part == ScreenPart::order) return order_part(study, order_named(run, request.order));
  if (part == ScreenPart::variants) return variants_part(study);
  if (part == ScreenPart::decision) return decision_part(study);
  if (part == ScreenPart::optimization && study.feedback) return optimization_part(study);
  throw InputError(fmt::format("run {} has no {} to show", run.id, kScreenPartNames[static_cast<std::size_t>(part)]));
}

Json screen_for(const ScreenRequest& request) {
  if (request.part == ScreenPart::scenario) return scenario_screen(request.input);
  if (request.part == ScreenPart::exported_file) return export_screen(request.input.file);
  if (request.part == ScreenPart::runs) return runs_part(Store(request.database).list());
  if (request.part == ScreenPart::comparison) return comparison_screen(request);
  const Study study = Store(request.database).study(request.run);
  Json part = part_of_study(request, study);
  part["created"] = study.created;
  return part;
}

}  // namespace

ScreenResult screen(const ScreenRequest& request) { return {dumped(screen_for(request))}; }

}  // namespace shoptwin::api
