#include "tools/cli/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstring>
#include <set>

#include "planner/core/words.hpp"
#include "reports/text/inspection.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/experiment/cores.hpp"
#include "tools/cli/events.hpp"

namespace shoptwin {
namespace {

using Clock = std::chrono::steady_clock;

bool is_terminal(int stream) {
  const char* kind = std::getenv("TERM");
  return isatty(stream) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

/// The one line on standard error that shows how far long work has come.
class ProgressBar {
 public:
  void show(std::string_view work, double share) {
    const Clock::time_point now = Clock::now();
    if (work != work_ || share < share_) begun_ = last_heard_;
    work_ = work;
    share_ = share;
    last_heard_ = now;
    if (share >= 1) return erase();
    if (now - begun_ < std::chrono::milliseconds(400) || now - drawn_ < std::chrono::milliseconds(100) || share <= 0)
      return;
    drawn_ = now;
    const double left_s = std::ceil(std::chrono::duration<double>(now - begun_).count() * (1 - share) / share);
    fmt::print(stderr, "\r{} [{:<30}] {:3.0f}%, {} left\x1b[K", work,
               std::string(static_cast<std::size_t>(30 * share), '#'), 100 * share, spoken(from_seconds(left_s)));
    visible_ = true;
  }

  void erase() {
    if (std::exchange(visible_, false)) std::fputs("\r\x1b[K", stderr);
  }

 private:
  std::string work_;
  double share_ = 0;
  Clock::time_point begun_;
  Clock::time_point last_heard_ = Clock::now();
  Clock::time_point drawn_;
  bool visible_ = false;
};

ProgressBar& progress_bar() {
  static ProgressBar bar;
  return bar;
}

}  // namespace

void print(const std::string& text) {
  progress_bar().erase();
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  throw InputError(fmt::format("cannot write the results: {}", std::strerror(errno)));
}

void tell(const std::vector<Diagnostic>& diagnostics) {
  progress_bar().erase();
  announce_messages(diagnostics);
  for (const Diagnostic& one : diagnostics) {
    // Only the program's own messages, which name no file, may run over several lines.
    std::fputs(((one.file.empty() ? one.text() : printable(one.text())) + "\n").c_str(), stderr);
  }
}

void tell_tables(std::span<const Variant> variants) {
  std::set<std::string> told;
  for (const Variant& variant : variants) {
    for (const TableAccount& table : variant.scenario->document.tables()) {
      if (const std::string line = table_line(table); told.insert(line).second) std::fputs(line.c_str(), stderr);
    }
  }
}

void tell_tables(const Document& document) {
  for (const TableAccount& table : document.tables()) std::fputs(table_line(table).c_str(), stderr);
}

Exit tell_findings(const Study& study) {
  Exit exit = Exit::done;
  for (const Run& run : study.runs) {
    Findings findings = run.findings;
    for (Diagnostic& one : findings) {
      if (study.runs.size() > 1) one.message += fmt::format(" (in variant {})", run.variant.name);
    }
    tell(findings);
    if (has_errors(findings)) exit = Exit::no;
  }
  return exit;
}

void tell_written(const Options& options, const std::string& what) {
  if (!options.json && !options.output.empty())
    print(fmt::format("\nWrote {} to {}.\n", what, printable(options.output)));
}

Terminal terminal() {
  const char* refused = std::getenv("NO_COLOR");
  winsize size{};
  const bool has_width = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  return Terminal(is_terminal(STDOUT_FILENO) && (refused == nullptr || *refused == '\0'),
                  has_width ? size.ws_col : Terminal::kUsualWidth);
}

Execution execution_for(const Options& options) {
  Execution execution;
  execution.jobs = options.jobs.value_or(available_cores());
  if (execution.jobs < 1 || execution.jobs > 1024) throw InputError("--jobs must be from 1 to 1024");
  if (is_terminal(STDERR_FILENO))
    execution.progress = [&bar = progress_bar()](std::string_view work, double share) { bar.show(work, share); };
  announce_progress_of(execution);
  return execution;
}

}  // namespace shoptwin
