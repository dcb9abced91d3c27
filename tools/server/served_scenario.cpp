#include "tools/server/served_scenario.hpp"

#include <csignal>
#include <cstring>

#include "scenarios/document/spelling.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::chrono::seconds kLongestCall{100};

}  // namespace

ServedScenario::ServedScenario(Options options)
    : files(options.file), jobs(files.jobs()), options_(std::move(options)) {}

Arguments ServedScenario::on_scenario(const Arguments& command) const {
  Arguments words = command;
  words.push_back(options_.file);
  for (const std::string& overlay : options_.with) words.insert(words.end(), {"--with", overlay});
  if (std::filesystem::exists(files.overlay_name())) words.insert(words.end(), {"--with", files.overlay_name()});
  return words;
}

Arguments ServedScenario::job_call(const std::string& command, const Arguments& more) const {
  Arguments words = on_scenario({command});
  words.insert(words.end(), more.begin(), more.end());
  if (options_.jobs) words.insert(words.end(), {"--jobs", std::to_string(*options_.jobs)});
  return on_database(std::move(words));
}

Arguments ServedScenario::on_database(Arguments words) const {
  if (options_.database != Options().database) words.insert(words.end(), {"--db", options_.database});
  return words;
}

Child::Ending ServedScenario::call(const Arguments& arguments) {
  calls_.acquire();
  const auto release = [](ServedScenario* served) { served->calls_.release(); };
  const std::unique_ptr<ServedScenario, decltype(release)> turn(this);
  const auto refuse_if_ending = [&] {
    if (is_ending_) throw Refusal("The server is being shut down.", Status::failed);
  };
  std::unique_lock lock(children_mutex_);
  refuse_if_ending();
  const auto child = children_.emplace(children_.end(), arguments);
  lock.unlock();
  Child::Ending ending = child->wait([](const Json&) {}, kLongestCall);
  lock.lock();
  children_.erase(child);
  if (ending.signal == 0) return ending;
  refuse_if_ending();
  throw Refusal(fmt::format("`{}` died or took over {} s ({}). What is stored is whole.", command_text(arguments),
                            kLongestCall.count(), strsignal(ending.signal)),
                Status::failed);
}

void ServedScenario::end_calls() {
  const std::lock_guard lock(children_mutex_);
  is_ending_ = true;
  for (Child& child : children_) child.send(SIGKILL);
}

Json ServedScenario::screen(Arguments words) {
  words.insert(words.begin(), "screen");
  const Child::Ending ending = call(on_database(std::move(words)));
  if (ending.code == 0) return Json::parse(ending.output);
  constexpr std::string_view kLead = "shoptwin: error: ";
  const std::string_view errors = trimmed(ending.errors);
  throw Refusal(std::string(errors.substr(errors.starts_with(kLead) ? kLead.size() : 0)));
}

Json ServedScenario::facts() { return screen(on_scenario({"scenario"})); }

Json ServedScenario::sound_facts() {
  Json found = facts();
  if (found.at("ok") != true)
    throw Refusal("The scenario has errors. Today shows them; mend those first.", Status::conflict);
  return found;
}

}  // namespace shoptwin::serve
