#pragma once

// A solid as the rules for features see it: faces with their surfaces and triangles, and the edges between them. The
// geometry program makes one from a STEP file, so that nothing here depends on OpenCASCADE.

#include <string>
#include <vector>

#include "planner/geometry/vector.hpp"

namespace shoptwin::geometry {

/// `revolved` is any other surface round an axis.
enum class Surface { plane, cylinder, cone, sphere, torus, revolved, free_form };

using Triangle = std::array<int, 3>;

/// How far the lines between the points of a face's outline may lie from its edges.
inline constexpr double kOutlineDeflection = 0.002;

struct Face {
  int number = 0;  ///< Of its entity in the file.
  Surface surface = Surface::free_form;
  Vector origin{};    ///< A point of a plane, or of an axis; the centre of a sphere.
  Vector axis{};      ///< Of a plane, its outward normal.
  double radius = 0;  ///< Of a cylinder or a sphere; of a torus, that of its tube.
  double area = 0;
  std::vector<Vector> points{};
  std::vector<Vector> normals{};  ///< The exact outward normal at each point.
  std::vector<Triangle> triangles{};
  std::vector<Vector> outline{};  ///< Points of its edges, set closely enough to measure by.

  bool has_axis() const { return surface != Surface::plane && surface != Surface::free_form; }
};

/// Whether the material's angle at an edge is less than 180 degrees, more, or just that.
enum class Convexity { convex, concave, smooth };

struct Edge {
  std::array<int, 2> faces{};  ///< Their places in the solid's list.
  Convexity convexity = Convexity::smooth;
  double length = 0;
  Vector middle{};
  Vector tangent{};                 ///< At the middle,
  std::array<Vector, 2> normals{};  ///< and so are the normals of the two faces.
};

/// A datum feature of the drawing, like A.
struct Datum {
  std::string label;
  std::vector<int> faces;  ///< By the numbers of their entities.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(label, faces);
  }
};

/// A tolerance that the file attaches to faces.
struct Tolerance {
  static constexpr const char* kSize = "size";
  static constexpr const char* kDistance = "distance";

  std::string kind;  ///< One of the two above, or a geometric one like "position" or "flatness".
  double zone = 0;   ///< The whole width that is allowed; 0 for a fit without figures.
  std::vector<int> faces{};
  std::vector<Datum> datums{};  ///< For a distance, its other end, without a label.
  std::string fit{};            ///< Like "H7".

  bool is_geometric() const { return kind != kSize && kind != kDistance; }
  template <class Archive>
  void serialize(Archive& archive) {
    archive(kind, zone, faces, datums, fit);
  }
};

struct Solid {
  std::vector<Face> faces;
  std::vector<Edge> edges;
  double volume = 0;
  double deflection = 0;  ///< How far a triangle may lie from its surface.
  std::vector<Datum> datums;
  std::vector<Tolerance> tolerances;
};

/// If a free-form face is really a plane, a cylinder or a cone, as exports often write them, makes it that.
void simplify_surface(Face& face);

/// The axes that the solid's main faces are square to. Of the ways to name them, it takes that nearest to the file's.
Frame main_axes(const Solid& solid);
void express_in(const Frame& frame, Solid& solid);

}  // namespace shoptwin::geometry
