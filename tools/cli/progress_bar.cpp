#include "tools/cli/progress_bar.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "planner/core/duration.hpp"
#include "planner/core/words.hpp"

namespace shoptwin::cli {

void ProgressBar::show(std::string_view work, double share) {
  constexpr std::chrono::milliseconds kShownAfter(400);
  constexpr std::chrono::milliseconds kDrawnEvery(100);
  constexpr int kWidth = 30;
  const Clock::time_point now = Clock::now();
  if (work != work_ || share < share_) begun_ = last_heard_;
  work_ = work;
  share_ = share;
  last_heard_ = now;
  if (share >= 1) return erase();
  if (now - begun_ < kShownAfter || now - drawn_ < kDrawnEvery || share <= 0) return;
  drawn_ = now;
  const double left_s = std::ceil(std::chrono::duration<double>(now - begun_).count() * (1 - share) / share);
  fmt::print(stderr, "\r{} [{:<{}}] {:3.0f}%, {} left\x1b[K", work,
             std::string(static_cast<std::size_t>(kWidth * share), '#'), kWidth, 100 * share,
             spoken(from_seconds(left_s)));
  visible_ = true;
}

void ProgressBar::erase() {
  if (std::exchange(visible_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace shoptwin::cli
