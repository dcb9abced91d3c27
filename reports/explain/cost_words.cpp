#include "reports/explain/cost_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "planner/core/words.hpp"
#include "scenarios/experiment/amounts.hpp"
#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/order_costs.hpp"

namespace shoptwin {

std::string own_costs_note(const Run& run) {
  const Estimate sum = own_cost_of_all(run);
  // Where only machine hours have a rate, the two are the same.
  constexpr double kLeastShareApart = 0.005;
  const double of_shop = estimate(run, figure("cost")).mean.value_or(0);
  if (sum.mean.value_or(0) == 0 || std::abs(sum.mean.value_or(0) - of_shop) <= kLeastShareApart * of_shop) return "";
  return fmt::format(
      "The cost above is what the shop spends. What {} is {}; `shoptwin report --order NAME` shows it by line.",
      run.shop().orders.size() == 1 ? "the order itself uses" : "the orders themselves use",
      Amounts(Measure::money, sum.ci95, run.scenario().currency).text(sum.mean.value_or(0)));
}

std::string order_cost_note(const Run& run, OrderId order) {
  if (own_cost(run, order).mean.value_or(0) == 0) return "";
  const Shop& shop = run.shop();
  std::string note = shop.orders[order].setups_begun() > 0
                         ? "This is only for the work that was left to do at the start."
                         : "This is what the order uses. Idle time and lateness are not in it.";
  if (std::ranges::any_of(run.results.outcomes,
                          [&](const auto& one) { return one.second.orders[order].completion == kNever; }))
    note += " It counts only up to the horizon, at which the order can still be open.";
  const std::vector<std::string> missing =
      missing_rates(shop, shop.parts[shop.orders[order].part], run.plans.of(shop, order));
  return missing.empty() ? note : fmt::format("{} It has nothing for {}.", note, listed(missing));
}

}  // namespace shoptwin
