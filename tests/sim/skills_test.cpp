// Preparation, skills, teams and material dates.
#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

const std::string kEarlyAndLate = R"(
start: 2027-01-04 06:00
calendars:
  early: {shifts: {days: mon-fri, from: '06:00', to: '13:00'}}
  late: {shifts: {days: mon-fri, from: '14:00', to: '22:00'}}
crews: {setters: {}, specialist: {calendar: late}, fitter: {calendar: early}}
)";
const std::string kTwoToPrepare = R"(
machines: {vmc: {setup_time: 10, setup_crew: setters}}
parts: {p: {routing: {machines: vmc, time: 60, prepare_time: 20}}, q: {routing: {machines: vmc, time: 60, prepare_time: 20}}}
)";

TEST(Preparation, IsDoneWhileTheMachineCutsAndAfterChangeovers) {
  const auto run = simulated(kTwoToPrepare + "crews: {setters: {}}\norders: {A: {part: p}, B: {part: q}}");
  EXPECT_EQ(completion(run, 0), 20 + 10 + 60);
  EXPECT_EQ(completion(run, 1), 90 + 10 + 60);
  EXPECT_EQ(minutes_spent(run, 0, Cause::preparation), 20);
  EXPECT_EQ(minutes(outcome_of(run).crews.at(0).working), 60);
}

TEST(Preparation, IsSkippedWhileAMachineIsSetUpForTheLot) {
  const auto run = simulated(kTwoToPrepare + "crews: {setters: {}}\norders: {A: {part: p}, B: {part: p}}");
  EXPECT_EQ(completion(run, 1), 20 + 10 + 2 * 60);
  EXPECT_EQ(minutes(outcome_of(run).crews.at(0).working), 30);
}

TEST(Skills, LetOtherLotsPassUntilTheSpecialistComes) {
  const auto run = simulated(kEarlyAndLate + R"(
machines: {vmc: {setup_time: 30, setup_crew: setters}}
parts: {p: {routing: {machines: vmc, time: 60}}, q: {routing: {machines: vmc, time: 60, setup_crew: specialist}}}
orders: {B: {part: q}, A: {part: p}})");
  EXPECT_EQ(completion(run, 1), 90);
  EXPECT_EQ(completion(run, 0), 8 * 60 + 90);
  EXPECT_EQ(minutes_spent(run, 0, Cause::crew), 8 * 60 - 90);
}

TEST(Skills, ThatAreNeverThereWhileTheMachineIsOpenAreNamed) {
  const auto run = simulated(kEarlyAndLate + R"(
machines: {vmc: {calendar: early, setup_time: 30}}
parts: {q: {routing: {machines: vmc, time: 60, setup_crew: specialist}}}
orders: {B: {part: q}})");
  EXPECT_THAT(run.findings.at(0).message,
              HasSubstr("B/1 waits for specialist, who are never on shift while vmc is open"));
}

TEST(Skills, ThatComeOnlyAfterWeeksDoNotMakeTheShopStuck) {
  const auto run = simulated(R"(
start: 2027-01-04 06:00
calendars: {days: {shifts: {days: mon-fri, from: '06:00', to: '14:00'}}, visit: {extra: {from: 2027-02-03 06:00, to: 2027-02-03 14:00}}}
crews: {service: {calendar: visit}}
machines: {vmc: {calendar: days, setup_time: 30}}
parts: {q: {routing: {machines: vmc, time: 60, setup_crew: service}}}
orders: {B: {part: q}})");
  EXPECT_EQ(completion(run, 0), 30 * 24 * 60 + 90);
}

TEST(Teams, AreTakenTogetherOrNotAtAll) {
  const auto run = simulated(R"(
crews: {fitters: {count: 2}}
machines: {bench: {crew: fitters, attended: true}, bay: {crew: fitters, attended: true}}
parts: {p: {routing: {machines: bench, time: 60}}, q: {routing: {machines: bay, time: 60, people: 2}}}
orders: {A: {part: p, priority: 1}, B: {part: q}})");
  EXPECT_EQ(completion(run, 1), 120);
  EXPECT_EQ(minutes(outcome_of(run).crews.at(0).working), 180);
}

TEST(Teams, WhoseShiftsNeverOverlapAreNamed) {
  const auto run = simulated(kEarlyAndLate + R"(
machines: {bay: {crew: [fitter, specialist], load_time: 5}}
parts: {q: {routing: {machines: bay, time: 60, people: 2}}}
orders: {B: {part: q}})");
  EXPECT_THAT(run.findings.at(0).message, HasSubstr("B/1 on bay waits for 2 of fitter or specialist at once"));
}

TEST(MaterialDates, HoldAnOrderBackWithinItsFlowTime) {
  const auto run = simulated(R"(
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 60}}}
orders: {A: {part: p, release: 100, material_date: 300, not_before: {1: 350}}})");
  EXPECT_EQ(completion(run, 0), 410);
  EXPECT_EQ(minutes_spent(run, 0, Cause::material), 200);
  EXPECT_EQ(minutes_spent(run, 0, Cause::held_back), 50);
}

}  // namespace
}  // namespace shoptwin
