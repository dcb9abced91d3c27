#include "scenarios/feedback/explain.hpp"

#include "planner/words.hpp"
#include "scenarios/input/spelling.hpp"
#include "scenarios/study/figures.hpp"

namespace shoptwin {
namespace {

std::string amount(const Figure& figure, double value) {
  return figure.measure == Measure::duration ? spoken(from_seconds(value)) : fmt::format("{:.2f}", value);
}

/// Where the setups are, leaving out those that `other` has in the same place.
std::string places(const Shop& shop, const Product& part, const Plan& plan, const Plan& other) {
  std::vector<std::string> names;
  for (std::size_t s = 0; s < plan.size(); ++s) {
    if (part.routed ? plan[s].machine == other[s].machine : contains(other, plan[s]) && plan.size() > 1) continue;
    const FixtureId fixture = part.fixture_of(plan[s].clamping);
    std::string name = shop.machines[plan[s].machine].name;
    if (plan[s].clamping) {
      name += fmt::format(
          " ({})", fixture && !part.routed ? shop.fixtures[fixture].name : part.clampings[plan[s].clamping].name);
    }
    if (!contains(names, name)) names.push_back(name);
  }
  return listed(names, "and", 6);
}

std::string plan_change(const Shop& shop, PartId part, const Plan& before, const Plan& after) {
  const std::string from = places(shop, shop.parts[part], before, after);
  const std::string to = places(shop, shop.parts[part], after, before);
  const std::string what = from == to || from.empty() || to.empty()
                               ? "keeps its machines, with other tools or another grouping"
                               : fmt::format("moves from {} to {}", from, to);
  if (before.size() == after.size()) return fmt::format("{}, still in {}", what, counted(count_of(after), "setup"));
  return fmt::format("{}, in {} instead of {}", what, counted(count_of(after), "setup"), before.size());
}

std::string completion_change(const Run& baseline, const Run& best, OrderId order) {
  const auto before = order_figures(baseline, order).completion_s.mean;
  const auto after = order_figures(best, order).completion_s.mean;
  if (!before || !after) return after ? "; it is now done within the horizon" : "";
  const Duration gain = from_seconds(*before - *after);
  if (gain == kNoTime) return "";
  return fmt::format("; it is done {} {}", spoken(std::chrono::abs(gain)), gain > kNoTime ? "earlier" : "later");
}

std::string gain_sentence(const Run& baseline, const Run& best, const Figure& aim) {
  const auto before = estimate(baseline, aim).mean;
  const auto after = estimate(best, aim).mean;
  const auto setups = [](const Run& run) { return estimate(run, figure("setups")).mean.value_or(0); };
  const std::string cost = fmt::format("with {:.6g} setups {} {:.6g}", std::round(setups(best) * 10) / 10,
                                       setups(best) == setups(baseline) ? "as against" : "instead of",
                                       std::round(setups(baseline) * 10) / 10);
  if (!before || !after) {
    const auto open = [](const Run& run) { return estimate(run, figure("orders_open")).mean.value_or(0); };
    return fmt::format("Orders open at the horizon fall from {:.4g} to {:.4g}, {}.", open(baseline), open(best), cost);
  }
  if (*after >= *before) return fmt::format("{} stays at {}, {}.", aim.label, amount(aim, *after), cost);
  const Estimate change = difference(best, baseline, aim);
  const std::string interval = change.ci95 && best.scenario().has_chance ? " ± " + amount(aim, *change.ci95) : "";
  return fmt::format("{} falls from {} to {}, by {}{} ({:.1f}%), {}.", aim.label, amount(aim, *before),
                     amount(aim, *after), amount(aim, *before - *after), interval, 100 * (*before - *after) / *before,
                     cost);
}

}  // namespace

std::vector<std::string> explain_gain(const Run& baseline, const Run& best, ShopObjective objective) {
  const Shop& shop = baseline.shop();
  std::vector<std::string> sentences{gain_sentence(baseline, best, figure(objective))};
  for (const OrderId id : shop.orders.ids()) {
    const Order& order = shop.orders[id];
    if (baseline.plans.of(shop, id) == best.plans.of(shop, id)) continue;
    sentences.push_back(
        fmt::format("{} ({}) {}{}.", order.name,
                    shop.parts[order.part].name + (order.customer.empty() ? "" : " for " + order.customer),
                    plan_change(shop, order.part, baseline.plans.of(shop, id), best.plans.of(shop, id)),
                    completion_change(baseline, best, id)));
  }
  for (const auto& [part, used] : best.plans.of_parts) {
    if (used.algorithm != "feedback") continue;
    sentences.push_back(fmt::format("Each arriving order of {} {}.", shop.parts[part].name,
                                    plan_change(shop, part, baseline.plans.of_parts.at(part).plan, used.plan)));
  }
  const Dispatching& before = baseline.scenario().dispatching;
  const Dispatching& after = best.scenario().dispatching;
  if (before.rule != after.rule) {
    sentences.push_back(fmt::format("Lots are dispatched by {} instead of {}.",
                                    kDispatchNames[static_cast<std::size_t>(after.rule)],
                                    kDispatchNames[static_cast<std::size_t>(before.rule)]));
  }
  if (before.sequence != after.sequence)
    sentences.emplace_back("Each machine takes its lots in a fixed order (simulation.sequence).");
  if (before.preference != after.preference) {
    sentences.emplace_back("Waiting lots of equal priority are taken in a preferred order (simulation.preference).");
  }
  return sentences;
}

std::string explain_doubt(const Run& baseline, const Run& doubtful, ShopObjective objective) {
  const Figure& aim = figure(objective);
  const Estimate change = difference(doubtful, baseline, aim);
  if (!change.mean)
    return "No clear gain: the best candidate does not hold up on fresh replications. The baseline is kept.";
  if (baseline.scenario().has_chance && !change.ci95) {
    return "No clear gain: one replication cannot tell a gain from luck, so the baseline is kept. Use more "
           "--replications.";
  }
  return fmt::format(
      "No clear gain: on fresh replications the best candidate changes the {} by {}{} ± {}. The baseline is kept.",
      lower_case(aim.label), *change.mean > 0 ? "+" : "", amount(aim, *change.mean),
      amount(aim, change.ci95.value_or(0)));
}

}  // namespace shoptwin
