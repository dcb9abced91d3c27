#pragma once

// How a CAD part can be made in a shop: its stock, its operations and the ways to hold it. Grouping the operations into
// setups is left to the planner's searches.

#include "planner/process/means.hpp"

namespace shoptwin::process {

struct Stock {
  enum class Shape { block, bar, casting };

  Shape shape = Shape::block;
  geometry::Box box{};  ///< In the model's coordinates.
  double diameter = 0;  ///< Of a bar.
  /// The side that is up, or out of the chuck, in the first setup. The extra stock to grip is opposite.
  int first_side = 0;
  double grip = 0;  ///< How much of the stock the first setup holds that is no part of the piece.
  bool is_parted_off = false;
  double volume = 0;

  /// Like "block of 104 x 64 x 28 mm".
  std::string text() const;
};

struct PlannedOperation {
  std::string name;    ///< That of its first feature, and its `ending`.
  std::string ending;  ///< Like "drill" or "rough".
  std::vector<int> features{};
  std::string stage{};
  std::vector<int> directions{};
  std::vector<std::string> tools{};                     ///< Any one will do.
  std::vector<std::pair<std::string, double>> times{};  ///< For each machine, the seconds for a piece.
  std::vector<int> after{};
  std::string basis{};         ///< What the time was worked out from, as a sentence.
  double cutting_seconds = 0;  ///< On the first machine, without the moves in the air.
};

struct PlannedClamping {
  std::string name;
  HolderKind kind = HolderKind::vise;
  std::string fixture{};  ///< Empty if the shop names none that fits.
  std::vector<int> directions{};
  std::vector<std::string> machines{};
  std::vector<int> after{};
  std::vector<int> before{};
  std::string description{};  ///< What it locates on and what it grips.
  // For its picture:
  int up = 0;            ///< The direction that points away from the fixture.
  int jaw_axis = -1;     ///< The axis along which a vise closes.
  geometry::Box held{};  ///< What the jaws grip, or the plate carries.
  bool holds_stock = false;
  bool is_on_lathe = false;
};

/// Something that no operation makes.
struct Unmachined {
  int feature;
  std::string reason;
  double volume;
};

struct Process {
  Stock stock;
  /// The labels of the model's directions, and then of those that `keep_clear_of_jaws` has told apart from them.
  std::vector<std::string> directions;
  std::vector<PlannedOperation> operations;
  std::vector<PlannedClamping> clampings;
  std::vector<std::vector<int>> same_setup;
  std::vector<CuttingTool> missing_tools;
  std::vector<Unmachined> unmachined;
  /// What the engineer should look at, each with the code of its finding.
  std::vector<std::pair<std::string, std::string>> cautions;
  std::string too_large;  ///< If the part fits no machine: why. The rest is then as if it did.
};

/// The stock that was asked for cannot be used, or no machine is of the right kind. The message says what to change.
struct Unworkable {
  std::string key;  ///< Of the part, to which it belongs.
  std::string message;
};

/// Throws an Unworkable.
Process plan_process(const Workpiece& workpiece, const Means& means);

}  // namespace shoptwin::process
