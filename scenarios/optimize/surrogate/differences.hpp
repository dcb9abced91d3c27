#pragma once

#include <numeric>

#include "scenarios/optimize/surrogate/aims.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {

/// What two opposite surrogate runs differ by, summed over the orders that are done within any span.
class Differences {
 public:
  void take(const Aims& aims, const SurrogateRun& up, const SurrogateRun& down) {
    Instant last{};
    for (const OrderId id : up.orders().ids())
      last = std::max({last, up.orders()[id].completion, down.orders()[id].completion});
    slice_ = last / tuning::kCreditSlices + Duration(1);
    sums_.assign(tuning::kCreditSlices + 1, 0);
    for (const OrderId id : up.orders().ids()) {
      const SurrogateRun::Finished& one = up.orders()[id];
      const SurrogateRun::Finished& other = down.orders()[id];
      sums_[slice_of(std::max(one.completion, other.completion)) + 1] +=
          aims.share_of(id, one) - aims.share_of(id, other);
    }
    std::partial_sum(sums_.begin(), sums_.end(), sums_.begin());
  }
  double within(Instant from, Instant to) const { return sums_[slice_of(to) + 1] - sums_[slice_of(from)]; }
  double in_all() const { return sums_.back(); }

 private:
  std::size_t slice_of(Instant at) const { return std::min<std::size_t>(at / slice_, tuning::kCreditSlices - 1); }

  Duration slice_{1};
  std::vector<double> sums_;
};

}  // namespace shoptwin
