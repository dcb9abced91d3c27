// Work must not look better for having left the window that is measured.
#include <gmock/gmock.h>

#include "scenarios/decide/endangered.hpp"
#include "scenarios/experiment/hidden_work.hpp"
#include "scenarios/experiment/whole_run.hpp"
#include "tests/support/deciding.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/optimizing.hpp"

namespace shoptwin {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// One machine, on which a piece takes an hour, with a horizon of 21 h.
std::string hourly_shop(const std::string& orders) {
  return "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1h}}}\nsimulation: {horizon: 21h}\norders: " +
         orders + "\n";
}

Decision eight_pieces_in(const std::string& shop, std::optional<std::string> due = {}) {
  return promised(shop, {"p", 8, {}, {}, std::move(due)});
}
Instant date_of(const Decision& decision) { return decision.study.promise.value_or(Promise()).date; }

TEST(WholeRun, GoesOnAsTheWindowLeftOffAndEndsEveryOrder) {
  int compared = 0;
  for (int seed = 0; seed < 40; ++seed) {
    const auto run = simulated(any_generated_shop(seed));
    if (!run.has_results() || outcome_of(run).orders_open == 0) continue;
    ++compared;
    const Outcome& window = outcome_of(run);
    const Outcome whole = outcome_of(run_until_all_done(run));
    EXPECT_EQ(whole.orders_done + whole.orders_open, window.orders_done + window.orders_open) << seed;
    EXPECT_GT(whole.end, window.end);
    for (const OrderId id : window.orders.ids()) {
      const Instant done = whole.orders[id].completion;
      EXPECT_EQ(window.orders[id].completion, done <= window.end ? done : kNever) << seed;
    }
  }
  EXPECT_GE(compared, 5);
}

TEST(Horizon, APromiseDoesNotPushASafeOrderPastItAndIntoLateness) {
  const std::string shop = hourly_shop("{A: {part: p, quantity: 10, due: 22h}, B: {part: p, quantity: 9, due: 22h}}");
  EXPECT_EQ(date_of(eight_pieces_in(shop)), kNever);
  const Decision asked = eight_pieces_in(shop, "10h");
  const std::vector<Endangered> harmed = endangered_by(asked.study);
  ASSERT_EQ(harmed.size(), 1);
  EXPECT_EQ(std::tuple(harmed[0].name, harmed[0].on_time_before, harmed[0].on_time_after, harmed[0].delay_s),
            std::tuple("B", 1.0, 0.0, 8 * 3600.0));
}

TEST(Horizon, APromiseJudgesTheOrdersThatAreOpenThenByWhenTheyAreDone) {
  // A is done at 30 h, or at 38 h behind the new order.
  EXPECT_EQ(hours(date_of(eight_pieces_in(hourly_shop("{A: {part: p, quantity: 30, due: 38h}}")))), 8);
  EXPECT_EQ(date_of(eight_pieces_in(hourly_shop("{A: {part: p, quantity: 30, due: 37h}}"))), kNever);
  // Late as it is, A would lose a weekend.
  const std::string weekdays = R"(
start: 2027-01-08 00:00
calendars: {week: {shifts: {days: mon-fri, from: "00:00", to: "00:00"}}}
machines: {m: {calendar: week}}
parts: {p: {routing: {machines: m, time: 1h}}}
orders: {A: {part: p, quantity: 20, due: 1h}}
simulation: {horizon: 21h})";
  EXPECT_EQ(date_of(eight_pieces_in(weekdays)), kNever);
}

TEST(Horizon, APromiseCopesWithACalendarThatEndsThere) {
  const auto shop = [](int quantity) {
    return fmt::format(R"(
calendars: {{once: {{extra: {{from: 0h, to: 21h}}}}}}
machines: {{m: {{calendar: once}}}}
parts: {{p: {{routing: {{machines: m, time: 1h}}}}}}
orders: {{A: {{part: p, quantity: {}, due: 50h}}}}
simulation: {{horizon: 21h}})",
                       quantity);
  };
  EXPECT_EQ(date_of(eight_pieces_in(shop(14))), kNever);
  // It has room for both, or A would never be done anyway.
  EXPECT_EQ(hours(date_of(eight_pieces_in(shop(13)))), 8);
  EXPECT_EQ(hours(date_of(eight_pieces_in(shop(30)))), 8);
}

