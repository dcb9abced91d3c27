#pragma once

#include <bitset>

#include "planner/geometry/recognition.hpp"

namespace shoptwin::geometry {

using SideSet = std::bitset<kSides>;

/// The volume that one cut would have taken out of the part's box to leave some faces: all that is in front of each of
/// them. It tells what a feature was before others cut into it, because a wall counts in full however little of it is
/// left.
class RemovedVolume {
 public:
  /// The part must outlive it.
  RemovedVolume(const Recognition& part, FaceList faces);

  const FaceList& faces() const { return faces_; }
  /// False if one face hides another, as round an island or the inner corner of an L. It is then no such volume.
  bool is_convex() const { return is_convex_; }
  /// Whether it holds no material. If it does, some wall of it is not among its faces.
  bool is_empty() const { return is_empty_; }
  /// Whether the faces of both could bound one convex volume.
  bool agrees_with(const RemovedVolume& other) const;
  /// The sides of the box through which it is open.
  SideSet open_sides() const;

 private:
  /// The points whose dot product with the normal is at least the offset.
  struct HalfSpace {
    Vector normal;
    double offset;
    double slack;  ///< By how much it may overstate a curved face.
  };
  using Polygon = std::vector<Vector>;

  bool holds(const FaceList& faces) const;
  bool has_material() const;
  /// What lies inside it, and further than its slack from its walls.
  Polygon clipped(Polygon polygon) const;

  const Recognition* part_;
  FaceList faces_;
  std::vector<HalfSpace> walls_;
  bool is_convex_ = false;
  bool is_empty_ = false;
};

}  // namespace shoptwin::geometry
