#pragma once

#include <deque>

#include "planner/dice.hpp"
#include "sim/floor/event_clock.hpp"
#include "sim/floor/ranking.hpp"
#include "sim/simulate.hpp"

namespace shoptwin {

/// Things that come and go during a run. They never move, and those that have gone are used again.
template <class Thing>
class Recycled {
 public:
  Thing& take() {
    if (spare_.empty()) {
      things_.emplace_back().index = count_of(things_);
      return things_.back();
    }
    Thing& thing = *spare_.back();
    spare_.pop_back();
    return thing;
  }
  void give_back(Thing& thing) { spare_.push_back(&thing); }
  Thing& operator[](int index) { return things_[index]; }
  std::deque<Thing>& all() { return things_; }
  const std::deque<Thing>& all() const { return things_; }

 private:
  std::deque<Thing> things_;
  std::vector<Thing*> spare_;
};

/// An order that has been released.
struct OpenOrder {
  int index = 0;
  const Order* terms = nullptr;
  OrderId named;   ///< None for an arrival.
  int source = 0;  ///< As in Stretch::order.
  int number = 0;  ///< Within its stream.
  const Route* route = nullptr;
  Instant release{};
  Instant due{};
  int lots_left = 0;
  OrderOutcome outcome;
};

struct Lot {
  enum class Where : char { gone, away, moving, queue, machine };

  Rank rank;
  int index = 0;
  Where where = Where::gone;
  OpenOrder* order = nullptr;
  const SetupSheet* sheet = nullptr;
  int number = 0;
  int setup = 0;
  int size = 0;                 ///< The pieces that it began with; they keep their numbers.
  int pieces = 0;               ///< Those not scrapped.
  std::vector<bool> scrapped;   ///< Empty until one is.
  std::uint64_t key = 0;        ///< For what is drawn once for the lot.
  std::uint64_t piece_key = 0;  ///< For what is drawn for each piece; the same for all lots of an order.
  int seat = -1;                ///< In its kit's queue; -1 where a sequence lists it.
  int kind_seat = -1;           ///< In the queue of its kind of setup.
  int visit = -1;
  Instant left{};  ///< When it left its last machine.
  bool keeps_account = false;
  TimeAccount account;
  std::vector<Duration> waits_at_entry;

  bool holds(int piece) const { return scrapped.empty() || !scrapped[piece]; }
  /// The pieces that were through its present setup at the start. They are its first, and none of them is scrapped.
  int done_before() const { return order->terms->done_in(number, setup); }
  int pieces_left() const { return pieces - done_before(); }
};

/// What a machine does next for its lot.
struct Task {
  MachineState state = MachineState::idle;  ///< `idle`: nothing is left to do.
  Duration left{};
  const std::vector<CrewId>* crews = nullptr;  ///< Any one person of these; null: nobody.
  Instant next_since{};
  int scraps = -1;  ///< The piece that is lost at its end.
  ToolId replaces;
};

/// How far a lot has come in its tasks on one machine.
struct TaskCursor {
  enum class Next : char { changeover, lot_time, next_load, load, replace, tool_change, cut };

  Next next = Next::changeover;
  int load_begin = 0;
  int load_end = 0;
  int piece = 0;
  int line = 0;
  Duration cut{};
};

struct Machine;

/// A physical fixture or counted tool.
struct Copy {
  int pool = 0;
  Machine* on = nullptr;  ///< Null: in the store.
  bool held = false;
  Instant since{};  ///< When it was last taken or freed.
  Duration wear{};
  int last_visit = -1;
};

struct Group;

struct Machine {
  int index = 0;
  Group* group = nullptr;
  int member = 0;
  int place = 0;  ///< Among the group's present members.

  Lot* lot = nullptr;
  int pieces_taken = 0;  ///< The lot's pieces when it came.
  Task task;
  TaskCursor cursor;
  CrewId person;
  bool running = false;
  bool between_tasks = false;  ///< A task ends at `since`, and `task` is already the one after it.
  bool wants_person = false;
  bool touched = false;
  Instant since{};  ///< The time left in its task, to its failure and in its repair are as of then.
  EventClock::Ticket ticket = EventClock::kNoTicket;

