#pragma once

#include <sys/types.h>

#include <array>
#include <chrono>
#include <functional>
#include <mutex>

#include "reports/text/json_text.hpp"
#include "tools/api/syntax/syntax.hpp"

namespace shoptwin::serve {

using api::Arguments;
using api::command_text;

/// A call of this same program, in a process group of its own and with no shell in between.
class Child {
 public:
  struct Ending {
    int code = 0;
    int signal = 0;  ///< That ended it, if one did.
    std::string output{};
    std::string errors{};
  };

  /// `input` is its standard input. Throws a std::system_error if it cannot be started.
  explicit Child(const Arguments& arguments, std::string_view input = {});
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// Passes on its events until it ends. It is killed once the time is up.
  Ending wait(const std::function<void(const Json&)>& on_event, std::optional<std::chrono::seconds> patience = {});
  /// To it and its workers. Any thread may call this at any time.
  void send(int signal);

 private:
  /// Gives its status.
  int reap();

  std::mutex mutex_;
  std::optional<pid_t> process_;  ///< None once it is reaped, when its number may be another's.
  std::array<int, 3> pipes_{};    ///< From its output, its errors and its events.
};

}  // namespace shoptwin::serve
