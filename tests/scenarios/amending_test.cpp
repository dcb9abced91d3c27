// Overlays that add to a list, or amend a table, without repeating what lies below them.
#include <gmock/gmock.h>

#include "scenarios/document/yaml_writer.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

// From Monday 06:00, 20 h of work in shifts of 8 h, of which Tuesday's is closed.
constexpr const char* kShopWithHoliday = R"(
start: 2027-01-04 06:00
calendars:
  days: {shifts: {days: mon-fri, from: "06:00", to: "14:00"}, closed: 2027-01-05}
  evenings: {shifts: {days: mon-fri, from: "14:00", to: "16:00"}}
crews: {ops: {calendar: days}, late: {calendar: evenings}}
machines: {m: {calendar: days}, free: {}}
parts: {p: {routing: {machines: m, time: 20h}}}
orders: {A: {part: p}}
)";

/// Each overlay includes the one before it.
Files layered(const std::vector<std::string>& overlays) {
  Files files{{"0.yaml", kShopWithHoliday}};
  for (const std::string& overlay : overlays)
    files.insert(files.begin(), {fmt::format("{}.yaml", files.size()),
                                 fmt::format("include: {}.yaml\n{}", files.size() - 1, overlay)});
  return files;
}

double hours_with(const std::vector<std::string>& overlays) {
  return completion(simulated_files(layered(overlays)), 0) / 60;
}

constexpr const char* kFirstHour = "calendars: {days: {extra: {add: {from: 2027-01-04 14:00, to: 2027-01-04 15:00}}}}";
constexpr const char* kSecondHour =
    "calendars: {days: {extra: {add: [{from: 2027-01-04 15:00, to: 2027-01-04 16:00}]}}}";

TEST(Additions, JoinTheListBelowWhereAListWouldReplaceIt) {
  // Monday, Wednesday and 4 h of Thursday.
  EXPECT_EQ(hours_with({}), 72 + 4);
  EXPECT_EQ(hours_with({kFirstHour}), 72 + 3);
  EXPECT_EQ(hours_with({kFirstHour, kSecondHour}), 72 + 2);
  EXPECT_EQ(hours_with({kFirstHour, "calendars: {days: {extra: {from: 2027-01-04 15:00, to: 2027-01-04 16:00}}}"}),
            72 + 3);
  EXPECT_EQ(hours_with({kFirstHour, "calendars: {days: {extra: null}}", kSecondHour}), 72 + 3);
  EXPECT_EQ(hours_with({"calendars: {days: {closed: {add: 2027-01-06}}}"}), 96 + 4);
  EXPECT_EQ(hours_with({"calendars: {days: {closed: 2027-01-06}}"}), 72 + 4);
}

TEST(Additions, AMachineHasTheHoursOfAllItsCalendarsAndTheirHolidays) {
  // 10 h on Monday, none on Tuesday, 10 h on Wednesday.
  EXPECT_EQ(hours_with({"machines: {m: {calendar: [days, evenings]}}"}), 48 + 10);
  EXPECT_EQ(hours_with({"machines: {m: {calendar: {add: evenings}}}"}), 48 + 10);
  const std::string attended = "machines: {m: {calendar: {add: evenings}, crew: ops, attended: true}}";
  EXPECT_EQ(hours_with({attended}), 72 + 4);
  EXPECT_EQ(hours_with({attended, "machines: {m: {crew: {add: [late, ops]}}}"}), 48 + 10);
}

TEST(Additions, NeverTakeAnythingFromAMachine) {
  std::string told;
  const auto run = simulated_files(
      layered({"machines: {free: {calendar: {add: days}, crew: {add: ops}}, m: {crew: ops, setup_crew: {add: late}}}"}),
      &told);
  const MachineGroup& free = run.shop().machines[GroupId(1)];
  EXPECT_EQ(free.calendar, kAlwaysOpen);
  EXPECT_TRUE(free.crew.empty());
  EXPECT_THAT(told, HasSubstr("is always open"));
  EXPECT_THAT(told, HasSubstr("needs nobody"));
  EXPECT_EQ(run.shop().machines[GroupId(0)].setup_crew, (std::vector{CrewId(0), CrewId(1)}));
}

TEST(Additions, AreStoredAsTheyAreRead) {
  const auto run = simulated_files(layered({kFirstHour, "machines: {m: {calendar: {add: evenings}}}"}));
  EXPECT_EQ(completion(simulated(yaml_document(run.scenario().document.root())), 0), completion(run, 0));
}

constexpr const char* kTableShop = R"(
time_unit: min
machines: {m: {}}
tables:
  orders: {file: monday.csv, except: {Status: Closed}, ignore: Printed Date}
  routings: steps.csv
orders: {A: {quantity: 3}}
)";

Files amended(const std::string& amendments) {
  return {{"top.yaml", "include: below/shop.yaml\n" + amendments},
          {"below/shop.yaml", kTableShop},
          {"below/steps.csv", "Part,Work Center,Run Time\nP,m,10\n"},
          {"tuesday.csv",
           "Order,Part,Qty,Status,Printed "
           "Date,Rev\nA,P,1,Open,2027-01-01,x\nB,P,2,Open,2027-01-01,x\nC,P,4,Closed,2027-01-01,x\n"}};
}

constexpr const char* kTuesday =
    "amend_tables:\n  orders: {below/monday.csv: {file: tuesday.csv, ignore: {add: Rev}}}\n";

TEST(AmendedTables, AreReadInTheirOwnPlaceWithTheirOwnSettings) {
  // Monday's file is not even there. A keeps the quantity that the scenario gives it, and C is closed.
  std::string told;
  const auto run = simulated_files(amended(kTuesday), &told);
  ASSERT_EQ(run.shop().orders.size(), 2);
  EXPECT_EQ(completion(run, 1), 30 + 20);
  EXPECT_EQ(told, "");
  const std::string in_hours = std::string(kTuesday) + "  routings: {./below/steps.csv: {units: {time: h}}}\n";
  EXPECT_EQ(completion(simulated_files(amended(in_hours)), 1), 60 * (30 + 20));
}

TEST(AmendedTables, SayWhereTheyHaveNoEffect) {
  const auto said_with = [](const std::string& more) { return said_of(amended(kTuesday + more)); };
  EXPECT_THAT(said_with("  routings: {steps.csv: {units: {time: h}}}"),
              HasSubstr("no table of routings in an earlier file names 'steps.csv'"));
  EXPECT_THAT(said_with("  routings: {below/steps.csv: other.csv}"), HasSubstr("must be a map"));
  EXPECT_THAT(said_with("  routings: {below/steps.csv: {unit: h}}"),
              HasSubstr("top.yaml:4:32: error: a table has no key 'unit'"));
  EXPECT_THAT(said_with("  routing: {}"), HasSubstr("did you mean 'routings'"));
  EXPECT_THAT(errors_of("amend_tables: {orders: {a.csv: {file: b.csv}}}"), HasSubstr("comes too late"));
}

}  // namespace
}  // namespace shoptwin
