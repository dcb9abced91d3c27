// A step whose tools and times come from an NC program, once that has been read.
#include <gmock/gmock.h>

#include "scenarios/experiment/capacity.hpp"
#include "tests/support/calibrating.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

constexpr const char* kThreeCalls =
    "program: {file: op10.nc, tools: [T1, T2, T1], times: {vmc: [3, 5, 4], hmc: [1, 1, 1]}}";

std::string programmed_shop(const std::string& step, int pieces, const std::string& machine = "",
                            const std::string& first_tool = "") {
  return fmt::format(R"(
machines: {{vmc: {{{}}}, hmc: {{}}}}
tools: {{T1: {{{}}}, T2: {{}}}}
parts: {{p: {{routing: [{{{}}}]}}}}
orders: {{A: {{part: p, quantity: {}}}}})",
                     machine, first_tool, step, pieces);
}

std::string on_vmc(const std::string& more = "") { return fmt::format("machines: vmc, {}, {}", kThreeCalls, more); }

TEST(ProgramSteps, RunOnceForEachLoadInEveryCalculation) {
  // Two loads, each of 12 minutes and two tool changes. The second begins with the tool that the first ended with.
  const auto run = simulated(programmed_shop(on_vmc("pieces_per_load: 4"), 5, "tool_change_time: 1"));
  EXPECT_EQ(completion(run, 0), 28);
  EXPECT_EQ(minutes_in(run, 0, MachineState::tool_change), 4);
  EXPECT_EQ(lot_seconds(run.shop().parts.at(0), run.shop(), run.plans.of(run.shop(), OrderId(0)), 5), 28 * 60);
  EXPECT_NEAR(capacity_of(run, PeriodLength::month).loads.at(0).at(0).required_s, 28 * 60, 1e-6);
}

TEST(ProgramSteps, HaveTheirOwnTimesOnEachMachine) {
  const std::string step = fmt::format("machines: [vmc, hmc], {}", kThreeCalls);
  EXPECT_EQ(completion(simulated(programmed_shop(step, 2)), 0), 2 * 3);
  EXPECT_EQ(completion(simulated(programmed_shop(step + ", planned_machine: vmc", 2, "efficiency: 50%")), 0), 2 * 24);
}

TEST(ProgramSteps, WithoutToolsHaveOneTime) {
  EXPECT_EQ(completion(simulated(programmed_shop(
                           "machines: vmc, time_per_load: 1, program: {file: a.nc, tools: [], times: {vmc: [7]}}", 3)),
                       0),
            24);
}

TEST(ProgramSteps, AToolThatComesTwiceTakesOnePocketAndCostsOnce) {
  EXPECT_TRUE(simulated(programmed_shop(on_vmc(), 1, "magazine: 2")).has_results());
  EXPECT_THAT(simulated(programmed_shop(on_vmc(), 1, "magazine: 1")).findings.at(0).message,
              HasSubstr("`program` needs 2 tools"));
  const auto run = simulated(programmed_shop(on_vmc(), 1, "tool_load_time: 10", "cost_per_operation: 3"));
  EXPECT_EQ(minutes_in(run, 0, MachineState::setup), 20);
  EXPECT_EQ(measure(run.shop().parts.at(0), run.shop(), {}, run.plans.of(run.shop(), OrderId(0))).cost, 3);
}

TEST(ProgramSteps, WearTheirToolsByTheLoad) {
  // T1 cuts 3, 4 and 3 minutes, is replaced, and cuts 4, 3 and is replaced again before the last 4.
  const auto run = simulated(programmed_shop(on_vmc("pieces_per_load: 4"), 12, "", "life: 10, replace_time: 2"));
  EXPECT_EQ(outcome_of(run).tools_replaced.at(0), 2);
  EXPECT_EQ(completion(run, 0), 3 * 12 + 2 * 2);
}

TEST(ProgramSteps, ScrapAndReworkEachPiece) {
  EXPECT_EQ(completion(simulated(programmed_shop(on_vmc("pieces_per_load: 4, rework: {share: 100%, time: 2}"), 5)), 0),
            2 * 12 + 5 * 2);
  const auto run = simulated(programmed_shop(on_vmc("pieces_per_load: 1000, scrap: 30%"), 1000));
  EXPECT_NEAR(outcome_of(run).orders.at(0).good, 700, 60);
  EXPECT_EQ(completion(run, 0), 12);
}

TEST(ProgramSteps, RefuseWhatTheProgramGivesItself) {
  for (const char* key : {"time: 3", "tools: T1", "tool_set: [T1]", "lead_days: 2"})
    EXPECT_THAT(errors_of(programmed_shop(on_vmc(key), 1)), HasSubstr("does not go with a `program`")) << key;
  EXPECT_THAT(errors_of(programmed_shop(fmt::format("machines: {{vmc: 3}}, {}", kThreeCalls), 1)),
              HasSubstr("does not go with a `program`"));
  EXPECT_THAT(errors_of(programmed_shop(on_vmc(), 1, "charge: {pieces: 5}")),
              HasSubstr("does not go with the `charge`"));
}

TEST(ProgramSteps, NeedATimeForEachCallOnEachMachine) {
  const auto errors = [](const char* times) {
    return errors_of(
        programmed_shop(fmt::format("machines: vmc, program: {{file: a.nc, tools: [T1, T2], times: {}}}", times), 1));
  };
  EXPECT_THAT(errors("{hmc: [1, 2]}"), HasSubstr("has none for vmc"));
  EXPECT_THAT(errors("{vmc: [1]}"), HasSubstr("has 1 time, and the program needs 2"));
}

TEST(ProgramSteps, AreCalibratedWithEachToolKeepingItsShare) {
  // Ten pieces are three loads, which should take 36 minutes and take 54.
  std::string csv = "order,part,quantity,step,machine,start (min),end (min),good,kind\n";
  for (int order = 0; order < 40; ++order)
    csv += fmt::format("W{},p,10,op10,vmc,{},{},10,run\n", order, 600 * order + 1, 600 * order + 55);
  for (const std::string& part :
       {fmt::format("routing: {{{}}}", on_vmc("pieces_per_load: 4")),
        fmt::format("clampings: {{c: {{directions: d, pieces_per_load: 4}}}}, operations: {{op10: {{{}}}}}",
                    on_vmc("directions: d"))}) {
    const Logged logged{fmt::format(R"(start: 2027-01-04
calendars: {{always: {{shifts: {{days: mon-sun, from: "00:00", to: "24:00"}}}}}}
machines: {{vmc: {{calendar: always}}}}
tools: {{T1: {{}}, T2: {{}}}}
parts: {{p: {{{}}}}})",
                                    part),
                        csv};
    const Scenario learned = logged.learned();
    const Operation& step = learned.shop.parts.at(0).operations.at(0);
    EXPECT_EQ(step.program, "op10.nc");
    EXPECT_NEAR(minutes(step.machines.at(0).given.tool_times.at(1).mean()), 7.5, 0.1) << part;
    EXPECT_NEAR(minutes(step.machines.at(0).time_per_load), 18, 0.2) << part;
    EXPECT_EQ(step.machines.at(0).time, kNoTime);
  }
}

}  // namespace
}  // namespace shoptwin
