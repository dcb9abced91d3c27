#include "scenarios/decide/making.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "scenarios/decide/places.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/shortage.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {
namespace {

/// The new order with the shop to itself, on mean times.
class OrderAlone {
 public:
  explicit OrderAlone(const Run& booked)
      : shop_(booked.shop()), id_(new_order(shop_)), plan_(booked.plans.of(shop_, id_)) {}

  struct Times {
    Instant done = kNever;
    double busy_s = 0;  ///< Of the shop's own machines.
  };

  Times operator()(int pieces, int lot_size, Instant from) {
    shop_.orders[id_].quantity = pieces;
    shop_.orders[id_].lot_size = std::min(pieces, lot_size);
    if (from == kNever) return {};
    RouteBook book(shop_);
    const Schedule schedule{{book.route(shop_.orders[id_].part, plan_)}, {}, {}, id_, from};
    const Replication run = simulate(book, schedule, {.means = true});
    if (run.ending != Replication::Ending::finished) return {};
    Times times{run.outcome.makespan};
    for (const GroupId group : shop_.machines.ids()) {
      if (!shop_.machines[group].unlimited) times.busy_s += seconds(run.outcome.machines[group].busy());
    }
    return times;
  }

 private:
  Shop shop_;
  OrderId id_;
  const Plan& plan_;
};

double yield_of(const Product& part, const Plan& plan) {
  double yield = 1;
  for (const Setup& setup : plan) {
    for (const Cut& cut : setup.cuts) yield *= 1 - part.operations[cut.operation].scrap;
  }
  return yield;
}

std::optional<std::int64_t> extra_for_whole_quantity(const Run& booked) {
  auto scenario = std::make_shared<Scenario>(booked.scenario());
  scenario->checks.on_time = chance_of_whole_quantity(booked.scenario());
  Run surer;
  surer.variant.scenario = std::move(scenario);
  surer.plans = booked.plans;
  return extra_pieces_to_begin(surer, new_order(booked.shop()));
}

}  // namespace

double chance_of_whole_quantity(const Scenario& scenario) {
  /// Of the runs in which a promise may fail, this share is left to scrap, and the rest to lateness.
  constexpr double kShareForScrap = 0.2;
  /// However lax `on_time` is for dates, nobody is served by too few pieces; and no number makes it certain.
  constexpr double kLeast = 0.99;
  constexpr double kMost = 0.999;
  return std::clamp(1 - kShareForScrap * (1 - scenario.checks.on_time), kLeast, kMost);
}

Making with_scrap_allowed_for(const Run& booked, Instant earliest) {
  const Shop& shop = booked.shop();
  const Order& order = shop.orders[new_order(shop)];
  const Plan& plan = booked.plans.of(shop, new_order(shop));
  const double yield = yield_of(shop.parts[order.part], plan);
  const Making as_it_is{order.quantity, order.lot_size, order.remake};
  const Making remade{order.quantity, order.lot_size, true};
  if (yield == 1 || order.remake) return as_it_is;
  const double chance = chance_of_whole_quantity(booked.scenario());
  // Scrap is then too rare to move the date.
  if (std::pow(yield, order.quantity) >= chance) return remade;
  const std::optional<std::int64_t> extra = extra_for_whole_quantity(booked);
  if (!extra) return as_it_is;
  if (order.quantity + *extra > limits::kQuantity) return remade;
  const int pieces = order.quantity + static_cast<int>(*extra);
  const Making more{pieces, order.lots() == 1 ? pieces : order.lot_size, false};

  // Among other work, pieces that are made again would queue once more at every step.
  const bool has_other_work = shop.orders.size() > 1 || !shop.arrivals.empty();
  if (has_other_work && plan.size() > 1) return more;
  OrderAlone alone(booked);
  const Instant with_more = alone(more.pieces, more.lot_size, earliest).done;
  Instant with_remake = earliest;
  // Each round makes what the one before has scrapped, until another round is too unlikely to count.
  for (double missing = order.quantity; missing > 1 - chance && with_remake <= with_more && with_remake != kNever;
       missing *= 1 - yield)
    with_remake = alone(static_cast<int>(std::ceil(missing)), order.lot_size, with_remake).done;
  return with_remake <= with_more ? remade : more;
}

std::optional<Making> split_into_lots(const Run& booked, Instant earliest) {
  /// The time that is left must be no more than this share.
  constexpr double kMostShareOfTime = 0.8;
  /// Fewer lots are taken as long as their score is within this factor of the best.
  constexpr double kNearlyAsGood = 1.1;
  const Shop& shop = booked.shop();
  const Order& order = shop.orders[new_order(shop)];
  // One lot for each machine of a group works side by side, and a few lots let one step overlap the next.
  std::set<int> counts{1, 2, 3, 4, 6, 8, 12, 16};
  for (const Setup& setup : booked.plans.of(shop, new_order(shop))) {
    if (!shop.machines[setup.machine].unlimited) counts.insert(std::max(1, shop.machines[setup.machine].count));
  }
  struct Candidate {
    Making making;
    Duration time{};
    double score = 0;
  };
  std::vector<Candidate> candidates;
  OrderAlone alone(booked);
  for (const int lots : counts) {
    if (lots > order.quantity) break;
    const Making making{order.quantity, (order.quantity - 1) / lots + 1, order.remake};
    const auto [done, busy_s] = alone(making.pieces, making.lot_size, earliest);
    // Being done a tenth sooner is worth a tenth more machine hours.
    candidates.push_back(
        {making, done - earliest, done == kNever ? HUGE_VAL : seconds(done - earliest) * (1 + busy_s)});
  }
  const double best = std::ranges::min(candidates, {}, &Candidate::score).score;
  const Candidate& chosen =
      *std::ranges::find_if(candidates, [&](const Candidate& one) { return one.score <= kNearlyAsGood * best; });
  const Duration in_one_lot = candidates.front().time;
  const bool is_sooner =
      chosen.time + kLeastGainOfLots <= in_one_lot && seconds(chosen.time) <= kMostShareOfTime * seconds(in_one_lot);
  return is_sooner ? std::optional(chosen.making) : std::nullopt;
}

}  // namespace shoptwin
