#include "scenarios/optimize/surrogate/weights.hpp"

#include <algorithm>

#include "planner/core/sorting.hpp"
#include "scenarios/optimize/readings.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

/// The search itself moves setups from group to group.
bool differ_only_in_groups(const Plan& one, const Plan& other) {
  return std::ranges::equal(one, other, [](const Setup& a, const Setup& b) {
    return a.clamping == b.clamping && std::ranges::is_permutation(a.cuts, b.cuts);
  });
}

}  // namespace

void Weights::offer(const Problem& problem, const PlanPool& pool, const Prices& prices) {
  for (const OrderId id : problem.free_orders) {
    const Order& order = problem.shop.orders[id];
    if (!problem.may_exchange(id)) continue;
    std::vector<PlanWeights>& known = orders[id.index()].plans;
    std::vector<std::pair<double, const Plan*>> offers;
    for (const Plan& plan : pool.at(order.part))
      offers.emplace_back(price_of(problem, order.part, plan, order.lot_size, prices), &plan);
    sort_stably(offers, {}, &std::pair<double, const Plan*>::first);
    bool has_made_room = false;
    for (const auto& [price, offer] : offers) {
      const Plan& plan = *offer;
      if (std::ranges::any_of(known, [&](const PlanWeights& one) { return differ_only_in_groups(one.plan, plan); }))
        continue;
      if (count_of(known) == tuning::kPlansAnOrder) {
        if (std::exchange(has_made_room, true)) break;
        known.erase(std::ranges::min_element(known.begin() + 1, known.end(), {}, &PlanWeights::favour));
      }
      known.push_back({plan, -tuning::kFirstDisfavour});
    }
  }
}

Table<OrderId, std::vector<Plan>> Weights::plans() const {
  Table<OrderId, std::vector<Plan>> all;
  for (const OrderWeights& order : orders) {
    std::vector<Plan>& plans = all.emplace_back();
    for (const PlanWeights& one : order.plans) plans.push_back(one.plan);
  }
  return all;
}

Weights mean_of(const std::vector<Weights>& all) {
  Weights mean = all.front();
  for (int count = 2; count <= count_of(all); ++count) {
    const Weights& next = all[count - 1];
    const auto take_in = [&](double& so_far, double one) { so_far += (one - so_far) / count; };
    const auto take_in_all = [&](std::vector<double>& so_far, const std::vector<double>& more) {
      for (std::size_t i = 0; i < so_far.size(); ++i) take_in(so_far[i], more[i]);
    };
    take_in(mean.fine, next.fine);
    for (std::size_t order = 0; order < mean.orders.size(); ++order) {
      take_in_all(mean.orders[order].dates_s, next.orders[order].dates_s);
      for (std::size_t plan = 0; plan < mean.orders[order].plans.size(); ++plan) {
        PlanWeights& mine = mean.orders[order].plans[plan];
        const PlanWeights& theirs = next.orders[order].plans[plan];
        take_in(mine.favour, theirs.favour);
        for (std::size_t setup = 0; setup < mine.groups.size(); ++setup)
          take_in_all(mine.groups[setup], theirs.groups[setup]);
      }
    }
  }
  return mean;
}

}  // namespace shoptwin
