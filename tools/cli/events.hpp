#pragma once

#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

// A command that `serve` has started tells it what happens, as a line of JSON for each event. It writes them to a file
// descriptor of their own, so that its arguments and its output are just those of a call by hand. Otherwise these do
// nothing.

/// Set in the environment of such a command; the second to the server's process id.
inline constexpr const char* kEventsVariable = "SHOPTWIN_EVENTS";
inline constexpr const char* kServerVariable = "SHOPTWIN_SERVER";
inline constexpr int kEventsDescriptor = 3;

/// Has the command killed when its server dies, however that happens. Nobody could see or stop it afterwards.
void end_with_server();

/// Has the workplace announce `work` with its `share`, and `news` of the best so far.
void announce_progress_of(Execution& execution);
/// `messages`: errors, warnings and findings.
void announce_messages(const std::vector<Diagnostic>& messages);
/// `run`, the id of the study's main run, with `created` and `has_results`; and the base's `fingerprint` and `start`.
void announce_recorded(const Study& study);

}  // namespace shoptwin
