#include <fmt/core.h>

#include <algorithm>

#include "sim/engine/closing.hpp"
#include "sim/engine/dispatch.hpp"
#include "sim/engine/opening_hours.hpp"
#include "sim/engine/pacing.hpp"
#include "sim/engine/resources/pallets.hpp"
#include "sim/engine/resources/sisters.hpp"
#include "sim/engine/resources/skills.hpp"
#include "sim/engine/stuck.hpp"
#include "sim/model/costs.hpp"

namespace shoptwin {
namespace {

/// With no lot moving for this long, it is worth asking whether one ever will.
constexpr Duration kPatience = 7 * kDay;
/// Failures are counted against their limit only now and then, which costs next to nothing.
constexpr int kInstantsBetweenCounts = 65'536;

/// One run. The order of things within an instant is in `settle`, and nowhere else.
class Floor {
 public:
  Floor(const RouteBook& book, const Schedule& schedule, Sampling sampling, Keep keep, Until until)
      : state_(book, schedule, sampling, keep, until) {
    // The first that blocks a lot is blamed. Skills come last, so that a lot which waits for a shift lacks nothing
    // else.
    resources_.use({&preparations_, &fixtures_, &tools_, &magazines_, &pallets_, &pool_room_, &skills_, &crews_});
  }

  Replication run() {
    state_.clock.set(state_.last_instant, {Event::Kind::horizon, 0});
    dispatch_.place_in_progress(orders_.release_due());
    std::vector<Event> first;
    for (int stream = 0; stream < count_of(state_.result.outcome.streams); ++stream)
      first.push_back({Event::Kind::arrival, stream});
    if (settle(state_.now, first)) {
      state_.clock.run([this](Instant now, const std::vector<Event>& events) { return settle(now, events); });
    }
    if (state_.result.ending == Replication::Ending::finished) {
      jobs_.finish();
      pools_.finish();
      side_work_.finish();
      accounting_.finish();
      resources_.finish();
      orders_.finish();
      idle_alternates_.finish();
      if (!state_.schedule.alone) state_.result.outcome.cost = running_costs(state_.shop, state_.result.outcome).total;
    }
    return std::move(state_.result);
  }

 private:
  bool settle(Instant now, const std::vector<Event>& events) {
    assert(now >= state_.now);
    state_.now = now;
    // In most instants a machine ends its job and nothing else happens.
    const bool has_other_events = events.size() != 1 || events[0].kind != Event::Kind::machine;
    // 1. Tasks and waits end and transfer batches come, so that work which ends with the shift or the window is done.
    for (const Event& event : events) {
      if (event.kind != Event::Kind::machine) continue;
      Machine& machine = *state_.machines[event.index];
      machine.ticket = EventClock::kNoTicket;
      state_.touch(machine);
    }
    if (has_people_) pacing_.touch_those_asking();
    if (has_other_events && has_side_work_) end_side_tasks(events);
    if (has_other_events) transfers_.take_in(events);
    end_tasks();
    jobs_.go_on();
    if (has_other_events) orders_.take_back(events);
    if (is_over()) return false;
    // 2. Shifts, maintenance, failures and repairs, so that no lot starts on a machine that stops in this instant.
    if (has_other_events) change_hours(events);
    if (has_failures_) pacing_.fail_or_recover();
    if (has_pools_) pools_.follow_spindles();
    // 3. Lots arrive, so that dispatch sees them all.
    if (has_other_events) bring_lots(events);
    // 4. Lots take machines, and then 5. tasks get people, so that a new lot's priority counts.
    dispatch_.start_lots();
    if (must_fit_shifts_) hold_back_loads();
    if (has_side_work_) pause_side_tasks(events);
    if (has_people_) crews_.assign();
    const bool side_work_waits = has_side_work_ && start_side_tasks();
    if (has_pools_) pools_.note_changed();
    pacing_.set_going();
    if (has_pools_) pools_.account_for_changes();
    queues_.account_for_changes(accounting_);
    check_limits();
    if (is_over()) return false;
    if (!has_people_) return true;
    if (side_work_waits || (has_teams_or_pools_ && crews_.any_call_needs_events())) {
      pacing_.stop_at_next_hand_over();
    } else {
      pacing_.hand_over_until_next_event();
    }
    return true;
  }

