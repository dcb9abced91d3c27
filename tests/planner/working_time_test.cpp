#include "planner/core/working_time.hpp"

#include <gtest/gtest.h>

#include "planner/core/random_stream.hpp"

namespace shoptwin {
namespace {

constexpr int kEarliest = -60;
constexpr int kLatest = 160;

std::vector<Period> random_periods(RandomStream& random) {
  std::vector<Period> periods;
  for (int count = random.below(9); count > 0; --count) {
    const Instant from(random.below(150) - 40);
    periods.push_back({from, from + Duration(random.below(20))});
  }
  return joined(std::move(periods));
}

TEST(WorkingTime, AgreesWithCountingMillisecondByMillisecond) {
  RandomStream random(1);
  for (int trial = 0; trial < 2000 && !HasFailure(); ++trial) {
    const std::vector<Period> periods = random_periods(random);
    const WorkingTime hours(periods);
    const auto is_open = [&](int at) {
      return std::ranges::any_of(periods,
                                 [&](const Period& one) { return one.from <= Instant(at) && Instant(at) < one.to; });
    };
    const int from = kEarliest + random.below(kLatest - kEarliest);
    const int work = 1 + random.below(30);
    EXPECT_EQ(hours.at(Instant(from)).open, is_open(from));

    int end = from;
    int left = work;
    for (; left > 0 && end < kLatest; ++end) left -= is_open(end) ? 1 : 0;
    EXPECT_EQ(hours.after(Instant(from), Duration(work)).count(), left > 0 ? kNever.count() : end);
    EXPECT_EQ(hours.open_time({Instant(from), Instant(end)}).count(), work - left);
    if (left == 0) EXPECT_EQ(hours.first_at(hours.reading(Instant(from)) + Duration(work)).count(), end);

    int begin = from;
    for (left = work; left > 0 && begin > kEarliest;) left -= is_open(--begin) ? 1 : 0;
    EXPECT_EQ(hours.before(Instant(from), Duration(work)).count(), left > 0 ? -kNever.count() : begin);
  }
}

}  // namespace
}  // namespace shoptwin
