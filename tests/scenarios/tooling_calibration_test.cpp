// What is learned from the log of a shop that has tool sets, magazines, pools, skills and material dates.
#include <gmock/gmock.h>

#include "tests/support/calibrating.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// A log of orders for ten pieces, which come ten hours apart.
struct CellLog {
  std::string csv = "order,part,quantity,step,machine,start (min),end (min),good,kind\n";

  /// `from` counts from when the order came.
  void add(int order, const char* part, const char* step, const char* machine, int from, int length,
           const char* kind = "run") {
    const int start = 600 * order + from + 1;
    csv += fmt::format("W{},{},10,{},{},{},{},{},{}\n", order, part, step, machine, start, start + length,
                       std::string_view(kind) == "setup" ? 0 : 10, kind);
  }
};

template <class AddRows>
std::string cell_log(int orders, AddRows add_rows) {
  CellLog log;
  for (int order = 0; order < orders; ++order) add_rows(log, order);
  return log.csv;
}

constexpr const char* kCellBasics = R"(
start: 2027-01-04
calendars:
  always: {shifts: {days: mon-sun, from: "00:00", to: "24:00"}}
  mondays: {shifts: {days: mon, from: "00:00", to: "01:00"}}
simulation: {replications: 2}
)";

Logged cell_with(const std::string& yaml, std::string csv) { return {kCellBasics + yaml, std::move(csv)}; }

const Operation& first_step_in(const Scenario& learned, std::size_t part = 0) {
  return learned.shop.parts.at(part).operations.at(0);
}

double setup_min_of(const Scenario& learned, std::size_t part = 0) {
  return minutes(first_step_in(learned, part).machines.at(0).given.setup_time.mean());
}

double piece_min_of(const Scenario& learned) {
  return minutes(first_step_in(learned).machines.at(0).given.time.mean());
}

std::string findings_of(const calibration::Calibration& learned) {
  std::string text;
  for (const Diagnostic& finding : learned.findings) text += fmt::format("{}: {}\n", finding.code, finding.message);
  return text;
}

TEST(ToolingCalibration, EachToolOfASetKeepsItsShareOfTheTime) {
  const std::string csv = cell_log(40, [](CellLog& log, int order) { log.add(order, "p", "op10", "m", 0, 80); });
  for (const char* part :
       {"routing: {machines: m, tool_set: {A: 1, B: 3}}", "routing: {machines: [m, n], tool_set: {A: 1, B: 3}}",
        "operations: {op10: {machines: [m, n], tool_set: {A: 1, B: 3}}}"}) {
    const Logged logged = cell_with(
        fmt::format("machines: {{m: {{calendar: always}}, n: {{}}}}\ntools: {{A: {{}}, B: {{}}}}\nparts: {{p: {{{}}}}}",
                    part),
        csv);
    const Scenario learned = logged.learned();
    const std::vector<SetTool>& tools = first_step_in(learned).tool_set;
    EXPECT_NEAR(minutes(tools.at(0).time.value_or(RandomDuration()).mean()), 2, 0.02) << part;
    EXPECT_NEAR(minutes(tools.at(1).time.value_or(RandomDuration()).mean()), 6, 0.06) << part;
    EXPECT_EQ(errors_in([&] { logged.backtested("10d", 5); }), "");
  }
}

TEST(ToolingCalibration, ToolTimesThatDifferBetweenMachinesGetTheMeanAndAFinding) {
  const Logged logged = cell_with(
      "machines: {m: {calendar: always}, n: {calendar: always}}\ntools: {A: {}}\n"
      "parts: {p: {routing: {machines: [m, n], tool_set: {A: 5}}}}",
      cell_log(60, [](CellLog& log, int order) {
        log.add(order, "p", "op10", order % 2 == 0 ? "m" : "n", 0, order % 2 == 0 ? 40 : 80);
      }));
  EXPECT_NEAR(piece_min_of(logged.learned()), 6, 0.1);
  EXPECT_THAT(codes_in(logged.calibrated()), HasSubstr("tool-times"));
}

