#include <fmt/core.h>

#include "planner/process/cuts.hpp"

namespace shoptwin::process {
namespace {

using geometry::Approach;
using geometry::kEndless;

constexpr std::array kMillSizes{0.2, 0.3, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 20.0, 25.0, 32.0};
/// Beyond this reach a mill chatters at any feed, and the work is for spark erosion.
constexpr double kLongestReachInDiameters = 15;
/// What roughing leaves for the finishing cut.
constexpr double kFinishingStock = 0.3;
/// A finishing cut is lighter, and so may run faster.
constexpr double kFinishingSpeed = 1.2;

/// The largest standard size up to a limit; 0 if there is none.
double mill_size_up_to(double limit) {
  constexpr double kMeasuringError = 1.01;
  const auto above = std::ranges::upper_bound(kMillSizes, limit * kMeasuringError);
  return above == kMillSizes.begin() ? 0 : *(above - 1);
}

/// A small part is not held firmly enough for a large mill, unless the depth calls for one.
double largest_sensible_mill(const CutContext& context, double reach) {
  const double by_part = context.part_size < 40 ? 6 : context.part_size < 200 ? 12 : context.part_size < 500 ? 20 : 25;
  const auto long_enough = std::ranges::lower_bound(kMillSizes, reach / kUsualReachInDiameters);
  return std::max(by_part, long_enough == kMillSizes.end() ? kMillSizes.back() : *long_enough);
}

/// A mill of the shop's that is less than a third of the best size would take ten times as long.
std::optional<ToolChoice> mill_up_to(const CutContext& context, ToolKind kind, double limit, double reach) {
  const double best = mill_size_up_to(std::min(limit, largest_sensible_mill(context, reach)));
  const ToolChoice choice = context.choose({kind, best, best / 3, limit * 1.002, reach});
  if (choice.is_missing && (best == 0 || reach > kLongestReachInDiameters * best)) return std::nullopt;
  return choice;
}

/// A long tool bends, so it takes shallower cuts.
double stiffness_of(const ToolChoice& choice, double reach) {
  constexpr double kFullCutUpTo = 3;
  return std::min(1.0, kFullCutUpTo * choice.tool.diameter / std::max(reach, choice.tool.diameter));
}

/// Without its length.
ToolPath mill_path(const CutContext& context, const char* ending, const ToolChoice& choice, double speed_factor) {
  // The feed for each tooth rises with the diameter until the edge, not the shank, is what limits it.
  constexpr double kTeeth = 3;
  constexpr double kFeedRisesUpTo = 20;
  const double diameter = choice.tool.diameter;
  return {ending, choice, diameter, speed_factor * context.material.cutting_speed,
          kTeeth * context.material.feed_per_tooth * std::min(diameter, kFeedRisesUpTo) / 10};
}

ToolPath roughing(const CutContext& context, const ToolChoice& choice, const Approach& approach, double volume) {
  constexpr double kDepthInDiameters = 0.75;
  constexpr double kWidthInDiameters = 0.5;
  ToolPath path = mill_path(context, "rough", choice, 1);
  const double depth = kDepthInDiameters * path.diameter * stiffness_of(choice, approach.reach);
  const double width = kWidthInDiameters * path.diameter;
  // However little there is to take, the tool must pass over all of it once.
  path.length =
      std::max(volume / (depth * width), approach.floor_area / path.diameter + approach.wall_area / (2 * depth));
  path.volume = volume;
  return path;
}

/// A fine finish is cut at half the feed, and its walls twice.
ToolPath finishing(const CutContext& context, const ToolChoice& choice, double floor_area, const Approach& approach,
                   const Requirements& needs) {
  constexpr double kFeedShare = 0.7;
  constexpr double kStepOverInDiameters = 0.7;
  constexpr double kStepDownInDiameters = 1.5;
  ToolPath path = mill_path(context, "finish", choice, kFinishingSpeed);
  const bool is_fine = needs.needs_fine_finish();
  path.feed *= is_fine ? kFeedShare / 2 : kFeedShare;
  const double passes =
      std::ceil(approach.depth / (kStepDownInDiameters * path.diameter * stiffness_of(choice, approach.reach)));
  path.length = floor_area / (kStepOverInDiameters * path.diameter) + path.diameter;
  if (approach.depth > 0) path.length += approach.wall_area / approach.depth * passes * (is_fine ? 2 : 1);
  path.area = floor_area + approach.wall_area;
  return path;
}

/// Passes so close together that the ridges between them are no higher than the finish allows.
ToolPath ball_milling(const CutContext& context, const ToolChoice& choice, double area, const Requirements& needs) {
  constexpr double kUsualRidge = 0.01;
  // Ra is about a quarter of the ridges' height.
  const double ridge = std::min(kUsualRidge, 4 * needs.roughness / 1000);
  ToolPath path = mill_path(context, "ball", choice, kFinishingSpeed);
  path.length = area / (2 * std::sqrt(path.diameter * ridge));
  path.area = area;
  return path;
}

Cuts out_of_reach(double limit, double reach) {
  return {{},
          fmt::format("it needs a mill of at most {:.3g} mm with a reach of {:.3g} mm, which is too slender", limit,
                      reach)};
}

double or_endless(double size) { return size > 0 ? size : kEndless; }

/// Roughs with one tool, which also finishes the floor if it is the larger, and finishes with the other.
Cuts milling_with(const CutContext& context, const ToolChoice& rougher, const ToolChoice& finisher,
                  const Approach& approach, double volume, const Requirements& needs) {
  Cuts cuts;
  const double area = approach.floor_area + approach.wall_area + approach.sloped_area;
  const bool is_one_tool = rougher.names == finisher.names;
  if (volume > 2 * kFinishingStock * area || !is_one_tool)
    cuts.paths.push_back(roughing(context, rougher, approach, volume));
  if (!is_one_tool) {
    Approach floor;
    const ToolPath floor_pass = finishing(context, rougher, approach.floor_area, floor, needs);
    cuts.paths[0].length += floor_pass.length * cuts.paths[0].feed / floor_pass.feed;
  }
  const double floor_area = is_one_tool ? approach.floor_area : 0;
  if (floor_area + approach.wall_area > 0)
    cuts.paths.push_back(finishing(context, finisher, floor_area, approach, needs));
  if (approach.has_sharp_corners) cuts.radius_left = finisher.tool.diameter / 2;
  return cuts;
}

}  // namespace

Cuts milling_cuts(const CutContext& context, const Approach& approach, double volume, const Requirements& needs) {
  // Where a corner is drawn sharp, a small radius is the best that a mill can do.
  constexpr double kMillForSharpCorners = 6;
  // A mill needs some room beside it, to climb along each wall.
  constexpr double kShareOfGap = 0.9;
  const double gap = kShareOfGap * or_endless(approach.width);
  const double corners = std::min(
      2 * or_endless(approach.corner_radius),
      approach.has_sharp_corners ? std::max(kMillForSharpCorners, largest_sensible_mill(context, approach.reach) / 2)
                                 : kEndless);
  std::optional<ToolChoice> finisher = mill_up_to(context, ToolKind::end_mill, std::min(gap, corners), approach.reach);
  // The shop's own tool is taken if it just fits, or leaves only a larger radius in a sharp corner.
  const double widest = std::min(or_endless(approach.width), 2 * or_endless(approach.corner_radius));
  if (!finisher || finisher->is_missing) {
    const std::optional<ToolChoice> wider = mill_up_to(context, ToolKind::end_mill, widest, approach.reach);
    if (!finisher || (wider && !wider->is_missing)) finisher = wider;
  }
  if (!finisher) return out_of_reach(widest, approach.reach);
  Cuts cuts = milling_with(context, *finisher, *finisher, approach, volume, needs);
  if (const std::optional<ToolChoice> rougher = mill_up_to(context, ToolKind::end_mill, gap, approach.reach)) {
    // A second tool must also be set up, which a few seconds a piece do not repay.
    constexpr double kWorthATool = 30;
    const Cuts with_two = milling_with(context, *rougher, *finisher, approach, volume, needs);
    const bool is_at_hand = !rougher->is_missing || finisher->is_missing;
    if (is_at_hand && with_two.usual_seconds(context.material) + kWorthATool < cuts.usual_seconds(context.material))
      cuts = with_two;
  }
  // Less than this is a sample that fell on an edge.
  constexpr double kLeastSlopedShare = 0.002;
  if (approach.sloped_area > kLeastSlopedShare * (approach.floor_area + approach.wall_area)) {
    const double limit = std::min({gap, 2 * or_endless(approach.floor_radius), 2 * or_endless(approach.corner_radius)});
    const std::optional<ToolChoice> ball = mill_up_to(context, ToolKind::ball_mill, limit, approach.reach);
    if (!ball) return out_of_reach(limit, approach.reach);
    cuts.paths.push_back(ball_milling(context, *ball, approach.sloped_area, needs));
  }
  return cuts;
}

Cuts facing_cuts(const CutContext& context, double length, double width, double depth, const Requirements& needs) {
  constexpr double kNarrowestForFaceMill = 20;
  constexpr double kDepthOfPass = 2.5;
  constexpr double kStepOverInDiameters = 0.7;
  constexpr double kDiameterForEachTooth = 12;
  // An insert takes a thicker chip than the 10 mm end mill that the material's feed is for.
  constexpr double kFeedOfInsert = 1.5;
  ToolChoice choice = context.choose({ToolKind::face_mill, width > 200 ? 80.0 : 50.0});
  const ToolChoice end_mill = *mill_up_to(context, ToolKind::end_mill, kEndless, 0);
  const bool takes_end_mill = choice.is_missing && (width < kNarrowestForFaceMill ||
                                                    (!end_mill.is_missing && width < 10 * end_mill.tool.diameter));
  if (takes_end_mill) choice = end_mill;
  // Inserts also bear a higher speed than a solid mill.
  constexpr double kSpeedOfInsert = 1.4;
  ToolPath path = mill_path(context, "face", choice, takes_end_mill ? 1 : kSpeedOfInsert);
  if (!takes_end_mill)
    path.feed = std::max(2.0, std::round(path.diameter / kDiameterForEachTooth)) * kFeedOfInsert *
                context.material.feed_per_tooth;
  const double lanes = std::ceil(width / (kStepOverInDiameters * path.diameter));
  // The finishing pass is slower, and counts for as many roughing passes.
  const double finishing_passes = needs.needs_fine_finish() ? 3 : 1.5;
  const double passes = std::ceil(std::max(0.0, depth - kFinishingStock) / kDepthOfPass) + finishing_passes;
  path.length = lanes * passes * (length + path.diameter);
  path.volume = length * width * depth;
  path.area = length * width;
  return {{path}};
}

Cuts chamfer_cuts(const CutContext& context, const Approach& approach, double width) {
  constexpr double kWidthOfPass = 1.5;
  const double size = context.part_size < 40 ? 6 : 12;
  ToolPath path = mill_path(context, "cut", context.choose({ToolKind::chamfer_mill, size}), 1);
  // It cuts at about half its diameter.
  path.feed /= 2;
  path.area = approach.sloped_area + approach.wall_area + approach.floor_area;
  path.length = path.area / (width * std::sqrt(2.0)) * std::ceil(width / kWidthOfPass) + path.diameter;
  return {{path}};
}

Cuts undercut_cuts(const CutContext& context, const Approach& approach, double diameter, double length, double volume) {
  // Such a cutter has a thin neck, so it runs at half the speed and a quarter of the feed, in two passes.
  ToolPath path =
      mill_path(context, "undercut",
                context.choose({ToolKind::slot_cutter, diameter, diameter * 0.8, diameter, approach.reach}), 0.5);
  path.feed /= 4;
  path.length = 2 * (length + path.diameter);
  path.volume = volume;
  return {{path}};
}

}  // namespace shoptwin::process
