// Pallet pools: alone, and with the other rules.
#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using std::chrono::hours;
using testing::ElementsAre;

const std::string kNightAhead = R"(
start: 2027-01-04 20:00
calendars: {two-shifts: {shifts: {days: mon-fri, from: '06:00', to: '22:00'}}}
crews: {ops: {calendar: two-shifts}}
)";
const std::string kTwoToolSets = R"(
tools: {a: {}, b: {}, c: {}, d: {}}
parts: {p: {routing: {machines: hmc, time: 60, tool_set: [a, b]}}, q: {routing: {machines: hmc, time: 60, tool_set: [c, d]}}}
orders: {A: {part: p}, B: {part: q}}
)";

/// The orders, in the order in which the station loads them.
std::string loading_order(const Run& run) {
  std::string names;
  for (const Stretch& stretch : unfolded(run.results.station_timeline)) {
    if (stretch.state == MachineState::load) names += order_name(run.shop(), stretch);
  }
  return names;
}

TEST(Pools, RunMixedWorkOvernight) {
  const auto run = simulated(kNightAhead + R"(
machines: {hmc: {pool: 6, load_time: 10, crew: ops}}
parts: {p: {routing: {machines: hmc, time: 120}}, q: {routing: {machines: hmc, time: 120}}}
orders: {A: {part: p}, B: {part: q}, C: {part: p}, D: {part: q}, E: {part: p}, F: {part: q}})");
  EXPECT_EQ(completion(run, 0), 130);
  EXPECT_EQ(completion(run, 5), 730);
  EXPECT_EQ(minutes_in(run, 0, MachineState::held), 10);
  EXPECT_EQ(minutes(outcome_of(run).machines.at(0).station_load), 60);
  EXPECT_EQ(minutes(outcome_of(run).crews.at(0).working), 60);
  EXPECT_THAT(outcome_of(run).unmanned_periods,
              ElementsAre(UnmannedPeriods{GroupId(0), UnmannedEnd::ran_through, 0, 1, hours(8), hours(8)}));
}

TEST(Pools, HideAChangeoverIfTheToolsFitTogether) {
  const std::string hmc = "machines: {hmc: {pool: 2, setup_time: 30, load_time: 5, pallet_change_time: 1";
  EXPECT_EQ(completion(simulated(kTwoToolSets + hmc + "}}"), 1), 30 + 5 + 2 * (1 + 60));
  const auto small = simulated(kTwoToolSets + hmc + ", magazine: 3}}");
  EXPECT_EQ(completion(small, 1), 2 * (30 + 5 + 1 + 60));
  EXPECT_EQ(minutes_spent(small, 1, Cause::pocket), 61);
}

TEST(Pools, PayMachineHoursForTheSpindleAloneAndProveOutThere) {
  const auto run =
      simulated(kTwoToolSets + "machines: {hmc: {pool: 2, setup_time: 30, prove_out_time: 15, hourly_rate: 60}}");
  EXPECT_EQ(completion(run, 1), 30 + 2 * (15 + 60));
  EXPECT_EQ(minutes_in(run, 0, MachineState::setup), 30);
  EXPECT_EQ(minutes(outcome_of(run).machines.at(0).station_setup), 60);
  EXPECT_DOUBLE_EQ(outcome_of(run).cost, 150);
}

TEST(Pools, ChangeAFurtherPalletOverOnlyWhenNoOtherLotCanTakeIt) {
  const auto run = simulated(R"(
machines: {hmc: {pool: 3, setup_time: 2, load_time: 1}}
parts: {p: {routing: {machines: hmc, time: 60}}, q: {routing: {machines: hmc, time: 60}}}
orders: {A: {part: p, quantity: 4}, B: {part: q}})");
  EXPECT_EQ(loading_order(run), "ABAAA");
  // The pallet that B leaves is free before the second of A.
  EXPECT_EQ(outcome_of(run).setups, 4);
}

