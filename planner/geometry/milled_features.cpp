// Faces that meet in inside corners were made by one cut. What that cut is called depends on the sides of the box that
// it is open to.
#include <tuple>

#include "planner/core/ids.hpp"
#include "planner/core/sorting.hpp"
#include "planner/geometry/removed_volume.hpp"

namespace shoptwin::geometry {
namespace {

FaceList joined(FaceList faces, const FaceList& more) {
  faces.insert(faces.end(), more.begin(), more.end());
  std::ranges::sort(faces);
  return faces;
}

bool share_a_surface(const Recognition& part, const FaceList& some, const FaceList& others) {
  return std::ranges::any_of(
      some, [&](int a) { return std::ranges::any_of(others, [&](int b) { return part.is_same_surface(a, b); }); });
}

double gap_between(const Recognition& part, const FaceList& some, const FaceList& others) {
  double gap = kEndless;
  for (const int a : some) {
    for (const int b : others) gap = std::min(gap, part.facts[a].box.distance_to(part.facts[b].box.centre()));
  }
  return gap;
}

/// A feature that cuts across another leaves it in pieces. Pieces are one feature if together they bound a convex
/// volume with no material in it. Those with a common surface are tried first, and then the nearest.
void join_pieces(const Recognition& part, std::vector<RemovedVolume>& cuts) {
  struct Pair {
    bool has_no_common_surface;
    double gap;
    int first;
    int second;
  };
  for (bool has_joined = true; std::exchange(has_joined, false);) {
    std::vector<Pair> pairs;
    for (int a = 0; a < count_of(cuts); ++a) {
      for (int b = a + 1; b < count_of(cuts); ++b) {
        if (!cuts[a].agrees_with(cuts[b])) continue;
        pairs.push_back({!share_a_surface(part, cuts[a].faces(), cuts[b].faces()),
                         gap_between(part, cuts[a].faces(), cuts[b].faces()), a, b});
      }
    }
    sort_stably(pairs, {}, [](const Pair& pair) { return std::pair(pair.has_no_common_surface, pair.gap); });
    std::vector<char> is_gone(cuts.size());
    for (const Pair& pair : pairs) {
      if (is_gone[pair.first] != 0 || is_gone[pair.second] != 0 || !cuts[pair.first].agrees_with(cuts[pair.second]))
        continue;
      RemovedVolume both(part, joined(cuts[pair.first].faces(), cuts[pair.second].faces()));
      if (!both.is_empty() && pair.has_no_common_surface) continue;
      if (!both.is_empty() && cuts[pair.first].faces().size() > 1 && cuts[pair.second].faces().size() > 1) continue;
      cuts[pair.first] = std::move(both);
      is_gone[pair.second] = 1;
      has_joined = true;
    }
    std::vector<RemovedVolume> kept;
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      if (is_gone[i] == 0) kept.push_back(std::move(cuts[i]));
    }
    cuts = std::move(kept);
  }
}

/// The share of the faces' area from which the way out in a direction is free.
double share_open(const Recognition& part, const FaceList& faces, const Vector& direction) {
  double area = 0;
  for (const int f : faces) area += share_reached(part, f, direction) * part.face(f).area;
  return area / part.area_of(faces);
}

/// The direction from which the faces are best seen, among the sides and the normal of their largest flat.
Vector top_of(const Recognition& part, const FaceList& faces) {
  std::vector<Vector> candidates;
  for (const int f : faces) {
    if (part.face(f).surface == Surface::plane && candidates.size() < 3) candidates.push_back(part.face(f).axis);
  }
  for (int side = 0; side < kSides; ++side) candidates.push_back(normal_of(side));
  Vector top;
  double best = -1;
  for (const Vector& candidate : candidates) {
    constexpr double kClearlyMore = 0.02;
    const double share = share_open(part, faces, candidate);
    if (share > best + kClearlyMore) std::tie(top, best) = std::pair(candidate, share);
  }
  return top;
}

FaceList floors_of(const Recognition& part, const FaceList& faces, const Vector& top) {
  FaceList floors;
  std::ranges::copy_if(faces, std::back_inserter(floors), [&](int f) {
    return part.face(f).surface == Surface::plane && is_same_direction(part.face(f).axis, top);
  });
  return floors;
}

/// For faces that bound no convex volume, or lie askew in the box: the sides round their own top through which much of
/// the floor looks out, or against which no wall stands.
SideSet sides_seen_from(const Recognition& part, const FaceList& faces) {
  const Vector top = top_of(part, faces);
  const FaceList floors = floors_of(part, faces, top);
  Vector first = any_across(top);
  for (const int f : faces) {
    if (part.face(f).surface != Surface::plane || !is_perpendicular(part.face(f).axis, top)) continue;
    if (std::max({std::abs(top.x), std::abs(top.y), std::abs(top.z)}) < 1 - kSameAngle) first = part.face(f).axis;
    break;
  }
  const Frame frame{{first, cross(top, first), top}};
  SideSet open;
  for (int side = 0; side < kSides; ++side) {
    constexpr double kMuchOfFloor = 0.3;
    constexpr double kMostOfAll = 0.8;
    const Vector direction = frame.to_file(normal_of(side));
    open[side] = axis_of(side) == 2 || floors.empty() ? share_open(part, faces, direction) > kMostOfAll
                                                      : share_open(part, floors, direction) > kMuchOfFloor;
  }
  return open;
}

struct Verdict {
  FeatureKind kind;
  bool is_through = false;
};

Verdict verdict_for(const SideSet& open) {
  int pairs = 0;
  for (int side = 0; side < kSides; side += 2) pairs += open[side] && open[side + 1] ? 1 : 0;
  const int singles = static_cast<int>(open.count()) - 2 * pairs;
  using enum FeatureKind;
  if (pairs == 0) return {std::array{unrecognised, pocket, slot, step}[singles]};
  if (pairs == 1) return {std::array{passage, slot, step}[singles], true};
  return {face};
}

bool is_square_to_box(const Vector& direction) {
  return is_parallel(direction, normal_of(0)) || is_parallel(direction, normal_of(2)) ||
         is_parallel(direction, normal_of(4));
}

/// The side's axis that all the faces run along, the box's shortest if there are several; or -1.
int axis_of_walls(const Recognition& part, const FaceList& faces) {
  int best = -1;
  for (int axis = 0; axis < 3; ++axis) {
    constexpr double kMostDraft = 0.02;
    const bool runs_along = std::ranges::all_of(faces, [&](int f) {
      return std::ranges::all_of(part.facts[f].samples,
                                 [&](const Sample& one) { return std::abs(one.normal[axis]) < kMostDraft; });
    });
    if (runs_along && (best < 0 || part.model.box.sizes()[axis] < part.model.box.sizes()[best])) best = axis;
  }
  return best;
}

class MilledFinder {
 public:
  explicit MilledFinder(Recognition& part) : part_(part) {}

