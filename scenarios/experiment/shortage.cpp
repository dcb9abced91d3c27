#include "scenarios/experiment/shortage.hpp"

#include "planner/core/distributions.hpp"
#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/amounts.hpp"

namespace shoptwin {
namespace {

/// No number of pieces makes it certain, so `on_time: 100%` is taken as this.
constexpr double kNearlyCertain = 0.999;

double chance_wanted(const Scenario& scenario) { return std::min(scenario.checks.on_time, kNearlyCertain); }

/// The pieces that an order has at the start, by what scrap can still do to them.
struct Prospects {
  double yield = 1;      ///< The chance that a piece which is begun now comes out good.
  double safe = 0;       ///< Pieces that have no step with scrap before them.
  double at_risk = 0;    ///< The others,
  double mean_good = 0;  ///< and how many of those come out good on average.
};

Prospects prospects_of(const Run& run, OrderId id) {
  const Order& order = run.shop().orders[id];
  const Product& part = run.shop().parts[order.part];
  const Plan& plan = run.plans.of(run.shop(), id);
  Prospects all{.safe = static_cast<double>(order.done(count_of(plan) - 1))};
  // The chance of passing this setup and all later ones, for a piece that is already under way.
  double passing = 1;
  for (int setup = count_of(plan) - 1; setup >= 0; --setup) {
    double here = 1;
    for (const Cut& cut : plan[setup].cuts) here *= 1 - part.operations[cut.operation].scrap;
    all.yield *= here;
    // The floor scraps nothing in a step at which the order is away.
    if (!order.is_away() || setup != order.at_setup) passing *= here;
    const int pieces = order.done(setup - 1) - order.done(setup);
    (passing == 1 ? all.safe : all.at_risk) += pieces;
    if (passing < 1) all.mean_good += passing * pieces;
  }
  return all;
}

/// The pieces at risk are taken to have one yield, their mean. That is exact for an order that has not begun, and errs
/// on the safe side for one whose pieces stand at different steps.
double chance_of_enough(const Prospects& pieces, std::int64_t extra, int quantity) {
  const double needed = quantity - pieces.safe;
  const double tries = pieces.at_risk + static_cast<double>(extra);
  const double yield = (pieces.mean_good + pieces.yield * static_cast<double>(extra)) / tries;
  if (needed <= 0) return 1;
  // The upper tail of the binomial distribution.
  return tries < needed ? 0 : incomplete_beta(needed, tries - needed + 1, std::min(yield, 1.0));
}

/// It is at least one.
std::optional<std::int64_t> fewest_extra_pieces(const Prospects& pieces, int quantity, double chance) {
  const auto is_enough = [&](std::int64_t extra) {
    return chance_of_enough(pieces, extra, quantity) >= chance - kShareSlack;
  };
  std::int64_t too_few = 0;
  std::int64_t enough = 1;
  for (; !is_enough(enough); too_few = std::exchange(enough, 2 * enough)) {
    if (enough > limits::kQuantity) return std::nullopt;
  }
  while (enough - too_few > 1) {
    const std::int64_t middle = too_few + (enough - too_few) / 2;
    (is_enough(middle) ? enough : too_few) = middle;
  }
  return enough;
}

}  // namespace

bool is_short(const Run& run, const OrderFigures& figures) {
  return falls_short(run, 1 - static_cast<double>(figures.times_short) / run.results.replications());
}

std::optional<std::int64_t> extra_pieces_to_begin(const Run& run, OrderId id) {
  // The runs have shown the order to be short as it is, so it takes at least one more.
  return fewest_extra_pieces(prospects_of(run, id), run.shop().orders[id].quantity, chance_wanted(run.scenario()));
}

double chance_of_enough(int pieces_begun, double yield, int quantity) {
  return yield < 1 ? chance_of_enough(Prospects{yield}, pieces_begun, quantity) : pieces_begun >= quantity ? 1 : 0;
}

std::optional<int> pieces_to_begin(const Scenario& scenario, double yield, int quantity) {
  if (yield >= 1) return quantity;
  const std::optional<std::int64_t> pieces = fewest_extra_pieces({yield}, quantity, chance_wanted(scenario));
  return pieces ? std::optional(static_cast<int>(*pieces)) : std::nullopt;
}

std::string shortage_text(const Run& run, OrderId id, const OrderFigures& figures) {
  const Order& order = run.shop().orders[id];
  const int runs = run.results.replications();
  std::string text = fmt::format("loses {} of its {} to scrap{}",
                                 Amounts(Measure::count, figures.scrapped.ci95).text(figures.scrapped.mean.value_or(0)),
                                 counted(order.quantity, "piece"), on_average(run));
  if (has_spread(run))
    text += fmt::format(", and has its full quantity in {} of {} simulated runs", runs - figures.times_short, runs);
  const std::optional<std::int64_t> extra = extra_pieces_to_begin(run, id);
  if (!extra) return text + "; no number of pieces would be enough, so check its steps' `scrap`";
  const std::string pieces = order.setups_begun() > 0 || order.lost > 0
                                 ? counted(*extra, "more piece") + " at its first step"
                                 : counted(order.quantity + *extra, "piece");
  const std::string aim = run.scenario().has_chance
                              ? fmt::format("for a {:.6g}% chance of", 100 * chance_wanted(run.scenario()))
                              : "to get";
  return fmt::format("{}; begin {} {} {}, or set `remake: true`", text, pieces, aim,
                     counted(order.quantity, "good one"));
}

}  // namespace shoptwin
