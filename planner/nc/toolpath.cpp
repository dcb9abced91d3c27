#include "planner/nc/toolpath.hpp"

#include <fmt/core.h>

#include <utility>

#include "planner/nc/fault.hpp"
#include "planner/nc/limits.hpp"

namespace shoptwin::nc {

Toolpath::Toolpath(std::span<const Drives> machines) : machines_(machines.begin(), machines.end()) {
  times_.seconds.resize(machines.size());
}

void Toolpath::add_rapid(const Move& move, double linear_mm) {
  times_.rapid_mm += linear_mm;
  stop();
  for (LookAhead& machine : machines_) machine.add(move);
  stop();
}

void Toolpath::add_feed(const Move& move, double linear_mm) {
  times_.feed_mm += linear_mm;
  times_.feed_s += move.length / move.speed;
  check_total();
  for (LookAhead& machine : machines_) machine.add(move);
}

void Toolpath::dwell(double seconds) {
  if (seconds < 0) throw Fault("a dwell cannot be negative; check its time");
  stop();
  times_.dwell_s += seconds;
  call_dwell_s_ += seconds;
  check_total();
}

void Toolpath::check_total() const {
  if (times_.feed_s + times_.dwell_s <= kMostSeconds) return;
  throw Fault("by this block the program has run for more than a year; check its feeds, dwells and repeats");
}

void Toolpath::stop() {
  for (LookAhead& machine : machines_) machine.stop();
}

void Toolpath::call_tool(int number) {
  if (!times_.tools.empty() && times_.tools.back() == number) return;
  if (times_.tools.size() == kMostToolCalls)
    throw Fault(
        fmt::format("the program changes tools more than {} times, the limit; check its loops", kMostToolCalls));
  stop();
  if (!times_.tools.empty()) close_call();
  times_.tools.push_back(number);
}

void Toolpath::close_call() {
  for (std::size_t i = 0; i < machines_.size(); ++i)
    times_.seconds[i].push_back(machines_[i].take_seconds() + call_dwell_s_);
  call_dwell_s_ = 0;
}

ProgramTimes Toolpath::finish() && {
  close_call();
  return std::move(times_);
}

}  // namespace shoptwin::nc
