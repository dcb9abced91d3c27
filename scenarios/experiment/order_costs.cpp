#include "scenarios/experiment/order_costs.hpp"

#include <fmt/format.h>

#include "planner/core/words.hpp"
#include "scenarios/experiment/figures.hpp"

namespace shoptwin {
namespace {

double in_money(double units) { return units == kCostNotStored ? kNoValue : units / kUnitsOfMoney; }

/// The names of things without a rate, by the kind of rate.
class MissingRates {
 public:
  MissingRates(const Shop& shop, const Product& part) : shop_(shop), part_(part) {}

  void look_at(const Setup& setup) {
    const CompiledSetup compiled(part_, shop_, setup);
    const MachineGroup& group = *compiled.group;
    for (const Cut& cut : setup.cuts) {
      const bool is_bought = part_.times(cut.operation, setup.machine).price.is_given();
      if (is_bought || group.hourly_rate > 0) continue;
      note(group.unlimited ? steps_ : machines_,
           group.unlimited ? fmt::format("{} at {}", part_.operations[cut.operation].name, group.name) : group.name);
    }
    if (compiled.inspector != nullptr && compiled.inspector->hourly_rate == 0)
      note(machines_, compiled.inspector->name);
    for (const SetupStep* step : {compiled.inspection, compiled.prove_out, compiled.preparation}) {
      if (step != nullptr) look_at(*step);
    }
    for (const SetupStep& step : compiled.lot_steps) look_at(step);
    for (const SetupStep& step : compiled.piece_steps) look_at(step);
    if (compiled.mean_changeover() > kNoTime) look_at_people(compiled.changeover());
    for (const ToolNeed& need : compiled.tools) {
      const Tool& tool = shop_.tools[need.tool];
      if (!tool.life || tool.price == 0) note(tool.life ? tools_without_price_ : tools_without_life_, tool.name);
    }
  }

  std::vector<std::string> phrases() const {
    constexpr std::size_t kMostNamed = 8;
    std::vector<std::string> all;
    if (!part_.material_cost) all.emplace_back("the material");
    const auto add = [&](const char* what, const std::vector<std::string>& names, const char* keys) {
      if (!names.empty()) all.push_back(fmt::format("{} {} (no {})", what, listed(names, "and", kMostNamed), keys));
    };
    add("the hours of", machines_, "`hourly_rate`");
    add("the work of", crews_, "`hourly_rate`");
    add("the outside work", steps_, "`price`");
    add("the wear of", tools_without_price_, "`price`");
    add("the wear of", tools_without_life_, "`life`");
    return all;
  }

 private:
  static void note(std::vector<std::string>& names, const std::string& name) {
    if (!contains(names, name)) names.push_back(name);
  }
  void look_at(const SetupStep& step) {
    if (step.mean > kNoTime) look_at_people(step);
  }
  void look_at_people(const SetupStep& step) {
    for (const CrewId crew : step.crews != nullptr ? *step.crews : std::vector<CrewId>()) {
      if (shop_.wage_of(crew) == 0) note(crews_, shop_.crews[crew].name);
    }
  }

  const Shop& shop_;
  const Product& part_;
  std::vector<std::string> machines_;
  std::vector<std::string> crews_;
  std::vector<std::string> steps_;
  std::vector<std::string> tools_without_price_;
  std::vector<std::string> tools_without_life_;
};

}  // namespace

Estimate own_cost(const Run& run, OrderId order) {
  return over_replications(run, [&](const Outcome& outcome) { return in_money(outcome.orders[order].cost); });
}

std::optional<CostLines> own_cost_lines(const Run& run, OrderId order) {
  if (run.results.outcomes.begin()->second.orders[order].cost == kCostNotStored) return std::nullopt;
  CostLines lines = run.results.order_costs.empty() ? CostLines() : run.results.order_costs[order];
  for (double& line : lines) line = in_money(line / run.results.replications());
  return lines;
}

Estimate own_cost_of_all(const Run& run) {
  return over_replications(run, [](const Outcome& outcome) {
    double sum = 0;
    for (const OrderOutcome& order : outcome.orders) sum += in_money(order.cost);
    return sum;
  });
}

std::vector<std::string> missing_rates(const Shop& shop, const Product& part, const Plan& plan) {
  MissingRates missing(shop, part);
  for (const Setup& setup : plan) missing.look_at(setup);
  return missing.phrases();
}

}  // namespace shoptwin
