#pragma once

#include <map>
#include <vector>

#include "planner/model/own_cost.hpp"
#include "sim/model/routes.hpp"

namespace shoptwin {

/// Works out the own cost of one lot of a part in a shop that has no other work, and is not set up for it.
///
/// The lot is simulated, on mean times and from the scenario's start, so it costs what an order for it costs in a run.
/// The simulation scraps only whole pieces, so here it scraps none. Each line of each setup is then scaled down as
/// `mean_lot_cost` says that the mean scrap scales it.
class LotAlone {
 public:
  LotAlone(const Shop& shop, PartId part);
  LotAlone(const LotAlone&) = delete;
  LotAlone& operator=(const LotAlone&) = delete;

  /// For each setup of the plan, which must be valid. A lot that is too large to simulate at once, or that the
  /// calendars have too few hours for, gets its `mean_cost`.
  const std::vector<OwnCost>& cost(const Plan& plan, int pieces_begun);
  /// The planner's figure, which is far quicker to get. It differs where shifts have different wages, and a little
  /// where tools are replaced.
  std::vector<OwnCost> mean_cost(const Plan& plan, int pieces_begun);

 private:
  const std::vector<CompiledSetup>& compiled(const Plan& plan);
  /// Empty if the lot cannot be simulated.
  std::vector<OwnCost> simulated(const Plan& plan, int pieces);

  Shop shop_;  ///< With only the part, and one order for it.
  RouteBook book_{shop_};
  std::map<Plan, std::vector<CompiledSetup>> compiled_;
  std::map<std::pair<Plan, int>, std::vector<OwnCost>> known_;
};

}  // namespace shoptwin
