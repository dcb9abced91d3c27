#pragma once

#include "sim/engine/accounting.hpp"
#include "sim/engine/resources/free_people.hpp"

namespace shoptwin {

/// Who works at which machine, and which machines wait for somebody. Busy people never keep a lot from starting: it
/// takes its machine, and each of its tasks then waits for a person.
class Crews final : public Resource {
 public:
  Crews(FloorState& floor, Accounting& accounting);

  bool is_used() const override { return !people_.empty(); }
  void give_back(Machine& machine) override {
    release(machine);
    if (Job* loader = machine.loader()) release(machine, *loader);
  }
  void book_wait(const Machine& machine, Period span, TimeAccount& account) override;
  void finish() override;
  /// Who is to blame for a wait that begins then, and until when that holds. It is the first of the task's crews that
  /// is on shift, since more of any other would not have helped.
  std::pair<int, Instant> blamed_at(const std::vector<CrewId>& crews, Instant at);

  const Calendar::Phase& shift(CrewId crew) const { return *people_[crew].shift; }

  /// Whether the crew's people may go on with what they have. In the instant in which it gets smaller, all stop as at
  /// the end of a shift, and the work is handed out anew among those who stay.
  bool can_go_on(CrewId crew) const { return shift(crew).open && people_[crew].leaving == 0; }
  /// When a calendar's event has come, before `assign`.
  void change_counts();
  void release(Machine& machine) {
    if (machine.job) release(machine, *machine.job);
  }
  /// The job is the machine's or its loader.
  void release(Machine& machine, Job& job);
  /// Frees the job's person from an instant ahead of the clock, up to which the machine's time has been booked.
  void free_from(Job& job, Instant at) {
    People& people = people_[std::exchange(job.person, {})];
    people.free.add(at);
    if (people.calls > 0) next_return_ = std::min(next_return_, at);
  }
  /// Gives the job a person if one is at hand, without asking who else wants one.
  bool serve(Machine& machine, Job& job) { return serve(machine, job, *job.task.crews()); }
  /// The same, for a caller that has the task's crews at hand.
  bool serve(Machine& machine, Job& job, std::span<const CrewId> crews);
  /// Puts a job that `serve` found nobody for among those that wait.
  void wait_for_person(Machine& machine, Job& job);
  /// Frees the people whose machine or shift has stopped, then serves the waiting tasks in their order.
  void assign();
  /// The same in two steps, between events, where no machine or shift stops. The job's new task needs somebody else
  /// than its last.
  void ask_for_other_hands(Machine& machine, Job& job) {
    if (job.person) {
      accounting_.book(machine, floor_.now);
      free_from(job, floor_.now);
    }
    wait_for_person(machine, job);
  }
  /// It touches their machines.
  void serve_those_waiting();
  /// The next instant at which somebody comes back whom a waiting task could use; kNever if there is none.
  Instant next_return() const { return next_return_; }
  /// The next instant after now at which anybody comes back.
  Instant next_return_of_anybody() const;
  /// Whether a team or a pallet pool waits for people. Neither can be served between events.
  bool any_call_needs_events() const;

  // For work away from the machines, after `assign`.
  bool has_somebody(std::span<const CrewId> crews) const {
    return std::ranges::any_of(crews, [&](CrewId crew) { return is_at_hand(crew); });
  }
  /// None if nobody is at hand.
  CrewId take_somebody(std::span<const CrewId> crews);
  /// Books the person's work since then.
  void take_back(CrewId person, Instant since);

 private:
  /// A job whose task waits for somebody.
  struct Call {
    Machine* machine;
    Job* job;
    const std::vector<CrewId>* crews;
    int people;
    int priority;
    Instant since;
  };
  struct People {
    const Calendar::Phase* shift;
    FreePeople free;
    int count;               ///< Those who are there, with those who are
    int leaving = 0;         ///< leaving in this instant.
    int calls = 0;           ///< Those that one of them could serve.
    bool is_listed = false;  ///< Among `awaited_`.
  };

  static bool served_before(const Call& a, const Call& b);
  bool is_at_hand(CrewId crew) const { return shift(crew).open && people_[crew].free.first() <= floor_.now; }
  bool serve_team(const Call& call);
  void release_helpers(Job& job);
  /// Frees the helpers whom the job's task does not need, or the whole team if the task needs another.
  void fit_team_to_task(Machine& machine, Job& job);
  void forget(const Call& call);
  void await_returns();
  void send_off_those_leaving();
  /// For a job that goes load by load: frees those whom its tasks have no use for, unless its loader has.
  void sort_out_hands(Machine& machine, Job& job);
  void call(Machine& machine, Job& job);

  FloorState& floor_;
  Accounting& accounting_;
  Table<CrewId, People> people_;
  std::vector<Call> calls_;      ///< In the order in which they are served.
  std::vector<CrewId> awaited_;  ///< All that have calls, and perhaps some more.
  Instant next_return_ = kNever;
  bool any_leaving_ = false;
};

}  // namespace shoptwin
