#pragma once

// All that is known of a part from its CAD file alone, whatever shop makes it. Coordinates are along the part's own
// main axes.

#include <optional>
#include <string_view>

#include "planner/geometry/solid.hpp"

namespace shoptwin::geometry {

/// `stock` is a side of the part's own box or bar, and `unrecognised` is for faces that fit no rule.
enum class FeatureKind {
  hole,
  pocket,
  passage,
  slot,
  step,
  groove,
  chamfer,
  fillet,
  face,
  profile,
  turned,
  surface,
  stock,
  unrecognised
};
inline constexpr std::array<std::string_view, 14> kFeatureKindNames{
    "hole",   "pocket", "passage", "slot",   "step",    "groove", "chamfer",
    "fillet", "face",   "profile", "turned", "surface", "stock",  "unrecognised"};
inline std::string_view name_of(FeatureKind kind) { return kFeatureKindNames[static_cast<std::size_t>(kind)]; }

/// The deepest wall that the longest standard end mill cuts.
inline constexpr double kDeepestCut = 160;

/// What a tool meets that comes at some faces from one direction.
struct Approach {
  int direction = 0;       ///< Its place among the model's directions.
  bool is_natural = true;  ///< No other direction leaves fewer round corners, or needs less ball milling.
  double depth = 0;
  double reach = 0;  ///< The depth, and the height of whatever stands close around.
  double floor_area = 0;
  double wall_area = 0;
  double sloped_area = 0;
  double width = 0;                ///< The room between its walls; 0 if they leave a mill all the room that it likes.
  double corner_radius = 0;        ///< The least between walls; 0 if there is no round corner.
  double floor_radius = 0;         ///< The least of any other hollow curve; 0 if there is none.
  bool has_facing_walls = false;   ///< Otherwise, as in a triangle, the width is only a guide for choosing a mill.
  bool has_sharp_corners = false;  ///< Between walls, where a turning tool leaves its radius.
  /// The features whose faces the tool passes on its way in; for a chamfer or a fillet, those on both sides of it.
  std::vector<int> entered_through{};

  template <class Archive>
  void serialize(Archive& archive) {
    archive(direction, is_natural, depth, reach, floor_area, wall_area, sloped_area, width, corner_radius, floor_radius,
            has_facing_walls, has_sharp_corners, entered_through);
  }
};

/// As much of a feature as one direction reaches. Most features are one region; a hole has one for each diameter.
struct Region {
  /// An `undercut` is the hidden part of a T-slot or a dovetail, which a form cutter gets to from the slot's end.
  enum class Role { general, bore, counterbore, countersink, undercut };

  Role role = Role::general;
  std::vector<Approach> approaches{};  ///< Any one will do.
  double volume = 0;                   ///< That it takes out of the part's own box or bar.
  double diameter = 0;                 ///< In a hole.
  bool is_whole_circle = true;         ///< Otherwise a drill would run off.
  bool has_flat_bottom = false;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(role, approaches, volume, diameter, is_whole_circle, has_flat_bottom);
  }
};

struct Feature {
  FeatureKind kind = FeatureKind::unrecognised;
  std::vector<int> faces{};  ///< Their places in the model's list.
  bool is_through = false;
  bool is_turned = false;  ///< It lies round the axis of a turned part.
  bool is_inside = false;  ///< It lies in a bore.
  std::string name{};
  // A size that does not apply is 0.
  double diameter = 0;
  double depth = 0;
  double width = 0;
  double corner_radius = 0;
  double area = 0;
  double volume = 0;  ///< Its regions', and what no direction reaches.
  Box box{};
  std::vector<Region> regions{};
  std::vector<int> hidden_faces{};  ///< Those of its faces that no tool reaches in full.

  bool is_listed() const { return kind != FeatureKind::stock && kind != FeatureKind::unrecognised; }
  /// Those that reach all of it, or else those that its regions need.
  std::vector<int> directions() const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(kind, faces, is_through, is_turned, is_inside, name, diameter, depth, width, corner_radius, area, volume,
            box, regions, hidden_faces);
  }
};

/// From the part towards the spindle. A model's first six are the sides of its box.
struct Direction {
  std::string label;
  Vector vector;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(label, vector);
  }
};

/// A face, as far as pictures and clampings need it.
struct ModelFace {
  int number = 0;
  int feature = 0;
  double area = 0;
  int side = -1;  ///< The side of the box towards which a flat face looks, if it is square to one.
  Box box{};
  std::vector<Vector> points{};
  std::vector<Vector> normals{};
  std::vector<Triangle> triangles{};

  template <class Archive>
  void serialize(Archive& archive) {
    archive(number, feature, area, side, box, points, normals, triangles);
  }
};

/// The least bar round a turned part.
struct Bar {
  int axis = 0;
  Vector centre;
  double diameter = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(axis, centre, diameter);
  }
};

struct Model {
  double volume = 0;
  Frame frame;
  Box box;
  std::optional<Bar> bar;
  std::vector<ModelFace> faces;
  std::vector<Feature> features;  ///< Every face is in exactly one.
  std::vector<Direction> directions;
  std::vector<Datum> datums;
  std::vector<Tolerance> tolerances;

  /// The volume of its own box or bar.
  double envelope_volume() const;
  /// The features that have any of the faces with these entity numbers.
  std::vector<int> features_with(const std::vector<int>& numbers) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(volume, frame, box, bar, faces, features, directions, datums, tolerances);
  }
};

/// Finds the solid's features, measures them and names them.
Model recognise(Solid solid);

/// A feature's name is its kind, its size, a code for its exact sizes and its distances from the box's sides, and a
/// letter for the corner of the box that it is nearest to: `hole-8-k3fa`. These give the name's beginnings.
std::string_view kind_and_size(std::string_view name);
std::string_view without_corner(std::string_view name);

}  // namespace shoptwin::geometry