  void find() {
    std::vector<RemovedVolume> cuts;
    const auto in_corner = [&](int f, const Link& link) { return part_.is_inside_corner(f, link); };
    for (FaceList& faces : part_.connected(part_.free_faces(), in_corner))
      cuts.emplace_back(part_, joined(std::move(faces), {}));
    join_pieces(part_, cuts);
    for (const RemovedVolume& cut : cuts) add_t_slot(cut);
    for (const RemovedVolume& cut : cuts) {
      if (std::ranges::all_of(cut.faces(), [&](int f) { return part_.is_free(f); })) classify(cut);
    }
    add_walls();
    for (const FaceList& faces : part_.connected(curved_, [](int, const Link&) { return true; }))
      part_.add(FeatureKind::surface, faces);
  }

 private:
  /// The head of a T-slot looks like a passage. Its neck is two flats that face each other, and that meet the head in
  /// outside corners and nothing else in an inside one.
  void add_t_slot(const RemovedVolume& head) {
    const auto is_lone_flat = [&](int f) {
      return part_.is_free(f) && part_.face(f).surface == Surface::plane &&
             std::ranges::none_of(part_.facts[f].links,
                                  [&](const Link& link) { return part_.is_inside_corner(f, link); });
    };
    FaceList neck;
    for (const int f : head.is_empty() && head.faces().size() > 2 ? head.faces() : FaceList()) {
      for (const Link& link : part_.facts[f].links) {
        if (is_lone_flat(link.other) && !contains(head.faces(), link.other) && !contains(neck, link.other))
          neck.push_back(link.other);
      }
    }
    if (neck.size() != 2) return;
    const Face& one = part_.face(neck[0]);
    const Face& other = part_.face(neck[1]);
    const FaceList faces = joined(head.faces(), neck);
    const bool face_each_other =
        is_same_direction(one.axis, -other.axis) && dot(other.points[0] - one.points[0], one.axis) > 0;
    if (face_each_other && axis_of_walls(part_, faces) >= 0 &&
        verdict_for(head.open_sides()).kind == FeatureKind::passage)
      part_.add(FeatureKind::slot, faces, true);
  }

