// Generated shops, in which every rule of the floor occurs, go through their own logs.
#include <gmock/gmock.h>

#include <random>

#include "scenarios/calibrate/simulated_log.hpp"
#include "tests/support/calibrating.hpp"
#include "tests/support/generated.hpp"

namespace shoptwin {
namespace {

template <class Check>
void for_each_logged_shop(Ingredients may_have, Check check) {
  const char* wanted = std::getenv("SHOPTWIN_LOGGED_SHOPS");
  for (int seed = 0; seed < (wanted != nullptr ? std::stoi(wanted) : 40) && !testing::Test::HasFailure(); ++seed) {
    const std::string yaml = any_generated_shop(seed, may_have);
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

TEST(LoggedShops, ALogOfNonsenseGivesAnOverlayThatFits) {
  const char* wanted = std::getenv("SHOPTWIN_LOGGED_SHOPS");
  for (int seed = 0; seed < (wanted != nullptr ? std::stoi(wanted) : 40) && !HasFailure(); ++seed) {
    std::mt19937 random(seed);
    const auto one_of = [&](std::initializer_list<const char*> cells) {
      return cells.begin()[random() % cells.size()];
    };
    std::string csv = "order,part,quantity,lot,step,machine,start (min),end (min),good,scrap,kind\n";
    for (auto row = random() % 200 + 1; row > 0; --row) {
      const auto start = random() % (seed % 2 == 0 ? 40'000 : 900);
      const int length = std::stoi(one_of({"0", "1", "60", "60", "200", "900", "9000"}));
      csv += fmt::format(
          "W{},{},{},{},{},{},{},{},{},{},{}\n", random() % 12, one_of({"p", "q", "q", ""}),
          one_of({"", "0", "1", "50"}), seed % 3 == 0 ? one_of({"1", "2", ""}) : "",
          one_of({"10", "20", "op10", "Pack", "Turn - m1", "Turn - m2"}), one_of({"m1", "m2", "oven", "out"}), start,
          random() % 30 == 0 ? "" : std::to_string(start + length), one_of({"0", "1", "25", "50", "-3", "9000"}),
          one_of({"0", "0", "2", "70"}), one_of({"setup", "run", "run", "run", "rework", "down", ""}));
    }
    SCOPED_TRACE(csv);
    const std::string shop =
        "machines: {m1: {setup_time: 30}, oven: {charge: {pieces: 20}}, out: {count: unlimited}}\n"
        "parts: {p: {routing: [{machines: m1, time: 1}, {machines: out, lead_days: 2}, {name: Pack, machines: oven, "
        "time_per_load: 60}]}}";
    for (const std::string& yaml : {std::string(), shop}) {
      const Logged logged{yaml + "\nsimulation: {replications: 2}", csv,
                          seed % 4 < 2 && csv.find("Pack") != csv.npos ? "done_at: Pack" : ""};
      const calibration::Calibration learned = logged.calibrated();
      for (const Diagnostic& finding : learned.findings)
        EXPECT_NE(finding.code, "does-not-fit") << finding.message << "\n" << learned.overlay;
      EXPECT_THAT(learned.overlay, testing::Not(testing::ContainsRegex("[ -](nan|inf)")));
      EXPECT_EQ(errors_in([&] { logged.backtested(seed % 2 == 0 ? "14d" : "8h", 10); }), "");
    }
  }
}

TEST(LoggedShops, RightStandardsAreNotCalledWrong) {
  for_each_logged_shop({.chance = false, .horizon = false, .loads = false},
                       [](const shoptwin::Run& run, const Logged& logged) {
                         double booked_s = 0;
                         double standard_s = 0;
                         std::string steps;
                         for (const calibration::StepFigures& step : logged.calibrated().steps) {
                           if (!step.standard) continue;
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
