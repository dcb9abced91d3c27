#pragma once

#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/run.hpp"
#include "scenarios/experiment/wire.hpp"

namespace shoptwin {

/// How the orders and streams of a shop fared in one replication. It goes on past any horizon, so that an order which
/// is pushed beyond that is still judged.
struct Deliveries {
  bool is_finished = false;  ///< Otherwise the shop was stuck, and the lists are empty.
  std::vector<OrderOutcome> orders{};
  std::vector<StreamOutcome> streams{};

  static Deliveries of(const Outcome& outcome) {
    return {true, {outcome.orders.begin(), outcome.orders.end()}, outcome.streams};
  }
  template <class Archive>
  void serialize(Archive& archive) {
    archive(is_finished);
    as_block(archive, orders);
    as_block(archive, streams);
  }
};

/// How the orders and streams stand before a new order comes, in as many replications as are asked for.
class Standing {
 public:
  /// `before` is the base's run, or null for a shop without work.
  explicit Standing(const Run* before) : before_(before) {}

  const Run* run() const { return before_; }
  /// Simulates those of the replications up to this one that are not known yet.
  void extend_to(int replication, const Execution& execution);
  /// In a shop without chance, the one replication stands for all.
  const Deliveries& in(int replication) const;

 private:
  const Run* before_;
  std::vector<Deliveries> known_;
};

}  // namespace shoptwin