  void end_side_tasks(const std::vector<Event>& events) {
    for (const Event& event : events) {
      if (event.kind != Event::Kind::side_task) continue;
      if (SideTask& task = side_work_.end(event.index); task.lot == nullptr) {
        sisters_.end_replacement(task);
      } else {
        queues_.end_preparation(*task.lot);
        last_progress_ = state_.now;
      }
    }
  }

  void pause_side_tasks(const std::vector<Event>& events) {
    const bool shifts_change = std::ranges::count(events, Event::Kind::calendar, &Event::kind) > 0;
    if (preparations_.is_used()) preparations_.pause_some(shifts_change);
    if (shifts_change) sisters_.pause_at_end_of_shift();
  }

  /// They get the people whom the machines have left over. Gives true if any is left waiting.
  bool start_side_tasks() {
    const bool preparation_waits = preparations_.start_some();
    return sisters_.start_replacements() || preparation_waits;
  }

  void change_hours(const std::vector<Event>& events) {
    for (const Event& event : events) {
      if (event.kind == Event::Kind::calendar) {
        hours_.change_calendar(CalendarId(event.index));
        crews_.change_counts();
      }
      if (event.kind == Event::Kind::maintenance) hours_.change_maintenance(state_.groups[GroupId(event.index)]);
    }
  }

  void bring_lots(const std::vector<Event>& events) {
    for (const Event& event : events) {
      if (event.kind == Event::Kind::move) orders_.end_move(state_.lots[event.index]);
      if (event.kind == Event::Kind::patience) queues_.end_patience(state_.lots[event.index]);
      if (event.kind == Event::Kind::charge) state_.touch(state_.groups[GroupId(event.index)]);
      if (event.kind == Event::Kind::release) orders_.release_due();
      if (event.kind == Event::Kind::arrival) orders_.arrive(event.index);
    }
  }

  void hold_back_loads() {
    for (Machine* machine : state_.touched) {
      if (machine->progress && machine->job) hold_back_what_does_not_fit(state_, *machine, *machine->job);
    }
  }

  void end_tasks() {
    // The engine's order must not show, not even in which of two lots that end together counts as the last.
    const auto place = [](const Machine* one) { return std::pair(one->group->id, one->member); };
    if (state_.touched.size() > 1) std::ranges::sort(state_.touched, {}, place);
    if (state_.woken.size() > 1) std::ranges::sort(state_.woken, {}, place);
    for (Machine* machine : state_.touched) {
      if (!machine->job) continue;
      Job& job = *machine->job;
      if (machine->progress) {
        if (loads_.end_tasks(*machine, job)) last_progress_ = state_.now;
        continue;
      }
      const bool ends = machine->running && job.task.left == kNoTime;
      if (ends) job.next_task(state_, *machine, state_.now);
      if (!ends && !std::exchange(machine->between_tasks, false)) continue;
      last_progress_ = state_.now;
      if (!job.has_task()) {
        jobs_.end(*machine, job);
      } else if (!job.same_hands()) {
        crews_.release(*machine);
      }
    }
  }

  bool is_over() {
    if (state_.result.ending != Replication::Ending::finished) return true;
    if (state_.horizon == kNever && orders_.all_done()) return true;
    if (state_.now < state_.last_instant) return false;
    if (state_.passes_horizon) return true;
    if (stuck_.nothing_can_move() || stuck_.machine_blocked()) {
      stuck_.report();
    } else if (state_.horizon == kNever) {
      pass_limit(
          "the orders are not done after 100 years, the limit of a run; check the units of the times and the "
          "quantities, or set simulation.horizon");
    }
    return true;
  }

