#include <gmock/gmock.h>

#include "scenarios/calibrate/reading/log.hpp"
#include "tests/support/calibrating.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

/// Its rows as "order step machine start end good", with the minutes from 2027-01-04 in Berlin.
std::vector<std::string> rows_in_log(const std::string& csv, const std::string& settings = "") {
  const Folder folder;
  Problems problems;
  const Document document =
      Logged{"start: 2027-01-04\ntimezone: Europe/Berlin\nmachines: {Lathe: {}}", csv, settings}.document(folder,
                                                                                                          problems);
  const calibration::Log log = as_of(calibration::read_log(document, problems), std::nullopt);
  std::vector<std::string> rows;
  for (const calibration::Row& row : log.rows)
    rows.push_back(fmt::format("{} {} {} {} {} {}", log.orders[row.order].name, log.names[row.step],
                               log.machines[row.machine], minutes(row.start), minutes(row.end), row.good));
  return rows;
}

TEST(LogTable, TheWaysOfWritingOneRow) {
  for (const char* csv : {
           "order,step,machine,start,end,good\nA,10,Lathe,2027-01-13 22:00,2027-01-14 01:30,5\n",
           "Case ID,Activity,Resource,Start Timestamp,Complete Timestamp,Qty Completed\nA,10,LATHE,2027/01/13 "
           "22:00:00.000,2027/01/14 01:30:00.000,5\n",
           "Auftrag;Vorgang;Arbeitsplatz;Startdatum;Startzeit;Enddatum;Endzeit;Gutmenge\nA;10;Lathe;13.01.2027;22:00:"
           "00;14.01.2027;01:30:00;5,0\n",
           "Job,Op,Work Center,Date,Clock In,Clock Out,Good Qty\nA,10,Lathe,1/13/2027,10:00 PM,1:30 AM,5\n",
           "Job,Op,Work Center,Start Date,End "
           "Date,Yield\nA,10,Lathe,2027-01-13T21:00:00Z,2027-01-14T01:30:00+01:00,5\n",
           "JobNum,OprSeq,ResourceGrpID,ClockInDate,ClockinTime,ClockOutTime,LaborQty\nA,10.0,Lathe,2027-01-13,22.00,1."
           "50,5\n",
           "Auftrag;Vorgang;Arbeitsplatz;Datum;Von;Bis;Gutmenge\nA;10;Lathe;13. Januar 2027;22;25,5;5\n",
           "Job,Op,Work Center,Date,Start (min),End (min),Yield\nA,10,Lathe,2027-01-13,1320,90,5\n",
           "Job,Op,Work Center,Date,From,To,Yield\nA,10,Lathe,2027-01-13,220000,013000,5\n",
           "Job,Op,Work Center,Machine (min),Date,Start,End,Yield\nA,10,Lathe,210,2027-01-20,2027-01-13 "
           "22:00,2027-01-14 01:30,5\n",
       }) {
    EXPECT_THAT(rows_in_log(csv), testing::ElementsAre("A 10 Lathe 14280 14490 5")) << csv;
  }
}

std::string said_of_log(const std::string& csv, const std::string& settings = "") {
  return said_of({{"shop.yaml",
                   "time_unit: min\nmachines: {m: {}}\norders: {J: {part: p, routing: {machines: m, time: "
                   "1}}}\ntables: {actuals: {file: log.csv, " +
                       settings + "}}"},
                  {"log.csv", csv}});
}

TEST(LogTable, DecimalHoursAreDoubtedOnlyWhereTheyCouldBeMinutes) {
  const std::string header = "Job,Op,Machine,Date,Clock In,Clock Out\n";
  const std::string either = header + "A,10,Lathe,2027-01-04,8.50,10.25\n";
  EXPECT_THAT(said_of_log(either), HasSubstr("'Clock In' is read as decimal hours"));
  EXPECT_EQ(said_of_log(either, "units: {start: h, end: h}"), "");
  EXPECT_EQ(said_of_log(header + "A,10,Lathe,2027-01-04,8.50,10.75\n"), "");
  EXPECT_THAT(said_of_log(either + "A,20,Lathe,2027-01-04,99,11\n"),
              HasSubstr("log.csv:3:5: error: start: '99' is not a time of day"));
  std::string dotted = header;
  for (int minute = 10; minute < 30; ++minute) dotted += fmt::format("A,{0},Lathe,2027-01-04,8.{0},9.{0}\n", minute);
  EXPECT_EQ(rows_in_log(dotted).front(), "A 10 Lathe 490 550 0");
}

