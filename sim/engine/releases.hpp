#pragma once

#include "sim/engine/state.hpp"

namespace shoptwin {

/// When orders come: the named ones at their release, and those of each stream after their gaps.
class Releases {
 public:
  explicit Releases(FloorState& floor);

  /// The next named order that is due now. After the last, it sets the event for those that follow.
  std::optional<OpenOrder> next_named();
  /// Likewise for a stream.
  std::optional<OpenOrder> next_arrival(int stream);
  const std::vector<OrderId>& unreleased() const { return unreleased_; }
  bool any_to_arrive() const {
    return std::ranges::any_of(streams_, [&](const Stream& stream) { return stream.next < floor_.shop.horizon; });
  }

 private:
  struct Stream {
    std::uint64_t key;
    int number = 0;
    Instant next{};
  };

  void plan_arrival(int stream);

  FloorState& floor_;
  std::vector<OrderId> unreleased_;  ///< The next is the last.
  std::vector<Stream> streams_;
};

}  // namespace shoptwin
