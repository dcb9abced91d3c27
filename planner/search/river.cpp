#include "planner/search/river.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

constexpr double kEpsilon = 0.01;

double bounded(double value) { return std::clamp(value, -River::kLimit, River::kLimit); }

}  // namespace

River::River(const SearchSpace& space, const DropSettings& settings, bool use_soil)
    : settings_(settings), use_soil_(use_soil), size_(space.units.size()), walk_(space), likeness_(space) {
  first_soil_.reserve(size_ * size_);
  for (int from = 0; from < space.size(); ++from) {
    for (int to = 0; to < space.size(); ++to) first_soil_.push_back(hindrance(likeness_.of(from), to));
  }
  soil_ = first_soil_;
}

double River::hindrance(const Likeness::Common& common, int to) const {
  return bounded(settings_.first_soil * (1 - likeness_.similarity(common, to)));
}

int River::next_node(int from, const std::vector<int>& open, RandomStream& random) {
  if (from < 0 || !use_soil_) return random.pick(open);
  double least = 0;
  for (const int to : open) least = std::min(least, soil(from, to));
  double total = 0;
  odds_.clear();
  for (const int to : open) odds_.push_back(total += 1 / (kEpsilon + (soil(from, to) - least)));
  return open[std::lower_bound(odds_.begin(), odds_.end() - 1, random.share() * total) - odds_.begin()];
}

Drop River::flow(RandomStream& random) {
  Drop drop{{}, 0, settings_.first_velocity};
  walk_.begin(random);
  for (int from = -1;;) {
    const std::vector<int>& open = walk_.open();
    if (open.empty()) break;
    const int to = next_node(from, open, random);
    if (from >= 0) {
      double& here = soil_[edge(from, to)];
      drop.velocity = bounded(drop.velocity + settings_.a_v / (settings_.b_v + settings_.c_v * here * here));
      const double time = bounded((hindrance(under_way_, to) + kEpsilon) / drop.velocity);
      const double taken = bounded(settings_.a_s / (settings_.b_s + settings_.c_s * time * time));
      here = bounded((1 - settings_.rho_local) * here - settings_.rho_local * taken);
      drop.soil = bounded(drop.soil + taken);
      likeness_.add(under_way_, to);
    } else {
      under_way_ = likeness_.of(to);
    }
    walk_.take(to);
    from = to;
  }
  drop.path = walk_.sequence();
  return drop;
}

void River::reward(const Sequence& path, double carried) {
  for (int i = 1; i < count_of(path); ++i) {
    double& here = soil_[edge(path[i - 1], path[i])];
    here = bounded((1 - settings_.rho_global) * here + settings_.rho_global * carried / (count_of(path) - 1));
  }
}

}  // namespace shoptwin
