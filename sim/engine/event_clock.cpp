#include "sim/engine/event_clock.hpp"

#include <cassert>
#include <csignal>
#include <simgrid/kernel/Timer.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/NetZone.hpp>
// This one relies on those above.
#include <simgrid/version.h>

namespace shoptwin {
namespace {

using simgrid::kernel::timer::Timer;

/// A process can have only one engine, ever.
simgrid::s4u::Engine& engine() {
  static simgrid::s4u::Engine* const the_engine = [] {
    // SimGrid takes over Ctrl-C to list its actors, of which there are none here.
    struct sigaction ours {};
    sigaction(SIGINT, nullptr, &ours);
    auto* made = new simgrid::s4u::Engine("shoptwin");
    sigaction(SIGINT, &ours, nullptr);
    // The engine will not run without a platform, however empty. From version 4 on it makes its own.
#if SIMGRID_VERSION >= 40000
    made->get_netzone_root()->seal();
#else
    simgrid::s4u::create_empty_zone("shop")->seal();
#endif
#if SIMGRID_VERSION == 33200 || SIMGRID_VERSION == 40000
    // It would then ask its models of processors, links and disks at every instant, which takes a quarter of a run.
    // The shop has none of these, and SimGrid has no setting for leaving them out. This leans on its internals, so it
    // is done only in the versions that it was tested with.
    const_cast<std::vector<simgrid::kernel::resource::Model*>&>(made->get_all_models()).clear();
#endif
    return made;
  }();
  return *the_engine;
}

}  // namespace

EventClock::EventClock() {
  engine();
  // The engine's clock counts milliseconds and never resets, so each run begins where the last one ended. After some
  // 140,000 simulated years in one process, a double could soon count them no longer. From then on runs are laid in the
  // clock's past, where the engine's timers are all due and fire in their order without it moving.
  constexpr double kLastOrigin = 0x1p52;
  const double now = simgrid::s4u::Engine::get_clock();
  in_the_past_ = now > kLastOrigin;
  origin_ = in_the_past_ ? 0 : now;
}

EventClock::~EventClock() { cancel_all(); }

[[gnu::noinline]] EventClock::Ticket EventClock::set(Instant at, Event event) {
  assert(at >= now_);
  next_.reset();
  if (spare_.empty()) {
    spare_.push_back(static_cast<Ticket>(pending_.size()));
    pending_.emplace_back();
  }
  const Ticket ticket = spare_.back();
  spare_.pop_back();
  pending_[ticket] = {Timer::set(date(at), [this, ticket] { fire(ticket); }), at, event};
  return ticket;
}

void EventClock::cancel(Ticket ticket) {
  next_.reset();
  pending_[ticket].timer->remove();
  pending_[ticket].timer = nullptr;
  spare_.push_back(ticket);
}

Instant EventClock::ask_for_next() const { return Instant(static_cast<std::int64_t>(Timer::next() - origin_)); }

void EventClock::cancel_all() {
  for (Ticket ticket = 0; ticket < static_cast<Ticket>(pending_.size()); ++ticket) {
    if (pending_[ticket].timer != nullptr) cancel(ticket);
  }
}

void EventClock::fire(Ticket ticket) {
  const Instant now = now_ = pending_[ticket].at;
  next_.reset();
  due_.push_back(pending_[ticket].event);
  pending_[ticket].timer = nullptr;
  spare_.push_back(ticket);
  if (Timer::next() == date(now)) return;
  if (!settle_(now, due_)) cancel_all();
  due_.clear();
}

void EventClock::run(Settle settle) {
  settle_ = std::move(settle);
  if (in_the_past_) {
    Timer::execute_all();
  } else {
    engine().run();
  }
}

}  // namespace shoptwin
