#pragma once

#include <list>
#include <semaphore>
#include <thread>

#include "tools/api/syntax/command_syntax.hpp"
#include "tools/server/child.hpp"

namespace shoptwin::serve {

/// Runs the short commands by which the server learns what is in a scenario or a database. Any thread may use it.
class Calls {
 public:
  /// Each job uses `cores`, or all.
  Calls(std::string database, std::optional<int> cores) : database_(std::move(database)), cores_(cores) {}

  const std::string& database() const { return database_; }
  std::optional<int> cores() const { return cores_; }
  bool has_database() const { return std::filesystem::exists(database_); }

  /// The command line for a request on the served database.
  template <class Request>
  Arguments arguments_for(Request request) const {
    request.database = database_;
    return api::arguments_of(std::move(request), {cores_});
  }

  /// Runs a short command to its end.
  Child::Ending call(const Arguments& arguments, std::string_view input = {});
  /// What `api::screen` gives, in a process of its own. Throws a Refusal with its errors.
  std::string screen_text(const api::ScreenRequest& request);
  Json screen(const api::ScreenRequest& request) { return Json::parse(screen_text(request)); }
  /// Does `work`, whose calls `stop_reading` may end with a Refusal. Only one thread at a time may be in here.
  template <class Work>
  auto stoppably(Work work) {
    set_reader(std::this_thread::get_id());
    const auto leave = [](Calls* calls) { calls->set_reader({}); };
    const std::unique_ptr<Calls, decltype(leave)> left(this);
    return work();
  }
  void stop_reading();
  /// Kills the calls under way, and refuses all further ones.
  void end_all();

 private:
  void set_reader(std::thread::id reader);
  std::optional<std::string> remembered(const Arguments& arguments);
  void remember(const Arguments& arguments, const std::string& text);

  static constexpr int kCallsAtOnce = 4;

  std::string database_;
  std::optional<int> cores_;
  std::counting_semaphore<kCallsAtOnce> turns_{kCallsAtOnce};
  std::mutex mutex_;  ///< For all below.
  std::list<Child> children_;
  bool is_ending_ = false;
  std::thread::id reader_;    ///< The thread that is in `stoppably`.
  Child* reading_ = nullptr;  ///< Its call.
  bool is_reading_stopped_ = false;
  /// A stored run never changes, so what is shown of one that is known by its time is kept. The last used is first.
  std::list<std::pair<Arguments, std::string>> answers_;
};

}  // namespace shoptwin::serve
