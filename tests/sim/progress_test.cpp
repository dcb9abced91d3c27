#include <gtest/gtest.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

/// Three machines in a row, of 1, 2 and 3 min a piece, each with a changeover of 15.
std::string three_steps(const std::string& orders) {
  return "machines: {a: {setup_time: 15}, b: {setup_time: 15}, c: {setup_time: 15}}\n"
         "parts: {p: {routing: [{machines: a, time: 1}, {machines: b, time: 2}, {machines: c, time: 3}]}}\norders: " +
         orders;
}

TEST(Progress, ALotDoesOnlyThePiecesLeftAtEachStep) {
  // It is on b, with 4 left: 8. Then c needs its changeover, and has 8 left: 15 + 24.
  EXPECT_EQ(
      completion(simulated(three_steps("{A: {part: p, quantity: 10, progress: {op10: 10, op20: 6, op30: 2}}}")), 0),
      47);
  // The steps that are left out have 6 as well: 4 on a, then 15 + 8 and 15 + 12.
  EXPECT_EQ(completion(simulated(three_steps("{A: {part: p, quantity: 10, progress: {op30: 6}}}")), 0), 54);
  // The 2 finished pieces are among the 6, which leaves the first case again.
  const auto run = simulated(three_steps("{A: {part: p, quantity: 10, finished: 2, at_step: op20, pieces_done: 6}}"));
  EXPECT_EQ(std::pair(completion(run, 0), outcome_of(run).orders.at(0).good), std::pair(47.0, 8));
}

TEST(Progress, PiecesFillTheLotsInTurn) {
  // Lot 1 is on c with 3 left, until 9. Lot 2 is on b with 4 left, until 8, and follows on c without a changeover: 15.
  EXPECT_EQ(
      completion(
          simulated(three_steps("{A: {part: p, quantity: 10, lot_size: 5, progress: {op10: 10, op20: 6, op30: 2}}}")),
          0),
      24);
}

TEST(Progress, AClosedStepWithoutACountScrapsNothing) {
  const auto run = simulated(three_steps("{A: {part: p, quantity: 10, closed: [op10, op20], progress: {op10: 9}}}"));
  EXPECT_EQ(std::tuple(completion(run, 0), outcome_of(run).orders.at(0).good, outcome_of(run).orders.at(0).scrapped),
            std::tuple(15.0 + 27, 9, 1));
}

TEST(Progress, ALotWithoutItsFixtureWasInterruptedAndKeepsItsPlaceInASequence) {
  const auto run = simulated(R"(
machines: {m: {count: 2, setup_time: 30}}
fixtures: {f: {}}
parts: {p: {routing: {machines: m, fixture: f, time: 10, lot_time: 5}}, q: {routing: {machines: m, fixture: f, time: 10, lot_time: 5}}}
orders: {A: {part: p, quantity: 10, pieces_done: 4}, C: {part: q}, B: {part: q, quantity: 10, pieces_done: 7}}
simulation: {sequence: {m: [A/1, B/1, C/1]}})");
  // A has 6 x 10 left. B needs 30 + 5 + 3 x 10, and C then 5 + 10.
  EXPECT_EQ(std::tuple(completion(run, 0), completion(run, 2), completion(run, 1)), std::tuple(60, 125, 140));
}

TEST(Progress, AnOrderThatIsAwayHoldsNothingAndMovesOnWhenItIsBack) {
  const auto run =
      simulated(three_steps("{A: {part: p, at_step: op20, back: 100}, B: {part: p, at_step: op20}, "
                            "C: {part: p, at_step: op30, back: 2023-12-01}}\nsimulation: {move_time: 5}"));
  // B has b at once: 17 + 5 + 18. A is back at 100, moves for 5, and finds c set up.
  EXPECT_EQ(std::tuple(completion(run, 0), completion(run, 1), completion(run, 2)), std::tuple(108, 40, 0));
  EXPECT_EQ(minutes_in(run, 1, MachineState::run), 2);
}

TEST(Progress, APlannedPartCanBeInProgressOnceItsPlanIsGiven) {
  EXPECT_EQ(completion(simulated(R"(
machines: {m: {}, n: {}}
parts: {p: {operations: {a: {machines: m, time: 1}, b: {machines: n, time: 2}, c: {machines: n, time: 4}}}}
plans: {p: [{machine: m, operations: a}, {machine: n, operations: [b, c]}]}
orders: {A: {part: p, quantity: 5, at_step: c, pieces_done: 3}})"),
                       0),
            12);
}

}  // namespace
}  // namespace shoptwin
