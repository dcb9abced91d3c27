// A part's `first`, `last` and `machines`, and names of features where operations are wanted.
#include <gmock/gmock.h>

#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/load/plan_writer.hpp"
#include "tests/support/calibrating.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* kSawAndBench =
    "first: {name: cut, machines: saw, time: 2}, last: {name: deburr, machines: bench, time: 3}";

/// Its operations take 9 minutes in one setup on the mill.
std::string framed_shop(const std::string& steps, const std::string& more = "", const std::string& order = "") {
  return fmt::format(R"(
machines: {{saw: {{}}, mill: {{}}, bench: {{}}, oven: {{charge: {{pieces: 10}}}}}}
fixtures: {{rack: {{setup_time: 7}}}}
parts:
  p: {{machines: mill, operations: {{top: {{directions: +z, time: 5}}, wash: {{time: 4}}}}, {}}}
orders: {{A: {{part: p, {}}}}}
{})",
                     steps, order, more);
}

/// Like "saw:cut".
std::vector<std::string> setups_in(const Run& run) {
  std::vector<std::string> setups;
  for (const Setup& setup : run.plans.of(run.shop(), OrderId(0))) {
    std::string& text = setups.emplace_back(run.shop().machines[setup.machine].name);
    for (const Cut& cut : setup.cuts) text += ":" + run.shop().parts.at(0).operations[cut.operation].name;
  }
  return setups;
}

TEST(FirstAndLast, AreSetupsOfTheirOwnInOrderEvenOnTheOperationsMachine) {
  const auto run =
      simulated(framed_shop("first: [{machines: mill, time: 1}, {machines: mill, time: 1}], "
                            "last: [{machines: mill, time: 1}, {machines: oven, time_per_load: 30}]"));
  EXPECT_THAT(setups_in(run),
              ElementsAre("mill:first-1", "mill:first-2", "mill:top:wash", "mill:last-1", "oven:last-2"));
  EXPECT_EQ(completion(run, 0), 3 + 9 + 30);
  EXPECT_TRUE(run.plans.of(run.shop(), PartId(0)).optimal);
}

TEST(FirstAndLast, TakeTheKeysOfAStep) {
  // The fixture's 7 minutes and two loads of 10, on the slower machine, and then five pieces of 9.
  const auto run =
      simulated(framed_shop("first: {machines: {saw: {time_per_load: 10}, bench: {time_per_load: 1}}, "
                            "planned_machine: saw, fixture: rack, pieces_per_load: 4}",
                            "", "quantity: 5"));
  EXPECT_EQ(completion(run, 0), 7 + 20 + 45);
}

TEST(FirstAndLast, HaveNoClampingInAWrittenPlanWhichReadsBack) {
  const auto run = simulated(framed_shop(kSawAndBench));
  const std::string plan = yaml_line(plan_node(run.shop(), PartId(0), run.plans.of(run.shop(), OrderId(0))));
  EXPECT_THAT(plan, HasSubstr("{machine: saw, operations: cut}"));
  const auto again = simulated(framed_shop(kSawAndBench, fmt::format("plans: {{p: {}}}", plan)));
  EXPECT_EQ(again.plans.of(again.shop(), OrderId(0)), run.plans.of(run.shop(), OrderId(0)));
}

TEST(FirstAndLast, MayBeLeftOutOfAGivenPlanWhereTheirMachineIsClear) {
  const std::string milling = "{machine: mill, operations: [wash, top]}";
  for (const std::string& plan : {milling, "{machine: saw}, " + milling, milling + ", {machine: bench}"}) {
    EXPECT_THAT(setups_in(simulated(framed_shop(kSawAndBench, "plans: {p: [" + plan + "]}"))),
                ElementsAre("saw:cut", "mill:wash:top", "bench:deburr"));
  }
  const auto unclear =
      simulated(framed_shop("first: {machines: [saw, bench], time: 2}", "plans: {p: [" + milling + "]}"));
  EXPECT_THAT(unclear.findings.at(0).message, HasSubstr("leaves out step first-1, which has several machines"));
}

TEST(FirstAndLast, AFaultInAGivenPlanIsShownOnItsOwnLine) {
  const auto line_of_fault = [](const char* steps) {
    return simulated(
               framed_shop(steps,
                           "plans:\n  p:\n  - {machine: mill, operations: top}\n  - {machine: saw, operations: wash}"))
        .findings.at(0)
        .line;
  };
  EXPECT_EQ(line_of_fault(kSawAndBench), line_of_fault(""));
}

TEST(FirstAndLast, CannotShareASetupOrChangePlaces) {
  const auto code_of = [](const char* plan) {
    return simulated(
               framed_shop("first: {name: cut, machines: mill, time: 2}", fmt::format("plans: {{p: [{}]}}", plan)))
        .findings.at(0)
        .code;
  };
  EXPECT_EQ(code_of("{machine: mill, operations: [cut, wash, top]}"), "clamping");
  EXPECT_EQ(code_of("{machine: mill, operations: [wash, top]}, {machine: mill, operations: cut}"), "precedence");
}

