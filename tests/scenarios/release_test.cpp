// Accepted lateness, the dispatch lists, and what changed from one run to another.
#include <gmock/gmock.h>

#include "scenarios/experiment/changes.hpp"
#include "scenarios/experiment/dispatch_lists.hpp"
#include "scenarios/experiment/gate.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> verdict_codes(const std::string& yaml) {
  std::vector<std::string> codes;
  for (const Diagnostic& one : judge(simulated(yaml)).findings) codes.push_back(one.code);
  return codes;
}

TEST(AcceptedLateness, CoversTheNamedAndTheOverdueOnly) {
  const std::string shop = R"(
start: 2027-01-04 00:00
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 2h}}}
orders: {OLD: {part: p, due: 2027-01-03}, A: {part: p, due: 1h}, B: {part: p, due: 9h}}
release_checks: )";
  EXPECT_THAT(verdict_codes(shop + "{accept_late: overdue}"), ElementsAre("accepted", "late"));
  EXPECT_THAT(verdict_codes(shop + "{accept_late: [A, B]}"), ElementsAre("late", "accepted"));
  EXPECT_TRUE(judge(simulated(shop + "{accept_late: [A, Overdue]}")).ok());
  EXPECT_THAT(said_of({{"s.yaml", shop + "{accept_late: shipped}"}}),
              HasSubstr("warning: accept_late: there is no order 'shipped'"));
  // A is done at 04:00.
  EXPECT_THAT(verdict_codes(shop + "{accept_late: overdue, accept_until: {A: 2027-01-04 04:00}}"),
              ElementsAre("accepted", "accepted"));
  EXPECT_THAT(verdict_codes(shop + "{accept_late: overdue, accept_until: {A: 2027-01-04 03:59}}"),
              ElementsAre("accepted", "late"));
}

/// The findings on an order whose first step scraps so much. Its second scraps nothing.
std::string shortage_of(const char* scrap, const char* order, const char* on_time = "95%") {
  std::string text;
  const auto run = simulated(fmt::format(R"(
machines: {{m: {{}}}}
parts: {{p: {{routing: [{{machines: m, time: 1, scrap: {}}}, {{machines: m, time: 1}}]}}}}
orders: {{A: {{part: p, {}}}}}
simulation: {{replications: 400}}
release_checks: {{on_time: {}}})",
                                         scrap, order, on_time));
  for (const Diagnostic& one : judge(run).findings) text += one.code + ": " + one.message;
  return text;
}

TEST(Shortage, IsFoundWhereTheOrderIsCompleteLessOftenThanItMustBeOnTime) {
  // Ten pieces are all good in 48% of the runs at 7% scrap, and in 99% at 0.1%.
  EXPECT_THAT(shortage_of("7%", "quantity: 10"), testing::StartsWith("short: order A loses 0.7"));
  EXPECT_EQ(shortage_of("7%", "quantity: 10", "30%"), "");
  EXPECT_EQ(shortage_of("0.1%", "quantity: 10"), "");
  EXPECT_EQ(shortage_of("7%", "quantity: 10, remake: true"), "");
  EXPECT_EQ(shortage_of("7%", "quantity: 10, at_step: op20"), "");
}

TEST(Shortage, SaysHowManyPiecesToBegin) {
  // Ten good ones come of 11 pieces with a chance of 82.3%, of 12 with 95.3%, of 14 with 99.8% and of 15 with 99.96%.
  EXPECT_THAT(shortage_of("7%", "quantity: 10"), HasSubstr("begin 12 pieces for a 95% chance of 10 good ones"));
  EXPECT_THAT(shortage_of("7%", "quantity: 10", "80%"), HasSubstr("begin 11 pieces"));
  EXPECT_THAT(shortage_of("7%", "quantity: 10", "100%"), HasSubstr("begin 15 pieces for a 99.9% chance"));
  // Two are lost, and the others safe. Two good ones come of 2 pieces with 86.5%, and of 3 with 98.6%.
  EXPECT_THAT(shortage_of("7%", "quantity: 10, closed: op10, progress: {op10: 8}"),
              HasSubstr("begin 3 more pieces at its first step"));
  EXPECT_THAT(shortage_of("100%", "quantity: 10"), HasSubstr("no number of pieces would be enough"));
}

