#include "tools/server/jobs/jobs.hpp"

#include <algorithm>
#include <csignal>
#include <cstring>
#include <fstream>

#include "reports/files/output_file.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/server/http.hpp"

namespace shoptwin::serve {
namespace {

namespace fs = std::filesystem;

constexpr int kMostUnfinished = 10;
constexpr std::chrono::seconds kTimeToStop{3};
constexpr const char* kRecordName = "job.json";
constexpr const char* kStoppedTooSoon = "It was stopped before it had an answer.";

bool is_search(const Job& job) { return is_among(job.arguments.at(0), "optimize remedy"); }

void hear(Job& job, const Json& event) {
  if (!event.contains("messages")) return job.told.update(event);
  for (const Json& message : event["messages"]) job.told["messages"].push_back(message);
}

/// Up to version 0.2.6, a message had only its whole `text`, and `is_error`.
void update_messages(Json& told) {
  if (!told.contains("messages")) return;
  for (Json& message : told["messages"]) {
    if (message.contains("text"))
      message = {{"severity", message.value("is_error", false) ? "error" : "warning"}, {"message", message.at("text")}};
  }
}

void remove_all_but_the_record(const fs::path& folder) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (entry.path().filename() != kRecordName) fs::remove(entry.path(), ignored);
  }
}

std::string trouble_of(const Job& job, const Child::Ending& ending) {
  if (ending.signal != 0 && job.stopped_at) return kStoppedTooSoon;
  if (ending.signal != 0)
    return fmt::format("It ended unexpectedly ({}). The results that were stored before are not damaged.",
                       strsignal(ending.signal));
  const auto is_error = [](const Json& message) { return message.value("severity", "") == "error"; };
  const bool is_explained = job.run() != 0 || std::ranges::any_of(job.told.value("messages", Json::array()), is_error);
  return ending.code == 0 || is_explained ? "" : std::string(trimmed(ending.errors));
}

}  // namespace

Jobs::Jobs(fs::path folder) : folder_(std::move(folder)) {
  load();
  workers_ = {std::thread(&Jobs::work, this, true), std::thread(&Jobs::work, this, false)};
}

Jobs::~Jobs() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
    for (const auto& [id, child] : children_) {
      jobs_.at(id).stopped_at = std::chrono::steady_clock::now();
      child->send(SIGKILL);
    }
  }
  changed_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void Jobs::load() {
  constexpr std::size_t kLongestId = 9;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_, absent)) {
    const std::string name = entry.path().filename().string();
    if (!all_digits(name) || name.size() > kLongestId) continue;
    const int id = std::stoi(name);
    last_id_ = std::max(last_id_, id);
    try {
      const Json record = Json::parse(std::ifstream(entry.path() / kRecordName));
      const auto* const kind = std::ranges::find(kJobNames, record.at("kind").get<std::string>());
      if (kind == kJobNames.end() || !record.at("asked").is_object() || !record.at("told").is_object()) continue;
      jobs_[id] = {id,
                   static_cast<Job::Kind>(kind - kJobNames.begin()),
                   Job::State::ended,
                   record.at("arguments"),
                   record.at("asked"),
                   record.at("told")};
      update_messages(jobs_[id].told);
    } catch (const Json::exception&) {
      // It never ended, so there is nothing to show of it.
    }
  }
}

std::optional<int> Jobs::share_forecast(const Json& asked, const std::function<Arguments(const fs::path&)>& prepare) {
  for (auto& [id, job] : jobs_) {
    if (job.kind != Job::Kind::forecast || job.state == Job::State::ended || job.stopped_at) continue;
    // A forecast reads the files when its turn comes, so the one that waits will do for both.
    if (job.state == Job::State::waiting) {
      job.arguments = prepare(folder_of(id));
      job.asked = asked;
      return id;
    }
    if (job.asked.at("fingerprint") == asked.at("fingerprint") && job.asked.at("round") == asked.at("round")) return id;
    // The forecast for earlier exports goes on, because the new one is to be compared with it.
    if (job.asked.at("round") == asked.at("round") && job.asked.at("own_edition") == asked.at("own_edition")) {
      job.is_superseded = true;
      job.stopped_at = std::chrono::steady_clock::now();
      children_.at(id)->send(SIGKILL);
    }
  }
  return std::nullopt;
}

int Jobs::submit(Job::Kind kind, Json asked, const std::function<Arguments(const fs::path&)>& prepare) {
  const std::lock_guard lock(mutex_);
  ++events_;
  if (const std::optional<int> shared = kind == Job::Kind::forecast ? share_forecast(asked, prepare) : std::nullopt)
    return *shared;
  const auto unfinished =
      std::ranges::count_if(jobs_, [](const auto& entry) { return entry.second.state != Job::State::ended; });
  if (unfinished >= kMostUnfinished)
    throw Refusal(fmt::format("{} jobs are under way, which is the limit. Wait for one, or stop one.", unfinished),
                  Status::too_many);
  fs::create_directories(folder_);
  // Another server on the same scenario may have taken a number.
  while (!fs::create_directory(folder_of(++last_id_))) {
  }
  try {
    Job job{last_id_, kind, Job::State::waiting, prepare(folder_of(last_id_))};
    job.asked = std::move(asked);
    jobs_[last_id_] = std::move(job);
  } catch (const std::exception&) {
    forget(last_id_);
    throw;
  }
  changed_.notify_all();
  return last_id_;
}

