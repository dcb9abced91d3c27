#include "scenarios/calibrate/fitting/peers.hpp"

#include <algorithm>

namespace shoptwin::calibration {
namespace {

/// In jobs: how much the wider circle weighs for a trade or machine, and for a trade on one machine.
constexpr double kShopWeight = 0.5;
constexpr double kTradeWeight = 8;
/// Parts are taken to differ by at least this, as the variance of their times' logarithms.
constexpr double kLeastBetweenParts = 0.1;

}  // namespace

Peers::Peers(const Evidence& evidence, const Samples& samples, std::vector<Sample> StepSamples::*series,
             double variance)
    : evidence_(evidence), variance_(variance) {
  std::vector<Sample> all;
  std::map<ActivityId, std::vector<Sample>> by_trade;
  std::map<MachineId, std::vector<Sample>> by_machine;
  std::map<std::pair<ActivityId, MachineId>, std::vector<Sample>> by_both;
  for (const StepId id : samples.of_steps.ids()) {
    const Step& step = evidence.steps[id];
    const std::vector<Sample>& own = samples.of_steps[id].*series;
    if (own.empty()) continue;
    for (auto* circle : {&all, &by_trade[step.trade], &by_machine[step.machine], &by_both[{step.trade, step.machine}]})
      circle->insert(circle->end(), own.begin(), own.end());
  }
  of_shop_ = fit_line(
      all, {.variance = variance, .keeps_shape = evidence.books_setups, .holds_setup = !evidence.books_setups});
  const auto weights_on = [&](const LineFit& wider, double weight) {
    return Belief{wider.line, weight, wider.variance, false, !evidence.books_setups};
  };
  for (const auto& [trade, some] : by_trade) of_trades_[trade] = fit_line(some, weights_on(of_shop_, kShopWeight));
  for (const auto& [machine, some] : by_machine)
    of_machines_[machine] = fit_line(some, weights_on(of_shop_, kShopWeight));
  for (const auto& [key, some] : by_both)
    of_both_[key] = fit_line(some, weights_on(of_trades_[key.first], kTradeWeight));

  for (const StepId id : samples.of_steps.ids()) {
    Comparison& own = of_steps_.emplace_back();
    Comparison& of_part = of_parts_[{evidence.steps[id].part, evidence.steps[id].activity}];
    const Line expected = nearest(id).line;
    for (const Sample& sample : samples.of_steps[id].*series) {
      for (Comparison* sum : {&own, &of_part}) {
        sum->taken_s += sample.weight * sample.time_s;
        sum->expected_s += sample.weight * expected.at(sample);
        sum->jobs += sample.weight;
      }
    }
  }
}

const LineFit& Peers::nearest(StepId id) const {
  const Step& step = evidence_.steps[id];
  if (const auto both = of_both_.find({step.trade, step.machine}); both != of_both_.end()) return both->second;
  if (const auto trade = of_trades_.find(step.trade); trade != of_trades_.end()) return trade->second;
  const auto machine = of_machines_.find(step.machine);
  return machine != of_machines_.end() ? machine->second : of_shop_;
}

Belief Peers::belief_in(StepId id) const {
  const LineFit& peers = nearest(id);
  const double within = std::log1p(variance_);
  const double weight = within / std::max(kLeastBetweenParts, std::log1p(peers.variance) - within);
  Belief belief{peers.line, weight, variance_};
  const auto of_part = of_parts_.find({evidence_.steps[id].part, evidence_.steps[id].activity});
  if (of_part == of_parts_.end()) return belief;
  const Comparison own = id.index() < of_steps_.size() ? of_steps_[id] : Comparison();
  const Comparison elsewhere{of_part->second.taken_s - own.taken_s, of_part->second.expected_s - own.expected_s,
                             of_part->second.jobs - own.jobs};
  // Less than a second is what rounding leaves of nothing.
  if (std::min(elsewhere.taken_s, elsewhere.expected_s) >= 1)
    belief.line = belief.line.times(
        std::pow(elsewhere.taken_s / elsewhere.expected_s, elsewhere.jobs / (elsewhere.jobs + 1 + weight)));
  return belief;
}

}  // namespace shoptwin::calibration
