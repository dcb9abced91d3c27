// Figures that could look right and be wrong.
#include <gmock/gmock.h>

#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/cores.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/lateness.hpp"
#include "scenarios/experiment/planning.hpp"
#include "scenarios/experiment/replications.hpp"
#include "sim/engine/simulate.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

std::string why(const Run& run, std::size_t order) {
  return why_late(run, OrderId(order), order_figures(run, OrderId(order))).text;
}

std::vector<double> required_hours_by_day(const std::string& yaml, std::size_t machine = 0) {
  std::vector<double> days;
  const Capacity capacity = capacity_of(simulated(yaml), PeriodLength::day);
  for (const Load& load : capacity.loads.at(machine)) days.push_back(load.required_s / 3600);
  return days;
}

TEST(Gate, ChecksEachStreamsShareOnTime) {
  const auto findings = [](int due_after, const char* share) {
    return judge(simulated(fmt::format(R"(
machines: {{m: {{}}}}
parts: {{p: {{routing: {{machines: m, time: 20}}}}}}
arrivals: {{walk-in: {{every: 10, parts: p, due_after: {}}}}}
simulation: {{horizon: 95}}
release_checks: {{on_time: {}}})",
                                       due_after, share)))
        .findings;
  };
  // Order n comes at 10 n and is done at 10 + 20 n. With 30 min, the first two are on time. Two more are done late, and
  // of the open ones, those that came at 50 and 60 are overdue.
  EXPECT_THAT(findings(30, "34%").at(0).message, HasSubstr("33.3% of the orders that arrive as walk-in"));
  EXPECT_TRUE(findings(30, "33%").empty());
}

TEST(Lateness, AnOrderWithoutAGoodPieceIsNeverOnTime) {
  const auto run = simulated(
      "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1, scrap: 100%}}}\norders: {A: {part: p, due: 99}}");
  EXPECT_EQ(order_figures(run, OrderId(0)).on_time.mean, 0);
  EXPECT_EQ(std::pair(outcome_of(run).orders_late, outcome_of(run).tardiness_s), std::pair(1L, 0.0));
  EXPECT_THAT(judge(run).findings.at(0).message, HasSubstr("never delivered. The main cause is scrap"));
}

TEST(Lateness, AWaitForPeopleGoesToTheCrewOnShiftOrToNobody) {
  const auto run = simulated(R"(
start: 2027-01-04 21:30
calendars:
  early: {shifts: {days: mon-fri, from: "06:00", to: "14:00"}}
  late: {shifts: {days: mon-fri, from: "14:00", to: "22:00"}}
crews: {early: {calendar: early}, late: {calendar: late}}
machines: {m: {count: 2, setup_time: 60, setup_crew: [early, late]}}
parts: {p: {routing: {machines: m, time: 10}}}
orders: {A: {part: p}, B: {part: p, due: 10h}})");
  // A has the late setter until 22:00 and the early one until 06:30, and B waits through all of that.
  std::vector<std::pair<std::string, double>> waits;
  for (const TimeSpent& spent : run.results.accounts.at(1)) {
    if (spent.cause == Cause::crew)
      waits.emplace_back(subject_name(run.shop(), spent.cause, spent.subject), minutes(spent.time));
  }
  EXPECT_THAT(waits, ElementsAre(std::pair("", 480), std::pair("early", 30), std::pair("late", 30)));
  EXPECT_THAT(why(run, 1), HasSubstr("nobody was on shift"));
}

TEST(Lateness, AnOrderThatIsLateInAnEmptyShopSaysWhenItCouldBeDone) {
  const auto run = simulated(R"(
start: 2027-01-04 08:00
calendars: {days: {shifts: {days: mon-fri, from: "08:00", to: "16:00"}}}
machines: {m: {calendar: days}, heat: {count: unlimited, calendar: days}}
parts: {p: {routing: {machines: m, time: 1h}}, q: {routing: {machines: heat, lot_time: 16h}}}
orders:
  A: {part: p, quantity: 2}
  B: {part: p, quantity: 10, due: 2027-01-04}
  C: {part: p, due: 2027-01-04}
  D: {part: q, release: 2027-01-08, due: 2027-01-08})");
  EXPECT_EQ(why(run, 1), "late even in an empty shop, where it could be done on Tue 2027-01-05 10:00");
  EXPECT_THAT(why(run, 2), HasSubstr("queueing for m (12 h"));
  // From Friday 00:00 to Monday 16:00, all of it with the supplier.
  EXPECT_THAT(why(run, 3), HasSubstr("Mon 2027-01-11 16:00"));
  const TimeAccount account = mean_account(run, OrderId(3));
  ASSERT_EQ(account.size(), 1U);
  EXPECT_EQ(std::pair(cause_text(run.shop(), account[0]), hours(account[0].time)),
            std::pair(std::string("the lead time of heat"), 88.0));
}

