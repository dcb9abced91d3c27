#include "planner/geometry/recognition.hpp"

#include <set>

#include "planner/core/ids.hpp"

namespace shoptwin::geometry {
namespace {

/// Spreads points evenly over a face: by area from triangle to triangle, and within each by the plastic-number
/// sequence.
std::vector<Sample> samples_of(const Face& face, double part_size, double deflection) {
  constexpr double kSamplesAcrossPart = 50;
  constexpr double kFewest = 16;
  constexpr double kMost = 200;
  constexpr std::array kSteps{0.7548776662466927, 0.5698402909980532};
  std::vector<double> ends;
  for (const auto& [a, b, c] : face.triangles) {
    ends.push_back((ends.empty() ? 0 : ends.back()) +
                   length(cross(face.points[b] - face.points[a], face.points[c] - face.points[a])));
  }
  if (ends.empty()) return {};
  const int count =
      static_cast<int>(std::clamp(face.area / std::pow(part_size / kSamplesAcrossPart, 2), kFewest, kMost));
  // A sample must clear the triangles of its own face and its neighbours, and yet stay inside a small hole.
  constexpr double kMostShareOfRadius = 0.1;
  const double lift = std::min(2 * deflection, face.radius > 0 ? kMostShareOfRadius * face.radius : kEndless);
  std::vector<Sample> samples;
  for (int i = 0; i < count; ++i) {
    const auto& [a, b, c] =
        face.triangles[std::ranges::lower_bound(ends, (i + 0.5) / count * ends.back()) - ends.begin()];
    double u = std::fmod(0.5 + kSteps[0] * i, 1);
    double v = std::fmod(0.4 + kSteps[1] * i, 1);
    if (u + v > 1) std::tie(u, v) = std::pair(1 - u, 1 - v);
    const auto blend = [&, a = a, b = b, c = c](const std::vector<Vector>& at) {
      return at[a] * (1 - u - v) + at[b] * u + at[c] * v;
    };
    const Vector normal = unit(blend(face.normals));
    samples.push_back({blend(face.points) + normal * lift, normal, face.area / count});
  }
  return samples;
}

/// The radius of its tighter curve if that is hollow, and otherwise 0. So a saddle, like a fillet round the foot of a
/// boss, is hollow. On a hollow curve, the normals of two neighbouring points lean towards each other.
double hollow_radius_of(const Face& face) {
  if (face.surface == Surface::plane) return 0;
  std::vector<double> curvatures;
  for (const Triangle& triangle : face.triangles) {
    for (int corner = 0; corner < 3; ++corner) {
      const int a = triangle[corner];
      const int b = triangle[(corner + 1) % 3];
      const Vector step = face.points[b] - face.points[a];
      if (length(step) > 0) curvatures.push_back(dot(face.normals[b] - face.normals[a], step) / dot(step, step));
    }
  }
  if (curvatures.empty()) return 0;
  // The extremes are left out, because a spline wrinkles at its border.
  constexpr std::size_t kOneLeftOutIn = 10;
  std::ranges::sort(curvatures);
  const double most_hollow = -curvatures[curvatures.size() / kOneLeftOutIn];
  const double most_bulging = curvatures[curvatures.size() - 1 - curvatures.size() / kOneLeftOutIn];
  return most_hollow > std::max(0.0, most_bulging) ? 1 / most_hollow : 0;
}

}  // namespace

Recognition::Recognition(const Solid& lined_up)
    : solid(lined_up), rays(solid.faces), facts(solid.faces.size()), feature_of(solid.faces.size(), -1) {
  for (int f = 0; f < count_of(facts); ++f) {
    for (const Vector& point : face(f).points) facts[f].box.take_in(point);
    for (const Vector& point : face(f).outline) facts[f].box.take_in(point);
    model.box.take_in(facts[f].box);
  }
  size = length(model.box.sizes());
  constexpr double kShareOfSize = 1e-4;
  constexpr double kLargestTolerance = 0.02;
  tolerance = std::min(kShareOfSize * size, kLargestTolerance);
  for (int f = 0; f < count_of(facts); ++f) {
    facts[f].samples = samples_of(face(f), size, solid.deflection);
    // In a corner that is sharper than square, a sample can be lifted into the next wall.
    std::vector<Sample> in_air;
    std::ranges::copy_if(facts[f].samples, std::back_inserter(in_air),
                         [&](const Sample& one) { return !rays.is_in_material(one.point); });
    for (Sample& sample : in_air) sample.area = face(f).area / count_of(in_air);
    if (!in_air.empty()) facts[f].samples = std::move(in_air);
    facts[f].hollow_radius = hollow_radius_of(face(f));
    facts[f].is_hollow = facts[f].hollow_radius > 0;
  }
  for (const Edge& edge : solid.edges) {
    facts[edge.faces[0]].links.push_back({edge.faces[1], &edge, edge.normals[0], edge.normals[1]});
    facts[edge.faces[1]].links.push_back({edge.faces[0], &edge, edge.normals[1], edge.normals[0]});
  }
  for (int side = 0; side < kSides; ++side) model.directions.push_back({"", normal_of(side)});
}

FaceList Recognition::free_faces() const {
  FaceList faces;
  for (int f = 0; f < count_of(facts); ++f) {
    if (is_free(f)) faces.push_back(f);
  }
  return faces;
}

Feature& Recognition::add(FeatureKind kind, FaceList faces, bool is_through) {
  Feature feature{kind, std::move(faces), is_through};
  std::ranges::sort(feature.faces);
  for (const int f : feature.faces) {
    feature_of[f] = count_of(model.features);
    feature.box.take_in(facts[f].box);
  }
  feature.area = area_of(feature.faces);
  return model.features.emplace_back(std::move(feature));
}

int Recognition::direction_of(const Vector& vector) {
  for (int d = 0; d < count_of(model.directions); ++d) {
    if (is_same_direction(model.directions[d].vector, vector)) return d;
  }
  model.directions.push_back({"", vector});
  return count_of(model.directions) - 1;
}

bool Recognition::is_same_surface(int a, int b) const {
  const Face& one = face(a);
  const Face& other = face(b);
  if (one.surface != other.surface || facts[a].is_hollow != facts[b].is_hollow) return false;
  if (one.surface == Surface::plane)
    return is_same_direction(one.axis, other.axis) &&
           std::abs(dot(one.axis, other.points[0] - one.points[0])) < tolerance;
  if (one.surface == Surface::free_form || std::abs(one.radius - other.radius) > tolerance) return false;
  if (one.surface == Surface::sphere || one.surface == Surface::torus) {
    if (length(one.origin - other.origin) > tolerance) return false;
  }
  if (one.surface == Surface::sphere) return true;
  const Axis axis{one.origin, one.axis};
  if (!is_round(b, axis)) return false;
  if (one.surface != Surface::cone) return true;
  // Two cones are one if they are the same line in a section through the axis.
  const double rise = dot(one.normals[0], one.axis);
  const double outwards = dot(one.normals[0], unit(axis.outwards(one.points[0])));
  const auto offset = [&](const Vector& point) { return rise * axis.along(point) + outwards * axis.radius_of(point); };
  return range_over({a, b}, offset).size() < 2 * tolerance;
}

bool Recognition::is_round(int place, const Axis& axis) const {
  const Face& one = face(place);
  if (one.surface == Surface::free_form) {
    // A spline goes round the axis if none of its normals points along the way round.
    constexpr double kMostSine = 0.02;
    return std::ranges::all_of(facts[place].samples, [&](const Sample& sample) {
      return std::abs(dot(sample.normal, unit(cross(axis.direction, axis.outwards(sample.point))))) < kMostSine;
    });
  }
  if (one.surface != Surface::sphere && !is_parallel(one.axis, axis.direction)) return false;
  // The origin may lie far from the face, where a slight tilt of the axis would count for too much.
  const Vector near = one.surface == Surface::sphere
                          ? one.origin
                          : one.origin + one.axis * dot(facts[place].box.centre() - one.origin, one.axis);
  return one.surface == Surface::plane || axis.radius_of(near) < 2 * tolerance;
}

bool Recognition::is_inside_corner(int place, const Link& link) const {
  if (link.edge->convexity != Convexity::smooth) return link.edge->convexity == Convexity::concave;
  return facts[place].is_hollow || facts[link.other].is_hollow || is_same_surface(place, link.other);
}

Range Recognition::range_over(const FaceList& faces, const std::function<double(const Vector&)>& measure) const {
  Range range;
  for (const int f : faces) {
    for (const Vector& point : face(f).points) range.take_in(measure(point));
    for (const Vector& point : face(f).outline) range.take_in(measure(point));
  }
  return range;
}

Range Recognition::range_along(const FaceList& faces, const Vector& direction) const {
  return range_over(faces, [&](const Vector& point) { return dot(point, direction); });
}

double Recognition::area_of(const FaceList& faces) const {
  double area = 0;
  for (const int f : faces) area += face(f).area;
  return area;
}

std::vector<FaceList> Recognition::connected(const FaceList& faces,
                                             const std::function<bool(int, const Link&)>& joins) const {
  std::set<int> left(faces.begin(), faces.end());
  std::vector<FaceList> sets;
  while (!left.empty()) {
    FaceList& set = sets.emplace_back(FaceList{left.extract(left.begin()).value()});
    for (std::size_t next = 0; next < set.size(); ++next) {
      for (const Link& link : facts[set[next]].links) {
        if (!left.contains(link.other) || !joins(set[next], link)) continue;
        left.erase(link.other);
        set.push_back(link.other);
      }
    }
  }
  return sets;
}

}  // namespace shoptwin::geometry
