// What there is to do for a lot, and for one of its loads.
#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {
namespace {

std::vector<CrewId> attendants(const MachineGroup& group) {
  return group.attended ? group.crew : std::vector<CrewId>();
}

}  // namespace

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
                  const std::vector<CrewId>& crews) const {
  if (length > kNoTime)
    chores.push_back({state, std::lround(minutes(length) / spec(unit).efficiency) * kMinute, crews});
}

Duration Stepper::total(const std::deque<Chore>& chores) {
  Duration sum{};
  for (const Chore& chore : chores) sum += chore.left;
  return sum;
}

void Stepper::list_for_lot(Unit& unit) {
  const Batch& lot = *unit.lot;
  const MachineGroup& group = spec(unit);
  const Product& product = part(lot);
  const Setup setup = setup_on(unit);
  const FixtureId fixture = product.fixture_of(setup.clamping);
  std::deque<Chore>& chores = unit.work.chores;
  if (!set_up_for(unit, lot)) {
    Duration length{};
    unit.spindle = {};
    for (const Cut& cut : setup.cuts) {
      length += product.times(cut.operation, unit.group).setup_time.mean();
      if (!unit.spindle) unit.spindle = cut.tool;
    }
    for (const Batch* other : unit.company)
      length = std::max(length,
                        part(*other).times(plan(*other)[other->setup].cuts[0].operation, unit.group).setup_time.mean());
    length += group.setup_time.mean() + (fixture ? shop_.fixtures[fixture].setup_time.mean() : kNoTime);
    if (fixture && !unit.has_fixture) length += shop_.fixtures[fixture].mount_time.mean();
    if (group.changeovers.contains({unit.family, product.family}))
      length += group.changeovers.at({unit.family, product.family}).mean();
    if (!unit.resumes) add(unit, chores, MachineState::setup, length, group.setup_crew);
    if (!unit.resumes && group.first_piece) unit.inspection = Inspection::due;
    unit.set_up = {terms(lot).part, setup};
    unit.recipe = recipe(lot);
    unit.family = product.family;
  }
  if (unit.resumes) return;
  int days = 0;
  Duration lot_time{};
  for (const Cut& cut : setup.cuts) {
    days += product.times(cut.operation, unit.group).lead_days;
    lot_time += product.times(cut.operation, unit.group).lot_time.mean();
  }
  if (days > 0) chores.push_back({MachineState::run, days * working_day(group.calendar), {}, false, days});
  add(unit, chores, MachineState::run, lot_time, attendants(group));
}

std::deque<Stepper::Chore> Stepper::loading(const Unit& unit, int pieces) const {
  const FixtureId fixture = part(*unit.lot).fixture_of(setup_on(unit).clamping);
  const Duration each = spec(unit).load_time.mean() + (fixture ? shop_.fixtures[fixture].load_time.mean() : kNoTime);
  // A charge is loaded in one task.
  const int tasks = spec(unit).charge ? 1 : pieces;
  std::deque<Chore> chores;
  for (int task = 0; task < tasks; ++task)
    add(unit, chores, MachineState::load, each * pieces / tasks, spec(unit).crew);
  return chores;
}

std::deque<Stepper::Chore> Stepper::cycle(Unit& unit, int& pieces, bool as_mean, bool scraps) {
  const MachineGroup& group = spec(unit);
  const Product& product = part(*unit.lot);
  std::deque<Chore> chores;
  add(unit, chores, MachineState::load, group.pallet_change_time.mean(), {});
  for (const Cut& cut : setup_on(unit).cuts) {
    const Operation& operation = product.operations[cut.operation];
    const Times& times = product.times(cut.operation, unit.group);
    Duration for_load = times.time_per_load.mean();
    for (const Batch* other : unit.company)
      for_load = std::max(
          for_load, part(*other).times(plan(*other)[other->setup].cuts[0].operation, unit.group).time_per_load.mean());
    if (pieces > 0) add(unit, chores, MachineState::run, for_load, attendants(group));
    for (int piece = 0; piece < pieces; ++piece) {
      if (!as_mean && cut.tool && wears_out(unit, cut.tool, times.time.mean()))
        add(unit, chores, MachineState::tool_change, shop_.tools[cut.tool].replace_time.mean(), group.crew);
      if (cut.tool && std::exchange(unit.spindle, cut.tool) != cut.tool)
        add(unit, chores, MachineState::tool_change, group.tool_change_time.mean(), attendants(group));
      add(unit, chores, MachineState::run, times.time.mean(), attendants(group));
      if (operation.scrap < 1 || !scraps)
        add(unit, chores, MachineState::run, operation.rework_time.mean(), attendants(group));
    }
    if (operation.scrap == 1 && scraps) pieces = 0;
  }
  for (Chore& chore : chores) chore.in_cycle = true;
  return chores;
}

bool Stepper::wears_out(Unit& unit, ToolId tool, Duration cut) {
  const auto copy =
      std::ranges::find_if(copies_, [&](const Piece& c) { return c.on == &unit && c.need.second == tool; });
  Duration& wear = copy != copies_.end() ? copy->wear : unit.wear[tool];
  const bool worn = wear + cut > shop_.tools[tool].life.value_or(kNever);
  wear = worn ? cut : wear + cut;
  return worn;
}

}  // namespace shoptwin
