// Divides each feature into regions, and finds the directions from which a tool reaches each of them.
#include <tuple>

#include "planner/core/ids.hpp"
#include "planner/geometry/recognition.hpp"

namespace shoptwin::geometry {
namespace {

/// Divides a milled feature into regions.
class RegionFinder {
 public:
  RegionFinder(Recognition& part, Feature& feature) : part_(part), feature_(feature) {
    for (int side = 0; side < kSides; ++side) candidates_.push_back(normal_of(side));
    add_own_directions();
  }

  void find() {
    FaceList left = feature_.faces;
    for (const Vector& direction : candidates_) {
      FaceList& reached = reached_.emplace_back();
      std::ranges::copy_if(left, std::back_inserter(reached), [&](int f) { return is_reached(part_, f, direction); });
    }
    if (feature_.kind == FeatureKind::slot && add_undercut_slot()) return;
    while (!left.empty()) {
      const FaceList faces = largest_region(left);
      if (faces.empty()) break;
      add_region(faces);
      std::erase_if(left, [&](int f) { return contains(faces, f); });
    }
    for (const int f : left) cover_in_parts(f);
  }

 private:
  /// The normals of its slanted flats, the axes of its slanted cylinders, and the run of a through feature. The largest
  /// faces come first.
  void add_own_directions() {
    constexpr std::size_t kMostCandidates = 14;
    const auto offer = [&](const Vector& direction) {
      const auto is_known = [&](const Vector& known) { return is_same_direction(known, direction); };
      if (length(direction) > 0 && candidates_.size() < kMostCandidates && std::ranges::none_of(candidates_, is_known))
        candidates_.push_back(direction);
    };
    const auto offer_both_ways = [&](const Vector& line) {
      offer(line);
      offer(-line);
    };
    for (const int f : feature_.faces) {
      const Face& face = part_.face(f);
      if (face.surface == Surface::plane) offer(face.axis);
      if (face.surface == Surface::cylinder) offer_both_ways(face.axis);
      for (const Link& link : part_.facts[f].links) {
        if (feature_.is_through && link.edge->convexity == Convexity::concave) offer_both_ways(link.edge->tangent);
      }
    }
  }

  /// Whether the faces are all floors and walls from there, but for the radii between them.
  bool is_square_to(const FaceList& faces, const Vector& direction) const {
    return std::ranges::all_of(faces, [&](int f) {
      const Face& face = part_.face(f);
      return face.surface != Surface::plane || is_parallel(face.axis, direction) ||
             std::abs(dot(face.axis, direction)) < kWallSine;
    });
  }

  /// A long slot can be seen whole from its end, but no tool is that long, or that thin for its corners.
  bool is_shallow_enough(int face, const Vector& direction) const {
    constexpr double kDeepestInRadii = 16;
    const Face& own = part_.face(face);
    const bool is_corner =
        part_.facts[face].is_hollow && own.surface == Surface::cylinder && is_parallel(own.axis, direction);
    return part_.range_along({face}, direction).size() <=
           (is_corner ? std::min(kDeepestCut, kDeepestInRadii * own.radius) : kDeepestCut);
  }

  /// The most that one direction reaches of these faces. One off the axes needs a setup or a fifth axis of its own, so
  /// it is taken only for a feature that is square to it, or when nothing else helps.
  FaceList largest_region(const FaceList& left) const {
    FaceList best;
    for (const bool is_last_resort : {false, true}) {
      for (int c = 0; c < count_of(candidates_); ++c) {
        FaceList faces;
        std::ranges::copy_if(reached_[c], std::back_inserter(faces), [&](int f) {
          return contains(left, f) && (is_last_resort || is_shallow_enough(f, candidates_[c]));
        });
        const bool is_welcome =
            c < kSides || (faces.size() == feature_.faces.size() && is_square_to(faces, candidates_[c]));
        if ((is_welcome || is_last_resort) && part_.area_of(faces) > part_.area_of(best) * (1 + kSameAngle))
          best = std::move(faces);
      }
      if (!best.empty()) break;
    }
    return best;
  }

