#pragma once

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// The new tools that a run uses up, against those in stock.
struct ToolStock {
  ToolId tool;
  std::int64_t needed = 0;  ///< Under chance, enough for nine replications out of ten.
  std::int64_t on_hand = 0;

  std::int64_t to_buy() const { return std::max<std::int64_t>(0, needed - on_hand); }
};

/// As in ToolStock. The run has results.
std::int64_t tools_needed(const Run& run, ToolId tool);
/// None for a tool without `on_hand`. The run has results.
std::optional<ToolStock> tool_stock(const Run& run, ToolId tool);

}  // namespace shoptwin
