#include "planner/model/empty_shop.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>

namespace shoptwin {
namespace {

/// The `free_s` of what the present setup holds.
constexpr double kHeld = std::numeric_limits<double>::infinity();
/// That of a pallet which has been free since before the start.
constexpr double kUnused = -1;

bool is_tool(const Claim& claim) { return claim.resource.kind == ResourceId::Kind::tool; }

int machines_in(const MachineGroup& group) { return group.unlimited ? std::numeric_limits<int>::max() : group.count; }

}  // namespace

double EmptyShop::first_free_machine(GroupId group, int count) const {
  double first_s = kHeld;
  for (const Machine& machine : machines_) {
    if (machine.group != group) continue;
    first_s = std::min(first_s, machine.free_s);
    --count;
  }
  return count > 0 ? 0 : first_s;
}

double EmptyShop::first_free_copy(const Claim& claim) const {
  double first_s = kHeld;
  int unused = claim.copies;
  for (const Copy& copy : copies_) {
    if (copy.resource != claim.resource) continue;
    first_s = std::min(first_s, copy.free_s);
    --unused;
  }
  return unused > 0 ? 0 : first_s;
}

int EmptyShop::add_machine(const Equipment& equipment, GroupId group) {
  Machine& machine = machines_.emplace_back(Machine{group});
  if (equipment.machines[group].keeps_tools()) machine.magazine.emplace(equipment, group);
  return count_of(machines_) - 1;
}

int EmptyShop::choose_machine(const Equipment& equipment, GroupId group, double at_s, const CompiledSetup* setup) {
  const bool is_pool = equipment.machines[group].pool > 0;
  const auto preference = [&](const Machine& machine) {
    const bool is_free = machine.group == group && machine.free_s <= at_s;
    const bool is_set_up = is_free && setup != nullptr && machine.set_up_for != nullptr &&
                           machine.set_up_for->kind_key() == setup->kind_key();
    return std::tuple(!is_set_up, !is_free, is_pool ? 0 : machine.free_s, machine.is_used && !is_pool);
  };
  const auto best = std::ranges::min_element(machines_, {}, preference);
  const bool is_set_up = best != machines_.end() && !std::get<0>(preference(*best));
  const bool is_free = best != machines_.end() && !std::get<1>(preference(*best));
  const bool beats_unlisted = is_set_up || (is_free && (is_pool || !best->is_used));
  const int chosen =
      beats_unlisted || std::ranges::count(machines_, group, &Machine::group) == machines_in(equipment.machines[group])
          ? static_cast<int>(best - machines_.begin())
          : add_machine(equipment, group);
  machines_[chosen].is_used = true;
  return chosen;
}

void EmptyShop::list_loaded_copies(const Equipment& equipment) {
  std::map<ToolId, std::vector<int>> machines_with;
  for (const GroupId id : equipment.machines.ids()) {
    const MachineGroup& group = equipment.machines[id];
    std::vector<ToolId> counted = group.loaded;
    std::erase_if(counted, [&](ToolId tool) { return !equipment.tools[tool].count; });
    for (int member = 0; !counted.empty() && member < group.count; ++member) {
      const int machine = add_machine(equipment, id);
      for (const ToolId tool : counted) machines_with[tool].push_back(machine);
    }
  }
  for (const auto& [id, machines] : machines_with) {
    const Tool& tool = equipment.tools[id];
    for (int place = 0; place < count_of(machines); ++place) {
      // Each machine gets a copy before any gets a sister.
      const int share = (tool.movable().value_or(0) + count_of(machines) - 1 - place) / count_of(machines);
      const int copies = std::min(tool.copies_loaded(), share);
      if (auto& magazine = machines_[machines[place]].magazine) magazine->change(id, copies - tool.copies_loaded());
      copies_.insert(copies_.end(), copies, {ToolNeed{id}.resource(), 0, machines[place]});
    }
  }
}

int EmptyShop::copies_on(int machine, ResourceId resource) const {
  return static_cast<int>(std::ranges::count_if(
      copies_, [&](const Copy& copy) { return copy.on == machine && copy.resource == resource; }));
}

int EmptyShop::copies_in_store(const Claim& claim) const {
  const auto is_out = [&](const Copy& copy) { return copy.resource == claim.resource && copy.on != kInStore; };
  return claim.copies - static_cast<int>(std::ranges::count_if(copies_, is_out));
}

EmptyShop::Copy* EmptyShop::take_copy(const Claim& claim, double at_s) {
  if (first_free_copy(claim) > at_s) return nullptr;
  if (std::ranges::count(copies_, claim.resource, &Copy::resource) < claim.copies) copies_.push_back({claim.resource});
  // The machine's own, or else one from the store, or else the one that has lain longest on another machine.
  Copy& copy = *std::ranges::min_element(copies_, {}, [&](const Copy& one) {
    return std::tuple(one.resource != claim.resource || one.free_s > at_s, one.on != present_ || one.pallet != kInStore,
                      one.on != kInStore, one.free_s);
  });
  const int taken_from = std::exchange(copy.on, present_);
  if (taken_from != kInStore && taken_from != present_) {
    Machine& other = machines_[taken_from];
    if (copies_on(taken_from, claim.resource) == 0 && other.set_up_for != nullptr &&
        other.set_up_for->has_claim_on(claim.resource))
      other.set_up_for = nullptr;
    if (other.magazine && is_tool(claim)) other.magazine->change(ToolId(claim.resource.index), -1);
  }
  copy.free_s = kHeld;
  copy.pallet = kInStore;
  return &copy;
}

int EmptyShop::load_tools(const CompiledSetup& setup, Magazine& magazine, double at_s) {
  std::vector<int> missing;
  for (const ToolNeed& need : setup.tools) {
    int copies = need.pockets;
    if (const auto claim = std::ranges::find(setup.claims, need.resource(), &Claim::resource);
        claim != setup.claims.end()) {
      for (copies = 0; copies < need.pockets && take_copy(*claim, at_s) != nullptr;) ++copies;
    }
    missing.push_back(need.pockets > 0 ? std::max(0, copies - magazine.copies_of(need.tool)) : 0);
  }
  const int all_missing = std::accumulate(missing.begin(), missing.end(), 0);
  std::vector<ToolId> spare = magazine.removable();
  std::erase_if(spare, [&](ToolId tool) { return setup.uses(tool); });
  // No other work is waiting, so only their last use tells the spare tools apart.
  for (const ToolId tool :
       magazine.to_take_out(std::move(spare), all_missing, [](ToolId) { return Magazine::kNotNeeded; })) {
    magazine.change(tool, -magazine.copies_of(tool));
    for (Copy& copy : copies_) {
      if (copy.on == present_ && copy.resource == ToolNeed{tool}.resource()) copy.on = kInStore;
    }
  }
  for (std::size_t place = 0; place < missing.size(); ++place) {
    magazine.change(setup.tools[place].tool, missing[place]);
    magazine.use(setup.tools[place].tool);
  }
  return all_missing;
}

EmptyShop::Start EmptyShop::begin(const CompiledSetup& setup, int loads, double ready_s) {
  if (machines_.empty()) list_loaded_copies(setup.equipment());
  const MachineGroup& group = *setup.group;
  // A supplier gives each lot a new machine.
  const auto is_set_up = [&](const Machine& machine) {
    return !group.unlimited && machine.set_up_for != nullptr && machine.set_up_for->kind_key() == setup.kind_key();
  };
  if (setup.preparation != nullptr && std::ranges::none_of(machines_, is_set_up))
    ready_s += seconds(setup.preparation->mean);
  Start start{std::max(ready_s, first_free_machine(setup.machine, machines_in(group)))};
  for (const Claim& claim : setup.claims) start.at_s = std::max(start.at_s, first_free_copy(claim));
  present_ = choose_machine(setup.equipment(), setup.machine, start.at_s, group.unlimited ? nullptr : &setup);
  Machine& machine = machines_[present_];
  if (is_set_up(machine)) start.entry = Entry::following;
  machine.set_up_for = &setup;
  machine.free_s = kHeld;

  const auto is_on_machine = [&](ResourceId resource) {
    if (resource.kind == ResourceId::Kind::tool)
      return machine.magazine && machine.magazine->has(ToolId(resource.index));
    return group.pool == 0 && copies_on(present_, resource) > 0;
  };
  if (start.entry == Entry::changing_over)
    start.not_installed = setup.mean_extra_time_after(nullptr) - setup.mean_extra_time({}, is_on_machine);
  if (machine.magazine) {
    // That has counted whole tools, but a counted one can come with fewer sisters, or be there with fewer.
    int copies_counted = 0;
    for (const ToolNeed& need : setup.tools) copies_counted += is_on_machine(need.resource()) ? 0 : need.pockets;
    const int copies = load_tools(setup, *machine.magazine, start.at_s);
    if (group.tool_load_time && start.entry == Entry::changing_over)
      start.not_installed += (copies_counted - copies) * group.paced(group.tool_load_time->mean());
  }

  start.pallets = std::min(setup.pallets, loads);
  for (const Claim& claim : setup.claims) {
    if (is_tool(claim) ? machine.magazine.has_value() : group.pool > 0) continue;
    const int wanted = is_tool(claim) ? setup.equipment().pockets_for(setup.machine, ToolId(claim.resource.index))
                                      : setup.copies_wanted(claim, loads);
    int taken = 0;
    while (taken < wanted && take_copy(claim, start.at_s) != nullptr) ++taken;
    if (taken < wanted && !is_tool(claim)) start.pallets = taken;
  }
  for (Copy& copy : copies_) {
    const bool stays = copy.resource.kind == ResourceId::Kind::tool ? machine.magazine.has_value() : group.pool > 0;
    if (copy.on == present_ && copy.free_s != kHeld && !stays) copy.on = kInStore;
  }
  return start;
}

std::optional<EmptyShop::TakenPallet> EmptyShop::take_pallet(const CompiledSetup& setup, double at_s) {
  const Claim* fixture = !setup.claims.empty() && !is_tool(setup.claims.front()) ? &setup.claims.front() : nullptr;
  if (fixture != nullptr && first_free_copy(*fixture) > at_s) return std::nullopt;
  const auto copy_on = [&](int number) { return std::ranges::find(copies_, number, &Copy::pallet); };
  const auto has_fixture = [&](int number) {
    return fixture != nullptr && copy_on(number) != copies_.end() && copy_on(number)->resource == fixture->resource;
  };
  // Unused pallets are all alike, so one of them is listed at a time.
  const auto is_unused = [&](const Pallet& one) { return one.machine == present_ && one.free_s == kUnused; };
  if (std::ranges::none_of(pallets_, is_unused) &&
      std::ranges::count(pallets_, present_, &Pallet::machine) < setup.group->pool)
    pallets_.push_back({present_, kUnused});
  const bool wants_fixture_on = fixture != nullptr && (fixture->installing || copies_in_store(*fixture) == 0);
  const auto preference = [&](int number) {
    return std::pair(!(wants_fixture_on && has_fixture(number)), pallets_[number].free_s);
  };
  std::optional<int> best;
  for (int number = 0; number < count_of(pallets_); ++number) {
    if (pallets_[number].machine != present_ || pallets_[number].free_s == kHeld) continue;
    if (!best || preference(number) < preference(*best)) best = number;
  }
  if (!best) return std::nullopt;

  const TakenPallet taken{*best, has_fixture(*best)};
  pallets_[*best].free_s = kHeld;
  if (taken.has_fixture) {
    copy_on(*best)->free_s = kHeld;
    return taken;
  }
  if (const auto other = copy_on(*best); other != copies_.end()) other->on = other->pallet = kInStore;
  if (fixture != nullptr) take_copy(*fixture, at_s)->pallet = *best;
  return taken;
}

void EmptyShop::end(double at_s) {
  machines_[present_].free_s = at_s;
  for (Copy& copy : copies_) {
    if (copy.free_s == kHeld) copy.free_s = at_s;
  }
}

double EmptyShop::inspect(const CompiledSetup& setup, double made_s) {
  const GroupId group = setup.group->inspector();
  const int count = machines_in(*setup.inspector);
  const double start_s = std::max(made_s, first_free_machine(group, count));
  const int inspector = choose_machine(setup.equipment(), group, start_s, nullptr);
  return machines_[inspector].free_s = start_s + seconds(setup.inspection->mean);
}

}  // namespace shoptwin
