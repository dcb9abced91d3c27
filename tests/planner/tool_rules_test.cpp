// Tool sets, pockets, resident tools, skills and pools, in given plans and in the planner's choices.
#include "planner/model/tool_rules.hpp"

#include <gmock/gmock.h>

#include "planner/model/plan_rules.hpp"
#include "planner/search/planner.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// A shop, and what the planner makes of its first part.
struct Tooled {
  explicit Tooled(const std::string& yaml) : variant(variant_of(yaml)), shop(variant.scenario->shop) {}

  const Part& part() const { return shop.parts[PartId(0)]; }
  Goal goal() const { return variant.scenario->goal(PartId(0)); }
  Planned planned() const { return plan_part(part(), shop, goal(), {}); }
  double lot_minutes() const { return measure(part(), shop, goal(), planned().plan).lot_s / 60; }
  std::vector<std::string> machines_of(const Plan& plan) const {
    std::vector<std::string> names;
    for (const Setup& setup : plan) names.push_back(shop.machines[setup.machine].name);
    return names;
  }

  Variant variant;
  const Shop& shop;
};

std::vector<std::string> faults_of_setups(const std::string& setups) {
  const Tooled cell(R"(
crews: {welders: {}, fitters: {count: 2}}
machines: {small: {magazine: 3, crew: fitters}, home: {magazine: 3, resident: probe, crew: fitters}}
tools: {mill: {}, tap: {life: 1}, drill: {sisters: 1}, probe: {count: 1}}
parts:
  p:
    operations:
      holes: {machines: [small, home], tool_set: {drill: 5, tap: 1}, crew: welders}
      face: {machines: [small, home], tools: mill, time: 2, crew: fitters}
      check: {machines: [small, home], tools: probe, time: 2}
plans: {p: [)" + setups +
                    "]}");
  std::vector<std::string> faults;
  const Plan plan = cell.variant.scenario->plans[PartId(0)].value_or(GivenPlan()).plan;
  for (const PlanFault& fault : check_plan(cell.part(), cell.shop, plan))
    faults.push_back(fault.code + ": " + fault.message);
  return faults;
}

TEST(ToolRules, AreCheckedInAGivenPlan) {
  const std::string rest = ", {machine: home, operations: [face, check]}";
  EXPECT_THAT(faults_of_setups("{machine: small, operations: holes}" + rest), IsEmpty());
  EXPECT_THAT(faults_of_setups("{machine: home, operations: holes}" + rest),
              ElementsAre(HasSubstr("magazine: setup 1 needs 2 tools, in 3 pockets counting sisters, but the magazine "
                                    "of home holds 2 beside its resident tools")));
  EXPECT_THAT(faults_of_setups("{machine: small, operations: [{operation: holes, tool: tap}]}" + rest),
              ElementsAre(HasSubstr("tool: operation holes cannot be cut with tap; use its whole `tool_set`")));
  EXPECT_THAT(faults_of_setups("{machine: small, operations: holes}, {machine: small, operations: [face, check]}"),
              ElementsAre(HasSubstr("tool: operation check needs probe on small, but every copy of it is resident")));
  EXPECT_THAT(faults_of_setups("{machine: small, operations: [holes, face]}, {machine: home, operations: check}"),
              ElementsAre(HasSubstr("magazine: "), HasSubstr("crew: holes and face name a different `crew`")));
}

TEST(ToolRules, HoldForAlternates) {
  const Tooled cell(R"(
machines: {home: {resident: probe}, other: {}, small: {magazine: 2}}
tools: {probe: {count: 1}, drill: {sisters: 1}, tap: {}}
parts: {p: {routing: [{machines: [home, other, small], tool_set: [drill, tap], time: 2}, {machines: [other, home], tools: probe}]}})");
  const Plan plan = cell.planned().plan;
  EXPECT_THAT(cell.machines_of(plan), ElementsAre("home", "home"));
  EXPECT_THAT(alternates_of(cell.part(), cell.shop, plan.at(0)), ElementsAre(GroupId(1)));
  EXPECT_THAT(alternates_of(cell.part(), cell.shop, plan.at(1)), IsEmpty());
}

TEST(ToolRules, AnOperationThatCanRunNowhereIsNamedWithTheMend) {
  EXPECT_THAT(Tooled("machines: {vmc: {magazine: 2}}\ntools: {FM: {}, D: {}, TAP: {}}\n"
                     "parts: {p: {routing: [{name: mill, machines: vmc, time: 6min, tool_set: [FM, D, TAP]}]}}")
                  .planned()
                  .obstacle,
              AllOf(HasSubstr("operation mill can run on none of its machines: its `tool_set` needs 3 tools, but the "
                              "magazine of vmc holds 2"),
                    HasSubstr("Split the operation")));
  EXPECT_THAT(Tooled("machines: {vmc: {}, hmc: {resident: D}}\ntools: {D: {count: 1}}\nparts: {p: {routing: "
                     "[{machines: vmc, tools: D}]}}")
                  .planned()
                  .obstacle,
              AllOf(HasSubstr("every copy of tool D is resident in hmc and none is left for vmc"),
                    HasSubstr("Raise the tool's `count`")));
}

TEST(ToolRules, ConflictsNameTheSkillsPocketsAndResidentToolsInvolved) {
  const auto obstacle = [](const std::string& first, const std::string& second) {
    return Tooled(fmt::format(R"(
crews: {{welders: {{}}, fitters: {{}}}}
machines: {{m: {{magazine: 2}}, home: {{resident: probe}}}}
tools: {{drill: {{sisters: 1}}, tap: {{}}, probe: {{count: 1}}}}
parts: {{p: {{same_setup: [a, b], operations: {{a: {{{}}}, b: {{{}}}, bystander: {{machines: m, crew: fitters}}}}}}}})",
                              first, second))
        .planned()
        .obstacle;
  };
  EXPECT_THAT(
      obstacle("machines: m, crew: welders", "machines: m, crew: fitters"),
      AllOf(HasSubstr("a and b name a different `crew`"), Not(HasSubstr("bystander")), Not(HasSubstr("magazine"))));
  EXPECT_THAT(obstacle("machines: m, tools: drill", "machines: m, tools: tap"),
              HasSubstr("the magazine of m holds 2 tools (with sisters, drill counts as 2)"));
  EXPECT_THAT(obstacle("machines: m", "machines: [m, home], tools: probe"),
              HasSubstr("every copy of tool probe is resident in home"));
}

