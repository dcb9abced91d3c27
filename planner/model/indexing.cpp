#include "planner/model/indexing.hpp"

#include <algorithm>
#include <optional>

namespace shoptwin {
namespace {

/// A cut that needs a direction, by its place in the setup.
struct DirectedCut {
  std::size_t place;
  std::vector<DirectionId> candidates;
};

/// The setup with the least indexing among those that begin in the direction `first`. The table turns only when a cut
/// fits none of the directions that suit all cuts since the last turn. That needs the fewest turns, and it leaves the
/// widest choice for the last cuts, which take `first` again if they can.
Setup directed_from(DirectionId first, const std::vector<DirectedCut>& cuts, Setup setup) {
  std::vector<DirectionId> suiting{first};
  std::size_t since = 0;
  const auto settle_until = [&](std::size_t end) {
    const DirectionId chosen = contains(suiting, first) ? first : suiting.front();
    for (; since < end; ++since) setup.cuts[cuts[since].place].direction = chosen;
  };
  for (std::size_t next = 0; next < cuts.size(); ++next) {
    const auto is_no_candidate = [&](DirectionId one) { return !contains(cuts[next].candidates, one); };
    if (std::ranges::all_of(suiting, is_no_candidate)) {
      settle_until(next);
      suiting = cuts[next].candidates;
    }
    std::erase_if(suiting, is_no_candidate);
  }
  settle_until(cuts.size());
  return setup;
}

/// Whether its own machine or a possible alternate takes time to index.
bool may_take_time_to_index(const Part& part, const Equipment& equipment, const Setup& setup) {
  return !setup.cuts.empty() &&
         std::ranges::any_of(part.operations[setup.cuts.front().operation].machines, [&](const MachineOption& on) {
           return !equipment.machines[on.machine].index_time.always_zero();
         });
}

}  // namespace

Indexes indexes_of(const Setup& setup) {
  Indexes indexes;
  DirectionId first;
  DirectionId present;
  for (const Cut& cut : setup.cuts) {
    if (!cut.direction) continue;
    if (!first) first = present = cut.direction;
    if (std::exchange(present, cut.direction) != cut.direction) ++indexes.between_cuts;
  }
  indexes.turns_back = present != first;
  return indexes;
}

std::vector<DirectionId> directions_offered(const Part& part, OperationId operation, ClampingId clamping) {
  std::vector<DirectionId> offered;
  for (const DirectionId direction : part.operations[operation].directions) {
    if (clamping && contains(part.clampings[clamping].directions, direction)) offered.push_back(direction);
  }
  return offered;
}

void choose_directions(const Part& part, const Equipment& equipment, Setup& setup) {
  if (!may_take_time_to_index(part, equipment, setup)) {
    for (Cut& cut : setup.cuts) {
      if (!cut.direction) cut.direction = part.direction_in(cut.operation, setup.clamping);
    }
    return;
  }
  std::vector<DirectedCut> cuts;
  for (std::size_t place = 0; place < setup.cuts.size(); ++place) {
    const Cut& cut = setup.cuts[place];
    std::vector<DirectionId> candidates =
        cut.direction ? std::vector{cut.direction} : directions_offered(part, cut.operation, setup.clamping);
    if (!candidates.empty()) cuts.push_back({place, std::move(candidates)});
  }
  if (cuts.empty()) return;
  std::optional<Indexes> least;
  for (const DirectionId first : cuts.front().candidates) {
    Setup directed = directed_from(first, cuts, setup);
    if (least && indexes_of(directed) >= *least) continue;
    least = indexes_of(directed);
    setup = std::move(directed);
  }
}

}  // namespace shoptwin
