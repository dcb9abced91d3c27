#pragma once

#include <optional>

#include "planner/nc/vector.hpp"

namespace shoptwin::nc {

/// A circular arc in a plane. If its ends differ along the plane's normal, it is a helix.
class Arc {
 public:
  /// Nothing if the two ends are not equally far from the centre. If they are the same point, it is a full circle.
  static std::optional<Arc> about_centre(const Vector& from, const Vector& to, const Vector& centre, Plane plane,
                                         bool is_clockwise);
  /// A negative radius asks for more than half a circle. Nothing if the radius cannot span the ends, which must differ.
  static std::optional<Arc> with_radius(const Vector& from, const Vector& to, double radius, Plane plane,
                                        bool is_clockwise);

  double length() const { return length_; }
  double curvature() const;
  const Vector& end() const { return to_; }
  /// The point at a share of the way, from 0 to 1.
  Vector point(double share) const;
  Vector first_heading() const { return heading_at(from_); }
  Vector last_heading() const { return heading_at(to_); }

 private:
  Arc(const Vector& from, const Vector& to, const Vector& centre, Plane plane, bool is_clockwise);
  Vector heading_at(const Vector& point) const;
  double rise() const { return to_[plane_.normal] - from_[plane_.normal]; }

  Vector from_;
  Vector to_;
  Vector centre_;
  Plane plane_;
  double radius_;
  double sweep_;  ///< In radians, and negative if it is clockwise.
  double length_;
};

/// How far apart two points are, seen along the plane's normal.
inline double distance_in(Plane plane, const Vector& a, const Vector& b) {
  return length_of((a - b).with(plane.normal, 0));
}

}  // namespace shoptwin::nc
