#include "planner/model/plan_rules.hpp"
#include "planner/model/tool_rules.hpp"
#include "scenarios/optimize/moves/moves.hpp"

namespace shoptwin {

const Route* from_pool(const Workbench& bench, PartId part, const Route& present, double pieces) {
  const auto offered = bench.pool.find(part);
  if (offered == bench.pool.end()) return nullptr;
  const Plan* best = nullptr;
  double least = 0;
  for (int draw = bench.random.below(tuning::kPlansCompared); draw >= 0; --draw) {
    const Plan& plan = bench.random.pick(offered->second);
    const double price = price_of(bench.problem, part, plan, pieces, bench.prices);
    if (plan != present.plan && (best == nullptr || price < least)) std::tie(best, least) = std::pair(&plan, price);
  }
  return best != nullptr ? bench.book.route(part, *best) : nullptr;
}

const Route* on_other_machine(const Workbench& bench, PartId part, const Route& present, int setup, double pieces) {
  const Product& product = bench.problem.shop.parts[part];
  const Equipment& equipment = bench.problem.shop;
  Setup moved = present.plan[setup];
  const Operation& first = product.operations[moved.cuts[0].operation];
  const GroupId before = moved.machine;
  double least = 0;
  for (int draw = 0; draw < tuning::kMachinesCompared; ++draw) {
    Setup other = moved;
    other.machine = bench.random.pick(first.machines).machine;
    const CompiledSetup compiled(product, equipment, other);
    const double price =
        bench.prices.machines[other.machine] * setup_seconds(compiled, pieces) + bench.prices.of_tool_loads(compiled);
    if (other.machine != before && (moved.machine == before || price < least))
      std::tie(moved, least) = std::pair(other, price);
  }
  Cut& cut = moved.cuts[bench.random.below(moved.cuts.size())];
  if (const auto& tools = product.operations[cut.operation].tools; moved.machine == before && !tools.empty())
    cut.tool = bench.random.pick(tools);
  if (moved == present.plan[setup]) return nullptr;
  Plan plan = present.plan;
  plan[setup] = moved;
  const bool valid = product.routed ? can_cut(equipment, first, moved.machine, cut.tool) &&
                                          fit_magazine(equipment, moved.machine, tools_of(product, moved))
                                    : check_plan(product, equipment, plan).empty();
  return valid ? bench.book.route(part, plan) : nullptr;
}

}  // namespace shoptwin
