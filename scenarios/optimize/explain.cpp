#include "scenarios/optimize/explain.hpp"

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/experiment/amounts.hpp"
#include "scenarios/experiment/pocket_use.hpp"
#include "scenarios/optimize/confirmation.hpp"

namespace shoptwin {
namespace {

/// A value of the figure, with the digits that it has in this run.
std::string amount(const Run& run, const Figure& figure, double value) {
  return Amounts(figure.measure, estimate(run, figure).ci95, run.scenario().currency).text(value);
}

/// Where the setups are, leaving out those that `other` has in the same place.
std::string places(const Shop& shop, const Product& part, const Plan& plan, const Plan& other) {
  std::vector<std::string> names;
  for (std::size_t s = 0; s < plan.size(); ++s) {
    if (part.routed ? plan[s].machine == other[s].machine : contains(other, plan[s]) && plan.size() > 1) continue;
    const FixtureId fixture = part.fixture_of(plan[s].clamping);
    std::string name = shop.machines[plan[s].machine].name;
    if (plan[s].clamping) {
      name += fmt::format(" ({})", fixture && part.is_named(plan[s].clamping) ? shop.fixtures[fixture].name
                                                                              : part.clampings[plan[s].clamping].name);
    }
    if (!contains(names, name)) names.push_back(name);
  }
  return listed(names, "and", 6);
}

std::string plan_change(const Shop& shop, PartId part, const Plan& before, const Plan& after) {
  const std::string from = places(shop, shop.parts[part], before, after);
  const std::string to = places(shop, shop.parts[part], after, before);
  const std::string what = from == to || from.empty() || to.empty()
                               ? "keeps its machines, with other tools or with its operations grouped differently"
                               : fmt::format("moves from {} to {}", from, to);
  if (before.size() == after.size()) return fmt::format("{}, still in {}", what, counted(count_of(after), "setup"));
  return fmt::format("{}, in {} instead of {}", what, counted(count_of(after), "setup"), before.size());
}

std::string completion_change(const Run& baseline, const Run& best, OrderId order) {
  const auto before = order_figures(baseline, order).completion_s.mean;
  const auto after = order_figures(best, order).completion_s.mean;
  if (!before || !after)
    return after    ? "; it is now done before the simulation ends"
           : before ? "; it may now still be open when the simulation ends"
                    : "";
  const Duration gain = from_seconds(*before - *after);
  if (gain == kNoTime) return "";
  return fmt::format("; it is done {} {}{}", spoken(std::chrono::abs(gain)), gain > kNoTime ? "earlier" : "later",
                     on_average(best));
}

/// Every figure that is higher than before, other than the setups, which are named anyway.
std::string what_got_worse(const Run& baseline, const Run& best) {
  std::vector<std::string> rises;
  for (const std::string_view key :
       {"orders_late", "tardiness_s", "makespan_s", "mean_flow_s", "cost", "orders_open"}) {
    const Figure& one = figure(key);
    const double before = estimate(baseline, one).mean.value_or(HUGE_VAL);
    const double after = estimate(best, one).mean.value_or(0);
    if (after > before && amount(best, one, before) != amount(best, one, after))
      rises.push_back(fmt::format("{} (from {} to {})", lower_case(one.label), amount(best, one, before),
                                  amount(best, one, after)));
  }
  return rises.empty() ? "" : fmt::format(" Worse than before: {}.", listed(rises, "and", rises.size()));
}

std::string gain_sentence(const Run& baseline, const Run& best, ShopObjective objective) {
  const Figure& aim = figure(objective);
  const auto mean = [&](const Run& run) {
    return over_replications(
               run, [&](const Outcome& one) { return objective_value(run.shop(), objective, one); }, aim.gaps)
        .mean;
  };
  const auto before = mean(baseline);
  const auto after = mean(best);
  const std::string label =
      fmt::format("{}{}", objective == ShopObjective::late ? "The number of late orders" : aim.label,
                  is_weighted(baseline.shop(), objective) ? ", by the orders' weights," : "");
  const auto setups = [](const Run& run) { return estimate(run, figure("setups")).mean.value_or(0); };
  const std::string cost = fmt::format(
      "with {} {} {}", amount(best, figure("setups"), setups(best)), setups(best) == 1 ? "setup" : "setups",
      setups(best) == setups(baseline) ? "as before"
                                       : "instead of " + amount(baseline, figure("setups"), setups(baseline)));
  if (!before || !after) {
    const auto open = [](const Run& run) { return estimate(run, figure("orders_open")).mean.value_or(0); };
    return fmt::format("The orders still open when the simulation ends fall from {:.4g} to {:.4g}, {}.", open(baseline),
                       open(best), cost);
  }
  if (*after >= *before) {
    const double gain_s =
        objective == ShopObjective::late ? -change_in(ShopObjective::tardiness, best, baseline).mean.value_or(0) : 0;
    return fmt::format("{} stays at {}{}, {}.", label, amount(best, aim, *after),
                       gain_s > 0 ? ", and the tardiness falls by " + spoken(from_seconds(gain_s)) : "", cost);
  }
  const Estimate change = change_in(objective, best, baseline);
  const Amounts gain(aim.measure, change.ci95, best.scenario().currency);
  if (amount(baseline, aim, *before) == amount(best, aim, *after)) {
    return fmt::format("{} stays at about {}: it falls by only {}{}, {}.", label, amount(best, aim, *after),
                       gain.text(*before - *after), gain.interval(), cost);
  }
  return fmt::format("{} falls from {} to {}, by {}{} ({}), {}.", label, amount(baseline, aim, *before),
                     amount(best, aim, *after), gain.text(*before - *after), gain.interval(),
                     Amounts(Measure::share, change.ci95.value_or(0) / *before).text(1 - *after / *before), cost);
}

/// How the tool loads change on the groups where they change most; nothing if no change is more than chance.
std::optional<std::string> tool_loads_sentence(const Run& baseline, const Run& best) {
  std::vector<std::pair<double, std::string>> groups;
  for (const GroupId id : baseline.shop().machines.ids()) {
    const auto loads = [&](const Outcome& one) { return static_cast<double>(one.machines[id].tool_loads); };
    const Estimate change = difference(best, baseline, loads, Gaps::spoil);
    if (change.mean.value_or(0) == 0 || !distinguishable(best, baseline, change)) continue;
    const Amounts count(Measure::count, change.ci95);
    const auto text = [&](const Run& run) { return count.text(over_replications(run, loads).mean.value_or(0)); };
    groups.emplace_back(std::abs(*change.mean), fmt::format("from {} to {} on {}", text(baseline), text(best),
                                                            baseline.shop().machines[id].name));
  }
  if (groups.empty()) return std::nullopt;
  sort_stably(groups, std::greater(), &std::pair<double, std::string>::first);
  std::vector<std::string> changes;
  for (const auto& [size, text] : groups) changes.push_back(text);
  constexpr std::size_t kMostNamed = 4;
  return fmt::format("The number of tools that are put into magazines changes{} {}.", on_average(best),
                     listed(changes, "and", kMostNamed));
}

}  // namespace

std::vector<std::string> explain_gain(const Run& baseline, const Run& best, ShopObjective objective) {
  const Shop& shop = baseline.shop();
  std::vector<std::string> sentences{gain_sentence(baseline, best, objective) + what_got_worse(baseline, best)};
  if (const std::optional<std::string> tool_loads = tool_loads_sentence(baseline, best))
    sentences.push_back(*tool_loads);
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
    sentences.push_back(fmt::format("Machines take their next lot by the dispatch rule {} instead of {}.",
                                    kDispatchNames[static_cast<std::size_t>(after.rule)],
                                    kDispatchNames[static_cast<std::size_t>(before.rule)]));
  }
  if (before.sequence != after.sequence && !after.sequence.empty()) {
    sentences.emplace_back("Each machine takes its lots in a fixed order (advice.sequence).");
  } else if (before.preference != after.preference && !after.preference.empty()) {
    sentences.emplace_back("Waiting lots of equal priority are taken in a preferred order (advice.preference).");
  } else if (before.dates != after.dates && !after.dates.empty()) {
    sentences.emplace_back(
        "Each setup gets a target date. Among waiting lots of equal priority, the earliest date goes first "
        "(advice.orders).");
  }
  return sentences;
}

