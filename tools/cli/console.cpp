#include "tools/cli/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstring>

#include "reports/text/inspection.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/experiment/cores.hpp"
#include "tools/cli/ctrl_c.hpp"

namespace shoptwin::cli {
namespace {

constexpr int kMostJobs = 1024;

bool is_terminal(int stream) {
  const char* kind = std::getenv("TERM");
  return isatty(stream) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

void Console::print(const std::string& results) {
  bar_.erase();
  if (std::fwrite(results.data(), 1, results.size(), stdout) == results.size() && std::fflush(stdout) == 0) return;
  throw InputError(fmt::format("cannot write the results: {}", std::strerror(errno)));
}

void Console::tell(const std::vector<Diagnostic>& diagnostics) {
  bar_.erase();
  events_.messages(diagnostics);
  for (const Diagnostic& one : diagnostics) {
    // Only the program's own messages, which name no file, may run over several lines.
    std::fputs(((one.file.empty() ? one.text() : printable(one.text())) + "\n").c_str(), stderr);
  }
}

Execution Console::execution() {
  Execution execution;
  execution.jobs = flags.jobs.value_or(available_cores());
  if (execution.jobs < 1 || execution.jobs > kMostJobs)
    throw InputError(fmt::format("--jobs must be from 1 to {}", kMostJobs));
  if (is_terminal(STDERR_FILENO))
    execution.progress = [this](std::string_view work, double share) { bar_.show(work, share); };
  events_.follow(execution);
  return execution;
}

const std::atomic<bool>* Console::stop_flag() {
  if (stop_ == nullptr) stop_ = flag_shared_with_workers();
  return stop_;
}

void Console::tables_read(const std::vector<TableAccount>& tables) {
  for (const TableAccount& table : tables) {
    if (const std::string line = table_line(table); told_tables_.insert(line).second) std::fputs(line.c_str(), stderr);
  }
}

void Console::work_begins() {
  // The bar's estimate of the time left must not count the reading.
  bar_ = ProgressBar();
  if (stop_ != nullptr) set_on_ctrl_c(stop_);
  events_.work_begins();
}

void Console::judged(const Verdict& verdict) {
  // The text of the results has a table for each kind of finding that is too frequent for a line each.
  std::map<std::string, bool> is_tabled;
  Findings in_lines;
  for (const Diagnostic& one : verdict.findings) {
    if (!is_tabled.contains(one.code)) is_tabled[one.code] = !flags.json && Terminal::is_tabled(verdict, one.code);
    if (!is_tabled[one.code]) in_lines.push_back(one);
  }
  tell(in_lines);
}

Terminal terminal() {
  const char* refused = std::getenv("NO_COLOR");
  winsize size{};
  const bool has_width = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  return Terminal(is_terminal(STDOUT_FILENO) && (refused == nullptr || *refused == '\0'),
                  has_width ? size.ws_col : Terminal::kUsualWidth);
}

}  // namespace shoptwin::cli
