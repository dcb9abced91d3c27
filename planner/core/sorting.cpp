#include "planner/core/sorting.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace shoptwin {

void Sortable::sort(std::size_t count) {
  if (count < 2) return;
  // For each place, where the item that belongs there stands.
  std::vector<std::size_t> source(count);
  std::iota(source.begin(), source.end(), 0);
  std::ranges::stable_sort(source, [this](std::size_t a, std::size_t b) { return goes_before(a, b); });
  // The items that take each other's places form cycles. Each swap puts one item of a cycle in its place.
  for (std::size_t start = 0; start < count; ++start) {
    std::size_t place = start;
    while (source[place] != start) {
      const std::size_t next = std::exchange(source[place], place);
      swap(place, next);
      place = next;
    }
    source[place] = place;
  }
}

}  // namespace shoptwin
