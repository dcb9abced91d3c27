// What there is to do for a lot, and for one of its loads.
#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

Setup Stepper::setup_on(const Unit& unit) const {
  Setup setup = plan(*unit.lot)[unit.lot->setup];
  setup.machine = unit.group;
  return setup;
}

int Stepper::load_size(const Batch& lot, GroupId group) const {
  const std::optional<Charge>& charge = shop_.machines[group].charge;
  return charge ? charge->pieces : part(lot).pieces_per_load(plan(lot)[lot.setup].clamping);
}

void Stepper::add(const Unit& unit, std::deque<Chore>& chores, MachineState state, Duration length,
                  const std::vector<CrewId>& crews, int people) const {
  if (length > kNoTime)
    chores.push_back({state, std::lround(minutes(length) / spec(unit).efficiency) * kMinute, crews, unit.lot, people});
}

Duration Stepper::total(const std::deque<Chore>& chores) {
  Duration sum{};
  for (const Chore& chore : chores) sum += chore.left;
  return sum;
}

Duration Stepper::changeover(const Batch& lot, GroupId id, FamilyId before, bool has_fixture) const {
  const MachineGroup& group = shop_.machines[id];
  Duration length = group.setup_time.mean();
  for (const Cut& cut : plan(lot)[lot.setup].cuts) length += part(lot).times(cut.operation, id).setup_time.mean();
  if (fixture(lot)) length += shop_.fixtures[fixture(lot)].setup_time.mean();
  if (fixture(lot) && !has_fixture) length += shop_.fixtures[fixture(lot)].mount_time.mean();
  if (group.changeovers.contains({before, part(lot).family}))
    length += group.changeovers.at({before, part(lot).family}).mean();
  return length;
}

void Stepper::list_for_lot(Unit& unit) {
  const Batch& lot = *unit.lot;
  if (!set_up_for(unit, lot)) {
    const std::vector<ToolId> all = tools(lot, lot.setup);
    unit.spindle = all.empty() ? ToolId() : all.front();
    unit.table = {};
    Duration length = changeover(lot, unit.group, unit.family, unit.has_fixture) + unit.tool_loading;
    for (const Batch* other : unit.company) length = std::max(length, changeover(*other, unit.group, {}, false));
    if (!unit.resumes) add(unit, unit.work.chores, MachineState::setup, length, people(lot, unit.group).setters);
    if (!unit.resumes && spec(unit).first_piece) unit.inspection = Inspection::due;
    unit.set_up = setup_for(lot, unit.group);
    unit.recipe = recipe(lot);
    unit.family = part(lot).family;
  }
  if (!unit.resumes) list_lot_time(unit);
}

void Stepper::list_lot_time(Unit& unit) {
  const Product& product = part(*unit.lot);
  int days = 0;
  Duration lot_time{};
  for (const Cut& cut : setup_on(unit).cuts) {
    days += product.times(cut.operation, unit.group).lead_days;
    lot_time += product.times(cut.operation, unit.group).lot_time.mean();
  }
  std::deque<Chore>& chores = unit.work.chores;
  if (days > 0) {
    chores.push_back({MachineState::run, days * working_day(spec(unit).calendar), {}, unit.lot});
    chores.back().lead_days = days;
  }
  const People hands = people(*unit.lot, unit.group);
  add(unit, chores, MachineState::run, lot_time, hands.attendants, hands.count);
}

std::deque<Stepper::Chore> Stepper::loading(const Unit& unit, int pieces) const {
  const FixtureId held_in = fixture(*unit.lot);
  const Duration each = spec(unit).load_time.mean() + (held_in ? shop_.fixtures[held_in].load_time.mean() : kNoTime);
  // A charge is loaded in one task.
  const int tasks = spec(unit).charge ? 1 : pieces;
  const People hands = people(*unit.lot, unit.group);
  std::deque<Chore> chores;
  for (int task = 0; task < tasks; ++task)
    add(unit, chores, MachineState::load, each * pieces / tasks, hands.crew, hands.count);
  return chores;
}

