#include "sim/engine/charges.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

PieceRange pieces_to_do(const Lot& lot) { return {lot.done_before(lot.setup), lot.size}; }

Duration loading_of(const SetupStep& step, const Lot& lot, PieceRange pieces, const FloorState& floor) {
  const double efficiency = floor.shop.machines[lot.sheet->machine].efficiency;
  Duration total{};
  for (int piece = pieces.first; piece < pieces.second; ++piece) {
    if (lot.holds(piece)) total += at_efficiency(length_of(step, lot, piece, floor), efficiency);
  }
  return total;
}

/// What the lot's step adds to the machine's own changeover.
Duration own_changeover(const Lot& lot, const FloorState& floor) {
  const Product& part = floor.shop.parts[lot.order->route->part];
  const OperationId operation = lot.order->route->plan[lot.setup].cuts.front().operation;
  return floor.draw(part.times(operation, lot.sheet->machine).setup_time,
                    key_for(lot.key ^ lot.sheet->changeover().key, Purpose::operation_setup));
}

}  // namespace

std::vector<Lot*> Charges::waiting_for(const Group& group) const {
  std::vector<Lot*> lots = queues_.all_waiting_for(group);
  std::erase_if(lots, [&](const Lot* lot) {
    const GroupId planned = lot->sheet->machine;
    return (planned != group.id && queues_.takes_any(floor_.groups[planned])) || !queues_.can_start(lot->kit, group.id);
  });
  return lots;
}

std::map<int, Charges::Recipe> Charges::recipes_at(const Group& group) const {
  std::map<int, Recipe> recipes;
  for (Lot* lot : waiting_for(group)) {
    Recipe& recipe = recipes[lot->sheet->on(group.id)->kind];
    if (recipe.leader == nullptr || goes_before(lot->rank, recipe.leader->rank, floor_.now)) recipe.leader = lot;
    recipe.pieces += lot->pieces_left();
    recipe.queued = std::min(recipe.queued, lot->rank.queued);
  }
  return recipes;
}

Instant Charges::ready_at(const Recipe& recipe, const Group& group) {
  const Charge charge = group.spec->charge.value_or(Charge());
  // With more pieces than it takes, some lot does not fit.
  return recipe.pieces >= charge.pieces ? recipe.queued : recipe.queued + charge.wait;
}

std::vector<Lot*> Charges::leaders(const Group& group) {
  std::vector<Lot*> leaders;
  Instant next = kNever;
  for (const auto& [kind, recipe] : recipes_at(group)) {
    if (const Instant ready = ready_at(recipe, group); ready > floor_.now) {
      next = std::min(next, ready);
    } else {
      leaders.push_back(recipe.leader);
    }
  }
  if (leaders.empty() && next != kNever && std::exchange(next_look_[group.id], next) != next)
    floor_.clock.set(next, {Event::Kind::charge, static_cast<int>(group.id.index())});
  return leaders;
}

bool Charges::leads_ready_charge(const Lot& lot, const Group& group) const {
  const Recipe recipe = recipes_at(group)[lot.sheet->on(group.id)->kind];
  return recipe.leader == &lot && ready_at(recipe, group) <= floor_.now;
}

std::vector<Lot*> Charges::company_of(const Lot& leader, const Group& group) const {
  const SetupSheet& sheet = *leader.sheet->on(group.id);
  std::vector<Lot*> alike = waiting_for(group);
  std::erase_if(alike, [&](const Lot* lot) { return lot == &leader || lot->sheet->on(group.id)->kind != sheet.kind; });
  // A heap, because most charges are full long before the end of a long queue.
  const auto behind = [&](const Lot* a, const Lot* b) { return goes_before(b->rank, a->rank, floor_.now); };
  std::ranges::make_heap(alike, behind);
  std::vector<Lot*> company;
  for (int room = sheet.pieces_per_load - leader.pieces_left(); room > 0 && !alike.empty(); alike.pop_back()) {
    std::ranges::pop_heap(alike, behind);
    if (alike.back()->pieces_left() > room) continue;
    room -= alike.back()->pieces_left();
    company.push_back(alike.back());
  }
  return company;
}

Duration length_in_charge(const SetupStep& step, const Lot& leader, const Machine& machine, PieceRange load,
                          const FloorState& floor) {
  const std::vector<Lot*>& company = machine.progress->company;
  if (step.kind == StepKind::charging) {
    Duration total = loading_of(step, leader, load, floor);
    for (const Lot* lot : company)
      total += loading_of(lot->sheet->piece_steps.front(), *lot, pieces_to_do(*lot), floor);
    return total;
  }
  Duration length = length_of(step, leader, load.first, floor);
  if (step.kind == StepKind::changeover) {
    const Duration of_machine = length - own_changeover(leader, floor);
    for (const Lot* lot : company) length = std::max(length, of_machine + own_changeover(*lot, floor));
  } else if (step.kind == StepKind::load_work) {
    for (const Lot* lot : company)
      length = std::max(length, length_of(lot->sheet->cycle().front(), *lot, pieces_to_do(*lot).first, floor));
  }
  return at_efficiency(length, machine.group->spec->efficiency);
}

}  // namespace shoptwin
