#pragma once

#include <deque>
#include <set>

#include "tests/support/scenarios.hpp"

namespace shoptwin {

/// The rules of docs/rules.md once more, as plainly as can be: a minute at a time, looking at everything each time.
/// It is for generated shops without chance, and shares no code with the floor.
class Stepper {
 public:
  explicit Stepper(const Run& run);

  Outcome result;

 private:
  static constexpr Duration kMinute = std::chrono::minutes(1);
  using Need = std::pair<FixtureId, ToolId>;
  struct Batch {
    OrderId order;
    int number, first_piece, size, pieces;
    int setup = 0;
    Instant queued = kNever;  ///< kNever until its order has entered.
    GroupId on{};             ///< Where it does or did its present setup.
    bool remade = false, on_machine = false, away = false;
    Instant waits_until = kNever;
  };
  struct Chore {
    MachineState state;
    Duration left;
    std::vector<CrewId> crews;
    int lead_days = 0;
    Instant until = kNever;  ///< Of lead days that have begun.
  };
  struct Unit {
    GroupId group;
    int member;
    Batch* lot = nullptr;
    std::deque<Chore> chores{};
    Instant next_since{}, freed{-1};
    std::optional<std::pair<PartId, Setup>> set_up{};
    FamilyId family{};
    ToolId spindle{};
    std::map<ToolId, Duration> wear{};
    CrewId person{};
    Duration up{}, repair{};
  };
  struct Piece {
    Need need;
    Unit* on = nullptr;
    bool held = false;
    Instant freed{};
    Duration wear{};
  };

  const MachineGroup& spec(const Unit& unit) const { return shop_.machines[unit.group]; }
  const Order& terms(const Batch& lot) const { return shop_.orders[lot.order]; }
  const Product& part(const Batch& lot) const { return shop_.parts[terms(lot).part]; }
  const Plan& plan(const Batch& lot) const { return run_.plans.of(shop_, lot.order); }
  GroupId planned(const Batch& lot) const { return plan(lot)[lot.setup].machine; }
  bool finished(const Batch& lot) const { return lot.setup == count_of(plan(lot)); }
  bool begun(const Batch& lot) const { return lot.on_machine || lot.away || lot.waits_until != kNever; }
  bool waiting(const Batch& lot) const { return !finished(lot) && !begun(lot) && lot.queued <= now_; }
  bool is_free(const Unit& unit) const { return unit.lot == nullptr && able(unit) && !spec(unit).unlimited; }

  // In hours.cpp.
  bool works_on(CalendarId calendar, LocalDate date) const;
  bool open(CalendarId calendar, Instant at) const;
  static Duration working_day(CalendarId calendar);
  Instant end_of_lead(CalendarId calendar, int days) const;
  bool serviced(GroupId group, int member) const;
  bool able(const Unit& unit) const;

  // In lots.cpp.
  std::vector<Batch*> lots_so_far();
  bool done() const;
  int to_do(const Batch& lot, int setup) const;
  void make_lots();
  void let_orders_enter();
  void end_setup(Batch& lot);
  void send_on(Batch& lot);
  void complete(const Batch& lot);

  // In dispatch.cpp.
  bool set_up_for(const Unit& unit, const Batch& lot) const;
  std::set<Need> needs(const Batch& lot) const;
  bool lacks(const Batch& lot, bool fixture) const;
  int priority(OrderId order) const;
  Instant due(OrderId order) const;
  int preference(const Batch& lot) const;
  std::optional<std::pair<const Batch*, int>> next_in_sequence(GroupId group) const;
  std::vector<GroupId> groups_with_room(const Batch& lot) const;
  double rule_key(const Batch& lot) const;
  Unit* best_unit(const Batch& lot, GroupId group);
  bool start_best_lot();
  void start(Batch& lot, GroupId group, bool resumes);

  // In machines.cpp.
  void list_chores(Unit& unit, bool resumes, bool as_trial);
  bool wears_out(Unit& unit, ToolId tool, Duration cut);
  void end_tasks(Unit& unit);
  void fail_or_repair(Unit& unit);
  void assign_people();
  MachineState state_of(const Unit& unit) const;
  void pass_a_minute();

  const Run& run_;
  const Shop& shop_;
  Instant now_{};
  std::deque<Batch> lots_;
  std::deque<Unit> units_;
  std::vector<Piece> copies_;
};

}  // namespace shoptwin
