#include "tools/cad/faces.hpp"

#include <fmt/core.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <GCPnts_QuasiUniformDeflection.hxx>
#include <GProp_GProps.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>

#include "planner/geometry/limits.hpp"
#include "tools/cad/refusal.hpp"

namespace shoptwin::cad {
namespace {

using geometry::Surface;
using geometry::Vector;

Vector vector_of(const gp_XYZ& value) { return {value.X(), value.Y(), value.Z()}; }

/// The zero vector where the surface has no normal, as at the tip of a cone.
Vector outward_normal(const BRepAdaptor_Surface& surface, const gp_Pnt2d& at) {
  constexpr double kLeastArea = 1e-10;
  gp_Pnt point;
  gp_Vec along_u;
  gp_Vec along_v;
  surface.D1(at.X(), at.Y(), point, along_u, along_v);
  const Vector normal = vector_of(along_u.Crossed(along_v).XYZ());
  if (length(normal) < kLeastArea) return {};
  return unit(surface.Face().Orientation() == TopAbs_REVERSED ? -normal : normal);
}

void describe_surface(const BRepAdaptor_Surface& surface, geometry::Face& face) {
  const auto set = [&](Surface kind, const gp_Ax1& axis, double radius) {
    face.surface = kind;
    face.origin = vector_of(axis.Location().XYZ());
    face.axis = vector_of(axis.Direction().XYZ());
    face.radius = radius;
  };
  switch (surface.GetType()) {
    case GeomAbs_Plane:
      set(Surface::plane, surface.Plane().Axis(), 0);
      face.axis = outward_normal(surface, {0, 0});
      return;
    case GeomAbs_Cylinder:
      return set(Surface::cylinder, surface.Cylinder().Axis(), surface.Cylinder().Radius());
    case GeomAbs_Cone:
      return set(Surface::cone, surface.Cone().Axis(), 0);
    case GeomAbs_Sphere:
      return set(Surface::sphere, surface.Sphere().Position().Axis(), surface.Sphere().Radius());
    case GeomAbs_Torus:
      return set(Surface::torus, surface.Torus().Axis(), surface.Torus().MinorRadius());
    case GeomAbs_SurfaceOfRevolution:
      return set(Surface::revolved, surface.AxeOfRevolution(), 0);
    default:
      face.surface = Surface::free_form;
  }
}

void add_mesh(const BRepAdaptor_Surface& surface, geometry::Face& face) {
  TopLoc_Location location;
  const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(surface.Face(), location);
  if (mesh.IsNull()) return;
  const int first = static_cast<int>(face.points.size());
  for (int node = 1; node <= mesh->NbNodes(); ++node) {
    face.points.push_back(vector_of(mesh->Node(node).Transformed(location.Transformation()).XYZ()));
    face.normals.push_back(outward_normal(surface, mesh->UVNode(node)));
  }
  for (int i = 1; i <= mesh->NbTriangles(); ++i) {
    geometry::Triangle& triangle = face.triangles.emplace_back();
    mesh->Triangle(i).Get(triangle[0], triangle[1], triangle[2]);
    if (surface.Face().Orientation() == TopAbs_REVERSED) std::swap(triangle[1], triangle[2]);
    for (int& point : triangle) point += first - 1;
    // A point without a normal takes a neighbour's.
    for (const int point : triangle) {
      for (const int other : triangle) {
        if (length(face.normals[point]) == 0) face.normals[point] = face.normals[other];
      }
    }
  }
}

void add_point_for_mesh(const BRepAdaptor_Surface& surface, geometry::Face& face) {
  const gp_Pnt2d middle((surface.FirstUParameter() + surface.LastUParameter()) / 2,
                        (surface.FirstVParameter() + surface.LastVParameter()) / 2);
  face.points = {vector_of(surface.Value(middle.X(), middle.Y()).XYZ())};
  face.normals = {outward_normal(surface, middle)};
  face.triangles = {{0, 0, 0}};
}

/// Points along an edge, so close that sizes measured by them are right to a few microns.
std::vector<Vector> points_along(const BRepAdaptor_Curve& curve) {
  const GCPnts_QuasiUniformDeflection places(curve, geometry::kOutlineDeflection);
  std::vector<Vector> points;
  for (int i = 1; places.IsDone() && i <= places.NbPoints(); ++i) points.push_back(vector_of(places.Value(i).XYZ()));
  return points;
}

/// The same measure of size however the solid lies: twice the distance from its centre to its farthest corner.
double size_of(const TopoDS_Shape& shape) {
  std::vector<Vector> points;
  for (TopExp_Explorer edges(shape, TopAbs_EDGE); edges.More(); edges.Next()) {
    if (BRep_Tool::Degenerated(TopoDS::Edge(edges.Current()))) continue;
    const BRepAdaptor_Curve curve(TopoDS::Edge(edges.Current()));
    for (const double at : {curve.FirstParameter(), (curve.FirstParameter() + curve.LastParameter()) / 2})
      points.push_back(vector_of(curve.Value(at).XYZ()));
  }
  Vector centre;
  for (const Vector& point : points) centre = centre + point * (1.0 / static_cast<double>(points.size()));
  double radius = 0;
  for (const Vector& point : points) radius = std::max(radius, length(point - centre));
  return 2 * radius;
}

/// Collects the edges, each of which is met once for each of its two faces.
class EdgeCollector {
 public:
  void add(const TopoDS_Edge& edge, const BRepAdaptor_Surface& surface, int place, geometry::Face& face) {
    if (BRep_Tool::Degenerated(edge)) return;
    const BRepAdaptor_Curve curve(edge);
    const double middle = (curve.FirstParameter() + curve.LastParameter()) / 2;
    const Vector normal = outward_normal(surface, BRepAdaptor_Curve2d(edge, surface.Face()).Value(middle));
    const auto number = static_cast<std::size_t>(known_.Add(edge));
    if (number > met_.size()) {
      gp_Pnt point;
      gp_Vec tangent;
      curve.D1(middle, point, tangent);
      const Vector forwards = unit(vector_of(tangent.XYZ()));
      met_.push_back({{{place, -1},
                       geometry::Convexity::smooth,
                       GCPnts_AbscissaPoint::Length(curve),
                       vector_of(point.XYZ()),
                       edge.Orientation() == TopAbs_REVERSED ? -forwards : forwards,
                       {normal, normal}},
                      points_along(curve)});
    } else {
      complete(met_[number - 1].edge, place, normal);
    }
    const std::vector<Vector>& points = met_[number - 1].points;
    face.outline.insert(face.outline.end(), points.begin(), points.end());
  }

