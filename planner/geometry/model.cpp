#include "planner/geometry/model.hpp"

#include <map>
#include <set>

#include "planner/core/ids.hpp"

namespace shoptwin::geometry {

std::vector<int> Feature::directions() const {
  std::map<int, int> regions_reached;
  for (const Region& region : regions) {
    for (const Approach& approach : region.approaches)
      regions_reached[approach.direction] += approach.is_natural ? 1 : 0;
  }
  std::vector<int> for_all;
  std::vector<int> for_some;
  for (const auto& [direction, count] : regions_reached) {
    if (count == count_of(regions)) for_all.push_back(direction);
    if (count > 0) for_some.push_back(direction);
  }
  return for_all.empty() ? for_some : for_all;
}

double Model::envelope_volume() const {
  return bar ? kPi / 4 * bar->diameter * bar->diameter * box.sizes()[bar->axis] : box.volume();
}

std::vector<int> Model::features_with(const std::vector<int>& numbers) const {
  std::set<int> found;
  for (const ModelFace& face : faces) {
    if (contains(numbers, face.number)) found.insert(face.feature);
  }
  return {found.begin(), found.end()};
}

}  // namespace shoptwin::geometry
