// Clampings: each way to hold the part, on the machines that it fits, with the directions that their axes add.
#include <fmt/format.h>

#include <functional>

#include "planner/core/ids.hpp"
#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "planner/process/grips.hpp"

namespace shoptwin::process {
namespace {

using geometry::axis_of;
using geometry::kSameAngle;
using geometry::kSides;
using geometry::normal_of;
using geometry::opposite_of;
using geometry::Vector;

/// How the part stands on some machines, and what their spindles then reach.
struct Posture {
  int up;
  std::string name;  ///< Like "+z-5-axes".
  std::vector<int> directions;
  std::vector<const Machine*> machines;
  bool holds_stock = false;
};

class PostureFinder {
 public:
  explicit PostureFinder(const Planning& planning) : planning_(planning), model_(planning.model) {}

  /// The simplest first, so that the planner takes those where nothing is gained by another.
  std::vector<Posture> find() {
    const Stock& stock = planning_.process.stock;
    if (begins_with_stock(planning_)) add_postures(stock.first_side, true);
    // The side opposite the first comes next, as the one that a machinist would take.
    add_postures(opposite_of(stock.first_side), false);
    for (int up = 0; up < count_of(model_.directions); ++up) {
      if (up != opposite_of(stock.first_side)) add_postures(up, false);
    }
    return std::move(postures_);
  }

 private:
  template <class Reaches, class Suits>
  void add(int up, const std::string& ending, bool holds_stock, const std::vector<const Machine*>& machines,
           Reaches reaches, Suits suits) {
    Posture posture{up, (up < kSides ? "" : "-") + planning_.label_of(up) + ending, {}, {}, holds_stock};
    for (int d = 0; d < count_of(model_.directions); ++d) {
      if (reaches(model_.directions[d].vector)) posture.directions.push_back(d);
    }
    const Stock& stock = planning_.process.stock;
    std::ranges::copy_if(machines, std::back_inserter(posture.machines), [&](const Machine* machine) {
      return suits(*machine) && !(holds_stock && stock.is_parted_off && machine->bar_feeder < stock.diameter);
    });
    if (!posture.machines.empty()) postures_.push_back(std::move(posture));
  }

  void add_postures(int up, bool holds_stock) {
    const Vector top = model_.directions[up].vector;
    const auto is_up = [&](const Vector& one) { return is_same_direction(one, top); };
    const auto is_not_below = [&](const Vector& one) { return dot(one, top) > -kSameAngle; };
    if (planning_.is_turned() && up < kSides && axis_of(up) == model_.bar->axis) {
      const auto is_end_or_radial = [&](const Vector& one) { return is_up(one) || is_perpendicular(one, top); };
      add(up, "", holds_stock, planning_.lathes, is_up,
          [](const Machine& one) { return one.kind == MachineKind::lathe; });
      add(up, "-driven", holds_stock, planning_.lathes, is_end_or_radial,
          [](const Machine& one) { return one.kind == MachineKind::mill_turn && one.axes < 5; });
      add(up, "-driven-5-axes", holds_stock, planning_.lathes, is_not_below,
          [](const Machine& one) { return one.kind == MachineKind::mill_turn && one.axes == 5; });
    }
    if (planning_.is_turned() && holds_stock) return;
    const auto has_axes = [&](int least) {
      return [&, least](const Machine& one) { return one.axes >= least && !(planning_.is_turned() && one.turns()); };
    };
    const std::string on_mill = planning_.is_turned() ? "-mill" : "";
    add(up, on_mill, holds_stock, planning_.mills, is_up, has_axes(3));
    if (up >= kSides) return;
    const auto has_four = [&](const Machine& one) { return has_axes(4)(one) && one.axes == 4; };
    for (int axis = 0; axis < 3; ++axis) {
      // Held by one end, the part turns all four sides to the spindle. Stock that is held from below shows three.
      if ((axis == axis_of(up)) == holds_stock) continue;
      const auto is_round_axis = [&](const Vector& one) {
        return is_perpendicular(one, normal_of(2 * axis)) && is_not_below(one);
      };
      add(up, fmt::format("{}-round-{}", on_mill, "xyz"[axis]), holds_stock, planning_.mills, is_round_axis, has_four);
    }
    add(up, on_mill + "-5-axes", holds_stock, planning_.mills, is_not_below, has_axes(5));
  }

