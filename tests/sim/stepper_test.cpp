#include <gtest/gtest.h>

#include <algorithm>
#include <deque>
#include <set>

#include "tests/support/generated.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

constexpr Duration kMinute = std::chrono::minutes(1);

/// The rules of docs/rules.md once more, as plainly as can be: a minute at a time, looking at everything each time.
/// It needs whole minutes and no chance, and shares no code with the floor.
class Stepper {
 public:
  explicit Stepper(const Run& run) : run_(run), shop_(run.shop()) {
    result.machines.resize(shop_.machines.size());
    result.orders.resize(shop_.orders.size());
    result.crews.resize(shop_.crews.size());
    result.fixtures_held.resize(shop_.fixtures.size());
    for (const GroupId id : shop_.machines.ids()) {
      for (int i = 0; i < shop_.machines[id].count && !shop_.machines[id].unlimited; ++i) add_machine(id, i);
    }
    for (const FixtureId id : shop_.fixtures.ids()) copies_.insert(copies_.end(), shop_.fixtures[id].count, {{id, {}}});
    for (const ToolId id : shop_.tools.ids())
      copies_.insert(copies_.end(), shop_.tools[id].count.value_or(0), {{{}, id}});
    make_lots();
    for (;; now_ += kMinute) {
      for (Unit& unit : units_) end_tasks(unit);
      for (Batch& lot : lots_) {
        if (lot.away && terms(lot).back == now_) send_on(lot);
      }
      if (now_ == shop_.horizon || done()) break;
      for (Unit& unit : units_) fail_or_repair(unit);
      while (start_best_lot()) {
      }
      if (done()) break;
      assign_people();
      pass_a_minute();
    }
  }
  Outcome result;

 private:
  using Need = std::pair<FixtureId, ToolId>;
  struct Batch {
    OrderId order;
    int pieces, setup;
    Instant queued;
    bool on_machine = false;
    int first_piece = 0, size = 0;
    bool away = false;
  };
  struct Chore {
    MachineState state;
    Duration left;
    std::vector<CrewId> crews;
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

  Unit& add_machine(GroupId group, int member) { return units_.emplace_back(Unit{group, member}); }
  const MachineGroup& spec(const Unit& unit) const { return shop_.machines[unit.group]; }
  const Order& terms(const Batch& lot) const { return shop_.orders[lot.order]; }
  const Plan& plan(const Batch& lot) const { return run_.plans.of(shop_, lot.order); }
  bool finished(const Batch& lot) const { return lot.setup == count_of(plan(lot)); }
  bool done() const {
    return shop_.horizon == kNever && std::ranges::all_of(lots_, [&](const Batch& lot) { return finished(lot); });
  }
  bool waiting(const Batch& lot) const { return !finished(lot) && !lot.on_machine && !lot.away && lot.queued <= now_; }
  bool open(CalendarId calendar) const { return shop_.calendars[calendar].at(now_).open; }
  bool serviced(GroupId group, int member) const {
    return std::ranges::any_of(shop_.machines[group].maintenance, [&](const Maintenance& one) {
      return one.member.value_or(member) == member && one.period.from <= now_ && now_ < one.period.to;
    });
  }
  bool able(const Unit& unit) const {
    return open(spec(unit).calendar) && !serviced(unit.group, unit.member) && unit.repair == kNoTime;
  }
  bool is_free(const Unit& unit) const { return unit.lot == nullptr && able(unit) && !spec(unit).unlimited; }
  bool set_up_for(const Unit& unit, const Batch& lot) const {
    return unit.set_up == std::pair(terms(lot).part, plan(lot)[lot.setup]);
  }

  std::set<Need> needs(const Batch& lot) const {
    const Setup& setup = plan(lot)[lot.setup];
    std::set<Need> all{{shop_.parts[terms(lot).part].fixture_of(setup.clamping), {}}};
    for (const Cut& cut : setup.cuts) all.insert({{}, cut.tool && shop_.tools[cut.tool].count ? cut.tool : ToolId()});
    all.erase(Need());
    return all;
  }
  bool lacks(const Batch& lot, bool fixture) const {
    return std::ranges::any_of(needs(lot), [&](const Need& need) {
      return static_cast<bool>(need.first) == fixture &&
             std::ranges::none_of(copies_, [&](const Piece& c) { return c.need == need && !c.held; });
    });
  }

  int to_do(const Batch& lot, int setup) const {
    return lot.pieces - std::clamp(terms(lot).done(setup) - lot.first_piece, 0, lot.size);
  }

