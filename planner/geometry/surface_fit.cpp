// Finds the plane, cylinder or cone that a spline stands for, from its points and their normals.
#include <optional>

#include "planner/geometry/solid.hpp"

namespace shoptwin::geometry {
namespace {

/// How far a spline may stray from the simple surface, in millimetres and as the sine of its normals' angle. Exports
/// approximate to a hundredth of a millimetre or better.
constexpr double kFitDistance = 0.01;
constexpr double kFitAngle = 0.02;

template <class Score>
Vector best_by(const std::vector<Vector>& vectors, Score score) {
  return *std::ranges::max_element(vectors, {}, score);
}

bool fit_plane(Face& face) {
  Vector sum;
  for (const Vector& normal : face.normals) sum = sum + normal;
  const Vector normal = unit(sum);
  for (std::size_t i = 0; i < face.points.size(); ++i) {
    if (dot(face.normals[i], normal) <= 0 || length(cross(face.normals[i], normal)) > kFitAngle ||
        std::abs(dot(face.points[i] - face.points[0], normal)) > kFitDistance)
      return false;
  }
  face.surface = Surface::plane;
  face.origin = face.points[0];
  face.axis = normal;
  return true;
}

/// The normals of a cylinder or a cone end on one circle, whose plane is square to the axis.
Vector axis_of_normals(const std::vector<Vector>& normals) {
  const Vector a = best_by(normals, [&](const Vector& one) { return length(one - normals[0]); });
  const Vector b = best_by(normals, [&](const Vector& one) { return length(one - a); });
  const Vector c = best_by(normals, [&](const Vector& one) { return length(cross(one - a, b - a)); });
  return unit(cross(b - a, c - a));
}

/// Seen along the axis, all normals pass through it. This gives the point nearest to them, by least squares.
std::optional<Vector> point_of_axis(const Face& face, const Vector& axis) {
  const Vector u = any_across(axis);
  const Vector v = cross(axis, u);
  double uu = 0;
  double uv = 0;
  double vv = 0;
  double along_u = 0;
  double along_v = 0;
  for (std::size_t i = 0; i < face.points.size(); ++i) {
    const Vector tangent = unit(cross(axis, face.normals[i]));
    const double a = dot(tangent, u);
    const double b = dot(tangent, v);
    uu += a * a;
    uv += a * b;
    vv += b * b;
    along_u += a * dot(tangent, face.points[i]);
    along_v += b * dot(tangent, face.points[i]);
  }
  constexpr double kLeastDeterminant = 1e-9;
  const double determinant = uu * vv - uv * uv;
  if (determinant < kLeastDeterminant) return std::nullopt;
  return (u * (along_u * vv - along_v * uv) + v * (along_v * uu - along_u * uv)) * (1 / determinant);
}

void fit_cylinder_or_cone(Face& face) {
  const Vector axis = axis_of_normals(face.normals);
  const std::optional<Vector> origin = length(axis) > 0 ? point_of_axis(face, axis) : std::nullopt;
  if (!origin) return;
  Range slope;
  for (const Vector& normal : face.normals) slope.take_in(dot(normal, axis));
  if (slope.size() > kFitAngle) return;
  const bool is_cylinder = std::abs(slope.middle()) < kFitAngle / 2;
  const double rise = is_cylinder ? 0 : slope.middle();
  const double outwards = dot(across(face.points[0] - *origin, axis), face.normals[0]) > 0 ? 1 : -1;
  // In the section through the axis the surface is a straight line, and this is each point's offset along its normal.
  Range offset;
  for (const Vector& point : face.points) {
    offset.take_in(outwards * std::sqrt(1 - rise * rise) * length(across(point - *origin, axis)) +
                   rise * dot(point, axis));
  }
  if (offset.size() > 2 * kFitDistance) return;
  face.surface = is_cylinder ? Surface::cylinder : Surface::cone;
  face.origin = *origin;
  face.axis = axis;
  face.radius = is_cylinder ? std::abs(offset.middle()) : 0;
}

}  // namespace

void simplify_surface(Face& face) {
  if (face.points.empty() || (face.surface != Surface::free_form && face.surface != Surface::revolved)) return;
  if (!fit_plane(face)) fit_cylinder_or_cone(face);
}

}  // namespace shoptwin::geometry