  const Planning& planning_;
  const geometry::Model& model_;
  std::vector<Posture> postures_;
};

std::vector<Grip> grips_for(const Planning& planning, const Posture& posture) {
  return posture.holds_stock ? stock_grips(planning) : part_grips(planning, posture.up);
}

bool fits_travel(const Planning& planning, const Posture& posture, const Machine& machine) {
  if (machine.travel.empty()) return true;
  const bool is_raw = posture.holds_stock || planning.is_cast();
  const Vector sizes = (is_raw ? planning.process.stock.box : planning.model.box).sizes();
  const Vector top = planning.model.directions[posture.up].vector;
  const int axis = std::ranges::max({0, 1, 2}, {}, [&](int a) { return std::abs(top[a]); });
  const auto [width, length] = std::minmax({sizes[(axis + 1) % 3], sizes[(axis + 2) % 3]});
  if (sizes[axis] > machine.travel.back() + kSameLength) return false;
  if (machine.turns()) return length <= machine.travel[0] + kSameLength;
  const auto [short_travel, long_travel] = std::minmax(machine.travel[0], machine.travel[1]);
  return length <= long_travel + kSameLength && width <= short_travel + kSameLength;
}

bool can_do(const Posture& posture, const Machine& machine, const Task& task, int direction) {
  return contains(posture.directions, direction) &&
         (task.is_turned ? machine.turns() : machine.kind != MachineKind::lathe);
}

bool can_do(const std::vector<Posture>& postures, const Task& task, int direction) {
  return std::ranges::any_of(postures, [&](const Posture& posture) {
    return std::ranges::any_of(posture.machines,
                               [&](const Machine* machine) { return can_do(posture, *machine, task, direction); });
  });
}

/// Those in which the part can be held. Unless it is too large anyway, they are only on the machines that it fits.
std::vector<Posture> usable_postures(const Planning& planning, bool minds_travel) {
  std::vector<Posture> postures = PostureFinder(planning).find();
  for (Posture& posture : postures)
    std::erase_if(posture.machines,
                  [&](const Machine* one) { return minds_travel && !fits_travel(planning, posture, *one); });
  std::erase_if(postures, [&](const Posture& one) { return one.machines.empty() || grips_for(planning, one).empty(); });
  return postures;
}

std::string why_too_large(const Planning& planning) {
  std::vector<std::string> travels;
  for (const Machine& machine : planning.means.machines) {
    if (!machine.travel.empty())
      travels.push_back(fmt::format("{} has {:g}", machine.name, fmt::join(machine.travel, " x ")));
  }
  return fmt::format(
      "its stock, a {}, is too large for the `travel` of the machines that could cut it ({}); add a larger machine, or "
      "correct that",
      planning.process.stock.text(), listed(travels));
}

class ClampingMaker {
 public:
  explicit ClampingMaker(Planning& planning) : planning_(planning), process_(planning.process) {}

  void make() {
    for (const Posture& posture : usable_postures(planning_, process_.too_large.empty())) add(posture);
    for (PlannedOperation& operation : process_.operations) {
      std::erase_if(operation.times, [&](const auto& entry) {
        return std::ranges::none_of(process_.clampings, [&](const PlannedClamping& one) {
          return contains(one.machines, entry.first) && serves(one.directions, operation);
        });
      });
    }
    if (lacking_.empty()) return;
    process_.cautions.emplace_back(
        "missing-fixture",
        fmt::format("no fixture of the shop fits where it needs {}; add one, or correct an `opening`",
                    listed({lacking_.begin(), lacking_.end()}, "and", 3)));
  }

 private:
  static bool serves(const std::vector<int>& directions, const PlannedOperation& operation) {
    return std::ranges::any_of(operation.directions, [&](int d) { return contains(directions, d); });
  }

  std::vector<int> last_operations(const std::function<bool(const Task&)>& is_wanted) const {
    std::vector<int> found;
    for (std::size_t t = 0; t < planning_.tasks.size(); ++t) {
      if (is_wanted(planning_.tasks[t]) && !contains(found, planning_.operations_of_task[t].back()))
        found.push_back(planning_.operations_of_task[t].back());
    }
    return found;
  }

  /// Whether it, and all that it waits for, can be cut while the stock is held.
  bool can_come_first(int operation) const {
    const PlannedOperation& own = process_.operations[operation];
    return contains(own.directions, process_.stock.first_side) &&
           std::ranges::all_of(own.after, [&](int other) { return can_come_first(other); });
  }

  /// A later clamping needs the faces that it touches. Those that the first setup cannot cut, it takes as they are.
  std::vector<int> needed_before(const Grip& grip, const Posture& posture) const {
    const int back = opposite_of(process_.stock.first_side);
    const bool is_on_mill = std::ranges::none_of(posture.machines, [](const Machine* one) { return one->turns(); });
    if (planning_.is_turned() && is_on_mill)
      return last_operations(
          [](const Task& task) { return task.is_turned && (!task.name.empty() || !task.cleared_sides.empty()); });
    if (!begins_with_stock(planning_)) return {};
    std::vector<int> needed = last_operations([&](const Task& task) {
      const bool is_touched = std::ranges::any_of(task.features, [&](int f) { return contains(grip.features, f); });
      const bool is_needed_back = process_.stock.is_parted_off || (is_touched && !contains(posture.directions, back));
      return task.role < Task::Role::back || (task.role == Task::Role::back && is_needed_back);
    });
    for (const int feature : grip.features) {
      const std::vector<int> operations = planning_.operations_of(feature);
      if (!operations.empty() && can_come_first(operations.back()) && !contains(needed, operations.back()))
        needed.push_back(operations.back());
    }
    return needed;
  }

