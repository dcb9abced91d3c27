#include "tools/server/jobs.hpp"

#include <algorithm>
#include <csignal>
#include <cstring>
#include <fstream>

#include "planner/core/ids.hpp"
#include "reports/files/output_file.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/server/http.hpp"

namespace shoptwin::serve {
namespace {

namespace fs = std::filesystem;

constexpr int kMostUnfinished = 10;
/// Of each kind. The results of older ones stay in the database.
constexpr int kMostKept = 30;
constexpr const char* kRecordName = "job.json";

bool is_search(Job::Kind kind) { return kind == Job::Kind::optimize || kind == Job::Kind::remedy; }

void hear(Job& job, const Json& event) {
  if (!event.contains("messages")) return job.told.update(event);
  for (const Json& message : event["messages"]) job.told["messages"].push_back(message);
}

std::string trouble_of(const Job& job, const Child::Ending& ending) {
  if (ending.signal != 0 && job.stops > 0) return "It was stopped before it had an answer.";
  if (ending.signal != 0)
    return fmt::format("It ended unexpectedly ({}). The results that were stored before are not damaged.",
                       strsignal(ending.signal));
  const auto is_error = [](const Json& message) { return message.value("is_error", false); };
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
      ++jobs_.at(id).stops;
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
    } catch (const Json::exception&) {
      // It never ended, so there is nothing to show of it.
    }
  }
}

void Jobs::submit(Job::Kind kind, Json asked, const std::function<Arguments(const fs::path&)>& prepare) {
  const std::lock_guard lock(mutex_);
  int unfinished = 0;
  for (auto& [id, job] : jobs_) {
    // A forecast reads the files when its turn comes, so the one that waits will do for both.
    if (job.state == Job::State::waiting && job.kind == kind && kind == Job::Kind::forecast) {
      job.arguments = prepare(folder_of(id));
      job.asked = std::move(asked);
      return;
    }
    unfinished += job.state != Job::State::ended ? 1 : 0;
  }
  if (unfinished >= kMostUnfinished)
    throw Refusal(fmt::format("{} jobs are under way, which is the limit. Wait for one, or stop one.", unfinished),
                  Status::too_many);
  fs::create_directories(folder_);
  // Another server on the same scenario may have taken a number.
  while (!fs::create_directory(folder_of(++last_id_))) {
  }
  jobs_[last_id_] = {last_id_, kind, Job::State::waiting, prepare(folder_of(last_id_)), std::move(asked)};
  changed_.notify_all();
}

void Jobs::stop(int id) {
  const std::lock_guard lock(mutex_);
  const auto found = jobs_.find(id);
  if (found == jobs_.end() || found->second.state == Job::State::ended) return;
  if (found->second.state == Job::State::running)
    return children_.at(id)->send(++found->second.stops == 1 ? SIGINT : SIGKILL);
  jobs_.erase(found);
  std::error_code ignored;
  fs::remove_all(folder_of(id), ignored);
}

void Jobs::work(bool on_searches) {
  std::unique_lock lock(mutex_);
  while (!closing_) {
    const auto next = std::ranges::find_if(jobs_, [&](const auto& entry) {
      return entry.second.state == Job::State::waiting && is_search(entry.second.kind) == on_searches;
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
  lock.lock();
  // The files may have changed while it waited. Some jobs keep what was asked, since their run is not the scenario as
  // it stands: a release has an overlay of its own, and all three leave the forecast out.
  const bool runs_another_shop =
      job.kind == Job::Kind::release || job.kind == Job::Kind::promise || job.kind == Job::Kind::optimize;
  for (const char* key : {"fingerprint", "start"}) {
    if (job.told.contains(key) && !runs_another_shop) job.asked[key] = job.told[key];
  }
  job.told["output"] = ending.output;
  job.told["trouble"] = trouble_of(job, ending);
}

void Jobs::end(Job& job) {
  job.state = Job::State::ended;
  const Job::Kind kind = job.kind;
  try {
    write_output(folder_of(job.id) / kRecordName, dumped({{"kind", kJobNames[static_cast<std::size_t>(kind)]},
                                                          {"arguments", job.arguments},
                                                          {"asked", job.asked},
                                                          {"told", job.told}}));
  } catch (const InputError& error) {
    std::fprintf(stderr, "shoptwin: warning: job %d will be forgotten at a restart: %s\n", job.id, error.what());
  }
  std::vector<int> of_its_kind;
  for (const auto& [id, other] : jobs_) {
    if (other.kind == kind && other.state == Job::State::ended) of_its_kind.push_back(id);
  }
  for (int old = 0; old < count_of(of_its_kind) - kMostKept; ++old) {
    jobs_.erase(of_its_kind[old]);
    std::error_code ignored;
    fs::remove_all(folder_of(of_its_kind[old]), ignored);
  }
}

std::vector<Job> Jobs::unfinished() const {
  const std::lock_guard lock(mutex_);
  std::vector<Job> found;
  for (const auto& [id, job] : jobs_) {
    if (job.state != Job::State::ended) found.push_back(job);
  }
  return found;
}

std::vector<Job> Jobs::ended(Job::Kind kind) const {
  const std::lock_guard lock(mutex_);
  std::vector<Job> found;
  for (const auto& [id, job] : jobs_) {
    if (job.state == Job::State::ended && job.kind == kind) found.push_back(job);
  }
  std::ranges::reverse(found);
  return found;
}

int Jobs::last_ended(Job::Kind kind) const {
  const std::lock_guard lock(mutex_);
  int last = 0;
  for (const auto& [id, job] : jobs_) last = job.state == Job::State::ended && job.kind == kind ? id : last;
  return last;
}

Job Jobs::ended(int id) const {
  const std::lock_guard lock(mutex_);
  const auto found = jobs_.find(id);
  if (found == jobs_.end() || found->second.state != Job::State::ended)
    throw Refusal("That result is no longer kept. Ask for it again.", Status::not_found);
  return found->second;
}

}  // namespace shoptwin::serve
