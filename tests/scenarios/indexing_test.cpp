// A machine's `index_time`, in the simulation, the planner and given plans.
#include "planner/model/indexing.hpp"

#include <gtest/gtest.h>

#include "planner/core/random_stream.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

/// A turn takes 1 minute, and the clamping offers the directions a, b and c.
std::string rotary_shop(const std::string& machine, const std::string& operations, const std::string& orders,
                        const std::string& more = "") {
  return fmt::format(R"(
machines: {{dmu: {{index_time: 1, {}}}}}
tools: {{t1: {{}}, t2: {{}}}}
parts: {{p: {{machines: dmu, clampings: {{vise: {{directions: [a, b, c]}}}}, operations: {{{}}}}}}}
orders: {{{}}}
{})",
                     machine, operations, orders, more);
}

constexpr const char* kTopThenSide = "top: {directions: a, time: 5}, side: {directions: b, time: 4, after: top}";

double minutes_of_turns(const std::string& yaml) { return minutes_in(simulated(yaml), 0, MachineState::tool_change); }

/// Like "ab|c" for two setups.
std::string directions_in(const Run& run) {
  std::string text;
  for (const Setup& setup : run.plans.of(run.shop(), OrderId(0))) {
    text += text.empty() ? "" : "|";
    for (const Cut& cut : setup.cuts) text += cut.direction ? run.shop().parts.at(0).directions[cut.direction] : "-";
  }
  return text;
}

TEST(Indexing, TurnsBackBetweenLoadsButNotBeforeTheFirstOrAfterTheLast) {
  EXPECT_EQ(minutes_of_turns(rotary_shop("", kTopThenSide, "A: {part: p}")), 1);
  const auto run = simulated(rotary_shop("", kTopThenSide, "A: {part: p, quantity: 3}"));
  EXPECT_EQ(minutes_in(run, 0, MachineState::tool_change), 3 + 2);
  EXPECT_EQ(completion(run, 0), 27 + 5);
  EXPECT_EQ(minutes_of_turns(rotary_shop("efficiency: 50%", kTopThenSide, "A: {part: p, quantity: 3}")), 10);
}

TEST(Indexing, TurnsBackForALotThatFollowsWithoutAChangeover) {
  EXPECT_EQ(minutes_of_turns(rotary_shop("", kTopThenSide, "A: {part: p}, B: {part: p}")), 1 + 2);
  // The second order cuts both from a, but finds the table where the first has left it.
  EXPECT_EQ(
      minutes_of_turns(rotary_shop("", "x: {directions: a, time: 5}, y: {directions: [a, b], time: 4}",
                                   "A: {part: p, plan: {machine: dmu, operations: [x, {operation: y, direction: b}]}}, "
                                   "B: {part: p, quantity: 3}")),
      1 + 1);
}

TEST(Indexing, IsOnceForALoadHoweverManyPiecesItHas) {
  EXPECT_EQ(minutes_of_turns(fmt::format(R"(
machines: {{dmu: {{index_time: 1}}}}
parts: {{p: {{machines: dmu, clampings: {{vise: {{directions: [a, b], pieces_per_load: 4}}}}, operations: {{{}}}}}}}
orders: {{A: {{part: p, quantity: 5}}}})",
                                         kTopThenSide)),
            2 + 1);
}

TEST(Indexing, AnOperationWithoutADirectionLeavesTheTableAsItIs) {
  EXPECT_EQ(minutes_of_turns(rotary_shop(
                "", "x: {directions: a, time: 1}, wash: {time: 1, after: x}, y: {directions: a, time: 1, after: wash}",
                "A: {part: p, quantity: 3}")),
            0);
}

TEST(Indexing, InAPoolEveryCycleEndsByTurningBackEvenIfItsPiecesAreScrap) {
  EXPECT_EQ(minutes_of_turns(rotary_shop("pool: 2", kTopThenSide, "A: {part: p, quantity: 3}")), 3 * 2);
  EXPECT_EQ(
      minutes_of_turns(rotary_shop("pool: 2",
                                   "x: {directions: a, time: 1}, y: {directions: b, time: 1, after: x, scrap: 100%}, "
                                   "z: {directions: c, time: 1, after: y}",
                                   "A: {part: p, quantity: 3}")),
      3 * 2);
}

