#include "sim/engine/health.hpp"

#include <algorithm>
#include <cassert>

#include "planner/core/sample_keys.hpp"

namespace shoptwin {

Health::Health(const Failures& failures, std::uint64_t key)
    : failures_(&failures), wears_(1), on_open_clock_(failures.on_open_clock), key_(key) {
  draw_next_failure();
}

void Health::draw_next_failure() {
  key_ = subkey(key_, 0);
  // A machine that failed again in the instant of its repair would stop the clock.
  left_ = std::max(Duration(1), failures_->between.draw(key_for(key_, Purpose::failure)));
}

bool Health::fail() {
  assert(left_ >= kNoTime);
  if (down_ || left_ > kNoTime) return false;
  down_ = true;
  left_ = failures_->repair.draw(key_for(key_, Purpose::repair));
  return true;
}

bool Health::recover() {
  if (!down_ || left_ > kNoTime) return false;
  down_ = false;
  draw_next_failure();
  return true;
}

}  // namespace shoptwin
