#include <gmock/gmock.h>

#include "tests/support/optimizing.hpp"
#include "tests/support/three_sides.hpp"

namespace shoptwin {
namespace {

// Fifty pieces cost 1,620 in one setup on the dmu, and 975 in three on the vmc. Those take 975 minutes, and the dmu
// 810.
std::string shop_with(const std::string& orders) { return kThreeSides + "orders: " + orders; }

std::size_t setups_of(const Optimized& result, std::size_t order) {
  return best_of(result).plans.of(best_of(result).shop(), OrderId(order)).size();
}

TEST(CheapRoutes, GoToEachOrderByItsOwnLotSize) {
  const Optimized result =
      optimized(shop_with("{large: {part: p, quantity: 50}, small: {part: p, quantity: 1, release: 5d}}"),
                {ShopObjective::cost}, 30);
  EXPECT_EQ(setups_of(result, 0), 3);
  EXPECT_EQ(setups_of(result, 1), 1);
  EXPECT_NEAR(outcome_of(best_of(result)).cost, 975 + 150, 1e-6);
}

TEST(CheapRoutes, AreWeighedAgainstLateness) {
  const auto setups_at = [](int late_cost) {
    const std::string order = fmt::format("{{A: {{part: p, quantity: 50, due: 810, late_cost: {}}}}}", late_cost);
    return setups_of(optimized(shop_with(order), {ShopObjective::cost, true}, 30), 0);
  };
  // The cheap route is 165 minutes late, and saves 645.
  EXPECT_EQ(setups_at(5000), 3);
  EXPECT_EQ(setups_at(6000), 1);
}

TEST(CheapRoutes, DoNotTakeASupplierToBeFree) {
  const auto machine_at = [](int price) {
    const Optimized result = optimized(fmt::format(R"(
machines: {{mill: {{hourly_rate: 60}}, vendor: {{count: unlimited}}}}
parts: {{p: {{routing: {{machines: {{mill: 10, vendor: {{lead_days: 1, price: {}}}}}, planned_machine: mill}}}}}}
orders: {{A: {{part: p, quantity: 20}}}}
)",
                                                   price),
                                       {ShopObjective::cost}, 100);
    const Shop& shop = best_of(result).shop();
    return shop.machines[best_of(result).plans.of(shop, OrderId(0)).at(0).machine].name;
  };
  EXPECT_EQ(machine_at(12), "mill");
  EXPECT_EQ(machine_at(8), "vendor");
}

}  // namespace
}  // namespace shoptwin
