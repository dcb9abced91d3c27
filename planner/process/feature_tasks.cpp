// The ways in which each feature can be cut.
#include <fmt/core.h>

#include "planner/core/ids.hpp"
#include "planner/process/planning.hpp"

namespace shoptwin::process {
namespace {

using geometry::Approach;
using geometry::Feature;
using geometry::FeatureKind;
using geometry::Region;

class FeatureTasks {
 public:
  FeatureTasks(Planning& planning, int place)
      : planning_(planning),
        place_(place),
        feature_(planning.model.features[place]),
        needs_(planning.needs[place]),
        is_on_lathe_(planning.is_turned() && feature_.is_turned) {}

  void add() {
    if (planning_.is_cast() && planning_.excess[place_].thickness == 0) return;
    note_hidden_faces();
    if (is_on_lathe_ && needs_.thread && feature_.kind != FeatureKind::hole && !feature_.regions.empty())
      add_turned_thread();
    // Plain turning is gathered for each end, with the stock. A casting's outer faces are cut like any others.
    const bool is_plainly_turned =
        is_on_lathe_ && feature_.kind != FeatureKind::hole && feature_.kind != FeatureKind::groove;
    if (is_plainly_turned || (feature_.kind == FeatureKind::stock && !planning_.is_cast())) return;
    if (needs_.thread && feature_.kind != FeatureKind::hole)
      planning_.leave_unmachined(place_, "its thread needs a lathe, or a thread mill, which is not planned", 0);
    for (int r = 0; r < count_of(feature_.regions); ++r) add_region(r);
  }

 private:
  void note_hidden_faces() {
    if (feature_.hidden_faces.empty()) return;
    double volume = feature_.volume;
    for (const Region& region : feature_.regions) volume -= region.volume;
    const std::size_t hidden = feature_.hidden_faces.size();
    planning_.leave_unmachined(
        place_,
        feature_.regions.empty()
            ? "no straight tool reaches it"
            : fmt::format("no straight tool reaches all of {} of its {} faces", hidden, feature_.faces.size()),
        std::max(0.0, volume));
  }

  void add_turned_thread() {
    Task task{{place_}, {}, Task::Role::feature, true};
    for (const Approach& approach : feature_.regions[0].approaches)
      task.options.push_back(
          {approach.direction, threading_cuts(planning_.cutting, *needs_.thread, feature_.depth), {place_}});
    task.region = count_of(feature_.regions);
    planning_.tasks.push_back(std::move(task));
  }

  double volume_of(const Region& region) const {
    if (!planning_.is_cast() || (feature_.kind == FeatureKind::hole && !planning_.excess[place_].is_cored))
      return region.volume;
    return planning_.excess[place_].volume / static_cast<double>(feature_.regions.size());
  }

  Cuts cuts_from(Region region, const Approach& approach) const {
    const CutContext& context = planning_.cutting;
    const double volume = region.volume = volume_of(region);
    const std::array sizes = feature_.box.sizes_largest_first();
    if (!is_on_lathe_ && planning_.mills.empty())
      return {{}, "it needs a mill or driven tools, and the part has only lathes"};
    if (feature_.kind == FeatureKind::hole)
      return hole_cuts(context, feature_, region, approach, needs_, is_on_lathe_,
                       planning_.is_cast() && planning_.excess[place_].is_cored);
    if (is_on_lathe_) return grooving_cuts(context, feature_, volume);

    if (region.role == Region::Role::undercut) {
      if (feature_.kind == FeatureKind::slot)
        return undercut_cuts(context, approach, region.diameter, sizes[0], volume);
      if (feature_.kind != FeatureKind::groove) return {{}, "it is undercut, and needs a lathe"};
      const double diameter = feature_.is_inside ? std::floor(0.8 * approach.width) : 4 * feature_.depth + 10;
      return undercut_cuts(context, approach, std::max(1.0, diameter), geometry::kPi * feature_.diameter, volume);
    }
    // A wider chamfer is milled like any slope.
    constexpr double kWidestForChamferMill = 6;
    if (feature_.kind == FeatureKind::chamfer && approach.sloped_area > approach.wall_area &&
        feature_.width <= kWidestForChamferMill)
      return chamfer_cuts(context, approach, std::max(feature_.width, kSameLength));
    if (feature_.kind == FeatureKind::stock && approach.floor_area > 0)
      return facing_cuts(context, sizes[0], sizes[1], planning_.excess[place_].thickness, needs_);
    Approach milled = approach;
    if (feature_.kind == FeatureKind::groove) milled.width = feature_.width;
    return milling_cuts(context, milled, volume, needs_);
  }

  /// A passage or a hole that is too deep for one tool may be cut half from each end, which leaves a slight step.
  bool add_from_both_ends(int place) {
    Region half = feature_.regions[place];
    if (!feature_.is_through || half.approaches.size() != 2 ||
        (feature_.kind != FeatureKind::passage && feature_.kind != FeatureKind::hole))
      return false;
    half.volume /= 2;
    std::vector<Task> tasks;
    for (Approach approach : half.approaches) {
      approach.depth /= 2;
      approach.reach -= approach.depth;
      approach.wall_area /= 2;
      Cuts cuts = cuts_from(half, approach);
      if (!cuts.obstacle.empty()) return false;
      tasks.push_back({{place_},
                       {{approach.direction, std::move(cuts), approach.entered_through}},
                       Task::Role::feature,
                       is_on_lathe_,
                       "",
                       {},
                       place});
    }
    std::ranges::move(tasks, std::back_inserter(planning_.tasks));
    return true;
  }

  /// A way that leaves round corners is kept only if all do.
  void add_region(int place) {
    const Region& region = feature_.regions[place];
    Task task{{place_}, {}, Task::Role::feature, is_on_lathe_};
    task.region = place;
    std::string obstacle;
    for (const Approach& approach : region.approaches) {
      // A casting's outer face is cut with a face mill or not at all.
      if (feature_.kind == FeatureKind::stock && approach.floor_area == 0 && !feature_.is_turned) continue;
      Cuts cuts = cuts_from(region, approach);
      if (obstacle.empty() || approach.is_natural) obstacle = cuts.obstacle.empty() ? obstacle : cuts.obstacle;
      if (cuts.obstacle.empty() && !cuts.paths.empty())
        task.options.push_back({approach.direction, std::move(cuts), approach.entered_through});
    }
    if (task.options.empty() && add_from_both_ends(place)) return;
    if (task.options.empty())
      return planning_.leave_unmachined(place_, obstacle.empty() ? "no tool fits it" : obstacle, region.volume);
    const auto is_rounded = [](const Option& one) { return one.cuts.radius_left > 0; };
    if (!std::ranges::all_of(task.options, is_rounded)) std::erase_if(task.options, is_rounded);

    planning_.tasks.push_back(std::move(task));
  }

  Planning& planning_;
  int place_;
  const Feature& feature_;
  const Requirements& needs_;
  bool is_on_lathe_;
};

}  // namespace

void add_feature_tasks(Planning& planning) {
  for (int f = 0; f < count_of(planning.model.features); ++f) FeatureTasks(planning, f).add();
}

}  // namespace shoptwin::process
