// What is in each magazine, and how worn it is.
#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

std::vector<ToolId> Stepper::tools(const Batch& lot, int setup) const {
  std::vector<ToolId> all;
  const auto note = [&](ToolId tool) {
    if (tool && !contains(all, tool)) all.push_back(tool);
  };
  for (const Cut& cut : plan(lot)[setup].cuts) {
    note(cut.tool);
    for (const SetTool& one : part(lot).operations[cut.operation].tool_set) note(one.tool);
  }
  return all;
}

int Stepper::resident_copies(ToolId tool) const {
  int machines = 0;
  for (const GroupId id : shop_.machines.ids()) machines += resident(id, tool) ? shop_.machines[id].count : 0;
  return machines == 0 ? 0 : std::min(1 + shop_.tools[tool].sisters, shop_.tools[tool].count.value_or(1000) / machines);
}

int Stepper::movable_copies(ToolId tool) const {
  int copies = shop_.tools[tool].count.value_or(1000);
  for (const GroupId id : shop_.machines.ids())
    copies -= resident(id, tool) ? shop_.machines[id].count * resident_copies(tool) : 0;
  return copies;
}

int Stepper::pockets(ToolId tool) const { return std::min(1 + shop_.tools[tool].sisters, movable_copies(tool)); }

int Stepper::copies_in(const Unit& unit, ToolId tool) const {
  if (resident(unit.group, tool)) return resident_copies(tool);
  if (unit.own_in_magazine.contains(tool)) return pockets(tool);
  return static_cast<int>(
      std::ranges::count_if(copies_, [&](const Piece& c) { return c.on == &unit && c.need.second == tool; }));
}

bool Stepper::in_use(const Unit& unit, ToolId tool) const {
  return std::ranges::any_of(unit.trays, [&](const Tray& tray) {
    return std::ranges::any_of(tray.loads,
                               [&](const Carried& load) { return contains(tools(*load.lot, load.lot->setup), tool); });
  });
}

void Stepper::fill_magazines() {
  for (int copy = 0; copy < 4; ++copy) {
    for (Unit& unit : units_) {
      for (const ToolId tool : spec(unit).loaded) {
        if (copy == 0) unit.last_use[tool] = ++uses_;
        if (!shop_.tools[tool].count) unit.own_in_magazine.insert(tool);
        const auto spare =
            std::ranges::find_if(copies_, [&](const Piece& c) { return c.need.second == tool && c.on == nullptr; });
        if (spare != copies_.end() && copy <= shop_.tools[tool].sisters) spare->on = &unit;
      }
    }
  }
}

int Stepper::next_use(const Unit& unit, ToolId tool) const {
  std::vector<std::pair<const Batch*, int>> coming;
  for (const Batch* lot : unit.lots) {
    if (next_pool_load(*lot) != 0) coming.emplace_back(lot, lot->setup);
  }
  std::ranges::copy(rest_of_sequence(unit.group), std::back_inserter(coming));
  std::vector<const Batch*> queue;
  for (const Batch& lot : lots_) {
    if (waiting(lot) && planned(lot) == unit.group) queue.push_back(&lot);
  }
  std::ranges::sort(queue, {}, [&](const Batch* lot) { return rank(*lot, false); });
  for (const Batch* lot : queue) coming.emplace_back(lot, lot->setup);
  const auto needs_it = [&](const auto& one) { return contains(tools(*one.first, one.second), tool); };
  return static_cast<int>(std::ranges::find_if(coming, needs_it) - coming.begin());
}

void Stepper::take_out(Unit& unit, ToolId tool) {
  unit.own_in_magazine.erase(tool);
  for (Piece& copy : copies_) {
    if (copy.on == &unit && copy.need.second == tool) copy.on = nullptr;
  }
}

Duration Stepper::provide_tools(Unit& unit, const Batch& lot, Coming coming) {
  const MachineGroup& group = spec(unit);
  const bool keeps = group.tool_load_time || group.pool > 0 || !group.loaded.empty() || !group.resident.empty();
  const std::vector<ToolId> wanted = tools(lot, lot.setup);
  int loads = 0;
  for (const ToolId tool : wanted) {
    if (resident(unit.group, tool) || in_use(unit, tool)) continue;
    const int there = copies_in(unit, tool);
    const int most = coming == Coming::resuming && group.pool == 0 && !unit.listed ? 1
                     : coming == Coming::following && there > 0                    ? there
                                                                                   : pockets(tool);
    const auto is_held = [&](const Piece& c) { return c.on == &unit && c.need.second == tool && c.held; };
    if (!shop_.tools[tool].count) unit.own_in_magazine.insert(tool);
    while (free_copies({{}, tool}, group.pool > 0) > 0 && std::ranges::count_if(copies_, is_held) < most)
      take_copy(unit, {{}, tool});
    loads += copies_in(unit, tool) - there;
  }
  for (;;) {
    int taken = 0;
    std::vector<ToolId> spare;
    for (const ToolId tool : shop_.tools.ids()) {
      taken += copies_in(unit, tool);
      if (copies_in(unit, tool) > 0 && !resident(unit.group, tool) && !contains(wanted, tool) && !in_use(unit, tool))
        spare.push_back(tool);
    }
    if (keeps ? taken <= group.magazine.value_or(taken) : spare.empty()) break;
    take_out(unit, std::ranges::max(
                       spare, {}, [&](ToolId tool) { return std::pair(next_use(unit, tool), -unit.last_use[tool]); }));
  }
  for (const ToolId tool : wanted) unit.last_use[tool] = ++uses_;
  if (!keeps || coming == Coming::resuming) return kNoTime;
  if (now_ >= shop_.warmup) result.machines[unit.group].tool_loads += loads;
  return loads * group.tool_load_time.value_or(RandomDuration()).mean();
}

