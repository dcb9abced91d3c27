#pragma once

#include <chrono>
#include <string>

namespace shoptwin::cli {

/// The one line on standard error that shows how far long work has come.
class ProgressBar {
 public:
  void show(std::string_view work, double share);
  void erase();

 private:
  using Clock = std::chrono::steady_clock;

  std::string work_;
  double share_ = 0;
  Clock::time_point begun_;
  Clock::time_point last_heard_ = Clock::now();
  Clock::time_point drawn_;
  bool visible_ = false;
};

}  // namespace shoptwin::cli