  void make_lots() {
    std::map<GroupId, int> placed;
    std::map<Need, int> taken;
    for (const OrderId id : shop_.orders.ids()) {
      const Order& order = shop_.orders[id];
      for (int made = 0; made < order.quantity - order.lost; made += order.lot_size) {
        const int size = std::min(order.lot_size, order.quantity - order.lost - made);
        Batch& lot = lots_.emplace_back(Batch{id, size, 0, order.release, false, made, size});
        while (!finished(lot) && to_do(lot, lot.setup) == 0) ++lot.setup;
        lot.away = order.back != kNever && lot.setup == order.at_setup;
        if (finished(lot)) complete(lot);
        if (finished(lot) || lot.away || to_do(lot, lot.setup) == size) continue;
        const GroupId group = plan(lot)[lot.setup].machine;
        const auto spare = [&](const Need& need) {
          return taken[need] < std::ranges::count(copies_, need, &Piece::need);
        };
        const bool room = shop_.machines[group].unlimited || placed[group] < shop_.machines[group].count;
        if (!room || !std::ranges::all_of(needs(lot), spare)) continue;
        ++placed[group];
        for (const Need& need : needs(lot)) ++taken[need];
        start(lot, true);
      }
    }
  }

  void complete(const Batch& lot) {
    result.orders[lot.order].good += lot.pieces;
    int lots = 0;
    for (const Batch& other : lots_) lots += other.order == lot.order && finished(other) ? 1 : 0;
    if (lots == terms(lot).lots()) result.orders[lot.order].completion = now_;
  }

  double rule_key(const Batch& lot) const {
    const auto work = [&](int from, int to) {
      double total = 0;
      for (int s = from; s < to; ++s) {
        for (const Cut& cut : plan(lot)[s].cuts) {
          const Operation& operation = shop_.parts[terms(lot).part].operations[cut.operation];
          total += minutes(operation.on(plan(lot)[s].machine).lot_time +
                           to_do(lot, s) * operation.time_on(plan(lot)[s].machine));
        }
      }
      return total;
    };
    const double left = work(lot.setup, count_of(plan(lot)));
    const bool ready =
        std::ranges::any_of(units_, [&](const Unit& unit) { return is_free(unit) && set_up_for(unit, lot); });
    const double ratio = terms(lot).due == kNever ? 1e18 : minutes(terms(lot).due - now_) / std::max(left, 1.0);
    return std::array{
        0.0, work(lot.setup, lot.setup + 1), minutes(terms(lot).due), ratio, -left, ready ? 0.0 : 1.0}[static_cast<int>(
        run_.scenario().dispatching.rule)];
  }

  bool start_best_lot() {
    Batch* best = nullptr;
    const auto rank = [&](const Batch& lot) {
      return std::tuple(-terms(lot).priority, rule_key(lot), lot.queued, terms(lot).release);
    };
    for (Batch& lot : lots_) {
      if (!waiting(lot)) continue;
      const GroupId group = plan(lot)[lot.setup].machine;
      const bool room =
          shop_.machines[group].unlimited
              ? open(shop_.machines[group].calendar) && !serviced(group, 0)
              : std::ranges::any_of(units_, [&](const Unit& unit) { return unit.group == group && is_free(unit); });
      if (room && !lacks(lot, true) && !lacks(lot, false) && (best == nullptr || rank(lot) < rank(*best))) best = &lot;
    }
    if (best != nullptr) start(*best, false);
    return best != nullptr;
  }

  void start(Batch& lot, bool resumes) {
    const GroupId group = plan(lot)[lot.setup].machine;
    Unit* unit = shop_.machines[group].unlimited ? &add_machine(group, count_of(units_)) : nullptr;
    const auto rank = [&](const Unit& one) {
      return std::tuple(one.lot != nullptr, !is_free(one), !set_up_for(one, lot), one.freed);
    };
    for (Unit& one : units_) {
      if (!spec(one).unlimited && one.group == group && (unit == nullptr || rank(one) < rank(*unit))) unit = &one;
    }
    for (Piece& copy : copies_) {
      if (copy.on == unit && !needs(lot).contains(copy.need)) copy.on = nullptr;
    }
    for (const Need& need : needs(lot)) {
      Piece& copy = *std::ranges::min_element(copies_, {}, [&](const Piece& c) {
        return std::tuple(c.need != need || c.held, c.on != unit, c.on != nullptr, c.on != nullptr ? c.freed : kNoTime);
      });
      if (copy.on != nullptr && copy.on != unit) copy.on->set_up.reset();
      copy.on = unit;
      copy.held = true;
    }
    lot.on_machine = true;
    unit->lot = &lot;
    unit->next_since = now_;
    list_chores(*unit, resumes);
    end_tasks(*unit);
  }

