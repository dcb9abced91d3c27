#pragma once

#include <tuple>

#include "sim/engine/resources/crews.hpp"

namespace shoptwin {

/// Work that needs a person but no machine: preparing a lot, or replacing a worn sister.
struct SideTask {
  int index = 0;
  std::span<const CrewId> crews{};  ///< Any one person of these; empty: nobody.
  Duration left{};                  ///< As of `since`.
  bool has_begun = false;           ///< Some of its time has run.
  CrewId person{};
  Instant since{};
  EventClock::Ticket ticket = EventClock::kNoTicket;
  OwnCost* paid_from = nullptr;  ///< Null if no cost is booked.
  Activity activity = Activity::work;
  // What it is for.
  Lot* lot = nullptr;
  Seat seat{};  ///< Of that lot, among those that wait to be prepared.
  Wear* wear = nullptr;
  ToolId tool{};
  std::tuple<Instant, GroupId, int> worn_out{};  ///< When, and on which machine.

  bool is_running() const { return ticket != EventClock::kNoTicket; }
};

/// Gives side tasks their people and their timers. Which goes first is up to those who add them.
class SideWork {
 public:
  SideWork(FloorState& floor, Crews& crews) : floor_(floor), crews_(crews) {}

  /// The lot is the one that pays for it.
  SideTask& add(const SetupStep& step, Duration length, const Lot& lot);
  bool could_start(std::span<const CrewId> crews) const { return crews.empty() || crews_.has_somebody(crews); }
  /// Only when it could, and after the machines' tasks have been served.
  void start(SideTask& task);
  bool is_shift_over(const SideTask& task) const { return task.person && !crews_.can_go_on(task.person); }
  /// Frees its person, if it is running.
  void pause(SideTask& task);
  void drop(SideTask& task);
  /// The task whose timer has fired. It is done, and has yet to be dropped.
  SideTask& end(int index);
  /// Books the work that is under way at the end of the run.
  void finish();

 private:
  void stop(SideTask& task);

  FloorState& floor_;
  Crews& crews_;
  Recycled<SideTask> tasks_;
};

}  // namespace shoptwin