Duration Stepper::mean_tool_loading(const Batch& lot, GroupId group, const Unit* unit) const {
  int loads = 0;
  for (const ToolId tool : tools(lot, lot.setup))
    loads += resident(group, tool) || (unit != nullptr && copies_in(*unit, tool) > 0) ? 0 : pockets(tool);
  return loads * shop_.machines[group].tool_load_time.value_or(RandomDuration()).mean();
}

void Stepper::give_resumed_lots_their_sisters() {
  for (Unit* unit : std::exchange(short_of_sisters_, {})) {
    if (unit->lot == nullptr || !unit->resumes || unit->inspects_for != nullptr) continue;
    // That must not count as a new use of them.
    const std::map<ToolId, int> last_use = unit->last_use;
    provide_tools(*unit, *unit->lot, Coming::resuming);
    unit->last_use = last_use;
  }
}

void Stepper::free_unused_copies(Unit& unit) {
  for (Piece& copy : copies_) {
    const auto is_on_it = [&](const Tray& tray) { return tray.fixture == &copy && !tray.loads.empty(); };
    if (copy.on != &unit || !copy.held || std::ranges::any_of(unit.trays, is_on_it)) continue;
    if (copy.need.second && in_use(unit, copy.need.second)) continue;
    copy = {copy.need, spec(unit).unlimited ? nullptr : &unit, false, now_, copy.edge};
  }
}

std::vector<Stepper::Edge*> Stepper::edges(Unit& unit, ToolId tool) {
  std::vector<Edge*> all;
  for (Piece& copy : copies_) {
    if (copy.on == &unit && copy.held && copy.need.second == tool) all.push_back(&copy.edge);
  }
  if (!all.empty()) return all;
  unit.own_edges[tool].resize(copies_in(unit, tool));
  for (Edge& edge : unit.own_edges[tool]) all.push_back(&edge);
  return all;
}

bool Stepper::wears_out(Unit& unit, ToolId tool, Duration cut) {
  Duration& wear = edges(unit, tool).front()->wear;
  const bool worn = wear + cut > shop_.tools[tool].life.value_or(kNever);
  wear = worn ? cut : wear + cut;
  return worn;
}

void Stepper::count_replacement(ToolId tool) {
  if (now_ > shop_.warmup || shop_.warmup == kNoTime) ++result.tools_replaced[tool];
}

bool Stepper::decide_on_replacement(Unit& unit) {
  std::deque<Chore>& chores = unit.work.chores;
  if (chores.empty() || !chores.front().replaces) return false;
  Chore& chore = chores.front();
  const ToolId tool = chore.replaces;
  const Duration cut = std::exchange(chore.undecided_cut, kNoTime);
  if (chore.left == kNoTime) {
    // It takes no time, so one copy does it all.
    const std::vector<Edge*> all = edges(unit, tool);
    Duration& wear = std::ranges::max(all, {}, &Edge::wear)->wear;
    const bool worn = cut == kNoTime || wear + cut > shop_.tools[tool].life;
    if (cut > kNoTime) wear = worn ? cut : wear + cut;
    if (worn) count_replacement(tool);
    chores.pop_front();
    return true;
  }
  if (cut == kNoTime) return false;
  std::vector<Edge*> all = edges(unit, tool);
  std::ranges::stable_sort(all, std::greater(), &Edge::wear);
  for (Edge* edge : all) {
    if (edge->worn_out) continue;
    if (edge->wear + cut <= shop_.tools[tool].life.value_or(kNever)) {
      edge->wear += cut;
      chores.pop_front();
      return true;
    }
    edge->worn_out = true;
    replacements_.push_back(
        {edge, tool, chore.crews, shop_.tools[tool].replace_time.mean(), {now_, unit.group, unit.member}});
  }
  std::ranges::stable_sort(replacements_, {}, &Replacement::worn_out);
  const auto soonest = std::ranges::min_element(replacements_, {}, [&](const Replacement& one) {
    return std::pair(!contains(all, one.edge), one.begun ? one.left : kNever);
  });
  if (soonest->begun) chore.left = soonest->left;
  *soonest->edge = {cut};
  replacements_.erase(soonest);
  return true;
}

}  // namespace shoptwin
