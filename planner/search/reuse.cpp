#include "planner/search/reuse.hpp"

#include <map>
#include <set>

#include "planner/core/sorting.hpp"
#include "planner/search/overlap.hpp"

namespace shoptwin {
namespace {

/// Of so many installations every combination is tried. Of more, only none, all, and each of the longest few alone.
constexpr std::size_t kMostCombined = 3;
constexpr std::size_t kMostTriedAlone = 6;

using Installations = std::vector<Installation>;

/// The first is the empty set, and the last has them all.
std::vector<Installations> sets_to_try(Installations all) {
  std::vector<Installations> sets(1);
  if (all.size() <= kMostCombined) {
    for (const Installation& one : all) {
      for (std::size_t without = 0, known = sets.size(); without < known; ++without)
        sets.emplace_back(Installations(sets[without])).push_back(one);
    }
    return sets;
  }
  sort_stably(all, std::greater(), &Installation::time);
  for (std::size_t place = 0; place < std::min(all.size(), kMostTriedAlone); ++place) sets.push_back({all[place]});
  sets.push_back(all);
  return sets;
}

}  // namespace

std::vector<Installation> shareable_installations(const Part& part, const Equipment& equipment, const Goal& goal) {
  // A search at the optimizer's prices only proposes plans, which the simulation then judges.
  if (goal.objective != Objective::time || goal.prices) return {};
  std::map<Installation, std::set<OperationId>> users;
  for (const ClampingId clamping : part.clampings.ids()) {
    for (const OperationId id : part.operations.ids()) {
      if (!part.fixture_of(clamping) || !part.reaches(id, clamping)) continue;
      for (const MachineOption& on : part.operations[id].machines) {
        if (!part.clampings[clamping].suits(on.machine) || equipment.machines[on.machine].unlimited) continue;
        const CompiledSetup bare(part, equipment, {on.machine, clamping, {}});
        for (const Claim& claim : bare.claims) {
          if (claim.installing)
            users[{on.machine, claim.resource, bare.group->paced(claim.installing->time->mean())}].insert(id);
        }
      }
    }
  }
  Installations shareable;
  for (const auto& [installation, operations] : users) {
    if (operations.size() > 1) shareable.push_back(installation);
  }
  return shareable;
}

Planned plan_with_reuse(const Part& part, const Equipment& equipment, const Goal& goal, SearchSettings settings,
                        const std::function<Planned(const Goal&, const SearchSettings&)>& search) {
  const Installations all = shareable_installations(part, equipment, goal);
  const std::vector<Installations> sets = sets_to_try(all);
  if (settings.time_limit) *settings.time_limit /= count_of(sets);
  Planned best;
  double least_time = HUGE_VAL;
  double bound = HUGE_VAL;
  for (const Installations& set : sets) {
    Goal with_set = goal;
    with_set.taken_as_done = set;
    Planned planned = search(with_set, settings);
    if (planned.status != Planned::Status::planned) return planned;
    // Any plan installs some set at least once, so it takes no less than that set's bound and times together. Unless
    // all sets are tried, only the last one's bound holds for every plan.
    Duration paid{};
    for (const Installation& one : set) paid += one.time;
    bound = all.size() > kMostCombined
                ? planned.lower_bound
                : std::min(bound, planned.lower_bound + bound_with_overlap(part, equipment, seconds(paid)));
    if (const double time = lot_seconds(part, equipment, planned.plan, goal.lot_size); time < least_time) {
      least_time = time;
      best = std::move(planned);
    }
  }
  best.optimal = meets_bound(part, goal, least_time, bound) || best.optimal;
  best.lower_bound = best.optimal ? least_time : bound;
  return best;
}

}  // namespace shoptwin
