// What there is to hold a part by.
#include "planner/process/grips.hpp"

#include <fmt/core.h>

#include "planner/core/ids.hpp"
#include "planner/core/words.hpp"

namespace shoptwin::process {
namespace {

using geometry::axis_of;
using geometry::FeatureKind;
using geometry::kSides;
using geometry::ModelFace;
using geometry::normal_of;
using geometry::opposite_of;
using geometry::Vector;

constexpr double kWidestVise = 300;
constexpr double kLongestInVise = 450;

/// The flat faces of one plane, which look towards a side.
struct Flats {
  std::vector<int> features;
  double area = 0;
  geometry::Box box;
};

/// Those nearest to the side among the faces that pass a test.
template <class Test>
Flats outermost_flats(const geometry::Model& model, int side, Test passes) {
  double outermost = -geometry::kEndless;
  for (const ModelFace& face : model.faces) {
    if (face.side == side && passes(face)) outermost = std::max(outermost, face.box.extent(normal_of(side)));
  }
  Flats flats;
  for (const ModelFace& face : model.faces) {
    if (face.side != side || !passes(face) || face.box.extent(normal_of(side)) < outermost - 2 * kSameLength) continue;
    if (!contains(flats.features, face.feature)) flats.features.push_back(face.feature);
    flats.area += face.area;
    flats.box.take_in(face.box);
  }
  return flats;
}

/// The end of a box that is away from a direction, up to a height.
geometry::Box foot_of(geometry::Box box, int up, double height) {
  const int axis = axis_of(up);
  if (up % 2 == 0) {
    box.high[axis] = std::min(box.high[axis], box.low[axis] + height);
  } else {
    box.low[axis] = std::max(box.low[axis], box.high[axis] - height);
  }
  return box;
}

std::string names_of(const geometry::Model& model, const std::vector<int>& features) {
  std::vector<std::string> names;
  for (const int f : features) names.push_back(model.features[f].name);
  return listed(names, "and", 2);
}

/// The flats that the part stands on: the lowest, if they are spread widely enough not to tip it, or else its largest
/// underside, on which a fixture can support it.
std::optional<Flats> seat_for(const geometry::Model& model, int up) {
  constexpr double kLeastSpread = 0.15;
  constexpr double kMostShareBelowSeat = 0.67;
  const double footprint = model.box.volume() / model.box.sizes()[axis_of(up)];
  const auto is_steady = [&](const Flats& flats) {
    const std::array sizes = flats.box.sizes_largest_first();
    return flats.area > 0 && sizes[0] * sizes[1] >= kLeastSpread * footprint;
  };
  const Flats lowest = outermost_flats(model, opposite_of(up), [](const ModelFace&) { return true; });
  if (is_steady(lowest)) return lowest;
  // The faces are sorted by area.
  const auto largest = std::ranges::find(model.faces, opposite_of(up), &ModelFace::side);
  if (largest == model.faces.end()) return std::nullopt;
  const Flats underside =
      outermost_flats(model, opposite_of(up), [&](const ModelFace& face) { return &face == &*largest; });
  const double below = model.box.extent(-normal_of(up)) - underside.box.extent(-normal_of(up));
  return is_steady(underside) && below < model.box.sizes()[axis_of(up)] * kMostShareBelowSeat ? std::optional(underside)
                                                                                              : std::nullopt;
}

/// Jaws need two parallel outer faces that are near the bottom, and high enough to bite on.
std::optional<Grip> vise_across(const geometry::Model& model, int up, int axis) {
  constexpr double kLeastBite = 3;
  constexpr double kHighestJaw = 40;
  const double height = model.box.sizes()[axis_of(up)];
  const double bottom = -model.box.extent(-normal_of(up));
  const double bite = std::min(kLeastBite, height / 4);
  const auto is_low = [&](const ModelFace& face) {
    return -face.box.extent(-normal_of(up)) - bottom < std::min(kHighestJaw, height / 2) &&
           face.box.sizes()[axis_of(up)] >= bite &&
           contains(std::array{FeatureKind::stock, FeatureKind::face, FeatureKind::profile, FeatureKind::step},
                    model.features[face.feature].kind);
  };
  const Flats one = outermost_flats(model, 2 * axis, is_low);
  const Flats other = outermost_flats(model, 2 * axis + 1, is_low);
  const int along = 3 - axis - axis_of(up);
  const double overlap =
      std::min(one.box.high[along], other.box.high[along]) - std::max(one.box.low[along], other.box.low[along]);
  const double opening = one.box.high[axis] - other.box.low[axis];
  constexpr double kLeastShare = 0.2;
  // Flats that lie far inside the outline are out of the jaws' reach, unless the part stands on them.
  constexpr double kNearlyOutermost = 0.8;
  const bool is_foot = -one.box.extent(-normal_of(up)) - bottom < kSameLength;
  if (one.area == 0 || other.area == 0 || overlap < kLeastShare * model.box.sizes()[along] ||
      opening < (is_foot ? kLeastShare : kNearlyOutermost) * model.box.sizes()[axis])
    return std::nullopt;
  Grip grip{HolderKind::vise, up, opening, axis, one.features};
  grip.features.insert(grip.features.end(), other.features.begin(), other.features.end());
  geometry::Box between = one.box;
  between.take_in(other.box);
  grip.held = foot_of(between, up, std::max(bite, height / 4));
  grip.description = fmt::format("the jaws grip {}, {:.4g} mm apart", names_of(model, grip.features), opening);
  return grip;
}

/// Holes through the part, by which it can be screwed down.
std::vector<int> holes_along(const geometry::Model& model, int up) {
  std::vector<int> holes;
  for (int f = 0; f < count_of(model.features); ++f) {
    const geometry::Feature& hole = model.features[f];
    const std::vector<int> directions = hole.directions();
    if (hole.kind == FeatureKind::hole && hole.is_through &&
        (contains(directions, up) || contains(directions, opposite_of(up))))
      holes.push_back(f);
  }
  return holes;
}

/// A thin part bends between jaws, and a large one overhangs them.
bool belongs_on_plate(const geometry::Model& model, int up, const std::vector<Grip>& vises) {
  constexpr double kMostSpanInThicknesses = 15;
  if (vises.empty() || model.box.sizes_largest_first()[0] > kLongestInVise) return true;
  const double footprint = model.box.volume() / model.box.sizes()[axis_of(up)];
  return vises[0].opening > std::min(kWidestVise, kMostSpanInThicknesses * model.volume / footprint);
}

std::vector<Grip> grips_of_block(const Planning& planning, int up) {
  const geometry::Model& model = planning.model;
  const std::optional<Flats> seat = seat_for(model, up);
  std::vector<Grip> grips;
  for (int axis = 0; axis < 3; ++axis) {
    std::optional<Grip> vise = axis != axis_of(up) ? vise_across(model, up, axis) : std::nullopt;
    if (vise) grips.push_back(std::move(*vise));
  }
  std::ranges::sort(grips, {}, &Grip::opening);
  for (Grip& vise : grips) {
    vise.description = (seat ? fmt::format("It rests on {}, and ", names_of(model, seat->features))
                             : "It has no flat to rest on, so it is set by a dial gauge, and ") +
                       vise.description + ".";
    if (seat) vise.features.insert(vise.features.end(), seat->features.begin(), seat->features.end());
  }
  if (!seat) return grips;
  const std::vector<int> holes = holes_along(model, up);
  const Vector sizes = model.box.sizes();
  const auto [width, length] = std::minmax({sizes[(axis_of(up) + 1) % 3], sizes[(axis_of(up) + 2) % 3]});
  // A part that stands higher than it is wide would tip under clamps. It is bolted to an angle plate instead.
  Grip plate{HolderKind::plate, up, length, -1, seat->features};
  plate.held = seat->box;
  if (holes.size() >= 2) plate.features.insert(plate.features.end(), holes.begin(), holes.begin() + 2);
  plate.description =
      fmt::format("It rests on {}, and is {}.", names_of(model, seat->features),
                  holes.size() >= 2            ? "screwed down through " + names_of(model, {holes[0], holes[1]})
                  : sizes[axis_of(up)] > width ? "clamped against an angle plate"
                                               : "held by clamps at its edge, which must be clear of the tools");
  grips.insert(belongs_on_plate(model, up, grips) ? grips.begin() : grips.end(), plate);
  return grips;
}

/// The longest diameter in the rear of the part, which is the part that was turned first.
Grip chuck_grip(const Planning& planning, int up) {
  const geometry::Model& model = planning.model;
  Grip grip{HolderKind::chuck, up, model.bar->diameter};
  grip.held = foot_of(model.box, up, model.box.sizes()[axis_of(up)] / 4);
  double best = 0;
  for (int f = 0; f < count_of(model.features); ++f) {
    const geometry::Feature& feature = model.features[f];
    const bool is_diameter =
        feature.kind == FeatureKind::turned || (feature.kind == FeatureKind::stock && feature.depth > kSameLength);
    // A thread would be crushed, and a thin stub would let a thick part wobble.
    const double hold = planning.needs[f].thread ? 0 : std::min(feature.depth, feature.diameter) * feature.diameter;
    // With the first end out again, all is turned, and jaws can reach past the rear to any diameter but that end's.
    const bool is_at_rear = contains(feature.directions(), opposite_of(up)) ||
                            (up == planning.process.stock.first_side &&
                             feature.box.extent(normal_of(up)) < model.box.extent(normal_of(up)) - kSameLength);
    if (!is_diameter || !is_at_rear || hold <= best) continue;
    best = hold;
    grip.features = {f};
    grip.opening = feature.diameter;
    grip.held = foot_of(feature.box, opposite_of(up), feature.diameter);
    for (const int axis : {(axis_of(up) + 1) % 3, (axis_of(up) + 2) % 3}) {
      grip.held.low[axis] = model.bar->centre[axis] - feature.diameter / 2;
      grip.held.high[axis] = model.bar->centre[axis] + feature.diameter / 2;
    }
  }
  grip.description = grip.features.empty()
                         ? "It has no plain diameter there, so it needs jaws that are bored to its shape."
                         : fmt::format(
                               "Soft jaws or a collet grip {}, of {:.4g} mm diameter, and it locates on that and on "
                               "the face behind it.",
                               names_of(model, grip.features), grip.opening);
  return grip;
}

/// A round part lies on its side in V-jaws, or in the chuck of a dividing head.
std::vector<Grip> grips_of_round_part(const Planning& planning, int up) {
  const int axis = planning.model.bar->axis;
  if (up < kSides && axis_of(up) == axis) return {chuck_grip(planning, up)};
  Grip lying{HolderKind::vise, up, planning.model.bar->diameter, up < kSides ? 3 - axis - axis_of(up) : -1};
  lying.description =
      "It lies in V-jaws, against an end stop. Nothing fixes how it is turned round its axis, unless an earlier cut is "
      "lined up.";
  lying.held = up < kSides ? foot_of(planning.model.box, up, planning.model.bar->diameter / 2) : planning.model.box;
  return {lying};
}

}  // namespace

bool begins_with_stock(const Planning& planning) {
  return std::ranges::any_of(planning.tasks, [](const Task& task) { return task.role != Task::Role::feature; }) &&
         (planning.process.stock.volume > planning.model.envelope_volume() * (1 + 1e-4) && !planning.is_cast());
}

std::vector<Grip> stock_grips(const Planning& planning) {
  const Stock& stock = planning.process.stock;
  const int up = stock.first_side;
  const std::string held = stock.grip > kSameLength ? fmt::format("the {:.3g} mm of extra stock", stock.grip)
                                                    : "the lower part of the stock";
  // Further out of the chuck than so many diameters, a bar bends away from the tool.
  constexpr double kLongestOverhang = 5;
  const bool is_slender =
      planning.is_turned() && stock.box.sizes()[axis_of(up)] - stock.grip > kLongestOverhang * stock.diameter;
  const geometry::Box foot =
      foot_of(stock.box, up, stock.grip > kSameLength ? stock.grip : stock.box.sizes()[axis_of(up)] / 3);
  if (stock.shape == Stock::Shape::bar) {
    return {{HolderKind::chuck,
             up,
             stock.diameter,
             -1,
             {},
             (stock.is_parted_off ? "The collet grips the bar, which the feeder pushes out to a stop."
                                  : fmt::format("The chuck grips {}, and the sawn end rests against it.", held)) +
                 (is_slender ? " It is slender, so support it with the tailstock." : ""),
             foot}};
  }
  const Vector sizes = stock.box.sizes();
  const auto [narrow, wide] =
      std::minmax({(axis_of(up) + 1) % 3, (axis_of(up) + 2) % 3}, [&](int a, int b) { return sizes[a] < sizes[b]; });
  std::vector<Grip> grips{
      {HolderKind::vise,
       up,
       sizes[narrow],
       narrow,
       {},
       fmt::format("The stock rests on parallels, and the jaws grip {}, {:.4g} mm apart.", held, sizes[narrow]),
       foot},
      {HolderKind::plate,
       up,
       sizes[wide],
       -1,
       {},
       fmt::format("The stock rests on the plate, and edge clamps grip {}.", held),
       foot}};
  if (sizes[narrow] > kWidestVise || sizes[wide] > kLongestInVise) std::swap(grips[0], grips[1]);
  return grips;
}

std::vector<Grip> part_grips(const Planning& planning, int up) {
  if (planning.model.bar) return grips_of_round_part(planning, up);
  if (up < kSides) return grips_of_block(planning, up);
  // For a slanted direction, the part is held as for the side that is nearest to it, and the whole is tilted.
  const Vector slant = planning.model.directions[up].vector;
  const int nearest = std::ranges::max({0, 1, 2, 3, 4, 5}, {}, [&](int side) { return dot(normal_of(side), slant); });
  std::vector<Grip> grips = grips_of_block(planning, nearest);
  for (Grip& grip : grips)
    grip.description += fmt::format(" The fixture is tilted by {:.3g} degrees.",
                                    std::acos(dot(normal_of(nearest), slant)) * 180 / geometry::kPi);
  return grips;
}

}  // namespace shoptwin::process
