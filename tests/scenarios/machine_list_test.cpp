// A list of machines, with a row for each machine or for each work centre.
#include <gmock/gmock.h>

#include "tests/support/exports.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

Exports with_machine_list(const std::string& list, const std::string& yaml = "", const char* machine = "turning") {
  return {.routings = fmt::format("Part,Work Center,Run (min)\nhub,{},6\n", machine),
          .orders = "Job,Part,Qty\nJ1,hub,10\nJ2,hub,10\n",
          .yaml = yaml,
          .machines = list};
}

TEST(MachineList, AShiftsColumnsGiveTheHours) {
  const auto makespan = [](const std::string& list) {
    Files files = with_machine_list(list).files();
    std::string& yaml = files.front().second;
    yaml.replace(yaml.find("m.csv"), std::string::npos,
                 "{file: m.csv, columns: {shift_start: From, shift_end: To, shift_days: Days}}");
    return minutes(outcome_of(simulated_files(files)).makespan);
  };
  // The two orders take an hour each, from Monday 00:00.
  EXPECT_EQ(makespan("Work Center,From,To,Days\nturning,07:00,15:30,\n"), 9 * 60);
  EXPECT_EQ(makespan("Work Center,From,To,Days\nturning,7:00 AM,8:30 AM,Tue-Wed\n"), (2 * 24 + 7.5) * 60);
  EXPECT_THAT(with_machine_list("Work Center,Shift Start,Shift End\nturning,07:00,15:30\n").said(),
              HasSubstr("shift_start"));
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

}  // namespace
}  // namespace shoptwin
