// What a table means, where its headers alone would mislead. Unless a test says otherwise, there is one order for ten
// hubs, and bare numbers are minutes.
#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

struct Exports {
  std::string routings;
  std::string settings{};  ///< Of the routings.
  std::string orders = "Job,Part,Qty\nJ1,hub,10\n";
  std::string order_settings{};
  std::string yaml = "time_unit: min\nmachines: {saw: {}, lathe: {}, mill: {}}";
  std::string machines{};

  Files files() const {
    return {{"shop.yaml",
             fmt::format(
                 "start: 2027-01-04\n{}\ntables:\n  orders: {{file: o.csv, {}}}\n  routings: {{file: r.csv, {}}}\n{}",
                 yaml, order_settings, settings, machines.empty() ? "" : "  machines: m.csv")},
            {"o.csv", orders},
            {"r.csv", routings},
            {"m.csv", machines}};
  }
  std::string said() const { return said_of(files()); }
  Shop shop() const { return simulated_files(files()).shop(); }
  double makespan() const { return minutes(outcome_of(simulated_files(files())).makespan); }
  /// The first order's steps, like "saw > lathe|mill".
  std::string route() const {
    const Shop read = shop();
    std::string text;
    for (const Operation& step : read.parts[read.orders.at(0).part].operations) {
      for (const MachineOption& on : step.machines)
        text += (&on != &step.machines.front() ? "|" : text.empty() ? "" : " > ") + read.machines[on.machine].name;
    }
    return text;
  }
};

TEST(StepColumn, IsTheOneThatVariesWithinAPart) {
  for (const char* routings : {
           "Material,Sequence,Activity,Work center,Run\nhub,0,0020,lathe,2\nhub,0,0010,saw,1\n",
           "Material,Sequence,Operation/Activity,Work center,Run\nhub,000000,20,lathe,2\nhub,000000,10,saw,1\n",
           "Part,Op No,Seq,Machine,Run\nhub,20,1,lathe,2\nhub,10,1,saw,1\n",
           "Part,Op No,Seq,Machine,Run\nhub,1,20,lathe,2\nhub,1,10,saw,1\n",
           "Part,Op No,Operation,Machine,Run\nhub,,20,lathe,2\nhub,,10,saw,1\n",
           "Part,Step,Seq,Machine,Run\nhub,Turn,2,lathe,2\nhub,Cut,1,saw,1\n",
           "Part,Operation,Machine,Run\nhub,Op 20,lathe,2\nhub,Op 10,saw,1\n",
           "Part,Op No,Machine,Run\nhub,20.0,lathe,2\nhub,10.0,saw,1\n",
           "Part;Op No;Machine;Run\nhub;20,000;lathe;2,0\nhub;10,000;saw;1,0\n",
           "name,sequence,workcenter_id,time_cycle_manual,bom_id\nCut,100,saw,1,hub\nTurn,100,lathe,2,hub\n",
       }) {
    EXPECT_EQ(Exports{routings}.route(), "saw > lathe") << routings;
    EXPECT_EQ(Exports{routings}.said(), "") << routings;
  }
}

TEST(StepColumn, ASecondSequenceIsABranchThatOnlyTheUserCanChoose) {
  Exports both{
      "Material,Sequence,Activity,Work "
      "center,Run\nhub,0,10,saw,1\nhub,0,20,lathe,2\nhub,0,30,saw,1\nhub,1,25,mill,2\n"};
  EXPECT_THAT(both.said(), HasSubstr("`only: {Sequence: 0}`"));
  both.settings = "only: {Sequence: 0}";
  EXPECT_EQ(std::pair(both.route(), both.said()), std::pair(std::string("saw > lathe > saw"), std::string()));
}

