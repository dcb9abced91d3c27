// Furnaces, transfer batches, pallets, first pieces and the closing: alone, and in pairs with the other rules.
#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string kEightToFour =
    "start: 2027-01-04 14:00\ncalendars: {days: {shifts: {days: mon-fri, from: '08:00', to: '16:00'}}}\n";
const std::string kWithLunch =
    "start: 2027-01-04 11:00\ncalendars: {days: {shifts: {days: mon-fri, from: '08:00', to: '16:00', breaks: {from: "
    "'12:00', to: '13:00'}}}}\n";
const std::string kRecipes = R"(
parts:
  gear: {routing: {machines: furnace, recipe: harden, time_per_load: 240, setup_time: 10}}
  pin: {routing: {machines: furnace, recipe: harden, time_per_load: 180, setup_time: 20}}
  spring: {routing: {machines: furnace, recipe: temper, time_per_load: 120}}
)";

std::vector<double> all_completions(const Run& run) {
  std::vector<double> all;
  for (std::size_t order = 0; order < run.shop().orders.size(); ++order) all.push_back(completion(run, order));
  return all;
}

TEST(TimePerLoad, RunsOnceForEachLoadBeforeItsCuts) {
  // Three loads of 120, and 120 pieces of 1.
  EXPECT_EQ(
      completion(simulated("machines: {oven: {}}\nparts: {p: {routing: {machines: oven, time_per_load: 120, time: 1, "
                           "pieces_per_load: 50}}}\norders: {A: {part: p, quantity: 120}}"),
                 0),
      480);
}

TEST(Charges, TakeLotsOfOneRecipeInRankOrderEachIfItFits) {
  // A and D, since C does not fit: 5 + 20 to change over, 70 to load, 240. Then B: 5 + 40 + 120. Then C: 25 + 70 + 180.
  const auto run = simulated(kRecipes + R"(
machines: {furnace: {charge: {pieces: 100}, setup_time: 5, load_time: 1}}
orders: {A: {part: gear, quantity: 40}, B: {part: spring, quantity: 40}, C: {part: pin, quantity: 70}, D: {part: pin, quantity: 30}})");
  EXPECT_THAT(all_completions(run), ElementsAre(335, 500, 775, 335));
  EXPECT_EQ(outcome_of(run).setups, 3);
  EXPECT_DOUBLE_EQ(fill(run, GroupId(0)).mean.value_or(0), 180.0 / 300);
  EXPECT_EQ(minutes_spent(run, 3, Cause::working), 335);
}

TEST(Charges, WaitForCompanyWhileAnotherRecipeMayGo) {
  // B is full and goes at once. A has then waited long enough, and C came in time.
  const auto run = simulated(kRecipes + R"(
machines: {furnace: {charge: {pieces: 100, wait: 150}}}
orders: {A: {part: gear, quantity: 30}, B: {part: spring, quantity: 100}, C: {part: gear, quantity: 30, release: 150}})");
  EXPECT_THAT(all_completions(run), ElementsAre(400, 120, 400));
}

TEST(Charges, ALotThatIsTooLargeGoesAloneAndScrapIsEachLotsOwn) {
  const auto run = simulated(R"(
machines: {furnace: {charge: {pieces: 100}}}
parts: {good: {routing: {machines: furnace, recipe: r, time_per_load: 60}}, bad: {routing: {machines: furnace, recipe: r, time_per_load: 60, scrap: 100%}}}
orders: {A: {part: good, quantity: 250}, B: {part: good, quantity: 10}, C: {part: bad, quantity: 10}})");
  EXPECT_THAT(all_completions(run), ElementsAre(180, 240, 240));
  EXPECT_EQ(std::pair(outcome_of(run).orders.at(1).good, outcome_of(run).orders.at(2).good), std::pair(10, 0));
}

TEST(Charges, GoToAnotherFurnaceOnlyWhenTheirOwnIsTaken) {
  const auto run = simulated(R"(
machines: {small: {charge: {pieces: 50}}, large: {charge: {pieces: 100}}}
parts: {p: {routing: {machines: [small, large], planned_machine: small, time_per_load: 60}}}
orders: {A: {part: p, quantity: 40}, B: {part: p, quantity: 40}, C: {part: p, quantity: 40}}
simulation: {alternates: free})");
  EXPECT_THAT(all_completions(run), ElementsAre(60, 60, 60));
  EXPECT_EQ(outcome_of(run).machines.at(1).charged, 80);
}