TEST(Indexing, ATendedLoadThatIsBookedInOneGoHasItsTurns) {
  const auto run =
      simulated(rotary_shop("crew: one, load_time: 2", kTopThenSide, "A: {part: p, quantity: 50}", "crews: {one: {}}"));
  EXPECT_EQ(minutes_in(run, 0, MachineState::tool_change), 50 + 49);
  EXPECT_EQ(completion(run, 0), 50 * 11 + 99);
}

TEST(Indexing, UnderTimeIsWeighedAgainstAFurtherSetup) {
  // One setup turns 2 n - 1 times for n pieces, and a second one takes 10 minutes.
  const auto planned = [](int pieces) {
    return directions_in(
        simulated(rotary_shop("setup_time: 10", kTopThenSide, fmt::format("A: {{part: p, quantity: {}}}", pieces),
                              "planning: {objective: time}")));
  };
  EXPECT_EQ(planned(5), "ab");
  EXPECT_EQ(planned(6), "a|b");
}

TEST(Indexing, UnderSetupsBreaksTiesAfterToolChanges) {
  const auto turns = [](const char* first_tool, const char* second_tool) {
    return minutes_of_turns(
        rotary_shop("",
                    fmt::format("w: {{directions: a, time: 1, tools: {0}}}, x: {{directions: b, time: 1, tools: {0}}}, "
                                "y: {{directions: a, time: 1, tools: {1}}}, z: {{directions: b, time: 1, tools: {1}}}",
                                first_tool, second_tool),
                    "A: {part: p}"));
  };
  EXPECT_EQ(turns("t1", "t1"), 1);
  EXPECT_EQ(turns("t1", "t2"), 2);
}

TEST(Indexing, AGivenPlanGetsTheDirectionsThatSaveIt) {
  const auto chosen = [](const char* operations, const char* cuts) {
    return directions_in(simulated(rotary_shop("", operations, "A: {part: p}",
                                               fmt::format("plans: {{p: {{machine: dmu, operations: [{}]}}}}", cuts))));
  };
  const char* three =
      "x: {directions: [a, b], time: 1}, y: {directions: [c, b], time: 1}, z: {directions: [a, b], time: 1}";
  EXPECT_EQ(chosen(three, "x, y, z"), "bbb");
  EXPECT_EQ(chosen(three, "x, {operation: y, direction: c}, z"), "aca");
  // Beginning with b takes as many turns within a load, and saves the one back.
  EXPECT_EQ(
      chosen("x: {directions: [a, b], time: 1}, y: {directions: c, time: 1}, z: {directions: b, time: 1}", "x, y, z"),
      "bcb");
}

TEST(Indexing, TheChosenDirectionsAreTheBestOfAllCombinations) {
  constexpr int kCuts = 6;
  constexpr int kDirections = 4;
  Equipment equipment;
  equipment.machines.emplace_back().index_time = RandomDuration(Duration(1));
  for (int seed = 0; seed < 200; ++seed) {
    RandomStream random(seed);
    Part part;
    part.clampings.emplace_back().directions = {DirectionId(0), DirectionId(1), DirectionId(2), DirectionId(3)};
    shoptwin::Setup chosen{GroupId(0), ClampingId(0), {}};
    for (int cut = 0; cut < kCuts; ++cut) {
      Operation& operation = part.operations.emplace_back();
      operation.machines.push_back({GroupId(0)});
      const int one = random.below(kDirections);
      operation.directions = {DirectionId(one), DirectionId((one + 1 + random.below(kDirections - 1)) % kDirections)};
      chosen.cuts.push_back({OperationId(cut), {}, {}});
    }
    shoptwin::Setup tried = chosen;
    choose_directions(part, equipment, chosen);
    Indexes least{kCuts, true};
    for (int picks = 0; picks < 1 << kCuts; ++picks) {
      for (int cut = 0; cut < kCuts; ++cut)
        tried.cuts[cut].direction = part.operations.at(cut).directions[picks >> cut & 1];
      least = std::min(least, indexes_of(tried));
    }
    EXPECT_EQ(indexes_of(chosen), least) << seed;
    for (const Cut& cut : chosen.cuts) EXPECT_TRUE(contains(part.operations[cut.operation].directions, cut.direction));
  }
}

TEST(Indexing, ThatIsRandomGivesTheShopChance) {
  EXPECT_TRUE(variant_of("machines: {m: {index_time: {distribution: uniform, min: 1, max: 2}}}").scenario->has_chance);
}

}  // namespace
}  // namespace shoptwin
