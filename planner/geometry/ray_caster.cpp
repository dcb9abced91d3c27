#include "planner/geometry/ray_caster.hpp"

#include "planner/core/sorting.hpp"

namespace shoptwin::geometry {
namespace {

/// A ray through the very edge between two triangles must meet at least one of them.
constexpr double kEdgeSlack = 1e-9;

bool meets_box(const Box& box, const Vector& from, const Vector& inverse, double limit) {
  double enters = 0;
  const auto narrow = [&](double low, double high, double start, double scale) {
    const double a = (low - kEdgeSlack - start) * scale;
    const double b = (high + kEdgeSlack - start) * scale;
    enters = std::max(enters, std::min(a, b));
    limit = std::min(limit, std::max(a, b));
  };
  narrow(box.low.x, box.high.x, from.x, inverse.x);
  narrow(box.low.y, box.high.y, from.y, inverse.y);
  narrow(box.low.z, box.high.z, from.z, inverse.z);
  return enters <= limit;
}

}  // namespace

void RayCaster::build(int first, int count) {
  constexpr int kFacetsInLeaf = 4;
  const auto centre_of = [](const Facet& facet) {
    return facet.corner + (facet.to_second + facet.to_third) * (1.0 / 3);
  };
  const auto begin = facets_.begin() + first;
  Box box;
  Box centres;
  for (auto facet = begin; facet != begin + count; ++facet) {
    for (const Vector& offset : {Vector(), facet->to_second, facet->to_third}) box.take_in(facet->corner + offset);
    centres.take_in(centre_of(*facet));
  }
  const std::size_t place = nodes_.size();
  nodes_.push_back({box, first, count <= kFacetsInLeaf ? count : 0});
  if (count <= kFacetsInLeaf) return;
  const Vector spread = centres.sizes();
  const int axis = spread.x >= spread.y && spread.x >= spread.z ? 0 : spread.y >= spread.z ? 1 : 2;
  std::nth_element(begin, begin + count / 2, begin + count,
                   [&](const Facet& a, const Facet& b) { return centre_of(a)[axis] < centre_of(b)[axis]; });
  build(first, count / 2);
  nodes_[place].second_child = static_cast<int>(nodes_.size());
  build(first + count / 2, count - count / 2);
}

template <class Take>
void RayCaster::trace(const Vector& from, const Vector& direction, double& limit, Take take) const {
  constexpr double kNearlyZero = 1e-30;
  const auto inverted = [](double value) { return 1 / (std::abs(value) < kNearlyZero ? kNearlyZero : value); };
  const Vector inverse{inverted(direction.x), inverted(direction.y), inverted(direction.z)};
  // The tree is balanced, so it is less deep than this.
  std::array<int, 64> pending{};
  for (int count = nodes_.empty() ? 0 : 1; count > 0;) {
    const int place = pending[--count];
    const TreeNode& node = nodes_[place];
    if (!meets_box(node.box, from, inverse, limit)) continue;
    if (node.facets == 0) {
      pending[count++] = node.second_child;
      pending[count++] = place + 1;
    }
    // This is Moeller and Trumbore's test.
    for (int i = node.first_facet; i < node.first_facet + node.facets; ++i) {
      const Facet& facet = facets_[i];
      const Vector p = cross(direction, facet.to_third);
      const double determinant = dot(facet.to_second, p);
      if (std::abs(determinant) < kEdgeSlack) continue;
      const Vector offset = from - facet.corner;
      const Vector q = cross(offset, facet.to_second);
      const double u = dot(offset, p) / determinant;
      const double v = dot(direction, q) / determinant;
      if (u < -kEdgeSlack || v < -kEdgeSlack || u + v > 1 + kEdgeSlack) continue;
      const double distance = dot(facet.to_third, q) / determinant;
      if (distance > 0 && distance < limit)
        take(Hit{distance, facet.face, unit(cross(facet.to_second, facet.to_third))});
    }
  }
}

std::optional<RayCaster::Hit> RayCaster::first_hit(const Vector& from, const Vector& direction) const {
  std::optional<Hit> nearest;
  double limit = kEndless;
  trace(from, direction, limit, [&](const Hit& hit) {
    nearest = hit;
    limit = hit.distance;
  });
  return nearest;
}

bool RayCaster::is_clear(const Vector& from, const Vector& direction, double distance) const {
  bool is_met = false;
  trace(from, direction, distance, [&](const Hit& /*hit*/) {
    is_met = true;
    distance = -1;
  });
  return !is_met;
}

std::vector<RayCaster::Hit> RayCaster::all_hits(const Vector& from, const Vector& direction) const {
  std::vector<Hit> hits;
  double limit = kEndless;
  trace(from, direction, limit, [&](const Hit& hit) { hits.push_back(hit); });
  sort_stably(hits, {}, &Hit::distance);
  return hits;
}

bool RayCaster::is_in_material(const Vector& point) const {
  // This direction runs along no face that a designer would draw.
  const Vector askew = unit({0.5377, 0.3188, 0.7806});
  const std::optional<Hit> hit = first_hit(point, askew);
  return hit && dot(hit->normal, askew) > 0;
}

}  // namespace shoptwin::geometry
