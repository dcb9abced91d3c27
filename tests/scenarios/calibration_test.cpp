#include <gmock/gmock.h>

#include "tests/support/calibrating.hpp"

namespace shoptwin {
namespace {

using calibration::Calibration;
using testing::HasSubstr;

constexpr const char* kLogHeader = "order,part,quantity,step,machine,start (min),end (min),good,scrap,kind\n";
/// It starts on a Monday.
constexpr const char* kDayShop = R"(
start: 2027-01-04
calendars: {days: {shifts: {days: mon-fri, from: "08:00", to: "16:00"}}}
machines: {lathe: {calendar: days}, mill: {calendar: days}}
)";
constexpr const char* kShaft = "parts: {shaft: {routing: {machines: lathe, setup_time: 20, time: 1}}}";
constexpr const char* kTurnedAndMilled =
    "parts: {shaft: {routing: [{machines: lathe, setup_time: 20, time: 1}, {machines: mill, time: 1}]}}";

/// The minute at which a working day opens.
int morning_of(int day) { return (day / 5 * 7 + day % 5) * 1440 + 480; }
int pieces_of(int order) { return 10 + order * 7 % 50; }

std::string booked(int order, const char* step, const char* machine, int from, int length, int good,
                   const char* kind = "run", int scrap = 0) {
  return fmt::format("W{},shaft,{},{},{},{},{},{},{},{}\n", order, pieces_of(order), step, machine, from + 1,
                     from + 1 + length, good, scrap, kind);
}

/// One order a day, which takes 45 minutes and 2 a piece on the lathe. `more` gives its further rows from when that
/// ends.
std::string shafts(int orders, const std::function<std::string(int, int)>& more = nullptr) {
  std::string csv = kLogHeader;
  for (int order = 0; order < orders; ++order) {
    const int from = morning_of(order);
    csv += booked(order, "10", "lathe", from, 45, 0, "setup") +
           booked(order, "10", "lathe", from + 45, 2 * pieces_of(order), pieces_of(order));
    if (more) csv += more(order, from + 45 + 2 * pieces_of(order));
  }
  return csv;
}

void expect_shaft_times(const Calibration& learned, double setup_min = 45, double piece_min = 2) {
  const calibration::OwnTimes mean = step_in(learned, "shaft", "op10").times.mean;
  EXPECT_NEAR(mean.setup_s, 60 * setup_min, 0.02 * 60 * setup_min);
  EXPECT_NEAR(mean.piece_s, 60 * piece_min, 0.02 * 60 * piece_min);
  EXPECT_EQ(mean.lot_s, 0);
}

TEST(Calibration, SetupsAndPiecesAreToldApartByKindsOrByQuantities) {
  std::string together = kLogHeader;
  std::string over_night = kLogHeader;
  for (int order = 0; order < 40; ++order) {
    const int length = 45 + 2 * pieces_of(order);
    together += booked(order, "10", "lathe", morning_of(order), length, pieces_of(order), "");
    // A quarter of an hour before closing, and the rest on the next working day.
    const int from = morning_of(order) + 464;
    over_night +=
        booked(order, "10", "lathe", from, morning_of(order + 1) + length - 15 - from - 1, pieces_of(order), "");
  }
  for (const std::string& csv : {shafts(40), together, over_night})
    expect_shaft_times(Logged{std::string(kDayShop) + kShaft, csv}.calibrated());
  for (const std::string& csv : {shafts(40), together})
    expect_shaft_times(Logged{"start: 2027-01-04", csv}.calibrated());
}

TEST(Calibration, ASetupThatEveryJobHasIsNotSpared) {
  const Times times =
      Logged{"start: 2027-01-04", shafts(40)}.learned().shop.parts.front().operations.front().machines.front().given;
  EXPECT_TRUE(times.setup_time.always_zero());
  EXPECT_EQ(minutes(times.lot_time.mean()), 45);
}

TEST(Calibration, WhatTheMachineAddsIsNotLearnedTwice) {
  // At 50%, 45 minutes are 22.5 of work, of which 10 are the machine's; and 2 a piece are 1, of which loading is 0.25.
  const Logged logged{std::string("machines: {lathe: {setup_time: 10, load_time: 15s, efficiency: 50%}}\n") + kShaft,
                      shafts(40)};
  expect_shaft_times(logged.calibrated(), 12.5, 0.75);
  const Scenario slow = Logged{std::string("machines: {lathe: {setup_time: 60}}\n") + kShaft, shafts(40)}.learned();
  EXPECT_NEAR(minutes(slow.shop.machines.front().setup_time.mean()), 45, 1);
}

TEST(Calibration, FewRowsLeanOnTheStandardAndNoneLeaveIt) {
  const Calibration learned = Logged{std::string(kDayShop) + kTurnedAndMilled, shafts(1)}.calibrated();
  // One job against a standard that weighs three: a quarter of the way from 1 minute to 2, by logarithms.
  EXPECT_NEAR(step_in(learned, "shaft", "op10").times.mean.piece_s, 60 * std::pow(2, 0.25), 1.5);
  EXPECT_EQ(step_in(learned, "shaft", "op20").times.mean.piece_s, 60);
  EXPECT_FALSE(step_in(learned, "shaft", "op10").times.differs_clearly);
  EXPECT_EQ(codes_in(learned), "thin-log ");
  EXPECT_THAT(learned.overlay, HasSubstr("too few jobs or days"));
  EXPECT_THAT(learned.overlay, HasSubstr("# 2 rows of 1 job, too few to be sure; the standard is 1 min"));
}

TEST(Calibration, ALogWithoutWorkIsAnErrorAndGivesNoFigures) {
  for (const Calibration& learned :
       {Logged{"", kLogHeader}.calibrated(), Logged{"", shafts(5)}.calibrated("2020-01-01"),
        Logged{"", std::string(kLogHeader) + "A,p,1,10,m,2027-01-04,2027-01-04,1,0,run\n"}.calibrated()}) {
    EXPECT_TRUE(has_errors(learned.findings));
    EXPECT_TRUE(learned.steps.empty());
    EXPECT_EQ(learned.overlay, "");
  }
}

TEST(Calibration, SpoiltRowsAreListedAndDoNotMoveTheTimes) {
  std::string csv = shafts(40);
  csv += booked(3, "10", "lathe", morning_of(3), 45, 0, "setup");
  csv += booked(40, "10", "lathe", morning_of(40), 45, 0, "setup") +
         booked(40, "10", "lathe", morning_of(40) + 45, 1400, pieces_of(40));
  for (int order = 41; order < 53; ++order)
    csv += booked(order, "10", "lathe", morning_of(order) - 481, 60, pieces_of(order));
  csv +=
      "W60,shaft,5,10,lathe,2017-01-04 08:00,2017-01-04 "
      "09:10,5,0,run\nW61,shaft,5,10,lathe,500,400,5,0,run\n,shaft,5,10,lathe,500,600,5,0,run\n";
  const Calibration learned = Logged{std::string(kDayShop) + kShaft, csv}.calibrated();
  expect_shaft_times(learned);
  std::map<std::string, int> reasons;
  for (const calibration::SkippedRow& row : learned.skipped) ++reasons[std::string(row.reason.substr(0, 16))];
  EXPECT_THAT(reasons,
              testing::UnorderedElementsAre(testing::Pair("it repeats anoth", 1), testing::Pair("it was not clock", 1),
                                            testing::Pair("its length is a ", 12), testing::Pair("its date is far ", 1),
                                            testing::Pair("it ends before i", 1), testing::Pair("it has no order", 1)));
  EXPECT_EQ(learned.skipped.front().line, 82);
  EXPECT_EQ(learned.rows, 81);
}

TEST(Calibration, ARowThatTheTerminalEndsAtClosingIsNoMeasurement) {
  const std::string csv = shafts(40) + booked(43, "10", "lathe", morning_of(43), 45, 0, "setup") +
                          booked(43, "10", "lathe", morning_of(43) + 45, 434, pieces_of(43));
  const Calibration learned = Logged{std::string(kDayShop) + kShaft, csv}.calibrated();
  expect_shaft_times(learned);
  EXPECT_EQ(learned.skipped.size(), 1);
}

TEST(Calibration, WorkThatIsNeverCarriedOverShowsNoClosing) {
  EXPECT_EQ((Logged{"start: 2027-01-04\nmachines: {lathe: {}}", shafts(40)}.calibrated().machines.at(0).shifts), "");
  EXPECT_EQ((Logged{"start: 2027-01-04", shafts(40)}.calibrated().machines.at(0).shifts), "mon-fri 08:00-16:00");
}

TEST(Calibration, TheTimesTellWhetherTheCountsOrTheQuantityAreWrong) {
  for (const bool counts_are_wrong : {true, false}) {
    std::string csv = kLogHeader;
    for (int order = 0; order < 40; ++order) {
      const int fewer = pieces_of(order) * (6 + order % 4) / 10;
      const int made = counts_are_wrong ? pieces_of(order) : fewer;
      csv += booked(order, "10", "lathe", morning_of(order + 5), 45, 0, "setup") +
             booked(order, "10", "lathe", morning_of(order + 5) + 45, 2 * made, fewer);
    }
    // So that the log neither begins nor ends with them.
    csv += "X,other,1,10,mill,500,510,1,0,run\nY,other,1,10,mill,200000,200010,1,0,run\n";
    expect_shaft_times(Logged{std::string(kDayShop) + kShaft, csv}.calibrated());
  }
}

TEST(Calibration, ScrapReworkAndBreakdowns) {
  const auto more = [](int order, int end) {
    return booked(order, "10", "lathe", end, 12, 2, "rework") +
           (order % 4 == 0 ? fmt::format(",,,,lathe,{},{},,,down\n", end + 20, end + 50) : "") +
           booked(order, "20", "mill", end + 13, pieces_of(order), pieces_of(order) - 1, "run", 1);
  };
  const Scenario learned = Logged{std::string(kDayShop) + kTurnedAndMilled, shafts(40, more)}.learned();
  double pieces = 0;
  for (int order = 0; order < 40; ++order) pieces += pieces_of(order);
  const Product& shaft = learned.shop.parts.front();
  EXPECT_NEAR(shaft.operations.front().rework_share, 80 / pieces, 0.001);
  EXPECT_EQ(minutes(shaft.operations.front().rework_time.mean()), 6);
  EXPECT_NEAR(shaft.operations.back().scrap, 40 / pieces, 0.001);
  const Failures failures = learned.shop.machines.front().failures.value();
  EXPECT_EQ(minutes(failures.repair.mean()), 30);
  EXPECT_NEAR(minutes(failures.between.mean()), (40 * 57 + 2 * pieces) / 10, 2);
  EXPECT_FALSE(learned.shop.machines.back().failures);
}

TEST(Calibration, AWaitIsWhatTheQueueAndTheNightDoNotExplain) {
  const auto wait_of = [](const std::function<std::string(int, int)>& more) {
    return step_in(Logged{std::string(kDayShop) + kTurnedAndMilled, shafts(30, more)}.calibrated(), "shaft", "op10")
        .wait_s;
  };
  const auto milled_at = [](int order, int from) {
    return booked(order, "20", "mill", from, pieces_of(order), pieces_of(order));
  };
  EXPECT_EQ(wait_of([&](int order, int end) { return milled_at(order, end + 120); }), 7200);
  // Other work has the mill until noon.
  const auto other = [](int order, int length) {
    return fmt::format("X{},other,1,10,mill,{},{},1,0,run\n", order, morning_of(order), morning_of(order) + length + 1);
  };
  EXPECT_EQ(wait_of([&](int order, int) { return other(order, 240) + milled_at(order, morning_of(order) + 240); }), 0);
  EXPECT_EQ(wait_of([&](int order, int) { return other(order, 479) + milled_at(order, morning_of(order + 1) - 1); }),
            0);
}

TEST(Calibration, AQueueForSettersIsNoWait) {
  // The one setter is at the lathe for three days on end, while the mill stands idle.
  std::string csv = kLogHeader;
  for (int order = 0; order < 12; ++order) {
    const int monday = morning_of(5 * order);
    csv += booked(order, "10", "lathe", monday, pieces_of(order), pieces_of(order));
    csv += fmt::format("X{},other,1,10,lathe,{},{},1,0,setup\n", order, monday + pieces_of(order) + 1,
                       monday + 3 * 1440 + 1);
    csv += booked(order, "20", "mill", monday + 3 * 1440, 10, 0, "setup") +
           booked(order, "20", "mill", monday + 3 * 1440 + 10, pieces_of(order), pieces_of(order));
  }
  const auto wait_with = [&](int setters) {
    const std::string shop = fmt::format(
        "start: 2027-01-04\ncrews: {{s: {{count: {}}}}}\nmachines: {{lathe: {{setup_crew: s}}, mill: {{setup_crew: "
        "s}}}}\n",
        setters);
    return step_in(Logged{shop + kTurnedAndMilled, csv}.calibrated(), "shaft", "op10").wait_s;
  };
  EXPECT_EQ(wait_with(1), 0);
  EXPECT_GT(wait_with(2), seconds(2 * kDay));
}

TEST(Calibration, ShiftsPlacesAndPausesAreLearnedWhereNoneAreGiven) {
  // From Sunday to Thursday, three benches are taken from 07:00 to 15:00, and the press pauses for one hour in four.
  std::string csv = kLogHeader;
  for (int day = 0; day < 28; ++day) {
    const int from = day * 1440 + 420;
    for (int place = 0; place < 3 && day % 7 < 5; ++place)
      csv += fmt::format("B{}-{},p,8,10,bench,{},{},8,0,run\n", day, place, from, from + 480);
    const int pause = from + 60 + day * 50 % 300;
    if (day % 7 < 5)
      csv += fmt::format("P{0},q,6,10,press,{1},{2},3,0,run\nP{0},q,6,10,press,{3},{4},3,0,run\n", day, from, pause,
                         pause + 120, from + 481);
  }
  const Calibration learned = Logged{"start: 2027-01-03", csv}.calibrated();
  EXPECT_EQ(learned.machines.at(0).shifts, "mon-thu, sun 07:00-15:00");
  EXPECT_EQ(learned.machines.at(0).count, 3);
  EXPECT_EQ(learned.machines.at(0).worked_share, 1);
  EXPECT_EQ(learned.machines.at(1).count, 1);
  EXPECT_NEAR(learned.machines.at(1).worked_share, 0.75, 0.02);
}

TEST(Calibration, OpenOrdersGetTheirProgressAndTheTailOfTheUsualRouting) {
  const auto more = [](int order, int end) {
    return booked(order, "20", "mill", end + 120, pieces_of(order), pieces_of(order));
  };
  const Logged logged{kDayShop, shafts(25, more), "done_at: 20"};
  // Order 24 has 28 pieces. 66 minutes after it began, 10 of them are turned.
  const Scenario running = logged.learned(fmt::format("{}min", morning_of(24) + 1 + 66));
  ASSERT_EQ(running.shop.orders.size(), 1);
  EXPECT_EQ(running.shop.orders.front().name, "W24");
  EXPECT_EQ(running.shop.orders.front().done(0), 10);
  EXPECT_EQ(running.shop.orders.front().release, -std::chrono::minutes(66));
  EXPECT_EQ(running.shop.parts.front().operations.size(), 2);
  EXPECT_EQ(running.shop.clock.text(kNoTime), "Fri 2027-02-05 09:07");
  // Half an hour after its turning, 90 minutes of the wait are left.
  const Order waiting = logged.learned(fmt::format("{}min", morning_of(24) + 1 + 45 + 56 + 30)).shop.orders.at(0);
  EXPECT_EQ(waiting.at_setup, 1);
  EXPECT_EQ(minutes(waiting.wait_left.mean()), 90);
}

TEST(Calibration, TheScenariosOwnOrdersKeepTheirDatesAndLoseWhatIsDone) {
  const std::string orders =
      "\norders: {W0: {part: shaft, quantity: 10}, NEXT: {part: shaft, after: W0, due: 30d}}\nsimulation: {preference: "
      "[W0/1, NEXT/1]}";
  const Scenario learned = Logged{std::string(kDayShop) + kShaft + orders, shafts(5)}.learned();
  ASSERT_EQ(learned.shop.orders.size(), 1);
  EXPECT_TRUE(learned.shop.orders.front().after.empty());
  EXPECT_EQ(learned.shop.clock.text(learned.shop.orders.front().due), "Wed 2027-02-03 00:00");
  EXPECT_EQ(learned.dispatching.preference.size(), 1);
}

TEST(Calibration, ATableOfOrdersThatIsAsNewAsTheLogSaysWhichAreOpen) {
  const auto open_orders = [](const char* start) {
    const Folder folder;
    folder.write("orders.csv", "order,part,quantity\nA,shaft,10\n");
    folder.write("log.csv",
                 "order,part,step,machine,start,end,good\nA,shaft,10,lathe,2027-01-04 08:00,2027-01-04 09:00,10\n");
    const auto file = folder.write(
        "shop.yaml",
        fmt::format("start: {}\ntime_unit: min\n{}\ntables: {{orders: orders.csv, actuals: log.csv}}", start, kShaft));
    Problems problems;
    const Calibration learned = calibration::calibrate(Document::from_file(file, {}, problems), {}, {}, problems);
    return loaded(file, {{folder.write("learned.yaml", learned.overlay)}, {}}).shop.orders.size();
  };
  EXPECT_EQ(open_orders("2027-01-04 06:00"), 0);
  EXPECT_EQ(open_orders("2027-01-05 06:00"), 1);
}

TEST(Calibration, ThePlannedOperationsOfASetupShareItsTime) {
  const std::string part =
      "parts: {shaft: {operations: {op10: {machines: {lathe: {distribution: exponential, mean: 15s}}}, bore: "
      "{machines: lathe, time: 45s, after: op10}}}}";
  const Product shaft = Logged{kDayShop + part, shafts(40)}.learned().shop.parts.front();
  EXPECT_NEAR(seconds(shaft.operations.front().machines.front().time), 30, 0.5);
  EXPECT_NEAR(seconds(shaft.operations.back().machines.front().time), 90, 1);
}

TEST(Calibration, ASteadySupplierKeepsLeadDays) {
  std::string csv = kLogHeader;
  for (int order = 0; order < 20; ++order)
    csv +=
        booked(order, "10", "plater", morning_of(order), morning_of(order + 5) - morning_of(order), pieces_of(order));
  const Logged logged{
      "start: 2027-01-04\nmachines: {plater: {count: unlimited}}\nparts: {shaft: {routing: {machines: plater, "
      "lead_days: 2}}}",
      csv};
  EXPECT_EQ(logged.learned().shop.parts.front().operations.front().machines.front().given.lead_days, 5);
  // The one that left on the fourth Monday is back on the fifth.
  const Scenario midway = logged.learned("2027-01-25 12:00");
  EXPECT_EQ(midway.shop.clock.text(midway.shop.orders.back().back), "Mon 2027-02-01 08:01");
}

TEST(Calibration, NamesThatTheScenarioLacksAreFindings) {
  const auto more = [](int order, int end) { return booked(order, "30", "polisher", end, 7, pieces_of(order)); };
  EXPECT_EQ(codes_in(Logged{std::string(kDayShop) + kShaft, shafts(20, more)}.calibrated()),
            "unknown-machine unknown-step setup-repeated ");
  EXPECT_THAT(errors_in([] {
                Logged{"", shafts(3), "done_at: Packing"}.calibrated();
              }),
              HasSubstr("done_at: no row has the step 'Packing'"));
}

TEST(Backtest, TheErrorsAndBaselinesAreThoseOfArithmetic) {
  // Each day's order takes an hour on its own. After the cut they take two.
  std::string csv = kLogHeader;
  for (int day = 0; day < 40; ++day)
    csv += fmt::format("W{0:02},p,1,10,m,{1},{2},1,0,run\n", day, day * 1440 + 10, day * 1440 + (day < 30 ? 70 : 130));
  const std::string shop =
      "calendars: {c: {shifts: {days: daily, from: '00:00', to: '08:00'}}}\nmachines: {m: {calendar: c}}\nparts: {p: "
      "{routing: {machines: m, time: 60}}}";
  const calibration::Backtest test = Logged{shop, csv}.backtested("30d", 10);
  ASSERT_EQ(test.orders.size(), 10);
  EXPECT_EQ(minutes(test.orders[1].predicted[0]), 1440 + 70);
  EXPECT_EQ(minutes(test.orders[1].actual), 1440 + 130);
  EXPECT_EQ(test.machines.at(0).actual_s, 20 * 3600);
  EXPECT_EQ(test.coverage, 0);
  for (const calibration::Accuracy& score : test.scores) {
    EXPECT_NEAR(score.completion_error_s.value(), 3600, 1);
    EXPECT_NEAR(score.bias_s.value(), -3600, 1);
    EXPECT_NEAR(score.hours_error.value(), 0.5, 0.001);
  }
}

TEST(Backtest, UnfinishedOrdersCountAtTheWindowsEndAndSilentOnesNotAtAll) {
  const auto more = [](int order, int end) {
    return order == 2 || order >= 19 ? "" : booked(order, "20", "mill", end, 10, pieces_of(order));
  };
  const calibration::Backtest test =
      Logged{std::string(kDayShop) + kTurnedAndMilled, shafts(22, more)}.backtested("2027-02-01", 2);
  std::vector<std::string> names;
  for (const calibration::OrderForecast& order : test.orders) {
    names.push_back(order.name);
    EXPECT_EQ(order.actual, 2 * kDay);
  }
  EXPECT_THAT(names, testing::ElementsAre("W19", "W20", "W21"));
}

TEST(Backtest, ProgressFromALaterExportIsNotUsed) {
  const std::string later =
      "start: 2027-06-01\nmachines: {lathe: {}, mill: {}}\norders: {W21: {part: shaft, quantity: 57, at_step: op20}}\n";
  std::string csv = kLogHeader;
  for (int day = 1; day <= 28; ++day)
    csv += fmt::format(
        "W{0},shaft,57,10,lathe,2027-02-{0:02} 08:00,2027-02-{0:02} "
        "08:57,57,0,run\nW{0},shaft,57,20,mill,2027-02-{0:02} 08:57,2027-02-{0:02} 09:54,57,0,run\n",
        day);
  const calibration::Backtest test =
      Logged{later + "parts: {shaft: {routing: [{machines: lathe, time: 1}, {machines: mill, time: 1}]}}", csv}
          .backtested("2027-02-21", 1);
  EXPECT_EQ(minutes(test.orders.at(0).predicted[0]), 480 + 2 * 57);
}

}  // namespace
}  // namespace shoptwin
