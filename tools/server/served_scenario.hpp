#pragma once

#include <list>
#include <semaphore>

#include "tools/cli/options.hpp"
#include "tools/server/form.hpp"
#include "tools/server/jobs.hpp"
#include "tools/server/page_files.hpp"

namespace shoptwin::serve {

/// What all requests share: the scenario with the page's files and jobs, and the way to call the program on them.
class ServedScenario {
 public:
  /// The paths in `options` must hold from the scenario's folder.
  explicit ServedScenario(Options options);

  const std::string& scenario() const { return options_.file; }
  /// It has none while the page waits for a new shop's first exports.
  bool has_scenario() const { return std::filesystem::exists(options_.file); }
  bool has_database() const { return std::filesystem::exists(options_.database); }

  /// The command, the scenario and its overlays, of which the page's is the last.
  Arguments on_scenario(const Arguments& command) const;
  /// The same for a job, with the database and the cores, and then these further words.
  Arguments job_call(const std::string& command, const Arguments& more) const;
  /// These words with the database, unless that is the default.
  Arguments on_database(Arguments words) const;

  /// Runs a short command to its end.
  Child::Ending call(const Arguments& arguments);
  /// Kills the calls under way, and refuses all further ones.
  void end_calls();
  /// What `shoptwin screen` gives for these words. Throws a Refusal with its errors.
  Json screen(Arguments words);
  /// The scenario as it is now; see `shop_facts` and `table_facts`.
  Json facts();
  /// The same, but it throws a Refusal if the scenario has errors.
  Json sound_facts();

  PageFiles files;
  Jobs jobs;
  /// Held by whoever changes `files`, from reading them to saving them.
  std::mutex changing;

 private:
  static constexpr int kCallsAtOnce = 4;

  Options options_;
  std::counting_semaphore<kCallsAtOnce> calls_{kCallsAtOnce};
  std::mutex children_mutex_;  ///< For the two below.
  std::list<Child> children_;
  bool is_ending_ = false;
};

/// What a form asks for. It throws a Refusal if it cannot be done.
using Action = void (*)(ServedScenario&, const Form&);

}  // namespace shoptwin::serve