TEST(TransferBatches, HoldTheNextMachineWhenItRunsDry) {
  // Transfer batches come at 57, 107 and 157, and take 10 each.
  const auto run = simulated(R"(
machines: {saw: {}, drill: {}}
parts: {p: {routing: [{machines: saw, time: 5, send_ahead: 10, wait_time: 4, move_time: 3}, {machines: drill, time: 1}]}}
orders: {A: {part: p, quantity: 30}})");
  EXPECT_EQ(completion(run, 0), 167);
  EXPECT_EQ(minutes_in(run, 1, MachineState::held), 80);
  EXPECT_EQ(minutes_spent(run, 0, Cause::transfer_batch), 80);
  EXPECT_EQ(minutes_spent(run, 0, Cause::working), 50 + 30);
}

TEST(TransferBatches, TheLastGoesEvenIfScrapHasEmptiedIt) {
  // The four that were done make two transfer batches. The drill then waits for word of the other six.
  const auto run = simulated(R"(
machines: {saw: {}, drill: {}}
parts: {p: {routing: [{machines: saw, time: 5, send_ahead: 2, scrap: 100%}, {machines: drill, time: 1}]}}
orders: {A: {part: p, quantity: 10, pieces_done: 4}})");
  EXPECT_EQ(completion(run, 0), 30);
  EXPECT_EQ(outcome_of(run).orders.at(0).good, 4);
  EXPECT_EQ(outcome_of(run).machines.at(1).scrapped, 0);
}

TEST(TransferBatches, DoNotChangeWhichPiecesAreScrapped) {
  const auto good = [](const std::string& transfers) {
    return outcome_of(simulated(fmt::format(R"(
machines: {{a: {{}}, b: {{}}, c: {{}}}}
parts: {{p: {{routing: [{{machines: a, time: 2, scrap: 20%{0}}}, {{machines: b, time: 1, scrap: 20%, pieces_per_load: 4{0}}}, {{machines: c, time: 3, scrap: 20%}}]}}}}
orders: {{A: {{part: p, quantity: 200}}}}
simulation: {{move_time: {{distribution: exponential, mean: 30}}}})",
                                            transfers)))
        .orders.at(0)
        .good;
  };
  EXPECT_EQ(good(", send_ahead: 3"), good(""));
}

TEST(TransferBatches, LeadDaysBeginWhenAllHaveCome) {
  EXPECT_EQ(completion(simulated(R"(
machines: {saw: {}, plater: {count: unlimited}}
parts: {p: {routing: [{machines: saw, time: 10, send_ahead: 1}, {machines: plater, lead_days: 1}]}}
orders: {A: {part: p, quantity: 6}})"),
                       0),
            60 + 1440);
}

Run at_closing(const std::string& start, const std::string& machine, const std::string& work, int pieces) {
  return simulated(start +
                   fmt::format("crews: {{c: {{calendar: days}}}}\nmachines: {{m: {{calendar: days, {}}}}}\nparts: {{p: "
                               "{{routing: {{machines: m, {}}}}}}}\norders: {{A: {{part: p, quantity: {}}}}}",
                               machine, work, pieces));
}

TEST(AtClose, ACyclePausesRunsOnOrIsNotBegun) {
  // Tuesday's shift begins 18 h after the start.
  EXPECT_EQ(completion(at_closing(kEightToFour, "at_close: pause", "time: 90", 3), 0), 1080 + 150);
  const auto finish = at_closing(kEightToFour, "at_close: finish", "time: 90", 3);
  EXPECT_EQ(completion(finish, 0), 1080 + 90);
  EXPECT_EQ(utilization(finish, GroupId(0)).mean, 1);
  EXPECT_EQ(minutes(outcome_of(finish).machines.at(0).unmanned), 60);
  const auto fit = at_closing(kEightToFour, "at_close: fit", "time: 90", 3);
  EXPECT_EQ(completion(fit, 0), 1080 + 180);
  EXPECT_EQ(minutes_spent(fit, 0, Cause::shift), 30);
}

TEST(AtClose, NothingRunsOnThatNeedsAPersonOrHasNotBegun) {
  EXPECT_EQ(completion(at_closing(kEightToFour, "at_close: finish, crew: c, attended: true", "time: 180", 1), 0),
            1080 + 60);
  EXPECT_EQ(completion(at_closing(kEightToFour, "at_close: finish, load_time: 120", "time: 30", 1), 0), 1080 + 30);
  // It fails an hour after closing, and is repaired in the morning.
  EXPECT_EQ(
      completion(at_closing(kEightToFour, "at_close: finish, failures: {between: 180, repair: 20}", "time: 200", 1), 0),
      1080 + 40);
}

