#include <fmt/core.h>

#include "planner/process/cuts.hpp"

namespace shoptwin::process {
namespace {

using geometry::kPi;
using geometry::Region;

/// A larger hole is milled, or on a lathe bored, since few spindles have the thrust for its drill.
constexpr double kLargestDrill = 32;
constexpr double kLargestReamer = 20;
constexpr double kLargestTap = 30;
/// A deeper hole is for a gun drilling machine.
constexpr double kDeepestInDiameters = 40;

class HoleCutter {
 public:
  HoleCutter(const CutContext& context, const Region& region, const geometry::Approach& approach,
             const Requirements& needs)
      : context_(context), region_(region), approach_(approach), needs_(needs) {}

  Cuts countersink(bool is_on_lathe) {
    constexpr double kSmallest = 6;
    constexpr double kLargest = 20;
    // A cone that is deeper than a countersink, like a taper seat, is turned or ball milled.
    constexpr double kDeepestCountersink = 6;
    const bool is_taper = approach_.depth > std::min(kDeepestCountersink, region_.diameter);
    if (is_on_lathe && (is_taper || region_.diameter > kLargest))
      return named("countersink", bored_out(region_.volume));
    if (is_taper) return named("countersink", milled_out(region_.volume));
    if (region_.diameter > kLargest) return chamfer_cuts(context_, approach_, std::max(approach_.depth, 0.1));
    const double size = region_.diameter <= kSmallest ? kSmallest : region_.diameter <= 12 ? 12 : kLargest;
    add_plunge("countersink", {ToolKind::chamfer_mill, size, region_.diameter}, approach_.depth, 0.3, 0.3);
    return cuts_;
  }

  Cuts counterbore(bool is_on_lathe) {
    Cuts cuts = is_on_lathe ? bored_out(region_.volume) : milled_out(region_.volume);
    // One tool spirals down and then round, so it is one operation.
    if (cuts.paths.size() == 2 && cuts.paths[0].choice.names == cuts.paths[1].choice.names) {
      cuts.paths[0].length += cuts.paths[1].length * cuts.paths[0].feed / cuts.paths[1].feed;
      cuts.paths.pop_back();
    }
    return named("counterbore", cuts);
  }

  Cuts bore(bool is_through, bool is_on_lathe, bool is_cored) {
    const double diameter = needs_.thread ? needs_.thread->tap_drill() : region_.diameter;
    const bool is_sized = !needs_.thread && needs_.needs_sizing(diameter);
    const bool is_shallow_recess = region_.has_flat_bottom && approach_.depth < diameter;
    if (approach_.depth > kDeepestInDiameters * diameter)
      return {
          {},
          fmt::format("it is {:.0f} diameters deep, which takes a gun drilling machine", approach_.depth / diameter)};
    if (is_on_lathe && (diameter > kLargestDrill || is_cored)) {
      if (!is_cored) drill(kLargestDrill, is_through, false);
      append(bored_out(is_cored ? region_.volume : region_.volume * (1 - std::pow(kLargestDrill / diameter, 2))));
    } else if (!is_on_lathe &&
               (diameter > kLargestDrill || is_cored || is_shallow_recess || !region_.is_whole_circle)) {
      append(milled_out(region_.volume));
    } else {
      drill(is_sized ? drill_before_sizing(diameter) : diameter, is_through, !is_sized);
      // A thread need not reach the bottom, which a model often shows flat all the same.
      if (region_.has_flat_bottom && !needs_.thread) flatten_bottom(diameter, is_on_lathe);
    }
    if (is_sized && cuts_.obstacle.empty()) size_to(diameter, is_on_lathe);
    if (needs_.thread && cuts_.obstacle.empty()) cut_thread(*needs_.thread, is_on_lathe);
    return cuts_;
  }

 private:
  /// So that its operations are told from those of the bore.
  static Cuts named(const std::string& section, Cuts cuts) {
    for (ToolPath& path : cuts.paths) path.ending = &path == cuts.paths.data() ? section : section + "-" + path.ending;
    return cuts;
  }

  static double drill_before_sizing(double diameter) {
    return std::floor(10 * (diameter - (diameter <= 6 ? 0.15 : diameter <= kLargestReamer ? 0.2 : 0.5)) + 0.01) / 10;
  }

  void append(const Cuts& more) {
    cuts_.paths.insert(cuts_.paths.end(), more.paths.begin(), more.paths.end());
    cuts_.obstacle = more.obstacle;
  }

  /// The speed and the feed are shares of a milling speed and a drill's feed.
  ToolPath& add_plunge(const char* ending, const ToolWanted& wanted, double depth, double speed_share,
                       double feed_share) {
    // A drill has two edges, each of which takes somewhat more than an end mill's. The feed begins this far above.
    constexpr double kFeedOverToothFeed = 2.5;
    constexpr double kFeedRisesUpTo = 16;
    constexpr double kLeadIn = 2;
    const ToolChoice choice = context_.choose(wanted);
    const double diameter = std::min(choice.tool.diameter, region_.diameter);
    return cuts_.paths.emplace_back(ToolPath{
        ending, choice, diameter, speed_share * context_.material.cutting_speed,
        feed_share * kFeedOverToothFeed * context_.material.feed_per_tooth * std::min(diameter, kFeedRisesUpTo) / 10,
        depth + kLeadIn});
  }