  /// The shop's fixtures for the best grip that it has any for, the smallest first. If it has none, the best grip.
  std::pair<Grip, std::vector<Holder>> with_fixtures(const std::vector<Grip>& grips) {
    constexpr std::size_t kMostFixtures = 3;
    for (const Grip& grip : grips) {
      std::vector<Holder> fitting;
      std::ranges::copy_if(planning_.means.holders, std::back_inserter(fitting), [&](const Holder& one) {
        return one.kind == grip.kind && one.opening >= grip.opening - kSameLength;
      });
      sort_stably(fitting, {}, &Holder::opening);
      fitting.resize(std::min(fitting.size(), kMostFixtures));
      if (!fitting.empty()) return {grip, fitting};
    }
    // A lathe's chuck is part of it, and so need not be listed.
    const auto is_alike = [&](const Holder& one) {
      return (one.kind == HolderKind::chuck) == (grips[0].kind == HolderKind::chuck);
    };
    if (std::ranges::any_of(planning_.means.holders, is_alike))
      lacking_.insert(fmt::format("a {} for {:.4g} mm", kHolderKindNames[static_cast<std::size_t>(grips[0].kind)],
                                  grips[0].opening));
    return {grips[0], {Holder{""}}};
  }

  void add(const Posture& posture) {
    std::vector<int> directions;
    std::ranges::copy_if(posture.directions, std::back_inserter(directions), [&](int d) {
      return std::ranges::any_of(process_.operations,
                                 [&](const PlannedOperation& one) { return contains(one.directions, d); });
    });
    // Further axes are worth a clamping of their own only if they add a direction.
    const bool is_plain = posture.directions.size() == 1 ||
                          std::ranges::any_of(posture.machines, [](const Machine* one) { return one->turns(); });
    if (directions.empty() || (!is_plain && directions == std::vector{posture.up})) return;
    const auto [grip, fixtures] = with_fixtures(grips_for(planning_, posture));
    for (const Holder& fixture : fixtures) {
      const std::string holder =
          fixture.name.empty() ? std::string(kHolderKindNames[static_cast<std::size_t>(grip.kind)]) : fixture.name;
      PlannedClamping clamping{(posture.holds_stock ? "stock-" : "") + holder + posture.name, grip.kind, fixture.name,
                               directions};
      for (const Machine* machine : posture.machines) clamping.machines.push_back(machine->name);
      if (posture.holds_stock) {
        clamping.before = last_operations([](const Task& task) { return task.role == Task::Role::back; });
      } else {
        clamping.after = needed_before(grip, posture);
      }
      clamping.description = grip.description;
      clamping.up = posture.up;
      clamping.jaw_axis = grip.jaw_axis;
      clamping.held = grip.held;
      clamping.holds_stock = posture.holds_stock;
      clamping.is_on_lathe = planning_.is_turned() && posture.machines[0]->turns();
      process_.clampings.push_back(std::move(clamping));
    }
  }

  Planning& planning_;
  Process& process_;
  std::set<std::string> lacking_;
};

}  // namespace

void drop_options_without_clamping(Planning& planning) {
  const std::vector<Posture> anywhere = usable_postures(planning, false);
  std::vector<Posture> fitting = usable_postures(planning, true);
  const auto is_possible = [](const std::vector<Posture>& postures, const Task& task) {
    return std::ranges::any_of(task.options, [&](const Option& one) { return can_do(postures, task, one.direction); });
  };
  const bool lacks_first = std::ranges::count(anywhere, true, &Posture::holds_stock) > 0 &&
                           std::ranges::count(fitting, true, &Posture::holds_stock) == 0;
  const auto lacks_room = [&](const Task& task) { return is_possible(anywhere, task) && !is_possible(fitting, task); };
  const auto lacks_room_to_turn = [&](const Task& task) { return task.is_turned && lacks_room(task); };
  if (lacks_first || std::ranges::any_of(planning.tasks, lacks_room_to_turn) ||
      (std::ranges::any_of(planning.tasks, lacks_room) &&
       std::ranges::none_of(planning.tasks, [&](const Task& task) { return is_possible(fitting, task); }))) {
    planning.process.too_large = why_too_large(planning);
    fitting = anywhere;
  }
  for (Task& task : planning.tasks) {
    const std::string reason =
        fmt::format("it is cut from {}, and {}", planning.label_of(task.options[0].direction),
                    lacks_room(task) ? "that way up the part is too large for every machine's `travel`"
                                     : "there is nothing to hold the part by for that");
    double volume = 0;
    for (const ToolPath& path : task.options[0].cuts.paths) volume += path.volume;
    std::erase_if(task.options, [&](const Option& one) { return !can_do(fitting, task, one.direction); });
    if (task.options.empty() && task.features.empty())
      planning.process.cautions.emplace_back(
          "stock",
          "the extra stock is not cut off, since nothing is left to hold the part by; add an operation for that");
    for (const int feature : task.options.empty() ? task.features : std::vector<int>())
      planning.leave_unmachined(feature, reason, volume);
  }
  std::erase_if(planning.tasks, [](const Task& task) { return task.options.empty(); });
}

void make_clampings(Planning& planning) { ClampingMaker(planning).make(); }

}  // namespace shoptwin::process