TEST(FirstAndLast, CountAmongTheSetupsOfAnOrderInProgress) {
  const char* plan = "plans: {p: {machine: mill, operations: [top, wash]}}";
  EXPECT_EQ(completion(simulated(framed_shop(kSawAndBench, plan, "at_setup: 2")), 0), 9 + 3);
  EXPECT_EQ(completion(simulated(framed_shop(kSawAndBench, plan, "at_step: deburr")), 0), 3);
}

TEST(FirstAndLast, AreRefusedWhereTheyMakeNoSense) {
  EXPECT_THAT(
      errors_of("machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1}, last: {machines: m, time: 1}}}"),
      HasSubstr("does not go with a `routing`"));
  EXPECT_THAT(errors_of("machines: {m: {}}\nparts: {p: {first: {machines: m, time: 1}}}"),
              HasSubstr("has no operations"));
  EXPECT_THAT(errors_of(framed_shop("first: {time: 2}")), HasSubstr("`machines` is missing"));
  EXPECT_THAT(errors_of(framed_shop("last: {name: top, machines: saw, time: 2}")), HasSubstr("are named 'top'"));
  EXPECT_THAT(errors_of(framed_shop("first: {name: top, machines: saw, time: 2}")), HasSubstr("are named 'top'"));
  EXPECT_THAT(errors_of(framed_shop(std::string(kSawAndBench) + ", same_setup: [cut, top]")),
              HasSubstr("in a setup of its own"));
}

TEST(FirstAndLast, AreCalibratedLikeTheStepsOfARouting) {
  std::string csv = "order,part,quantity,step,machine,start (min),end (min),good,kind\n";
  for (int order = 0; order < 40; ++order) {
    const int at = 600 * order + 1;
    csv += fmt::format(
        "W{0},p,10,cut,saw,{1},{2},10,run\nW{0},p,10,top,mill,{2},{3},10,run\nW{0},p,10,deburr,bench,{3},{4},10,run\n",
        order, at, at + 40, at + 220, at + 235);
  }
  const Logged logged{"start: 2027-01-04" + framed_shop(kSawAndBench), csv};
  const Scenario learned = logged.learned();
  std::vector<double> times;
  for (const Operation& one : learned.shop.parts.at(0).operations)
    times.push_back(std::round(10 * minutes(one.machines.at(0).given.time.mean())) / 10);
  EXPECT_THAT(times, ElementsAre(4, 10, 8, 1.5));
  EXPECT_EQ(errors_in([&] { logged.backtested("10d", 5); }), "");
}

constexpr const char* kFeatures = R"(
machines: {m: {}}
parts:
  p:
    machines: m
    notes: Handle with gloves
    operations:
      rough: {feature: top, stage: rough, directions: d, notes: Flood coolant}
      finish: {feature: top, stage: finish}
      drill: {feature: [h1, h2], stage: rough, after: top}
      tap: {feature: h2, stage: finish}
      probe: {feature: h2, after: h2}
      h1: {}
      mark: {after: h1}
    clampings: {vise: {directions: d, before: h2, notes: Soft jaws}}
    same_setup: top
)";

TEST(Features, StandForTheirOtherOperationsUnlessAnOperationHasTheName) {
  const Variant variant = variant_of(kFeatures);
  const Part& part = variant.scenario->shop.parts.at(0);
  const auto earlier = predecessors(part);
  EXPECT_THAT(part.names_of(earlier.at(2)), ElementsAre("rough", "finish"));
  EXPECT_THAT(part.names_of(earlier.at(3)), ElementsAre("drill"));
  EXPECT_THAT(part.names_of(earlier.at(4)), ElementsAre("drill", "tap"));
  EXPECT_THAT(part.names_of(earlier.at(6)), ElementsAre("h1"));
  EXPECT_THAT(part.names_of(part.clampings.at(0).before), ElementsAre("drill", "tap", "probe"));
  EXPECT_THAT(part.names_of(part.same_setup.at(0)), ElementsAre("rough", "finish"));
  EXPECT_EQ(part.operations.at(2).feature, "h1");
  EXPECT_THAT(part.operations.at(2).features, ElementsAre("h1", "h2"));
}

TEST(Features, ASplitIsCountedOnAnyOfAnOperationsFeatures) {
  const Variant variant = variant_of(kFeatures);
  const Shop& shop = variant.scenario->shop;
  const Plan drill_then_tap{{GroupId(0), {}, {{OperationId(2), {}, {}}}}, {GroupId(0), {}, {{OperationId(3), {}, {}}}}};
  EXPECT_EQ(measure(shop.parts.at(0), shop, {}, drill_then_tap).splits, 1);
}

TEST(Features, AMisspeltOneIsSuggested) {
  EXPECT_THAT(
      errors_of("machines: {m: {}}\nparts: {p: {machines: m, operations: {a: {feature: pocket}, b: {after: pocet}}}}"),
      AllOf(HasSubstr("no operation or feature 'pocet'"), HasSubstr("pocket")));
}

TEST(Notes, AreKeptForPartsOperationsAndClampings) {
  const Variant variant = variant_of(kFeatures);
  const Part& part = variant.scenario->shop.parts.at(0);
  EXPECT_EQ(part.notes, "Handle with gloves");
  EXPECT_EQ(part.operations.at(0).notes, "Flood coolant");
  EXPECT_EQ(part.clampings.at(0).notes, "Soft jaws");
}

}  // namespace
}  // namespace shoptwin
