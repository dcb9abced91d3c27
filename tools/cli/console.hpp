#pragma once

#include <atomic>
#include <set>

#include "reports/text/terminal.hpp"
#include "tools/api/listener.hpp"
#include "tools/api/syntax/command_syntax.hpp"
#include "tools/cli/progress_bar.hpp"
#include "tools/server/events.hpp"

namespace shoptwin::cli {

/// Where a command's output goes: results to standard output, and all else to standard error. If the server has started
/// the command, it is told too.
class Console : public api::Listener {
 public:
  /// Throws an InputError if the results could not be written.
  void print(const std::string& results);
  /// Errors, warnings and findings.
  void tell(const std::vector<Diagnostic>& diagnostics);

  /// For the number of cores that the flags ask for. On a terminal, long work shows a progress bar.
  Execution execution();
  /// Gives a flag that the first Ctrl-C sets once the work has begun. Before that, Ctrl-C ends the program as usual.
  const std::atomic<bool>* stop_flag();

  void tables_read(const std::vector<TableAccount>& tables) override;
  void work_begins() override;
  void recorded(const Study& study) override { events_.recorded(study); }
  void warned(const std::vector<Diagnostic>& warnings) override { tell(warnings); }
  void judged(const Verdict& verdict) override;

  api::CommonFlags flags;

 private:
  ProgressBar bar_;
  serve::EventWriter events_;
  std::set<std::string> told_tables_;
  std::atomic<bool>* stop_ = nullptr;
};

/// In colour on a terminal, unless NO_COLOR is set.
Terminal terminal();

}  // namespace shoptwin::cli
