#pragma once

// The steps of `plan_process`, and what they share.

#include <set>

#include "planner/process/cuts.hpp"
#include "planner/process/process.hpp"

namespace shoptwin::process {

/// One way to do a task.
struct Option {
  int direction;
  Cuts cuts;
  std::vector<int> entered_through{};  ///< Features.
};

/// Something to cut: a region of a feature, or what the stock has too much on a side.
struct Task {
  /// The first two are what the first setup must cut, for later ones to hold the part by. `back` takes away what it
  /// held.
  enum class Role { front, outline, back, feature };

  std::vector<int> features;
  std::vector<Option> options;  ///< The one that is taken comes first, once the directions are chosen.
  Role role = Role::feature;
  bool is_turned = false;
  std::string name{};                ///< If it is not named after its first feature.
  std::vector<int> cleared_sides{};  ///< The sides of the part's box that it takes the stock off.
  int region = 0;                    ///< Its place among its feature's tasks.
};

/// What a casting leaves to cut on a feature.
struct Excess {
  double volume = 0;
  double thickness = 0;  ///< The mean on its machined faces. 0 means that it stays as it is cast.
  bool is_cored = false;
};

/// A process while it is being planned.
struct Planning {
  const Workpiece& workpiece;
  const Means& means;
  const geometry::Model& model;
  CutContext cutting;
  std::vector<Requirements> needs;       ///< For each feature.
  std::vector<const Machine*> lathes{};  ///< None unless the part is turned on one.
  std::vector<const Machine*> mills{};
  std::vector<Excess> excess{};  ///< For each feature, if the stock is a casting.
  std::vector<Task> tasks{};
  std::vector<std::vector<int>> operations_of_task{};
  Process process{};

  bool is_turned() const { return !lathes.empty(); }
  bool is_cast() const { return workpiece.casting != nullptr; }
  /// By how much the stock stands out beyond a side of the part's box.
  double excess_on(int side) const;
  /// The feature that has the part's faces on that side of its box, if it has any.
  std::optional<int> stock_feature_on(int side) const;
  const std::string& label_of(int direction) const { return model.directions[direction].label; }
  void leave_unmachined(int feature, const std::string& reason, double volume);
  /// Whether one operation must come before another, however many lie between.
  bool precedes(int first, int second) const;
  /// The operations that make a feature, in their order.
  std::vector<int> operations_of(int feature) const;
};

/// Lengths that differ by less than this are the same.
inline constexpr double kSameLength = 0.01;

/// The ways to cut each feature. Whatever has none is left unmachined.
void add_feature_tasks(Planning& planning);
/// For each side, the directions that the features would need besides it and its opposite.
int count_further_directions(const Planning& planning, int side);
/// Sets the stock, and the side that is cut first. The features' tasks must be there.
void choose_stock(Planning& planning);
/// Sets `excess`. It must come before the tasks.
void measure_casting(Planning& planning);
/// Facing and the outline; on a lathe, facing, turning and parting off.
void add_stock_tasks(Planning& planning);
/// Takes an option for each task, so that the part is cut from few directions.
void choose_directions(Planning& planning);
/// Leaves unmachined what is reached only from where the part cannot be held. It must come before the directions.
void drop_options_without_clamping(Planning& planning);
/// Makes operations of the tasks, like ones together, and orders them.
void make_operations(Planning& planning);
void make_clampings(Planning& planning);
/// Keeps an operation out of the clampings whose jaws cover its features.
void keep_clear_of_jaws(Planning& planning);
/// Puts tightly toleranced features in one setup, if a clamping allows it.
void keep_tolerances_together(Planning& planning);

}  // namespace shoptwin::process