TEST(AtClose, ACycleRunsThroughABreakAndMustFitOnlyTheShift) {
  EXPECT_EQ(completion(at_closing(kWithLunch, "at_close: fit", "time: 300", 1), 0), 300);
  // With an attendant it would take 6 h from 11:00, so it begins on Tuesday at 08:00.
  EXPECT_EQ(completion(at_closing(kWithLunch, "at_close: fit, crew: c, attended: true", "time: 300", 1), 0),
            21 * 60 + 360);
}

TEST(AtClose, ALoadThatFitsNoShiftIsStuck) {
  EXPECT_THAT(at_closing(kEightToFour, "at_close: fit", "time: 9h", 1).findings.at(0).message,
              HasSubstr("A/1 takes 9 h, which fits no shift of m"));
  EXPECT_THAT(simulated(R"(
calendars: {days: {shifts: {days: mon-fri, from: '08:00', to: '16:00'}}, late: {shifts: {days: mon-fri, from: '13:00', to: '21:00'}}}
crews: {c: {calendar: late}}
machines: {m: {calendar: days, at_close: fit, crew: c, load_time: 5}}
parts: {p: {routing: {machines: m, time: 4h}}}
orders: {A: {part: p}})")
                  .findings.at(0)
                  .message,
              HasSubstr("fits no shift of m from when c are there"));
}

TEST(Pallets, HideTheLoadingAsFarAsThereAreFixtures) {
  const auto with = [](int fixtures, int loading) {
    return simulated(fmt::format(
        "machines: {{hmc: {{pallets: 3, pallet_change_time: 1, load_time: {}}}}}\nfixtures: {{f: {{count: {}}}}}\n"
        "parts: {{p: {{routing: {{machines: hmc, fixture: f, time: 30}}}}}}\norders: {{A: {{part: p, quantity: 4}}}}",
        loading, fixtures));
  };
  EXPECT_EQ(completion(with(2, 10), 0), 10 + 4 * 31);
  EXPECT_EQ(completion(with(1, 10), 0), 4 * (10 + 31));
  EXPECT_EQ(completion(with(2, 50), 0), 4 * 50 + 31);
  EXPECT_EQ(minutes(outcome_of(with(9, 10)).fixtures_held.at(0)), 3 * 134);
}

TEST(Pallets, TakeAFurtherFixtureOnlyWhenEveryLotThatCanStartHasItsFirst) {
  const auto with = [](int fixtures, const char* first_order) {
    return all_completions(simulated(fmt::format(R"(
machines: {{hmc: {{count: 2, pallets: 3, load_time: 5}}}}
fixtures: {{tombstone: {{count: {}}}}}
parts: {{p: {{routing: {{machines: hmc, fixture: tombstone, time: 60}}}}}}
orders: {{A: {{part: p, {}}}, B: {{part: p, quantity: 10}}}})",
                                                 fixtures, first_order)));
  };
  // Ten pieces take 650 min on one pallet, and 605 on more.
  EXPECT_THAT(with(2, "quantity: 10"), ElementsAre(650, 650));
  EXPECT_THAT(with(3, "quantity: 10"), ElementsAre(605, 650));
  EXPECT_THAT(with(3, "quantity: 10, priority: -1"), ElementsAre(650, 605));
  EXPECT_THAT(with(4, "quantity: 10"), ElementsAre(605, 605));
  // A lot that is on its machine at the start waits its turn for a second, too.
  EXPECT_THAT(with(2, "quantity: 11, pieces_done: 1"), ElementsAre(650, 650));
}

TEST(Pallets, RunOnAfterThePeopleHaveGone) {
  // Six are loaded by 14:30, and two more by 16:00. The first cycle begins at 14:05, so the eighth ends at 20:05.
  const auto run = simulated(kEightToFour + R"(
crews: {operators: {calendar: days}}
machines: {hmc: {pallets: 6, load_time: 5, crew: operators}}
parts: {p: {routing: {machines: hmc, time: 45}}}
orders: {A: {part: p, quantity: 20}}
simulation: {horizon: 2027-01-05 06:00})");
  EXPECT_EQ(minutes_in(run, 0, MachineState::run), 8 * 45);
  EXPECT_EQ(minutes(outcome_of(run).machines.at(0).unmanned), 245);
  EXPECT_EQ(minutes(outcome_of(run).crews.at(0).working), 8 * 5);
}

