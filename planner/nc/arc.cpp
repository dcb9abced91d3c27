#include "planner/nc/arc.hpp"

#include <algorithm>
#include <cmath>

namespace shoptwin::nc {
namespace {

/// Programs round their numbers, so an arc's ends may miss its circle by this much. Controls are stricter.
double radius_tolerance(double radius) {
  constexpr double kLeastMm = 0.1;
  constexpr double kShare = 0.005;
  return kLeastMm + kShare * radius;
}

}  // namespace

Arc::Arc(const Vector& from, const Vector& to, const Vector& centre, Plane plane, bool is_clockwise)
    : from_(from), to_(to), centre_(centre), plane_(plane), radius_(distance_in(plane, from, centre)) {
  const Vector start = (from - centre).with(plane.normal, 0);
  const Vector end = (to - centre).with(plane.normal, 0);
  const double sense = is_clockwise ? -1 : 1;
  const double cross = start[plane.first] * end[plane.second] - start[plane.second] * end[plane.first];
  double angle = std::atan2(sense * cross, dot(start, end));
  if (angle * radius_ < kNoLength) angle += kFullTurn;
  sweep_ = sense * angle;
  length_ = std::sqrt(angle * radius_ * angle * radius_ + rise() * rise());
}

std::optional<Arc> Arc::about_centre(const Vector& from, const Vector& to, const Vector& centre, Plane plane,
                                     bool is_clockwise) {
  const double radius = distance_in(plane, from, centre);
  if (radius < kNoLength || std::abs(distance_in(plane, to, centre) - radius) > radius_tolerance(radius))
    return std::nullopt;
  return Arc(from, to, centre, plane, is_clockwise);
}

std::optional<Arc> Arc::with_radius(const Vector& from, const Vector& to, double radius, Plane plane,
                                    bool is_clockwise) {
  const double chord = distance_in(plane, from, to);
  if (chord / 2 - std::abs(radius) > radius_tolerance(std::abs(radius))) return std::nullopt;
  // The centre of a short counterclockwise arc lies to the left of its chord.
  const double to_left =
      (is_clockwise == (radius < 0) ? 1 : -1) * std::sqrt(std::max(0.0, radius * radius - chord * chord / 4));
  const Vector along = (to - from) * (1 / chord);
  Vector centre = (from + to) * 0.5;
  centre[plane.first] -= along[plane.second] * to_left;
  centre[plane.second] += along[plane.first] * to_left;
  return Arc(from, to, centre, plane, is_clockwise);
}

double Arc::curvature() const { return radius_ * (sweep_ / length_) * (sweep_ / length_); }

Vector Arc::point(double share) const {
  const Vector start = from_ - centre_;
  const double cosine = std::cos(sweep_ * share);
  const double sine = std::sin(sweep_ * share);
  Vector point = centre_.with(plane_.normal, from_[plane_.normal] + rise() * share);
  point[plane_.first] += start[plane_.first] * cosine - start[plane_.second] * sine;
  point[plane_.second] += start[plane_.first] * sine + start[plane_.second] * cosine;
  return point;
}

Vector Arc::heading_at(const Vector& point) const {
  Vector heading;
  heading[plane_.first] = -(point[plane_.second] - centre_[plane_.second]) * sweep_;
  heading[plane_.second] = (point[plane_.first] - centre_[plane_.first]) * sweep_;
  heading[plane_.normal] = rise();
  return heading * (1 / std::max(length_of(heading), kNoLength));
}

}  // namespace shoptwin::nc