  void drill(double diameter, bool is_through, bool is_final) {
    constexpr double kSpeedShare = 0.4;
    constexpr double kTipInDiameters = 0.3;
    constexpr double kOneGoInDiameters = 4;
    // A drill for a clearance hole may be a little off, and one before a reamer a little smaller.
    const double slack = std::min(is_final ? 0.05 : 0.15, 0.03 * diameter);
    const double spot = context_.part_size < 200 ? 6 : 12;
    add_plunge("spot", {ToolKind::spot_drill, spot}, std::min(diameter, spot) / 3, kSpeedShare, 0.5);
    ToolPath& path = add_plunge(
        "drill", {ToolKind::drill, diameter, diameter - slack, diameter + std::min(slack, 0.05), approach_.reach},
        approach_.depth + (is_through ? kTipInDiameters * diameter : 0), kSpeedShare, 1);
    path.volume = kPi / 4 * diameter * diameter * approach_.depth;
    // In a deep hole it comes out after each further diameter, to clear the chips.
    path.entries += static_cast<int>(std::max(0.0, std::ceil(approach_.depth / diameter - kOneGoInDiameters)));
  }

  void flatten_bottom(double diameter, bool is_on_lathe) {
    geometry::Approach bottom = approach_;
    bottom.wall_area = 0;
    bottom.sloped_area = 0;
    bottom.floor_area = kPi / 4 * diameter * diameter;
    bottom.width = diameter;
    bottom.corner_radius = diameter / 2;
    Cuts cuts = milling_cuts(context_, bottom, 0, {});
    // On a lathe, or if no mill is long enough, a drill that is ground flat does it.
    if (cuts.paths.empty() || is_on_lathe) {
      add_plunge(
          "bottom",
          {ToolKind::drill, diameter, geometry::kEndless, 0, approach_.reach, fmt::format("{:.3g}-flat", diameter)},
          diameter / 3, 0.3, 0.5);
      return;
    }
    cuts.paths.back().ending = "bottom";
    cuts_.paths.push_back(cuts.paths.back());
  }

  /// A reamer follows the drilled hole, so where its position counts, or it is large, the hole is bored.
  void size_to(double diameter, bool is_on_lathe) {
    constexpr double kSmallestBored = 6;
    constexpr double kBestReamedPosition = 0.02;
    const bool is_bored = diameter > kLargestReamer || !region_.is_whole_circle ||
                          (needs_.form_zone < kBestReamedPosition && diameter >= kSmallestBored);
    if (!is_bored) {
      // It is fed out again too.
      add_plunge("ream", {ToolKind::reamer, diameter, diameter, diameter, approach_.reach}, 2 * approach_.depth, 0.15,
                 1.5);
    } else if (!is_on_lathe || cuts_.paths.back().ending != "finish") {
      ToolPath& path = add_plunge("bore", {ToolKind::boring_bar, diameter, diameter / 2, diameter, approach_.reach},
                                  approach_.depth, 0.8, 1);
      path.diameter = diameter;
      path.feed = context_.material.feed_per_tooth;
    }
  }

  void cut_thread(const Thread& thread, bool is_on_lathe) {
    if (thread.diameter > kLargestTap && is_on_lathe) return append(threading_cuts(context_, thread, approach_.depth));
    constexpr double kSpeedShare = 0.07;
    constexpr double kLongestInDiameters = 3;
    const double length = std::min(approach_.depth, kLongestInDiameters * thread.diameter);
    // It is fed out again too.
    ToolPath& path = add_plunge("tap",
                                {ToolKind::tap, thread.diameter, thread.diameter, thread.diameter,
                                 approach_.reach - approach_.depth + length, thread.name},
                                2 * length, kSpeedShare, 1);
    path.feed = thread.pitch;
    ++path.entries;
  }

  Cuts milled_out(double volume) const {
    geometry::Approach recess = approach_;
    recess.width = region_.diameter;
    // The mill spirals down, which one of nearly the whole diameter cannot.
    constexpr double kLargestShare = 0.85;
    recess.corner_radius = kLargestShare * region_.diameter / 2;
    if (region_.has_flat_bottom) recess.floor_area = volume / approach_.depth;
    return milling_cuts(context_, recess, volume, region_.role == Region::Role::bore ? needs_ : Requirements());
  }

  Cuts bored_out(double volume) const {
    constexpr double kBarInDiameters = 0.6;
    const double area = approach_.wall_area + approach_.sloped_area;
    Cuts cuts = turning_cuts(context_, {volume, area, region_.diameter, needs_.needs_fine_finish() ? area : 0});
    const double size = std::clamp(std::floor(kBarInDiameters * region_.diameter), 1.0, 25.0);
    for (ToolPath& path : cuts.paths) {
      path.choice = context_.choose({ToolKind::boring_bar, size, 0, 0.8 * region_.diameter, approach_.reach});
      // A bar is less stiff than an outside tool.
      path.feed *= 0.7;
    }
    return cuts;
  }

  const CutContext& context_;
  const Region& region_;
  const geometry::Approach& approach_;
  const Requirements& needs_;
  Cuts cuts_;
};

}  // namespace

Cuts hole_cuts(const CutContext& context, const geometry::Feature& hole, const Region& region,
               const geometry::Approach& approach, const Requirements& needs, bool is_on_lathe, bool is_cored) {
  HoleCutter cutter(context, region, approach, needs);
  if (region.role == Region::Role::countersink) return cutter.countersink(is_on_lathe);
  if (region.role == Region::Role::counterbore) return cutter.counterbore(is_on_lathe);
  return cutter.bore(hole.is_through, is_on_lathe, is_cored);
}

}  // namespace shoptwin::process