  /// Without the seams, at which a face meets itself.
  std::vector<geometry::Edge> edges() const {
    // Real exports leave such slivers open, and are sound all the same.
    constexpr double kLongestOpenEdge = 0.1;
    std::vector<geometry::Edge> all;
    for (const auto& [edge, points] : met_) {
      if (edge.faces[1] < 0 && edge.length > kLongestOpenEdge)
        throw Refusal(
            "the solid is damaged: there is a gap between its faces; repair it in the CAD system, and export it again");
      if (edge.faces[1] >= 0 && edge.faces[0] != edge.faces[1]) all.push_back(edge);
    }
    return all;
  }

 private:
  struct Met {
    geometry::Edge edge;
    std::vector<Vector> points;
  };

  /// The tangent runs with the first face on its left, as seen from outside.
  static void complete(geometry::Edge& edge, int place, const Vector& normal) {
    // The sine of two degrees. Exports keep a fillet tangent only to about that.
    constexpr double kSmooth = 0.035;
    edge.faces[1] = place;
    edge.normals[1] = normal;
    const double turn = dot(cross(edge.normals[0], normal), edge.tangent);
    if (std::abs(turn) > kSmooth || dot(edge.normals[0], normal) < 0)
      edge.convexity = turn > 0 ? geometry::Convexity::convex : geometry::Convexity::concave;
  }

  TopTools_IndexedMapOfShape known_;
  std::vector<Met> met_;
};

}  // namespace

geometry::Solid describe_faces(const TopoDS_Shape& shape, const EntityNumbers& numbers) {
  constexpr double kDeflectionInSizes = 2e-4;
  constexpr double kRadiansBetweenTriangles = 0.5;
  const double size = size_of(shape);
  if (!(size >= geometry::limits::kSmallestPart && size <= geometry::limits::kLargestPart))
    throw Refusal(
        fmt::format("the solid is {:.3g} mm across, which no machine can make; check the unit of the export", size));
  geometry::Solid solid;
  solid.deflection = kDeflectionInSizes * size;
  const BRepMesh_IncrementalMesh mesher(shape, solid.deflection, false, kRadiansBetweenTriangles);

  std::map<int, int> place_of_entity;
  EdgeCollector edges;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const BRepAdaptor_Surface surface(TopoDS::Face(faces.Current()));
    const auto number = numbers.find(faces.Current().TShape().get());
    if (number == numbers.end())
      throw Refusal("the solid is damaged: one of its faces had to be made anew; export it again");
    const auto [entry, is_new] = place_of_entity.try_emplace(number->second, static_cast<int>(solid.faces.size()));
    if (is_new) describe_surface(surface, solid.faces.emplace_back(geometry::Face{number->second}));
    geometry::Face& face = solid.faces[entry->second];
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(faces.Current(), properties);
    face.area += std::abs(properties.Mass());
    add_mesh(surface, face);
    // A sliver that is thinner than the file's own precision gets no triangles, and needs none but for a place.
    if (face.triangles.empty() && face.area < solid.deflection * size) add_point_for_mesh(surface, face);
    if (face.triangles.empty())
      throw Refusal(fmt::format(
          "the solid is damaged: face #{} has no sound outline; repair it in the CAD system, and export it again",
          face.number));
    for (TopExp_Explorer around(faces.Current(), TopAbs_EDGE); around.More(); around.Next())
      edges.add(TopoDS::Edge(around.Current()), surface, entry->second, face);
  }
  solid.edges = edges.edges();
  return solid;
}

}  // namespace shoptwin::cad