TEST(LogTable, AColumnOfDatesIsShownAsReadOnlyIfItDatesTheTimes) {
  const auto use_of_date = [](const std::string& times) {
    const Folder folder;
    Problems problems;
    return Logged{"", "Date,Job,Op,Machine,Start,End\n2027-01-20,A,10,m," + times + "\n"}
        .document(folder, problems)
        .tables()
        .at(0)
        .columns.at(0)
        .use;
  };
  EXPECT_EQ(use_of_date("8:00,9:00"), TableAccount::Column::Use::read);
  EXPECT_EQ(use_of_date("2027-01-04 08:00,2027-01-04 09:00"), TableAccount::Column::Use::unused);
  EXPECT_EQ(use_of_date("2027-01-04 08:00,2027-01-04 09:00\n2027-01-20,B,10,m,2027-01-04 09:00,0"),
            TableAccount::Column::Use::unused);
  EXPECT_EQ(use_of_date("3000,3100"), TableAccount::Column::Use::unused);
  EXPECT_THAT(said_of_log("Date,Job,Op,Machine,Start,End\n2027-01-20,A,10,m,3000,3100\n"),
              HasSubstr("'Date' looks like a date"));
  EXPECT_EQ(said_of_log("Date,Job,Op,Machine,Start,End\n2027-01-20,A,10,m,2027-01-04 08:00,2027-01-04 09:00\n"), "");
}

TEST(LogTable, AReversedRowDoesNotCountAndNeitherDoesItsCounterBooking) {
  for (const auto& [header, yes, no] :
       {std::tuple{"Reversed", "X", ""}, {"Storniert", "ja", "nein"}, {"Cancelled", "1", "0"}}) {
    EXPECT_THAT(
        rows_in_log(fmt::format("Job,Op,Machine,Start,End,Yield,{0}\nA,10,Lathe,0,60,45,{2}\nA,10,Lathe,60,90,15,{1}\n"
                                "A,10,Lathe,95,95,-15,{2}\nA,10,Lathe,99,99,-2,{2}\n",
                                header, yes, no)),
        testing::ElementsAre("A 10 Lathe 0 60 45", "A 10 Lathe 99 99 -2"))
        << header;
  }
}

TEST(LogTable, NamesThatOnlyTheLogHasAreSpeltAsMostOfItsRowsDo) {
  EXPECT_THAT(rows_in_log("Job,Op,Machine,Start,End\na1,Cut,SAW 1,0,1\nA1,cut,Saw1,1,2\nA1,Cut,Saw1,2,3\n"),
              testing::ElementsAre("A1 Cut Saw1 0 1 0", "A1 Cut Saw1 1 2 0", "A1 Cut Saw1 2 3 0"));
}

/// A shop whose list has a row for each machine. Both work centres have a machine that is called Spare.
Document shop_with_listed_machines(const Folder& folder, const std::string& log, Problems& problems,
                                   const std::string& yaml = "") {
  folder.write("machines.csv", "Machine,Work Center\nCNC 1,MILL\nCNC 2,MILL\nSpare,MILL\nBand,SAW\nSPARE,SAW\n");
  folder.write("routings.csv", "Part,Step,Name,Work Center,Time (min)\nhub,10,Cut,SAW,1\nhub,20,Bore,MILL,6\n");
  folder.write("log.csv", "order,part,step,machine,start (min),end (min),good\n" + log);
  const std::string tables = "tables: {machines: machines.csv, routings: routings.csv, actuals: log.csv}\n";
  return Document::from_file(folder.write("shop.yaml", "start: 2027-01-04\n" + tables + yaml), {}, problems);
}

std::vector<std::string> machines_booked(const std::string& log, const std::string& yaml = "") {
  const Folder folder;
  Problems problems;
  const Document document = shop_with_listed_machines(folder, log, problems, yaml);
  const calibration::Log read = as_of(calibration::read_log(document, problems), std::nullopt);
  std::vector<std::string> machines;
  for (const calibration::Row& row : read.rows) machines.push_back(read.machines[row.machine]);
  return machines;
}

TEST(LogTable, TimeOnAListedMachineCountsForItsWorkCentre) {
  EXPECT_THAT(machines_booked("A,hub,10,Band,1,10,5\nA,hub,20,cnc1,10,40,5\nB,hub,20,MILL,20,50,5\n"),
              testing::ElementsAre("SAW", "MILL", "MILL"));
}

TEST(LogTable, AListedMachineKeepsItsNameIfItIsInTwoWorkCentresOrDeclaredOnItsOwn) {
  EXPECT_THAT(machines_booked("A,hub,20,Spare,1,30,5\nB,hub,20,CNC 2,10,40,5\n", "machines: {CNC 2: {}}"),
              testing::ElementsAre("Spare", "CNC 2"));
}

TEST(LogTable, EqualRowsOnTwoMachinesOfAWorkCentreAreTwoJobs) {
  EXPECT_THAT(machines_booked("A,hub,20,CNC 1,1,30,5\nA,hub,20,CNC 2,1,30,5\nA,hub,20,cnc 1,1,30,5\n"),
              testing::ElementsAre("MILL", "MILL"));
}

