#include "reports/text/month_json.hpp"

#include "reports/explain/month_words.hpp"

namespace shoptwin {
namespace {

Json month_or_null(const MonthlyCapacity& plan, std::optional<int> month) {
  return month ? Json(month_key(plan.months[*month])) : Json();
}

Json resource_json(const MonthlyCapacity& plan, const ResourceMonths& resource) {
  // Sums of decimal seconds gather binary dust.
  const auto tidy = [](double value) { return std::round(value * 1e3) / 1e3; };
  Json months = Json::array();
  for (const MonthLoad& load : resource.months) {
    months.push_back({{"month", month_key(plan.months[months.size()])},
                      {"required_s", tidy(load.required_s())},
                      {"firm_s", tidy(load.firm_s)},
                      {"forecast_s", tidy(load.forecast_s)},
                      {"overdue_s", tidy(load.overdue_s)},
                      {"capacity_s", tidy(load.capacity_s())},
                      {"count", load.count},
                      {"needed", or_null(load.needed())},
                      {"short", load.is_short()}});
  }
  return {{"first_short", month_or_null(plan, resource.first_short())},
          {"worst_month", month_or_null(plan, resource.neediest())},
          {"needed", or_null(resource.months[resource.neediest()].needed())},
          {"months", std::move(months)}};
}

JsonObject outlook_json(const Run& run, const MonthlyCapacity& plan, const Outlook& outlook) {
  JsonObject object;
  for (std::size_t kind = 0; kind < kResourceKindNames.size(); ++kind) {
    JsonObject section;
    for (const ResourceMonths& resource : outlook.resources) {
      if (resource.kind == static_cast<ResourceKind>(kind)) section.add(resource.name, resource_json(plan, resource));
    }
    object.add(std::string(kResourceKindNames[kind]) + "s", std::move(section));
  }
  JsonObject tools;
  for (const ToolMonths& months : outlook.tools) {
    const Tool& tool = run.shop().tools[months.tool];
    tools.add(tool.name, Json{{"on_hand", or_null(tool.on_hand)},
                              {"first_short", month_or_null(plan, months.first_short())},
                              {"used_up", months.used_up},
                              {"to_buy", tool.on_hand ? Json(months.to_buy) : Json()}});
  }
  object.add("tools", std::move(tools));
  return object;
}

}  // namespace

JsonObject months_json(const Study& study, const Run& run, const MonthlyCapacity& plan) {
  Json months = Json::array();
  for (const Month& month : plan.months)
    months.push_back(
        {{"month", month_key(month)}, {"from_s", seconds(month.span.from)}, {"to_s", seconds(month.span.to)}});
  JsonObject object;
  object.add("answer", Json(plan_sentences(study, run, plan))).add("months", months);
  object.add("expected", outlook_json(run, plan, plan.expected));
  if (plan.more) object.add("more", outlook_json(run, plan, *plan.more));
  if (plan.less) object.add("less", outlook_json(run, plan, *plan.less));
  return object;
}

}  // namespace shoptwin
