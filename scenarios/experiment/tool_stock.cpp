#include "scenarios/experiment/tool_stock.hpp"

#include <cmath>

#include "scenarios/experiment/statistics.hpp"

namespace shoptwin {

std::int64_t tools_needed(const Run& run, ToolId tool) {
  // A stock that only covers the mean would run out in about half of the replications.
  constexpr double kCoveredShare = 0.9;

  std::vector<double> replaced;
  for (const auto& [number, outcome] : run.results.outcomes)
    replaced.push_back(static_cast<double>(outcome.tools_replaced[tool]));
  return std::llround(percentile(replaced, kCoveredShare));
}

std::optional<ToolStock> tool_stock(const Run& run, ToolId tool) {
  const std::optional<int> on_hand = run.shop().tools[tool].on_hand;
  return on_hand ? std::optional(ToolStock{tool, tools_needed(run, tool), *on_hand}) : std::nullopt;
}

}  // namespace shoptwin
