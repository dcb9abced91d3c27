#pragma once

// Which tools make a region of a feature, and how long each of them cuts. docs/cad-times.md has the method.

#include "planner/process/means.hpp"

namespace shoptwin::process {

/// The tools of one size that would do.
struct ToolChoice {
  CuttingTool tool;
  std::vector<std::string> names;  ///< The shop's; or only that of `tool`, which is then missing.
  bool is_missing = false;
};

/// One tool's work, whatever the machine.
struct ToolPath {
  std::string ending;  ///< Of its operation's name.
  ToolChoice choice;
  double diameter = 0;       ///< At which the cutting speed is reached: the tool's, or on a lathe the piece's.
  double cutting_speed = 0;  ///< In metres a minute.
  double feed = 0;           ///< In millimetres a turn.
  double length = 0;
  double volume = 0;
  double area = 0;
  int entries = 1;  ///< How often the tool comes in from a safe height.

  double rpm_on(const Machine& machine) const;
  /// The longer of what its path takes and what the spindle's power allows.
  double cutting_seconds(const Machine& machine, const Material& material) const;
  /// With the moves in the air.
  double seconds(const Machine& machine, const Material& material) const;
};

/// The paths that make something, in their order; or why no tool can.
struct Cuts {
  std::vector<ToolPath> paths{};
  std::string obstacle{};
  double radius_left = 0;  ///< In corners that are drawn sharp.

  /// On a usual machine, to compare ways of making it.
  double usual_seconds(const Material& material) const;
};

/// What a tool must be like. A diameter of 0 leaves the size open.
struct ToolWanted {
  ToolKind kind;
  double diameter = 0;  ///< The best size, which is proposed if the shop has none from `smallest` to `largest`.
  double smallest = 0;
  double largest = geometry::kEndless;
  double reach = 0;
  std::string label{};  ///< In a proposed tool's name, in place of its size.
};

/// What all the rules for cuts draw on.
struct CutContext {
  const Means& means;
  const Material& material;
  double part_size;  ///< Its longest side, by which the largest sensible tool goes.

  /// The shop's tool that is nearest to the best size, or else a proposed one.
  ToolChoice choose(const ToolWanted& wanted) const;
};

/// An end mill is stiff enough for its full feed up to a reach of so many diameters.
inline constexpr double kUsualReachInDiameters = 5;

/// Floors, walls and slopes: roughing, finishing, and ball milling.
Cuts milling_cuts(const CutContext& context, const geometry::Approach& approach, double volume,
                  const Requirements& needs);
/// A flat that is open all round.
Cuts facing_cuts(const CutContext& context, double length, double width, double depth, const Requirements& needs);
Cuts chamfer_cuts(const CutContext& context, const geometry::Approach& approach, double width);
/// With a T-slot or dovetail cutter, or a groove mill in a bore.
Cuts undercut_cuts(const CutContext& context, const geometry::Approach& approach, double diameter, double length,
                   double volume);

/// One region of a hole. `is_cored` means that a casting has the hole already, with too small a size.
Cuts hole_cuts(const CutContext& context, const geometry::Feature& hole, const geometry::Region& region,
               const geometry::Approach& approach, const Requirements& needs, bool is_on_lathe, bool is_cored);

/// What a lathe takes off round its axis.
struct TurnedWork {
  double volume = 0;
  double area = 0;
  double diameter = 0;   ///< Its mean one.
  double fine_area = 0;  ///< The part of the area that needs a fine finish.
};
Cuts turning_cuts(const CutContext& context, const TurnedWork& work);
Cuts lathe_facing_cuts(const CutContext& context, double diameter, double depth, const Requirements& needs);
Cuts grooving_cuts(const CutContext& context, const geometry::Feature& groove, double volume);
Cuts threading_cuts(const CutContext& context, const Thread& thread, double length);
/// The width of the cut that parts a piece off its bar.
inline constexpr double kPartingWidth = 3;
Cuts parting_cuts(const CutContext& context, double diameter);

}  // namespace shoptwin::process