TEST(LogTable, TheRowsOfListedMachinesTeachTheTimesOfTheirWorkCentre) {
  std::string log;
  for (int order = 0; order < 20; ++order) {
    const int from = 1 + order * 1440;
    const int pieces = 5 + order;
    log += fmt::format("W{0},hub,Cut,Band,{1},{2},{3}\nW{0},hub,Bore - CNC {4},CNC {4},{2},{5},{3}\n", order, from,
                       from + pieces, pieces, 1 + order % 2, from + pieces + 9 * pieces);
  }
  const Folder folder;
  Problems problems;
  const calibration::Calibration learned =
      calibration::calibrate(shop_with_listed_machines(folder, log, problems), {}, {}, problems);
  EXPECT_THAT(codes_in(learned), testing::Not(HasSubstr("unknown")));
  EXPECT_NEAR(step_in(learned, "hub", "Bore").times.mean.piece_s, 9 * 60, 10);
}

TEST(LogTable, WrongCellsAreErrorsWithTheirLines) {
  const auto said = [](const std::string& row, const std::string& settings = "") {
    return errors_in([&] {
      rows_in_log("order,step,machine,start,end,good,kind\nA,10,m,2027-01-04 06:00,2027-01-04 07:00,1,run\n" + row,
                  settings);
    });
  };
  EXPECT_THAT(said("B,10,m,2027-02-30 06:00,2027-03-01 07:00,1,run"),
              HasSubstr("log.csv:3:4: error: start: '2027-02-30 06:00' is a date that does not exist"));
  EXPECT_THAT(said("B,10,m,soon,2027-03-01 07:00,1,run"), HasSubstr("log.csv:3:4: error: start: 'soon'"));
  EXPECT_THAT(said("B,10,m,06:00,07:00,1,run"),
              HasSubstr("has no date; name the column of dates with `columns: {start_day: HEADER}`"));
  EXPECT_THAT(said("B,10,m,2027-03-01 06:00,2027-03-01 07:00,1.5,run"),
              HasSubstr("log.csv:3:6: error: good: '1.5' is not a whole number"));
  EXPECT_THAT(said("B,10,m,2027-03-01 06:00,2027-03-01 07:00,1,R"), HasSubstr("`values: {kind: {R: run}}`"));
  EXPECT_EQ(said("B,10,m,2027-03-01 06:00,2027-03-01 07:00,1,R", "values: {kind: {R: rework}}"), "");
  EXPECT_THAT(errors_in([] { rows_in_log("order,step,machine,start\nA,10,m,2027-01-04 06:00\n"); }),
              HasSubstr("no column for the end was found"));
  EXPECT_THAT(
      said_of({{"shop.yaml", "tables: {orders: {file: o.csv, done_at: Packing}}"}, {"o.csv", "order,part\nA,p\n"}}),
      HasSubstr("belongs to the table of actuals"));
}

TEST(LogTable, AColumnOfKindsIsNotPassedOverInSilence) {
  const Files files{
      {"shop.yaml", "tables: {actuals: log.csv}"},
      {"log.csv", "order,step,machine,start,end,Booked As\nA,10,m,2027-01-04 06:00,2027-01-04 07:00,Setup\n"}};
  EXPECT_THAT(said_of(files), HasSubstr("`columns: {kind: Booked As}`"));
}

TEST(LogTable, ARowWithoutAnEndIsStillRunningUnlessItsOrderHasGoneOn) {
  EXPECT_THAT(rows_in_log("order,step,machine,start,end\nA,10,Lathe,60,\nA,20,Lathe,3000,3100\nB,10,Lathe,3050,\n"),
              testing::ElementsAre("A 20 Lathe 3000 3100 0", "B 10 Lathe 3050 3100 0"));
}

TEST(LogTable, ASecondLogIsReadWithTheFirstUnlessItReplacesIt) {
  const Folder folder;
  folder.write("a.csv", "order,step,machine,start,end\nA,10,m,1h,2h\nB,10,m,2h,3h\n");
  folder.write("b.csv", "order,step,machine,start,end\nB,10,m,2h,3h\nC,10,m,3h,4h\n");
  const auto rows_with = [&](const std::string& table) {
    Problems problems;
    const Document document =
        Document::from_file(folder.write("shop.yaml", "tables: {actuals: a.csv}"),
                            {{folder.write("more.yaml", "tables: {actuals: " + table + "}")}, {}}, problems);
    return as_of(calibration::read_log(document, problems), std::nullopt).rows.size();
  };
  EXPECT_EQ(rows_with("b.csv"), 3);
  EXPECT_EQ(rows_with("{file: b.csv, replaces: true}"), 2);
}

}  // namespace
}  // namespace shoptwin
