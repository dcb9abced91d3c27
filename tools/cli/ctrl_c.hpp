#pragma once

#include <atomic>

namespace shoptwin::cli {

/// A new flag in memory that forked workers share. It is never freed, because a signal may come at any time.
std::atomic<bool>* flag_shared_with_workers();

/// From now on the first Ctrl-C only sets the flag. A second one ends the program as usual.
void set_on_ctrl_c(std::atomic<bool>* flag);

}  // namespace shoptwin::cli