TEST(DispatchLists, AreOnMeanTimesAndEndAfterSoManyWorkingDays) {
  const auto run = simulated(R"(
start: 2027-01-08 08:00
calendars: {days: {shifts: {days: mon-fri, from: "08:00", to: "16:00"}}}
machines: {saw: {calendar: days, setup_time: 60, failures: {between: 30, repair: 500}}, mill: {calendar: days}}
parts: {p: {routing: [{machines: saw, time: {distribution: exponential, mean: 30}, scrap: 50%}, {machines: mill, time: 1}]}, q: {routing: {machines: saw, time: 600}}}
orders: {A: {part: p, quantity: 10, pieces_done: 4, due: 2027-01-08 09:00}, B: {part: q}, C: {part: p}, D: {part: q}}
)");
  // A goes on for 3 h without a changeover. B takes 11 h, until Monday 14:00, C one and a half, and D begins at 15:30.
  const std::vector<DispatchList> lists = dispatch_lists(run, 2);
  ASSERT_EQ(lists[0].turns.size(), 4);
  EXPECT_EQ(dispatch_lists(run, 1)[0].turns.size(), 2);
  const Dispatched& first = lists[0].turns[0];
  EXPECT_EQ(std::tuple(first.pieces, minutes(first.changeover), minutes(first.running), first.is_late, first.next),
            std::tuple(6, 0.0, 180.0, true, GroupId(1)));
  const Dispatched& second = lists[0].turns[1];
  EXPECT_EQ(std::tuple(minutes(second.start), minutes(second.changeover), minutes(second.running), second.next),
            std::tuple(180.0, 60.0, 600.0, GroupId()));
  const Dispatched& milled = lists[1].turns.at(0);
  EXPECT_EQ(std::tuple(milled.pieces, milled.now_at, milled.now_at_setup), std::tuple(10, GroupId(0), 0));
}

TEST(DispatchLists, HaveEachLotOfAChargeAndEachFirstPiece) {
  const auto lists = dispatch_lists(simulated(R"(
machines: {mill: {first_piece: {machine: cmm, time: 20}}, cmm: {}, furnace: {charge: {pieces: 10}}}
parts: {p: {routing: {machines: mill, time: 60}}, q: {routing: {machines: furnace, time_per_load: 100}}}
orders: {A: {part: p, quantity: 2}, B: {part: q, quantity: 3}, C: {part: q, quantity: 4}}
)"),
                                    1);
  ASSERT_EQ(lists[1].turns.size(), 1);
  EXPECT_EQ(
      std::tuple(lists[1].turns[0].inspects, minutes(lists[1].turns[0].start), minutes(lists[1].turns[0].running)),
      std::tuple(true, 60.0, 20.0));
  ASSERT_EQ(lists[2].turns.size(), 2);
  for (const Dispatched& turn : lists[2].turns) EXPECT_EQ(minutes(turn.running), 100);
}

TEST(OrderChanges, GoByCalendarDatesWhateverTheStarts) {
  const std::string shop = "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 24h}}}\n";
  const auto monday = simulated(shop + R"(start: 2027-01-04 00:00
orders: {GONE: {part: p}, SAME: {part: p}, LATE: {part: p, due: 2027-01-06}, SAFE: {part: p, due: 2027-01-06}, MOVED: {part: p}})");
  // The same instant as Tuesday 00:00 in UTC.
  const auto tuesday = simulated(shop + R"(start: 2027-01-05 01:00
timezone: Europe/Berlin
orders: {SAME: {part: p}, SAFE: {part: p, due: 2027-01-07 01:00}, NEW: {part: p}, LATE: {part: p, due: 2027-01-06}, MOVED: {part: p}})");
  std::vector<std::string> told;
  for (const OrderChange& one : order_changes(monday, tuesday)) {
    told.push_back(fmt::format("{} {} {} {}", one.order().name, kChangeNames[static_cast<std::size_t>(one.kind)],
                               one.a.mean_s.value_or(-86'400) / 86'400, one.slip_s().value_or(0) / 86'400));
  }
  EXPECT_THAT(told, ElementsAre("LATE late 2 2", "SAFE safe 3 -1", "MOVED later 4 1", "NEW new -1 0", "GONE gone 0 0",
                                "SAME same 1 0"));
}

}  // namespace
}  // namespace shoptwin
