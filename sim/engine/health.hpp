#pragma once

#include "sim/model/shop.hpp"

namespace shoptwin {

/// Whether one machine is up or down, and how long it is until that changes. Only time in service counts.
class Health {
 public:
  /// It never fails.
  Health() = default;
  /// Up, with its first failure drawn from the key.
  Health(const Failures& failures, std::uint64_t key);

  bool is_down() const { return down_; }
  /// Until it fails or is repaired, if it goes on as it is; kNever if neither is under way.
  Duration until_change(bool running) const { return counts(running) ? left_ : kNever; }
  void let_pass(Duration time, bool running) {
    if (counts(running)) left_ -= time;
  }
  /// Each gives true if it was due.
  bool fail();
  bool recover();

 private:
  bool counts(bool running) const { return failures_ != nullptr && (running || down_ || failures_->on_open_clock); }
  void draw_next_failure();

  const Failures* failures_ = nullptr;
  bool down_ = false;
  Duration left_ = kNever;
  std::uint64_t key_ = 0;
};

}  // namespace shoptwin