  void add_region(const FaceList& faces) {
    Region region;
    region.volume = part_.area_of(faces);
    for (int c = 0; c < count_of(candidates_); ++c) {
      if (!std::ranges::includes(reached_[c], faces)) continue;
      const bool is_edge = feature_.kind == FeatureKind::chamfer || feature_.kind == FeatureKind::fillet;
      if (c >= kSides && !region.approaches.empty() && (is_edge || !is_square_to(faces, candidates_[c]))) continue;
      region.approaches.push_back(measure_approach(part_, faces, part_.direction_of(candidates_[c])));
    }
    const auto drawbacks = [&](const Approach& one) {
      constexpr double kLittle = 0.02;
      // The radius at the foot of a wall needs a ball mill too, but is no reason to come from elsewhere.
      const bool is_sunk =
          contains(std::array{FeatureKind::pocket, FeatureKind::slot, FeatureKind::step}, feature_.kind);
      const bool needs_ball = is_sunk
                                  ? !is_square_to(faces, part_.model.directions[one.direction].vector)
                                  : feature_.kind != FeatureKind::chamfer && one.sloped_area > kLittle * region.volume;
      // A V-groove of 90 degrees is square to each of its flanks, but is described from its top like any other slot.
      const bool is_slot_from_a_slant = feature_.kind == FeatureKind::slot && one.direction >= kSides;
      const bool is_too_deep = std::ranges::any_of(faces, [&](int f) {
        return part_.range_along({f}, part_.model.directions[one.direction].vector).size() > kDeepestCut;
      });
      return std::tuple(is_too_deep, one.has_sharp_corners, is_slot_from_a_slant,
                        needs_ball ? std::lround(10 * one.sloped_area / region.volume) + 1 : 0,
                        one.direction >= kSides && one.wall_area == 0);
    };
    const auto least = drawbacks(*std::ranges::min_element(region.approaches, {}, drawbacks));
    for (Approach& approach : region.approaches) approach.is_natural = drawbacks(approach) == least;
    feature_.regions.push_back(std::move(region));
  }

  /// A T-slot or a dovetail is seen whole only from its ends, but is cut from its top: first the neck, then the rest.
  bool add_undercut_slot() {
    for (int top = 0; top < kSides; ++top) {
      const auto is_floor = [&](int f) {
        return part_.face(f).surface == Surface::plane && is_same_direction(part_.face(f).axis, normal_of(top));
      };
      const auto floor = std::ranges::find_if(feature_.faces, is_floor);
      if (floor == feature_.faces.end()) continue;
      constexpr double kLeastNeck = 0.25;
      const double seen = share_reached(part_, *floor, normal_of(top));
      const bool has_overhang = std::ranges::any_of(feature_.faces, [&](int f) {
        return part_.face(f).surface == Surface::plane && dot(part_.face(f).axis, normal_of(top)) < -kWallSine;
      });
      const auto runs_along = [&](int side) {
        return std::ranges::all_of(feature_.faces, [&](int f) {
          return is_perpendicular(part_.face(f).normals[0], normal_of(side)) && contains(reached_[side], f);
        });
      };
      const bool is_straight = std::ranges::any_of(std::array{0, 2, 4}, runs_along);
      if (seen < kLeastNeck || seen >= kAllReached || !has_overhang || !is_straight) continue;
      Approach approach = measure_approach(part_, feature_.faces, top);
      const Vector sizes = feature_.box.sizes();
      const double widest = std::min(sizes[(axis_of(top) + 1) % 3], sizes[(axis_of(top) + 2) % 3]);
      if (approach.width == 0 || approach.width >= widest - part_.tolerance) approach.width = seen * widest;
      approach.has_facing_walls = true;
      approach.sloped_area = 0;
      feature_.regions.push_back({Region::Role::general, {approach}, seen * feature_.area});
      feature_.regions.push_back({Region::Role::undercut, {approach}, (1 - seen) * feature_.area, widest});
      return true;
    }
    return false;
  }

