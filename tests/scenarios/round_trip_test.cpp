// Generated shops, in which every rule of the floor occurs, go through their own logs.
#include <gmock/gmock.h>

#include "scenarios/calibration/simulated_log.hpp"
#include "tests/support/calibrating.hpp"
#include "tests/support/generated.hpp"

namespace shoptwin {
namespace {

template <class Check>
void for_each_logged_shop(Ingredients may_have, Check check) {
  const char* wanted = std::getenv("SHOPTWIN_LOGGED_SHOPS");
  for (int seed = 0; seed < (wanted != nullptr ? std::stoi(wanted) : 40) && !testing::Test::HasFailure(); ++seed) {
    const std::string yaml = generated_shop(seed, may_have);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, yaml));
    if (const Run run = simulated(yaml); run.has_results()) check(run, Logged{yaml, log_of(run)});
  }
}

TEST(LoggedShops, TheRowsAddUpToTheMachinesBusyTimeAndPieces) {
  for_each_logged_shop({.horizon = false}, [](const shoptwin::Run& run, const Logged&) {
    if (run.shop().warmup > kNoTime) return;
    Table<GroupId, Duration> busy(run.shop().machines.size());
    Table<GroupId, std::int64_t> pieces(busy.size());
    const calibration::SimulatedLog log(run);
    for (const calibration::SimulatedRow& row : log.rows()) {
      if (row.kind != BookingKind::down) busy[row.machine] += row.period.to - row.period.from;
      pieces[row.machine] += row.good + row.scrap;
    }
    for (const GroupId id : busy.ids()) {
      EXPECT_EQ(pieces[id], outcome_of(run).machines[id].pieces);
      // A supplier's row holds its nights, and each lot in a furnace has the cycle.
      if (run.shop().machines[id].unlimited || run.shop().machines[id].charge) continue;
      EXPECT_EQ(busy[id], outcome_of(run).machines[id].busy());
    }
  });
}

TEST(LoggedShops, WhatIsLearnedAtAnyMomentFitsTheScenarioAndRuns) {
  for_each_logged_shop({}, [](const shoptwin::Run& run, const Logged& given) {
    const std::string start = fmt::format("start: '{}'\ntimezone: {}\nsimulation: {{replications: 3}}",
                                          run.shop().clock.text(kNoTime), run.shop().clock.zone_name());
    for (const Logged& logged : {given, Logged{start, given.csv}}) {
      for (const int thirds : {1, 2, 3}) {
        const std::string until = fmt::format("{}s", std::llround(seconds(outcome_of(run).end) * thirds / 3) + 1);
        SCOPED_TRACE(until);
        const calibration::Calibration learned = logged.calibrated(until);
        if (has_errors(learned.findings)) continue;
        for (const Diagnostic& finding : learned.findings)
          EXPECT_NE(finding.code, "does-not-fit") << finding.message << "\n" << learned.overlay;
        EXPECT_THAT(learned.overlay, testing::Not(testing::ContainsRegex("[ -](nan|inf)")));
        if (thirds == 2) EXPECT_EQ(errors_in([&] { logged.backtested(until, 2); }), "");
      }
    }
  });
}

TEST(LoggedShops, RightStandardsAreNotCalledWrong) {
  for_each_logged_shop({.chance = false, .horizon = false, .loads = false},
                       [](const shoptwin::Run& run, const Logged& logged) {
                         double booked_s = 0;
                         double standard_s = 0;
                         std::string steps;
                         for (const calibration::StepFigures& step : logged.calibrated().steps) {
                           // A supplier's row also holds the time in which it waited for the shop's people.
                           if (std::ranges::find(run.shop().machines, step.machine, &MachineGroup::name)->unlimited)
                             continue;
                           booked_s += step.times.booked_s;
                           standard_s += step.times.standard_s;
                           steps += fmt::format("{} of {} on {}: {:.0f} s for {:.0f} s\n", step.step, step.part,
                                                step.machine, step.times.booked_s, step.times.standard_s);
                         }
                         // Tools are replaced whole, and changed or not by what ran before.
                         EXPECT_NEAR(booked_s, standard_s, 0.15 * standard_s + 600) << steps << logged.csv;
                       });
}

}  // namespace
}  // namespace shoptwin
