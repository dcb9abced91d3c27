// Holes and rings: the faces round the axis of a hollow cylinder or cone.
#include <set>

#include "planner/core/ids.hpp"
#include "planner/core/sorting.hpp"
#include "planner/geometry/recognition.hpp"

namespace shoptwin::geometry {
namespace {

/// A wall that goes further round than this share of a circle is more than the end of a slot.
constexpr double kMostOfCircle = 0.56;

/// Whether the face looks towards the axis that it turns round.
bool looks_inwards(const Recognition& part, int face, const Axis& axis) {
  double sum = 0;
  for (const Sample& sample : part.facts[face].samples) sum += dot(sample.normal, unit(axis.outwards(sample.point)));
  return part.face(face).surface != Surface::plane && sum < 0;
}

/// The share of a full circle that the faces cover between them.
double share_of_circle(const Recognition& part, const FaceList& faces, const Axis& axis) {
  const Vector u = any_across(axis.direction);
  const Vector v = cross(axis.direction, u);
  std::vector<Range> arcs;
  for (const int f : faces) {
    const auto angle = [&](int point) {
      const Vector out = axis.outwards(part.face(f).points[point]);
      return std::atan2(dot(out, v), dot(out, u));
    };
    for (const Triangle& triangle : part.face(f).triangles) {
      Range arc;
      for (const int point : triangle)
        arc.take_in(angle(triangle[0]) + std::remainder(angle(point) - angle(triangle[0]), 2 * kPi));
      // An arc may pass the seam of the circle, so it stands here once for each turn in which it could count.
      for (const double turn : {-2 * kPi, 0.0, 2 * kPi}) arcs.push_back({arc.low + turn, arc.high + turn});
    }
  }
  std::ranges::sort(arcs, {}, &Range::low);
  double covered = 0;
  double reached = -kPi;
  for (const Range& arc : arcs) {
    const double end = std::min(arc.high, kPi);
    covered += std::max(0.0, end - std::max(arc.low, reached));
    reached = std::max(reached, end);
  }
  return covered / (2 * kPi);
}

class HoleFinder {
 public:
  HoleFinder(Recognition& part, int seed) : part_(part), axis_{part.face(seed).origin, part.face(seed).axis} {
    faces_ = pieces_of_wall(seed);
  }

  void find() {
    if (!is_hole_wall(faces_)) return;
    for (std::size_t next = 0; next < faces_.size(); ++next) {
      for (const Link& link : part_.facts[faces_[next]].links) {
        if (!part_.is_free(link.other) || contains(faces_, link.other) || !belongs(faces_[next], link)) continue;
        const bool is_wall = part_.face(link.other).surface == Surface::cylinder;
        for (const int f : is_wall ? pieces_of_wall(link.other) : FaceList{link.other}) {
          if (!contains(faces_, f)) faces_.push_back(f);
        }
      }
    }
    // A round pocket with a boss or a rib in it is no hole.
    if (std::ranges::any_of(faces_, [&](int f) { return has_foreign_corner(f); })) return;
    const auto is_island = [&](int f) {
      return part_.face(f).surface != Surface::plane && !looks_inwards(part_, f, axis_) &&
             radii_of({f}).low > part_.tolerance && part_.face(f).surface != Surface::torus;
    };
    std::ranges::any_of(faces_, is_island) ? add_ring(is_island) : add_hole();
  }

 private:
  /// The faces of the seed's surface, as far as they are one hole's: its halves, and what is left of it on the two
  /// sides of something that cuts across.
  FaceList pieces_of_wall(int seed) const {
    // A drill that has crossed more air than this many diameters would be begun anew.
    constexpr double kWidestGap = 4;
    const double diameter = 2 * radii_of({seed}).high;
    FaceList others;
    for (const int f : part_.free_faces()) {
      if (f != seed && part_.is_same_surface(seed, f)) others.push_back(f);
    }
    FaceList pieces{seed};
    for (std::size_t count = 0; std::exchange(count, pieces.size()) != pieces.size();) {
      const Range own = part_.range_along(pieces, axis_.direction);
      for (const int f : others) {
        const Range other = part_.range_along({f}, axis_.direction);
        const double from = std::min(own.high, other.high);
        const double gap = std::max(own.low, other.low) - from;
        if (!contains(pieces, f) && gap < kWidestGap * diameter && is_open_between(from, gap, diameter / 2))
          pieces.push_back(f);
      }
    }
    return pieces;
  }

