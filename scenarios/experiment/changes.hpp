#pragma once

#include "scenarios/experiment/figures.hpp"

namespace shoptwin {

/// What became of an order from one run to another. Instants count from the second run's start.
struct OrderChange {
  /// In the order in which they matter. `later` and `earlier` are for those that change in nothing else.
  enum class Kind { late, safe, later, earlier, added, gone, same };

  /// The order in one of the runs.
  struct Side {
    const Order* order = nullptr;  ///< Null where it is absent.
    std::optional<double> mean_s;  ///< Of its completion; none if it is sometimes open.
    Instant median = kNever;
    std::optional<double> on_time;
    bool at_risk = false;
  };

  Kind kind = Kind::same;
  Side a;
  Side b;

  const Order& order() const { return b.order != nullptr ? *b.order : *a.order; }
  /// The first run has it done by the horizon, and the second does not.
  bool passes_horizon() const { return a.median != kNever && b.order != nullptr && b.median == kNever; }
  /// Of the means.
  std::optional<double> slip_s() const {
    return a.mean_s && b.mean_s ? std::optional(*b.mean_s - *a.mean_s) : std::nullopt;
  }
  /// Of the medians, which are what people are shown, because a mean can fall in a night or a weekend.
  std::optional<Duration> shown_slip() const {
    return a.median != kNever && b.median != kNever ? std::optional(b.median - a.median) : std::nullopt;
  }
};
inline constexpr std::array<std::string_view, 7> kChangeNames{"late", "safe", "later", "earlier",
                                                              "new",  "gone", "same"};

/// How much later the second run starts than the first.
Duration starts_later(const Run& a, const Run& b);

/// Every order of either run, matched by name: by kind, and within a kind firm orders and those that move most first.
/// Both runs have results.
std::vector<OrderChange> order_changes(const Run& a, const Run& b);

}  // namespace shoptwin