  void check_limits() {
    if (state_.result.ending != Replication::Ending::finished) return;
    if (state_.horizon == kNever && orders_.all_done()) return;
    if (state_.lots.most_at_once() > kMostLots) {
      return pass_limit(
          fmt::format("more than {} lots are in the shop at once, the limit of a run; let fewer orders arrive, "
                      "or shorten simulation.horizon",
                      kMostLots));
    }
    if (++state_.result.instants % kInstantsBetweenCounts == 0) {
      for (const Group& group : state_.groups) {
        if (state_.result.outcome.machines[group.id].failures <= kMostFailures) continue;
        return pass_limit(fmt::format("{} fails more than {} times, the limit of a run; check the unit of `between`",
                                      group.spec->name, kMostFailures));
      }
    }
    if (state_.now - last_progress_ < kPatience || state_.passes_horizon) return;
    last_progress_ = state_.now;
    if (stuck_.nothing_can_move()) stuck_.report();
  }

  void pass_limit(std::string which) {
    state_.result.ending = Replication::Ending::over_limit;
    state_.result.obstacle = std::move(which);
  }

  FloorState state_;
  Accounting accounting_{state_};
  OpeningHours hours_{state_};
  Fixtures fixtures_{state_};
  CountedTools tools_{state_};
  Pallets pallets_{state_, fixtures_};
  Crews crews_{state_, accounting_};
  Skills skills_{state_, accounting_};
  PoolRoom pool_room_{state_, fixtures_, tools_};
  SideWork side_work_{state_, crews_};
  Sisters sisters_{state_, side_work_};
  Preparations preparations_{state_, side_work_};
  Resources resources_;
  Pacing pacing_{state_, crews_, accounting_};
  Sequences sequences_{state_};
  IdleAlternates idle_alternates_{state_, resources_};
  Queues queues_{state_, resources_, sequences_, preparations_, idle_alternates_};
  ComingWork coming_work_{state_, queues_, sequences_};
  Magazines magazines_{state_, tools_, coming_work_};
  OrderBook orders_{state_, queues_, sequences_};
  TransferBatches transfers_{state_, orders_, queues_, accounting_};
  Loads loads_{state_, transfers_};
  Visits visits_{state_, transfers_};
  Stations stations_{state_, pool_room_, fixtures_, magazines_, crews_, visits_, transfers_, accounting_};
  Spindles spindles_{state_, pool_room_, fixtures_, magazines_, crews_, loads_, visits_, transfers_, accounting_};
  PoolAccounts pool_accounts_{state_, pool_room_, queues_, crews_, accounting_};
  Pools pools_{state_, stations_, spindles_, pool_accounts_, visits_, accounting_};
  Jobs jobs_{state_, resources_, visits_, loads_, pools_, accounting_};
  Dispatch dispatch_{state_, queues_, resources_, loads_, jobs_, pools_, stations_, pool_room_};
  StuckCheck stuck_{state_, queues_, sequences_, resources_, pool_room_, orders_, transfers_};
  Instant last_progress_ = state_.now;
  // What a shop does not have costs it no time.
  const bool has_people_ = crews_.is_used();
  const bool has_pools_ = pools_.any();
  const bool has_teams_or_pools_ = has_pools_ || state_.book.uses().teams;
  const bool has_side_work_ = state_.has_sisters || preparations_.is_used();
  const bool has_failures_ =
      std::ranges::any_of(state_.shop.machines, [](const MachineGroup& one) { return one.failures.has_value(); });
  const bool must_fit_shifts_ = std::ranges::count(state_.shop.machines, AtClose::fit, &MachineGroup::at_close) > 0;
};

}  // namespace

Replication simulate(const RouteBook& book, const Schedule& schedule, Sampling sampling, Keep keep, Until until) {
  return Floor(book, schedule, sampling, keep, until).run();
}

Instant completion_alone(const Shop& shop, OrderId order, const Plan& plan, Instant from) {
  RouteBook book(shop);
  const Schedule schedule{{book.route(shop.orders[order].part, plan)}, {}, {}, order, from};
  return simulate(book, schedule, {.means = true}).outcome.makespan;
}

}  // namespace shoptwin