std::string explain_no_gain(const Problem& problem) {
  const bool has_dates =
      std::ranges::any_of(problem.shop.orders, [](const Order& order) { return order.due != kNever; });
  return problem.guards_lateness() && has_dates
             ? "Nothing better than the baseline was found that meets the due dates equally well, so the plans stay as "
               "they are. --allow-late lets the search make orders later."
             : "Nothing better than the baseline was found, so the plans stay as they are.";
}

std::string explain_doubt(const Run& baseline, const Run& doubtful, ShopObjective objective) {
  const Figure& aim = figure(objective);
  const Estimate change = change_in(objective, doubtful, baseline);
  if (!change.mean)
    return "No clear gain: the best schedule found did not hold up when it was simulated again with other random "
           "breakdowns and times. The plans stay as they are.";
  if (baseline.scenario().has_chance && !change.ci95) {
    return "No clear gain: a single simulated run cannot tell a gain from luck, so the plans stay as they are. Use "
           "more --replications.";
  }
  const Amounts by(aim.measure, change.ci95, baseline.scenario().currency);
  return fmt::format(
      "No clear gain: simulated again with other random breakdowns and times, the best schedule found changes the {} "
      "by {}{}{}. The plans stay as they are.",
      lower_case(aim.label), *change.mean > 0 ? "+" : "", by.text(*change.mean), by.interval());
}

}  // namespace shoptwin
