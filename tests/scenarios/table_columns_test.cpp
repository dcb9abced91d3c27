// Columns whose headers would mislead, and whose cells show what they are.
#include <gmock/gmock.h>

#include "tests/support/exports.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

TEST(MachineColumn, IsNeverAColumnOfTimes) {
  for (const char* routings : {
           "Part,Work Center,Machine (min)\nhub,saw,3\n",
           "Part,Machine Hours,Work Center\nhub,0.05,saw\n",
           "Part,Machine,Unit,Work Center\nhub,180,s,saw\n",
           "Part,Operation (min),Work Center\nhub,3,saw\n",
           "Part,Machines,Work Center,Run\nhub,2,saw,3\n",
           "Part,Machine(s),Run\nhub,saw,3\n",
           "Part,Stanowisko,Machine (min)\nhub,saw,3\n",
           "Stückliste/ID,Arbeitsplatz/Name,Manuelle Dauer\nhub,saw,3\n",
           "product_tmpl_id,operation_ids/name,operation_ids/workcenter_id,operation_ids/"
           "time_cycle_manual\nhub,Cut,saw,3\n",
           "Produkt,Vorgänge/Vorgang,Vorgänge/Arbeitsplatz,Vorgänge/Manuelle Dauer\nhub,Sägen,saw,3\n",
           "Item,Material,Work Center,Proc_Time_per_Unit\n10,hub,saw,3\n",
       }) {
    EXPECT_EQ(std::pair(Exports{routings}.makespan(), Exports{routings}.said()), std::pair(30.0, std::string()))
        << routings;
  }
  const Exports bare{"Part,Machine,Work Center\nhub,3,saw\n"};
  EXPECT_EQ(bare.makespan(), 30);
  EXPECT_THAT(bare.said(), HasSubstr("'Machine' is read as the time for each piece"));
  EXPECT_EQ((Exports{.routings = "Part,Machine,Work Center,Run\nhub,101,sawing,3\n",
                     .yaml = "time_unit: min\nmachines: {101: {}}"}
                 .route()),
            "101");
}

TEST(MachineColumn, MayHoldAListInBrackets) {
  const auto route = [](const char* cell) {
    return Exports{.routings = fmt::format("Part;Machines;Run (min)\nhub;{};3\n", cell),
                   .yaml = "machines: {M1: {}, M2: {}, Big Lathe: {}, Lathe 2: {}, '[old]': {}}"}
        .route();
  };
  for (const char* cell : {"[M2 M1]", "['M2', 'M1']", "['M2' 'M1']", "(m2, M1)", "{M2|M1}"})
    EXPECT_EQ(route(cell), "M2|M1") << cell;
  EXPECT_EQ(route("[Big Lathe Lathe 2 M1]"), "Big Lathe|Lathe 2|M1");
  EXPECT_EQ(route("[Big Lathe]"), "Big Lathe");
  EXPECT_EQ(route("[old]"), "[old]");
  EXPECT_THAT(errors_in([&] { route("[M1 M9]"); }), HasSubstr("there is no machine 'M9'"));
}

TEST(Flags, AFixedTimeIsATickBoxOrATimeByItsCells) {
  const auto makespan = [](const char* header, const char* first, const char* second) {
    return Exports{fmt::format("Part,Machine,Operation Time,Base Qty,{}\nhub,saw,20,2,{}\nhub,mill,3,1,{}\n", header,
                               first, second)}
        .makespan();
  };
  EXPECT_EQ(makespan("Fixed Time", "1", "0"), 20 + 30);
  EXPECT_EQ(makespan("Fixed Time (Operations)", "X", ""), 20 + 30);
  EXPECT_EQ(makespan("Fixed Time", "TRUE", "TRUE"), 20 + 3);
  EXPECT_EQ(makespan("Fixed Time", "15", "1"), 100 + 15 + 30 + 1);
  EXPECT_EQ(makespan("Fixed Time (h)", "1", "0"), 100 + 60 + 30);
}

TEST(Flags, ACandidateDoesNotTakeOverTheOtherKindOfTime) {
  const Shop shop =
      Exports{"Part,Op,Machine,Run,Fixed Time\nhub,10,saw,2,0\nhub,10,mill,30,1\nhub,20,saw,30,1\nhub,20,mill,2,0\n"}
          .shop();
  const auto on_mill = [&](int step) {
    const MachineOption& on = shop.parts.at(0).operations.at(step).machines.at(1);
    return std::pair(minutes(on.time), minutes(on.lot_time));
  };
  EXPECT_EQ(on_mill(0), std::pair(0.0, 30.0));
  EXPECT_EQ(on_mill(1), std::pair(2.0, 0.0));
}

TEST(Flags, AnyOtherIsNamedAndIsNoTime) {
  const auto with = [](const char* header, const char* first, const char* second) {
    return Exports{fmt::format("Part,Machine,Run,{}\nhub,saw,2,{}\nhub,mill,3,{}\n", header, first, second)};
  };
  for (const Exports& flagged : {with("Setup", "1", "0"), with("Setup", "X", ""), with("Wait", "0", "1"),
                                 with("Outsourced", "yes", "no"), with("Phantom", "", "x")}) {
    EXPECT_EQ(flagged.makespan(), 50) << flagged.routings;
    EXPECT_THAT(flagged.said(), HasSubstr("looks like a tick box")) << flagged.routings;
  }
  for (const Exports& plain :
       {with("Plant", "1", "1"), with("Phantom", "0", "0"), with("Axis", "X", "Y"), with("Setup (h)", "1", "0")})
    EXPECT_EQ(plain.said(), "") << plain.routings;
}

TEST(BaseQuantity, MayHaveDecimalsOrItsUnit) {
  for (const auto& [cell, makespan] :
       {std::pair{"2,5", 40}, {"0,5", 200}, {"100 ST", 1}, {"0", 100}, {"1.000,000", 0}}) {
    const Exports based{fmt::format("Part;Machine;Base Quantity;Run\nhub;saw;{};10\n", cell)};
    EXPECT_NEAR(based.makespan(), makespan, 0.11) << cell;
    EXPECT_EQ(based.said(), "") << cell;
  }
  EXPECT_THAT(Exports{"Part;Machine;Base Quantity;Run\nhub;saw;2.500;10\n"}.said(),
              HasSubstr("'2.500' is read as 2500"));
  EXPECT_THAT(Exports{"Part,Machine,Base Quantity,Run (min/100)\nhub,saw,5,10\n"}.said(),
              HasSubstr("for 100 pieces by its unit, and for 5"));
  EXPECT_THAT(Exports{"Part,Machine,Base Quantity,Run\nhub,saw,-2,10\n"}.said(),
              HasSubstr("r.csv:2:3: error: per: '-2' is negative"));
}

}  // namespace
}  // namespace shoptwin