TEST(StepColumn, AnUnusedOneThatNumbersTheRowsIsTakenOrNamed) {
  Exports numbered{"Part,Pos,Machine,Run\nhub,3,mill,1\nhub,1,saw,1\nhub,2,lathe,1\n"};
  EXPECT_EQ(numbered.route(), "saw > lathe > mill");
  EXPECT_THAT(numbered.said(), HasSubstr("'Pos' numbers the rows of each routing, so the steps go by it"));
  numbered.settings = "ignore: Pos";
  EXPECT_EQ(numbered.route() + numbered.said(), "mill > saw > lathe");
  // So few small numbers could be anything.
  const Exports by_chance{"Part,People,Machine,Run\nhub,2,saw,1\nhub,1,lathe,1\n"};
  EXPECT_EQ(by_chance.route(), "saw > lathe");
  EXPECT_THAT(by_chance.said(), HasSubstr("`columns: {step: People}`"));
  const Exports current{"Part,Krok,Machine,Run\nhub,100,saw,1\nhub,200,lathe,2\n", "",
                        "Job,Part,Qty,Current Op\nJ1,hub,10,200.0\n"};
  EXPECT_EQ(std::pair(current.makespan(), current.said()), std::pair(20.0, std::string()));
}

TEST(SameStep, DifferentOperationsAreRunInTurnAndLikeOnesAreCandidates) {
  const auto with = [](const char* step, const char* first, const char* second, const char* settings = "") {
    return Exports{fmt::format("Part,{},Description,Machine,Run\nhub,1,Cut,saw,1\nhub,2,{},lathe,2\nhub,2,{},mill,3\n",
                               step, first, second),
                   settings};
  };
  for (const Exports& two : {with("Sequence ID", "Drill", "Tap"), with("Op No", "Drill", "Tap"),
                             with("Sequence", "Rough turn", "Finish turn")}) {
    EXPECT_EQ(two.route(), "saw > lathe > mill") << two.routings;
    EXPECT_THAT(two.said(), AllOf(HasSubstr("r.csv:4:2: warning: lines 3 and 4"), HasSubstr("run in turn")));
  }
  for (const Exports& one : {with("Sequence", "Drill", "Drilling on the mill"),
                             with("Op No", "Drill 3-axis", "Drill 5-axis"), with("Op No", "Drill", "Bore (alt)")}) {
    EXPECT_EQ(one.route(), "saw > lathe|mill") << one.routings;
    EXPECT_THAT(one.said(), AllOf(HasSubstr("another candidate machine"), HasSubstr("`same_step: in-turn`")));
  }
  EXPECT_EQ(with("Op No", "Drill", "DRILL").said(), "");
  for (const auto& [settled, route] :
       {std::pair{with("Op No", "Drill", "Tap", "same_step: candidates"), "saw > lathe|mill"},
        {with("Op No", "Drill", "Drill", "same_step: in-turn"), "saw > lathe > mill"}})
    EXPECT_EQ(settled.route() + settled.said(), route);
  EXPECT_EQ(Exports{"Part,Seq,Task,Machine,Run\nhub,1,Cut,saw,1\nhub,2,Drill,mill,2\nhub,2,Tap,mill,3\n"}.route(),
            "saw > mill > mill");
}

TEST(SameStep, RoutingsThatShrinkToOneStepAreNamed) {
  const Exports one{"Part,Op No,Machine,Run\nhub,10,saw,1\nhub,10,lathe,2\nhub,10,mill,3\n"};
  EXPECT_EQ(one.route(), "saw|lathe|mill");
  EXPECT_THAT(one.said(),
              AllOf(HasSubstr("every routing has become one step"), HasSubstr("'Op No'"), HasSubstr("on line 4")));
  Exports unsorted{"Part,Sequence,Machine,Run\nhub,100,saw,1\nhub,100,lathe,2\n"};
  EXPECT_EQ(unsorted.route(), "saw > lathe");
  EXPECT_THAT(unsorted.said(), HasSubstr("'Sequence' does not vary within a routing"));
  unsorted.settings = "same_step: candidates";
  EXPECT_EQ(unsorted.route() + unsorted.said(), "saw|lathe");
  EXPECT_THAT(Exports{"Part,Op No,Machine,Run\nhub,30,saw,1\npin,10,lathe,2\ncap,40,mill,3\n"}.said(),
              HasSubstr("every routing has only one step"));
}

