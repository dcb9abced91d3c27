#include "tools/server/calls.hpp"

#include <algorithm>
#include <csignal>
#include <cstring>

#include "scenarios/document/spelling.hpp"
#include "tools/server/http.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::chrono::seconds kLongestCall{100};
constexpr std::size_t kMostRememberedBytes = std::size_t{64} << 20;

}  // namespace

Child::Ending Calls::call(const Arguments& arguments, std::string_view input) {
  turns_.acquire();
  const auto release = [](Calls* calls) { calls->turns_.release(); };
  const std::unique_ptr<Calls, decltype(release)> turn(this);
  std::unique_lock lock(mutex_);
  const bool is_reader = reader_ == std::this_thread::get_id();
  const auto refuse_if_ending = [&] {
    if (is_ending_) throw Refusal("The server is being shut down.", Status::failed);
    if (is_reader && is_reading_stopped_)
      throw Refusal("The reading was stopped, and nothing was changed.", Status::conflict);
  };
  refuse_if_ending();
  const auto child = children_.emplace(children_.end(), arguments, input);
  if (is_reader) reading_ = &*child;
  lock.unlock();
  Child::Ending ending = child->wait([](const Json&) {}, kLongestCall);
  lock.lock();
  if (is_reader) reading_ = nullptr;
  children_.erase(child);
  if (ending.signal == 0) return ending;
  refuse_if_ending();
  throw Refusal(fmt::format("`{}` crashed or took over {} s ({}). No stored result is damaged.",
                            command_text(arguments), kLongestCall.count(), strsignal(ending.signal)),
                Status::failed);
}

void Calls::set_reader(std::thread::id reader) {
  const std::lock_guard lock(mutex_);
  reader_ = reader;
  reading_ = nullptr;
  is_reading_stopped_ = false;
}

void Calls::stop_reading() {
  const std::lock_guard lock(mutex_);
  is_reading_stopped_ = true;
  if (reading_ != nullptr) reading_->send(SIGKILL);
}

void Calls::end_all() {
  const std::lock_guard lock(mutex_);
  is_ending_ = true;
  for (Child& child : children_) child.send(SIGKILL);
}

std::optional<std::string> Calls::remembered(const Arguments& arguments) {
  const std::lock_guard lock(mutex_);
  const auto found = std::ranges::find(answers_, arguments, [](const auto& answer) { return answer.first; });
  if (found == answers_.end()) return std::nullopt;
  answers_.splice(answers_.begin(), answers_, found);
  return found->second;
}

void Calls::remember(const Arguments& arguments, const std::string& text) {
  constexpr std::size_t kMostAnswers = 200;
  const std::lock_guard lock(mutex_);
  answers_.emplace_front(arguments, text);
  std::size_t bytes = 0;
  std::size_t count = 0;
  answers_.remove_if([&](const auto& answer) {
    bytes += answer.second.size();
    return bytes > kMostRememberedBytes || ++count > kMostAnswers;
  });
}

std::string Calls::screen_text(const api::ScreenRequest& request) {
  const Arguments arguments = arguments_for(request);
  if (std::optional<std::string> text = remembered(arguments)) return std::move(*text);
  Child::Ending ending = call(arguments, request.details);
  if (ending.code != 0) {
    constexpr std::string_view kLead = "shoptwin: error: ";
    const std::string_view errors = trimmed(ending.errors);
    throw Refusal(std::string(errors.substr(errors.starts_with(kLead) ? kLead.size() : 0)));
  }
  if (!request.created.empty()) remember(arguments, ending.output);
  return std::move(ending.output);
}

}  // namespace shoptwin::serve
