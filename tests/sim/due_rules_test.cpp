#include <gtest/gtest.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

TEST(OperationDue, TakesOffWhatIsStillToCome) {
  // B is due later, but has two working days outside before it: 4 d less 2.8 d is before A's 2 d.
  const std::string shop = R"(
machines: {m: {}, outside: {count: unlimited}}
parts: {a: {routing: {machines: m, time: 60}}, b: {routing: [{machines: m, time: 60}, {machines: outside, lead_days: 2}]}}
orders: {A: {part: a, due: 2d}, B: {part: b, due: 4d}}
simulation: {dispatch: )";
  EXPECT_EQ(completion(simulated(shop + "edd}"), 0), 60);
  EXPECT_EQ(completion(simulated(shop + "operation-due}"), 0), 120);
}

TEST(Atc, AmongLateLotsTakesTheMostWeightForItsTimeAndOtherwiseTheMostPressing) {
  const auto long_one_is_done = [](const std::string& long_one, const std::string& short_one) {
    return completion(
        simulated("machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 10}}}\nsimulation: {dispatch: atc}\n"
                  "orders: {L: {part: p, quantity: 3, " +
                  long_one + "}, S: {part: p, " + short_one + "}}"),
        0);
  };
  EXPECT_EQ(long_one_is_done("due: 1", "due: 5"), 40);
  EXPECT_EQ(long_one_is_done("due: 1, weight: 4", "due: 5"), 30);
  // The mean setup takes 20, so a third of the time is worth 20 ln 3 = 22 of slack.
  EXPECT_EQ(long_one_is_done("due: 1", "due: 31"), 40);
  EXPECT_EQ(long_one_is_done("due: 1", "due: 33"), 30);
}

TEST(Atc, FavoursALotForWhichTheMachineIsSetUp) {
  // After A, its like takes 20 and the other 30 + 10.
  const auto run = simulated(R"(
machines: {m: {setup_time: 30}}
parts: {p: {routing: {machines: m, time: 10}}, q: {routing: {machines: m, time: 10}}}
orders: {A: {part: p, due: 1, priority: 1}, B: {part: q, due: 1}, C: {part: p, quantity: 2, due: 1}}
simulation: {dispatch: atc})");
  EXPECT_EQ(completion(run, 2), 60);
}

}  // namespace
}  // namespace shoptwin
