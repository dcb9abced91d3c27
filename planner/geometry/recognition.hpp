#pragma once

// The steps of `recognise`, and what they share. Each finder takes faces that no earlier one has taken.

#include <functional>

#include "planner/geometry/model.hpp"
#include "planner/geometry/ray_caster.hpp"

namespace shoptwin::geometry {

using FaceList = std::vector<int>;

/// A point just off a face, in the air, which stands for a share of the face's area.
struct Sample {
  Vector point;
  Vector normal;
  double area;
};

/// An edge as one of its faces sees it.
struct Link {
  int other;  ///< The face across it.
  const Edge* edge;
  Vector own_normal;
  Vector other_normal;
};

/// What is worked out once for each face.
struct FaceFacts {
  Box box;
  std::vector<Link> links;
  std::vector<Sample> samples;
  bool is_hollow = false;    ///< It curves like the wall of a hole, in at least one direction.
  double hollow_radius = 0;  ///< About the least radius of that curve.
};

/// A straight line that faces turn round.
struct Axis {
  Vector origin;
  Vector direction;

  double along(const Vector& point) const { return dot(point, direction); }
  Vector outwards(const Vector& point) const { return across(point - origin, direction); }
  double radius_of(const Vector& point) const { return length(outwards(point)); }
};

/// A solid, lined up with its main axes, while its features are being found.
struct Recognition {
  explicit Recognition(const Solid& lined_up);

  const Solid& solid;
  RayCaster rays;
  std::vector<FaceFacts> facts;
  Model model;
  double size = 0;              ///< The diagonal of its box.
  double tolerance = 0;         ///< Lengths that differ by less are equal.
  std::vector<int> feature_of;  ///< For each face; -1 until it is taken.

  const Face& face(int place) const { return solid.faces[place]; }
  bool is_free(int place) const { return feature_of[place] < 0; }
  FaceList free_faces() const;
  /// Adds a feature, which takes these faces.
  Feature& add(FeatureKind kind, FaceList faces, bool is_through = false);
  /// The place of a direction in the model's list, to which it is added if it is new.
  int direction_of(const Vector& vector);

  bool is_same_surface(int a, int b) const;
  /// Whether the face turns round the axis. A plane that is square to it counts.
  bool is_round(int place, const Axis& axis) const;
  /// Whether two faces form an inside corner at this edge, be it sharp or rounded, or are one surface.
  bool is_inside_corner(int place, const Link& link) const;
  /// The range of a measure over the faces.
  Range range_over(const FaceList& faces, const std::function<double(const Vector&)>& measure) const;
  Range range_along(const FaceList& faces, const Vector& direction) const;
  double area_of(const FaceList& faces) const;
  /// The sets of these faces that hang together by the links that pass a test.
  std::vector<FaceList> connected(const FaceList& faces, const std::function<bool(int, const Link&)>& joins) const;
};

/// Sets the model's `bar`, if the part is mostly round one axis.
void find_bar(Recognition& part);
void find_stock_faces(Recognition& part);
/// Holes, the grooves inside them, and rings in a face.
void find_holes(Recognition& part);
void find_turned_features(Recognition& part);
/// Narrow chamfers, and fillets.
void find_edge_features(Recognition& part);
/// All faces that are left: pockets, passages, slots and steps, and then outer walls, flats and surfaces.
void find_milled_features(Recognition& part);

/// Gives each feature its regions with their approaches, and the sizes that depend on a direction.
void find_approaches(Recognition& part);
/// A face within about a degree of the tool's axis is a wall, and one within a degree of square to it a floor.
inline constexpr double kWallSine = 0.02;
inline constexpr double kFloorCosine = 0.9998;
/// Whether a tool sees a point of a face from a direction, given as a unit vector.
bool sees(const Recognition& part, const Sample& sample, const Vector& direction);
/// The share of a face that it sees.
double share_reached(const Recognition& part, int face, const Vector& direction);
/// The least share of a curved face that counts as the whole, since a sample can fall on the wrong side of a curve's
/// triangles.
inline constexpr double kAllReached = 0.97;
/// A flat's triangles are exact, so there all samples count.
bool is_reached(const Recognition& part, int face, const Vector& direction);
Approach measure_approach(Recognition& part, const FaceList& faces, int direction);
/// A hole's regions. It sets the hole's sizes too.
void divide_hole(Recognition& part, Feature& hole);
/// Likewise for a feature round the axis of a turned part, or a groove in a bore.
void measure_turned(Recognition& part, Feature& feature);

/// Shares the volume between the part and its box or bar out among the features.
void share_out_volume(Recognition& part);
/// Also sorts the features, and labels the directions.
void name_features(Model& model);

}  // namespace shoptwin::geometry
