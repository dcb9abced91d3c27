#include "planner/model/empty_shop.hpp"

#include <algorithm>
#include <limits>

namespace shoptwin {
namespace {

/// The `free_s` of what the present setup holds.
constexpr double kHeld = std::numeric_limits<double>::infinity();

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

int EmptyShop::choose_machine(GroupId group, int count, double at_s, const CompiledSetup* setup) {
  const auto preference = [&](const Machine& machine) {
    const bool is_free = machine.group == group && machine.free_s <= at_s;
    const bool is_set_up = is_free && setup != nullptr && machine.set_up_for != nullptr &&
                           machine.set_up_for->kind_key() == setup->kind_key();
    return std::tuple(!is_set_up, !is_free, machine.free_s);
  };
  const auto best = std::ranges::min_element(machines_, {}, preference);
  const bool is_set_up = best != machines_.end() && !std::get<0>(preference(*best));
  if (is_set_up || std::ranges::count(machines_, group, &Machine::group) == count)
    return static_cast<int>(best - machines_.begin());
  machines_.push_back({group});
  return count_of(machines_) - 1;
}

int EmptyShop::copies_on(int machine, ResourceId resource) const {
  return static_cast<int>(std::ranges::count_if(
      copies_, [&](const Copy& copy) { return copy.on == machine && copy.resource == resource; }));
}

bool EmptyShop::take_copy(const Claim& claim, double at_s) {
  if (first_free_copy(claim) > at_s) return false;
  if (std::ranges::count(copies_, claim.resource, &Copy::resource) < claim.copies) copies_.push_back({claim.resource});
  // The machine's own, or else one from the store, or else the one that has lain longest on another machine.
  Copy& copy = *std::ranges::min_element(copies_, {}, [&](const Copy& one) {
    return std::tuple(one.resource != claim.resource || one.free_s > at_s, one.on != present_, one.on != kInStore,
                      one.free_s);
  });
  const int taken_from = std::exchange(copy.on, present_);
  if (taken_from != kInStore && copies_on(taken_from, claim.resource) == 0) machines_[taken_from].set_up_for = nullptr;
  copy.free_s = kHeld;
  return true;
}

EmptyShop::Start EmptyShop::begin(const CompiledSetup& setup, int loads, double ready_s) {
  Start start{std::max(ready_s, first_free_machine(setup.machine, machines_in(*setup.group)))};
  for (const Claim& claim : setup.claims) start.at_s = std::max(start.at_s, first_free_copy(claim));
  // A supplier gives each lot a new machine.
  present_ =
      choose_machine(setup.machine, machines_in(*setup.group), start.at_s, setup.group->unlimited ? nullptr : &setup);
  const CompiledSetup* before = std::exchange(machines_[present_].set_up_for, &setup);
  machines_[present_].free_s = kHeld;
  if (before != nullptr && before->kind_key() == setup.kind_key()) {
    start.entry = Entry::following;
  } else {
    const auto is_on_machine = [&](ResourceId resource) { return copies_on(present_, resource) > 0; };
    start.not_installed = setup.mean_extra_time_after(nullptr) - setup.mean_extra_time({}, is_on_machine);
  }

  start.pallets = std::min(setup.pallets, loads);
  for (const Claim& claim : setup.claims) {
    const int wanted = setup.copies_wanted(claim, loads);
    int taken = 0;
    while (taken < wanted && take_copy(claim, start.at_s)) ++taken;
    if (taken < wanted) start.pallets = taken;
  }
  for (Copy& copy : copies_) {
    if (copy.on == present_ && copy.free_s != kHeld) copy.on = kInStore;
  }
  return start;
}

void EmptyShop::end(double at_s) {
  machines_[present_].free_s = at_s;
  for (Copy& copy : copies_) {
    if (copy.on == present_) copy.free_s = at_s;
  }
}

double EmptyShop::inspect(const CompiledSetup& setup, double made_s) {
  const GroupId group = setup.group->inspector();
  const int count = machines_in(*setup.inspector);
  const double start_s = std::max(made_s, first_free_machine(group, count));
  return machines_[choose_machine(group, count, start_s, nullptr)].free_s = start_s + seconds(setup.inspection->mean);
}

}  // namespace shoptwin