TEST(ToolingCalibration, OnlyReplacementsThatStopTheMachineAreTakenOffItsTime) {
  // A piece takes 7 minutes. Without sisters, one of them goes on replacing the two tools.
  const std::string csv = cell_log(40, [](CellLog& log, int order) { log.add(order, "p", "op10", "m", 0, 70); });
  for (const auto& [sisters, piece_min] : {std::pair{0, 6.0}, {1, 7.0}}) {
    const Logged logged = cell_with(fmt::format("machines: {{m: {{calendar: always}}}}\n"
                                                "tools: {{A: &t {{life: 60, replace_time: 10, sisters: {}}}, B: *t}}\n"
                                                "parts: {{p: {{routing: {{machines: m, time: 6, tool_set: [A, B]}}}}}}",
                                                sisters),
                                    csv);
    EXPECT_NEAR(piece_min_of(logged.learned()), piece_min, 0.05);
  }
}

TEST(ToolingCalibration, ToolLoadsAreNotLearnedAsSetupTime) {
  // Two parts take turns, and share the tool B. Each setup takes 43 minutes.
  const std::string csv = cell_log(60, [](CellLog& log, int order) {
    log.add(order, order % 2 == 0 ? "p" : "q", "op10", "m", 0, 43, "setup");
    log.add(order, order % 2 == 0 ? "p" : "q", "op10", "m", 43, 20);
  });
  // With three pockets, only the first setups load anything.
  for (const auto& [pockets, setup_min] : {std::pair{2, 33.0}, {3, 42.5}}) {
    const Logged logged =
        cell_with(fmt::format("machines: {{m: {{calendar: always, magazine: {}, tool_load_time: 10}}}}\n"
                              "tools: {{A: {{}}, B: {{}}, C: {{}}}}\n"
                              "parts: {{p: {{routing: {{machines: m, setup_time: 35, time: 2, tool_set: [A, B]}}}},\n"
                              "  q: {{routing: {{machines: m, setup_time: 35, time: 2, tool_set: [B, C]}}}}}}",
                              pockets),
                  csv);
    EXPECT_NEAR(setup_min_of(logged.learned(), 1), setup_min, 0.4);
    EXPECT_THAT(findings_of(logged.calibrated()),
                HasSubstr("not-learned: the log does not show which tools were loaded"));
  }
}

constexpr const char* kPoolOfFour =
    "machines: {m: {pool: 4, calendar: always, setup_time: 30}}\n"
    "parts: {p: {routing: {machines: m, setup_time: 20, time: 5}}}";

TEST(ToolingCalibration, APoolsCyclesAreLearnedAndItsSetupsAreKept) {
  // Each lot is set up at the station while the spindle cuts the one before.
  const Logged logged = cell_with(kPoolOfFour, cell_log(40, [](CellLog& log, int order) {
                                    log.add(order, "p", "op10", "m", 0, 301, "setup");
                                    log.add(order, "p", "op10", "m", 400, 550);
                                  }));
  const Scenario learned = logged.learned();
  EXPECT_NEAR(piece_min_of(learned), 55, 1);
  const MachineGroup& pool = learned.shop.machines.at(0);
  EXPECT_EQ(std::tuple(setup_min_of(learned), minutes(pool.setup_time.mean()), pool.count, pool.efficiency),
            std::tuple(20, 30, 1, 1));
  EXPECT_THAT(findings_of(logged.calibrated()), AllOf(HasSubstr("which pallets"), Not(HasSubstr("pool-times"))));
}

TEST(ToolingCalibration, JobsThatOverlapInAPoolAreNeitherMachinesNorTimes) {
  const Logged logged =
      cell_with(kPoolOfFour, cell_log(40, [](CellLog& log, int order) { log.add(order, "p", "op10", "m", 0, 1500); }));
  const Scenario learned = logged.learned();
  EXPECT_EQ(std::tuple(piece_min_of(learned), setup_min_of(learned), learned.shop.machines.at(0).count),
            std::tuple(5, 20, 1));
  EXPECT_FALSE(first_step_in(learned).machines.at(0).given.time.random());
  EXPECT_EQ(codes_in(logged.calibrated()), "pool-times ");
  EXPECT_TRUE(logged.backtested("10d", 5).machines.empty());
}