TEST(FirstPiece, GoesAheadOfTheInspectorsQueueAndSequenceAndLeavesItSetUp) {
  // It is made by 40, and inspected from 60 to 80. Y needs no second changeover.
  const auto run = simulated(R"(
machines: {mill: {setup_time: 30, first_piece: {machine: cmm, time: 20}}, cmm: {setup_time: 5}}
parts: {p: {routing: {machines: mill, time: 10}}, q: {routing: {machines: cmm, time: 55}}}
orders: {A: {part: p, quantity: 5}, X: {part: q}, Y: {part: q}, B: {part: p}}
simulation: {sequence: {cmm: [X/1, Y/1]}})");
  EXPECT_THAT(all_completions(run), ElementsAre(120, 60, 135, 130));
  EXPECT_EQ(minutes_in(run, 0, MachineState::held), 40);
  EXPECT_EQ(minutes_spent(run, 0, Cause::inspection), 40);
  EXPECT_EQ(outcome_of(run).setups, 2);
}

TEST(FirstPiece, HoldsBackTransferBatchesAndIsStuckWithoutAnInspector) {
  const std::string shop = R"(
parts: {p: {routing: [{machines: mill, time: 10, send_ahead: 1}, {machines: drill, time: 100}]}}
orders: {A: {part: p, quantity: 2}}
machines: {mill: {first_piece: {machine: cmm, time: 20}}, drill: {}, )";
  EXPECT_EQ(completion(simulated(shop + "cmm: {}}"), 0), 10 + 20 + 200);
  EXPECT_THAT(
      simulated(shop + "cmm: {calendar: once}}\ncalendars: {once: {extra: {from: 0, to: 5}}}").findings.at(0).message,
      HasSubstr("to be passed by cmm, which never opens again"));
}

TEST(OnAMachine, PairsWithoutAMeaningAreRefusedByName) {
  const auto refusal = [](const std::string& machine, const std::string& step, const std::string& more = "") {
    return errors_of("fixtures: {f: {}}\ntools: {t: {}}\nmachines: {m: {" + machine +
                     "}, k: {charge: {pieces: 5}}, n: {first_piece: {machine: m, time: 1}}}\n"
                     "parts: {p: {routing: {" +
                     step + "}}}\norders: {A: {part: p}}\n" + more);
  };
  const std::string plain = "machines: m, time: 1";
  EXPECT_EQ(refusal("", plain), "");
  EXPECT_THAT(refusal("charge: {pieces: 5}, pallets: 2", plain), HasSubstr("pallets: '2' does not go with `charge`"));
  EXPECT_THAT(refusal("first_piece: {machine: m, time: 1}", plain), HasSubstr("its own `first_piece`"));
  EXPECT_THAT(refusal("first_piece: {machine: n, time: 1}", plain), HasSubstr("m and n would each be held"));
  EXPECT_THAT(refusal("first_piece: {machine: k, time: 1}", plain), HasSubstr("takes a `charge`"));
  for (const std::string key : {"time: 1", "lot_time: 1", "fixture: f", "tools: t", "rework: {share: 5%, time: 1}"})
    EXPECT_THAT(refusal("", "machines: k, time_per_load: 9, " + key), HasSubstr("does not go with the `charge` of k"))
        << key;
  EXPECT_THAT(refusal("", "machines: {k: 9}"), HasSubstr("as `time_per_load`"));
  EXPECT_THAT(refusal("", "machines: k, time_per_load: 9", "simulation: {sequence: {k: [A/1]}}"),
              HasSubstr("`sequence` does not go with `charge`"));
}

TEST(OnAMachine, KeysThatCanDoNothingAreWarnedOf) {
  const auto said = [](const std::string& machine, const std::string& step) {
    return said_of(
        {{"shop.yaml", "time_unit: min\nmachines: {m: {" + machine + "}}\nparts: {p: {routing: {machines: m, " + step +
                           "}}}\norders: {A: {part: p}}"}});
  };
  EXPECT_THAT(said("", "lot_time: 120, pieces_per_load: 50"), HasSubstr("write `time_per_load`"));
  EXPECT_EQ(said("", "lot_time: 120, time: 1, pieces_per_load: 50"), "");
  EXPECT_THAT(said("at_close: fit", "time: 1"), HasSubstr("never closes"));
  EXPECT_THAT(said("pallets: 2", "time: 1"), HasSubstr("add a `load_time`"));
  EXPECT_THAT(said("", "time: 1, recipe: r"), HasSubstr("`recipe` has no effect"));
  EXPECT_THAT(said("", "time: 1, send_ahead: 2"), HasSubstr("on the last step"));
}

}  // namespace
}  // namespace shoptwin
