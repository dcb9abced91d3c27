#include "scenarios/quote/route_search.hpp"

#include <algorithm>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <cmath>
#include <map>

#include "planner/model/lot_cost.hpp"
#include "planner/search/cheap_plans.hpp"
#include "planner/search/reuse.hpp"
#include "scenarios/experiment/wire.hpp"
#include "scenarios/experiment/worker_pool.hpp"
#include "scenarios/quote/break_even.hpp"

namespace shoptwin {
namespace {

/// Of the planner's usual effort, for each quantity of a part with so many operations or more. An engineer waits for
/// the answer, and the rest of that effort saves less than half a percent. A smaller part gets more of it.
constexpr double kLeastEffort = 0.25;
constexpr double kOperationsForLeastEffort = 40;
/// A part whose setups can share fixtures or tools is searched several times over, with this share for each time.
constexpr double kShareWithReuse = 0.25;
/// Of that, for a plan that is only compared with the quoted ones.
constexpr double kShareForOtherRoutes = 0.08;
constexpr std::size_t kOtherRoutesForAQuantity = 4;
/// Where two routes cross, a third may be cheaper than both, and cross them in turn.
constexpr int kRoundsAtCrossings = 2;
constexpr std::size_t kMostCrossings = 4;

/// One lot size to plan for.
struct LotSearch {
  int lot_size = 1;
  bool is_quoted = false;
};

class RouteSearch {
 public:
  RouteSearch(const Scenario& scenario, PartId part, RouteCosts& costs, const Execution& execution)
      : scenario_(scenario), part_(scenario.shop.parts[part]), costs_(costs), execution_(execution) {}

  int lot_size_for(int quantity) const {
    const double begun = std::ceil(tidy_pieces(quantity / std::max(best_yield(part_), kLeastYield)));
    return costs_.lot_size_for(static_cast<int>(std::min<double>(begun, std::numeric_limits<int>::max())));
  }

  /// Plans for the lot sizes that it has not planned for yet.
  void plan_for(std::span<const int> quoted, std::span<const int> others) {
    std::vector<LotSearch> searches;
    std::vector<std::string> requests;
    for (const bool is_quoted : {true, false}) {
      for (const int quantity : is_quoted ? quoted : others) {
        if (!planned.try_emplace(lot_size_for(quantity)).second) continue;
        requests.push_back(packed(searches.size()));
        searches.push_back({lot_size_for(quantity), is_quoted});
      }
    }
    // A routing is planned at once, which is quicker than starting workers.
    const int jobs = part_.routed ? 1 : std::clamp(count_of(searches), 1, execution_.jobs);
    WorkerPool pool(jobs, [&](const std::string& bytes) {
      std::size_t number = 0;
      unpack(bytes, number);
      return answer_to(searches[number]);
    });
    std::vector<std::vector<Plan>> next_cheapest(searches.size());
    double finished = 0;
    pool.run(requests, [&](std::size_t number, std::string answer) {
      unpack(std::move(answer), planned[searches[number].lot_size], next_cheapest[number]);
      execution_.progress("Planning", ++finished / count_of(searches));
    });
    for (const LotSearch& search : searches) {
      if (const Planned& one = planned[search.lot_size]; one.status == Planned::Status::planned) costs_.add(one.plan);
    }
    for (const std::vector<Plan>& plans : next_cheapest) {
      for (const Plan& plan : plans) costs_.add(plan);
    }
  }

  std::map<int, Planned> planned;  ///< By lot size.

 private:
  std::string answer_to(const LotSearch& search) const {
    SearchSettings full;
    full.seed = scenario_.seed;
    full.drops = scenario_.drops;
    // The usual effort grows with the cube of the operations.
    full.effort = std::clamp(kLeastEffort * std::pow(kOperationsForLeastEffort / count_of(part_.operations), 3),
                             kLeastEffort, 1.0);
    if (!shareable_installations(part_, scenario_.shop, {Objective::money, {}, 1, {}}).empty())
      full.effort *= kShareWithReuse;
    SearchSettings quick = full;
    quick.drops.iterations.reset();
    quick.effort *= kShareForOtherRoutes;
    const Planned cheapest = cheapest_plan(part_, scenario_.shop, search.lot_size, search.is_quoted ? full : quick);
    std::vector<Plan> others;
    if (search.is_quoted && cheapest.status == Planned::Status::planned)
      others = next_cheapest_plans(part_, scenario_.shop, search.lot_size, cheapest.plan, quick);
    others.resize(std::min(others.size(), kOtherRoutesForAQuantity));
    return packed(cheapest, others);
  }

  const Scenario& scenario_;
  const Product& part_;
  RouteCosts& costs_;
  const Execution& execution_;
};

}  // namespace

std::vector<Planned> search_routes(const Scenario& scenario, PartId part, std::span<const int> quantities, int most,
                                   RouteCosts& costs, const Execution& execution) {
  RouteSearch search(scenario, part, costs, execution);
  search.plan_for(quantities, std::array{1, most});
  for (int round = 0; round < kRoundsAtCrossings && costs.routes() > 1; ++round) {
    std::vector<int> crossings = rough_break_evens(costs, most);
    crossings.resize(std::min(crossings.size(), kMostCrossings));
    search.plan_for({}, crossings);
  }
  std::vector<Planned> searches;
  for (const int quantity : quantities) searches.push_back(search.planned[search.lot_size_for(quantity)]);
  return searches;
}

}  // namespace shoptwin
