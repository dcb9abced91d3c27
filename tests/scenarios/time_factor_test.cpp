// Estimated operations: how a machine's `time_factor` scales them, and how `calibrate` fits it.
#include <gmock/gmock.h>

#include "tests/support/calibrating.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;
using testing::Not;

double minutes_with_factor(const char* factor, const char* operation) {
  return completion(simulated(fmt::format(R"(
machines: {{m: {{time_factor: {}}}}}
tools: {{a: {{}}, b: {{}}}}
parts: {{p: {{machines: m, operations: {{o: {{{}}}}}}}}}
orders: {{A: {{part: p, quantity: 2}}}})",
                                          factor, operation)),
                    0);
}

TEST(TimeFactor, ScalesTheRunTimesOfEstimatedOperationsAndNoOthers) {
  EXPECT_EQ(minutes_with_factor("1.5", "time: 10, estimated: true"), 30);
  EXPECT_EQ(minutes_with_factor("150%", "time: 10, estimated: true"), 30);
  EXPECT_EQ(minutes_with_factor("1.5", "time: 10"), 20);
  EXPECT_EQ(minutes_with_factor("2", "time_per_load: 3, lot_time: 5, setup_time: 7, estimated: true"), 12 + 10 + 7);
  EXPECT_EQ(minutes_with_factor("2", "tool_set: {a: 1, b: 3}, estimated: true"), 16);
  EXPECT_EQ(minutes_with_factor("2", "program: {file: f, tools: [a, b], times: {m: [1, 3]}}, estimated: true"), 16);
  EXPECT_THAT(errors_of("machines: {m: {time_factor: 0}}"), HasSubstr("time_factor: '0' is too small"));
}

TEST(TimeFactor, ScalesEveryDrawOfARandomTime) {
  using namespace std::chrono_literals;
  for (const RandomDuration& time :
       {RandomDuration::uniform(1min, 3min), RandomDuration::triangular(1min, 2min, 6min),
        RandomDuration::normal(2min, 1min), RandomDuration::lognormal(2min, 1min), RandomDuration::erlang(2min, 3),
        RandomDuration::weibull(2min, 1.5), RandomDuration::empirical({1min, 4min})}) {
    const RandomDuration scaled = time.scaled(2.5);
    EXPECT_NEAR(seconds(scaled.mean()), 2.5 * seconds(time.mean()), 0.002);
    for (int key = 0; key < 20; ++key) EXPECT_NEAR(seconds(scaled.draw(key)), 2.5 * seconds(time.draw(key)), 0.002);
  }
}

/// Each job makes ten pieces of p on m in so many minutes. The part `new` is never made.
Logged estimated_shop(const char* operations, int jobs, int run_minutes, const char* machine = "",
                      int setup_minutes = 0) {
  std::string csv = "order,part,quantity,step,machine,start (min),end (min),good,kind\n";
  for (int job = 0; job < jobs; ++job) {
    const int at = 600 * job + 100;
    if (setup_minutes > 0) csv += fmt::format("W{},p,10,x,m,{},{},0,setup\n", job, at - setup_minutes, at);
    csv += fmt::format("W{},p,10,x,m,{},{},10,run\n", job, at, at + run_minutes);
  }
  return {fmt::format(R"(start: 2027-01-04
calendars: {{always: {{shifts: {{days: mon-sun, from: "00:00", to: "24:00"}}}}}}
machines: {{m: {{calendar: always, {}}}, n: {{}}}}
simulation: {{replications: 2}}
parts:
  p: {{machines: m, operations: {{{}}}}}
  new: {{machines: [m, n], operations: {{z: {{time: 20, estimated: true}}}}}})",
                      machine, operations),
          csv};
}

constexpr const char* kTenEstimatedMinutes = "x: {time: 6, estimated: true}, y: {machines: {m: 4}, estimated: true}";

double piece_minutes(const Scenario& scenario, int part, int operation, int machine = 0) {
  return minutes(scenario.shop.parts.at(part).operations.at(operation).machines.at(machine).given.time.mean());
}

TEST(TimeFactor, IsFittedInPlaceOfTimesAndReachesPartsThatWereNeverMade) {
  const Logged logged = estimated_shop(kTenEstimatedMinutes, 40, 130);
  const calibration::Calibration calibration = logged.calibrated();
  EXPECT_THAT(calibration.overlay, HasSubstr("time_factor: 1.3 "));
  EXPECT_THAT(calibration.overlay, Not(HasSubstr(" time:")));
  EXPECT_TRUE(step_in(calibration, "p", "x").is_estimated);
  const Scenario learned = logged.learned();
  EXPECT_NEAR(piece_minutes(learned, 0, 0), 7.8, 1e-3);
  EXPECT_NEAR(piece_minutes(learned, 1, 0), 26, 1e-3);
  EXPECT_EQ(piece_minutes(learned, 1, 0, 1), 20);
}

double fitted_factor(const Logged& logged) { return logged.learned().shop.machines.at(0).time_factor; }

TEST(TimeFactor, IncludesTheOneThatIsThereAndLeavesOutWhatTheMachineAdds) {
  EXPECT_EQ(fitted_factor(estimated_shop(kTenEstimatedMinutes, 40, 132, "time_factor: 1.2")), 1.32);
  EXPECT_EQ(fitted_factor(estimated_shop(kTenEstimatedMinutes, 40, 150, "load_time: 2")), 1.3);
}

TEST(TimeFactor, IsShrunkWhereThereAreFewJobs) {
  EXPECT_NEAR(fitted_factor(estimated_shop(kTenEstimatedMinutes, 1, 200)), std::pow(2, 0.25), 0.01);
  EXPECT_NEAR(fitted_factor(estimated_shop(kTenEstimatedMinutes, 3, 200)), std::pow(2, 0.75), 0.01);
}

TEST(TimeFactor, TakesTheWholeDifferenceOfASetupThatIsMostlyEstimated) {
  const Scenario learned = estimated_shop("x: {time: 8, estimated: true}, y: {time: 2}", 40, 140).learned();
  EXPECT_NEAR(piece_minutes(learned, 0, 0), 12, 0.1);
  EXPECT_EQ(piece_minutes(learned, 0, 1), 2);
}

TEST(TimeFactor, LeavesMostOfTheDifferenceToOtherOperationsWhereThoseAreTheMost) {
  const Scenario learned = estimated_shop("x: {time: 0.5, estimated: true}, y: {time: 9.5}", 40, 140).learned();
  EXPECT_NEAR(learned.shop.machines.at(0).time_factor, 1, 0.05);
  EXPECT_NEAR(piece_minutes(learned, 0, 0) + piece_minutes(learned, 0, 1), 14, 0.1);
}

TEST(TimeFactor, LeavesTheSetupTimeToBeLearnedOnItsOwn) {
  const Scenario learned = estimated_shop(kTenEstimatedMinutes, 40, 130, "setup_time: 20", 50).learned();
  EXPECT_EQ(learned.shop.machines.at(0).time_factor, 1.3);
  EXPECT_NEAR(minutes(learned.shop.parts.at(0).operations.at(0).machines.at(0).setup_time), 30, 0.5);
}

TEST(TimeFactor, IsUsedByABackTest) {
  const calibration::Backtest test = estimated_shop(kTenEstimatedMinutes, 60, 200).backtested("15d", 5);
  EXPECT_NEAR(test.machines.at(0).predicted_s[0] / test.machines.at(0).actual_s, 1, 0.02);
}

}  // namespace
}  // namespace shoptwin
