#pragma once

#include <cstdio>

#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin::serve {

// A command that `serve` has started tells it what happens, as a line of JSON for each event. It writes them to a file
// descriptor of their own, so that its arguments and its output are just those of a call by hand. This file is the
// command's end of that, and does nothing in a command that the server has not started.

/// Set in the environment of such a command; the second to the server's process id.
inline constexpr const char* kEventsVariable = "SHOPTWIN_EVENTS";
inline constexpr const char* kServerVariable = "SHOPTWIN_SERVER";
inline constexpr int kEventsDescriptor = 3;

/// Has the command killed when its server dies, however that happens. Nobody could see or stop it afterwards.
void end_with_server();

/// The comments name the keys of each event.
class EventWriter {
 public:
  EventWriter();

  /// `work`, since the first share of it may be long in coming.
  void work_begins() const;
  /// Has the execution send `work` with its `share`, and `news` of the best so far.
  void follow(Execution& execution) const;
  /// `messages`: errors, warnings and findings.
  void messages(const std::vector<Diagnostic>& diagnostics) const;
  /// `run`, the id of the study's main run, with `created` and `has_results`; and the base's `fingerprint` and `start`.
  void recorded(const Study& study) const;

 private:
  std::FILE* stream_;  ///< Null if no server listens.
};

}  // namespace shoptwin::serve
