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
  Duration until_change(bool running) const { return running || counts_when_standing() ? left_ : kNever; }
  void let_pass(Duration time, bool running) {
    if (running || counts_when_standing()) left_ -= time * wears_;
  }
  /// Each gives true if it was due.
  bool fail();
  bool recover();
  /// For a part of a machine that never fails by itself, but stops with the rest.
  void follow(const Health& whole) { down_ = whole.down_; }

 private:
  bool counts_when_standing() const { return down_ || on_open_clock_; }
  void draw_next_failure();

  const Failures* failures_ = nullptr;
  int wears_ =
      0;  ///< 1 if it has failures. Multiplying by this is quicker than a test that differs from machine to machine.
  bool on_open_clock_ = false;
  bool down_ = false;
  Duration left_ = kNever;
  std::uint64_t key_ = 0;
};

}  // namespace shoptwin