  /// A face that no direction reaches whole, like a pin that lies on its side, may be cut from several.
  void cover_in_parts(int face) {
    std::vector<Sample> left = part_.facts[face].samples;
    const auto allowed = static_cast<std::size_t>((1 - kAllReached) * static_cast<double>(left.size()));
    std::vector<std::pair<Vector, double>> shares;
    while (left.size() > allowed) {
      const auto seen_from = [&](const Vector& direction) {
        return std::ranges::count_if(left, [&](const Sample& one) { return sees(part_, one, direction); });
      };
      const Vector best =
          *std::max_element(candidates_.begin(), candidates_.begin() + kSides,
                            [&](const Vector& a, const Vector& b) { return seen_from(a) < seen_from(b); });
      const auto count = std::erase_if(left, [&](const Sample& one) { return sees(part_, one, best); });
      if (count == 0) return feature_.hidden_faces.push_back(face);
      shares.emplace_back(best, static_cast<double>(count) / static_cast<double>(part_.facts[face].samples.size()));
    }
    for (const auto& [direction, share] : shares) {
      Approach approach = measure_approach(part_, {face}, part_.direction_of(direction));
      for (double* area : {&approach.floor_area, &approach.wall_area, &approach.sloped_area}) *area *= share;
      const auto is_only_way = [&](const Region& one) {
        return one.approaches.size() == 1 && one.approaches[0].direction == approach.direction;
      };
      const auto region = std::ranges::find_if(feature_.regions, is_only_way);
      if (region == feature_.regions.end()) {
        feature_.regions.push_back({Region::Role::general, {approach}, share * part_.face(face).area});
        continue;
      }
      Approach& known = region->approaches[0];
      region->volume += share * part_.face(face).area;
      known.floor_area += approach.floor_area;
      known.wall_area += approach.wall_area;
      known.sloped_area += approach.sloped_area;
    }
  }

  Recognition& part_;
  Feature& feature_;
  std::vector<Vector> candidates_;
  std::vector<FaceList> reached_;  ///< For each candidate, the faces that it reaches whole.
};

/// A pocket of one width all round an island, like the seat of a seal.
bool is_ring(const Recognition& part, const Feature& pocket, const Approach& top) {
  constexpr double kMostUnevenness = 0.1;
  FaceList walls;
  std::ranges::copy_if(pocket.faces, std::back_inserter(walls), [&](int f) {
    return dot(part.face(f).normals[0], part.model.directions[top.direction].vector) < kFloorCosine;
  });
  const double floor_of_ring = top.width * top.wall_area / top.depth / 2;
  return top.has_facing_walls && std::abs(top.floor_area - floor_of_ring) < kMostUnevenness * floor_of_ring &&
         part.connected(walls, [](int, const Link&) { return true; }).size() == 2;
}

/// The sizes of a feature are those from the direction that it is shallowest from, among its natural ones.
void take_sizes(const Recognition& part, Feature& feature) {
  if (feature.regions.empty()) return;
  const Approach& main = *std::ranges::min_element(feature.regions[0].approaches, {}, [](const Approach& one) {
    return std::tuple(!one.is_natural, one.floor_area == 0, static_cast<float>(one.depth));
  });
  using enum FeatureKind;
  if (!contains(std::array{pocket, passage, slot, step, groove, profile}, feature.kind)) return;
  feature.depth = main.depth;
  if (feature.width == 0 && main.has_facing_walls && feature.kind != profile) feature.width = main.width;
  const auto wall = std::ranges::find_if(feature.faces, [&](int f) {
    return part.face(f).surface == Surface::plane &&
           is_perpendicular(part.face(f).axis, part.model.directions[main.direction].vector);
  });
  if (feature.kind == step && wall != feature.faces.end())
    feature.width = part.range_along(feature.faces, part.face(*wall).axis).size();
  if (feature.kind == pocket && is_ring(part, feature, main)) feature.kind = groove;
  if (feature.kind != groove) feature.corner_radius = main.corner_radius;
}

}  // namespace

void find_approaches(Recognition& part) {
  for (Feature& feature : part.model.features) {
    if (feature.kind == FeatureKind::hole) {
      divide_hole(part, feature);
    } else if (feature.is_turned || feature.is_inside) {
      measure_turned(part, feature);
    } else {
      RegionFinder(part, feature).find();
      take_sizes(part, feature);
      // What looked closed may yet be reached from a direction of its own, or in parts.
      if (feature.kind == FeatureKind::unrecognised && feature.hidden_faces.empty()) feature.kind = FeatureKind::pocket;
    }
  }
}

}  // namespace shoptwin::geometry