  void list_chores(Unit& unit, bool resumes) {
    Batch& lot = *unit.lot;
    const MachineGroup& group = spec(unit);
    const Product& part = shop_.parts[terms(lot).part];
    const Setup& setup = plan(lot)[lot.setup];
    const FixtureId fixture = part.fixture_of(setup.clamping);
    const std::vector<CrewId> attendants = group.attended ? group.crew : std::vector<CrewId>();
    const auto add = [&](MachineState state, Duration length, const std::vector<CrewId>& crews) {
      if (length > kNoTime) unit.chores.push_back({state, length, crews});
    };
    if (!set_up_for(unit, lot)) {
      Duration length = run_.scenario().equipment.changeover(unit.group, fixture);
      unit.spindle = {};
      for (const Cut& cut : setup.cuts) {
        length += part.operations[cut.operation].on(unit.group).setup_time;
        if (!unit.spindle) unit.spindle = cut.tool;
      }
      if (group.changeovers.contains({unit.family, part.family}))
        length += group.changeovers.at({unit.family, part.family}).mean();
      if (!resumes) add(MachineState::setup, length, group.setup_crew);
      if (!resumes && now_ >= shop_.warmup) ++result.machines[unit.group].setups;
      unit.set_up = {terms(lot).part, setup};
      unit.family = part.family;
    }
    for (const Cut& cut : setup.cuts)
      add(MachineState::run, resumes ? kNoTime : part.operations[cut.operation].on(unit.group).lot_time, attendants);
    for (int left = to_do(lot, lot.setup); left > 0; left -= part.pieces_per_load(setup.clamping)) {
      int loaded = std::min(left, part.pieces_per_load(setup.clamping));
      for (int piece = 0; piece < loaded; ++piece)
        add(MachineState::load, run_.scenario().equipment.loading(unit.group, fixture), group.crew);
      for (const Cut& cut : setup.cuts) {
        const Duration time = part.operations[cut.operation].time_on(unit.group);
        for (int piece = 0; piece < loaded; ++piece) {
          if (cut.tool && wears_out(unit, cut.tool, time))
            add(MachineState::tool_change, shop_.tools[cut.tool].replace_time.mean(), group.crew);
          if (cut.tool && std::exchange(unit.spindle, cut.tool) != cut.tool)
            add(MachineState::tool_change, group.tool_change_time.mean(), attendants);
          add(MachineState::run, time, attendants);
        }
        if (part.work[cut.operation].scrap == 1) lot.pieces -= std::exchange(loaded, 0);
      }
    }
  }

  bool wears_out(Unit& unit, ToolId tool, Duration cut) {
    const auto copy =
        std::ranges::find_if(copies_, [&](const Piece& c) { return c.on == &unit && c.need.second == tool; });
    Duration& wear = copy != copies_.end() ? copy->wear : unit.wear[tool];
    const bool worn = wear + cut > shop_.tools[tool].life.value_or(kNever);
    wear = worn ? cut : wear + cut;
    return worn;
  }

  void end_tasks(Unit& unit) {
    if (unit.lot == nullptr) return;
    if (!unit.chores.empty() && unit.chores.front().left == kNoTime) {
      unit.chores.pop_front();
      unit.next_since = now_;
      if (unit.chores.empty() || !contains(unit.chores.front().crews, unit.person)) unit.person = {};
    }
    if (!unit.chores.empty()) return;
    Batch& lot = *std::exchange(unit.lot, nullptr);
    unit.freed = now_;
    for (Piece& copy : copies_) {
      if (copy.on == &unit) copy = {copy.need, spec(unit).unlimited ? nullptr : &unit, false, now_, copy.wear};
    }
    lot.on_machine = false;
    send_on(lot);
  }

  void send_on(Batch& lot) {
    const GroupId from = plan(lot)[lot.setup++].machine;
    lot.away = false;
    while (!finished(lot) && to_do(lot, lot.setup) == 0) ++lot.setup;
    if (finished(lot)) return complete(lot);
    lot.queued = now_ + (plan(lot)[lot.setup].machine == from ? kNoTime : shop_.move_time.mean());
  }

  void fail_or_repair(Unit& unit) {
    const auto& failures = spec(unit).failures;
    if (!failures || unit.up < failures->between.mean() || (spec(unit).unlimited && unit.lot == nullptr)) return;
    unit.up = kNoTime;
    unit.repair = failures->repair.mean();
    if (now_ >= shop_.warmup) ++result.machines[unit.group].failures;
  }