TEST(ToolLoads, CountInTheLotsTimeUnlessTheToolIsThere) {
  const auto lot_minutes = [](const std::string& machine) {
    return Tooled(fmt::format(R"(
machines: {{m: {{tool_load_time: 10, tool_change_time: 1, {}}}}}
tools: {{a: {{sisters: 2}}, b: {{}}, c: {{}}}}
parts: {{p: {{routing: [{{machines: m, tool_set: [a, b], time: 6, prepare_time: 20}}, {{machines: m, tools: c, time: 3}}, {{machines: m, tools: a, time: 4}}]}}}})",
                              machine))
        .lot_minutes();
  };
  // The preparation, one tool change and the cuts take 34.
  EXPECT_EQ(lot_minutes(""), 34 + 30 + 10 + 10);
  EXPECT_EQ(lot_minutes("resident: a"), 34 + 10 + 10);
  EXPECT_EQ(lot_minutes("loaded: [b, c]"), 34 + 30);
  // To make room for c, the three copies of a go, because a was used before b.
  EXPECT_EQ(lot_minutes("magazine: 4"), 34 + 30 + 10 + 10 + 30);
}

TEST(ToolLoads, SendAStepToTheMachineThatHasItsTools) {
  const Tooled cell(R"(
planning: {objective: time}
machines: {quick: {tool_load_time: 10}, tooled: {tool_load_time: 10, loaded: [a, b]}}
tools: {a: {}, b: {}}
parts: {p: {routing: [{machines: {quick: 5, tooled: 20}, tool_set: [a, b]}]}})");
  const Planned planned = cell.planned();
  EXPECT_THAT(cell.machines_of(planned.plan), ElementsAre("tooled"));
  EXPECT_TRUE(planned.optimal);
  EXPECT_EQ(planned.lower_bound, 20 * 60);
}