void Stepper::list_cut(Unit& unit, std::deque<Chore>& chores, ToolId tool, Duration time, bool as_mean) {
  const People hands = people(*unit.lot, unit.group);
  const bool has_sisters = tool && shop_.tools[tool].sisters > 0;
  if (!as_mean && tool && time > kNoTime && (has_sisters || wears_out(unit, tool, time))) {
    const Duration length =
        std::lround(minutes(shop_.tools[tool].replace_time.mean()) / spec(unit).efficiency) * kMinute;
    chores.push_back({MachineState::tool_change, length, hands.crew, unit.lot, spec(unit).attended ? hands.count : 1,
                      true, tool, has_sisters ? time : kNoTime});
  }
  if (tool && unit.spindle && unit.spindle != tool)
    add(unit, chores, MachineState::tool_change, spec(unit).tool_change_time.mean(), hands.attendants, hands.count);
  if (tool) unit.spindle = tool;
  add(unit, chores, MachineState::run, time, hands.attendants, hands.count);
}

void Stepper::list_turn(Unit& unit, std::deque<Chore>& chores, DirectionId direction) {
  const People hands = people(*unit.lot, unit.group);
  if (unit.table && unit.table != direction)
    add(unit, chores, MachineState::tool_change, spec(unit).index_time.mean(), hands.attendants, hands.count);
  unit.table = direction;
}

void Stepper::list_program(Unit& unit, std::deque<Chore>& chores, const Operation& operation, bool as_mean) {
  const std::vector<RandomDuration>& times = operation.on(unit.group).given.tool_times;
  for (std::size_t call = 0; call < times.size(); ++call)
    list_cut(unit, chores, operation.tool_set.empty() ? ToolId() : operation.tool_set[call].tool, times[call].mean(),
             as_mean);
}

std::deque<Stepper::Chore> Stepper::cycle(Unit& unit, int& pieces, bool as_mean, bool scraps) {
  const Product& product = part(*unit.lot);
  const People hands = people(*unit.lot, unit.group);
  std::deque<Chore> chores;
  if (spec(unit).pool == 0) add(unit, chores, MachineState::load, spec(unit).pallet_change_time.mean(), {});
  DirectionId home;
  for (const Cut& cut : setup_on(unit).cuts) {
    if (pieces > 0 && cut.direction) list_turn(unit, chores, cut.direction);
    if (!home) home = unit.table;
    const Operation& operation = product.operations[cut.operation];
    const Times& times = product.times(cut.operation, unit.group);
    Duration for_load = times.time_per_load.mean();
    for (const Batch* other : unit.company)
      for_load = std::max(
          for_load, part(*other).times(plan(*other)[other->setup].cuts[0].operation, unit.group).time_per_load.mean());
    if (pieces > 0) add(unit, chores, MachineState::run, for_load, hands.attendants, hands.count);
    const bool has_program = !operation.program.empty();
    if (pieces > 0 && has_program) list_program(unit, chores, operation, as_mean);
    const std::vector<SetTool> set =
        operation.tool_set.empty() || has_program ? std::vector<SetTool>{{cut.tool}} : operation.tool_set;
    for (const SetTool& one : set) {
      for (int piece = 0; piece < pieces; ++piece) {
        list_cut(unit, chores, one.tool, times.time.mean() / count_of(set), as_mean);
        if (&one == &set.back() && (operation.scrap < 1 || !scraps))
          add(unit, chores, MachineState::run, operation.rework_time.mean(), hands.attendants, hands.count);
      }
    }
    if (operation.scrap == 1 && scraps) pieces = 0;
  }
  if (spec(unit).pool > 0) {
    list_turn(unit, chores, home);
    unit.table = {};
  }
  for (Chore& chore : chores) chore.in_cycle = true;
  return chores;
}

}  // namespace shoptwin
