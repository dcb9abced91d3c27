#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace shoptwin {

/// What `optimize` and `remedy` make as small as they can, for the shop as a whole.
enum class ShopObjective { makespan, tardiness, flow, cost, late };
inline constexpr std::array<std::string_view, 5> kShopObjectiveNames{"makespan", "tardiness", "flow", "cost", "late"};

/// To `remedy`, the cost includes the options' prices, and so has another name.
inline constexpr std::string_view kTotalCostName = "total-cost";
constexpr std::string_view remedy_objective_name(ShopObjective objective) {
  return objective == ShopObjective::cost ? kTotalCostName : kShopObjectiveNames[static_cast<std::size_t>(objective)];
}

}  // namespace shoptwin
