#pragma once

#include <condition_variable>
#include <filesystem>
#include <map>
#include <thread>

#include "tools/server/child.hpp"

namespace shoptwin::serve {

/// One command that the page has asked for.
struct Job {
  enum class Kind { forecast, what_if, remedy, promise, optimize, release, command };
  enum class State { waiting, running, ended };

  int id = 0;
  Kind kind = Kind::forecast;
  State state = State::waiting;
  Arguments arguments{};
  Json asked = Json::object();  ///< What the screens must know of its input, like the scenario's fingerprint.
  /// The latest value of each key in its events, with all their `messages`. At its end also its `exit_code`, and
  /// `trouble` if it was stopped or died.
  Json told = Json::object();
  std::optional<std::chrono::steady_clock::time_point> stopped_at{};  ///< When it was first asked to stop.
  bool is_superseded = false;  ///< It is a forecast that a newer one has made useless.

  /// The id of its main run; 0 if it has recorded none.
  std::int64_t run() const { return told.value("run", std::int64_t{0}); }
  bool has_results() const { return told.value("has_results", false); }
};
inline constexpr std::array<std::string_view, 7> kJobNames{"forecast", "what-if", "remedy", "promise",
                                                           "optimize", "release", "command"};

/// In a job's folder: what its command printed, and the overlay that `promise`, `remedy` or `optimize` wrote.
inline constexpr const char* kOutputName = "result.json";
inline constexpr const char* kResultName = "result.yaml";

/// The queue of jobs, and those that have ended. Each job has a folder for its files, in which it outlasts the server.
/// Searches run one at a time, and so do all other jobs, so that a customer's call never waits for a search.
class Jobs {
 public:
  explicit Jobs(std::filesystem::path folder);
  Jobs(const Jobs&) = delete;
  Jobs& operator=(const Jobs&) = delete;
  /// Kills those that still run.
  ~Jobs();

  /// `prepare` is given the job's folder, and gives its arguments. Gives the job's id, which for a forecast may be that
  /// of one that is under way already. Throws a Refusal if the queue is full.
  int submit(Job::Kind kind, Json asked, const std::function<Arguments(const std::filesystem::path&)>& prepare);
  /// As Ctrl-C would, so that `optimize` keeps its best so far. With `kills`, a job that has had a few seconds for that
  /// is ended at once. So a second click on the same button never loses the result.
  void stop(int id, bool kills);
  /// The jobs that have not yet read the scenario will find another than they were asked about.
  void input_changed();

  /// Those that pass the test, the newest first.
  std::vector<Job> matching(const std::function<bool(const Job&)>& test, std::size_t most = kMostRecords) const;
  /// Of all kinds, the oldest first.
  std::vector<Job> unfinished() const;
  /// Rises whenever a job is added, or ends.
  int events() const;
  /// Throws a Refusal if there is no such job.
  Job at(int id) const;
  /// Throws a Refusal unless there is such a job, and it has ended.
  Job ended(int id) const;
  std::filesystem::path folder_of(int id) const { return folder_ / std::to_string(id); }

 private:
  /// So many jobs are remembered, and the latest few of each kind keep their files too.
  static constexpr std::size_t kMostRecords = 2000;
  static constexpr int kMostWithFiles = 30;

  std::optional<int> share_forecast(const Json& asked,
                                    const std::function<Arguments(const std::filesystem::path&)>& prepare);
  void forget(int id);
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
  int events_ = 0;
  bool closing_ = false;
  std::array<std::thread, 2> workers_;
};

}  // namespace shoptwin::serve