TEST(Pools, FollowASequenceAtTheStation) {
  EXPECT_EQ(loading_order(simulated(kTwoToolSets + "machines: {hmc: {pool: 2, load_time: 1}}\n"
                                                   "simulation: {sequence: {hmc: [B/1, A/1]}}")),
            "BA");
}

TEST(Pools, PutSeveralLotsOnOneTombstoneAndMountItOnce) {
  const auto run = simulated(R"(
machines: {hmc: {pool: 2, load_time: 5, pallet_change_time: 2}}
fixtures: {tombstone: {faces: 4, mount_time: 7}}
parts: {p: {routing: {machines: hmc, fixture: tombstone, time: 20}}, q: {routing: {machines: hmc, fixture: tombstone, time: 30}}}
orders: {A: {part: p}, B: {part: q}})");
  EXPECT_EQ(completion(run, 0), 7 + 2 * 5 + 2 + 20 + 30);
  EXPECT_EQ(completion(run, 1), completion(run, 0));
}

TEST(Pools, SayWhatEndedTheNight) {
  const auto with = [](const std::string& pool, const std::string& vises) {
    return simulated(kNightAhead + "machines: {hmc: {load_time: 10, crew: ops, pool: " + pool + "}}\n" +
                     "fixtures: {vise: {count: " + vises + "}}\norders: {A: {part: p, quantity: 4}}\n" +
                     "parts: {p: {routing: {machines: hmc, fixture: vise, time: 120}}}");
  };
  // Two pallets are cut by 00:10.
  const Duration ran = std::chrono::minutes(130);
  const auto few_pallets = with("2", "4");
  EXPECT_THAT(outcome_of(few_pallets).unmanned_periods,
              ElementsAre(UnmannedPeriods{GroupId(0), UnmannedEnd::pallets, 0, 1, hours(8), ran}));
  EXPECT_EQ(minutes_spent(few_pallets, 0, Cause::pallet), 350);
  const auto few_vises = with("4", "2");
  EXPECT_THAT(outcome_of(few_vises).unmanned_periods,
              ElementsAre(UnmannedPeriods{GroupId(0), UnmannedEnd::fixture, 0, 1, hours(8), ran}));
  EXPECT_EQ(minutes_spent(few_vises, 0, Cause::fixture), 350);
}

TEST(Pools, KeepACopyOfTheFixtureFromTheMachineThatWaitsForTheirTransferBatches) {
  const auto run = simulated(R"(
machines: {mill: {}, hmc: {pool: 2}}
fixtures: {vise: {count: 1}}
parts: {p: {routing: [{machines: hmc, fixture: vise, time: 10, send_ahead: 1}, {machines: mill, fixture: vise, time: 1}]}}
orders: {A: {part: p, quantity: 3}})");
  EXPECT_EQ(completion(run, 0), 33);
}

TEST(Pools, KeepTheirInspectorFromWaitingForTheirTransferBatches) {
  // Both pallets are changed over, so the second is inspected when the first piece is already at the inspector.
  const auto run = simulated(R"(
machines: {hmc: {pool: 2, first_piece: {machine: cmm, time: 5}}, cmm: {}}
parts: {p: {routing: [{machines: hmc, time: 10, send_ahead: 1}, {machines: cmm, time: 1}]}}
orders: {A: {part: p, quantity: 3}})");
  EXPECT_EQ(completion(run, 0), 3 * 10 + 2 * 5 + 3);
}

TEST(Pools, HaveAPalletSetUpForEachLotThatIsPartDone) {
  const auto run = simulated(R"(
machines: {hmc: {pool: 2, setup_time: 100, tool_load_time: 9}}
tools: {a: {}, b: {}}
parts: {p: {routing: {machines: hmc, tools: a, time: 10, lot_time: 50}}, q: {routing: {machines: hmc, tools: b, time: 10}}}
orders: {A: {part: p, quantity: 2, pieces_done: 1}, B: {part: q, quantity: 2, pieces_done: 1}})");
  EXPECT_EQ(completion(run, 1), 20);
  EXPECT_EQ(outcome_of(run).machines.at(0).tool_loads, 0);
}

}  // namespace
}  // namespace shoptwin