  int set_up_for = -1;
  FamilyId family;
  ToolId spindle;
  Instant freed{-1};
  int last_visit = -1;
  std::vector<Copy*> copies;
  std::vector<std::pair<ToolId, Duration>> own_wear;

  int services = 0;  ///< Maintenance periods that it is in.
  bool down = false;
  Duration until_failure = kNever;
  Duration repair_left{};
  std::uint64_t failure_key = 0;

  MachineState state = MachineState::idle;
  Instant state_since{};
  int last_stretch = -1;
  int day = 0;

  /// Open and not in maintenance.
  inline bool in_service() const;
  bool can_work() const { return !down && in_service(); }
  bool free() const { return lot == nullptr && can_work(); }
};

struct Group {
  MachineId id;
  const MachineGroup* spec = nullptr;
  const Calendar::Phase* phase = nullptr;
  std::vector<Machine*> members;
  int hired = 0;     ///< In an unlimited group, the machines so far.
  int services = 0;  ///< Maintenance periods of the whole group that it is in.
  Instant next_service = kNever;
  bool changed = false;    ///< In this instant.
  bool undecided = false;  ///< A lot may be able to start.

  bool in_service() const { return phase->open && services == 0; }
};

bool Machine::in_service() const { return services == 0 && group->in_service(); }

/// What the concerns of the floor share during one run.
struct FloorState {
  FloorState(const RouteBook& routes, const Schedule& decided, Draws draws, Keep wanted);

  /// Brings the machine's countdowns up to now. It must come before anything about the machine changes.
  void touch(Machine& machine);
  /// Notes that the group's machines, queue or kits have changed.
  void touch(Group& group) {
    if (!std::exchange(group.changed, true)) changed_groups.push_back(&group);
    if (!std::exchange(group.undecided, true)) undecided_groups.push_back(&group);
  }
  Machine& add_machine(Group& group, int member);
  /// Whether a part-done lot of the order is on a machine for this setup at the start.
  bool resumes(OrderId order, int setup) const { return std::ranges::binary_search(resumed, Turn{order, setup}); }
  /// What begins with the window is in it, and what ends then belongs to the warm-up.
  bool in_window(Instant at) const { return at >= shop.warmup; }
  bool ends_in_window(Instant at) const { return at > shop.warmup || shop.warmup == kNoTime; }
  Duration draw(const RandomDuration& duration, std::uint64_t draw_key) const {
    return on_means ? duration.mean() : duration.draw(draw_key);
  }

  const RouteBook& book;
  const Shop& shop;
  const Schedule& schedule;
  Keep keep;
  std::uint64_t key;
  bool on_means;
  Instant horizon;
  std::vector<Turn> resumed;  ///< See lots_on_machines.

  Instant now{};
  EventClock clock;
  Table<CalendarId, Calendar::Phase> phases;
  Table<MachineId, Group> groups;
  Recycled<Machine> machine_store;
  std::vector<Machine*> machines;
  Recycled<Lot> lots;
  std::vector<Machine*> touched;
  std::vector<Group*> changed_groups;
  std::vector<Group*> undecided_groups;
  Replication result;
};

/// What a draw is for; part of its key.
enum class Purpose : std::uint64_t {
  machine_setup,
  fixture_setup,
  operation_setup,
  family_change,
  lot_time,
  machine_load,
  fixture_load,
  replacement,
  tool_change,
  cut,
  scrap,
  move,
  failure,
  repair,
  gap,
  part,
  order,
  stream
};

constexpr std::uint64_t key_for(std::uint64_t owner, Purpose purpose, int number = 0) {
  return subkey(owner, static_cast<std::uint64_t>(number) * 32 + static_cast<std::uint64_t>(purpose));
}

}  // namespace shoptwin