  bool is_open_between(double from, double gap, double radius) const {
    constexpr double kNearTheWall = 0.9;
    const Vector start = point_at(from - part_.tolerance) + any_across(axis_.direction) * (kNearTheWall * radius);
    return gap < part_.tolerance || part_.rays.is_clear(start, axis_.direction, gap + 2 * part_.tolerance);
  }

  Vector point_at(double along) const { return axis_.origin + axis_.direction * (along - axis_.along(axis_.origin)); }
  Range radii_of(const FaceList& faces) const {
    return part_.range_over(faces, [&](const Vector& point) { return axis_.radius_of(point); });
  }

  /// Half a circle or less is a hole only if other features took the rest, so that the whole circle is in the air
  /// inside the part's box, and the wall runs into no other.
  bool is_hole_wall(const FaceList& wall) const {
    if (share_of_circle(part_, wall, axis_) > kMostOfCircle) return true;
    for (const int f : wall) {
      for (const Link& link : part_.facts[f].links) {
        if (link.edge->convexity != Convexity::convex && !part_.is_round(link.other, axis_)) return false;
      }
    }
    constexpr int kProbes = 12;
    constexpr double kNearTheWall = 0.95;
    const Vector u = any_across(axis_.direction) * (kNearTheWall * radii_of(wall).high);
    const Vector middle = point_at(part_.range_along(wall, axis_.direction).middle());
    for (int i = 0; i < kProbes; ++i) {
      const double angle = 2 * kPi * i / kProbes;
      const Vector probe = middle + u * std::cos(angle) + cross(axis_.direction, u) * std::sin(angle);
      if (part_.model.box.distance_to(probe) > 0 || part_.rays.is_in_material(probe)) return false;
    }
    return part_.face(wall[0]).surface == Surface::cylinder;
  }

  bool belongs(int from, const Link& link) const {
    if (!part_.is_round(link.other, axis_)) return false;
    if (part_.face(link.other).surface != Surface::plane)
      return looks_inwards(part_, link.other, axis_) || part_.is_inside_corner(from, link);
    return part_.is_inside_corner(from, link) || is_floor_of_counterbore(link.other);
  }

  /// A counterbore is at most this many times as wide as its hole; a wider recess is a feature of its own.
  static constexpr double kWidestCounterbore = 3;

  bool is_floor_of_counterbore(int plane) const {
    bool has_wall = false;
    for (const Link& link : part_.facts[plane].links) {
      if (!part_.is_inside_corner(plane, link)) continue;
      if (!part_.is_round(link.other, axis_) || !looks_inwards(part_, link.other, axis_)) return false;
      has_wall = true;
    }
    return has_wall && radii_of({plane}).high <= kWidestCounterbore * radii_of(faces_).high;
  }

  bool has_foreign_corner(int face) const {
    return std::ranges::any_of(part_.facts[face].links, [&](const Link& link) {
      return link.edge->convexity == Convexity::concave && part_.is_free(link.other) && !contains(faces_, link.other) &&
             part_.face(face).surface == Surface::plane;
    });
  }

  bool is_on_lathe_axis() const {
    const std::optional<Bar>& bar = part_.model.bar;
    return bar && is_parallel(axis_.direction, normal_of(2 * bar->axis)) &&
           axis_.radius_of(bar->centre) < 2 * part_.tolerance;
  }

