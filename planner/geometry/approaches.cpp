// Whether a tool reaches a face from a direction, and what it meets there.
#include <set>

#include "planner/core/ids.hpp"
#include "planner/core/sorting.hpp"
#include "planner/geometry/recognition.hpp"

namespace shoptwin::geometry {
namespace {

/// A spline that stands for an upright wall may lean by a few degrees in places.
constexpr double kSplineWallSine = 0.06;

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

}  // namespace

bool sees(const Recognition& part, const Sample& sample, const Vector& direction) {
  return dot(sample.normal, direction) > -kSplineWallSine && part.rays.is_clear(sample.point, direction);
}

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

}  // namespace shoptwin::geometry
