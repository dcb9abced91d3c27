#include "sim/engine/resources/pallets.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

/// With several pallets, a second job does the loading while the machine's own job runs the cycles.
void give_pallets(Machine& machine, Job& job, int pallets) {
  const SetupSheet& sheet = *job.lot->sheet;
  machine.progress->pallets = pallets;
  if (pallets == 1 || !sheet.has_loading()) return;
  machine.progress->loader.emplace(*job.lot, sheet.lot_steps.first(0), sheet.piece_steps.first(1),
                                   Job::Pace::load_by_load);
  job.keep_to_cycles();
}

}  // namespace

bool Pallets::is_used() const {
  return std::ranges::any_of(floor_.shop.machines, [](const MachineGroup& group) { return group.pallets > 1; });
}

void Pallets::take(Machine& machine, Lot& lot, Entry /*entry*/, Handover& /*last*/) {
  const SetupSheet& sheet = *lot.sheet;
  const int wanted = std::min(sheet.pallets, sheet.loads_for(lot.pieces_left()));
  if (wanted == 1 || !machine.job) return;
  const auto on_each_pallet = [&](const Claim& claim) { return sheet.copies_wanted(claim, wanted) > 1; };
  const auto fixture = std::ranges::find_if(sheet.claims, on_each_pallet);
  if (fixture == sheet.claims.end()) return give_pallets(machine, *machine.job, wanted);
  machine.progress->pallets = 0;
  requests_.push_back({&machine, floor_.book.pool_of(fixture->resource), wanted});
}

bool Pallets::hand_out_spares() {
  if (requests_.empty()) return false;
  // A lot's second pallet hides its loading, and a third gains far less. So all get a second before any gets a third.
  for (bool has_given = true; std::exchange(has_given, false);) {
    for (Request& request : requests_) {
      if (request.taken == request.wanted || !fixtures_.take_spare(*request.machine, request.pool)) continue;
      ++request.taken;
      has_given = true;
    }
  }
  for (const Request& request : std::exchange(requests_, {})) {
    floor_.wake(*request.machine);
    if (std::optional<Job>& job = request.machine->job) give_pallets(*request.machine, *job, request.taken);
  }
  return true;
}

}  // namespace shoptwin