TEST(Links, StepsThatLeaveTheChainAreSaidToRunInTurn) {
  const auto said = [](const char* header, const char* a, const char* b, const char* c, const char* settings = "") {
    return Exports{fmt::format("Part,Op No,{},Machine,Run\nhub,10,{},saw,1\nhub,20,{},lathe,1\nhub,30,{},mill,1\n",
                               header, a, b, c),
                   settings}
        .said();
  };
  EXPECT_THAT(said("Next Operation No.", "20|30", "", ""), AllOf(HasSubstr("r.csv:2:3"), HasSubstr("run in turn")));
  EXPECT_THAT(said("Nächste Arbeitsgangnr.", "20..30", "", ""), HasSubstr("run in turn"));
  EXPECT_THAT(said("Previous Operation No.", "", "10", "10"), HasSubstr("r.csv:4:3"));
  EXPECT_THAT(said("Volgende", "20|30", "", ""), HasSubstr("`ignore: Volgende`"));
  EXPECT_EQ(said("Next Operation No.", "20", "30", ""), "");
  EXPECT_EQ(said("Next Operation No.", "20|30", "", "", "ignore: Next Operation No."), "");
}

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

TEST(Spellings, AreOneNameWithinTheTables) {
  for (const char* other : {"HUB", "h ub", "Ｈｕｂ"}) {
    const Exports spelt{fmt::format("Part,Op,Machine,Run\n{},10,SAW,1\nhub,20,Lathe ,2\n", other)};
    EXPECT_EQ(spelt.route() + spelt.said(), "saw > lathe") << other;
  }
  EXPECT_EQ(Exports{"Part,Machine,Run\nHub,saw,1\nHUB,mill,2\n"}.route(), "saw > mill");
  EXPECT_EQ(Exports{"Job,Op,Machine,Run (min/pc)\nj1,10,saw,1\nJ 1,20,mill,2\n"}.route(), "saw > mill");
  const Exports assembly{"Part,Machine,Run\nhub,saw,1\n", "",
                         "Job,Part,Qty,Predecessor\nJ1,hub,1,[j2 j3]\nJ2,hub,1,\nJ3,hub,1,\n"};
  EXPECT_EQ(assembly.shop().orders.at(0).after.size(), 2U);
  const auto run = simulated_files(Exports{"Part,Op,Machine,Run\nHUB,10,saw,1\nhub,20,mill,2\n"}.files());
  EXPECT_THAT(run.scenario().document.tables().at(1).notes, testing::ElementsAre("'HUB' is read as 'hub'"));
}

TEST(Spellings, ThatDifferInASignAreTwoNamesButAreNamedIfOneIsIdle) {
  Exports stray{"Part,Op,Machine,Run\nhub.,10,saw,1\nhub,20,mill,2\n"};
  EXPECT_EQ(stray.route(), "mill");
  EXPECT_THAT(stray.said(), HasSubstr("`values: {part: {hub.: hub}}`"));
  stray.settings = "values: {part: {hub.: hub}}";
  EXPECT_EQ(stray.route() + stray.said(), "saw > mill");
  EXPECT_EQ(Exports{"Part,Op,Machine,Run\nh-ub,10,saw,1\nhub,10,mill,2\n"}.said(), "");
}

TEST(Spellings, GoByAnOrderInAFileAboveTheTable) {
  const auto run = simulated_files({{"top.yaml", "include: shop.yaml\norders: {J: {part: Hub}}"},
                                    {"shop.yaml", "machines: {saw: {}}\ntables: {routings: r.csv}"},
                                    {"r.csv", "Part,Op,Machine,Run (min)\nHUB,10,saw,1\nhub,20,saw,2\n"}});
  EXPECT_EQ(completion(run, 0), 3);
}

TEST(Spellings, StayApartWhereTheShopHasBoth) {
  const std::string whole = "Part,Op,Machine,Run\nHUB,10,saw,1\nhub,10,mill,2\n";
  const std::string halves = "Part,Op,Machine,Run\nHUB,10,saw,1\nhub,20,mill,2\n";
  const std::string both = "Job,Part\nJ1,hub\nJ2,HUB\n";
  const Exports two{whole, "", both};
  EXPECT_EQ(two.route() + two.said(), "mill");
  for (const Exports& doubtful : {Exports{whole}, Exports{halves, "", both}}) {
    EXPECT_EQ(doubtful.route(), "mill");
    EXPECT_THAT(doubtful.said(), HasSubstr("differ only in their spelling, but are taken as two parts"));
  }
  Exports declared{halves};
  declared.yaml += "\nparts: {hub: {}, HUB: {}}";
  EXPECT_EQ(declared.route() + declared.said(), "mill");
  EXPECT_EQ((Exports{halves, "values: {part: {HUB: hub}}", both, "values: {part: {HUB: hub}}"}.route()), "saw > mill");
  EXPECT_THAT((Exports{"Part,Machine,Run\nhub,saw,1\n", "", both}.said()),
              HasSubstr("both 'HUB' and 'hub' are ordered"));
  EXPECT_EQ((Exports{.routings = "Part,Machine,Run (min)\nhub,m1,1\nhub,M1,1\n", .yaml = "machines: {M1: {}, m1: {}}"}
                 .route()),
            "m1 > M1");
}

