// Tool sets, magazines that keep their tools, sister tools, and the rule least-changeover.
#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::ElementsAre;

const std::string kFourToolSets = R"(
tools: {a: {}, b: {}, c: {}, d: {}, r: {}}
parts:
  p: {routing: {machines: vmc, time: 10, tool_set: [a, b]}}
  q: {routing: {machines: vmc, time: 10, tool_set: [b, c]}}
  s: {routing: {machines: vmc, time: 10, tool_set: [d]}}
  t: {routing: {machines: vmc, time: 10, tool_set: [a, c]}}
)";
const std::string kInTurn = "orders: {A: {part: p}, B: {part: q}, C: {part: s}, D: {part: t}}\n";
const std::string kEvening = R"(
start: 2027-01-04 21:00
calendars: {two-shifts: {shifts: {days: mon-fri, from: '06:00', to: '22:00'}}}
crews: {ops: {calendar: two-shifts}}
)";

std::int64_t tool_loads_of(const Run& run, std::size_t group = 0) {
  return outcome_of(run).machines.at(group).tool_loads;
}

/// Like "C -b" for a tool that the changeover of order C takes out.
std::vector<std::string> moves_of(const Run& run) {
  std::vector<std::string> moves;
  for (const ToolMove& move : run.results.tool_moves) {
    moves.push_back(order_name(run.shop(), move.changeover) + (move.copies < 0 ? " -" : " +") +
                    run.shop().tools[move.tool].name);
  }
  return moves;
}

TEST(ToolSets, CutWithEachToolInTurnAndWearEach) {
  // 3 x (2 + 4) of cuts, five tool changes, and one replacement before the third cut of D would pass 8.
  const auto run = simulated(R"(
machines: {vmc: {tool_change_time: 1}}
tools: {FM: {}, D: {life: 8, replace_time: 10}}
parts: {p: {routing: {machines: vmc, tool_set: {FM: 2, D: 4}}}}
orders: {A: {part: p, quantity: 3}})");
  EXPECT_EQ(completion(run, 0), 33);
  EXPECT_THAT(outcome_of(run).tools_replaced, ElementsAre(0, 1));
}

TEST(ToolSets, ShareOneDrawOfARandomTimeAndAreScrappedOnce) {
  const auto with = [](const std::string& tools) {
    return simulated(
        "machines: {vmc: {}}\ntools: {a: {}, b: {}, c: {}}\norders: {A: {part: p, quantity: 50}}\n"
        "parts: {p: {routing: {machines: vmc, time: {distribution: exponential, mean: 7}, scrap: 30%, " +
        tools + "}}}");
  };
  const auto set = with("tool_set: [a, b, c]");
  const auto single = with("tools: a");
  EXPECT_EQ(outcome_of(set).orders, outcome_of(single).orders);
  EXPECT_GT(outcome_of(set).orders.at(0).scrapped, 0);
}

TEST(Magazines, TakeOutTheToolThatIsNeededLast) {
  const auto run = simulated(kFourToolSets + kInTurn + "machines: {vmc: {magazine: 3, tool_load_time: 5}}");
  EXPECT_THAT(moves_of(run), ElementsAre("A +a", "A +b", "B +c", "C -b", "C +d"));
  EXPECT_EQ(completion(run, 3), 60);
}

TEST(Magazines, BeginWithTheirLoadedToolsAndKeepTheirResidentOnes) {
  const auto with = [](const std::string& keys) {
    return tool_loads_of(simulated(kFourToolSets + kInTurn + "machines: {vmc: {magazine: 3, " + keys + "}}"));
  };
  EXPECT_EQ(with("tool_load_time: 5, loaded: [a, b]"), 2);
  EXPECT_EQ(with("tool_load_time: 5, resident: r"), 5);
  EXPECT_EQ(with("resident: a"), 3);
  EXPECT_EQ(with("setup_time: 5"), 0);
}

TEST(Magazines, LookAheadThroughTheSequenceAndOtherwiseDropTheToolUnusedLongest) {
  const std::string shop = kFourToolSets + "machines: {vmc: {magazine: 3, tool_load_time: 5}}\n" +
                           "orders: {A: {part: p}, B: {part: q}, C: {part: s}, D: {part: t, release: 500}}\n";
  EXPECT_THAT(moves_of(simulated(shop)), ElementsAre("A +a", "A +b", "B +c", "C -a", "C +d", "D -b", "D +a"));
  EXPECT_EQ(tool_loads_of(simulated(shop + "simulation: {sequence: {vmc: [A/1, B/1, C/1, D/1]}}")), 4);
}