TEST(Bottleneck, IsTheBusiestGroup) {
  // One machine works 60 min in a stretch, and the other 7 x 10 with gaps.
  const auto run = simulated(R"(
machines: {long: {}, often: {}}
parts: {p: {routing: {machines: long, time: 60}}, q: {routing: {machines: often, time: 10}}}
orders: {A: {part: p}}
arrivals: {a: {every: 12, parts: q}}
simulation: {horizon: 95})");
  EXPECT_EQ(bottleneck(run), GroupId(1));
}

TEST(Capacity, RequiredHoursFollowScrapWithinASetupAndToolChangesBetweenLots) {
  // 100 x 1 min, then 50 x 4.
  EXPECT_THAT(required_hours_by_day(R"(
machines: {m: {}}
parts: {p: {operations: {a: {machines: m, time: 1, scrap: 50%}, b: {machines: m, time: 4, after: a}}}}
orders: {A: {part: p, quantity: 100, due: 1d}})"),
              ElementsAre(5));
  // 120 cuts and 119 tool changes, after a changeover of 1 min.
  EXPECT_THAT(required_hours_by_day(R"(
machines: {m: {tool_change_time: 1, setup_time: 1}}
tools: {s: {}, t: {}}
parts: {p: {operations: {a: {machines: m, tools: s, time: 1}, b: {machines: m, tools: t, time: 1, after: a}}}}
orders: {A: {part: p, quantity: 60, lot_size: 1}})"),
              ElementsAre(4));
}

TEST(Capacity, LotsAreLaidSideBySideAsFarAsThereAreMachinesAndFixtures) {
  const auto days = [](const char* count, const char* step) {
    return required_hours_by_day(
        fmt::format("machines: {{m: {{count: {}}}}}\nfixtures: {{f: {{count: 2}}}}\nparts: {{p: {{routing: {{machines: "
                    "m, time: 1d, {}}}}}}}\n"
                    "orders: {{A: {{part: p, quantity: 4, lot_size: 1, due: 3d}}}}",
                    count, step));
  };
  EXPECT_THAT(days("4", ""), ElementsAre(0, 0, 96));
  EXPECT_THAT(days("unlimited", ""), ElementsAre(0, 0, 96));
  EXPECT_THAT(days("4", "fixture: f"), ElementsAre(0, 48, 48));
}

/// One order of a generated shop, with so much of everything that it never waits. Replacing tools and mounting fixtures
/// take no time.
Run without_queues(int seed, std::size_t order, bool loads) {
  const Variant whole = variant_of(generated_shop(seed, {.chance = false, .horizon = false, .loads = loads}));
  std::string overlay =
      "fixtures: {f0: {count: 50, mount_time: 0}, f1: {count: 50, mount_time: 0}}\ntools: {t0: {count: 50, "
      "replace_time: 0}, t1: {replace_time: 0}, "
      "t2: {count: 50}}\nmachines:\n";
  for (const MachineGroup& group : whole.scenario->shop.machines)
    overlay += fmt::format("  {}: {{count: {}, crew: [], setup_crew: [], failures: null, maintenance: []}}\n",
                           group.name, group.unlimited ? "unlimited" : "50");
  overlay += "simulation: {sequence: null, preference: null, alternates: never}\norders:\n";
  for (const Order& other : whole.scenario->shop.orders) {
    if (&other != &whole.scenario->shop.orders.at(order))
      overlay += fmt::format("  {}: null\n", other.name);
    else
      overlay += fmt::format("  {}: {{after: null, due: null, remake: false, not_before: null}}\n", other.name);
  }
  Problems problems;
  return run_variants({read_base(whole.scenario->document.with_text(overlay, "ample", problems), problems)}, {},
                      problems)
      .front();
}

TEST(GeneratedShops, WithoutChanceOrQueuesRequiredHoursEqualUsedHours) {
  for (int seed = 0; seed < 440 && !HasFailure(); ++seed) {
    const bool loads = seed >= 220;
    const auto run = without_queues(seed, seed % 11, loads);
    // Which lots share a machine or a charge turns on minutes that required hours do not follow.
    if (loads && (!run.has_results() || run.shop().orders.at(0).lots() > 1)) continue;
    const Capacity capacity = capacity_of(run, PeriodLength::month);
    for (const GroupId id : run.shop().machines.ids()) {
      // How many open hours lie in some lead days depends on the very minute at which they begin.
      if (run.shop().machines[id].unlimited && scenario_text(run).find("lead_days") != std::string::npos) continue;
      // How much loading the pallets hide depends on what else holds the machine up.
      if (run.shop().machines[id].pallets > 1) continue;
      double required_s = 0;
      for (const Load& load : capacity.loads[id]) required_s += load.required_s;
      EXPECT_NEAR(required_s, seconds(outcome_of(run).machines[id].busy()), 1e-3)
          << "m" << id.index() << "\n"
          << scenario_text(run) << plans_text(run);
    }
  }
}