Exports with_machine_list(const std::string& list, const std::string& yaml = "", const char* machine = "turning") {
  return {.routings = fmt::format("Part,Work Center,Run (min)\nhub,{},6\n", machine),
          .orders = "Job,Part,Qty\nJ1,hub,10\nJ2,hub,10\n",
          .yaml = yaml,
          .machines = list};
}

TEST(MachineList, ARowForEachMachineGivesTheCounts) {
  for (const char* list :
       {"Machine ID,Work Center\nL1,turning\nL2,Turning\n", "Work Center,Name\nturning,L1\nturning,L2\n",
        "Resource,Bereich\nL1,turning\nL2,turning\nM1,milling\n", "Machine,Group,Count\nL,turning,2\n",
        "Machine,Work Center\n1,turning\n2,turning\n1,milling\n", "Work Center,No.\nturning,1\nturning,2\nmilling,1\n",
        "Machine,Name\nturning,L1\nturning,L2\n", "Machine,Work Center\nturning,turning\nL2,turning\n"}) {
    const Exports listed = with_machine_list(list);
    const MachineGroup group = listed.shop().machines.at(0);
    EXPECT_EQ(std::tuple(group.name, group.count, listed.makespan(), listed.said()), std::tuple("turning", 2, 60, ""))
        << list;
  }
  const std::string rates = "Machine,Work Center,Hourly Rate\nL1,turning,60\nL2,turning,90\n";
  EXPECT_EQ(with_machine_list(rates).shop().machines.at(0).hourly_rate, 75);
  EXPECT_THAT(with_machine_list(rates).said(),
              HasSubstr("m.csv:3:3: warning: the machines of 'turning' differ in their hourly_rate"));
  EXPECT_EQ(with_machine_list(rates, "machines: {turning: {hourly_rate: 80}}").said(), "");
}

TEST(MachineList, MachinesThatTheRoutingsNameStayApart) {
  for (const char* list : {"Machine,Work Center\nL1,turning\nL2,turning\n",
                           "Work Center,Name\nturning,L1\nturning,L2\n", "Work Center,Backup\nL1,L2\nL2,L1\n"}) {
    const Exports single = with_machine_list(list, "", "L1");
    EXPECT_EQ(std::tuple(single.shop().machines.size(), single.makespan(), single.said()), std::tuple(2U, 120, ""))
        << list;
  }
  EXPECT_THAT(
      with_machine_list("Machine,Work Center\nL1,turning\nL2,turning\n", "machines: {turning: {}}", "L1|turning")
          .said(),
      HasSubstr("steps name both the work centre 'turning' and its machine 'L1'"));
}

TEST(MachineList, AMachineInTwoWorkCentresIsNotCountedTwice) {
  for (const char* list :
       {"Machine,Work Center\nL1,turning\nL1,boring\n", "Machine,Resource Group\nL1,turning\nL1,boring\nL2,turning\n",
        "Work Center,Resource\nturning,L1\nboring,L1\nturning,L2\n"}) {
    EXPECT_THAT(errors_in([&] { with_machine_list(list, "", "L1").shop(); }), HasSubstr("'L1' is given twice")) << list;
  }
}

TEST(MachineList, WorkCentresThatTheRoutingsNameMayShareAKindOfMachine) {
  const Exports listed = with_machine_list("Machine,Work Center\nlathe,turning\nlathe,boring\n");
  const MachineGroup group = listed.shop().machines.at(0);
  EXPECT_EQ(std::tuple(group.name, group.count), std::tuple("turning", 1));
}

