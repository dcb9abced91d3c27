#include <fmt/core.h>

#include <algorithm>

#include "sim/floor/dispatch.hpp"
#include "sim/floor/failures.hpp"
#include "sim/floor/opening_hours.hpp"
#include "sim/floor/stuck.hpp"
#include "sim/floor/tasks.hpp"

namespace shoptwin {
namespace {

/// With no lot moving for this long, it is worth asking whether one ever will.
constexpr Duration kPatience = 7 * kDay;

/// One run. The order of things within an instant is in `settle`, and nowhere else.
class Floor {
 public:
  Floor(const RouteBook& book, const Schedule& schedule, Draws draws, Keep keep)
      : state_(book, schedule, draws, keep),
        last_instant_(std::min(state_.horizon, std::max(kLongestRun, state_.now + kDay))) {}

  Replication run() {
    for (Machine* machine : state_.machines)
      wind_up_failures(state_, *machine, key_for(state_.key, Purpose::failure, machine->member));
    state_.clock.set(last_instant_, {Event::Kind::horizon, 0});
    for (Lot* lot : orders_.release_due()) dispatch_.place_in_progress(*lot);
    std::vector<Event> first;
    for (int stream = 0; stream < count_of(state_.result.outcome.streams); ++stream)
      first.push_back({Event::Kind::arrival, stream});
    if (settle(state_.now, first)) {
      state_.clock.run([this](Instant now, const std::vector<Event>& events) { return settle(now, events); });
    }
    if (state_.result.ending == Replication::Ending::finished) {
      accounting_.finish();
      tooling_.finish();
      orders_.finish();
    }
    return std::move(state_.result);
  }

 private:
  bool settle(Instant now, const std::vector<Event>& events) {
    state_.now = now;
    // 1. Tasks end, here and at suppliers, so that work which ends with the shift or the window is done.
    for (const Event& event : events) {
      if (event.kind != Event::Kind::machine) continue;
      Machine& machine = *state_.machines[event.index];
      machine.ticket = EventClock::kNoTicket;
      state_.touch(machine);
    }
    end_tasks();
    orders_.take_back(events);
    if (!goes_on()) return false;
    // 2. Shifts, maintenance, failures and repairs, so that no lot starts on a machine that stops in this instant.
    for (const Event& event : events) {
      if (event.kind == Event::Kind::calendar) hours_.change_calendar(CalendarId(event.index));
      if (event.kind == Event::Kind::maintenance) hours_.change_maintenance(state_.groups[MachineId(event.index)]);
    }
    for (Machine* machine : state_.touched) fail_or_recover(state_, *machine);
    // 3. Lots arrive, so that dispatch sees them all.
    for (const Event& event : events) {
      if (event.kind == Event::Kind::move) orders_.end_move(state_.lots[event.index]);
      if (event.kind == Event::Kind::release) orders_.release_due();
      if (event.kind == Event::Kind::arrival) orders_.arrive(event.index);
    }
    // 4. Lots take machines, and then 5. tasks get people, so that a new lot's priority counts.
    dispatch_.start_lots();
    crews_.assign();
    set_going();
    return goes_on() && !gives_up();
  }

  void end_tasks() {
    // The engine's order must not show, not even in which of two lots that end together counts as the last.
    if (state_.touched.size() > 1) {
      std::ranges::sort(state_.touched, {}, [](const Machine* one) { return std::pair(one->group->id, one->member); });
    }
    for (Machine* machine : state_.touched) {
      const bool ends = machine->running && machine->task.left == kNoTime;
      if (ends) next_task(state_, *machine, state_.now);
      if (!ends && !std::exchange(machine->between_tasks, false)) continue;
      last_progress_ = state_.now;
      if (machine->task.state == MachineState::idle) {
        dispatch_.end_lot(*machine);
      } else if (!Crews::same_hands(*machine)) {
        crews_.release(*machine);
      }
    }
  }

  bool goes_on() {
    const bool has_horizon = state_.horizon != kNever;
    if (!has_horizon && orders_.all_done()) return false;
    if (state_.now < last_instant_) return true;
    if (stuck_.nothing_can_move() || stuck_.machine_blocked())
      return stop(Replication::Ending::stuck, stuck_.describe());
    if (has_horizon) return false;
    return stop(Replication::Ending::over_limit,
                "the orders are not done after 100 years, the limit of a run; check the units of the times and the "
                "quantities, or set simulation.horizon");
  }

