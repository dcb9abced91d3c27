// From which directions a tool reaches each feature, and what it meets there.
#include <set>
#include <tuple>

#include "planner/core/ids.hpp"
#include "planner/core/sorting.hpp"
#include "planner/geometry/recognition.hpp"

namespace shoptwin::geometry {
namespace {

/// A face within about a degree of the tool's axis is a wall, and one within a degree of square to it a floor.
constexpr double kWallSine = 0.02;
constexpr double kFloorCosine = 0.9998;
/// A spline that stands for an upright wall may lean by a few degrees in places.
constexpr double kSplineWallSine = 0.06;

bool sees(const Recognition& part, const Sample& sample, const Vector& direction) {
  return dot(sample.normal, direction) > -kSplineWallSine && part.rays.is_clear(sample.point, direction);
}

/// The height, along the direction, of the highest material that is close around the faces' deepest points.
double height_around(const Recognition& part, std::vector<Sample> samples, const Vector& direction) {
  // A tool's neck may pass closer than this, but its holder may not.
  constexpr double kClearance = 10;
  constexpr std::size_t kPlaces = 6;
  constexpr int kRays = 6;
  sort_stably(samples, {}, [&](const Sample& one) { return static_cast<float>(dot(one.point, direction)); });
  const double above = part.model.box.extent(direction) + 1;
  const Vector u = any_across(direction) * kClearance;
  double height = -kEndless;
  for (std::size_t place = 0; place < std::min(kPlaces, samples.size()); ++place) {
    const Vector& point = samples[place * samples.size() / 2 / kPlaces].point;
    for (int i = 0; i < kRays; ++i) {
      const double angle = 2 * kPi * i / kRays;
      const Vector from =
          across(point, direction) + direction * above + u * std::cos(angle) + cross(direction, u) * std::sin(angle);
      if (const auto hit = part.rays.first_hit(from, -direction)) height = std::max(height, above - hit->distance);
    }
  }
  return height;
}

/// Sets the width: the narrowest gap between walls that face each other, or else the middle one of all gaps.
void measure_width(const Recognition& part, const std::vector<Sample>& samples, const Vector& direction,
                   Approach& approach) {
  constexpr double kFacingCosine = -0.995;
  std::vector<double> gaps;
  std::size_t walls = 0;
  double narrowest = kEndless;
  double between_flats = kEndless;
  for (const Sample& sample : samples) {
    if (std::abs(dot(sample.normal, direction)) > kWallSine) continue;
    ++walls;
    const auto hit = part.rays.first_hit(sample.point, sample.normal);
    const auto back = part.rays.first_hit(sample.point, -sample.normal);
    if (!hit || !back) continue;
    gaps.push_back(hit->distance + back->distance);
    if (dot(hit->normal, sample.normal) > kFacingCosine) continue;
    narrowest = std::min(narrowest, gaps.back());
    if (part.face(hit->face).surface == Surface::plane && part.face(back->face).surface == Surface::plane)
      between_flats = std::min(between_flats, gaps.back());
  }
  // The triangles of a round corner make the gap beside it seem a little narrower.
  constexpr double kNearlyEqual = 1.03;
  std::ranges::sort(gaps);
  approach.has_facing_walls = narrowest < kEndless;
  if (approach.has_facing_walls) {
    approach.width = between_flats < kNearlyEqual * narrowest ? between_flats : narrowest;
  } else if (gaps.size() > walls / 2) {
    approach.width = gaps[gaps.size() / 2];
  }
}

/// The features whose faces look towards the tool at the rim. A chamfer or a fillet there is looked past.
void add_entries(const Recognition& part, const FaceList& faces, const Vector& direction, bool looks_past,
                 std::set<int>& entries) {
  constexpr double kLeastFacing = 0.3;
  for (const int f : faces) {
    for (const Link& link : part.facts[f].links) {
      const int other = part.feature_of[link.other];
      const double facing = dot(link.other_normal, direction);
      const FeatureKind kind = part.model.features[other].kind;
      // The floor round a boss is cleared before the boss is finished.
      if (kind == FeatureKind::face && part.is_inside_corner(f, link) && facing > kFloorCosine) entries.insert(other);
      if (other == part.feature_of[f] || part.is_inside_corner(f, link)) continue;
      if (kind == FeatureKind::chamfer || kind == FeatureKind::fillet) {
        if (looks_past &&
            part.facts[link.other].box.extent(direction) > dot(link.edge->middle, direction) + part.tolerance)
          add_entries(part, {link.other}, direction, false, entries);
        continue;
      }
      // The top of an island lies inside its pocket, so there the pocket comes first.
      const double rim = dot(link.edge->middle, direction) + part.tolerance;
      const Feature& own = part.model.features[part.feature_of[f]];
      const bool is_island_here =
          kind == FeatureKind::face && own.kind == FeatureKind::pocket && own.box.extent(direction) > rim;
      const bool is_pocket_around = own.kind == FeatureKind::face && kind == FeatureKind::pocket &&
                                    part.model.features[other].box.extent(direction) > rim;
      if (is_pocket_around || (!is_island_here && facing > kLeastFacing && facing > dot(link.own_normal, direction)))
        entries.insert(other);
    }
  }
}

void keep_least(double& least, double value) { least = least > 0 ? std::min(least, value) : value; }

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
      const bool is_too_deep = std::ranges::any_of(faces, [&](int f) {
        return part_.range_along({f}, part_.model.directions[one.direction].vector).size() > kDeepestCut;
      });
      return std::tuple(is_too_deep, one.has_sharp_corners,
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

double share_reached(const Recognition& part, int face, const Vector& direction) {
  const std::vector<Sample>& samples = part.facts[face].samples;
  const auto seen = std::ranges::count_if(samples, [&](const Sample& one) { return sees(part, one, direction); });
  return samples.empty() ? 1 : static_cast<double>(seen) / static_cast<double>(samples.size());
}

bool is_reached(const Recognition& part, int face, const Vector& direction) {
  return share_reached(part, face, direction) >= (part.face(face).surface == Surface::plane ? 1 : kAllReached);
}

Approach measure_approach(Recognition& part, const FaceList& faces, int direction) {
  const Vector up = part.model.directions[direction].vector;
  Approach approach{direction};
  std::vector<Sample> samples;
  for (const int f : faces) {
    const Face& face = part.face(f);
    samples.insert(samples.end(), part.facts[f].samples.begin(), part.facts[f].samples.end());
    const double wall_sine = face.surface == Surface::free_form ? kSplineWallSine : kWallSine;
    for (const Sample& sample : part.facts[f].samples) {
      const double rise = dot(sample.normal, up);
      (rise > kFloorCosine ? approach.floor_area
       : rise < wall_sine  ? approach.wall_area
                           : approach.sloped_area) += sample.area;
    }
    if (part.facts[f].is_hollow) {
      const bool is_corner = std::ranges::all_of(part.facts[f].samples,
                                                 [&](const Sample& one) { return dot(one.normal, up) < wall_sine; });
      keep_least(is_corner ? approach.corner_radius : approach.floor_radius,
                 face.radius > 0 ? face.radius : part.facts[f].hollow_radius);
    }
    for (const Link& link : part.facts[f].links) {
      approach.has_sharp_corners =
          approach.has_sharp_corners || (link.edge->convexity == Convexity::concave &&
                                         is_parallel(link.edge->tangent, up) && contains(faces, link.other));
    }
  }
  const Range heights = part.range_along(faces, up);
  approach.depth = heights.size() > part.tolerance ? heights.size() : 0;
  approach.reach = std::max(heights.high, height_around(part, samples, up)) - heights.low;
  measure_width(part, samples, up, approach);
  std::set<int> entries;
  add_entries(part, faces, up, true, entries);
  const FeatureKind kind = part.model.features[part.feature_of[faces[0]]].kind;
  for (const int f : kind == FeatureKind::chamfer || kind == FeatureKind::fillet ? faces : FaceList()) {
    for (const Link& link : part.facts[f].links) entries.insert(part.feature_of[link.other]);
  }
  entries.erase(part.feature_of[faces[0]]);
  approach.entered_through.assign(entries.begin(), entries.end());
  return approach;
}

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