TEST(ToolLoads, APriceForPocketsChangesTheSetups) {
  // The special tool saves 5 minutes, and takes a pocket besides the end mill's. The sawing can also be done elsewhere.
  const Tooled cell(R"(
machines: {hmc: {setup_time: 30}, saw: {setup_time: 20}}
tools: {end-mill: {}, special: {}, blade: {sisters: 1}}
parts:
  p:
    one_of: [quick-slot, slow-slot]
    operations:
      face: {machines: hmc, tools: end-mill, time: 10}
      quick-slot: {machines: hmc, tools: special, time: 5}
      slow-slot: {machines: hmc, tools: end-mill, time: 10}
      cut-off: {machines: [hmc, saw], tools: blade, time: 5, after: face})");
  const auto setups_and_pockets = [&](double minutes_a_pocket) {
    Prices prices = Prices::of_time(cell.shop);
    if (minutes_a_pocket > 0) prices.tool_loads = {60 * minutes_a_pocket, 0};
    const Plan plan = distinct_plans(cell.part(), cell.shop, 1, prices, 1, {}).at(0);
    return std::pair(count_of(plan), pockets_needed(cell.shop, GroupId(0), tools_of(cell.part(), plan.at(0))));
  };
  EXPECT_EQ(setups_and_pockets(0), std::pair(1, 4));
  EXPECT_EQ(setups_and_pockets(4), std::pair(1, 4));
  EXPECT_EQ(setups_and_pockets(6), std::pair(1, 3));
  EXPECT_EQ(setups_and_pockets(11), std::pair(2, 1));
}

TEST(Pools, HideLoadingAndFurtherChangeoversFromTheLotsTime) {
  const auto lot_minutes = [](const std::string& machine, const std::string& fixture) {
    return Tooled(fmt::format("machines: {{m: {{setup_time: 10, load_time: 5, {}}}}}\nfixtures: {{f: {{{}}}}}\n"
                              "parts: {{p: {{routing: [{{machines: m, fixture: f, time: 60}}]}}}}\norders: {{A: "
                              "{{part: p, quantity: 4}}}}",
                              machine, fixture))
        .lot_minutes();
  };
  EXPECT_EQ(lot_minutes("pool: 3", "count: 1"), 10 + 4 * (5 + 60));
  EXPECT_EQ(lot_minutes("pool: 3", "count: 3"), 10 + 5 + 4 * 60);
  EXPECT_EQ(lot_minutes("pool: 3, prove_out_time: 7", "count: 3"), 10 + 5 + 3 * 7 + 4 * 60);
  EXPECT_EQ(lot_minutes("pool: 3, pallet_change_time: 2", "count: 3, faces: 2"), 2 * (10 + 5) + 2 * 2 + 4 * 60);
}

TEST(Pools, AtPricesAChangeoverAtTheStationIsNotTheSpindlesTime) {
  const Tooled cell(R"(
machines: {plain: {setup_time: 60}, pool: {pool: 4, setup_time: 60}}
parts: {p: {routing: [{machines: {plain: 30, pool: 40}}]}})");
  Prices prices = Prices::of_time(cell.shop);
  EXPECT_THAT(cell.machines_of(distinct_plans(cell.part(), cell.shop, 1, prices, 1, {}).at(0)), ElementsAre("plain"));
  prices.machines = {5, 5};
  EXPECT_THAT(cell.machines_of(distinct_plans(cell.part(), cell.shop, 1, prices, 1, {}).at(0)), ElementsAre("pool"));
}

}  // namespace
}  // namespace shoptwin