  template <class IsIsland>
  void add_ring(IsIsland is_island) {
    FaceList island;
    std::ranges::copy_if(faces_, std::back_inserter(island), is_island);
    Feature& ring = part_.add(FeatureKind::groove, faces_);
    ring.diameter = 2 * radii_of(faces_).high;
    ring.width = radii_of(faces_).high - radii_of(island).low;
    ring.is_turned = is_on_lathe_axis();
  }

  /// A tool that comes along the axis cannot see into a groove in the bore.
  void add_hole() {
    FaceList seen;
    FaceList hidden;
    for (const int f : faces_) {
      const bool is_seen =
          std::max(share_reached(part_, f, axis_.direction), share_reached(part_, f, -axis_.direction)) > 0.5;
      (is_seen ? seen : hidden).push_back(f);
    }
    if (std::ranges::none_of(seen, [&](int f) { return looks_inwards(part_, f, axis_); })) {
      seen = faces_;
      hidden.clear();
    }
    const bool has_bottom = std::ranges::any_of(seen, [&](int f) { return is_bottom(f, seen); });
    part_.add(FeatureKind::hole, seen, !has_bottom).is_turned = is_on_lathe_axis();
    for (const FaceList& faces : part_.connected(hidden, [](int, const Link&) { return true; })) {
      Feature& groove = part_.add(FeatureKind::groove, faces);
      groove.is_inside = true;
      groove.is_turned = is_on_lathe_axis();
    }
  }

  /// It reaches further in than the narrowest wall.
  bool is_bottom(int face, const FaceList& hole) const {
    double narrowest = kEndless;
    for (const int f : hole) {
      if (part_.face(f).surface == Surface::cylinder) narrowest = std::min(narrowest, part_.face(f).radius);
    }
    if (part_.face(face).surface == Surface::cylinder) return false;
    const Range along = part_.range_along({face}, axis_.direction);
    if (!part_.rays.is_clear(point_at(along.low - part_.tolerance), axis_.direction,
                             along.size() + 2 * part_.tolerance))
      return true;
    // What another feature has left of a flat bottom is at the narrowest wall's end.
    return std::ranges::any_of(part_.facts[face].links, [&](const Link& link) {
      return link.edge->convexity == Convexity::concave && part_.face(link.other).surface == Surface::cylinder &&
             part_.face(link.other).radius < narrowest + part_.tolerance;
    });
  }