  void classify(const RemovedVolume& cut) {
    const FaceList& faces = cut.faces();
    const auto is_flat = [&](int f) { return part_.face(f).surface == Surface::plane; };
    const auto is_square = [&](int f) {
      return part_.face(f).surface != Surface::free_form && is_square_to_box(part_.face(f).axis);
    };
    const bool is_one_surface =
        std::ranges::all_of(faces, [&](int f) { return f == faces[0] || part_.is_same_surface(f, faces[0]); });
    const bool is_wall = axis_of_walls(part_, faces) >= 0;
    if (!is_wall && is_free_form(faces)) return append(curved_, faces);
    if (is_one_surface && !is_flat(faces[0]) && !part_.facts[faces[0]].is_hollow)
      return append(is_wall ? outer_walls_ : curved_, faces);

    const bool by_volume = cut.is_convex() && (is_wall || std::ranges::any_of(faces, is_square));
    const Verdict verdict = verdict_for(by_volume ? cut.open_sides() : sides_seen_from(part_, faces));
    if (verdict.kind == FeatureKind::passage && !cut.is_empty()) return append(passage_walls_, faces);
    if (is_one_surface && is_flat(faces[0])) return add_flat(cut, verdict);
    if (verdict.kind == FeatureKind::face) return add_floor_and_bosses(faces);
    part_.add(verdict.kind, faces, verdict.is_through);
  }

  bool is_free_form(const FaceList& faces) const {
    double area = 0;
    for (const int f : faces) {
      const Surface surface = part_.face(f).surface;
      if (surface == Surface::free_form || surface == Surface::sphere || surface == Surface::revolved)
        area += part_.face(f).area;
    }
    return area > part_.area_of(faces) / 2;
  }

  void add_flat(const RemovedVolume& cut, const Verdict& verdict) {
    const FaceList& faces = cut.faces();
    const bool is_slanted = !is_square_to_box(part_.face(faces[0]).axis);
    // A slope that takes a whole side of the box is no chamfer, and a bar's box has no edges to chamfer.
    constexpr double kNearlyWholeSide = 0.95;
    int axes_spanned = 0;
    for (int axis = 0; axis < 3; ++axis)
      axes_spanned +=
          part_.range_along(faces, normal_of(2 * axis)).size() > kNearlyWholeSide * part_.model.box.sizes()[axis] ? 1
                                                                                                                  : 0;
    const std::optional<Bar>& bar = part_.model.bar;
    if (is_slanted && cut.is_empty() && verdict.kind == FeatureKind::step && verdict.is_through && axes_spanned <= 1 &&
        !bar) {
      const std::array sizes = part_.add(FeatureKind::chamfer, faces).box.sizes_largest_first();
      part_.model.features.back().width = sizes[1];
    } else if ((is_slanted && axis_of_walls(part_, faces) >= 0) ||
               (bar && is_perpendicular(part_.face(faces[0]).axis, normal_of(2 * bar->axis)))) {
      append(outer_walls_, faces);
    } else {
      part_.add(FeatureKind::face, faces);
    }
  }

  /// A floor that is open all round is a face, and what stands on it are bosses.
  void add_floor_and_bosses(const FaceList& faces) {
    const FaceList floors = floors_of(part_, faces, top_of(part_, faces));
    if (!floors.empty()) part_.add(FeatureKind::face, floors);
    FaceList walls;
    std::ranges::copy_if(faces, std::back_inserter(walls), [&](int f) { return part_.is_free(f); });
    for (const FaceList& boss : part_.connected(walls, [](int, const Link&) { return true; }))
      part_.add(FeatureKind::profile, boss);
  }

  /// Outside corners divide the walls of a passage like a cross or a spline into several cuts, as they do an outline.
  void add_walls() {
    FaceList walls = passage_walls_;
    append(walls, outer_walls_);
    const auto runs_alike = [&](int f, const Link& link) {
      return part_.is_inside_corner(f, link) || axis_of_walls(part_, {f, link.other}) >= 0;
    };
    for (const FaceList& faces : part_.connected(walls, runs_alike)) {
      const bool is_passage = std::ranges::any_of(faces, [&](int f) { return contains(passage_walls_, f); });
      const bool is_one_flat = part_.face(faces[0]).surface == Surface::plane &&
                               std::ranges::all_of(faces, [&](int f) { return part_.is_same_surface(f, faces[0]); });
      part_.add(is_passage    ? FeatureKind::passage
                : is_one_flat ? FeatureKind::face
                              : FeatureKind::profile,
                faces, is_passage);
    }
  }

  static void append(FaceList& list, const FaceList& faces) { list.insert(list.end(), faces.begin(), faces.end()); }

  Recognition& part_;
  FaceList passage_walls_;
  FaceList outer_walls_;
  FaceList curved_;
};

}  // namespace

void find_milled_features(Recognition& part) { MilledFinder(part).find(); }

}  // namespace shoptwin::geometry
