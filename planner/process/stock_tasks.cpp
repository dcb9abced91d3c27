// What it takes to get from the stock to the part's own box, or on a lathe to its turned outline.
#include "planner/core/ids.hpp"
#include "planner/process/planning.hpp"

namespace shoptwin::process {
namespace {

using geometry::axis_of;
using geometry::Feature;
using geometry::FeatureKind;
using geometry::kPi;
using geometry::kSides;
using geometry::opposite_of;

/// The strictest of what is asked of some features.
Requirements strictest_of(const Planning& planning, const std::vector<int>& features) {
  Requirements all;
  for (const int f : features) {
    all.size_zone = std::min(all.size_zone, planning.needs[f].size_zone);
    all.form_zone = std::min(all.form_zone, planning.needs[f].form_zone);
    all.roughness = std::min(all.roughness, planning.needs[f].roughness);
  }
  return all;
}

std::vector<int> stock_features_on(const Planning& planning, const std::vector<int>& sides) {
  std::vector<int> features;
  for (const int side : sides) {
    if (const std::optional<int> feature = planning.stock_feature_on(side)) features.push_back(*feature);
  }
  return features;
}

void add_facing(Planning& planning, int side, Task::Role role, const char* name) {
  const double depth = planning.excess_on(side);
  if (depth == 0) return;
  const std::vector<int> features = stock_features_on(planning, {side});
  // After the first setup, the sides have been cut down to the part's.
  const geometry::Vector sizes = planning.process.stock.box.sizes();
  const auto [width, length] = std::minmax({sizes[(axis_of(side) + 1) % 3], sizes[(axis_of(side) + 2) % 3]});
  const Requirements needs = strictest_of(planning, features);
  const Cuts cuts = planning.is_turned() ? lathe_facing_cuts(planning.cutting, length, depth, needs)
                                         : facing_cuts(planning.cutting, length, width, depth, needs);
  planning.tasks.push_back(
      {features, {{side, cuts}}, role, planning.is_turned(), features.empty() ? name : "", {side}});
}

/// The walls are milled from the first side as deep as the stock is free of the jaws, and any rest from the other.
void add_outline(Planning& planning) {
  const Stock& stock = planning.process.stock;
  const geometry::Model& model = planning.model;
  const int axis = axis_of(stock.first_side);
  std::vector<int> sides;
  double perimeter = 0;
  for (int side = 0; side < kSides; ++side) {
    if (axis_of(side) == axis || planning.excess_on(side) == 0) continue;
    sides.push_back(side);
    perimeter += model.box.sizes()[3 - axis - axis_of(side)];
  }
  if (sides.empty()) return;
  const double height = model.box.sizes()[axis];
  if (height > 2 * geometry::kDeepestCut) {
    for (const int side : sides) add_facing(planning, side, Task::Role::feature, "side");
    return;
  }
  std::vector<int> features = stock_features_on(planning, sides);
  for (int f = 0; model.bar && f < count_of(model.features); ++f) {
    if (model.features[f].kind == FeatureKind::stock && model.features[f].depth > 0 && !contains(features, f))
      features.push_back(f);
  }
  if (model.bar) perimeter = kPi * model.bar->diameter;
  const double section = stock.volume / stock.box.sizes()[axis] - model.envelope_volume() / height;
  const auto add = [&](int side, double depth, Task::Role role, const char* name) {
    geometry::Approach walls{side};
    walls.depth = walls.reach = depth;
    walls.wall_area = perimeter * depth;
    const Cuts cuts = milling_cuts(planning.cutting, walls, section * depth, strictest_of(planning, features));
    planning.tasks.push_back({features, {{side, cuts}}, role, false, name, sides});
  };
  constexpr double kLeastGrip = 3;
  const bool is_one_go = stock.grip >= kLeastGrip && height <= geometry::kDeepestCut;
  add(stock.first_side, is_one_go ? height : height / 2, Task::Role::outline, "outline");
  if (!is_one_go) add(opposite_of(stock.first_side), height / 2, Task::Role::back, "outline-rest");
}

bool is_plainly_turned(const Feature& feature) {
  const bool is_end = feature.kind == FeatureKind::stock && feature.depth < kSameLength;
  return feature.is_turned && feature.kind != FeatureKind::hole && feature.kind != FeatureKind::groove && !is_end &&
         !feature.regions.empty();
}

/// All that is turned from one end. What either end could do goes to the first.
void add_turning(Planning& planning, int side) {
  const geometry::Model& model = planning.model;
  const Stock& stock = planning.process.stock;
  const bool is_first = side == stock.first_side;
  const double ring =
      planning.is_cast() ? 0 : kPi / 4 * (std::pow(stock.diameter, 2) - std::pow(model.bar->diameter, 2));
  std::vector<int> features;
  TurnedWork work;
  geometry::Range span;
  for (int f = 0; f < count_of(model.features); ++f) {
    const Feature& feature = model.features[f];
    if (!is_plainly_turned(feature) || contains(feature.directions(), stock.first_side) != is_first) continue;
    if (planning.is_cast() ? planning.excess[f].thickness == 0
                           : feature.kind == FeatureKind::stock && ring < kSameLength)
      continue;
    features.push_back(f);
    work.volume += planning.is_cast() ? planning.excess[f].volume : feature.volume;
    work.area += feature.area;
    work.fine_area += planning.needs[f].needs_fine_finish() ? feature.area : 0;
    work.diameter += feature.area * feature.box.sizes()[(model.bar->axis + 1) % 3];
    span.take_in(feature.box.low[model.bar->axis]);
    span.take_in(feature.box.high[model.bar->axis]);
  }
  if (features.empty()) return;
  work.volume += ring * span.size();
  work.diameter = std::max(work.diameter / work.area, kSameLength);
  planning.tasks.push_back({features,
                            {{side, turning_cuts(planning.cutting, work)}},
                            is_first && !planning.is_cast() ? Task::Role::outline : Task::Role::feature,
                            true,
                            is_first ? "first-end" : "second-end"});
}

void add_cast_end(Planning& planning, int side) {
  const std::optional<int> end = planning.stock_feature_on(side);
  if (!planning.is_cast() || !end || planning.excess[*end].thickness == 0) return;
  const Cuts cuts = lathe_facing_cuts(planning.cutting, planning.model.features[*end].diameter,
                                      planning.excess[*end].thickness, planning.needs[*end]);
  planning.tasks.push_back({{*end}, {{side, cuts}}, Task::Role::feature, true, "", {side}});
}

/// The parting tool leaves a usable end, unless the part must be turned round anyway or that end must be fine.
void add_parting(Planning& planning) {
  const Stock& stock = planning.process.stock;
  const int back = opposite_of(stock.first_side);
  const std::vector<int> end = stock_features_on(planning, {back});
  const bool is_turned_round =
      strictest_of(planning, end).needs_fine_finish() || std::ranges::any_of(planning.tasks, [&](const Task& task) {
        return std::ranges::all_of(task.options, [&](const Option& one) { return one.direction == back; });
      });
  planning.tasks.push_back({is_turned_round ? std::vector<int>() : end,
                            {{stock.first_side, parting_cuts(planning.cutting, stock.diameter)}},
                            Task::Role::back,
                            true,
                            "bar"});
  if (!is_turned_round) return;
  const Cuts cuts = lathe_facing_cuts(planning.cutting, stock.diameter, std::max(0.0, stock.grip - kPartingWidth),
                                      strictest_of(planning, end));
  planning.tasks.push_back({end, {{back, cuts}}, Task::Role::feature, true, end.empty() ? "back" : "", {back}});
}

}  // namespace

void add_stock_tasks(Planning& planning) {
  const Stock& stock = planning.process.stock;
  const int front = stock.first_side;
  const int back = opposite_of(front);
  // They go before the features' tasks, so that the operations are listed in an order in which they can be cut.
  const auto features = static_cast<std::ptrdiff_t>(planning.tasks.size());
  if (!planning.is_cast()) add_facing(planning, front, Task::Role::front, "front");
  if (planning.is_turned()) {
    add_cast_end(planning, front);
    add_cast_end(planning, back);
    add_turning(planning, front);
    add_turning(planning, back);
  } else if (!planning.is_cast()) {
    add_outline(planning);
  }
  if (stock.is_parted_off) {
    add_parting(planning);
  } else if (!planning.is_cast()) {
    add_facing(planning, back, Task::Role::back, "back");
  }
  std::rotate(planning.tasks.begin(), planning.tasks.begin() + features, planning.tasks.end());
}

}  // namespace shoptwin::process
