#include "tools/server/served_scenario.hpp"

#include <csignal>
#include <cstring>

#include "scenarios/document/spelling.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::chrono::seconds kLongestCall{100};

}  // namespace

ServedScenario::ServedScenario(api::ScenarioInput input, std::string database, std::optional<int> cores)
    : files(input.file), jobs(files.jobs()), input_(std::move(input)), database_(std::move(database)), cores_(cores) {}

api::ScenarioInput ServedScenario::input() const {
  api::ScenarioInput all = input_;
  if (std::filesystem::exists(files.overlay_name())) all.overlays.with.emplace_back(files.overlay_name());
  return all;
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
  throw Refusal(fmt::format("`{}` crashed or took over {} s ({}). No stored result is damaged.",
                            command_text(arguments), kLongestCall.count(), strsignal(ending.signal)),
                Status::failed);
}

void ServedScenario::end_calls() {
  const std::lock_guard lock(children_mutex_);
  is_ending_ = true;
  for (Child& child : children_) child.send(SIGKILL);
}

Json ServedScenario::screen(const api::ScreenRequest& request) {
  const Child::Ending ending = call(arguments_for(request));
  if (ending.code == 0) return Json::parse(ending.output);
  constexpr std::string_view kLead = "shoptwin: error: ";
  const std::string_view errors = trimmed(ending.errors);
  throw Refusal(std::string(errors.substr(errors.starts_with(kLead) ? kLead.size() : 0)));
}

Json ServedScenario::facts() { return screen({.part = api::ScreenPart::scenario, .input = input()}); }

Json ServedScenario::sound_facts() {
  Json found = facts();
  if (found.at("ok") != true)
    throw Refusal("The scenario has errors. The screen Today lists them. Fix those first.", Status::conflict);
  return found;
}

}  // namespace shoptwin::serve
