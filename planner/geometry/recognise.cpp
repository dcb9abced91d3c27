#include <tuple>

#include "planner/core/ids.hpp"
#include "planner/core/sorting.hpp"
#include "planner/geometry/recognition.hpp"

namespace shoptwin::geometry {
namespace {

/// Where rules compete for a face, the first face wins. With the largest first, the file's order decides nothing but
/// between faces that are alike.
void sort_faces(Solid& solid) {
  std::vector<int> order(solid.faces.size());
  for (int f = 0; f < count_of(order); ++f) order[f] = f;
  sort_stably(order, std::ranges::greater(), [&](int f) { return static_cast<float>(solid.faces[f].area); });
  std::vector<int> place_of(order.size());
  std::vector<Face> sorted;
  for (const int f : order) {
    place_of[f] = count_of(sorted);
    sorted.push_back(std::move(solid.faces[f]));
  }
  solid.faces = std::move(sorted);
  for (Edge& edge : solid.edges) edge.faces = {place_of[edge.faces[0]], place_of[edge.faces[1]]};
}

int side_faced_by(const Face& face) {
  for (int side = 0; side < kSides; ++side) {
    if (face.surface == Surface::plane && is_same_direction(face.axis, normal_of(side))) return side;
  }
  return -1;
}

}  // namespace

void find_stock_faces(Recognition& part) {
  const std::optional<Bar>& bar = part.model.bar;
  std::array<FaceList, kSides> sides;
  FaceList round;
  for (const int f : part.free_faces()) {
    const Face& face = part.face(f);
    const int side = side_faced_by(face);
    if (side >= 0 && (!bar || axis_of(side) == bar->axis) &&
        part.model.box.extent(normal_of(side)) - dot(normal_of(side), face.points[0]) < part.tolerance)
      sides[side].push_back(f);
    if (bar && face.surface == Surface::cylinder && part.is_round(f, {bar->centre, normal_of(2 * bar->axis)}) &&
        bar->diameter / 2 - face.radius < part.tolerance)
      round.push_back(f);
  }
  for (const FaceList& faces : sides) {
    if (!faces.empty()) part.add(FeatureKind::stock, faces).is_turned = bar.has_value();
  }
  if (!round.empty()) part.add(FeatureKind::stock, round).is_turned = true;
}

Model recognise(Solid solid) {
  std::ranges::for_each(solid.faces, simplify_surface);
  sort_faces(solid);
  const Frame frame = main_axes(solid);
  express_in(frame, solid);

  Recognition part(solid);
  part.model.volume = solid.volume;
  find_bar(part);
  find_stock_faces(part);
  find_holes(part);
  find_turned_features(part);
  find_edge_features(part);
  find_milled_features(part);
  find_approaches(part);
  share_out_volume(part);

  Model model = std::move(part.model);
  model.frame = frame;
  model.datums = std::move(solid.datums);
  model.tolerances = std::move(solid.tolerances);
  for (int f = 0; f < count_of(solid.faces); ++f) {
    Face& face = solid.faces[f];
    model.faces.push_back({face.number, part.feature_of[f], face.area, side_faced_by(face), part.facts[f].box,
                           std::move(face.points), std::move(face.normals), std::move(face.triangles)});
  }
  name_features(model);
  return model;
}

}  // namespace shoptwin::geometry
