#pragma once

#include "sim/engine/state.hpp"

namespace shoptwin {

/// Holds released orders back until those that they wait for are complete.
class Assemblies {
 public:
  /// An order that need wait no longer, and the one that came last.
  struct Freed {
    OpenOrder* order;
    OrderId by;
    int visit;  ///< That one's last.
  };

  explicit Assemblies(const FloorState& floor) : floor_(floor) {}

  /// False if it need not wait.
  bool hold(OpenOrder& order);
  void complete(OrderId order, int last_visit);
  /// Each once.
  std::optional<Freed> next_freed();
  /// For an order that is being held: the last in its list of those that it still waits for. Otherwise none.
  OrderId still_awaited(OrderId order) const;

 private:
  struct Wait {
    std::size_t complete = 0;  ///< Of its `after`.
    OpenOrder* held = nullptr;
  };

  const FloorState& floor_;
  std::map<OrderId, Wait> waits_;
  std::vector<Freed> freed_;
};

}  // namespace shoptwin