  bool gives_up() {
    if (std::ssize(state_.lots.all()) > kMostLots) {
      return !stop(
          Replication::Ending::over_limit,
          fmt::format("more than {} lots are in the shop at once, the limit of a run; let fewer orders arrive, "
                      "or shorten simulation.horizon",
                      kMostLots));
    }
    if (++state_.result.instants % 65'536 == 0) {
      for (const Group& group : state_.groups) {
        if (state_.result.outcome.machines[group.id].failures <= kMostFailures) continue;
        return !stop(Replication::Ending::over_limit,
                     fmt::format("{} fails more than {} times, the limit of a run; check the unit of `between`",
                                 group.spec->name, kMostFailures));
      }
    }
    if (state_.now - last_progress_ < kPatience) return false;
    last_progress_ = state_.now;
    return stuck_.nothing_can_move() && !stop(Replication::Ending::stuck, stuck_.describe());
  }

  bool stop(Replication::Ending ending, std::string obstacle) {
    state_.result.ending = ending;
    state_.result.obstacle = std::move(obstacle);
    return false;
  }

  /// Books the new state of all that this instant changed, and sets its next timer.
  void set_going() {
    for (Machine* machine : state_.touched) {
      machine->touched = false;
      if (machine->lot == nullptr && machine->group->spec->unlimited) {
        dismiss(*machine);
      } else {
        set_going(*machine);
      }
    }
    state_.touched.clear();
    for (Group* group : state_.changed_groups) {
      group->changed = false;
      queues_.account_for(*group, accounting_);
    }
    state_.changed_groups.clear();
  }

  void dismiss(Machine& machine) {
    std::vector<Machine*>& members = machine.group->members;
    members.back()->place = machine.place;
    members[machine.place] = members.back();
    members.pop_back();
    state_.machine_store.give_back(machine);
  }

  void set_going(Machine& machine) {
    const Group& group = *machine.group;
    machine.running = machine.lot != nullptr && machine.can_work() && Crews::same_hands(machine);
    // The next that anything from outside can change for this machine; it is touched then.
    Instant undisturbed = std::min({group.phase->until, group.next_service, last_instant_});
    if (machine.person) undisturbed = std::min(undisturbed, crews_.shift(machine.person).until);
    if (machine.running) {
      run_ahead(machine, undisturbed);
    } else if (!machine.free()) {
      accounting_.enter(machine,
                        !group.phase->open      ? MachineState::closed
                        : !machine.in_service() ? MachineState::maintenance
                        : machine.down          ? MachineState::down
                                                : MachineState::waiting_crew,
                        state_.now);
    }
    const Duration work = machine.between_tasks ? kNoTime : machine.running ? machine.task.left : kNever;
    const Instant due = machine.since + std::min(work, until_health_changes(machine));
    if (due <= undisturbed) machine.ticket = state_.clock.set(due, {Event::Kind::machine, machine.index});
  }

  /// Does the lot's tasks ahead of the clock for as long as nothing can come between them.
  void run_ahead(Machine& machine, Instant undisturbed) {
    for (;;) {
      accounting_.enter(machine, machine.task.state, machine.since);
      const Duration length = machine.task.left;
      if (machine.since + length >= undisturbed || length >= machine.until_failure) return;
      machine.since += length;
      machine.until_failure -= length;
      next_task(state_, machine, machine.since);
      if (machine.task.state == MachineState::idle || !Crews::same_hands(machine)) break;
    }
    machine.running = false;
    machine.between_tasks = true;
  }

  FloorState state_;
  Instant last_instant_;
  Accounting accounting_{state_};
  OpeningHours hours_{state_};
  Tooling tooling_{state_};
  Crews crews_{state_, accounting_};
  Listings listings_{state_};
  Queues queues_{state_, tooling_, listings_};
  OrderBook orders_{state_, queues_, listings_};
  Dispatch dispatch_{state_, queues_, tooling_, crews_, orders_, accounting_};
  StuckCheck stuck_{state_, queues_, listings_, tooling_, orders_};
  Instant last_progress_ = state_.now;
};

}  // namespace

Replication simulate(const RouteBook& book, const Schedule& schedule, Draws draws, Keep keep) {
  return Floor(book, schedule, draws, keep).run();
}

Instant completion_alone(const Shop& shop, OrderId order, const Plan& plan) {
  RouteBook book(shop);
  const Schedule schedule{{book.route(shop.orders[order].part, plan)}, {}, {}, order};
  return simulate(book, schedule, {.means = true}).outcome.makespan;
}

}  // namespace shoptwin