void Jobs::forget(int id) {
  jobs_.erase(id);
  std::error_code ignored;
  fs::remove_all(folder_of(id), ignored);
}

void Jobs::stop(int id, bool kills) {
  const std::lock_guard lock(mutex_);
  const auto found = jobs_.find(id);
  if (found == jobs_.end() || found->second.state == Job::State::ended) return;
  Job& job = found->second;
  const auto now = std::chrono::steady_clock::now();
  if (job.state == Job::State::waiting) {
    job.told["trouble"] = kStoppedTooSoon;
    end(job);
  } else if (!job.stopped_at) {
    job.stopped_at = now;
    children_.at(id)->send(SIGINT);
  } else if (kills && now - *job.stopped_at >= kTimeToStop) {
    children_.at(id)->send(SIGKILL);
  }
}

void Jobs::input_changed() {
  const std::lock_guard lock(mutex_);
  for (auto& [id, job] : jobs_) {
    // A forecast says itself which shop it has read.
    if (job.state != Job::State::ended && job.kind != Job::Kind::forecast && !job.told.contains("work"))
      job.asked["fingerprint"] = "";
  }
}

void Jobs::work(bool on_searches) {
  std::unique_lock lock(mutex_);
  while (!closing_) {
    const auto next = std::ranges::find_if(jobs_, [&](const auto& entry) {
      return entry.second.state == Job::State::waiting && is_search(entry.second) == on_searches;
    });
    if (next == jobs_.end()) {
      changed_.wait(lock);
      continue;
    }
    Job& job = next->second;
    try {
      run(job, lock);
    } catch (const std::exception& error) {
      if (!lock.owns_lock()) lock.lock();
      job.told["trouble"] = error.what();
    }
    children_.erase(job.id);
    end(job);
  }
}

void Jobs::run(Job& job, std::unique_lock<std::mutex>& lock) {
  Child& child = *children_.emplace(job.id, std::make_unique<Child>(job.arguments)).first->second;
  job.state = Job::State::running;
  lock.unlock();
  const Child::Ending ending = child.wait([&](const Json& event) {
    const std::lock_guard hearing(mutex_);
    hear(job, event);
  });
  if (!ending.output.empty()) write_output(folder_of(job.id) / kOutputName, ending.output);
  lock.lock();
  // The files may have changed while it waited. What it was told of their revision and exports then no longer holds.
  if (job.kind == Job::Kind::forecast && job.told.contains("fingerprint") &&
      job.told["fingerprint"] != job.asked["fingerprint"])
    job.asked = {{"fingerprint", job.told["fingerprint"]},
                 {"start", job.told["start"]},
                 {"time", job.asked["time"]},
                 {"round", -1}};
  job.told["exit_code"] = ending.signal == 0 ? Json(ending.code) : Json();
  job.told["trouble"] = trouble_of(job, ending);
}

void Jobs::end(Job& job) {
  job.state = Job::State::ended;
  ++events_;
  if (job.is_superseded && !job.has_results()) return forget(job.id);
  const Job::Kind kind = job.kind;
  try {
    write_output(folder_of(job.id) / kRecordName, dumped({{"kind", kJobNames[static_cast<std::size_t>(kind)]},
                                                          {"arguments", job.arguments},
                                                          {"asked", job.asked},
                                                          {"told", job.told}}));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "shoptwin: warning: job %d will be forgotten at a restart: %s\n", job.id, error.what());
  }
  int newer = 0;
  for (auto other = jobs_.rbegin(); other != jobs_.rend() && newer <= kMostWithFiles; ++other) {
    if (other->second.kind == kind && other->second.state == Job::State::ended && ++newer > kMostWithFiles)
      remove_all_but_the_record(folder_of(other->first));
  }
  while (jobs_.size() > kMostRecords && jobs_.begin()->second.state == Job::State::ended) forget(jobs_.begin()->first);
}

std::vector<Job> Jobs::matching(const std::function<bool(const Job&)>& test, std::size_t most) const {
  const std::lock_guard lock(mutex_);
  std::vector<Job> found;
  for (auto entry = jobs_.rbegin(); entry != jobs_.rend() && found.size() < most; ++entry) {
    if (test(entry->second)) found.push_back(entry->second);
  }
  return found;
}

std::vector<Job> Jobs::unfinished() const {
  std::vector<Job> found =
      matching([](const Job& job) { return job.state != Job::State::ended && !job.is_superseded; });
  std::ranges::reverse(found);
  return found;
}

int Jobs::events() const {
  const std::lock_guard lock(mutex_);
  return events_;
}

Job Jobs::at(int id) const {
  const std::lock_guard lock(mutex_);
  const auto found = jobs_.find(id);
  if (found == jobs_.end()) throw Refusal("That result is no longer kept. Ask for it again.", Status::not_found);
  return found->second;
}

Job Jobs::ended(int id) const {
  Job job = at(id);
  if (job.state != Job::State::ended) throw Refusal("That job has not ended yet.", Status::conflict);
  return job;
}

}  // namespace shoptwin::serve
