// A shift's `since` and `until`, and `count_from`.
#include <gmock/gmock.h>

#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/load/more_of.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

constexpr double kMinutesAnHour = 60;

double hours_until_done(const Run& run, std::size_t order) { return completion(run, order) / kMinutesAnHour; }

/// It starts on Monday 4 January 2027.
std::string with_shifts(const std::string& shifts, const std::string& step) {
  return fmt::format(R"(
start: 2027-01-04
calendars: {{week: {{shifts: [{}]}}}}
machines: {{mill: {{calendar: week}}, plater: {{count: unlimited, calendar: week}}}}
parts: {{hub: {{routing: [{}]}}}}
orders: {{J1: {{part: hub}}}})",
                     shifts, step);
}

/// Three orders of 30 h each, from Monday 4 January 2027 on.
std::string with_mill(const std::string& mill, const std::string& more = "") {
  return fmt::format(R"(
start: 2027-01-04
machines: {{mill: {{{}}}}}
parts: {{hub: {{routing: [{{machines: mill, time: 30h}}]}}}}
orders: {{A: {{part: hub}}, B: {{part: hub}}, C: {{part: hub}}}}
{})",
                     mill, more);
}

const std::string kEarlyShift = "{days: mon-fri, from: '06:00', to: '14:00'}";

TEST(DatedShifts, RunOnBothOfTheirDatesAndOnNoOthers) {
  const auto done_with = [](const std::string& dates) {
    const std::string late = fmt::format(", {{days: mon-fri, from: '14:00', to: '22:00', {}}}", dates);
    return hours_until_done(simulated(with_shifts(kEarlyShift + late, "{machines: mill, time: 28h}")), 0);
  };
  EXPECT_EQ(done_with("since: 2027-01-06"), 48 + 18);
  EXPECT_EQ(done_with("until: 2027-01-04"), 48 + 10);
  EXPECT_EQ(done_with("since: 2027-01-05, until: 2027-01-05"), 48 + 10);
  EXPECT_EQ(done_with("since: 2020-01-01"), 24 + 18);
  EXPECT_EQ(done_with("until: 2026-12-31"), 72 + 10);
}

TEST(DatedShifts, ANightShiftGoesByTheDateOnWhichItBegins) {
  const std::string night = "{days: mon-fri, from: '22:00', to: '06:00', since: 2027-01-05, until: 2027-01-05}";
  EXPECT_EQ(hours_until_done(simulated(with_shifts(night, "{machines: mill, time: 8h}")), 0), 48 + 6);
}

TEST(DatedShifts, AShopIsStuckAfterItsLastShiftButNotBeforeItsFirst) {
  const auto run_with = [](const std::string& dates, const std::string& step) {
    return simulated(with_shifts(fmt::format("{{days: mon-fri, from: '06:00', to: '14:00', {}}}", dates), step));
  };
  EXPECT_EQ(hours_until_done(run_with("since: 2030-01-07", "{machines: mill, time: 1h}"), 0), 1099 * 24 + 7);
  for (const char* step : {"{machines: mill, time: 17h}", "{machines: plater, lead_days: 3}"})
    EXPECT_THAT(run_with("until: 2027-01-05", step).findings.at(0).message, HasSubstr("never opens again"));
}

TEST(DatedShifts, ASuppliersWorkingDaysAreThoseOnWhichAShiftRuns) {
  const std::string saturdays = ", {days: sat, from: '06:00', to: '14:00', since: 2027-01-16}";
  // Ten days from Monday 4 January: Saturday the 9th is none, and Saturday the 16th is one.
  EXPECT_EQ(hours_until_done(simulated(with_shifts(kEarlyShift + saturdays, "{machines: plater, lead_days: 10}")), 0),
            12 * 24 + 6);
}

TEST(DatedShifts, RefuseWhatIsNoSpanOfDates) {
  const auto errors_with = [](const std::string& dates) {
    return errors_of(
        with_shifts(fmt::format("{{days: mon, from: '06:00', to: '14:00', {}}}", dates), "{machines: mill, time: 1h}"));
  };
  EXPECT_THAT(errors_with("since: 2027-02-02, until: 2027-02-01"), HasSubstr("is before `since`"));
  EXPECT_THAT(errors_with("since: 2027-02-01 10:00"), HasSubstr("has a time"));
  EXPECT_THAT(errors_with("until: June"), HasSubstr("is not a local date"));
}

TEST(CountFrom, AMachineThatComesTakesTheNextLot) {
  const auto run = simulated(with_mill("count_from: {2027-01-05: 2}, daily_cost: 100"));
  EXPECT_EQ(hours_until_done(run, 1), 24 + 30);
  EXPECT_EQ(hours_until_done(run, 2), 60);
  EXPECT_DOUBLE_EQ(*utilization(run, GroupId(0)).mean, 90.0 / (60 + 36));
  EXPECT_DOUBLE_EQ(*cost_of(run, CostKind::fixed).mean, 100 * (60 + 36) / 24.0);
  const Capacity capacity = capacity_of(run, PeriodLength::day);
  EXPECT_EQ(capacity.loads[GroupId(0)][0].available_s, seconds(kDay));
  EXPECT_EQ(capacity.loads[GroupId(0)][1].available_s, seconds(2 * kDay));
}