TEST(ToolingCalibration, PreparationAndASkillsHoursAreNotLearnedAsAWait) {
  const auto wait_h = [](const char* keys, int (*gap_of)(int)) {
    const Logged logged =
        cell_with(fmt::format("machines: {{m: {{calendar: always}}, n: {{calendar: always}}}}\ncrews: {{welders: "
                              "{{calendar: mondays}}}}\n"
                              "parts: {{p: {{routing: [{{machines: m, time: 2}}, {{machines: n, time: 0.1, {}}}]}}}}",
                              keys),
                  cell_log(40, [&](CellLog& log, int order) {
                    log.add(order, "p", "op10", "m", 0, 20);
                    log.add(order, "p", "op20", "n", gap_of(order), 1);
                  }));
    return minutes(first_step_in(logged.learned()).wait_time.mean()) / 60;
  };
  const auto four_hours = [](int) { return 260; };
  EXPECT_NEAR(wait_h("", four_hours), 4, 0.1);
  EXPECT_EQ(wait_h("prepare_time: 4h", four_hours), 0);
  // The lots of a week are done one after another, early on the next Monday.
  const auto until_monday = [](int order) { return 10'080 - 600 * order % 10'080 + order % 17; };
  EXPECT_GT(wait_h("", until_monday), 48);
  EXPECT_EQ(wait_h("crew: welders", until_monday), 0);
}

TEST(ToolingCalibration, NoOverlayAsksForPeopleOrToolsThatTheShopLacks) {
  // The log has the step on a machine without a crew, and two jobs at once on one that has the only copy of a tool.
  const Logged logged = cell_with(
      "crews: {c: {count: 2}}\ntools: {A: {count: 1}}\n"
      "machines: {m: {count: 1, crew: c, resident: A}, n: {calendar: always}}\n"
      "parts: {p: {routing: {machines: m, time: 2, people: 2}}}",
      cell_log(60, [](CellLog& log, int order) {
        log.add(order, "p", "op10", order % 5 == 0 ? "n" : "m", 0, order % 5 == 0 ? 20 : 1150);
      }));
  const Scenario learned = logged.learned();
  EXPECT_EQ(std::tuple(first_step_in(learned).machines.size(), learned.shop.machines.at(0).count), std::tuple(1U, 1));
  EXPECT_THAT(findings_of(logged.calibrated()),
              HasSubstr("more-at-once: the log has more jobs at once than the `count` of m, but that is kept"));
  EXPECT_EQ(errors_in([&] { logged.backtested("10d", 5); }), "");
}

TEST(ToolingCalibration, AMaterialDateStaysWhereItIsUnlessTheOrderHasBegun) {
  const Logged logged = cell_with(
      "machines: {m: {calendar: always, loaded: A}}\ntools: {A: {}}\nparts: {p: {routing: {machines: m, time: 2}}}\n"
      "orders: {W30: {part: p, quantity: 10, material_date: 100d}, later: {part: p, material_date: 30d}}",
      cell_log(40, [](CellLog& log, int order) { log.add(order, "p", "op10", "m", 0, 20); }));
  const Scenario learned = logged.learned("10d");
  EXPECT_EQ(learned.shop.orders.at(1).material_date, 20 * kDay);
  EXPECT_THAT(findings_of(logged.calibrated()), HasSubstr("the tools that are `loaded` in m"));
  // The log shows that its material had come by then.
  const calibration::Backtest test = logged.backtested("10d", 5);
  const auto order = std::ranges::find(test.orders, "W30", &calibration::OrderForecast::name);
  ASSERT_NE(order, test.orders.end());
  EXPECT_NEAR(minutes(order->predicted[0]), minutes(order->actual), 1);
}

}  // namespace
}  // namespace shoptwin
