#include "reports/text/json.hpp"

#include "planner/model/steps.hpp"
#include "reports/sheets/sheets.hpp"
#include "reports/text/cad.hpp"
#include "reports/text/cell_json.hpp"
#include "reports/text/decision_json.hpp"
#include "reports/text/month_json.hpp"
#include "reports/text/plan_json.hpp"
#include "scenarios/experiment/hidden_work.hpp"
#include "scenarios/experiment/lateness.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/order_costs.hpp"
#include "scenarios/experiment/overload.hpp"
#include "scenarios/experiment/planning.hpp"
#include "scenarios/experiment/shortage.hpp"
#include "scenarios/experiment/tool_stock.hpp"

namespace shoptwin {
namespace {

/// Those that keep a run from having results, and those that only qualify them.
Findings all_findings(const Run& run) {
  Findings findings = run.findings;
  for (const Diagnostic& left_out : left_out_findings(run.scenario())) findings.push_back(left_out);
  for (const Diagnostic& one : cad_findings(run)) findings.push_back(one);
  return findings;
}

void add_plans(JsonObject& object, const Run& run) {
  const Scenario& scenario = run.scenario();
  JsonObject of_parts;
  JsonObject of_orders;
  for (const auto& [id, order, used] : plan_entries(run)) {
    (order ? of_orders : of_parts)
        .add(order ? scenario.shop.orders[order].name : scenario.shop.parts[id].name,
             one_plan_json(scenario, id, scenario.goal(id), *used));
  }
  object.add("plans", std::move(of_parts)).add("order_plans", std::move(of_orders));
}

JsonObject machines_json(const Run& run, bool several) {
  JsonObject machines;
  std::map<GroupId, Json> unmanned = unmanned_json(run);
  for (const GroupId id : run.shop().machines.ids()) {
    Means states(several);
    for (std::size_t state = 0; state < kStateNames.size(); ++state)
      states.add(kStateNames[state], state_seconds(run, id, state));
    Json machine =
        Means(several)
            .add("utilization", utilization(run, id))
            .add("setups", over_replications(run, [&](const Outcome& o) { return o.machines[id].setups; }))
            .add("failures", over_replications(run, [&](const Outcome& o) { return o.machines[id].failures; }))
            .add("fill", fill(run, id))
            .add("unmanned_s", unmanned_seconds(run, id))
            .add("tool_loads", tool_loads(run, id))
            .add("station_utilization", station_utilization(run, id))
            .json();
    // The states' intervals stand apart, so that `states_s` still sums to the window.
    machine["states_s"] = states.values();
    if (several) machine["ci95"]["states_s"] = states.intervals();
    if (unmanned.contains(id)) machine["unmanned_periods"] = std::move(unmanned[id]);
    machines.add(run.shop().machines[id].name, machine);
  }
  return machines;
}

Json order_json(const Run& run, OrderId id, bool several, bool for_gate) {
  const OrderFigures figures = order_figures(run, id);
  const int replications = run.results.replications();
  Json order = Means(several)
                   .add("completion_s", figures.completion_s)
                   .add("tardiness_s", figures.tardiness_s)
                   .add("on_time", figures.on_time)
                   .add("good", figures.good)
                   .add("scrapped", figures.scrapped)
                   .add("cost", own_cost(run, id))
                   .json();
  const std::optional<CostLines> lines = own_cost_lines(run, id);
  order["costs"] = lines ? cost_lines_json(*lines, false) : Json();
  if (const std::string& customer = run.shop().orders[id].customer; !customer.empty()) order["customer"] = customer;
  if (run.shop().orders[id].is_forecast) order["forecast"] = true;
  Json& time = order["time"] = Json::array();
  for (const TimeSpent& spent : run.results.accounts[id]) {
    const std::string subject = subject_name(run.shop(), spent.cause, spent.subject);
    time.push_back({{"cause", kind_of(spent.cause).name},
                    {"subject", subject.empty() ? Json() : Json(subject)},
                    {"time_s", seconds(spent.time) / replications}});
  }
  if (!for_gate) return order;
  const auto instant = [](Instant at) { return at == kNever ? Json() : Json(seconds(at)); };
  const auto [low, high] = wilson_interval(figures.times_on_time, replications);
  order["times_on_time"] = figures.on_time.mean ? Json(figures.times_on_time) : Json();
  order["on_time_interval"] = figures.on_time.mean && run.scenario().has_chance ? Json::array({low, high}) : Json();
  order["median_completion_s"] = instant(figures.median);
  order["p90_completion_s"] = instant(figures.ninetieth);
  order["times_complete"] = replications - figures.times_short;
  const std::optional<std::int64_t> extra = is_short(run, figures) ? extra_pieces_to_begin(run, id) : std::nullopt;
  order["extra_pieces"] = extra ? Json(*extra) : Json();
  order["main_cause"] = figures.times_late > 0 ? Json(why_late(run, id, figures).text) : Json();
  return order;
}

Json differences_json(const Run& run, const Run& base) {
  Means changes(true);
  Json clear = Json::object();
  const HiddenWork hidden(run, base);
  for (const Figure& one : shop_figures()) {
    Estimate change = difference(run, base, one);
    if (change.mean && !run.scenario().has_chance && !base.scenario().has_chance) change.ci95 = 0;
    changes.add(one.key, change);
    clear[std::string(one.key)] = distinguishable(run, base, change) && !hidden.flatters(one);
  }
  Json all = changes.json();
  all["distinguishable"] = clear;
  if (Json machines = cell_differences_json(run, base); !machines.empty()) all["machines"] = std::move(machines);
  return all;
}

JsonObject changes_json(const std::vector<OrderChange>& changes) {
  JsonObject orders;
  for (const OrderChange& one : changes) {
    orders.add(one.order().name, Json{{"a_s", or_null(one.a.mean_s)},
                                      {"b_s", or_null(one.b.mean_s)},
                                      {"slip_s", or_null(one.slip_s())},
                                      {"on_time_a", or_null(one.a.on_time)},
                                      {"on_time_b", or_null(one.b.on_time)},
                                      {"change", kChangeNames[static_cast<std::size_t>(one.kind)]}});
  }
  return orders;
}

JsonObject variant_json(const Run& run, const Run* base = nullptr, bool for_gate = false) {
  const Shop& shop = run.shop();
  JsonObject object;
  object.add("run_id", run.id).add("replications", run.results.replications()).add("seed", run.scenario().seed);
  if (const Findings findings = all_findings(run); !findings.empty()) object.add("findings", findings_json(findings));
  if (!run.has_results()) return object;
  const bool several = run.results.replications() > 1;
  Means figures(several);
  for (const Figure& one : shop_figures()) figures.add(one.key, estimate(run, one));
  const GroupId slowest = bottleneck(run);
  object.add_all(figures.json()).add("bottleneck", slowest ? Json(shop.machines[slowest].name) : Json());
  Means costs(several);
  for (std::size_t kind = 0; kind < kCostNames.size(); ++kind)
    costs.add(kCostNames[kind], cost_of(run, static_cast<CostKind>(kind)));
  // The parts' intervals stand apart, so that `costs` sums to the cost.
  object.add("costs", costs.values());
  if (several) object.add("costs_ci95", costs.intervals());
  object.add("cost_leaves_out", Json(left_out_of_cost(shop)))
      .add("paid_until_s", has_standing_costs(shop) ? Json(seconds(run.paid_until)) : Json());
  object.add("currency", run.scenario().currency.empty() ? Json() : Json(run.scenario().currency));
  object.add("machines", machines_json(run, several));
  const auto add_section = [&](const char* key, const auto& things, auto describe) {
    JsonObject section;
    for (const auto id : things.ids()) section.add(things[id].name, describe(id));
    object.add(key, std::move(section));
  };
  const auto use = [&](auto id) { return Means(several).add("utilization", utilization(run, id)).json(); };
  add_section("fixtures", shop.fixtures, use);
  add_section("tools", shop.tools, [&](ToolId id) {
    Json tool = Means(several)
                    .add("replaced", over_replications(run, [&](const Outcome& o) { return o.tools_replaced[id]; }))
                    .json();
    if (const std::optional<ToolStock> stock = tool_stock(run, id))
      tool.update({{"needed", stock->needed}, {"on_hand", stock->on_hand}, {"to_buy", stock->to_buy()}});
    return tool;
  });
  add_section("crews", shop.crews, use);
  add_section("orders", shop.orders, [&](OrderId id) { return order_json(run, id, several, for_gate); });
  JsonObject arrivals;
  for (std::size_t stream = 0; stream < shop.arrivals.size(); ++stream)
    arrivals.add(shop.arrivals[stream].pattern.name, Json{{"on_time", or_null(stream_figures(run, stream).share())}});
  object.add("arrivals", std::move(arrivals));
  add_plans(object, run);
  if (base != nullptr && base != &run && base->has_results())
    object.add("versus_base", differences_json(run, *base))
        .add("changed_orders", changes_json(notable(order_changes(*base, run))));
  Json warnings = Json::array();
  for (const Diagnostic& warning : run_warnings(run)) warnings.push_back(warning.message);
  if (const auto warning = base != nullptr ? hidden_work_warning(run, *base) : std::nullopt)
    warnings.push_back(warning->message);
  object.add("warnings", warnings);
  return object;
}

Json study_findings(const Study& study) {
  Json all = Json::array();
  for (const Run& run : study.runs) {
    for (Json& finding : findings_json(all_findings(run))) {
      finding["variant"] = run.variant.name;
      all.push_back(finding);
    }
  }
  return all;
}

}  // namespace

std::string plan_json(const Run& run) {
  JsonObject object;
  add_plans(object, run);
  return finished(std::move(object.add("findings", findings_json(all_findings(run)))));
}

std::string run_json(const Study& study, const Run* capacity_run, const Capacity* capacity) {
  JsonObject variants;
  for (const Run& run : study.runs) variants.add(run.variant.name, variant_json(run, &study.runs.front()));
  JsonObject object;
  if (study.promise) add_promise(object, study);
  if (study.remedy) add_remedy(object, *study.remedy, study.runs.front());
  object.add("variants", std::move(variants)).add("findings", study_findings(study));
  if (study.shard) object.add("shard", Json{{"index", study.shard->index}, {"count", study.shard->count}});
  if (capacity == nullptr) return finished(std::move(object));
  Json rows = Json::array();
  const Shop& shop = capacity_run->shop();
  for (const GroupId id : shop.machines.ids()) {
    for (int period = 0; period < capacity->periods(); ++period) {
      const Load& load = capacity->loads[id][period];
      rows.push_back({{"machine", shop.machines[id].name},
                      {"period", Cell::on(capacity->date(shop.clock, period)).text},
                      {"available_s", shop.machines[id].unlimited ? Json() : Json(load.available_s)},
                      {"required_s", load.required_s},
                      {"used_s", load.used_s}});
    }
  }
  object.add("period", kPeriodNames[static_cast<std::size_t>(capacity->length)]).add("capacity", rows);
  if (capacity->plan) object.add("by_month", months_json(study, *capacity_run, *capacity->plan));
  add_magazines(object, *capacity_run);
  return finished(std::move(object));
}

std::string optimize_json(const Study& study) {
  JsonObject object;
  if (study.feedback) {
    const Feedback& feedback = *study.feedback;
    Json rounds = Json::array();
    for (const Feedback::Round& round : feedback.rounds) {
      rounds.push_back({{"round", rounds.size()},
                        {"evaluations", round.evaluations},
                        {"value", round.value},
                        {"setups", round.setups},
                        {"plans", round.plans},
                        {"dearest", round.dearest}});
    }
    object.add("objective", kShopObjectiveNames[static_cast<std::size_t>(feedback.objective)])
        .add("evaluations", feedback.evaluations);
    object.add("improved", feedback.improved).add("explanation", Json(feedback.explanation)).add("rounds", rounds);
    Json moves;
    for (std::size_t move = 0; move < kMoveNames.size(); ++move)
      moves[std::string(kMoveNames[move])] = {{"tried", feedback.moves[move].tried},
                                              {"better", feedback.moves[move].better}};
    object.add("moves", moves);
  }
  for (const Run& run : study.runs) object.add(run.variant.name, variant_json(run, &study.runs.front()));
  return finished(std::move(object.add("findings", study_findings(study))));
}

std::string validate_json(const Study& study) {
  const Verdict verdict = study.verdict.value_or(Verdict());
  JsonObject object;
  object.add("ok", verdict.ok()).add("findings", findings_json(verdict.findings)).add("hash", verdict.hash);
  object.add("run_id", study.runs[0].id).add("base", variant_json(study.runs[0], nullptr, true));
  return finished(std::move(object));
}

std::string runs_json(const std::vector<RunEntry>& entries) {
  Json runs = Json::array();
  for (const RunEntry& one : entries) {
    runs.push_back({{"run_id", one.run},
                    {"study_id", one.study},
                    {"created", one.created},
                    {"command", one.command},
                    {"scenario", one.scenario},
                    {"variant", one.variant},
                    {"seed", one.seed},
                    {"replications", one.replications},
                    {"makespan_s", or_null(one.makespan_s)},
                    {"setups", or_null(one.setups)},
                    {"ok", or_null(one.released)},
                    {"hash", one.released ? Json(one.hash) : Json()}});
  }
  return finished(std::move(JsonObject().add("runs", runs)));
}

std::string compare_json(const Run& a, const Run& b) {
  JsonObject object;
  object.add("paired", share_draws(a, b))
      .add("difference", differences_json(b, a))
      .add("orders", changes_json(order_changes(a, b)))
      .add("a", variant_json(a))
      .add("b", variant_json(b));
  return finished(std::move(object));
}

std::string rerun_json(const Run& stored, const Run& again, std::optional<bool> matches, const Findings& findings) {
  JsonObject object;
  object.add("rerun_of", stored.id).add("matches", or_null(matches)).add("findings", findings_json(findings));
  if (again.has_results() && stored.has_results()) object.add("difference", differences_json(again, stored));
  JsonObject variants;
  if (again.variant.scenario) variants.add(again.variant.name, variant_json(again));
  return finished(std::move(object.add("variants", std::move(variants))));
}

}  // namespace shoptwin