  Recognition& part_;
  Axis axis_;
  FaceList faces_;
};

/// The faces of a hole that one tool makes.
struct HoleSection {
  FaceList faces;
  Region::Role role;
  double diameter;
};

/// The narrowest cylinder first. Without any, the cones are the bore.
std::vector<HoleSection> sections_of(const Recognition& part, const Feature& hole, const Axis& axis) {
  FaceList walls;
  std::ranges::copy_if(hole.faces, std::back_inserter(walls),
                       [&](int f) { return part.face(f).surface == Surface::cylinder; });
  sort_stably(walls, {}, [&](int f) { return part.face(f).radius; });
  const auto diameter_of = [&](const FaceList& faces) {
    return 2 * part.range_over(faces, [&](const Vector& point) { return axis.radius_of(point); }).high;
  };
  if (walls.empty()) return {{hole.faces, Region::Role::countersink, diameter_of(hole.faces)}};
  const double bore = 2 * part.face(walls[0]).radius;
  std::vector<HoleSection> sections{{{}, Region::Role::bore, bore}};
  FaceList wider_walls;
  FaceList mouths;
  for (const int f : hole.faces) {
    const bool is_wider = diameter_of({f}) > bore + 4 * part.tolerance;
    if (part.face(f).surface == Surface::cylinder) {
      (is_wider ? wider_walls : sections[0].faces).push_back(f);
    } else if (is_wider && part.face(f).surface != Surface::plane) {
      mouths.push_back(f);
    }
  }
  const auto is_one_surface = [&](int f, const Link& link) { return part.is_same_surface(f, link.other); };
  for (const FaceList& faces : part.connected(wider_walls, is_one_surface))
    sections.push_back({faces, Region::Role::counterbore, 2 * part.face(faces[0]).radius});
  for (const FaceList& faces : part.connected(mouths, is_one_surface)) {
    // A cone or a radius at the foot of a wider wall comes from that wall's tool.
    const bool is_at_foot = std::ranges::any_of(part.facts[faces[0]].links, [&](const Link& link) {
      return contains(wider_walls, link.other) &&
             part.face(link.other).radius > diameter_of(faces) / 2 - part.tolerance;
    });
    if (!is_at_foot) sections.push_back({faces, Region::Role::countersink, diameter_of(faces)});
  }
  return sections;
}

}  // namespace

void find_holes(Recognition& part) {
  // The narrowest come first, so that each hole takes its counterbore before that is taken for a hole of its own.
  FaceList seeds;
  for (const int f : part.free_faces()) {
    const Face& face = part.face(f);
    if ((face.surface == Surface::cylinder || face.surface == Surface::cone) && part.facts[f].is_hollow)
      seeds.push_back(f);
  }
  sort_stably(seeds, {}, [&](int f) { return part.face(f).surface == Surface::cone ? kEndless : part.face(f).radius; });
  for (const int seed : seeds) {
    if (part.is_free(seed)) HoleFinder(part, seed).find();
  }
}

void divide_hole(Recognition& part, Feature& hole) {
  const Face& wall = part.face(*std::ranges::find_if(hole.faces, [&](int f) {
    return part.face(f).surface == Surface::cylinder || part.face(f).surface == Surface::cone;
  }));
  const Axis axis{wall.origin, wall.axis};
  const std::vector<HoleSection> sections = sections_of(part, hole, axis);
  FaceList without_tip;
  for (const HoleSection& section : sections) {
    without_tip.insert(without_tip.end(), section.faces.begin(), section.faces.end());
    Region region{section.role};
    region.diameter = section.diameter;
    constexpr double kEnoughForADrill = 0.75;
    region.is_whole_circle = share_of_circle(part, section.faces, axis) > kEnoughForADrill;
    for (const int f : section.faces) {
      for (const Link& link : part.facts[f].links) {
        region.has_flat_bottom = region.has_flat_bottom || (link.edge->convexity == Convexity::concave &&
                                                            part.face(link.other).surface == Surface::plane);
      }
    }
    for (const Vector& direction : {axis.direction, -axis.direction}) {
      if (std::ranges::any_of(section.faces, [&](int f) { return !is_reached(part, f, direction); })) continue;
      Approach approach = measure_approach(part, section.faces, part.direction_of(direction));
      // The tool comes in at the hole's mouth, which may belong to another of its sections.
      approach.entered_through = measure_approach(part, hole.faces, approach.direction).entered_through;
      region.approaches.push_back(std::move(approach));
    }
    const double length_of_section = part.range_along(section.faces, axis.direction).size();
    const Range radii = part.range_over(section.faces, [&](const Vector& point) { return axis.radius_of(point); });
    const double mean_square = section.role == Region::Role::countersink
                                   ? (radii.low * radii.low + radii.low * radii.high + radii.high * radii.high) / 3
                                   : std::pow(section.diameter / 2, 2);
    const double taken_by_bore = &section == sections.data() ? 0 : std::pow(sections[0].diameter / 2, 2);
    region.volume = kPi * std::max(0.0, mean_square - taken_by_bore) * length_of_section;
    hole.volume += region.volume;
    if (region.approaches.empty()) {
      hole.hidden_faces.insert(hole.hidden_faces.end(), section.faces.begin(), section.faces.end());
    } else {
      hole.regions.push_back(std::move(region));
    }
  }
  hole.diameter = sections[0].diameter;
  hole.depth = part.range_along(without_tip, axis.direction).size();
}

}  // namespace shoptwin::geometry
