#pragma once

#include <optional>

#include "planner/geometry/solid.hpp"

namespace shoptwin::geometry {

/// Finds where rays meet a mesh. It is a bounding volume hierarchy, so a ray costs about the logarithm of the number of
/// triangles.
class RayCaster {
 public:
  struct Hit {
    double distance;
    int face;
    Vector normal;  ///< Of the triangle, outwards.
  };

  /// Each face has `points` and `triangles`, which turn anticlockwise as seen from outside.
  template <class Faces>
  explicit RayCaster(const Faces& faces) {
    int place = 0;
    for (const auto& face : faces) {
      for (const auto& [a, b, c] : face.triangles)
        facets_.push_back({face.points[a], face.points[b] - face.points[a], face.points[c] - face.points[a], place});
      ++place;
    }
    if (!facets_.empty()) build(0, static_cast<int>(facets_.size()));
  }

  /// The direction is a unit vector, here and below.
  std::optional<Hit> first_hit(const Vector& from, const Vector& direction) const;
  bool is_clear(const Vector& from, const Vector& direction, double distance = kEndless) const;
  /// The nearest first.
  std::vector<Hit> all_hits(const Vector& from, const Vector& direction) const;
  bool is_in_material(const Vector& point) const;

 private:
  struct Facet {
    Vector corner;
    Vector to_second;
    Vector to_third;
    int face;
  };
  /// An inner node is followed by its first child. A leaf has facets.
  struct TreeNode {
    Box box;
    int first_facet = 0;
    int facets = 0;
    int second_child = 0;
  };

  void build(int first, int count);
  /// Calls `take` with each hit that is nearer than the limit, which `take` may lower.
  template <class Take>
  void trace(const Vector& from, const Vector& direction, double& limit, Take take) const;

  std::vector<Facet> facets_;
  std::vector<TreeNode> nodes_;
};

}  // namespace shoptwin::geometry
