#include "planner/core/sorting.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "planner/core/random_stream.hpp"

namespace shoptwin {
namespace {

TEST(Sorting, GivesWhatTheStandardLibraryGives) {
  using Item = std::pair<int, std::string>;
  RandomStream random(1);
  for (int count = 0; count < 200; ++count) {
    std::vector<Item> ours(count);
    // With few keys most items tie, and their names show whether they have kept their order.
    for (int place = 0; place < count; ++place) ours[place] = {random.below(7), std::to_string(place)};
    std::vector<Item> theirs = ours;
    sort_stably(ours, std::greater(), &Item::first);
    std::ranges::stable_sort(theirs, std::greater(), &Item::first);
    ASSERT_EQ(ours, theirs);
  }
}

TEST(Sorting, LeavesWhatIsOutsideTheRange) {
  std::vector<int> numbers{9, 3, 1, 2, 0};
  sort_stably(std::span(numbers).subspan(1, 3));
  EXPECT_EQ(numbers, (std::vector{9, 1, 2, 3, 0}));
}

}  // namespace
}  // namespace shoptwin
