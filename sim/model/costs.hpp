#pragma once

#include "sim/model/outcome.hpp"

namespace shoptwin {

enum class CostKind { machines, tools, wages, fixed, lateness };
inline constexpr std::array<std::string_view, 5> kCostNames{"machines", "tools", "wages", "fixed", "lateness"};

/// Money by kind, and its sum.
struct Costs {
  std::array<double, kCostNames.size()> parts{};
  double total = 0;

  void add(CostKind kind, double amount) {
    parts[static_cast<std::size_t>(kind)] += amount;
    total += amount;
  }
};

/// What depends on how a replication went: busy machines, worn tools and late orders.
Costs running_costs(const Shop& shop, const Outcome& outcome);

/// What is paid whether there is work or not, from the start until an instant: wages and the machines' daily costs.
Costs standing_costs(const Shop& shop, Instant until);

}  // namespace shoptwin
