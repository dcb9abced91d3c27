// The optimizer in shops with magazines, pools and skills.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numeric>

#include "planner/core/random_stream.hpp"
#include "planner/model/magazine.hpp"
#include "scenarios/experiment/pocket_use.hpp"
#include "scenarios/optimize/confirmation.hpp"
#include "scenarios/optimize/dates.hpp"
#include "scenarios/optimize/readings.hpp"
#include "scenarios/optimize/surrogate/changeovers_in_turn.hpp"
#include "scenarios/optimize/surrogate/surrogate_run.hpp"
#include "tests/support/optimizing.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

/// "t3, t0": so many different ones of the first tools, from the number `first` on.
std::string some_tools(RandomStream& random, int first, int tools, int count) {
  std::vector<std::string> names;
  while (count_of(names) < count) {
    const std::string name = fmt::format("t{}", first + random.below(tools - first));
    if (!contains(names, name)) names.push_back(name);
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

struct MagazineShop {
  int orders = 12;
  int tools = 14;
  int most_in_set = 4;
  int machines = 1;
  bool has_sisters = false;
};

/// One group whose tools take a minute to load, and orders of a part each. Tool 0 may be resident.
std::string magazine_shop(int seed, MagazineShop size) {
  RandomStream random(seed);
  const int most_copies = size.has_sisters ? 2 : 1;
  std::string yaml = fmt::format(
      "machines: {{m: {{count: {}, magazine: {}, tool_load_time: 1, resident: [{}], loaded: [{}]}}}}\ntools:\n",
      size.machines, most_copies * (size.most_in_set + 1) + random.below(size.most_in_set), seed % 2 == 0 ? "t0" : "",
      some_tools(random, 1, size.tools, random.below(size.most_in_set)));
  for (int tool = 0; tool < size.tools; ++tool)
    yaml += fmt::format("  t{}: {{life: 1000h, sisters: {}}}\n", tool, random.below(most_copies));
  yaml += "orders:\n";
  for (int order = 0; order < size.orders; ++order) {
    yaml +=
        fmt::format("  O{0}: {{part: p{0}, routing: {{machines: m, time: {1}s, tool_set: [{2}]}}}}\n", order,
                    600 + random.below(3000), some_tools(random, 0, size.tools, 1 + random.below(size.most_in_set)));
  }
  return yaml;
}

/// A shop's baseline with its surrogate model, to which the floor has added nothing.
struct Modelled {
  explicit Modelled(const std::string& yaml) : run(simulated(yaml)) {}

  Run run;
  Problem problem{run, {}};
  Trials trials{problem, {}};
  Trial trial = trials.run(problem.unchanged);
  ShopHours hours{problem.shop, 100 * kDay};
  Surrogate surrogate{problem, trials.book, hours, Corrections(problem.shop.machines.size()), [this] {
                        Table<OrderId, std::vector<Plan>> plans;
                        for (const Route* route : trial.schedule.routes) plans.add({route->plan});
                        return plans;
                      }()};

  ChangeoversInTurn::Turns turns() const {
    ChangeoversInTurn::Turns all;
    for (const Surrogate::Assignment& assignment : surrogate.assignments) all.push_back(&assignment);
    return all;
  }
};

/// Changes a magazine over for one of the turns, by the rule as `Magazine` states it, when the coming work is known up
/// to `known_until`. Gives the copies that it put in.
int load_by_the_rule(Magazine& magazine, const ChangeoversInTurn::Turns& turns, int place, int known_until) {
  const SetupSheet& setup = *turns[place]->sheet;
  int lacking = 0;
  for (const ToolNeed& need : setup.tools) lacking += magazine.has(need.tool) ? 0 : need.pockets;
  std::vector<ToolId> candidates = magazine.removable();
  std::erase_if(candidates, [&](ToolId tool) { return setup.uses(tool); });
  const auto next_use = [&](ToolId tool) {
    for (int later = place + 1; later < known_until; ++later) {
      if (turns[later]->sheet->uses(tool)) return later;
    }
    return Magazine::kNotNeeded;
  };
  for (const ToolId tool : magazine.to_take_out(candidates, lacking, next_use))
    magazine.change(tool, -magazine.copies_of(tool));
  for (const ToolNeed& need : setup.tools) {
    if (!magazine.has(need.tool)) magazine.change(need.tool, need.pockets);
    magazine.use(need.tool);
  }
  return lacking;
}

int loads_by_the_rule(const Shop& shop, const ChangeoversInTurn::Turns& turns) {
  Magazine magazine(shop, GroupId(0));
  int loads = 0;
  for (int place = 0; place < count_of(turns); ++place)
    loads += load_by_the_rule(magazine, turns, place, count_of(turns));
  return loads;
}

/// Every third has more tools than one word has bits.
MagazineShop size_for(int seed) { return seed % 3 == 0 ? MagazineShop{20, 150, 25} : MagazineShop{20}; }

TEST(QuickMagazine, LoadsWhatTheRuleLoadsHoweverMuchOfTheComingWorkIsKnown) {
  int loaded_again = 0;
  for (int seed = 0; seed < 24; ++seed) {
    MagazineShop size = size_for(seed);
    size.has_sisters = seed % 4 < 2;
    const Modelled shop(magazine_shop(seed, size));
    const ChangeoversInTurn::Turns turns = shop.turns();
    const QuickMagazine& quick = *turns.front()->tools->magazine;
    QuickMagazine::Contents contents = quick.at_start();
    Magazine magazine(shop.problem.shop, GroupId(0));
    RandomStream random(seed);
    for (int place = 0; place < count_of(turns); ++place) {
      const int known_until = place + 1 + random.below(turns.size() - place);
      int coming = place;
      const int loads = quick.load(contents, turns[place]->tools->needs,
                                   [&] { return ++coming < known_until ? &turns[coming]->tools->needs : nullptr; });
      ASSERT_EQ(loads, load_by_the_rule(magazine, turns, place, known_until)) << seed << " at " << place;
    }
    loaded_again += pocket_use(shop.problem.shop, GroupId(0), outcome_of(shop.run)).loaded_again > 0 ? 1 : 0;
  }
  EXPECT_GT(loaded_again, 18);
}

TEST(ChangeoversInTurn, SaysWhatAnotherOrderAddsWithoutLookingAtAllOfIt) {
  int cut_short = 0;
  for (int seed = 0; seed < 12; ++seed) {
    const Modelled shop(magazine_shop(seed, size_for(seed)));
    ChangeoversInTurn::Turns turns = shop.turns();
    ChangeoversInTurn changeovers(*turns.front()->tools->magazine);
    RandomStream random(seed);
    for (int move = 0; move < 30; ++move) {
      changeovers.set(turns);
      const int before = loads_by_the_rule(shop.problem.shop, turns);
      ASSERT_EQ(minutes(changeovers.total()), before) << seed;
      const auto [first, last] = std::minmax({random.below(turns.size()), random.below(turns.size())});
      std::reverse(turns.begin() + first, turns.begin() + last + 1);
      const int added = loads_by_the_rule(shop.problem.shop, turns) - before;
      ASSERT_EQ(minutes(changeovers.added_by(turns, first, last, kNever)), added) << seed;
      // An answer that is given early is on the right side of the limit.
      const double early = minutes(changeovers.added_by(turns, first, last, kNoTime));
      ASSERT_TRUE(added <= 0 ? early == added : early > 0 && early <= added) << seed;
      cut_short += early < added ? 1 : 0;
    }
  }
  EXPECT_GT(cut_short, 0);
}

TEST(Surrogate, FollowsMagazinesExactlyUnderDatesAndUnderASequence) {
  for (int seed = 0; seed < 24; ++seed) {
    std::string yaml = magazine_shop(seed, {.orders = 16, .machines = 1 + seed % 3, .has_sisters = seed % 4 < 2});
    // Late material hides a lot from the queue, but not from a sequence.
    for (const int order : {2, 9, 11})
      yaml.insert(yaml.find(fmt::format("part: p{},", order)), fmt::format("material_date: {}, ", 11 * order));
    Modelled shop(yaml);
    Candidate candidate = shop.problem.unchanged;
    candidate.rule = DispatchRule::operation_due;
    Decisions decisions{Table<OrderId, int>(16), std::vector<int>(16), {}, seed % 8 < 4};
    if (decisions.is_strict) candidate.sequence.resize(1);
    for (const OrderId id : shop.problem.shop.orders.ids()) {
      candidate.dates.push_back({decisions.date.emplace_back(std::chrono::hours(id.index()))});
      if (decisions.is_strict) candidate.sequence[0].push_back({id, 0});
    }
    const Outcome floor = shop.trials.run(candidate).first.outcome;
    SurrogateRun run(shop.surrogate);
    run.play(decisions, 0);
    for (const OrderId id : floor.orders.ids())
      EXPECT_EQ(run.orders()[id].completion.count(), floor.orders[id].completion.count()) << seed;
  }
}

TEST(Surrogate, KnowsPreparationSkillsAndAPoolsStation) {
  const auto ends = [](const std::string& yaml) {
    const Modelled shop(yaml);
    SurrogateRun run(shop.surrogate);
    run.play({Table<OrderId, int>(2), {0, 0}, {kNoTime, kDay}}, 0);
    return std::pair(minutes(run.orders().back().completion), completion(shop.run, 1));
  };
  const std::string two_orders = "\norders: {A: {part: p}, B: {part: q}}";
  // B is prepared while A is cut.
  EXPECT_EQ(ends("machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 30}}, "
                 "q: {routing: {machines: m, time: 10, prepare_time: 45}}}" +
                 two_orders),
            std::pair(55.0, 55.0));
  // Its setter comes at 06:00.
  EXPECT_EQ(
      ends("calendars: {days: {shifts: {days: mon-fri, from: '06:00', to: '14:00'}}}\n"
           "crews: {expert: {calendar: days}}\nmachines: {m: {setup_time: 5}}\n"
           "parts: {p: {routing: {machines: m, time: 30}}, q: {routing: {machines: m, time: 10, setup_crew: expert}}}" +
           two_orders),
      std::pair(375.0, 375.0));
  const std::string pool_work =
      "\ntools: {a: {}, b: {}, c: {}, d: {}}\nparts: {p: {routing: {machines: m, time: 60, tool_set: [a, b]}}, "
      "q: {routing: {machines: m, time: 60, tool_set: [c, d]}}}" +
      two_orders;
  // B is set up while A is cut, unless their tools do not fit together.
  EXPECT_EQ(ends("machines: {m: {pool: 2, setup_time: 30, load_time: 5}}" + pool_work), std::pair(155.0, 155.0));
  EXPECT_EQ(ends("machines: {m: {pool: 2, setup_time: 30, load_time: 5, magazine: 3}}" + pool_work),
            std::pair(190.0, 190.0));
}

TEST(KeepingTools, FindsTheFewestLoadsThatAnyOrderHas) {
  for (int seed = 1; seed < 5; ++seed) {
    const std::string yaml = magazine_shop(seed, {.orders = 7, .tools = 9, .most_in_set = 5});
    const Modelled shop(yaml);
    ChangeoversInTurn::Turns turns = shop.turns();
    int fewest = std::numeric_limits<int>::max();
    do {
      fewest = std::min(fewest, loads_by_the_rule(shop.problem.shop, turns));
    } while (std::ranges::next_permutation(turns).found);
    EXPECT_EQ(all_tool_loads(outcome_of(best_of(optimized(yaml, {})))), fewest) << seed;
  }
}

TEST(KeepingTools, FindsAHiddenOrderInWhichEachToolIsLoadedOnce) {
  // Order n needs the tools n to n + 3, which fill the magazine. Only in the order of n, or its opposite, does each of
  // the 33 tools go in just once. The file has them scattered.
  constexpr int kOrders = 30;
  std::string yaml = "machines: {m: {magazine: 4, tool_load_time: 5}}\ntools:\n";
  for (int tool = 0; tool < kOrders + 3; ++tool) yaml += fmt::format("  t{}: {{}}\n", tool);
  yaml += "orders:\n";
  for (int place = 0; place < kOrders; ++place) {
    const int n = (15 + 7 * place) % kOrders;
    yaml +=
        fmt::format("  O{0}: {{part: p{0}, routing: {{machines: m, time: 4, tool_set: [t{0}, t{1}, t{2}, t{3}]}}}}\n",
                    n, n + 1, n + 2, n + 3);
  }
  const Optimized result = optimized(yaml, {}, 3000);
  EXPECT_EQ(all_tool_loads(outcome_of(best_of(result))), kOrders + 3);
  const Feedback feedback = result.study.feedback.value_or(Feedback());
  EXPECT_GT(feedback.moves[static_cast<std::size_t>(Move::tools)].better, 0);
  EXPECT_THAT(feedback.explanation.at(1), HasSubstr("put into magazines changes from 120 to 33 on m."));
}

constexpr const char* kTwoToolSets = R"(
tools: {a: {}, b: {}, c: {}, d: {}}
parts:
  p: {routing: {machines: m, time: 10, tool_set: [a, b]}}
  q: {routing: {machines: m, time: 10, tool_set: [c, d]}}
  r: {routing: {machines: m, time: 10, tool_set: [a, b]}}
)";

TEST(KeepingTools, MakesNoOrderLateForIt) {
  // A and C together would save two loads. But A must be first and B second.
  const std::string yaml = std::string(kTwoToolSets) +
                           "machines: {m: {magazine: 2, tool_load_time: 5}}\n"
                           "orders: {A: {part: p, due: 20}, B: {part: q, due: 40}, C: {part: r}}";
  EXPECT_EQ(minutes(outcome_of(best_of(optimized(yaml, {}))).makespan), 60);
  EXPECT_EQ(minutes(outcome_of(best_of(optimized(yaml, {.allow_late = true}))).makespan), 50);
}

TEST(KeepingTools, AmongTiesPrefersFewerLoads) {
  const Optimized result =
      optimized(std::string(kTwoToolSets) +
                    "machines: {m: {magazine: 2, tool_load_time: 5}, slow: {}}\norders: {A: {part: p}, "
                    "B: {part: q}, C: {part: r}, D: {part: s, routing: {machines: slow, time: 9h}}}",
                {});
  EXPECT_EQ(all_tool_loads(outcome_of(best_of(result))), 4);
  EXPECT_THAT(summary_of(result), HasSubstr("stays at 9 h"));
}

TEST(KeepingTools, APocketCostsWhatItsMachineLosesForWantOfThem) {
  const auto price_in_seconds = [](const std::string& machine) {
    const Modelled shop(kTwoToolSets + fmt::format("machines: {{m: {}}}\n", machine) +
                        "orders: {A: {part: p}, B: {part: q}, C: {part: r}}");
    const Replication run = simulate(shop.trials.book, shop.trial.schedule, {}, {.accounts = true, .visits = true});
    RandomStream random(1);
    const Prices prices = measured_prices(shop.problem, {&run, 1}, random);
    return prices.of_tool_load(GroupId(0)) / prices.machines.front();
  };
  // Two tools go in again, at 300 s each, and the lots need six pockets between them.
  EXPECT_DOUBLE_EQ(price_in_seconds("{magazine: 2, tool_load_time: 5}"), 100);
  EXPECT_EQ(price_in_seconds("{magazine: 4, tool_load_time: 5}"), 0);
  // In a pool, tools that take no time to load still keep the next pallet waiting.
  EXPECT_GT(price_in_seconds("{magazine: 2, pool: 3, setup_time: 5}"), 0);
  EXPECT_EQ(price_in_seconds("{magazine: 4, pool: 3, setup_time: 5}"), 0);
}

TEST(KeepingTools, AMeasuredShortageOfPocketsChangesTheSetups) {
  // Alone, each part is quickest with its own form tool, by a minute. In three pockets the form tools push out the
  // tools that all parts share, and keep the next pallet from being set up while the spindle cuts.
  const auto shop_with = [](int pockets) {
    std::string yaml = fmt::format(
        "planning: {{objective: time}}\nmachines: {{m: {{pool: 2, setup_time: 20, magazine: {}}}}}\n", pockets);
    yaml += "tools: {face: {}, mill: {}, form0: {}, form1: {}, form2: {}, form3: {}}\nparts:\n";
    for (int part = 0; part < 4; ++part) {
      yaml += fmt::format(
          "  p{0}: {{one_of: [[formed, milled]], operations: {{top: {{machines: m, time: 15, tool_set: [face, mill]}}, "
          "formed: {{machines: m, time: 9, tools: form{0}}}, milled: {{machines: m, time: 10, tools: mill}}}}}}\n",
          part);
    }
    return yaml + "orders: {A: {part: p0}, B: {part: p1}, C: {part: p2}, D: {part: p3}}";
  };
  const Optimized tight = optimized(shop_with(3), {});
  EXPECT_EQ(minutes(outcome_of(tight.study.runs[0]).makespan), 4 * (20 + 24));
  // Every other part is milled, so that neighbours fit together.
  EXPECT_EQ(minutes(outcome_of(best_of(tight)).makespan), 20 + 2 * 24 + 2 * 25);
  EXPECT_THAT(tight.study.feedback.value_or(Feedback()).rounds.at(1).dearest, HasSubstr("the pockets of m"));
  EXPECT_THAT(summary_of(optimized(shop_with(6), {})), HasSubstr("Nothing better"));
}

TEST(KeepingTools, LeavesAShopWithoutMagazinesToTheOtherRulesAndSearches) {
  const Feedback feedback = optimized(busy_shop(1, 10), {ShopObjective::flow}, 60).study.feedback.value_or(Feedback());
  EXPECT_EQ(feedback.moves[static_cast<std::size_t>(Move::tools)].tried, 0);
  const auto run = simulated(busy_shop(1, 10));
  EXPECT_FALSE(Problem(run, {}).tries(DispatchRule::least_changeover));
}

}  // namespace
}  // namespace shoptwin
