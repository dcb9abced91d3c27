#pragma once

#include "sim/engine/own_costs.hpp"
#include "sim/engine/resources/resource.hpp"
#include "sim/engine/timeline.hpp"
#include "sim/engine/unmanned.hpp"

namespace shoptwin {

/// Books each machine's time: to its state, its lot, its person, its day and the timeline.
class Accounting {
 public:
  explicit Accounting(FloorState& floor) : floor_(floor) {}

  /// Has a resource book the time of every lot whose machine is in this state.
  void blame(MachineState state, Resource& resource) { blamed_[static_cast<std::size_t>(state)] = &resource; }

  /// Books the time up to `at`. It must come before the machine gets a job, or its person changes.
  void book(Machine& machine, Instant at) {
    assert(at >= machine.ledger.since_);
    Ledger& ledger = machine.ledger;
    if (at == ledger.since_) return;
    if (at > ledger.sums_until_ || !is_busy(ledger.state_) || machine.progress) return book_stretch(machine, at);
    if (floor_.books_costs) book_machine_cost(floor_, machine, {ledger.since_, at});
    const Duration time = at - std::exchange(ledger.since_, at);
    ledger.summed_ += time;
    book_to_figures(machine, time);
  }
  /// Books the time up to now, and hands on what has been summed up. It must come before the machine's job ends.
  void close(Machine& machine) {
    book(machine, floor_.now);
    hand_on_sum(machine);
    if (machine.ledger.steady_loads_ > 0) hand_on_steady_loads(machine);
  }
  void enter(Machine& machine, MachineState state, Instant at) {
    if (state == machine.ledger.state_) return;
    book(machine, at);
    machine.ledger.state_ = state;
  }
  /// Whether a steady load that ends then can be booked in one go: it lies within one day of the window, and no
  /// timeline wants its stretches.
  static bool can_sum_until(const Machine& machine, Instant end) { return end <= machine.ledger.sums_until_; }
  /// From now on, with its loading for that person.
  void book_steady_load(Machine& machine, CrewId person) {
    book(machine, floor_.now);
    const SteadyLoad& load = machine.steady_load;
    floor_.result.outcome.crews[person].working += load.loading;
    Ledger& ledger = machine.ledger;
    ++ledger.steady_loads_;
    if (floor_.books_costs) book_loading_cost(machine, person);
    ledger.summed_ += load.loading + load.cycle;
    ledger.since_ += load.loading + load.cycle;
    ledger.state_ = load.last_state;
  }
  /// The machine has a new lot, whose step may bring people of its own. Its time must be booked up to now.
  void expect_other_people(Machine& machine) {
    hand_on_sum(machine);
    machine.ledger.same_people_until_ = floor_.now;
    machine.ledger.sums_until_ = kNoTime;
  }
  /// The cause to which a lot's time goes while its machine is in its present state, and the cause's subject. A wait
  /// for people is not among these.
  static std::pair<Cause, GroupId> cause_on(const Machine& machine);
  /// Books what is left at the window's end, and sums up.
  void finish();

 private:
  void book_stretch(Machine& machine, Instant to);
  void book_station(const Machine& station, Period span);
  void book_to_figures(const Machine& machine, Duration time) {
    Outcome& outcome = floor_.result.outcome;
    outcome.machines[machine.group->id].states[static_cast<std::size_t>(machine.ledger.state_)] += time;
    if (const CrewId person = machine.person(); person && is_busy(machine.ledger.state_))
      outcome.crews[person].working += time;
  }
  /// The person's part in a steady load. The machine's is booked for all such loads together.
  void book_loading_cost(const Machine& machine, CrewId person) {
    if (floor_.shop.wage_of(person) == 0) return;
    if (OwnCost* cost = own_cost_of(floor_, *machine.lot()))
      cost->add_person_time(floor_.shop, person, Activity::work, seconds(machine.steady_load.loading));
  }
  void hand_on_sum(Machine& machine);
  void hand_on_steady_loads(Machine& machine);
  void book_to_lots(const Machine& machine, const Job& job, Period span);
  void book_to_lot(const Machine& machine, Lot& lot, Period span);
  /// Counts the part of a busy span in which nobody was there.
  void book_unmanned(Machine& machine, Period span);
  void see_who_is_there(Machine& machine, Instant at);

  void book_to_days(Machine& machine, Period span);

  FloorState& floor_;
  static constexpr int kRowsForAVisit = 8;
  Timeline timeline_{floor_, floor_.result.timeline, kRowsForAVisit};
  Timeline station_timeline_{floor_, floor_.result.station_timeline, 0};
  UnmannedPeriodWatch watch_{floor_};
  std::vector<Instant> day_ends_;
  std::array<Resource*, kStateNames.size()> blamed_{};
};

}  // namespace shoptwin