TEST(MachineList, ADepartmentThatIsCalledLikeOneOfItsRowsChangesNoCount) {
  for (const std::string header :
       {"Work Center,Department", "Machine,Area", "Machine,Cost Center", "Work Center,Work Center Group"}) {
    const Exports listed = with_machine_list(header + ",Count\nturning,turning,1\nboring,turning,3\n");
    EXPECT_EQ(std::tuple(listed.shop().machines.size(), listed.makespan(), listed.said()), std::tuple(2U, 120, ""))
        << header;
  }
}

TEST(MachineList, IdleMachinesBesideAGuessedWorkCentreAreNamed) {
  EXPECT_THAT(with_machine_list("Machine,Work Center\nL1,turning\nL2,turning.\n").said(),
              HasSubstr("spelt almost like 'turning'"));
  EXPECT_THAT(with_machine_list("Machine\nL1\nL2\n", "machines: {turning: {count: 1}}").said(),
              HasSubstr("no step uses 'L1' and 'L2', while steps use 'turning'"));
  EXPECT_THAT(with_machine_list("Machine,Work Center\nL1,turning\nL2,turning\n",
                                "machines: {turning: {count: 1}, L1: {}, L2: {}}")
                  .said(),
              HasSubstr("the column 'Work Center' puts 'L1' and 'L2' in the work centre 'turning'"));
}

Exports with_due_dates(const std::string& rows, const std::string& settings = "",
                       const std::string& more_headers = "") {
  return {"Part,Machine,Run\nhub,saw,1\n", "", "Job;Part;Due Date" + more_headers + "\n" + rows, settings};
}

TEST(DateCells, APlaceholderIsNoDate) {
  for (const std::string cell : {"31.12.99", "12/31/99", "31-DEC-99", "2099-12-31", "31.12.2999", "4712-12-31",
                                 "31.12.49", "1970-01-01", "01.01.00", "2090-06-15", "2079-06-06"}) {
    const Exports far = with_due_dates(fmt::format("A;hub;{0}\nB;hub;{0}\n", cell));
    EXPECT_EQ(far.shop().orders.at(1).due, kNever) << cell;
    EXPECT_THAT(far.said(), HasSubstr(fmt::format("'{}' is taken to stand for no date, on 2 rows", cell)));
    EXPECT_EQ(with_due_dates("A;hub;" + cell, fmt::format("values: {{due: {{'{}': ''}}}}", cell)).said(), "") << cell;
  }
  for (const std::string cell : {"31.12.9999", "99.99.9999", "99999999", "1753-01-01"}) {
    const Exports none = with_due_dates("A;hub;" + cell);
    EXPECT_EQ(std::pair(none.shop().orders.at(0).due, none.said()), std::pair(kNever, std::string())) << cell;
  }
  for (const std::string cell : {"31.12.27", "01.01.2030", "15.03.2012"})
    EXPECT_NE(with_due_dates("A;hub;" + cell).shop().orders.at(0).due, kNever) << cell;
}

TEST(DateCells, NoDateNearTheStartIsAPlaceholder) {
  Files files = with_due_dates("A;hub;31.12.99").files();
  files[0].second.replace(0, std::string_view("start: 2027-01-04").size(), "start: 2099-12-30");
  EXPECT_EQ(std::pair(simulated_files(files).shop().orders.at(0).due, said_of(files)),
            std::pair(2 * kDay, std::string()));
}

TEST(DateCells, AMonthThatLanguagesDisagreeOnGoesByTheOthers) {
  // From 4 January, the end of 4 October is 274 days away, and that of 4 November 305.
  const auto days = [](const Exports& exports) { return exports.shop().orders.at(0).due / kDay; };
  const std::string row = "A;hub;4 listopada 2027\n";
  for (const auto& [exports, expected] : {std::pair{with_due_dates(row + "B;hub;4 grudnia 2027\n"), 305},
                                          {with_due_dates(row + "B;hub;4 prosinca 2027\n"), 274},
                                          {with_due_dates(row, "language: hr"), 274}})
    EXPECT_EQ(std::pair(days(exports), exports.said()), std::pair(std::int64_t{expected}, std::string()));
  EXPECT_EQ(days(with_due_dates(row)), 305);
  EXPECT_THAT(with_due_dates(row).said(), HasSubstr("if it is month 10, set `language: hr`"));
}

