#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>

namespace shoptwin {

/// When a stretch of search must end.
struct Allowance {
  std::int64_t steps = 0;
  std::int64_t until_ns = 0;  ///< On the steady clock, which all processes share; 0: no time limit.

  static std::int64_t now_ns() {
    return std::chrono::steady_clock::now().time_since_epoch() / std::chrono::nanoseconds(1);
  }
  template <class Archive>
  void serialize(Archive& archive) {
    archive(steps, until_ns);
  }
};

/// Counts a stretch's steps against its allowance.
class Meter {
 public:
  Meter() = default;
  /// `stop` ends the allowance early.
  Meter(Allowance allowance, const std::atomic<bool>* stop) : allowance_(allowance), stop_(stop) {}

  void count(std::int64_t more = 1) { steps_ += more; }
  std::int64_t steps() const { return steps_; }
  /// The share of the allowance that is used; from 1 on, the search must end.
  double spent() const {
    if (stop_ != nullptr && *stop_) return 1;
    const double counted =
        static_cast<double>(steps_) / static_cast<double>(std::max<std::int64_t>(1, allowance_.steps));
    if (allowance_.until_ns == 0) return counted;
    if (allowance_.until_ns <= begun_ns_) return 1;
    return std::max(counted, static_cast<double>(Allowance::now_ns() - begun_ns_) /
                                 static_cast<double>(allowance_.until_ns - begun_ns_));
  }

 private:
  Allowance allowance_;
  const std::atomic<bool>* stop_ = nullptr;
  std::int64_t begun_ns_ = Allowance::now_ns();
  std::int64_t steps_ = 0;
};

}  // namespace shoptwin
