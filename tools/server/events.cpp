#include "tools/server/events.hpp"

#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>

#include "reports/pages/shop_facts.hpp"
#include "reports/sheets/sheets.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin::serve {
namespace {

void write_event(std::FILE* stream, const Json& event) {
  std::fputs((dumped(event) + "\n").c_str(), stream);
  std::fflush(stream);
}

/// The search has weights and random numbers of its own, so its figures are estimates, and not the report's.
std::string news_of(ShopObjective objective, double first, double best) {
  const Figure& aim = figure(objective);
  const std::string label =
      objective == ShopObjective::late ? "the number of late orders" : "the " + lower_case(aim.label);
  const double percent = first > 0 ? 100 * (first - best) / first : 0;
  constexpr double kLeastShown = 0.5;
  if (percent < kLeastShown) return fmt::format("Best so far: {} is no lower than with the present plans.", label);
  // Two digits are as many as an estimate bears. The search's cost is only a part of the whole, and is not shown.
  const Amounts amounts(aim.measure, best / 20);
  const std::string figures =
      objective == ShopObjective::cost ? "" : fmt::format(", from {} to {}", amounts.text(first), amounts.text(best));
  return fmt::format("Best so far: {} is down by about {:.0f}%{}. That is an estimate, still to be confirmed.", label,
                     percent, figures);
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

EventWriter::EventWriter()
    : stream_(std::getenv(kEventsVariable) != nullptr ? fdopen(kEventsDescriptor, "w") : nullptr) {}

void EventWriter::work_begins() const {
  if (stream_ != nullptr) write_event(stream_, {{"work", "Working"}});
}

void EventWriter::follow(Execution& execution) const {
  if (stream_ == nullptr) return;
  execution.progress = [this, told = std::pair<std::string, long>()](std::string_view work, double share) mutable {
    // One event for each percent is enough.
    const std::pair now(std::string(work), std::lround(100 * share));
    if (std::exchange(told, now) != now) write_event(stream_, {{"work", work}, {"share", share}});
  };
  execution.best_so_far = [this](ShopObjective objective, double first, double best) {
    write_event(stream_, {{"news", news_of(objective, first, best)}});
  };
}

void EventWriter::messages(const std::vector<Diagnostic>& diagnostics) const {
  if (stream_ != nullptr && !diagnostics.empty()) write_event(stream_, {{"messages", messages_json(diagnostics)}});
}

void EventWriter::recorded(const Study& study) const {
  if (stream_ == nullptr) return;
  const Run& run = main_run(study);
  write_event(stream_, {{"run", run.id},
                        {"created", study.created},
                        {"has_results", run.has_results()},
                        {"fingerprint", fingerprint_of(study.runs.front().scenario().document)},
                        {"start", run.shop().clock.text(kNoTime)}});
}

}  // namespace shoptwin::serve
