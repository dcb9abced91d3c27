#pragma once

#include <condition_variable>
#include <filesystem>
#include <map>
#include <thread>

#include "tools/server/child.hpp"

namespace shoptwin::serve {

/// One command that the page has asked for.
struct Job {
  enum class Kind { forecast, what_if, remedy, promise, optimize, release };
  enum class State { waiting, running, ended };

  int id = 0;
  Kind kind = Kind::forecast;
  State state = State::waiting;
  Arguments arguments{};
  Json asked = Json::object();  ///< What the screens must know of its input, like the scenario's fingerprint.
  /// The latest value of each key in its events, with all their `messages`. At its end also `output`, and `trouble` if
  /// it was stopped or died.
  Json told = Json::object();
  int stops = 0;  ///< How often it was asked to stop.

  /// The id of its main run; 0 if it has recorded none.
  std::int64_t run() const { return told.value("run", std::int64_t{0}); }
  bool has_results() const { return told.value("has_results", false); }
};
inline constexpr std::array<std::string_view, 6> kJobNames{"forecast", "what-if",  "remedy",
                                                           "promise",  "optimize", "release"};

/// The queue of jobs, and those that have ended. Each job has a folder for its files, in which it outlasts the server.
/// Searches run one at a time, and so do all other jobs, so that a customer's call never waits for a search.
class Jobs {
 public:
  explicit Jobs(std::filesystem::path folder);
  Jobs(const Jobs&) = delete;
  Jobs& operator=(const Jobs&) = delete;
  /// Kills those that still run.
  ~Jobs();

  /// `prepare` is given the job's folder, and gives its arguments. Throws a Refusal if the queue is full.
  void submit(Job::Kind kind, Json asked, const std::function<Arguments(const std::filesystem::path&)>& prepare);
  /// As Ctrl-C would, so that `optimize` keeps its best so far. Asked again, it kills.
  void stop(int id);

  /// Of all kinds, the oldest first.
  std::vector<Job> unfinished() const;
  /// The newest first.
  std::vector<Job> ended(Job::Kind kind) const;
  /// The id of the newest that has ended; 0 if none has.
  int last_ended(Job::Kind kind) const;
  /// Throws a Refusal if there is no such job that has ended.
  Job ended(int id) const;
  std::filesystem::path folder_of(int id) const { return folder_ / std::to_string(id); }

 private:
  void work(bool on_searches);
  void run(Job& job, std::unique_lock<std::mutex>& lock);
  void end(Job& job);
  void load();

  std::filesystem::path folder_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::map<int, Job> jobs_;
  std::map<int, std::unique_ptr<Child>> children_;
  int last_id_ = 0;
  bool closing_ = false;
  std::array<std::thread, 2> workers_;
};

}  // namespace shoptwin::serve
