#pragma once

#include <list>
#include <semaphore>

#include "tools/api/syntax/command_syntax.hpp"
#include "tools/server/form.hpp"
#include "tools/server/jobs.hpp"
#include "tools/server/page_files.hpp"

namespace shoptwin::serve {

/// What all requests share: the scenario with the page's files and jobs, and the way to call the program on them.
class ServedScenario {
 public:
  /// The paths must hold from the scenario's folder. Each job uses `cores`, or all.
  ServedScenario(api::ScenarioInput input, std::string database, std::optional<int> cores);

  const std::string& scenario() const { return input_.file; }
  /// It has none while the page waits for a new shop's first exports.
  bool has_scenario() const { return std::filesystem::exists(input_.file); }
  bool has_database() const { return std::filesystem::exists(database_); }

  /// The scenario and its overlays, of which the page's is the last.
  api::ScenarioInput input() const;
  /// The command line for a request on the served database.
  template <class Request>
  Arguments arguments_for(Request request) const {
    request.database = database_;
    return api::arguments_of(std::move(request), {cores_});
  }

  /// Runs a short command to its end.
  Child::Ending call(const Arguments& arguments);
  /// Kills the calls under way, and refuses all further ones.
  void end_calls();
  /// What `api::screen` gives, in a process of its own. Throws a Refusal with its errors.
  Json screen(const api::ScreenRequest& request);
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

  api::ScenarioInput input_;
  std::string database_;
  std::optional<int> cores_;
  std::counting_semaphore<kCallsAtOnce> calls_{kCallsAtOnce};
  std::mutex children_mutex_;  ///< For the two below.
  std::list<Child> children_;
  bool is_ending_ = false;
};

/// What a form asks for. It throws a Refusal if it cannot be done.
using Action = void (*)(ServedScenario&, const Form&);

}  // namespace shoptwin::serve
