#pragma once

// What a shop has to make a CAD part with, and what the user says of the part. Lengths are millimetres.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "planner/geometry/model.hpp"
#include "planner/process/materials.hpp"
#include "planner/process/requirements.hpp"

namespace shoptwin::process {

enum class MachineKind { mill, lathe, mill_turn };
inline constexpr std::array<std::string_view, 3> kMachineKindNames{"mill", "lathe", "mill-turn"};

struct Machine {
  std::string name;
  MachineKind kind = MachineKind::mill;
  int axes = 3;
  /// Of a mill x, y and z. Of a lathe, the first is the largest diameter and the last the longest piece. Empty: no
  /// limit.
  std::vector<double> travel{};
  double rpm = 0;
  double kilowatts = 0;
  double rapid = 0;       ///< In millimetres a minute.
  double bar_feeder = 0;  ///< The thickest bar that it feeds; 0 if it has no feeder.

  bool turns() const { return kind != MachineKind::mill; }
};

/// What a machine's spindle is taken to be if the scenario does not say.
inline constexpr double kUsualMillRpm = 10'000;
inline constexpr double kUsualLatheRpm = 4'000;
inline constexpr double kUsualKilowatts = 15;

enum class ToolKind {
  end_mill,
  face_mill,
  ball_mill,
  chamfer_mill,
  slot_cutter,
  spot_drill,
  drill,
  reamer,
  tap,
  boring_bar,
  turning,
  grooving,
  threading,
  parting
};
inline constexpr std::array<std::string_view, 14> kToolKindNames{
    "end-mill", "face-mill", "ball-mill",  "chamfer-mill", "slot-cutter", "spot-drill", "drill",
    "reamer",   "tap",       "boring-bar", "turning",      "grooving",    "threading",  "parting"};

struct CuttingTool {
  std::string name;
  ToolKind kind = ToolKind::end_mill;
  double diameter = 0;  ///< Of a grooving or parting tool, its width. 0 where the size does not matter.
  double reach = geometry::kEndless;
};

enum class HolderKind { vise, chuck, plate };
inline constexpr std::array<std::string_view, 3> kHolderKindNames{"vise", "chuck", "plate"};

/// A fixture that has a `kind`.
struct Holder {
  std::string name;
  HolderKind kind = HolderKind::vise;
  double opening = geometry::kEndless;
};

inline constexpr double kUsualReclampingError = 0.05;
inline constexpr double kUsualAllowance = 2;

struct Means {
  std::vector<Machine> machines;
  std::vector<CuttingTool> tools;
  std::vector<Holder> holders;
  std::vector<double> bar_sizes;   ///< Diameters, in rising order.
  std::vector<double> flat_sizes;  ///< Thicknesses and widths, in rising order.
  double reclamping_error = kUsualReclampingError;
};

/// The model and any casting must outlive it.
struct Workpiece {
  const geometry::Model* model = nullptr;
  Material material;
  double allowance = kUsualAllowance;
  std::vector<double> stock_sizes{};  ///< Three for a block, or a bar's diameter and length. Empty: by the allowance.
  const geometry::Model* casting = nullptr;
  std::map<int, Requirements> requirements{};  ///< What the user typed, by the feature's place in the model.
};

}  // namespace shoptwin::process
