#pragma once

#include <cassert>
#include <deque>

#include "sim/engine/machine.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {

/// Things that come and go during a run. They never move, and those that have gone are used again.
template <class Thing>
class Recycled {
 public:
  Thing& take() {
    if (spare_.empty()) {
      things_.emplace_back().index = made_++;
      return things_.back();
    }
    Thing& thing = *spare_.back();
    spare_.pop_back();
    return thing;
  }
  void give_back(Thing& thing) { spare_.push_back(&thing); }
  Thing& operator[](int index) { return things_[index]; }
  int most_at_once() const { return made_; }
  std::deque<Thing>& all() { return things_; }
  const std::deque<Thing>& all() const { return things_; }

 private:
  std::deque<Thing> things_;
  std::vector<Thing*> spare_;
  int made_ = 0;
};

/// Whether the group's machines may be open while none of their crew is on shift.
bool can_be_left_alone(const Shop& shop, const MachineGroup& group);

class Sisters;

/// What the concerns of the floor share during one run.
struct FloorState {
  FloorState(const RouteBook& routes, const Schedule& decided, Sampling sampling, Keep wanted, Until until);

  /// Brings the machine's countdowns up to now. It must come before anything about the machine changes.
  void touch(Machine& machine);
  /// Touches a machine whose job goes load by load, and notes that the job may be able to go on.
  void wake(Machine& machine) {
    touch(machine);
    woken.push_back(&machine);
  }
  /// Notes that the group's machines, queue or kits have changed.
  void touch(Group& group) {
    if (!std::exchange(group.changed, true)) changed_groups.push_back(&group);
    if (!std::exchange(group.undecided, true)) undecided_groups.push_back(&group);
  }
  /// Its failures are drawn from `owner` and the group's name.
  Machine& add_machine(Group& group, int member, std::uint64_t owner);
  Machine& add_station(Machine& spindle);
  bool is_on_shift(CrewId crew) const { return phases[shop.crews[crew].calendar].open; }
  /// Whether a task for these people could be done now, if they were free. Null stands for a task that needs nobody.
  bool any_on_shift(const std::vector<CrewId>* crews) const {
    return crews == nullptr || std::ranges::any_of(*crews, [&](CrewId crew) { return is_on_shift(crew); });
  }
  /// The part of the time from then until now that lies in the window.
  Duration in_window_since(Instant from) const { return std::max(kNoTime, now - std::max(from, shop.warmup)); }
  /// Whether a part-done lot of the order is on a machine for this setup at the start.
  bool resumes(OrderId order, int setup) const { return std::ranges::binary_search(resumed, OrderSetup{order, setup}); }
  /// A calendar's phase at any instant. The last answer is kept, because most questions are about the same shift.
  Calendar::Phase phase_at(CalendarId calendar, Instant at) {
    auto& [from, phase] = looked_up_[calendar];
    if (at < from || at >= phase.until) looked_up_[calendar] = {at, shop.calendars[calendar].at(at)};
    return phase;
  }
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
  bool passes_horizon;              ///< See Until::all_done.
  Instant horizon;                  ///< kNever if the run ends with its work.
  std::vector<OrderSetup> resumed;  ///< See lots_on_machines.
  bool has_sisters;
  bool books_costs;            ///< See own_costs.hpp.
  Sisters* sisters = nullptr;  ///< Jobs ask it before they cut with a tool that has any.

  Instant now{};
  Instant last_instant;  ///< The horizon, or the limit of a run.
  EventClock clock;
  Table<CalendarId, Calendar::Phase> phases;
  Table<GroupId, Group> groups;
  Recycled<Machine> machine_store;
  std::vector<Machine*> machines;
  Recycled<Lot> lots;
  std::vector<Machine*> touched;
  std::vector<Machine*> woken;
  std::vector<Group*> changed_groups;
  std::vector<Group*> undecided_groups;
  Replication result;

 private:
  Machine& new_machine(Group& group, int member);
  void let_pass_for_loads(Machine& machine, Duration elapsed);

  Table<CalendarId, std::pair<Instant, Calendar::Phase>> looked_up_;
};

}  // namespace shoptwin
