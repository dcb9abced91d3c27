#include "tools/cli/events.hpp"

#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "reports/pages/shop_facts.hpp"
#include "reports/sheets/sheets.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

std::FILE* event_stream() {
  static std::FILE* const stream = std::getenv(kEventsVariable) != nullptr ? fdopen(kEventsDescriptor, "w") : nullptr;
  return stream;
}

void announce(const Json& event) {
  std::fputs((dumped(event) + "\n").c_str(), event_stream());
  std::fflush(event_stream());
}

/// Only a share is told, because the search has weights and draws of its own, and its figures are not the report's.
std::string news_of(const Feedback& feedback) {
  const double first = feedback.rounds.front().value;
  const double gain = first > 0 ? 100 * (first - feedback.rounds.back().value) / first : 0;
  constexpr double kLeastShown = 0.5;
  if (gain < kLeastShown) return fmt::format("Round {}: no clear gain yet.", feedback.rounds.size() - 1);
  return fmt::format("Round {}: {} down by about {:.0f}%, still to be confirmed.", feedback.rounds.size() - 1,
                     lower_case(figure(feedback.objective).label), gain);
}

}  // namespace

void end_with_server() {
  const char* server = std::getenv(kServerVariable);
  if (server == nullptr) return;
  // The signal comes when the thread that started this process ends, and the server's threads wait for their children.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // The server may have died before that.
  if (std::to_string(getppid()) != server) std::raise(SIGKILL);
}

void announce_progress_of(Execution& execution) {
  if (event_stream() == nullptr) return;
  // The first share may be long in coming.
  announce({{"work", "Working"}});
  execution.progress = [told = std::pair<std::string, long>()](std::string_view work, double share) mutable {
    // One event for each percent is enough.
    const std::pair now(std::string(work), std::lround(100 * share));
    if (std::exchange(told, now) != now) announce({{"work", work}, {"share", share}});
  };
  execution.round_ended = [](const Feedback& feedback) { announce({{"news", news_of(feedback)}}); };
}

void announce_messages(const std::vector<Diagnostic>& messages) {
  if (event_stream() != nullptr && !messages.empty()) announce({{"messages", messages_json(messages)}});
}

void announce_recorded(const Study& study) {
  if (event_stream() == nullptr) return;
  const Run& run = main_run(study);
  announce({{"run", run.id},
            {"created", study.created},
            {"has_results", run.has_results()},
            {"fingerprint", fingerprint_of(study.runs.front().scenario().document)},
            {"start", run.shop().clock.text(kNoTime)}});
}

}  // namespace shoptwin
