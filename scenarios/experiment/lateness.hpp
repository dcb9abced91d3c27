#pragma once

#include "scenarios/experiment/figures.hpp"

namespace shoptwin {

/// Where the order's time went, on average, the largest part first.
TimeAccount mean_account(const Run& run, OrderId order);
/// Like "queueing for vmc".
std::string cause_text(const Shop& shop, const TimeSpent& spent);
/// The queue, fixture, tool or crew for which the named orders wait longest, with their mean sum; nothing if none
/// waits.
std::optional<TimeSpent> longest_wait(const Run& run);

/// Those at risk first, the latest of them on average first; then the others in file order. The number is of those at
/// risk.
std::pair<std::vector<OrderId>, std::size_t> orders_by_lateness(const Run& run);

/// Why an order is late, in the runs in which it is.
struct WhyLate {
  enum class Kind { scrap, even_alone, circumstances };

  Kind kind;
  std::string text;
  std::string brief;  ///< For a narrow column.
};
WhyLate why_late(const Run& run, OrderId order, const OrderFigures& figures);

}  // namespace shoptwin
