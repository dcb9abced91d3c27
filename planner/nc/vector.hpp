#pragma once

#include <array>
#include <cmath>
#include <numbers>

namespace shoptwin::nc {

inline constexpr double kFullTurn = 2 * std::numbers::pi;
inline constexpr double kDegree = kFullTurn / 360;
/// Lengths below this many millimetres are rounding errors. No control resolves them.
inline constexpr double kNoLength = 1e-6;

inline constexpr int kX = 0;
inline constexpr int kY = 1;
inline constexpr int kZ = 2;
inline constexpr std::array<int, 3> kAxes{kX, kY, kZ};

/// A point or a direction, in millimetres. On a lathe, X is the radius here, although programs give the diameter.
struct Vector {
  std::array<double, 3> parts{};

  double& operator[](int axis) { return parts[axis]; }
  double operator[](int axis) const { return parts[axis]; }
  /// The same point, but at another place along one axis.
  Vector with(int axis, double value) const {
    Vector changed = *this;
    changed[axis] = value;
    return changed;
  }
};

inline Vector operator+(const Vector& a, const Vector& b) { return {{a[kX] + b[kX], a[kY] + b[kY], a[kZ] + b[kZ]}}; }
inline Vector operator-(const Vector& a, const Vector& b) { return {{a[kX] - b[kX], a[kY] - b[kY], a[kZ] - b[kZ]}}; }
inline Vector operator*(const Vector& a, double factor) { return {{a[kX] * factor, a[kY] * factor, a[kZ] * factor}}; }
inline double dot(const Vector& a, const Vector& b) { return a[kX] * b[kX] + a[kY] * b[kY] + a[kZ] * b[kZ]; }
inline double length_of(const Vector& a) { return std::sqrt(dot(a, a)); }
/// 1 if `to` is not less than `from`, and otherwise -1.
inline double direction(double from, double to) { return to >= from ? 1 : -1; }

/// The plane of G17, G18 or G19. Turning from its first axis to its second is counterclockwise.
struct Plane {
  int first = kX;
  int second = kY;
  int normal = kZ;
};
inline constexpr Plane kPlaneXY{kX, kY, kZ};
inline constexpr Plane kPlaneZX{kZ, kX, kY};
inline constexpr Plane kPlaneYZ{kY, kZ, kX};

}  // namespace shoptwin::nc