// As they stand, B is done at 9 h, C at 19 h, and A is open and late at the horizon. With A and C before it, B is open
// and not yet due at the horizon, and then 7 h late.
const std::string kThreeOrders = hourly_shop(
    "{B: {part: p, quantity: 9, due: 22h}, C: {part: p, quantity: 10}, A: {part: p, quantity: 10, due: 15h}}");

TEST(Horizon, OptimizeDoesNotHideALateOrderBehindIt) {
  for (const ShopObjective objective : {ShopObjective::late, ShopObjective::tardiness}) {
    const Optimized result = optimized(kThreeOrders, {objective});
    EXPECT_EQ(outcome_of(run_until_all_done(best_of(result))).orders_late, 0);
  }
  // Of these two, one is late whatever is done.
  const Optimized none =
      optimized(hourly_shop("{B: {part: p, quantity: 12, due: 22h}, A: {part: p, quantity: 12, due: 15h}}"),
                {ShopObjective::late});
  EXPECT_FALSE(none.study.feedback.value_or(Feedback()).improved);
}

TEST(Horizon, RemedyDoesNotBuyWhatOnlyMovesLatenessBehindIt) {
  const Remedy remedy = remedied(kThreeOrders + R"(options:
  b-last: {price: 1, orders: {B: {priority: -2}, C: {priority: -1}}}
  machine: {price: 100, machines: {m: {count: 3}}})")
                            .study.remedy.value_or(Remedy());
  EXPECT_THAT(remedy.best.options, ElementsAre("machine"));
  EXPECT_EQ(remedy.front.size(), 2);
  EXPECT_THAT(remedy.explanation, Contains(HasSubstr("The gain from b-last is not real")));
}

TEST(Horizon, RemedySaysWhatIsLateBehindItOrInTheWarmUp) {
  const Remedy behind = remedied(hourly_shop("{A: {part: p, quantity: 30, due: 25h}}")).study.remedy.value_or(Remedy());
  EXPECT_THAT(behind.explanation, Contains(HasSubstr("the number of late orders is 1")));
  // Twice as quick, A is done within the warm-up, and is late all the same.
  const Remedy before = remedied(R"(
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 10h}}}
orders: {A: {part: p, due: 1h}}
simulation: {warmup: 6h}
options: {quick: {price: 1, machines: {m: {efficiency: 200%}}}})")
                            .study.remedy.value_or(Remedy());
  EXPECT_THAT(before.best.options, IsEmpty());
}

std::vector<std::string_view> flattered_by(const std::string& shop, const std::string& overlay) {
  const HiddenWork hidden(simulated_with(shop, overlay), simulated(shop));
  std::vector<std::string_view> keys;
  for (const Figure& one : shop_figures()) {
    if (hidden.flatters(one)) keys.push_back(one.key);
  }
  EXPECT_EQ(keys.empty(), hidden.text().empty());
  return keys;
}

TEST(Horizon, AWhatIfThatLeavesWorkOpenIsNotCalledBetter) {
  EXPECT_THAT(flattered_by(kThreeOrders, "orders: {B: {priority: -2}, C: {priority: -1}}"),
              ElementsAre("orders_late", "tardiness_s"));
  // Only an order without a due date is left open.
  EXPECT_THAT(flattered_by(kThreeOrders, "simulation: {dispatch: edd}"), IsEmpty());
  EXPECT_THAT(flattered_by(kThreeOrders, "machines: {m: {count: 3}}"), IsEmpty());
  const std::string two = hourly_shop("{A: {part: p}, B: {part: p, quantity: 19}}");
  EXPECT_THAT(flattered_by(two, "machines: {m: {efficiency: 80%}}"), ElementsAre("mean_flow_s"));
}

TEST(Horizon, WithArrivalsOnlyABacklogOrAShorterWindowFlatters) {
  const std::string shop = R"(
machines: {m: {count: 4, daily_cost: 100}}
parts: {p: {routing: {machines: m, time: {distribution: exponential, mean: 2h}}}}
arrivals: {s: {every: {distribution: exponential, mean: 1h}, parts: p}}
simulation: {horizon: 40d, replications: 10})";
  // Three machines keep up, with a few more orders in their queue. One does half of the work.
  EXPECT_THAT(flattered_by(shop, "machines: {m: {count: 3}}"), Not(Contains("cost")));
  EXPECT_THAT(flattered_by(shop, "machines: {m: {count: 1}}"), Contains("cost"));
  EXPECT_THAT(flattered_by(shop, "simulation: {horizon: 20d}"), Contains("cost"));
}

}  // namespace
}  // namespace shoptwin
