#include "scenarios/quote/route_costs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "planner/model/lot_cost.hpp"
#include "planner/search/cheap_plans.hpp"

namespace shoptwin {
namespace {

/// Mean costs are within a few percent of simulated ones, so the cheapest route is among their first few.
constexpr std::size_t kRoutesSimulated = 4;

}  // namespace

bool is_cheaper(double cost, double other) {
  constexpr double kDustShare = 1e-9;
  return cost < other * (1 - kDustShare);
}

RouteCosts::RouteCosts(const Shop& shop, PartId part, std::optional<int> lot_size)
    : part_(shop.parts[part]), lot_size_(lot_size), alone_(shop, part) {}

int RouteCosts::add(const Plan& plan) {
  const auto has_its_machines = [&](const std::vector<Plan>& plans) {
    return machines_of(plans[0]) == machines_of(plan);
  };
  const auto route = static_cast<int>(std::ranges::find_if(plans_, has_its_machines) - plans_.begin());
  if (route == routes()) plans_.emplace_back();
  if (!contains(plans_[route], plan)) plans_[route].push_back(plan);
  return route;
}

int RouteCosts::pieces_to_begin(const Plan& plan, int quantity) const {
  const double pieces = std::ceil(tidy_pieces(quantity / std::max(yield_of(part_, plan), kLeastYield)));
  return static_cast<int>(std::min<double>(pieces, std::numeric_limits<int>::max()));
}

std::vector<OwnCost> RouteCosts::setup_costs(const Plan& plan, int pieces_begun, Costing costing) {
  std::vector<OwnCost> sums(plan.size());
  const int size = lot_size_for(pieces_begun);
  for (const auto& [pieces, lots] : {std::pair(size, pieces_begun / size), std::pair(pieces_begun % size, 1)}) {
    if (pieces == 0) continue;
    const std::vector<OwnCost> costs =
        costing == Costing::simulated ? alone_.cost(plan, pieces) : alone_.mean_cost(plan, pieces);
    for (std::size_t setup = 0; setup < sums.size(); ++setup) sums[setup].add(costs[setup], lots);
  }
  return sums;
}

double RouteCosts::cost_of(const Plan& plan, int quantity, Costing costing) {
  double sum = 0;
  for (const OwnCost& setup : setup_costs(plan, pieces_to_begin(plan, quantity), costing)) sum += setup.total();
  return sum;
}

const Plan& RouteCosts::plan_for(int route, int quantity) {
  const Plan* best = nullptr;
  double least = HUGE_VAL;
  for (const Plan& plan : plans_[route]) {
    const double cost = plans_[route].size() == 1 ? 0 : cost_of(plan, quantity, Costing::on_means);
    if (is_cheaper(cost, least)) std::tie(best, least) = std::pair(&plan, cost);
  }
  return best != nullptr ? *best : any_plan(route);
}

double RouteCosts::cost(int route, int quantity, Costing costing) {
  return cost_of(plan_for(route, quantity), quantity, costing);
}

std::vector<int> RouteCosts::ranked(int quantity, Costing costing) {
  std::vector<int> left(routes());
  std::iota(left.begin(), left.end(), 0);
  if (costing == Costing::simulated) {
    left = ranked(quantity, Costing::on_means);
    left.resize(std::min(left.size(), kRoutesSimulated));
  }
  std::vector<double> costs(routes());
  for (const int route : left) costs[route] = cost(route, quantity, costing);
  // Costs that differ only by dust count as equal, which is no strict order. So this picks one by one.
  const auto goes_first = [&](int one, int other) {
    return is_cheaper(costs[one], costs[other]) ||
           (!is_cheaper(costs[other], costs[one]) &&
            std::pair(any_plan(one).size(), one) < std::pair(any_plan(other).size(), other));
  };
  for (auto next = left.begin(); next != left.end(); ++next)
    std::iter_swap(next, std::min_element(next, left.end(), goes_first));
  return left;
}

}  // namespace shoptwin
