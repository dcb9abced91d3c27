// Chamfers and fillets that break an outside edge. They are found before the pockets, since those round a pocket's rim
// meet in inside corners, and would pass for its walls.
#include "planner/core/ids.hpp"
#include "planner/geometry/recognition.hpp"

namespace shoptwin::geometry {
namespace {

/// The width of a strip, from its area and the length of its edges.
double strip_width(const Recognition& part, int face) {
  double perimeter = 0;
  for (const Link& link : part.facts[face].links) perimeter += link.edge->length;
  const double half = perimeter / 2;
  const double area = part.face(face).area;
  return (half - std::sqrt(std::max(0.0, half * half - 4 * area))) / 2;
}

/// A narrow flat or cone that is slanted between two faces, where those would meet in an outside edge.
bool is_narrow_chamfer(const Recognition& part, int face) {
  constexpr double kWidestInSizes = 0.04;
  // The cosines of 15 and 75 degrees.
  constexpr double kLeastSlant = 0.966;
  constexpr double kMostSlant = 0.259;
  const Surface surface = part.face(face).surface;
  const double width = strip_width(part, face);
  if ((surface != Surface::plane && surface != Surface::cone) || width > kWidestInSizes * part.size) return false;
  double length_of_sides = 0;
  std::vector<const Link*> sides;
  for (const Link& link : part.facts[face].links) {
    const double cosine = dot(link.own_normal, link.other_normal);
    if (link.edge->convexity != Convexity::convex || cosine > kLeastSlant || cosine < kMostSlant) continue;
    sides.push_back(&link);
    length_of_sides += link.edge->length;
  }
  // The two faces beside it are square to each other. On a cone, their edges' middles need not lie abreast.
  constexpr double kNearlySquare = 0.1;
  const Vector axis = part.face(face).axis;
  const auto are_square = [&](const Link* a, const Link* b) {
    if (surface == Surface::cone)
      return is_parallel(a->other_normal, axis) && std::abs(dot(b->other_normal, axis)) < kNearlySquare;
    return std::abs(dot(a->other_normal, b->other_normal)) < kNearlySquare &&
           std::abs(dot(cross(a->other_normal, b->other_normal), axis)) < kNearlySquare;
  };
  constexpr double kLeastShareOfSides = 0.7;
  return length_of_sides * width > kLeastShareOfSides * 2 * part.face(face).area &&
         std::ranges::any_of(sides, [&](const Link* a) {
           return std::ranges::any_of(sides, [&](const Link* b) { return are_square(a, b); });
         });
}

/// Whether a cylinder is the corner of a boss or an island. That ends on a floor, or in the radius at a floor's edge. A
/// long fillet may end against a wall too.
bool stands_on_floor(const Recognition& part, int face) {
  constexpr double kHighestCornerInWidths = 4;
  const Face& own = part.face(face);
  return std::ranges::any_of(part.facts[face].links, [&](const Link& link) {
    if (is_parallel(link.edge->tangent, own.axis) || !part.is_inside_corner(face, link) ||
        part.is_same_surface(face, link.other))
      return false;
    return link.edge->convexity == Convexity::smooth ||
           (is_parallel(link.other_normal, own.axis) &&
            own.area < kHighestCornerInWidths * std::pow(link.edge->length, 2));
  });
}

/// A half round is the end of a rib or a lug, not an edge.
bool is_half_round(const Face& face) {
  constexpr double kCosineOfNearlyHalf = -0.8;
  return std::ranges::any_of(face.normals, [&](const Vector& a) {
    return std::ranges::any_of(face.normals, [&](const Vector& b) { return dot(a, b) < kCosineOfNearlyHalf; });
  });
}

/// A bulging face that runs smoothly into two neighbours. A spline must be narrow, or it would be any free form.
bool is_fillet(const Recognition& part, int face) {
  constexpr double kWidestInSizes = 0.35;
  constexpr double kWidestSplineInSizes = 0.04;
  const Face& own = part.face(face);
  if (own.surface == Surface::plane || own.surface == Surface::cone || part.facts[face].is_hollow) return false;
  if (own.surface == Surface::cylinder && (stands_on_floor(part, face) || is_half_round(own))) return false;
  const auto smooth_edges = std::ranges::count_if(part.facts[face].links, [&](const Link& link) {
    return link.edge->convexity == Convexity::smooth && !part.is_same_surface(face, link.other);
  });
  return smooth_edges >= 2 &&
         strip_width(part, face) < (own.radius > 0 ? kWidestInSizes : kWidestSplineInSizes) * part.size;
}

}  // namespace

void find_edge_features(Recognition& part) {
  FaceList chamfers;
  FaceList fillets;
  for (const int f : part.free_faces()) {
    if (is_narrow_chamfer(part, f)) {
      chamfers.push_back(f);
    } else if (is_fillet(part, f)) {
      fillets.push_back(f);
    }
  }
  const auto any_edge = [](int, const Link&) { return true; };
  for (const FaceList& faces : part.connected(chamfers, any_edge))
    part.add(FeatureKind::chamfer, faces).width = strip_width(part, *std::ranges::min_element(faces)) / std::sqrt(2.0);
  for (const FaceList& faces : part.connected(fillets, any_edge))
    part.add(FeatureKind::fillet, faces).corner_radius = part.face(*std::ranges::min_element(faces)).radius;
}

}  // namespace shoptwin::geometry