TEST(Magazines, GiveUpACountedCopyWithItsWear) {
  // The one drill cuts for 8 on the first machine, so its next cut of 8 on the second needs a replacement. The first
  // machine has then lost it, and needs a whole changeover for C.
  const auto run = simulated(R"(
machines: {one: {tool_load_time: 2, setup_time: 10}, two: {tool_load_time: 2}}
tools: {drill: {count: 1, life: 12, replace_time: 5}}
parts: {p: {routing: {machines: one, time: 8, tools: drill}}, q: {routing: {machines: two, time: 8, tools: drill}}}
orders: {A: {part: p}, B: {part: q}, C: {part: p, release: 100}})");
  EXPECT_EQ(completion(run, 1), 20 + 2 + 5 + 8);
  EXPECT_EQ(minutes_spent(run, 1, Cause::tool), 20);
  EXPECT_EQ(completion(run, 2), 100 + 12 + 5 + 8);
}

TEST(LeastChangeover, TakesLikeWorkTogether) {
  const std::string shop = R"(
machines: {vmc: {magazine: 2, tool_load_time: 5}}
tools: {a: {}, b: {}, c: {}, d: {}}
parts:
  p1: {routing: {machines: vmc, time: 10, tool_set: [a, b]}}
  q1: {routing: {machines: vmc, time: 10, tool_set: [c, d]}}
  p2: {routing: {machines: vmc, time: 10, tool_set: [a, b]}}
  q2: {routing: {machines: vmc, time: 10, tool_set: [c, d]}}
orders: {A: {part: p1}, B: {part: q1}, C: {part: p2}, D: {part: q2}}
)";
  EXPECT_EQ(tool_loads_of(simulated(shop)), 8);
  EXPECT_EQ(tool_loads_of(simulated(shop + "simulation: {dispatch: least-changeover}")), 4);
}

TEST(LeastChangeover, GivesALotTheMachineThatHasItsFixture) {
  // The second machine has been idle longer, but the first has the vise.
  const std::string shop = R"(
machines: {vmc: {count: 2, setup_time: 10}}
fixtures: {vise: {mount_time: 15}}
parts: {p: {routing: {machines: vmc, fixture: vise, time: 5}}, q: {routing: {machines: vmc, fixture: vise, time: 5}}}
orders: {A: {part: p}, B: {part: q, release: 100}}
)";
  EXPECT_EQ(completion(simulated(shop), 1), 130);
  EXPECT_EQ(completion(simulated(shop + "simulation: {dispatch: least-changeover}"), 1), 115);
}

TEST(Sisters, RunThroughTheNight) {
  const auto with = [](const std::string& sisters) {
    return simulated(kEvening + "machines: {hmc: {crew: ops}}\norders: {A: {part: p, quantity: 8}}\n" +
                     "parts: {p: {routing: {machines: hmc, tools: drill, time: 60, pieces_per_load: 8}}}\n" +
                     "tools: {drill: {life: 120, replace_time: 2, sisters: " + sisters + "}}");
  };
  EXPECT_EQ(completion(with("3"), 0), 8 * 60);
  // It stops at 23:00, and from 06:00 needs six hours and three replacements.
  const auto alone = with("0");
  EXPECT_EQ(completion(alone, 0), 15 * 60 + 6);
  EXPECT_THAT(outcome_of(alone).unmanned_periods,
              ElementsAre(UnmannedPeriods{GroupId(0), UnmannedEnd::worn_tool, 0, 1, std::chrono::hours(8),
                                          std::chrono::hours(1)}));
}

TEST(Sisters, AreReplacedWhileTheMachineCutsUnlessNoneIsLeft) {
  const auto with = [](const std::string& replace_time) {
    return simulated(
        "crews: {ops: {}}\nmachines: {hmc: {crew: ops}}\norders: {A: {part: p, quantity: 3}}\n"
        "parts: {p: {routing: {machines: hmc, tools: drill, time: 10}}}\n"
        "tools: {drill: {life: 10, sisters: 1, replace_time: " +
        replace_time + "}}");
  };
  const auto quick = with("4");
  EXPECT_EQ(completion(quick, 0), 30);
  EXPECT_EQ(minutes(outcome_of(quick).crews.at(0).working), 8);
  EXPECT_EQ(outcome_of(quick).tools_replaced.at(0), 2);
  // The first copy's replacement begins at 10, and the machine waits from 20 for its last 4.
  const auto slow = with("14");
  EXPECT_EQ(completion(slow, 0), 34);
  EXPECT_EQ(minutes_in(slow, 0, MachineState::tool_change), 4);
}

TEST(Sisters, EachTakeAPocketAndALoadAsFarAsCopiesAreFree) {
  const auto with = [](const std::string& count) {
    return simulated(
        "machines: {vmc: {tool_load_time: 5}}\norders: {A: {part: p}}\n"
        "parts: {p: {routing: {machines: vmc, tools: drill, time: 10}}}\n"
        "tools: {drill: {life: 60, sisters: 3" +
        count + "}}");
  };
  EXPECT_EQ(completion(with(""), 0), 30);
  EXPECT_EQ(tool_loads_of(with(", count: 2")), 2);
}

}  // namespace
}  // namespace shoptwin
