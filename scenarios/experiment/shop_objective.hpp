#pragma once

#include <array>
#include <string_view>

namespace shoptwin {

/// What `optimize` and `remedy` make as small as they can, for the shop as a whole.
enum class ShopObjective { makespan, tardiness, flow, cost, late };
inline constexpr std::array<std::string_view, 5> kShopObjectiveNames{"makespan", "tardiness", "flow", "cost", "late"};

}  // namespace shoptwin
