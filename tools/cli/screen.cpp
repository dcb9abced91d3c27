// The hidden command by which `serve` reads scenarios, exports and the database without doing so in its own process.
#include "reports/pages/screen_parts.hpp"
#include "reports/pages/shop_facts.hpp"
#include "reports/sheets/one_order.hpp"
#include "scenarios/load/starter/exports.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/inputs.hpp"

namespace shoptwin {
namespace {

/// What is known of a scenario, even if it has errors. `ok` says that it has none, and `can_name_tables` that at least
/// its YAML is sound.
Json scenario_screen(const Options& options) {
  Json facts{{"ok", false}, {"can_name_tables", false}};
  Problems problems;
  std::optional<Document> document;
  std::vector<Diagnostic> messages;
  try {
    document = load_document(options, problems);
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

Json export_screen(const Options& options) {
  Json tables = Json::array();
  for (const Export& one : tables_in(options.file))
    tables.push_back({{"kind", table_name(one.kind)}, {"sheet", one.sheet}, {"is_flat", one.is_flat}});
  return {{"tables", std::move(tables)}};
}

Json comparison_screen(const Options& options) {
  const auto [a, b] = runs_to_compare(Store(options.database), options.other_run, options.run.value_or(0));
  return comparison_part(a, b);
}

Json part_of_study(const Options& options, const Study& study) {
  const std::string& name = options.screen;
  if (name == "verdict" && study.verdict) return verdict_part(study);
  const Run& run = main_run(study);
  if (!run.has_results()) throw InputError(fmt::format("run {} has no results", run.id));
  if (name == "forecast") return forecast_part(study);
  if (name == "orders") return orders_part(study, options.sought);
  if (name == "order") return order_part(study, order_named(run, options.sought));
  if (name == "variants") return variants_part(study);
  if (name == "decision") return decision_part(study);
  if (name == "optimization" && study.feedback) return optimization_part(study);
  throw InputError(fmt::format("run {} has no part {}", run.id, in_quotes(name)));
}

Json screen_for(const Options& options) {
  if (options.screen == "scenario") return scenario_screen(options);
  if (options.screen == "export") return export_screen(options);
  if (options.screen == "runs") return runs_part(Store(options.database).list());
  if (options.screen == "comparison") return comparison_screen(options);
  const Study study = Store(options.database).study(options.run);
  Json part = part_of_study(options, study);
  part["created"] = study.created;
  return part;
}

}  // namespace

Exit screen_command(const Options& options) {
  print(dumped(screen_for(options)) + "\n");
  return Exit::done;
}

}  // namespace shoptwin
