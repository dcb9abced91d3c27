#include "planner/geometry/removed_volume.hpp"

#include "planner/core/ids.hpp"

namespace shoptwin::geometry {

RemovedVolume::RemovedVolume(const Recognition& part, FaceList faces) : part_(&part), faces_(std::move(faces)) {
  // A curved face is bounded by tangent planes about 15 degrees apart, which stand off it by up to 4% of its radius.
  constexpr double kCosineBetweenTangents = 0.966;
  constexpr double kSlackOfCurve = 0.04;
  for (const int f : faces_) {
    const Face& face = part.face(f);
    if (face.surface != Surface::plane && !part.facts[f].is_hollow) return;
    const double radius = face.radius > 0 ? face.radius : length(part.facts[f].box.sizes());
    const double slack = 2 * part.tolerance + (face.surface == Surface::plane ? 0 : kSlackOfCurve * radius);
    const std::size_t first = walls_.size();
    for (std::size_t i = 0; i < face.points.size(); ++i) {
      const Vector normal = face.surface == Surface::plane ? face.axis : face.normals[i];
      const auto is_near = [&](const HalfSpace& wall) { return dot(wall.normal, normal) > kCosineBetweenTangents; };
      if (std::none_of(walls_.begin() + static_cast<std::ptrdiff_t>(first), walls_.end(), is_near))
        walls_.push_back({normal, dot(normal, face.points[i]), slack});
    }
  }
  is_convex_ = holds(faces_);
  is_empty_ = is_convex_ && !has_material();
}

bool RemovedVolume::holds(const FaceList& faces) const {
  for (const HalfSpace& wall : walls_) {
    const double least = wall.offset - 2 * part_->tolerance;
    for (const int f : faces) {
      if (-part_->facts[f].box.extent(-wall.normal) >= least) continue;
      if (std::ranges::any_of(part_->face(f).points,
                              [&](const Vector& point) { return dot(point, wall.normal) < least; }))
        return false;
    }
  }
  return true;
}

bool RemovedVolume::agrees_with(const RemovedVolume& other) const {
  return is_convex_ && other.is_convex_ && holds(other.faces_) && other.holds(faces_);
}

RemovedVolume::Polygon RemovedVolume::clipped(Polygon polygon) const {
  Polygon kept;
  for (const HalfSpace& wall : walls_) {
    kept.clear();
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const Vector& from = polygon[i];
      const Vector& to = polygon[(i + 1) % polygon.size()];
      const double a = dot(from, wall.normal) - wall.offset - wall.slack;
      const double b = dot(to, wall.normal) - wall.offset - wall.slack;
      if (a > 0) kept.push_back(from);
      if ((a > 0) != (b > 0)) kept.push_back(from + (to - from) * (a / (a - b)));
    }
    polygon.swap(kept);
    if (polygon.empty()) break;
  }
  return polygon;
}

bool RemovedVolume::has_material() const {
  for (int f = 0; f < count_of(part_->facts); ++f) {
    const auto is_behind = [&](const HalfSpace& wall) {
      return part_->facts[f].box.extent(wall.normal) < wall.offset + wall.slack;
    };
    if (std::ranges::any_of(walls_, is_behind) || contains(faces_, f)) continue;
    const Face& face = part_->face(f);
    for (const auto& [a, b, c] : face.triangles) {
      if (!clipped({face.points[a], face.points[b], face.points[c]}).empty()) return true;
    }
  }
  return false;
}

SideSet RemovedVolume::open_sides() const {
  const Box& box = part_->model.box;
  SideSet open;
  for (int side = 0; side < kSides; ++side) {
    const int axis = axis_of(side);
    Polygon square;
    for (const auto& [is_high_u, is_high_v] : {std::pair{false, false}, {true, false}, {true, true}, {false, true}}) {
      Vector& corner = square.emplace_back(side % 2 == 0 ? box.high : box.low);
      corner[(axis + 1) % 3] = (is_high_u ? box.high : box.low)[(axis + 1) % 3];
      corner[(axis + 2) % 3] = (is_high_v ? box.high : box.low)[(axis + 2) % 3];
    }
    const Polygon mouth = clipped(std::move(square));
    if (mouth.empty()) continue;
    open[side] = true;
    if (is_empty_) continue;
    // With a wall missing, the volume runs on through material. The mouth is real if most of the faces see it.
    Vector centre;
    for (const Vector& corner : mouth) centre = centre + corner * (1.0 / static_cast<double>(mouth.size()));
    centre = centre + normal_of(side) * part_->tolerance;
    double seeing = 0;
    for (const int f : faces_) {
      for (const Sample& sample : part_->facts[f].samples) {
        const Vector way = centre - sample.point;
        seeing += part_->rays.is_clear(sample.point, unit(way), length(way)) ? sample.area : 0;
      }
    }
    constexpr double kMostFaces = 0.9;
    open[side] = seeing > kMostFaces * part_->area_of(faces_);
  }
  return open;
}

}  // namespace shoptwin::geometry
