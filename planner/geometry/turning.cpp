// Turned parts: their bar, and the features round its axis.
#include "planner/core/ids.hpp"
#include "planner/geometry/recognition.hpp"

namespace shoptwin::geometry {
namespace {

Axis lathe_axis(const Bar& bar) { return {bar.centre, normal_of(2 * bar.axis)}; }

Range radii_round(const Recognition& part, const FaceList& faces, const Axis& axis) {
  return part.range_over(faces, [&](const Vector& point) { return axis.radius_of(point); });
}

/// The share of the outer walls that go round the axis. Ends and holes count for neither side.
double round_share(const Recognition& part, const Axis& axis) {
  double round = 0;
  double other = 0;
  for (int f = 0; f < count_of(part.facts); ++f) {
    const Face& face = part.face(f);
    if (part.facts[f].is_hollow || (face.surface == Surface::plane && part.is_round(f, axis))) continue;
    (part.is_round(f, axis) ? round : other) += face.area;
  }
  return round / (round + other);
}

/// Which ways along the axis the faces look: forwards, backwards or both.
Range axial_lean(const Recognition& part, const FaceList& faces, const Axis& axis) {
  Range lean{0, 0};
  for (const int f : faces) {
    for (const Sample& sample : part.facts[f].samples) lean.take_in(dot(sample.normal, axis.direction));
  }
  return lean;
}

/// The lesser of the faces' radii at their two ends.
double lower_rim(const Recognition& part, const FaceList& faces, const Axis& axis) {
  const Range along = part.range_along(faces, axis.direction);
  const auto radius_at = [&](double end) {
    return part
        .range_over(faces,
                    [&](const Vector& point) {
                      return std::abs(axis.along(point) - end) < part.tolerance ? axis.radius_of(point) : 0;
                    })
        .high;
  };
  return std::min(radius_at(along.low), radius_at(along.high));
}

FeatureKind turned_kind(const Recognition& part, const FaceList& faces, const Axis& axis) {
  const double along = part.range_along(faces, axis.direction).size();
  const Range radii = radii_round(part, faces, axis);
  const Range lean = axial_lean(part, faces, axis);
  const bool is_one_surface = std::ranges::all_of(faces, [&](int f) { return part.is_same_surface(f, faces[0]); });
  // A wider and shallower recess is cut with a turning tool, not with a grooving one.
  constexpr double kWidestGrooveInDepths = 6;
  constexpr double kClearLean = 0.3;
  if (lean.low < -kClearLean && lean.high > kClearLean &&
      along < kWidestGrooveInDepths * (lower_rim(part, faces, axis) - radii.low) &&
      (!is_one_surface || part.facts[faces[0]].is_hollow))
    return FeatureKind::groove;
  constexpr double kLargestEdgeInRadii = 0.4;
  if (!is_one_surface || std::max(along, radii.size()) > kLargestEdgeInRadii * radii.high) return FeatureKind::turned;
  const Surface surface = part.face(faces[0]).surface;
  return surface == Surface::cone    ? FeatureKind::chamfer
         : surface == Surface::torus ? FeatureKind::fillet
                                     : FeatureKind::turned;
}

/// A groove in a bore is cut by a tool that passes the bore, so from the ends that the bore is open to.
void measure_inner_groove(Recognition& part, Feature& groove) {
  const auto round = std::ranges::find_if(groove.faces, [&](int f) { return part.face(f).has_axis(); });
  if (round == groove.faces.end()) {
    groove.hidden_faces = groove.faces;
    return;
  }
  const Axis axis{part.face(*round).origin, part.face(*round).axis};
  const Range radii = radii_round(part, groove.faces, axis);
  const Range along = part.range_along(groove.faces, axis.direction);
  groove.diameter = 2 * radii.high;
  groove.width = along.size();
  groove.depth = radii.size();
  Region region{Region::Role::undercut};
  // The tool's head must pass the bore with its shank, and then move out by the groove's depth.
  constexpr double kDeepestInBoreRadii = 0.7;
  const Vector centre = axis.origin + axis.direction * (along.middle() - axis.along(axis.origin));
  for (const Vector& direction : {axis.direction, -axis.direction}) {
    if (groove.depth > kDeepestInBoreRadii * radii.low || !part.rays.is_clear(centre, direction)) continue;
    region.approaches.push_back(measure_approach(part, groove.faces, part.direction_of(direction)));
    region.approaches.back().width = 2 * radii.low;
  }
  if (region.approaches.empty()) {
    groove.hidden_faces = groove.faces;
  } else {
    groove.regions.push_back(std::move(region));
  }
}

}  // namespace

void find_bar(Recognition& part) {
  // A hexagon bolt or a shaft with long flats is still turned.
  constexpr double kLeastRoundShare = 0.3;
  const FaceList all = part.free_faces();
  double best_share = kLeastRoundShare;
  std::vector<Axis> tried;
  for (const int f : all) {
    const Face& face = part.face(f);
    if (!face.has_axis() || part.facts[f].is_hollow) continue;
    if (std::ranges::any_of(tried, [&](const Axis& axis) { return part.is_round(f, axis); })) continue;
    for (int a = 0; a < 3; ++a) {
      const Axis axis{face.origin, normal_of(2 * a)};
      if (!part.is_round(f, axis)) continue;
      tried.push_back(axis);
      const double share = round_share(part, axis);
      if (share <= best_share) continue;
      const double radius = radii_round(part, all, axis).high;
      // A bar that is much more material than the box would not be bought.
      constexpr double kMostBarOverBox = 1.15;
      if (kPi * radius * radius * part.model.box.sizes()[a] > kMostBarOverBox * part.model.box.volume()) continue;
      best_share = share;
      Vector centre = face.origin;
      centre[a] = part.model.box.centre()[a];
      part.model.bar = Bar{a, centre, 2 * radius};
    }
  }
  // The points of a circle fall a little short of its extremes.
  const std::optional<Bar>& bar = part.model.bar;
  for (int a = 0; bar && a < 3; ++a) {
    if (a == bar->axis || bar->diameter - part.model.box.sizes()[a] > 2 * kOutlineDeflection) continue;
    part.model.box.low[a] = bar->centre[a] - bar->diameter / 2;
    part.model.box.high[a] = bar->centre[a] + bar->diameter / 2;
  }
}

void find_turned_features(Recognition& part) {
  if (!part.model.bar) return;
  const Axis axis = lathe_axis(*part.model.bar);
  FaceList round;
  for (const int f : part.free_faces()) {
    // The end wall of a flat or a keyway is square to the axis too, but stands on a face that is not round it.
    const auto is_foreign = [&](const Link& link) {
      return link.edge->convexity == Convexity::concave && !part.is_round(link.other, axis);
    };
    const auto is_round_wall = [&](const Link& link) {
      return part.face(link.other).has_axis() && part.is_round(link.other, axis);
    };
    const std::vector<Link>& links = part.facts[f].links;
    const auto is_floor_of_other = [&](const Link& link) {
      return link.edge->convexity == Convexity::smooth && part.facts[link.other].is_hollow &&
             !part.is_round(link.other, axis);
    };
    if (!part.is_round(f, axis) || std::ranges::any_of(links, is_foreign) ||
        std::ranges::any_of(links, is_floor_of_other))
      continue;
    if (part.face(f).surface != Surface::plane || std::ranges::any_of(links, is_round_wall)) round.push_back(f);
  }
  const auto joins = [&](int f, const Link& link) { return part.is_inside_corner(f, link); };
  std::vector<FaceList> groups;
  for (FaceList& faces : part.connected(round, joins)) {
    // A slot or flats can cut one diameter into pieces that do not touch.
    const Range own = part.range_along(faces, axis.direction);
    const auto same = std::ranges::find_if(groups, [&](const FaceList& other) {
      const Range range = part.range_along(other, axis.direction);
      return part.is_same_surface(faces[0], other[0]) && range.low <= own.high && own.low <= range.high;
    });
    if (same == groups.end()) {
      groups.push_back(std::move(faces));
    } else {
      same->insert(same->end(), faces.begin(), faces.end());
    }
  }
  for (const FaceList& faces : groups) part.add(turned_kind(part, faces, axis), faces).is_turned = true;
}

void measure_turned(Recognition& part, Feature& feature) {
  if (feature.is_inside) return measure_inner_groove(part, feature);
  const Bar& bar = *part.model.bar;
  const Axis axis = lathe_axis(bar);
  const Range along = part.range_along(feature.faces, axis.direction);
  const Range radii = radii_round(part, feature.faces, axis);
  const bool is_face_groove = feature.kind == FeatureKind::groove && feature.width > 0;
  if (feature.kind == FeatureKind::groove && !is_face_groove) {
    feature.diameter = 2 * radii.low;
    feature.width = along.size();
    feature.depth = radii.size();
  } else if (feature.kind == FeatureKind::chamfer) {
    feature.width = std::max(along.size(), radii.size());
  } else if (feature.kind == FeatureKind::fillet) {
    feature.corner_radius = part.face(feature.faces[0]).radius;
  } else {
    const auto wall =
        std::ranges::find_if(feature.faces, [&](int f) { return part.face(f).surface == Surface::cylinder; });
    if (!is_face_groove) feature.diameter = 2 * (wall != feature.faces.end() ? part.face(*wall).radius : radii.high);
    feature.depth = along.size() > part.tolerance ? along.size() : 0;
  }

  // What a tool sees from an end is cut from that end. Anything else is cut from the side, and belongs to the end on
  // whose side of the thickest place it lies, since the chuck holds the other.
  std::vector<int> ends;
  for (const int side : {2 * bar.axis, 2 * bar.axis + 1}) {
    if (std::ranges::all_of(feature.faces, [&](int f) { return is_reached(part, f, normal_of(side)); }))
      ends.push_back(side);
  }
  Region region{ends.empty() ? Region::Role::undercut : Region::Role::general};
  if (ends.empty()) {
    int seen = 0;
    int samples = 0;
    for (const int f : feature.faces) {
      for (const Sample& sample : part.facts[f].samples) {
        seen += part.rays.is_clear(sample.point, unit(axis.outwards(sample.point))) ? 1 : 0;
        ++samples;
      }
    }
    if (2 * seen < samples) {
      feature.hidden_faces = feature.faces;
      return;
    }
    Range thickest;
    for (int f = 0; f < count_of(part.facts); ++f) {
      for (const Vector& point : part.face(f).outline) {
        if (axis.radius_of(point) > bar.diameter / 2 - part.tolerance) thickest.take_in(axis.along(point));
      }
    }
    if (along.middle() >= thickest.low) ends.push_back(2 * bar.axis);
    if (along.middle() <= thickest.high) ends.push_back(2 * bar.axis + 1);
  }
  for (const int side : ends) region.approaches.push_back(measure_approach(part, feature.faces, side));
  feature.regions.push_back(std::move(region));
}

}  // namespace shoptwin::geometry
