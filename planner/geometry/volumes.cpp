// The air inside the part's box or bar is cut into cells, and each cell goes to the feature that surrounds it most.
#include <tuple>

#include "planner/core/ids.hpp"
#include "planner/geometry/recognition.hpp"

namespace shoptwin::geometry {
namespace {

constexpr int kCellsASide = 56;

/// What lies next to a cell in one direction.
struct Neighbour {
  int feature = -1;
  float distance = 0;
};

struct AirCell {
  std::array<Neighbour, kSides> neighbours{};
  int times_in_material = 0;  ///< Of the three rays through it.
};

class AirGrid {
 public:
  explicit AirGrid(const Recognition& part)
      : part_(part), cells_(std::size_t{kCellsASide} * kCellsASide * kCellsASide) {
    for (int axis = 0; axis < 3; ++axis) {
      for (int u = 0; u < kCellsASide; ++u) {
        for (int v = 0; v < kCellsASide; ++v) follow_ray(axis, u, v);
      }
    }
  }

  /// For each feature, the volume of its cells.
  std::vector<double> volumes() const {
    const Model& model = part_.model;
    std::vector<double> all(model.features.size());
    for (int i = 0; i < count_of(cells_); ++i) {
      const Vector point = centre_of({i % kCellsASide, i / kCellsASide % kCellsASide, i / kCellsASide / kCellsASide});
      if (cells_[i].times_in_material >= 2) continue;
      if (model.bar &&
          Axis{model.bar->centre, normal_of(2 * model.bar->axis)}.radius_of(point) > model.bar->diameter / 2)
        continue;
      if (const int owner = owner_of(cells_[i], point); owner >= 0) all[owner] += model.box.volume() / count_of(cells_);
    }
    return all;
  }

 private:
  Vector centre_of(const std::array<int, 3>& place) const {
    // A little off the middle, so that no ray runs in a plane of symmetry.
    constexpr std::array kWithinCell{0.5013, 0.4991, 0.5007};
    Vector point;
    for (int axis = 0; axis < 3; ++axis)
      point[axis] =
          part_.model.box.low[axis] + part_.model.box.sizes()[axis] * (place[axis] + kWithinCell[axis]) / kCellsASide;
    return point;
  }

  void follow_ray(int axis, int u, int v) {
    std::array<int, 3> place{};
    place[(axis + 1) % 3] = u;
    place[(axis + 2) % 3] = v;
    Vector from = centre_of(place);
    from[axis] = part_.model.box.low[axis] - 1;
    const std::vector<RayCaster::Hit> hits = part_.rays.all_hits(from, normal_of(2 * axis));
    std::size_t next = 0;
    for (; place[axis] < kCellsASide; ++place[axis]) {
      const double distance = centre_of(place)[axis] - from[axis];
      while (next < hits.size() && hits[next].distance < distance) ++next;
      AirCell& cell = cells_[place[0] + kCellsASide * (place[1] + kCellsASide * place[2])];
      const auto neighbour = [&](const RayCaster::Hit& hit) {
        return Neighbour{part_.feature_of[hit.face], static_cast<float>(std::abs(hit.distance - distance))};
      };
      if (next < hits.size()) cell.neighbours[2 * axis] = neighbour(hits[next]);
      if (next > 0) cell.neighbours[2 * axis + 1] = neighbour(hits[next - 1]);
      if (next < hits.size() && hits[next].normal[axis] > 0) ++cell.times_in_material;
    }
  }

  static bool is_open_cut(const Feature& feature) {
    using enum FeatureKind;
    return contains(std::array{step, face, profile, turned, surface}, feature.kind);
  }

  /// A closed feature has no cell outside its own box, unless there is no other to take it.
  int owner_of(const AirCell& cell, const Vector& point) const {
    const std::vector<Feature>& features = part_.model.features;
    int owner = -1;
    std::tuple<bool, long, float> best{false, 0, 0};
    for (const Neighbour& one : cell.neighbours) {
      if (one.feature < 0) continue;
      const Feature& feature = features[one.feature];
      const bool may_own = is_open_cut(feature) || feature.box.distance_to(point) == 0;
      const std::tuple claim{may_own, std::ranges::count(cell.neighbours, one.feature, &Neighbour::feature),
                             -one.distance};
      if (claim > best) std::tie(owner, best) = std::pair(one.feature, claim);
    }
    if (std::get<0>(best)) return owner;
    double nearest = kEndless;
    for (int f = 0; f < count_of(features); ++f) {
      if (!is_open_cut(features[f]) && features[f].kind != FeatureKind::fillet &&
          features[f].kind != FeatureKind::chamfer)
        continue;
      const double distance = features[f].box.distance_to(point);
      if (distance < nearest) std::tie(owner, nearest) = std::pair(f, distance);
    }
    return owner;
  }

  const Recognition& part_;
  std::vector<AirCell> cells_;
};

/// The volume of a feature that is too small for the cells, from its floor or its box.
double volume_from_sizes(const Feature& feature) {
  if (!feature.regions.empty()) {
    const Approach& approach = feature.regions[0].approaches[0];
    if (approach.floor_area > 0 && approach.depth > 0 && !feature.is_turned)
      return approach.floor_area * approach.depth;
  }
  const double thickness = std::max({feature.width, feature.corner_radius, feature.is_turned ? 0 : feature.depth});
  return std::min(feature.box.volume(), feature.area * thickness / 4);
}

}  // namespace

void share_out_volume(Recognition& part) {
  constexpr double kFewestCells = 20;
  std::vector<Feature>& features = part.model.features;
  const std::vector<double> of_cells = AirGrid(part).volumes();
  const double cell = part.model.box.volume() / std::pow(kCellsASide, 3);
  double left = part.model.envelope_volume() - part.model.volume;
  double counted = 0;
  for (std::size_t f = 0; f < features.size(); ++f) {
    Feature& feature = features[f];
    if (feature.kind == FeatureKind::hole) {
      left -= feature.volume;
    } else if (feature.kind != FeatureKind::stock) {
      feature.volume =
          of_cells[f] >= kFewestCells * cell ? of_cells[f] : std::min(volume_from_sizes(feature), kFewestCells * cell);
      counted += feature.volume;
    }
  }
  // The cells only approximate the air, whose whole is known exactly. A larger difference is that of crossing holes.
  constexpr double kMostCorrection = 1.5;
  const double correction = counted > 0 ? std::clamp(left / counted, 1 / kMostCorrection, kMostCorrection) : 1;
  for (Feature& feature : features) {
    if (feature.kind == FeatureKind::hole) continue;
    feature.volume *= correction;
    // Until here, a region's volume was its area, by which it now gets its share.
    for (Region& region : feature.regions)
      region.volume = feature.volume * (region.volume > 0 ? region.volume / feature.area : 1);
  }
}

}  // namespace shoptwin::geometry
