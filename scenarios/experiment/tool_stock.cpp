#include "scenarios/experiment/tool_stock.hpp"

#include <cmath>

#include "scenarios/experiment/statistics.hpp"

namespace shoptwin {

std::optional<ToolStock> tool_stock(const Run& run, ToolId tool) {
  // A stock that only covers the mean would run out in about half of the replications.
  constexpr double kCoveredShare = 0.9;
  const std::optional<int> on_hand = run.shop().tools[tool].on_hand;
  if (!on_hand) return std::nullopt;
  std::vector<double> replaced;
  for (const auto& [number, outcome] : run.results.outcomes)
    replaced.push_back(static_cast<double>(outcome.tools_replaced[tool]));
  return ToolStock{tool, std::llround(percentile(replaced, kCoveredShare)), *on_hand};
}

}  // namespace shoptwin
