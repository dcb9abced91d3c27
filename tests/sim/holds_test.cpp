// Each key that holds an order back, against each way of giving its progress.
#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;
using testing::Not;

/// A has 4 pieces for three steps of 10 min each. B is done after 2000 min.
std::string shop_with_a(const std::string& keys) {
  return fmt::format(R"(
machines: {{a: {{}}, b: {{}}, c: {{}}, other: {{}}}}
parts:
  p: {{routing: [{{machines: a, time: 10}}, {{machines: b, time: 10}}, {{machines: c, time: 10}}]}}
  q: {{routing: {{machines: other, time: 2000}}}}
orders: {{A: {{part: p, quantity: 4, {}}}, B: {{part: q}}}})",
                     keys);
}

std::string warnings_with_a(const std::string& keys) {
  return said_of({{"shop.yaml", "time_unit: min\n" + shop_with_a(keys)}});
}

/// Each says that the first step is done, and the second not begun.
constexpr std::array kFirstStepDone{"pieces_done: 4",
                                    "at_step: op20",
                                    "at_setup: 2",
                                    "progress: {op10: 4}",
                                    "closed: op10",
                                    "at_step: op10, pieces_done: 4",
                                    "at_step: 20, closed: op10, progress: {op10: 4}"};

TEST(Holds, OutlastEveryWayOfConfirmingTheStepBefore) {
  for (const std::string progress : kFirstStepDone) {
    for (const std::string hold : {"not_before: {2: 2000}", "wait_left: 2000", "after: B"}) {
      const std::string keys = fmt::format("{}, {}", progress, hold);
      EXPECT_EQ(completion(simulated(shop_with_a(keys)), 0), 2000 + 80) << keys;
      EXPECT_EQ(warnings_with_a(keys), "") << keys;
    }
    EXPECT_EQ(completion(simulated(shop_with_a(progress + ", not_before: {3: 2000}")), 0), 2000 + 40) << progress;
    EXPECT_EQ(completion(simulated(shop_with_a(progress + ", not_before: {2: 2000}, lot_size: 2")), 0), 2000 + 60);
  }
}

TEST(Holds, TheLastOfSeveralDecidesAndTheTimeIsBookedToEach) {
  const auto run = simulated(shop_with_a("at_step: op20, release: 100, wait_left: 200, not_before: {2: 1000}"));
  EXPECT_EQ(completion(run, 0), 1080);
  EXPECT_EQ(std::pair(minutes_spent(run, 0, Cause::wait_time), minutes_spent(run, 0, Cause::held_back)),
            std::pair(200.0, 700.0));
  EXPECT_EQ(completion(simulated(shop_with_a("at_step: op20, after: B, not_before: {2: 3000}")), 0), 3080);
  EXPECT_EQ(completion(simulated(shop_with_a("at_step: op20, after: B, not_before: {2: 1000}")), 0), 2080);
  EXPECT_EQ(completion(simulated(shop_with_a("back: 500, not_before: {2: 1000}")), 0), 1080);
  EXPECT_EQ(completion(simulated(shop_with_a("back: 1500, not_before: {2: 1000}")), 0), 1580);
}

TEST(Holds, KeepBackTheFirstSetupAndWhatIsLeftOfAFinishedOrder) {
  EXPECT_EQ(completion(simulated(shop_with_a("not_before: {1: 1000}")), 0), 1120);
  EXPECT_EQ(completion(simulated(shop_with_a("finished: 2, at_step: op20, not_before: {2: 1000}")), 0), 1040);
  // The scrapped piece begins again at the first setup, which is held.
  EXPECT_EQ(
      completion(simulated(shop_with_a("closed: op10, progress: {op10: 3}, remake: true, not_before: {1: 1000}")), 0),
      1030);
}

TEST(Holds, DoNotStopALotThatHasBegunTheSetupAndThatIsSaid) {
  const std::string begun = "at_step: op20, pieces_done: 1, not_before: {2: 1000}";
  EXPECT_EQ(completion(simulated(shop_with_a(begun)), 0), 30 + 40);
  EXPECT_THAT(warnings_with_a(begun), HasSubstr("work on setup 2 of order 'A' has begun"));
  // The second lot has not.
  EXPECT_EQ(completion(simulated(shop_with_a(begun + ", lot_size: 2")), 0), 1040);
  // A hold whose date has passed is no news.
  EXPECT_EQ(warnings_with_a("at_step: op30, not_before: {2: 2023-12-01}"), "");
}

TEST(Holds, ThatProgressLeavesNothingToHoldAreWarnedOf) {
  EXPECT_THAT(warnings_with_a("back: 100, lot_size: 2, wait_left: 50"), HasSubstr("`wait_left` has no effect"));
  EXPECT_THAT(warnings_with_a("pieces_done: 1, wait_left: 50"), HasSubstr("`wait_left` has no effect"));
  EXPECT_THAT(warnings_with_a("progress: {op30: 4}, wait_left: 50"), HasSubstr("`wait_left` has no effect"));
  EXPECT_THAT(warnings_with_a("progress: {op30: 4}, back: 100"), HasSubstr("taken to be back already"));
  EXPECT_THAT(warnings_with_a("pieces_done: 1, lot_size: 2, wait_left: 50"), Not(HasSubstr("no effect")));
  EXPECT_THAT(warnings_with_a("pieces_done: 4, release: 50"), HasSubstr("the release is after the start"));
}

TEST(Holds, OutlastAConfirmationInAnExport) {
  const Files files{{"shop.yaml", R"(
time_unit: min
machines: {a: {}, b: {}}
parts: {p: {routing: [{machines: a, time: 10}, {machines: b, time: 10}]}}
tables: {orders: orders.csv}
orders: {A: {not_before: {2: 2d}}})"},
                    {"orders.csv", "Order,Part,Qty,Current Op\nA,p,4,20\n"}};
  EXPECT_EQ(completion(simulated_files(files), 0), 2 * 24 * 60 + 40);
}

}  // namespace
}  // namespace shoptwin