TEST(DateCells, ATimeOfDayGoesWithItsDate) {
  for (const auto& [clock, hour] :
       {std::pair{"14:45", 14.75}, {"14,75", 14.75}, {"144500", 14.75}, {"00:00", 24}, {"", 24}}) {
    const Exports timed = with_due_dates(fmt::format("A;hub;04.01.2027;{}\n", clock), "", ";Due Time");
    EXPECT_EQ(std::pair(hours(timed.shop().orders.at(0).due), timed.said()), std::pair(hour, std::string())) << clock;
  }
  EXPECT_EQ(with_due_dates("A;hub;;\n", "", ";Due Time").said(), "");
  const Exports time_first{"Part,Machine,Run\nhub,saw,1\n", "",
                           "Job,Part,Release Time,Start Date,Release Date\nA,hub,6:00,,2027-01-05\n",
                           "ignore: Start Date"};
  EXPECT_EQ(hours(time_first.shop().orders.at(0).release), 30);
}

TEST(Advice, OneCauseGetsOneError) {
  const auto errors = [](const std::string& header, const std::string& row,
                         const std::string& orders = "Job,Part\nJ,hub\n") {
    Exports many{.routings = header + "\n", .orders = orders, .yaml = "machines: {saw: {}}"};
    for (int step = 1; step <= 150; ++step) many.routings += fmt::format("hub;{};{}\n", step, row);
    const std::string said = many.said();
    EXPECT_THAT(said, HasSubstr("(the same on 149 more lines)")) << header;
    return std::ranges::count(said, '\n');
  };
  EXPECT_EQ(errors("Part;Op;Machine;Run", "saw;2"), 1);
  EXPECT_EQ(errors("Part;Op;Machine;Run", "saw;2:30"), 1);
  EXPECT_EQ(errors("Part;Op;Machine;Setup (h);Run (min)", "saw;1.500;2.500"), 1);
  EXPECT_EQ(errors("Part;Op;Machine;Run (min)", "planer;2"), 1);
  EXPECT_THAT(said_of({{"a.yaml",
                        "machines: {m: {}}\nparts:\n  p: {routing: {machines: m, time: 5}}\n  q: {routing: {machines: "
                        "m, time: 6}}"}}),
              AllOf(HasSubstr("a.yaml:3:"), HasSubstr("(the same on 1 more line)"), Not(HasSubstr("a.yaml:4:"))));
}

TEST(Advice, ATimeIsNotOfferedAsABaseQuantity) {
  for (const char* header : {"Labor_Time_per_Unit", "Base Time", "Handling per Piece"}) {
    EXPECT_THAT(Exports{fmt::format("Part,Machine,Run,{}\nhub,saw,2,0.4\n", header)}.said(),
                AllOf(HasSubstr(fmt::format("'{}' looks like a time", header)), Not(HasSubstr("{per:"))));
  }
  EXPECT_THAT(Exports{"Part,Machine,Run,Time Basis\nhub,saw,2,Each\n"}.said(),
              AllOf(HasSubstr("'Time Basis'"), Not(HasSubstr("columns:"))));
}

TEST(Advice, SuitsWhatTheColumnHolds) {
  const auto said = [](const char* header, const char* first, const char* second) {
    return Exports{"Part,Machine,Run\nhub,saw,2\n", "",
                   fmt::format("Job,Part,Qty,{}\nA,hub,2,{}\nB,hub,2,{}\n", header, first, second)}
        .said();
  };
  EXPECT_THAT(said("Released", "1", "0"), HasSubstr("`only: {Released: 1}`"));
  EXPECT_THAT(said("On Hold", "", "X"), HasSubstr("`except: {On Hold: [X]}`"));
  EXPECT_THAT(said("Priorität", "Dringend", "Normal"), HasSubstr("`columns: {priority: \"Priorität\"}`"));
}

TEST(Advice, AWaitWithoutAUnitIsNotShownAsRead) {
  const auto run = simulated_files(
      Exports{.routings = "Part,Machine,Run (min),Wait Time\nhub,saw,2,5\n", .yaml = "machines: {saw: {}}"}.files());
  EXPECT_EQ(run.scenario().document.tables().at(1).columns.at(3).use, TableAccount::Column::Use::unused);
}

}  // namespace
}  // namespace shoptwin
