// The hidden command by which `serve` reads scenarios, exports and the database without doing so in its own process.
#include "reports/pages/screen_parts.hpp"
#include "reports/sheets/one_order.hpp"
#include "scenarios/load/starter/exports.hpp"
#include "tools/api/steps.hpp"
#include "tools/changes/review.hpp"
#include "tools/changes/shop_answer.hpp"

namespace shoptwin::api {
namespace {

Json export_screen(const std::string& file) {
  Json tables = Json::array();
  for (const Export& one : tables_in(file))
    tables.push_back({{"kind", table_name(one.kind)},
                      {"sheet", one.sheet},
                      {"is_flat", one.is_flat},
                      {"implies_orders", one.implies_orders}});
  return {{"tables", std::move(tables)}};
}

Json comparison_screen(const ScreenRequest& request) {
  const CompareResult both = runs_to_compare({request.before, request.run.value_or(0), request.database});
  return comparison_part(both.first, both.second);
}

/// If the run has no such order, it gives the `runs` that have, and a `hint` at a name that is spelt almost alike.
Json order_screen(const ScreenRequest& request, const Study& study) {
  std::vector<std::string_view> names;
  for (const Order& order : main_run(study).shop().orders) names.push_back(order.name);
  if (contains(names, request.order)) return order_part(study, order_named(main_run(study), request.order));
  return {{"runs", Store(request.database).runs_with_order(request.order)},
          {"hint", near_miss(request.order, names).value_or("")}};
}

Json part_of_study(const ScreenRequest& request, const Study& study) {
  const ScreenPart part = request.part;
  if (part == ScreenPart::verdict && study.verdict) return verdict_part(study);
  const Run& run = main_run(study);
  if (!run.has_results()) throw InputError(fmt::format("run {} has no results", run.id));
  if (part == ScreenPart::forecast) return forecast_part(study);
  if (part == ScreenPart::orders) return orders_part(study, request.order);
  if (part == ScreenPart::order) return order_screen(request, study);
  if (part == ScreenPart::schedule) return schedule_part(study);
  if (part == ScreenPart::variants) return variants_part(study);
  if (part == ScreenPart::decision) return decision_part(study);
  if (part == ScreenPart::optimization && study.feedback) return optimization_part(study);
  throw InputError(fmt::format("run {} has no {} to show", run.id, kScreenPartNames[static_cast<std::size_t>(part)]));
}

Json screen_for(const ScreenRequest& request) {
  if (request.part == ScreenPart::first_exports) {
    const std::vector<std::string> files = Json::parse(request.details);
    return changes::review_of_first_exports({files.begin(), files.end()});
  }
  if (request.part == ScreenPart::exported_file) return export_screen(request.input.file);
  if (request.part == ScreenPart::runs) return runs_part(Store(request.database));
  if (request.part == ScreenPart::comparison) return comparison_screen(request);
  const Study study = Store(request.database).study(request.run);
  if (!request.created.empty() && study.created != request.created)
    throw InputError("The database has been replaced, and no longer has this result. Ask again.");
  return part_of_study(request, study);
}

}  // namespace

ScreenResult screen(const ScreenRequest& request) {
  if (request.part != ScreenPart::shop) return {dumped(screen_for(request))};
  const Json details = Json::parse(request.details);
  return {changes::shop_answer({request.input.file, request.input.overlays, details.at("overlay_name")}, details)};
}

}  // namespace shoptwin::api
