#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

namespace shoptwin::geometry {

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kEndless = std::numeric_limits<double>::infinity();

/// A point or a direction. Lengths are millimetres throughout.
struct Vector {
  double x = 0;
  double y = 0;
  double z = 0;

  double operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
  double& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
  Vector operator+(const Vector& other) const { return {x + other.x, y + other.y, z + other.z}; }
  Vector operator-(const Vector& other) const { return {x - other.x, y - other.y, z - other.z}; }
  Vector operator-() const { return {-x, -y, -z}; }
  Vector operator*(double factor) const { return {x * factor, y * factor, z * factor}; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(x, y, z);
  }
};

inline double dot(const Vector& a, const Vector& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Vector cross(const Vector& a, const Vector& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double length(const Vector& vector) { return std::sqrt(dot(vector, vector)); }
/// The zero vector stays as it is.
inline Vector unit(const Vector& vector) { return length(vector) > 0 ? vector * (1 / length(vector)) : vector; }
/// The part of a vector that is at a right angle to a unit axis.
inline Vector across(const Vector& vector, const Vector& axis) { return vector - axis * dot(vector, axis); }
/// Some unit vector at a right angle to this one.
inline Vector any_across(const Vector& axis) {
  constexpr double kNearlyAlongX = 0.9;
  return unit(across(std::abs(axis.x) < kNearlyAlongX ? Vector{1, 0, 0} : Vector{0, 1, 0}, axis));
}

/// The sine of the angle, about a tenth of a degree, within which two directions count as the same.
inline constexpr double kSameAngle = 0.002;
inline bool is_parallel(const Vector& a, const Vector& b) { return length(cross(a, b)) < kSameAngle; }
inline bool is_same_direction(const Vector& a, const Vector& b) { return dot(a, b) > 0 && is_parallel(a, b); }
inline bool is_perpendicular(const Vector& a, const Vector& b) { return std::abs(dot(a, b)) < kSameAngle; }

/// The six sides of a box are numbered in the order +x, -x, +y, -y, +z, -z.
inline constexpr int kSides = 6;
inline int axis_of(int side) { return side / 2; }
inline int opposite_of(int side) { return side ^ 1; }
inline Vector normal_of(int side) {
  Vector normal;
  normal[axis_of(side)] = side % 2 == 0 ? 1 : -1;
  return normal;
}

/// The values from `low` to `high`. It is empty until it has taken one in.
struct Range {
  double low = kEndless;
  double high = -kEndless;

  void take_in(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  double size() const { return std::max(0.0, high - low); }
  double middle() const { return (low + high) / 2; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(low, high);
  }
};

/// A box along the axes.
struct Box {
  Vector low{kEndless, kEndless, kEndless};
  Vector high{-kEndless, -kEndless, -kEndless};

  void take_in(const Vector& point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y), std::min(low.z, point.z)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y), std::max(high.z, point.z)};
  }
  void take_in(const Box& other) {
    if (other.low.x > other.high.x) return;
    take_in(other.low);
    take_in(other.high);
  }
  Vector sizes() const { return high - low; }
  Vector centre() const { return (low + high) * 0.5; }
  double volume() const { return sizes().x * sizes().y * sizes().z; }
  std::array<double, 3> sizes_largest_first() const {
    std::array all{sizes().x, sizes().y, sizes().z};
    std::sort(all.rbegin(), all.rend());
    return all;
  }
  /// How far it reaches in a direction, measured from the origin.
  double extent(const Vector& direction) const {
    return dot(direction,
               {direction.x > 0 ? high.x : low.x, direction.y > 0 ? high.y : low.y, direction.z > 0 ? high.z : low.z});
  }
  double distance_to(const Vector& point) const {
    Vector gap;
    for (int axis = 0; axis < 3; ++axis) gap[axis] = std::max({0.0, low[axis] - point[axis], point[axis] - high[axis]});
    return length(gap);
  }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(low, high);
  }
};

/// Three unit axes at right angles, as vectors of the file's own coordinates.
struct Frame {
  std::array<Vector, 3> axes{Vector{1, 0, 0}, Vector{0, 1, 0}, Vector{0, 0, 1}};

  Vector from_file(const Vector& vector) const {
    return {dot(vector, axes[0]), dot(vector, axes[1]), dot(vector, axes[2])};
  }
  Vector to_file(const Vector& vector) const { return axes[0] * vector.x + axes[1] * vector.y + axes[2] * vector.z; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(axes[0], axes[1], axes[2]);
  }
};

}  // namespace shoptwin::geometry