TEST(Sampling, FollowThePiecesWhateverTheLotSize) {
  const auto with_lots_of = [](int size) {
    return outcome_of(simulated(fmt::format(R"(
machines: {{m: {{load_time: {{distribution: uniform, min: 1, max: 3}}}}}}
parts: {{p: {{routing: {{machines: m, time: {{distribution: exponential, mean: 10}}, scrap: 30%}}}}}}
orders: {{A: {{part: p, quantity: 40, lot_size: {}}}}})",
                                            size)))
        .orders.at(0);
  };
  EXPECT_EQ(with_lots_of(7), with_lots_of(40));
}

TEST(Window, ACompletionAtTheWarmUpsLastInstantBelongsToTheWarmUp) {
  const auto run = simulated(
      "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 10}}}\narrivals: {a: {every: 10, parts: "
      "p}}\nsimulation: {warmup: 100, horizon: 200}");
  EXPECT_EQ(std::pair(outcome_of(run).orders_done, outcome_of(run).machines.at(0).pieces), std::pair(10L, 10L));
}

TEST(Window, ACalendarMayEndWithTheHorizon) {
  const auto until = [](int horizon) {
    return simulated(fmt::format(R"(
calendars: {{week: {{extra: {{from: 0, to: 8}}}}}}
crews: {{c: {{calendar: week}}}}
machines: {{m: {{calendar: week}}, n: {{crew: c, attended: true}}}}
parts: {{p: {{routing: {{machines: m, time: 1}}}}, q: {{routing: {{machines: n, time: 1}}}}}}
orders: {{A: {{part: p, quantity: 10}}, B: {{part: q, quantity: 10}}}}
simulation: {{horizon: {}}})",
                                 horizon));
  };
  EXPECT_EQ(outcome_of(until(8)).orders_open, 2);
  EXPECT_EQ(until(9).findings.at(0).code, "stuck");
}

TEST(Dispatch, WorkBeyond64BitsOfMillisecondsStillRanksAsLong) {
  for (const auto& [rule, done] : {std::pair{"spt", 1L}, {"most-work", 0L}}) {
    EXPECT_EQ(outcome_of(simulated(fmt::format(R"(
machines: {{m: {{}}, n: {{}}}}
parts: {{p: {{routing: {{machines: {{n: 1ms, m: 1100d}}}}}}, q: {{routing: {{machines: m, time: 1}}}}}}
plans: {{p: {{machine: m}}}}
orders: {{B: {{part: q}}, A: {{part: p, quantity: 100000000}}}}
simulation: {{dispatch: {}, horizon: 1d}})",
                                               rule)))
                  .orders_done,
              done);
  }
}

