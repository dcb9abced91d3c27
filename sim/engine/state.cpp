#include "sim/engine/state.hpp"

#include "sim/engine/own_costs.hpp"
#include "sim/model/in_progress.hpp"

namespace shoptwin {
namespace {

bool is_needed(const RouteBook& book, GroupId id) {
  return std::ranges::any_of(book.kits(), [&](const Kit& kit) {
    const std::optional<FirstPiece>& first_piece = book.shop().machines[kit.machine].first_piece;
    return kit.machine == id || (first_piece && first_piece->inspector == id);
  });
}

/// When a run that passes its horizon gives up on the orders that are still open. They are all late by then.
Instant last_instant_past_horizon(const Shop& shop) {
  Instant latest = shop.horizon;
  for (const Order& order : shop.orders) latest = std::max(latest, order.due != kNever ? order.due : order.release);
  for (const Arrivals& stream : shop.arrivals)
    latest = std::max(latest, shop.horizon + stream.due_after.value_or(kNoTime));
  return latest + kLeapYear;
}

}  // namespace

bool can_be_left_alone(const Shop& shop, const MachineGroup& group) {
  const auto is_always_there = [&](CrewId crew) {
    return shop.crews[crew].calendar == kAlwaysOpen || shop.crews[crew].calendar == group.calendar;
  };
  return !group.crew.empty() && std::ranges::none_of(group.crew, is_always_there);
}

FloorState::FloorState(const RouteBook& routes, const Schedule& decided, Sampling sampling, Keep wanted, Until until)
    : book(routes),
      shop(routes.shop()),
      schedule(decided),
      keep(wanted),
      key(subkey(subkey(0, sampling.seed), sampling.replication)),
      on_means(sampling.means),
      passes_horizon(until == Until::all_done && shop.horizon != kNever),
      horizon(decided.alone || passes_horizon ? kNever : shop.horizon),
      resumed(lots_on_machines(routes, decided)),
      has_sisters(std::ranges::any_of(shop.tools, [](const Tool& tool) { return tool.sisters > 0; })),
      books_costs(wanted.own_costs && (decided.alone || shop.has_rates())),
      phases(shop.calendars.size()),
      groups(shop.machines.size()),
      looked_up_(shop.calendars.size(), {kNever, {}}) {
  if (schedule.alone) now = std::max(schedule.alone_from, shop.orders[schedule.alone].release);
  last_instant =
      std::min(passes_horizon ? last_instant_past_horizon(shop) : horizon, std::max(kLongestRun, now + kDay));
  for (const GroupId id : shop.machines.ids()) {
    Group& group = groups[id];
    group.id = id;
    group.spec = &shop.machines[id];
    group.phase = &phases[group.spec->calendar];
    if (const GroupId inspector = group.spec->inspector(); inspector && group.spec->pool > 0)
      groups[inspector].inspects_for_pool = !shop.machines[inspector].unlimited;
    const bool idle = schedule.alone && !is_needed(book, id);
    for (int member = 0; !idle && !group.spec->unlimited && member < group.spec->count; ++member)
      add_machine(group, member, key_for(key, Purpose::failure, member));
  }
  Outcome& outcome = result.outcome;
  outcome.machines.resize(shop.machines.size());
  outcome.fixtures_held.resize(shop.fixtures.size());
  outcome.tools_replaced.resize(shop.tools.size());
  outcome.crews.resize(shop.crews.size());
  outcome.orders.resize(schedule.alone ? 0 : shop.orders.size());
  outcome.streams.resize(schedule.alone ? 0 : shop.arrivals.size());
  if (books_costs && schedule.alone) result.setup_costs.resize(schedule.routes.front()->sheets.size());
  if (books_costs && !schedule.alone) result.order_costs.resize(shop.orders.size());
  if (keep.accounts) {
    result.accounts.resize(shop.orders.size());
    result.by_day.resize(shop.machines.size());
  }
}

Machine& FloorState::new_machine(Group& group, int member) {
  Machine& machine = machine_store.take();
  const int index = machine.index;
  if (index == count_of(machines)) machines.push_back(&machine);
  machine = Machine();
  machine.index = index;
  machine.group = &group;
  machine.member = member;
  machine.since = now;
  return machine;
}

Machine& FloorState::add_station(Machine& spindle) {
  Machine& station = new_machine(*spindle.group, spindle.member);
  station.is_station = true;
  station.ledger = Ledger(now, false);
  return station;
}

Machine& FloorState::add_machine(Group& group, int member, std::uint64_t owner) {
  Machine& machine = new_machine(group, member);
  machine.place = count_of(group.members);
  if (has_sisters || group.spec->keeps_tools()) machine.tools = std::make_unique<MachineTools>(shop, group.id);
  machine.ledger = Ledger(now, can_be_left_alone(shop, *group.spec));
  if (const auto& failures = group.spec->failures; failures && !on_means)
    machine.health = Health(*failures, subkey(owner, name_key(group.spec->name)));
  group.members.push_back(&machine);
  if (!group.spec->unlimited) group.vacant.push_back(&machine);
  return machine;
}

void FloorState::touch(Machine& machine) {
  if (std::exchange(machine.touched, true)) return;
  touched.push_back(&machine);
  if (machine.ticket != EventClock::kNoTicket) clock.cancel(std::exchange(machine.ticket, EventClock::kNoTicket));
  const Duration elapsed = now - std::exchange(machine.since, now);
  // A machine runs ahead only as far as nothing can disturb it.
  assert(elapsed >= kNoTime);
  if (machine.running && machine.job) machine.job->task.left -= elapsed;
  if (machine.in_service()) machine.health.let_pass(elapsed, machine.running);
  if (machine.progress && elapsed > kNoTime) let_pass_for_loads(machine, elapsed);
}

void FloorState::let_pass_for_loads(Machine& machine, Duration elapsed) {
  LoadProgress& progress = *machine.progress;
  if (machine.past_closing) machine.health.let_pass(elapsed, true);
  if (machine.running && machine.job && machine.job->has_task() && progress.stage == LoadProgress::Stage::in_load) {
    progress.load_begun = true;
    progress.cycle_begun = !machine.job->task.step->is_loading();
  }
  Job* const loader = machine.loader();
  if (loader == nullptr || !progress.loader_runs) return;
  loader->task.left -= elapsed;
  if (books_costs) book_loader_cost(*this, *loader, elapsed);
  if (loader->person) result.outcome.crews[loader->person].working += std::clamp(now - shop.warmup, kNoTime, elapsed);
}

}  // namespace shoptwin
