#include "scenarios/experiment/gate.hpp"

#include <sha2.h>

#include "planner/core/words.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/experiment/lateness.hpp"
#include "scenarios/experiment/planning.hpp"
#include "scenarios/experiment/replications.hpp"
#include "scenarios/experiment/shortage.hpp"

namespace shoptwin {
namespace {

std::string cause_and_fix(const Order& order, const WhyLate& why) {
  if (order.is_forecast && why.kind != WhyLate::Kind::scrap) {
    return fmt::format("{} {}; give its part a longer `lead_time` or a smaller `lot_size`, or add capacity",
                       why.kind == WhyLate::Kind::even_alone ? "It is" : "The main cause is", why.text);
  }
  if (why.kind == WhyLate::Kind::even_alone) {
    return fmt::format("It is {}; move its date, or give it an earlier {}, more shifts or smaller lots", why.text,
                       order.earliest_start() > std::max(order.release, kNoTime) ? "`material_date`" : "release");
  }
  return fmt::format("The main cause is {}; {}", why.text,
                     why.kind == WhyLate::Kind::scrap
                         ? "start more pieces, or set `remake: true`"
                         : "move its date, raise its priority, add capacity, or try `optimize --objective tardiness`");
}

void check_stream(const Run& run, std::size_t number, Findings& findings) {
  const Arrivals& stream = run.shop().arrivals[number];
  const Origin origin = run.scenario().origin_of({"arrivals", stream.pattern.name});
  const std::optional<double> share = stream_figures(run, number).share();
  if (falls_short(run, share)) {
    findings.emplace_back(
        Severity::error, origin,
        fmt::format("{:.3g}% of the orders that arrive as {} are on time, and {:.6g}% is required; lengthen "
                    "`due_after`, raise their priority, or add capacity",
                    100 * share.value_or(0), stream.pattern.name, 100 * run.scenario().checks.on_time),
        "late");
  } else if (stream.due_after && !share) {
    findings.emplace_back(
        Severity::warning, origin,
        fmt::format(
            "no order of {} is done or overdue by the horizon, so they were not checked; lengthen simulation.horizon",
            stream.pattern.name),
        "unchecked");
  }
}

void check_order(const Run& run, OrderId id, Findings& findings) {
  const Scenario& scenario = run.scenario();
  const Order& order = scenario.shop.orders[id];
  const OrderFigures figures = order_figures(run, id);
  const Origin origin = scenario.order_origins[id];
  if (falls_short(run, figures.on_time.mean)) {
    const std::string how =
        scenario.has_chance ? fmt::format("{}, and {:.6g}% is required", on_time_text(run, figures.times_on_time),
                                          100 * scenario.checks.on_time)
        : figures.median == kNever       ? "not done by the horizon"
        : figures.times_all_scrapped > 0 ? "never delivered"
                                         : fmt::format("late by {}", spoken(figures.median - order.due));
    const std::string fact = fmt::format("{}order {}, due {}, is {}", order.is_forecast ? "forecast " : "",
                                         order.title(), scenario.shop.clock.deadline_text(order.due), how);
    const auto accepted = scenario.checks.accepted_late.find(id);
    if (is_accepted_late(run, id)) {
      findings.emplace_back(Severity::warning, origin, fact + "; that is accepted", "accepted");
    } else {
      const std::string passed =
          accepted == scenario.checks.accepted_late.end()
              ? ""
              : "; it was accepted only until " + scenario.shop.clock.deadline_text(accepted->second);
      findings.emplace_back(Severity::error, origin,
                            fmt::format("{}{}. {}", fact, passed, cause_and_fix(order, why_late(run, id, figures))),
                            "late");
    }
  } else if (order.due != kNever && !figures.on_time.mean) {
    findings.emplace_back(
        Severity::warning, origin,
        fmt::format("order {} is open and not yet due at the horizon, so it was not checked; lengthen "
                    "simulation.horizon",
                    order.title()),
        "unchecked");
  }
  if (is_short(run, figures)) {
    findings.emplace_back(Severity::warning, origin,
                          fmt::format("order {} {}", order.title(), shortage_text(run, id, figures)), "short");
  }
}

void check_shop(const Run& run, Findings& findings) {
  const Scenario& scenario = run.scenario();
  const ReleaseChecks& checks = scenario.checks;
  for (const GroupId id : scenario.shop.machines.ids()) {
    const double busy = utilization(run, id).mean.value_or(0);
    if (!checks.max_utilization || busy <= *checks.max_utilization + kShareSlack) continue;
    findings.emplace_back(
        Severity::error, scenario.machine_origins[id],
        fmt::format("{} is busy {:.1f}% of its time, and max_utilization is {:.6g}%; move work off it, or add "
                    "a machine or a shift",
                    scenario.shop.machines[id].name, 100 * busy, 100 * *checks.max_utilization),
        "overload");
  }
  const std::optional<double> makespan = estimate(run, figure("makespan_s")).mean;
  if (!checks.max_makespan || (makespan && *makespan <= seconds(*checks.max_makespan) + 1e-6)) return;
  findings.emplace_back(
      Severity::error, scenario.origin_of({"release_checks", "max_makespan"}),
      makespan ? fmt::format("the makespan is {}, which is {} over max_makespan; add capacity, or try `optimize`",
                             spoken(from_seconds(*makespan)), spoken(from_seconds(*makespan) - *checks.max_makespan))
               : "orders are open at the horizon, so there is no makespan to compare with max_makespan; lengthen "
                 "simulation.horizon, or add capacity",
      "too-long");
}

}  // namespace

std::string scenario_text(const Run& run) { return yaml_document(run.scenario().document.root()); }

std::string plans_text(const Run& run) { return yaml_document(plans_overlay(run.shop(), run.plans)); }

std::string sha256(std::string_view text) {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  return SHA256Data(reinterpret_cast<const std::uint8_t*>(text.data()), text.size(), digest.data());
}

std::string on_time_text(const Run& run, int times_on_time) {
  if (!run.scenario().has_chance) return times_on_time > 0 ? "on time" : "late";
  const int runs = run.results.replications();
  const auto [low, high] = wilson_interval(times_on_time, runs);
  return fmt::format("on time in {} of {} (a chance of {:.0f}% to {:.0f}%)", times_on_time,
                     counted(runs, "simulated run"), 100 * low, 100 * high);
}

bool is_accepted_late(const Run& run, OrderId order) {
  const std::map<OrderId, Instant>& accepted = run.scenario().checks.accepted_late;
  return accepted.contains(order) && order_figures(run, order).median <= accepted.at(order);
}

Run run_for_gate(const Variant& base, const Execution& execution, Problems& problems) {
  const Shop& shop = base.scenario->shop;
  if (!shop.orders.empty() || !shop.arrivals.empty() || shop.parts.empty()) {
    return std::move(run_variants({base}, execution, problems, {}, PlanRequest::Scope::ordered_and_given).front());
  }
  Run run;
  run.variant = base;
  PlanRequest request;
  request.scope = PlanRequest::Scope::all;
  make_plans({&run, 1}, request, execution);
  return run;
}

Verdict judge(const Run& run) {
  // The name is left out, so that renaming a file does not void its release.
  Verdict verdict{run.findings,
                  sha256(yaml_document(run.scenario().document.root().without({"name"})) + plans_text(run))};
  for (const Diagnostic& left_out : left_out_findings(run.scenario())) verdict.findings.push_back(left_out);
  for (Diagnostic& finding : cad_findings(run)) {
    if (leaves_work_out(finding)) finding.severity = Severity::error;
    verdict.findings.push_back(std::move(finding));
  }
  if (!run.has_results()) return verdict;
  for (const OrderId id : run.shop().orders.ids()) check_order(run, id, verdict.findings);
  for (std::size_t stream = 0; stream < run.shop().arrivals.size(); ++stream)
    check_stream(run, stream, verdict.findings);
  check_shop(run, verdict.findings);
  return verdict;
}

}  // namespace shoptwin