TEST(Clock, OutlastsTheDigitsOfADoubleAndWhatARunTakesDoesNotDependOnEarlierOnes) {
  const auto run = simulated(
      "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1ms}}}\norders: {A: {part: p, release: 36000d}, B: "
      "{part: p, release: 36000d}}");
  RouteBook book(run.shop());
  const Schedule schedule = schedule_of(run, book);
  // 2 to the 53rd milliseconds are about 2,900 such runs.
  for (int i = 0; i < 3500; ++i) ASSERT_EQ(simulate(book, schedule, {}).outcome.makespan, 36'000 * kDay + Duration(2));

  const std::string shop = "calendars: {c: {shifts: {days: sun, from: '06:00', to: '07:00'}}}";
  const Variant fresh = variant_of(shop);
  const Variant used = variant_of(shop);
  used.scenario->shop.calendars.back().at(5000 * kDay);
  for (int day = 0; day < 1500; ++day)
    ASSERT_EQ(fresh.scenario->shop.calendars.back().at(day * kDay).until,
              used.scenario->shop.calendars.back().at(day * kDay).until);
}

TEST(Proofs, AProhibitiveCostNeitherBlursTheOthersNorPassesForAProof) {
  for (const char* more : {"", "    z: {machines: never}\n"}) {
    std::string yaml =
        "planning: {objective: cost}\nmachines: {dear: {cost_per_operation: 0.4}, cheap: {cost_per_operation: 0.1}, "
        "never: {cost_per_operation: 1000000000000}}\nparts:\n p:\n  operations:\n";
    for (int i = 0; i < 20; ++i) yaml += fmt::format("    o{}: {{machines: [dear, cheap, never]}}\n", i);
    const Variant variant = variant_of(yaml + more);
    const Scenario& scenario = *variant.scenario;
    const Planned planned = plan_part(scenario.shop.parts.at(0), scenario.shop, scenario.goal(PartId(0)), {});
    // 20 x 0.1, and perhaps the one operation that must be paid for.
    EXPECT_NEAR(measure(scenario.shop.parts.at(0), scenario.shop, scenario.goal(PartId(0)), planned.plan).cost,
                2 + (*more != 0 ? 1e12 : 0), 0.01);
    EXPECT_TRUE(planned.optimal);
  }
}

TEST(Warnings, AKeyThatCanHaveNoEffectGetsOne) {
  const std::vector<std::pair<const char*, const char*>> keys{
      {"tools: {t: {price: 5}}", "`price` has no effect without a `life`"},
      {"tools: {t: {replace_time: 5min}}", "`replace_time` has no effect"},
      {"crews: {c: {}}\nmachines: {m: {setup_crew: [c, c]}}", "'c' is listed twice"},
      {"machines: {m: {}}\nparts: {p: {routing: {machines: [m, m]}}}", "'m' is listed twice"},
      {"machines: {m: {count: unlimited, changeovers: {}}}", "`changeovers` has no effect"},
      {"calendars: {c: {closed: 2027-01-01}}", "`closed` has no effect"},
      {"machines: {m: {}}\ntools: {t: {life: 1h}}\nparts: {p: {routing: {machines: m, tools: t, lot_time: 5h}}}",
       "`life` has no effect on t"},
      {"machines: {m: {}}\nparts: {p: {routing: {machines: {m: {setup_time: 1h}}, setup_time: 2h}}}",
       "`setup_time` has no effect"},
      {"machines: {m: {}}\norders: {A: {part: p, routing: {machines: m, time: 1h}}}\nsimulation: {dispatch: edd}",
       "`dispatch` has no effect"},
  };
  for (const auto& [yaml, words] : keys) EXPECT_THAT(said_of({{"a.yaml", yaml}}), HasSubstr(words));
}

/// Calls `check` with the tree once for each of its values, with that one replaced.
void for_each_replacement(const Node& node, const Node& junk, const std::function<void(const Node&)>& check) {
  std::vector<Node> children(node.entries().begin(), node.entries().end());
  for (Node& child : children) {
    const Node original = child;
    const auto with = [&](const Node& other) {
      child = Node(other).as(original.key);
      check(node.with_entries(children));
    };
    with(junk);
    for_each_replacement(original, junk, with);
    child = original;
  }
}

TEST(Errors, NoneIsWithoutItsKeyAndPlace) {
  const Variant shop = variant_of(R"(
calendars: {c: {shifts: {days: mon, from: "06:00", to: "14:00"}, closed: {from: 2027-01-01, to: 2027-01-02}, extra: {from: 1, to: 2}}}
crews: {k: {calendar: c}}
machines: {m: {crew: k, failures: {between: {distribution: uniform, min: 1, max: 2}, repair: 1}, maintenance: {from: 1, to: 2, member: 1}}}
parts: {p: {routing: [{machines: {m: {time: 1}}}]}}
plans: {p: [{machine: m, operations: [{operation: op10}]}]}
orders: {A: {part: p, quantity: 3, progress: {op10: 1}, back: 5}, B: {part: q, routing: {machines: m, time: 1}}}
arrivals: {a: {every: 5, parts: {p: 100%}}}
simulation: {horizon: 9, warmup: 1, sequence: {m: A/1}})");
  int errors = 0;
  for (const Node& junk : {Node::of("10%"), Node::list({Node::list({Node::of("x")})}), Node::map({}), Node()}) {
    for_each_replacement(shop.scenario->document.root(), junk, [&](const Node& root) {
      for (const std::string& line : split_list(errors_in([&] { variant_of(yaml_document(root)); }), "\n")) {
        EXPECT_THAT(line, AllOf(testing::ContainsRegex("^shop.yaml:[0-9]+"), testing::Not(HasSubstr("error: :"))))
            << yaml_document(root);
        ++errors;
      }
    });
  }
  EXPECT_GT(errors, 100);
}

TEST(Cores, KeepWithinTheTightestQuotaOfAControlGroup) {
  const Folder folder;
  folder.write("fs/jobs/cpu.max", "250000 100000\n");
  folder.write("fs/jobs/7/cpu.max", "max 100000\n");
  folder.write("fs/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  folder.write("fs/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(quota_in_cores(folder.write("2", "0::/jobs/7\n"), folder / "fs"), 3);
  EXPECT_EQ(quota_in_cores(folder.write("1", "5:memory:/jobs\n4:cpu,cpuacct:/docker/x\n"), folder / "fs"), 1);
  EXPECT_EQ(quota_in_cores(folder.write("0", "0::/\n"), folder / "fs"), std::nullopt);
}

}  // namespace
}  // namespace shoptwin
