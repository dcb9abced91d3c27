#include "scenarios/decide/combinations.hpp"

#include "scenarios/experiment/effort.hpp"
#include "scenarios/experiment/planning.hpp"
#include "scenarios/experiment/whole_run.hpp"
#include "scenarios/experiment/wire.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {
namespace {

/// More than the scenario's own, so that a true gain seldom fails its confirmation by chance.
constexpr int kFreshForEachOwn = 2;
/// Fewer say too little of their own spread.
constexpr std::size_t kFewestInARace = 4;

/// About how long reading and planning a scenario takes, like `effort_ns`.
double reading_ns(const Shop& shop) {
  constexpr double kScenarioNs = 100'000;
  constexpr double kOrderNs = 8000;
  constexpr double kStepNs = 15'000;
  double effort = kScenarioNs + kOrderNs * count_of(shop.orders);
  for (const Product& part : shop.parts) effort += kStepNs * count_of(part.operations);
  return effort;
}

/// Its mean is above the other's by more than half of the 95% interval, which is about one standard error.
bool has_lost(const std::vector<double>& values, const std::vector<double>& to_beat) {
  if (to_beat.empty() || values.size() < kFewestInARace) return false;
  const Estimate lead = paired_difference(values, to_beat);
  return lead.mean > lead.ci95.value_or(0) / 2;
}

}  // namespace

Estimate paired_difference(const std::vector<double>& a, const std::vector<double>& b) {
  const std::size_t count = a.size() == 1 || b.size() == 1 ? a.size() * b.size() : std::min(a.size(), b.size());
  std::vector<double> differences;
  for (std::size_t i = 0; i < count; ++i) differences.push_back(a[i % a.size()] - b[i % b.size()]);
  return estimate(differences);
}

Combinations::Combinations(const Document& document, const Run& base, const std::vector<Option>& options,
                           ShopObjective objective, const Execution& execution)
    : document_(document),
      base_(base),
      options_(options),
      objective_(objective),
      execution_(execution),
      pool_(execution.jobs, [this](const std::string& request) {
        Trial trial;
        Sample sample = Sample::own;
        unpack(request, trial.combination, trial.to_beat, sample);
        return packed(simulated(trial, sample));
      }) {}

Node Combinations::overlay(const Combination& combination) const {
  std::vector<const Option*> taken;
  for (const int option : combination) taken.push_back(&options_[option]);
  return overlay_of(taken, base_.scenario());
}

double Combinations::price(const Combination& combination) const {
  double sum = 0;
  for (const int option : combination) sum += options_[option].price;
  // To the hundredth of a cent, so that sums which are equal on paper tie.
  constexpr double kParts = 10'000;
  return std::round(sum * kParts) / kParts;
}

Run Combinations::planned(const Combination& combination) const {
  Problems repeated;
  Run run;
  run.variant = read_base(document_.with(overlay(combination), repeated), repeated);
  check_for_simulation(run.scenario(), repeated);
  repeated.stop_on_errors();
  Execution alone;
  alone.known_plans = execution_.known_plans;
  make_plans({&run, 1}, {}, alone);
  if (run.findings.empty()) check_fit(run, repeated);
  repeated.stop_on_errors();
  return run;
}

Lates Combinations::simulated(const Trial& trial, Sample sample) const {
  Lates lates{{}, {}, reading_ns(base_.shop()), ""};
  Run run;
  try {
    run = planned(trial.combination);
  } catch (const InputError& error) {
    run.findings = error.diagnostics;
    std::erase_if(run.findings, [](const Diagnostic& one) { return one.severity != Severity::error; });
  }
  if (!run.findings.empty()) return {{}, {}, lates.effort_ns, run.findings.front().message};
  const Scenario& scenario = run.scenario();
  RouteBook book(scenario.shop);
  const Schedule schedule = schedule_of(run, book);
  const Shop& base = base_.shop();
  const bool needs_whole_run = may_cut_orders_off(base) || (base.warmup > kNoTime && !base.orders.empty());
  const int first = sample == Sample::own ? 1 : scenario.replications + 1;
  const int count = !scenario.has_chance ? 1 : scenario.replications * (sample == Sample::own ? 1 : kFreshForEachOwn);
  for (int number = first; number < first + count && !has_lost(lates.of(objective_), trial.to_beat); ++number) {
    const Replication one = simulate(book, schedule, {scenario.seed, number});
    lates.effort_ns += effort_ns(one);
    if (one.ending != Replication::Ending::finished) return {{}, {}, lates.effort_ns, one.obstacle};
    lates.orders.push_back(static_cast<double>(one.outcome.orders_late));
    lates.tardiness_s.push_back(one.outcome.tardiness_s);
    if (!needs_whole_run) continue;
    const Outcome whole = outcome_when_all_done(book, schedule, {scenario.seed, number}, one.outcome);
    if (one.outcome.orders_open > 0) lates.effort_ns += effort_ns(one, whole);
    const Lateness lateness = lateness_from_the_start(scenario.shop, whole);
    lates.whole_run.push_back(objective_ == ShopObjective::late ? lateness.orders : lateness.tardiness_s);
  }
  return lates;
}

std::vector<Lates> Combinations::run(const std::vector<Trial>& trials, Sample sample, std::string_view work) {
  std::vector<std::string> requests;
  requests.reserve(trials.size());
  for (const Trial& trial : trials) requests.push_back(packed(trial.combination, trial.to_beat, sample));
  std::vector<Lates> all(trials.size());
  double finished = 0;
  pool_.run(requests, [&](std::size_t i, std::string answer) {
    unpack(std::move(answer), all[i]);
    if (!work.empty()) execution_.progress(work, ++finished / count_of(trials));
  });
  return all;
}

}  // namespace shoptwin
