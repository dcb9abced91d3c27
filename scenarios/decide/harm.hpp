#pragma once

#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// A new order may add no more to one that is at risk already.
inline constexpr Duration kMostDelay = kDay;

/// How the orders and streams stand before a new order comes, which is the last of its shop.
struct Standing {
  Standing() = default;
  /// `before` has gone on until all its orders were done.
  explicit Standing(const Run& before);

  Table<OrderId, char> is_at_risk;
  Table<OrderId, double> done_s;  ///< On average.
  std::vector<char> stream_is_at_risk;
};

/// Counts whom a new order endangers, replication by replication: a safe order or stream that it puts at risk, and an
/// order at risk to which it adds more than a day. The replications go on past any horizon, so that an order which is
/// pushed beyond that is still judged.
class Harm {
 public:
  /// The scenario has the new order.
  Harm(const Standing& before, const Scenario& scenario);

  void add(int replication, const Outcome& outcome);
  /// The safe orders that are at risk whatever the further replications bring.
  int certain() const { return certain_; }
  /// The replications in which those are late.
  std::vector<int> blamed() const;
  // Once all replications are added.
  std::vector<OrderId> orders() const;
  std::vector<std::size_t> streams() const;
  double delay_s(OrderId order) const { return sums_s_[order] / added_ - before_.done_s[order]; }

 private:
  const Standing& before_;
  const Scenario& scenario_;
  int allowed_;
  int added_ = 0;
  int certain_ = 0;
  Table<OrderId, std::vector<int>> misses_;  ///< The replications in which a safe order is late.
  Table<OrderId, double> sums_s_;
  std::vector<StreamFigures> streams_;
};

/// An order, or a stream of arrivals, that a new order endangers.
struct Endangered {
  std::string name;
  const Order* order = nullptr;  ///< Null for a stream.
  std::optional<double> on_time_before;
  std::optional<double> on_time_after;
  std::optional<double> delay_s;  ///< None for a stream, and for an order that may never be done.
};
/// By the order that a promise books. Those that were safe come first, and then the longest delays.
std::vector<Endangered> endangered_by(const Study& study);

}  // namespace shoptwin