  void assign_people() {
    std::vector<Unit*> asking;
    for (Unit& unit : units_) {
      if (unit.person && !(able(unit) && open(shop_.crews[unit.person].calendar))) unit.person = {};
      if (unit.lot != nullptr && able(unit) && !unit.person) asking.push_back(&unit);
    }
    std::ranges::sort(asking, {}, [&](const Unit* u) {
      return std::tuple(-terms(*u->lot).priority, u->next_since, u->group, u->member);
    });
    for (Unit* unit : asking) {
      for (const CrewId crew : unit->chores.front().crews) {
        const bool spare = open(shop_.crews[crew].calendar) &&
                           std::ranges::count(units_, crew, &Unit::person) < shop_.crews[crew].count;
        if (spare && !unit->person) unit->person = crew;
      }
    }
  }

  MachineState state_of(const Unit& unit) const {
    if (!open(spec(unit).calendar)) return MachineState::closed;
    if (serviced(unit.group, unit.member)) return MachineState::maintenance;
    if (unit.repair > kNoTime) return MachineState::down;
    if (unit.lot != nullptr)
      return unit.chores.front().crews.empty() || unit.person ? unit.chores.front().state : MachineState::waiting_crew;
    int ahead = 0;
    for (const Unit& other : units_)
      ahead += other.group == unit.group && other.member < unit.member && is_free(other) ? 1 : 0;
    for (const bool fixture : {true, false}) {
      for (const Batch& lot : lots_) {
        if (!waiting(lot) || plan(lot)[lot.setup].machine != unit.group || !lacks(lot, fixture) ||
            (!fixture && lacks(lot, true)))
          continue;
        if (ahead-- == 0) return fixture ? MachineState::waiting_fixture : MachineState::waiting_tool;
      }
    }
    return MachineState::idle;
  }

  void pass_a_minute() {
    const Duration counted = now_ >= shop_.warmup ? kMinute : kNoTime;
    std::vector<std::pair<Unit*, MachineState>> states;
    for (Unit& unit : units_) {
      if (unit.lot != nullptr || !spec(unit).unlimited) states.emplace_back(&unit, state_of(unit));
    }
    for (const auto& [unit, state] : states) {
      result.machines[unit->group].states[static_cast<std::size_t>(state)] += counted;
      if (unit->person) result.crews[unit->person].working += counted;
      if (is_busy(state)) unit->chores.front().left -= kMinute;
      if (state == MachineState::down) unit->repair -= kMinute;
      const auto& failures = spec(*unit).failures;
      if (failures && (failures->on_open_clock ? state > MachineState::down : is_busy(state))) unit->up += kMinute;
    }
    for (const Piece& copy : copies_) {
      if (copy.held && copy.need.first) result.fixtures_held[copy.need.first] += counted;
    }
  }

  const Run& run_;
  const Shop& shop_;
  Instant now_{};
  std::deque<Batch> lots_;
  std::deque<Unit> units_;
  std::vector<Piece> copies_;
};

TEST(GeneratedShops, TheFloorAgreesWithAPlainMinuteByMinuteStepper) {
  const char* wanted = std::getenv("SHOPTWIN_STEPPER_SHOPS");
  for (int seed = 0; seed < (wanted != nullptr ? std::stoi(wanted) : 48) && !HasFailure(); ++seed) {
    const std::string yaml = generated_shop(seed, {.chance = false});
    SCOPED_TRACE(yaml);
    const auto run = simulated(yaml);
    const Outcome& floor = outcome_of(run);
    const Outcome plain = Stepper(run).result;
    for (const OrderId id : floor.orders.ids()) {
      EXPECT_EQ(floor.orders[id].completion.count(), plain.orders[id].completion.count());
      EXPECT_EQ(floor.orders[id].good, plain.orders[id].good);
    }
    for (const GroupId id : floor.machines.ids()) {
      const GroupOutcome& group = floor.machines[id];
      EXPECT_TRUE(group.states == plain.machines[id].states) << id.index();
      EXPECT_EQ(std::pair(group.setups, group.failures),
                std::pair(plain.machines[id].setups, plain.machines[id].failures));
    }
    for (const CrewId id : floor.crews.ids())
      EXPECT_EQ(floor.crews[id].working.count(), plain.crews[id].working.count());
    EXPECT_TRUE(floor.fixtures_held == plain.fixtures_held);
  }
}

}  // namespace
}  // namespace shoptwin
