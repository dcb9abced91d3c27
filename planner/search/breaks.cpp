#include "planner/search/breaks.hpp"

#include <algorithm>
#include <numeric>

namespace shoptwin {

void Breaks::read(const Sequence& sequence) {
  if (!space_.has_rules()) return;
  const int length = count_of(sequence);
  position_.assign(space_.units.size(), -1);
  for (int i = 0; i < length; ++i) position_[sequence[i]] = i;

  bonded_.assign(length + 1, 0);
  for (const auto& bond : space_.bonds) {
    int first = length;
    int last = -1;
    for (const int u : bond) {
      if (position_[u] < 0) continue;
      first = std::min(first, position_[u]);
      last = std::max(last, position_[u]);
    }
    if (first >= last) continue;
    ++bonded_[first + 1];
    --bonded_[last + 1];
  }
  std::partial_sum(bonded_.begin(), bonded_.end(), bonded_.begin());

  turns_.clear();
  const auto place_of = [&](OperationId id) {
    return position_[id.index()] >= 0 ? std::optional(position_[id.index()]) : std::nullopt;
  };
  for (const Clamping& clamping : space_.part.clampings) turns_.push_back(clamping.turn(place_of, length));
}

}  // namespace shoptwin
