// Who has each copy of a fixture or a counted tool.
#include <algorithm>

#include "planner/model/plan_rules.hpp"
#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

std::set<Stepper::Need> Stepper::needs(const Batch& lot, GroupId group) const {
  std::set<Need> all{{fixture(lot), {}}};
  for (const ToolId tool : tools(lot, lot.setup))
    all.insert({{}, shop_.tools[tool].count && !resident(group, tool) ? tool : ToolId()});
  all.erase(Need());
  return all;
}

int Stepper::free_copies(const Need& need, bool for_pool) const {
  const auto free =
      static_cast<int>(std::ranges::count_if(copies_, [&](const Piece& c) { return c.need == need && !c.held; }));
  const auto keeps_one = [&](const Batch* lot) {
    const auto sends = [&](const Cut& cut) { return part(*lot).operations[cut.operation].send_ahead.has_value(); };
    return lot->setup + 1 < count_of(plan(*lot)) && std::ranges::any_of(plan(*lot)[lot->setup].cuts, sends) &&
           needs(*lot, lot->on).contains(need);
  };
  const auto is_held_in_pool = [&](const Piece& c) { return c.need == need && c.held && spec(*c.on).pool > 0; };
  if (for_pool || std::ranges::any_of(copies_, is_held_in_pool)) return free;
  return free -
         (std::ranges::any_of(units_, [&](const Unit& unit) { return std::ranges::any_of(unit.lots, keeps_one); }) ? 1
                                                                                                                   : 0);
}

bool Stepper::has_fixture_of(const Unit* unit, const Batch& lot) const {
  const Need fixture{part(lot).fixture_of(plan(lot)[lot.setup].clamping), {}};
  return unit != nullptr &&
         std::ranges::any_of(copies_, [&](const Piece& c) { return c.need == fixture && c.on == unit; });
}

Stepper::Piece& Stepper::take_copy(Unit& unit, const Need& need, bool prefers_own) {
  Piece& copy = *std::ranges::min_element(copies_, {}, [&](const Piece& c) {
    return std::tuple(c.need != need || c.held, !prefers_own || c.on != &unit, c.on != nullptr,
                      c.on != nullptr && !(prefers_own && c.on == &unit && need.second) ? c.freed : kNoTime);
  });
  Unit* const loser = std::exchange(copy.on, &unit);
  copy.held = true;
  if (loser == nullptr) return copy;
  for (Tray& tray : loser->trays) {
    if (tray.fixture != &copy) continue;
    tray.fixture = nullptr;
    tray.sides = {{{}, tray.sides[0].family}};
  }
  if (!loser->set_up || std::ranges::any_of(copies_, [&](const Piece& c) { return c.on == loser && c.need == need; }))
    return copy;
  const auto& [part, setup] = *loser->set_up;
  if (need.first || contains(tools_of(shop_.parts[part], setup), need.second)) loser->set_up.reset();
  return copy;
}

bool Stepper::share_out_fixtures() {
  give_resumed_lots_their_sisters();
  const auto waiting = std::exchange(short_of_fixtures_, {});
  for (int pallet = 2; pallet <= count_of(copies_); ++pallet) {
    for (const auto& [unit, wanted] : waiting) {
      const Need need{fixture(*unit->lot), {}};
      if (pallet > wanted || free_copies(need) == 0) continue;
      take_copy(*unit, need);
      ++unit->pallets;
    }
  }
  for (const auto& [unit, wanted] : waiting) unit->awaits_fixtures = false;
  if (!waiting.empty()) move_all_on();
  return !waiting.empty();
}

}  // namespace shoptwin
