#include "planner/process/cuts.hpp"

namespace shoptwin::process {
namespace {

using geometry::kPi;

/// A thin piece bends, so its cuts are lighter than those from this diameter on.
constexpr double kFullCutFromDiameter = 20;
constexpr double kDepthOfTurningPass = 2;
/// A turning insert's feed for roughing, and for finishing, over the material's feed for a tooth.
constexpr double kRoughTurningFeed = 4;
constexpr double kFinishTurningFeed = 1.7;

double share_of_full_cut(double diameter) { return std::clamp(diameter / kFullCutFromDiameter, 0.15, 1.0); }

/// Between its passes a lathe's tool stays near the piece, so that three returns take as long as one entry.
int entries_for(double passes) { return static_cast<int>(std::ceil(std::min(passes, 1000.0) / 3)); }

ToolPath lathe_path(const CutContext& context, const char* ending, const ToolWanted& wanted, double diameter,
                    double feed_factor) {
  return {ending, context.choose(wanted), diameter, context.material.cutting_speed,
          feed_factor * context.material.feed_per_tooth * std::sqrt(share_of_full_cut(diameter))};
}

}  // namespace

Cuts turning_cuts(const CutContext& context, const TurnedWork& work) {
  Cuts cuts;
  const double profile = work.area / (kPi * work.diameter);
  const double depth = kDepthOfTurningPass * share_of_full_cut(work.diameter);
  if (work.volume > depth / 4 * work.area) {
    ToolPath& rough =
        cuts.paths.emplace_back(lathe_path(context, "rough", {ToolKind::turning}, work.diameter, kRoughTurningFeed));
    rough.length = std::max(profile, work.volume / (kPi * work.diameter * depth));
    rough.volume = work.volume;
    rough.entries = entries_for(rough.length / std::max(profile, 1.0));
  }
  ToolPath& finish =
      cuts.paths.emplace_back(lathe_path(context, "finish", {ToolKind::turning}, work.diameter, kFinishTurningFeed));
  finish.cutting_speed *= 1.2;
  // A fine finish takes a second pass, at half the feed.
  finish.length = profile * (1 + 2 * work.fine_area / work.area);
  finish.area = work.area;
  return cuts;
}

Cuts lathe_facing_cuts(const CutContext& context, double diameter, double depth, const Requirements& needs) {
  // The tool goes from the rim to the centre, so it cuts at half the diameter on average.
  ToolPath path = lathe_path(context, "face", {ToolKind::turning}, diameter / 2, kRoughTurningFeed);
  const double rough_passes = std::ceil(depth / (kDepthOfTurningPass * share_of_full_cut(diameter)));
  path.length =
      diameter / 2 * (rough_passes + kRoughTurningFeed / kFinishTurningFeed * (needs.needs_fine_finish() ? 2 : 1));
  path.area = kPi / 4 * diameter * diameter;
  path.volume = path.area * depth;
  path.entries = entries_for(rough_passes + 1);
  return {{path}};
}

Cuts grooving_cuts(const CutContext& context, const geometry::Feature& groove, double volume) {
  constexpr std::array kWidths{0.3, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0};
  const auto above = std::ranges::upper_bound(kWidths, groove.width * 1.01);
  const double width = above == kWidths.begin() ? groove.width : *(above - 1);
  ToolPath path = lathe_path(context, "groove", {ToolKind::grooving, width, 0, groove.width}, groove.diameter, 1);
  path.cutting_speed *= 0.7;
  const double plunges = std::ceil(groove.width / path.choice.tool.diameter - 0.01);
  path.length = plunges * (groove.depth + 1) + groove.width + 2 * groove.depth;
  path.volume = volume;
  path.entries = entries_for(plunges);
  return {{path}};
}

Cuts threading_cuts(const CutContext& context, const Thread& thread, double length) {
  // A thread is cut in passes, about four for each millimetre of its pitch and two to clean it up.
  const double passes = std::ceil(4 * thread.pitch) + 2;
  ToolPath path{"thread",        context.choose({ToolKind::threading}),
                thread.diameter, 0.6 * context.material.cutting_speed,
                thread.pitch,    passes * (length + 3 * thread.pitch)};
  path.entries = entries_for(passes);
  return {{path}};
}

Cuts parting_cuts(const CutContext& context, double diameter) {
  ToolPath path = lathe_path(context, "part-off", {ToolKind::parting, kPartingWidth}, diameter / 2, 1);
  path.cutting_speed *= 0.7;
  path.length = diameter / 2 + 1;
  path.volume = kPi / 4 * diameter * diameter * kPartingWidth;
  // The feeder then pushes the bar out to a stop, which takes about as long as three entries.
  path.entries = 4;
  return {{path}};
}

}  // namespace shoptwin::process
