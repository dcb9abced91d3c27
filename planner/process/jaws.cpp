// With a fourth or fifth axis, or driven tools, a spindle also comes from the side, where the jaws may be in its way.
#include <fmt/core.h>

#include "planner/core/ids.hpp"
#include "planner/process/planning.hpp"

namespace shoptwin::process {
namespace {

/// A vise covers the foot of two sides, as high as it must bite. A chuck covers all round what it grips.
bool covers(const Planning& planning, const PlannedClamping& clamping, const geometry::Feature& feature,
            int direction) {
  constexpr double kLeastBite = 3;
  if (clamping.kind == HolderKind::plate || clamping.up >= geometry::kSides || direction == clamping.up ||
      feature.kind == geometry::FeatureKind::stock)
    return false;
  const geometry::Vector up = geometry::normal_of(clamping.up);
  const double foot = -clamping.held.extent(-up);
  const bool is_vise = clamping.kind == HolderKind::vise;
  if (is_vise && std::abs(planning.model.directions[direction].vector[clamping.jaw_axis]) < geometry::kSameAngle)
    return false;
  const double top = is_vise ? std::min(clamping.held.extent(up), foot + kLeastBite) : clamping.held.extent(up);
  // Behind a chuck's jaws there is only the spindle.
  return -feature.box.extent(-up) < top - kSameLength && (!is_vise || feature.box.extent(up) > foot);
}

/// The clampings that offer the direction, but cover the operation. If all do, none is named, since the operation must
/// be cut somewhere; the engineer is told then.
std::vector<int> clampings_covering(Planning& planning, const PlannedOperation& operation, int direction) {
  const std::vector<PlannedClamping>& clampings = planning.process.clampings;
  std::vector<int> covering;
  bool is_free_somewhere = false;
  for (int c = 0; c < count_of(clampings); ++c) {
    if (!contains(clampings[c].directions, direction)) continue;
    const bool is_covered = std::ranges::any_of(operation.features, [&](int f) {
      return covers(planning, clampings[c], planning.model.features[f], direction);
    });
    if (is_covered) covering.push_back(c);
    is_free_somewhere = is_free_somewhere || !is_covered;
  }
  if (is_free_somewhere || covering.empty()) return covering;
  const std::pair<std::string, std::string> caution{
      "holding",
      fmt::format("the jaws are in the way of {} in every clamping; hold the part elsewhere, or give it an `allowance`",
                  planning.model.features[operation.features[0]].name)};
  if (!contains(planning.process.cautions, caution)) planning.process.cautions.push_back(caution);
  return {};
}

}  // namespace

// A clamping can only offer a direction or not. So where it covers some operations of a direction and not others, those
// get labels of their own, like +x.2.
void keep_clear_of_jaws(Planning& planning) {
  Process& process = planning.process;
  for (int direction = 0; direction < count_of(planning.model.directions); ++direction) {
    std::map<std::vector<int>, std::vector<PlannedOperation*>> by_covering;
    for (PlannedOperation& operation : process.operations) {
      if (contains(operation.directions, direction))
        by_covering[clampings_covering(planning, operation, direction)].push_back(&operation);
    }
    if (by_covering.empty()) continue;
    int copies = 1;
    for (auto group = std::next(by_covering.begin()); group != by_covering.end(); ++group) {
      const int copy = count_of(process.directions);
      process.directions.push_back(fmt::format("{}.{}", planning.label_of(direction), ++copies));
      for (PlannedOperation* operation : group->second) std::ranges::replace(operation->directions, direction, copy);
      for (int c = 0; c < count_of(process.clampings); ++c) {
        if (contains(process.clampings[c].directions, direction) && !contains(group->first, c))
          process.clampings[c].directions.push_back(copy);
      }
    }
    for (const int c : by_covering.begin()->first) std::erase(process.clampings[c].directions, direction);
  }
  std::erase_if(process.clampings, [](const PlannedClamping& clamping) { return clamping.directions.empty(); });
}

}  // namespace shoptwin::process
