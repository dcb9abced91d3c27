// Many features can be cut from several directions, each with other tools and times. An operation has one tool and one
// time, so the choice is made here: from as few directions as will do, since each may cost a setup.
#include <fmt/core.h>

#include <tuple>

#include "planner/core/ids.hpp"
#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "planner/process/planning.hpp"

namespace shoptwin::process {
namespace {

bool has_option_among(const Task& task, const std::set<int>& directions) {
  return std::ranges::any_of(task.options, [&](const Option& one) { return directions.contains(one.direction); });
}

/// Adds the directions that are some task's only one, and then always that which serves the most tasks that are left.
std::set<int> covering(const Planning& planning, std::set<int> directions) {
  for (const Task& task : planning.tasks) {
    if (task.options.size() == 1) directions.insert(task.options[0].direction);
  }
  while (true) {
    // Between equals, one along an axis wins, and then the quicker.
    std::map<int, std::tuple<int, bool, double>> merits;
    for (const Task& task : planning.tasks) {
      if (has_option_among(task, directions)) continue;
      for (const Option& option : task.options) {
        auto& [tasks, is_along_axis, saved] = merits[option.direction];
        ++tasks;
        is_along_axis = option.direction < geometry::kSides;
        saved -= option.cuts.usual_seconds(planning.workpiece.material);
      }
    }
    if (merits.empty()) return directions;
    directions.insert(std::ranges::max_element(merits, {}, [](const auto& entry) { return entry.second; })->first);
  }
}

/// Features that a tight tolerance ties together are cut from one direction, if they have one in common.
void narrow_to_common_directions(Planning& planning, const std::vector<int>& features) {
  std::vector<Task*> tasks;
  for (Task& task : planning.tasks) {
    if (std::ranges::any_of(features, [&](int f) { return contains(task.features, f); })) tasks.push_back(&task);
  }
  std::set<int> common;
  for (int d = 0; d < count_of(planning.model.directions); ++d) {
    if (std::ranges::all_of(tasks, [&](const Task* task) { return has_option_among(*task, {d}); })) common.insert(d);
  }
  for (Task* task : common.empty() ? std::vector<Task*>() : tasks)
    std::erase_if(task->options, [&](const Option& one) { return !common.contains(one.direction); });
}

/// The parts of a hole are cut from the same end, where they can be.
void follow_other_regions(Planning& planning) {
  for (Task& task : planning.tasks) {
    if (task.features.empty() || planning.model.features[task.features[0]].kind != geometry::FeatureKind::hole)
      continue;
    const std::vector<int> whole = planning.model.features[task.features[0]].directions();
    if (has_option_among(task, {whole.begin(), whole.end()}))
      std::erase_if(task.options, [&](const Option& one) { return !contains(whole, one.direction); });
  }
}

/// What is milled on a turned part along its axis is cut from the nearer end, since the chuck holds the other.
void keep_to_nearer_end(Planning& planning) {
  for (Task& task : planning.tasks) {
    if (!planning.is_turned() || task.is_turned ||
        planning.model.features[task.features[0]].kind == geometry::FeatureKind::hole)
      continue;
    const int axis = planning.model.bar->axis;
    const int nearer =
        2 * axis +
        (planning.model.features[task.features[0]].box.centre()[axis] < planning.model.box.centre()[axis] ? 1 : 0);
    if (has_option_among(task, {nearer}))
      std::erase_if(task.options, [&](const Option& one) { return one.direction == geometry::opposite_of(nearer); });
  }
}

/// A way that takes so much longer than the quickest is not worth the setup that it might save.
void drop_slow_options(Planning& planning) {
  constexpr double kSecondsOfASetup = 600;
  const auto seconds = [&](const Option& one) { return one.cuts.usual_seconds(planning.workpiece.material); };
  for (Task& task : planning.tasks) {
    const double least = seconds(*std::ranges::min_element(task.options, {}, seconds));
    std::erase_if(task.options, [&](const Option& one) { return seconds(one) > least + kSecondsOfASetup; });
  }
}

/// Makes the option from a direction the one that is taken, if there is one.
void prefer(Task& task, int direction) {
  const auto option = std::ranges::find(task.options, direction, &Option::direction);
  if (option != task.options.end()) std::rotate(task.options.begin(), option, option + 1);
}

/// Work that must wait for work from another direction sends the part back to a setup that it has left. So what is in a
/// tool's way is cut from that tool's direction, and what is measured from a later setup's datum goes with that datum.
void avoid_going_back(Planning& planning) {
  for (Task& task : planning.tasks) {
    for (Task& other : planning.tasks) {
      if (other.features.size() != 1 || &other == &task) continue;
      const auto has_it_as_datum = [&](const Relation& one) {
        return one.is_to_datums && contains(one.features, other.features[0]);
      };
      const bool is_first = task.options[0].direction == planning.process.stock.first_side;
      if (is_first && task.features.size() == 1 &&
          std::ranges::any_of(planning.needs[task.features[0]].relations, has_it_as_datum))
        prefer(task, other.options[0].direction);
    }
  }
  for (const Task& task : planning.tasks) {
    const geometry::FeatureKind kind =
        task.features.empty() ? geometry::FeatureKind::stock : planning.model.features[task.features[0]].kind;
    if (kind == geometry::FeatureKind::chamfer || kind == geometry::FeatureKind::fillet) continue;
    for (Task& other : planning.tasks) {
      const bool is_in_the_way =
          other.features.size() == 1 && contains(task.options[0].entered_through, other.features[0]);
      if (is_in_the_way && &other != &task && other.options[0].direction != planning.process.stock.first_side)
        prefer(other, task.options[0].direction);
    }
  }
}

void warn_of_sharp_corners(Planning& planning) {
  std::vector<std::string> names;
  double largest = 0;
  for (const Task& task : planning.tasks) {
    if (task.options[0].cuts.radius_left == 0) continue;
    largest = std::max(largest, task.options[0].cuts.radius_left);
    const std::string& name = planning.model.features[task.features[0]].name;
    if (!contains(names, name)) names.push_back(name);
  }
  if (names.empty()) return;
  constexpr std::size_t kMostNamed = 4;
  planning.process.cautions.emplace_back(
      "sharp-corners",
      fmt::format("the inside corners of {} are drawn sharp, but the mill leaves a radius of up to {:.3g} mm; if that "
                  "will not do, add an operation for them",
                  listed(names, "and", kMostNamed), largest));
}

}  // namespace

int count_further_directions(const Planning& planning, int side) {
  return count_of(covering(planning, {side, geometry::opposite_of(side)})) - 2;
}

void choose_directions(Planning& planning) {
  drop_slow_options(planning);
  follow_other_regions(planning);
  keep_to_nearer_end(planning);
  for (int f = 0; f < count_of(planning.needs); ++f) {
    for (const Relation& relation : planning.needs[f].relations) {
      std::vector<int> features = relation.features;
      features.push_back(f);
      if (relation.zone < planning.means.reclamping_error) narrow_to_common_directions(planning, features);
    }
  }
  const std::set<int> needed = covering(planning, {});
  const int first_side = planning.process.stock.first_side;
  for (Task& task : planning.tasks) {
    // The first setup holds the part most firmly, so it gets what it can do nearly as quickly.
    constexpr double kFavourOfFirstSide = 0.75;
    sort_stably(task.options, {}, [&](const Option& one) {
      return std::pair(!needed.contains(one.direction),
                       static_cast<float>(one.cuts.usual_seconds(planning.workpiece.material) *
                                          (one.direction == first_side ? kFavourOfFirstSide : 1)));
    });
  }
  avoid_going_back(planning);
  warn_of_sharp_corners(planning);
}

}  // namespace shoptwin::process
