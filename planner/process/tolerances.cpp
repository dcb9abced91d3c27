// Each new clamping shifts the part a little. A tolerance that is tighter than that holds only within one setup.
#include <fmt/core.h>

#include "planner/core/ids.hpp"
#include "planner/core/words.hpp"
#include "planner/process/planning.hpp"

namespace shoptwin::process {
namespace {

/// With the operations that must come between any two of them.
std::set<int> with_those_between(const Planning& planning, const std::set<int>& operations) {
  std::set<int> all = operations;
  for (int i = 0; i < count_of(planning.process.operations); ++i) {
    if (std::ranges::any_of(operations, [&](int first) { return planning.precedes(first, i); }) &&
        std::ranges::any_of(operations, [&](int last) { return planning.precedes(i, last); }))
      all.insert(i);
  }
  return all;
}

bool can_share_setup(const Planning& planning, const std::set<int>& operations) {
  const Process& process = planning.process;
  const std::set<int> all = with_those_between(planning, operations);
  const auto can_cut = [&](const PlannedClamping& clamping, const std::string& machine, int place) {
    const PlannedOperation& operation = process.operations[place];
    const auto is_waited_for = [&](int needed) { return needed == place || planning.precedes(place, needed); };
    const auto is_too_early = [&](int gripped) { return !all.contains(gripped) && planning.precedes(gripped, place); };
    return std::ranges::any_of(operation.directions, [&](int d) { return contains(clamping.directions, d); }) &&
           std::ranges::any_of(operation.times, [&](const auto& entry) { return entry.first == machine; }) &&
           std::ranges::none_of(clamping.after, is_waited_for) && std::ranges::none_of(clamping.before, is_too_early);
  };
  return std::ranges::any_of(process.clampings, [&](const PlannedClamping& clamping) {
    // Nothing can be cut before the setup that holds the stock, so that must also cut all that they wait for.
    std::set<int> needed = all;
    for (int i = 0; clamping.holds_stock && i < count_of(process.operations); ++i) {
      if (std::ranges::any_of(all, [&](int later) { return planning.precedes(i, later); })) needed.insert(i);
    }
    return std::ranges::any_of(clamping.machines, [&](const std::string& machine) {
      return std::ranges::all_of(needed, [&](int place) { return can_cut(clamping, machine, place); });
    });
  });
}

/// Groups that have an operation in common are one.
void tie(Planning& planning, int feature, int other, const Relation& relation) {
  const std::vector<int> own = planning.operations_of(feature);
  const std::vector<int> others = planning.operations_of(other);
  // A face that is not cut is located on, which a setup can do as often as it likes.
  if (own.empty() || others.empty() || own.back() == others.back()) return;
  std::vector<std::vector<int>>& groups = planning.process.same_setup;
  const auto is_touched = [&](const std::vector<int>& group) {
    return contains(group, own.back()) || contains(group, others.back());
  };
  std::set<int> joined{own.back(), others.back()};
  for (const std::vector<int>& group : groups) {
    if (is_touched(group)) joined.insert(group.begin(), group.end());
  }
  if (can_share_setup(planning, joined)) {
    std::erase_if(groups, is_touched);
    groups.emplace_back(joined.begin(), joined.end());
    return;
  }
  planning.process.cautions.emplace_back(
      "tolerance",
      fmt::format(
          "the {} of {} to {} is {:.3g} mm, which is tighter than the `reclamping_error` of {:.3g}, but no clamping "
          "reaches both; probe the part in the later setup, or use a machine with more axes",
          relation.kind, planning.model.features[feature].name, planning.model.features[other].name, relation.zone,
          planning.means.reclamping_error));
}

}  // namespace

void keep_tolerances_together(Planning& planning) {
  for (int feature = 0; feature < count_of(planning.needs); ++feature) {
    for (const Relation& relation : planning.needs[feature].relations) {
      for (const int other : relation.zone < planning.means.reclamping_error ? relation.features : std::vector<int>())
        tie(planning, feature, other, relation);
    }
  }
}

}  // namespace shoptwin::process
