#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "planner/core/duration.hpp"

namespace simgrid::kernel::timer {
class Timer;
}

namespace shoptwin {

/// Something that falls due, and the number of the machine, calendar, group, lot, transfer batch, side task or stream
/// that it concerns.
struct Event {
  enum class Kind : char {
    machine,
    back,
    transfer_batch,
    calendar,
    maintenance,
    move,
    patience,
    charge,
    release,
    arrival,
    side_task,
    hand_over,  ///< Nothing falls due but that somebody is free again or is needed.
    horizon
  };
  Kind kind;
  int index;
};

/// One run's clock and pending events, kept by SimGrid.
///
/// SimGrid fires the timers of one instant in no useful order, so they are collected and handed over together.
class EventClock {
 public:
  /// Gets the events of an instant, in any order; gives false to end the run.
  using Settle = std::function<bool(Instant, const std::vector<Event>&)>;
  using Ticket = int;
  static constexpr Ticket kNoTicket = -1;

  EventClock();
  ~EventClock();
  EventClock(const EventClock&) = delete;
  EventClock& operator=(const EventClock&) = delete;

  /// The instant must be later than the one being settled. The ticket is void once the event has been handed over.
  Ticket set(Instant at, Event event);
  void cancel(Ticket ticket);
  /// The instant of the first pending event; there must be one.
  Instant next() {
    if (!next_) next_ = ask_for_next();
    return *next_;
  }
  /// Returns when `settle` ends the run or nothing is pending.
  void run(Settle settle);

 private:
  struct Pending {
    simgrid::kernel::timer::Timer* timer = nullptr;
    Instant at{};
    Event event{};
  };

  double date(Instant at) const { return origin_ + static_cast<double>(at.count()); }
  Instant ask_for_next() const;
  void fire(Ticket ticket);
  void cancel_all();

  Instant now_{};
  std::optional<Instant> next_;  ///< SimGrid's last answer, until a timer comes or goes.
  double origin_ = 0;
  bool in_the_past_ = false;
  Settle settle_;
  std::vector<Pending> pending_;
  std::vector<Ticket> spare_;
  std::vector<Event> due_;
};

}  // namespace shoptwin
