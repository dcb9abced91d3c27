#include "reports/pages/chart_data.hpp"

#include "reports/explain/notes.hpp"
#include "reports/sheets/sheets.hpp"
#include "scenarios/decide/remedy_words.hpp"

namespace shoptwin {
namespace {

Json machines_data(const Run& run, const Capacity& capacity) {
  const GroupId slowest = bottleneck(run);
  Json machines = Json::array();
  for (const GroupId id : run.shop().machines.ids()) {
    const MachineGroup& group = run.shop().machines[id];
    if (group.unlimited) continue;
    Json machine{{"name", group.name}, {"isBottleneck", id == slowest}};
    for (const Load& load : capacity.loads[id]) {
      machine["available"].push_back(load.available_s);
      machine["required"].push_back(load.required_s);
      machine["used"].push_back(load.used_s);
    }
    for (std::size_t state = 0; state < kStateNames.size(); ++state)
      machine["states"].push_back(or_null(state_seconds(run, id, state).mean));
    machines.push_back(std::move(machine));
  }
  return machines;
}

Json figure_data(const Figure& one) {
  return {{"label", one.label},
          {"isDuration", one.measure == Measure::duration},
          {"isMoney", one.measure == Measure::money}};
}

Json variants_data(const Study& study) {
  Json figures = Json::array();
  Json variants = Json::array();
  if (study.runs.size() < 2) return {{"figures", figures}, {"variants", variants}};
  const std::vector<const Figure*> telling = telling_figures(study);
  for (const Figure* one : telling) figures.push_back(figure_data(*one));
  for (const Run& run : study.runs) {
    Json variant{{"name", run.variant.name}, {"swept", Json::array()}, {"values", Json::array()}};
    for (const auto& [path, value] : run.variant.swept) variant["swept"].push_back(Json::array({path, value}));
    for (const Figure* one : telling) {
      const Estimate value = estimate(run, *one);
      variant["values"].push_back({{"mean", or_null(value.mean)}, {"half", value.ci95.value_or(0)}});
    }
    variants.push_back(std::move(variant));
  }
  return {{"figures", std::move(figures)}, {"variants", std::move(variants)}};
}

Json remedy_data(const Remedy& remedy) {
  const auto choices = [&](const std::vector<Remedy::Choice>& some) {
    Json all = Json::array();
    for (const Remedy::Choice& one : some) {
      const Estimate& value = one.of(remedy.objective);
      all.push_back({{"name", choice_text(one)},
                     {"price", or_null(one.price)},
                     {"mean", or_null(value.mean)},
                     {"half", value.ci95.value_or(0)},
                     {"isBest", one.options == remedy.best.options}});
    }
    return all;
  };
  Figure aim = figure(remedy.objective);
  if (remedy.objective == ShopObjective::cost) aim.label = "Total cost";
  // More capacity sets a floor to lateness, but none to cost.
  const Json unavoidable =
      remedy.objective == ShopObjective::cost
          ? Json()
          : Json(remedy.objective == ShopObjective::late ? remedy.unavoidable_late : remedy.unavoidable_tardiness_s);
  return {{"figure", figure_data(aim)},
          {"front", choices(remedy.front)},
          {"helps", choices(remedy.helps)},
          {"unavoidable", unavoidable}};
}

Json searches_data(const Run& run) {
  constexpr std::array<const char*, kObjectiveNames.size()> kLabels{"Setups", "Cost", "Time for a lot",
                                                                    "Cost of a lot"};
  Json parts = Json::array();
  for (const auto& [part, used] : run.plans.of_parts) {
    if (used.history.empty() || parts.size() == 8) continue;
    Json values = Json::array();
    for (const Milestone& at : used.history) values.push_back(at.value);
    parts.push_back({{"name", run.shop().parts[part].name}, {"values", std::move(values)}});
  }
  const Objective objective = run.scenario().objective;
  return {{"label", kLabels[static_cast<std::size_t>(objective)]},
          {"isDuration", objective == Objective::time},
          {"parts", std::move(parts)}};
}

}  // namespace

Json study_chart_data(const Study& study, const Run& run) {
  return {{"states", kStateLabels},
          {"currency", run.scenario().currency},
          {"remedy", study.remedy ? remedy_data(*study.remedy) : Json()},
          {"study", variants_data(study)}};
}

Json chart_data(const Study& study, const Run& run, const Capacity& capacity) {
  Json periods = Json::array();
  for (int period = 0; period < capacity.periods(); ++period)
    periods.push_back(Cell::on(capacity.date(run.shop().clock, period)).text);
  Json data{{"period", kPeriodNames[static_cast<std::size_t>(capacity.length)]},
            {"periods", periods},
            {"machines", machines_data(run, capacity)},
            {"searches", searches_data(run)},
            {"rounds", nullptr}};
  data.update(study_chart_data(study, run));
  if (study.feedback) {
    data["rounds"] = figure_data(figure(study.feedback->objective));
    data["rounds"]["points"] = Json::array();
    for (const Feedback::Round& round : study.feedback->rounds)
      data["rounds"]["points"].push_back({{"x", round.evaluations}, {"y", round.value}});
  }
  data["gantt"] = gantt_data(run);
  return data;
}

}  // namespace shoptwin