TEST(CountFrom, AMachineThatGoesFinishesItsLotFirst) {
  for (const char* kind : {"", ", pool: 1", ", pallets: 2"}) {
    const auto run = simulated(with_mill(std::string("count: 2, count_from: {2027-01-05: 1}") + kind));
    EXPECT_EQ(hours_until_done(run, 1), 30) << kind;
    EXPECT_EQ(hours_until_done(run, 2), 60) << kind;
    EXPECT_EQ(minutes_in(run, 0, MachineState::closed), 30 * kMinutesAnHour) << kind;
    EXPECT_DOUBLE_EQ(*utilization(run, GroupId(0)).mean, 1) << kind;
  }
}

TEST(CountFrom, TheLastDateUpToTheStartGivesTheCountAtTheStart) {
  const auto run = simulated(with_mill("count: 5, count_from: {2027-01-04: 2, 2026-06-01: 3}"));
  EXPECT_EQ(outcome_of(run), outcome_of(simulated(with_mill("count: 2"))));
}

TEST(CountFrom, AGroupMayBeginWithNoMachine) {
  const auto run = simulated(with_mill("count: 0, count_from: {2027-03-01: 3}"));
  EXPECT_EQ(hours_until_done(run, 2), 56 * 24 + 30);
  EXPECT_EQ(minutes_spent(run, 2, Cause::closed), 56 * 24 * kMinutesAnHour);
}

TEST(CountFrom, AShopThatLosesItsLastMachineOrPersonIsStuck) {
  EXPECT_THAT(simulated(with_mill("count_from: {2027-01-05: 0}")).findings.at(0).message,
              HasSubstr("B/1 waits for mill, which has no machine any more"));
  EXPECT_THAT(simulated(with_mill("crew: men, attended: true", "crews: {men: {count_from: {2027-01-05: 0}}}"))
                  .findings.at(0)
                  .message,
              HasSubstr("A/1 on mill waits for men, which has nobody left"));
}

TEST(CountFrom, PeopleWorkAndArePaidOnlyWhileTheyAreThere) {
  const auto run = simulated(with_mill("count: 3, crew: men, attended: true",
                                       "crews: {men: {count: 3, hourly_rate: 10, count_from: "
                                       "{2027-01-05: 0, 2027-01-06: 1}}}"));
  // Each lot has 6 h left after the first day, and one person does those in turn on the third.
  EXPECT_EQ(hours_until_done(run, 2), 48 + 18);
  EXPECT_DOUBLE_EQ(*utilization(run, CrewId(0)).mean, 1);
  EXPECT_DOUBLE_EQ(*cost_of(run, CostKind::wages).mean, 10 * 90);
}

TEST(CountFrom, ATeamWaitsForItsSecondPerson) {
  const auto run = simulated(R"(
start: 2027-01-04
crews: {men: {count_from: {2027-06-01: 2}}}
machines: {mill: {crew: men, attended: true}}
parts: {hub: {routing: [{machines: mill, time: 1h, people: 2}]}}
orders: {A: {part: hub}})");
  EXPECT_EQ(hours_until_done(run, 0), 148 * 24 + 1);
}

TEST(CountFrom, OneMoreIsOneMoreAtEveryDate) {
  const Variant base = variant_of(with_mill("count_from: {2027-06-01: 3, 2028-01-01: 0}"));
  Problems problems;
  const Document more =
      base.scenario->document.with(overlay_with_more(*base.scenario, "machines", "mill", 1), problems);
  const Shop shop = read_scenario(more, problems).shop;
  EXPECT_EQ(count_in_words(shop.machines[GroupId(0)].count, shop.machines[GroupId(0)].absences, shop.clock),
            "2, 4 from 2027-06-01, 1 from 2028-01-01");
}

TEST(CountFrom, RefusesWhatIsNoDateOrNoCount) {
  EXPECT_THAT(errors_of(with_mill("count_from: {2028: 2}")), HasSubstr("is not a local date"));
  EXPECT_THAT(errors_of(with_mill("count_from: {2027-06-01: -1}")), HasSubstr("-1"));
  EXPECT_THAT(errors_of(with_mill("count_from: {2027-06-01: 2, '2027-06-01 00:00': 3}")), HasSubstr("the same date"));
  EXPECT_THAT(errors_of(with_mill("count: unlimited, count_from: {2027-06-01: 2}")), HasSubstr("does not go with"));
  EXPECT_THAT(errors_of(with_mill("count: 0")), HasSubstr("count"));
}

}  // namespace
}  // namespace shoptwin
