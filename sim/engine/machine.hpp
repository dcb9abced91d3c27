#pragma once

#include <memory>

#include "sim/engine/event_clock.hpp"
#include "sim/engine/health.hpp"
#include "sim/engine/load_progress.hpp"
#include "sim/engine/resources/machine_tools.hpp"
#include "sim/engine/steady_load.hpp"

namespace shoptwin {

/// What a machine was last changed over for.
struct SetUp {
  std::optional<int> kind;  ///< None also once a fixture or tool has been taken off it.
  FamilyId family;
  CuttingPosition position;
  const SetupSheet* last = nullptr;

  void change_over_for(const SetupSheet& sheet) {
    last = &sheet;
    kind = sheet.kind;
    family = sheet.family;
    position = sheet.first_position;
  }
};

/// How far one machine's time has been booked.
class Ledger {
 public:
  Ledger(Instant from, bool can_be_left_alone)
      : since_(from),
        same_people_until_(can_be_left_alone ? from : kNever),
        unwatched_until_(can_be_left_alone ? from : kNever) {}

  MachineState state() const { return state_; }

 private:
  friend class Accounting;

  MachineState state_ = MachineState::idle;
  Instant since_;
  // Most stretches are short and busy, and lie within one day of the window. Those are only summed up here, for the
  // day and for the lot.
  int day_ = 0;
  Instant sums_until_{};
  Duration summed_{};
  int steady_loads_ = 0;       ///< How many its job has run. Their time is booked by state when the job ends.
  bool is_unmanned_ = false;   ///< None of its crews is on shift,
  Instant same_people_until_;  ///< and until when that holds or does not.
  Instant unwatched_until_;    ///< A stop before then ends no unmanned period.
};

/// Whether a machine is among those that `count_from` gives its group. One that is `leaving` is not, but has yet to
/// finish its lots.
enum class Presence : char { there, leaving, absent };

struct Group;
struct PalletPool;

/// One machine during a run. FloorState::touch must come before anything about it changes.
struct Machine {
  int index = 0;
  Group* group = nullptr;
  int member = 0;
  int place = 0;     ///< Among the group's present members.
  int services = 0;  ///< Maintenance periods that it is in, and one more while it is absent.
  Presence presence = Presence::there;

  std::optional<Job> job;
  std::unique_ptr<LoadProgress> progress;  ///< Only with a job that goes load by load.
  SetUp set_up;
  Rack rack;
  Health health;
  Ledger ledger{kNoTime, false};
  Instant freed{-1};  ///< Before the start, if it has had no lot.
  int last_visit = -1;

  bool touched = false;
  bool running = false;
  bool past_closing = false;   ///< It runs a cycle on although its calendar is closed.
  bool between_tasks = false;  ///< A task ends at `since`, and the job's task is already the one after it.
  Instant since{};             ///< The time left in its task and in its health are as of then.
  EventClock::Ticket ticket = EventClock::kNoTicket;
  SteadyLoad steady_load;  ///< Of its job.
  std::unique_ptr<MachineTools> tools;
  PalletPool* pool = nullptr;  ///< Of which it is the spindle, or the station.
  bool is_station = false;     ///< Then it is no member of its group, and has only a job, people and a ledger.
  int awaited_subject = 0;     ///< The fixture or tool, while its state says that it waits for one.

  /// Open, not in maintenance and not absent.
  inline bool in_service() const;
  bool can_work() const { return !health.is_down() && in_service(); }
  bool takes_new_lots() const { return presence == Presence::there && can_work(); }
  /// It must follow when the machine has come to be without any lot.
  void go_if_leaving() {
    if (presence != Presence::leaving) return;
    presence = Presence::absent;
    ++services;
  }
  bool free() const { return !job && can_work(); }
  CrewId person() const { return job ? job->person : CrewId(); }
  Lot* lot() const { return job ? job->lot : nullptr; }
  /// The step whose people it is waiting for, if it is.
  const SetupStep* awaited_step() const { return progress ? progress->awaited : job ? job->task.step : nullptr; }
  Job* loader() const { return progress && progress->loader ? &*progress->loader : nullptr; }
};

/// A machine group during a run.
struct Group {
  GroupId id;
  const MachineGroup* spec = nullptr;
  const Calendar::Phase* phase = nullptr;
  std::vector<Machine*> members;
  /// The members without a job, or the pools that could take a load, in their order. In a busy shop they are few.
  std::vector<Machine*> vacant;
  int hired = 0;                  ///< In an unlimited group, the machines so far.
  int services = 0;               ///< Maintenance periods of the whole group that it is in.
  Instant next_service = kNever;  ///< When its maintenance or its count next changes.
  bool inspects_for_pool = false;
  bool changed = false;    ///< In this instant.
  bool undecided = false;  ///< A lot may be able to start.

  bool in_service() const { return phase->open && services == 0; }
  /// Whether it can take a lot may depend on which of the lot's pieces have come.
  bool looks_at_pieces() const { return spec->pool > 0 || inspects_for_pool; }
  void add_vacant(Machine& machine) {
    vacant.insert(std::ranges::upper_bound(vacant, machine.member, {}, &Machine::member), &machine);
  }
  /// Whether a lot could get a machine now.
  bool has_room() const {
    if (vacant.empty()) return spec->unlimited && in_service();

    return std::ranges::any_of(vacant, [](const Machine* one) { return one->takes_new_lots(); });
  }
};

bool Machine::in_service() const { return services == 0 && group->in_service(); }

}  // namespace shoptwin
