#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

/// A trial only adds up the time, without tool replacements.
void Stepper::list_chores(Unit& unit, bool resumes, bool as_trial) {
  Batch& lot = *unit.lot;
  const MachineGroup& group = spec(unit);
  const Product& product = part(lot);
  Setup setup = plan(lot)[lot.setup];
  setup.machine = unit.group;
  const FixtureId id = product.fixture_of(setup.clamping);
  const Fixture fixture = id ? shop_.fixtures[id] : Fixture();
  const auto times = [&](const Cut& cut) -> const Times& { return product.times(cut.operation, unit.group); };
  const std::vector<CrewId> attendants = group.attended ? group.crew : std::vector<CrewId>();
  const auto add = [&](MachineState state, Duration length, const std::vector<CrewId>& crews) {
    if (length > kNoTime)
      unit.chores.push_back({state, std::lround(minutes(length) / group.efficiency) * kMinute, crews});
  };
  if (!set_up_for(unit, lot)) {
    Duration length = group.setup_time.mean() + fixture.setup_time.mean();
    unit.spindle = {};
    for (const Cut& cut : setup.cuts) {
      length += times(cut).setup_time.mean();
      if (!unit.spindle) unit.spindle = cut.tool;
    }
    if (group.changeovers.contains({unit.family, product.family}))
      length += group.changeovers.at({unit.family, product.family}).mean();
    if (!resumes) add(MachineState::setup, length, group.setup_crew);
    unit.set_up = {terms(lot).part, setup};
    unit.family = product.family;
  }
  int days = 0;
  Duration lot_time{};
  for (const Cut& cut : setup.cuts) {
    days += times(cut).lead_days;
    lot_time += times(cut).lot_time.mean();
  }
  if (!resumes && days > 0) unit.chores.push_back({MachineState::run, days * working_day(group.calendar), {}, days});
  if (!resumes) add(MachineState::run, lot_time, attendants);
  for (int left = to_do(lot, lot.setup); left > 0; left -= product.pieces_per_load(setup.clamping)) {
    int loaded = std::min(left, product.pieces_per_load(setup.clamping));
    for (int piece = 0; piece < loaded; ++piece)
      add(MachineState::load, group.load_time.mean() + fixture.load_time.mean(), group.crew);
    for (const Cut& cut : setup.cuts) {
      const Work& work = product.work[cut.operation];
      for (int piece = 0; piece < loaded; ++piece) {
        if (!as_trial && cut.tool && wears_out(unit, cut.tool, times(cut).time.mean()))
          add(MachineState::tool_change, shop_.tools[cut.tool].replace_time.mean(), group.crew);
        if (cut.tool && std::exchange(unit.spindle, cut.tool) != cut.tool)
          add(MachineState::tool_change, group.tool_change_time.mean(), attendants);
        add(MachineState::run, times(cut).time.mean(), attendants);
        if (work.scrap < 1) add(MachineState::run, work.rework_time.mean(), attendants);
      }
      if (work.scrap == 1) lot.pieces -= std::exchange(loaded, 0);
    }
  }
}

bool Stepper::wears_out(Unit& unit, ToolId tool, Duration cut) {
  const auto copy =
      std::ranges::find_if(copies_, [&](const Piece& c) { return c.on == &unit && c.need.second == tool; });
  Duration& wear = copy != copies_.end() ? copy->wear : unit.wear[tool];
  const bool worn = wear + cut > shop_.tools[tool].life.value_or(kNever);
  wear = worn ? cut : wear + cut;
  return worn;
}

void Stepper::end_tasks(Unit& unit) {
  if (unit.lot == nullptr) return;
  if (!unit.chores.empty() &&
      (unit.chores.front().lead_days > 0 ? unit.chores.front().until == now_ : unit.chores.front().left == kNoTime)) {
    unit.chores.pop_front();
    unit.next_since = now_;
    if (unit.chores.empty() || !contains(unit.chores.front().crews, unit.person)) unit.person = {};
  }
  if (!unit.chores.empty()) {
    Chore& next = unit.chores.front();
    if (next.lead_days > 0 && next.until == kNever) next.until = end_of_lead(spec(unit).calendar, next.lead_days);
    return;
  }
  Batch& lot = *std::exchange(unit.lot, nullptr);
  unit.freed = now_;
  for (Piece& copy : copies_) {
    if (copy.on == &unit) copy = {copy.need, spec(unit).unlimited ? nullptr : &unit, false, now_, copy.wear};
  }
  end_setup(lot);
}

void Stepper::fail_or_repair(Unit& unit) {
  const auto& failures = spec(unit).failures;
  if (!failures || unit.up < failures->between.mean() || (spec(unit).unlimited && unit.lot == nullptr)) return;
  unit.up = kNoTime;
  unit.repair = failures->repair.mean();
  if (now_ >= shop_.warmup) ++result.machines[unit.group].failures;
}

void Stepper::assign_people() {
  std::vector<Unit*> asking;
  for (Unit& unit : units_) {
    if (unit.person && !(able(unit) && open(shop_.crews[unit.person].calendar, now_))) unit.person = {};
    if (unit.lot != nullptr && able(unit) && !unit.person) asking.push_back(&unit);
  }
  std::ranges::sort(asking, {}, [&](const Unit* u) {
    return std::tuple(-priority(u->lot->order), u->next_since, u->group, u->member);
  });
  for (Unit* unit : asking) {
    for (const CrewId crew : unit->chores.front().crews) {
      const bool spare = open(shop_.crews[crew].calendar, now_) &&
                         std::ranges::count(units_, crew, &Unit::person) < shop_.crews[crew].count;
      if (spare && !unit->person) unit->person = crew;
    }
  }
}

MachineState Stepper::state_of(const Unit& unit) const {
  if (!open(spec(unit).calendar, now_)) return MachineState::closed;
  if (serviced(unit.group, unit.member)) return MachineState::maintenance;
  if (unit.repair > kNoTime) return MachineState::down;
  if (unit.lot != nullptr)
    return unit.chores.front().crews.empty() || unit.person ? unit.chores.front().state : MachineState::waiting_crew;
  int ahead = 0;
  for (const Unit& other : units_)
    ahead += other.group == unit.group && other.member < unit.member && is_free(other) ? 1 : 0;
  for (const bool fixture : {true, false}) {
    for (const Batch& lot : lots_) {
      if (!waiting(lot) || planned(lot) != unit.group || !lacks(lot, fixture) || (!fixture && lacks(lot, true)))
        continue;
      if (ahead-- == 0) return fixture ? MachineState::waiting_fixture : MachineState::waiting_tool;
    }
  }
  return MachineState::idle;
}

void Stepper::pass_a_minute() {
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

}  // namespace shoptwin
