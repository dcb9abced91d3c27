// Each layout here is made up after the headers of a real system. All describe the same two orders, unless a test says
// otherwise: J1 (10 pieces) takes the saw for 30 + 20 min and the mill for 60 + 60, and ends after 170 min. J2 (20
// pieces) follows it on the mill without a changeover, and ends 120 min later.
#include <gmock/gmock.h>

#include "scenarios/document/text_file.hpp"
#include "scenarios/document/today.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kTwoOrders = "Job,Part,Qty\nJ1,A,10\nJ2,A,20\n";
constexpr const char* kTwoSteps = "Part,Op No,Work Center,Setup (min),Run Time (min)\nA,10,SAW,30,2\nA,20,MILL,60,6\n";

Files exported(const std::string& orders, const std::string& routings, const std::string& order_settings = "",
               const std::string& routing_settings = "", const std::string& more = "") {
  return {
      {"shop.yaml",
       fmt::format("start: 2027-01-04\nmachines: {{SAW: {{}}, MILL: {{}}}}\ntables:\n  orders: {{file: o.csv, {}}}\n"
                   "  routings: {{file: {}.csv, {}}}\n{}",
                   order_settings, routings.empty() ? "o" : "r", routing_settings, more)},
      {"o.csv", orders},
      {"r.csv", routings}};
}

std::vector<double> completions(const Files& files) {
  const auto run = simulated_files(files);
  std::vector<double> all;
  for (std::size_t order = 0; order < run.shop().orders.size(); ++order) all.push_back(completion(run, order));
  return all;
}

const std::vector<double> kAsPlanned{170, 290};

TEST(Exports, OrdersOfEachSystem) {
  for (const char* orders : {
           "Order,Material Number,Order quantity (GMEIN),Delivered quantity (GMEIN)\nJ1,A,15,5\nJ2,A,20,0\nJ3,A,7,7\n",
           "Auftrag;Material;Auftragsmenge;Eckendtermin\nJ1;A;10;08.01.2027\nJ2;A;20;15.01.2027\n",
           "FA-Nr.;Artikelnr.;Menge;FÄLLIGKEITSDATUM\nJ1;A;10;08.01.2027\nJ2;A;20;00.00.0000\n",
           "No.,Source No.,Quantity,Due Date\nJ1,A,10,0\nJ2,A,20,1753-01-01\n",
           "JobHead_JobNum,JobHead_PartNum,JobHead_ProdQty\nJ1,A,10\nJ2,A,20\n",
           "Job,Part_Number,Make_Quantity\nJ1,A,10\nJ2,A,20\n",
           "Reference,Product,Quantity To Produce\nJ1,A,10.00\nJ2,A,20.00\n",
           "ID,Item To Manufacture,Qty To Manufacture,Manufactured "
           "Qty,Amount,Deadline\nJ1,A,12,2,450,\nJ2,A,20,0,900,\n",
           "name,item,quantity,Lot Size\nJ1,A,10 pcs,0\nJ2,A,20,0\n",
           "Job,Part,Open Qty\nJ0,A,0\nJ1,A,10\nJ2,A,20\n",
           "Work,Part,Order\nOrder,No.,Qty\nJ1,A,10\nJ2,A,20\n",
       }) {
    EXPECT_EQ(completions(exported(orders, kTwoSteps)), kAsPlanned) << orders;
    EXPECT_EQ(said_of(exported(orders, kTwoSteps)), "") << orders;
  }
}

TEST(Exports, RoutingsOfEachSystem) {
  for (const char* routings : {
           "Material;Vorgang;Arbeitsplatz;Basismenge;Rüstzeit;Einheit;Maschinenzeit;Einheit\nA;0010;SAW;100;0,5;STD;"
           "200;MIN\n"
           "A;0020;MILL;1;60;MIN;0,1;H\n",
           "Routing No.,Operation No.,No.,Setup Time,Run Time,Setup Time Unit of Meas. Code,Run Time Unit of Meas. "
           "Code\n"
           "A,10,SAW,0.5,2,HOURS,MINUTES\nA,20,MILL,60,0.1,MINUTES,HOURS\n",
           "PartNum,OprSeq,ResourceGrpID,EstSetHours,ProdStandard,StdFormat\nA,10,SAW,0.5,30,PH\nA,20,MILL,1,6,MP\n",
           "Part,Sequence,Work_Center,Est_Setup_Hrs,Run,Run_Method\nA,0,SAW,0.5,120,Sec/Part\nA,1,MILL,1,10,Parts/Hr\n",
           "Item,Operation (Operations),Workstation (Operations),Setup (min),Operation Time "
           "(min)\nA,Cut,SAW,30,2\nA,Mill,MILL,60,6\n",
           "Part,Work Center,SetupHours,Min/Pc\nA,SAW,0.5,2\nA,MILL,1,6\n",
           "Part,Op,Work Center,Setup Hrs,Run Min/100\nA,20,MILL,1,600\nA,10,SAW,0.5,200\n",
           "Part,Op,Work Center,Setup (h),Run Time per 100 pcs (min)\nA,10,SAW,0.5,200\nA,20,MILL,1,600\n",
           "Part,Op,Work Center,Setup (h),Pieces/Hour\nA,10,SAW,0.5,30\nA,20,MILL,1,10\n",
           "Part,Op,Work Center,Setup,Run,Time Unit\nA,10,SAW,30,2,min\nA,20,MILL,1,0.1,h\n",
           "Part,Op,Work Center,Setup,Run\n,,,(h),(min)\nA,10,SAW,0.5,2\nA,20,MILL,1,6\n",
           ",,,Minutes,\nPart,Op,Work Center,Setup,Run\nA,10,SAW,30,2\nA,20,MILL,60,6\n",
           "Part,Op,Work Center,Setup (h),Run (h)\nA,10,SAW,30 min,2 min/pc\nA,20,MILL,1,0.1\n",
           "Part,Op,Work Center,Setup (min),Run (min)\nA,10,SAW,30,2\nA,20,\"MILL, SAW\",60,6\nZ,10,GONE,1,1\n",
       }) {
    EXPECT_EQ(completions(exported(kTwoOrders, routings)), kAsPlanned) << routings;
    EXPECT_EQ(said_of(exported(kTwoOrders, routings)), "") << routings;
  }
}

TEST(Exports, AUnitColumnDoesNotSpeakForALaterTime) {
  // A setup of 1 h, and 10 x 2 min.
  EXPECT_EQ(completions(exported("Job,Part,Qty\nJ1,A,10\n", "Part,Work Center,Setup,Unit,Run\nA,SAW,1,H,2\n", "", "",
                                 "time_unit: min")),
            std::vector<double>{80});
}

TEST(Exports, AFixedTimeIsForTheLot) {
  // The saw takes 2 h for each order, whatever its quantity.
  EXPECT_EQ(completions(exported(kTwoOrders, "Part,Op,Work Center,ProdStandard,StdFormat\nA,10,SAW,2,HR\n")),
            (std::vector<double>{120, 240}));
}

TEST(Exports, EachSettingHasItsEffect) {
  const std::vector<std::pair<const char*, const char*>> orders{
      {"Job,Part,Qty,Status\nJ0,A,x,GESCHLOSSEN\nJ1,A,10,Läuft\nJ2,A,20,\n", "except: {status: geschlossen}"},
      {"Job,Part,Qty,Status,Plant\nJ0,A,9,Läuft,2\nJ1,A,10,LÄUFT,01\nJ2,A,20,,1\n",
       "only: {Status: [läuft, ''], Plant: 1}"},
      {"Job,Part,Qty,Due\nJ1,A,10,soon\nJ2,A,20,later\n", "ignore: Due"},
      {"Job,Part,Qty,Prio\nJ2,A,20,normal\nJ1,A,10,HIGH\n", "values: {priority: {High: 2, Normal: 0}}"},
      {"Job,Part,Qty,Prio\nJ2,A,20,\nJ1,A,10,9\n", "priorities: low-first"},
      {"J1;A;x,y;10\nJ2;A;x,y;20\n", "header: [order, part, note, quantity]"},
      {"Job,Part,Qty\nJ1,A,10\nJ2,A,20\nJ3,NEW,1\n", "unknown_parts: skip"},
  };
  for (const auto& [file, settings] : orders) {
    std::vector<double> found = completions(exported(file, kTwoSteps, settings));
    std::ranges::sort(found);
    EXPECT_EQ(found, kAsPlanned) << settings;
  }
  EXPECT_EQ(completions(exported(kTwoOrders, "Part,Work Center,Setup,Run (s)\nA,SAW,0.5,2\n,MILL,1,6\n", "",
                                 "units: {setup_time: h, time: min}, fill_down: true")),
            kAsPlanned);
  EXPECT_THAT(said_of(exported(kTwoOrders, kTwoSteps, "only: {Stat: x}")), HasSubstr("has no column 'Stat'"));
  EXPECT_THAT(said_of(exported("Job,Part,Status\nJ1,A,Closed\n", kTwoSteps, "except: {Status: Closd}")),
              HasSubstr("did you mean 'Closed'?"));
  EXPECT_THAT(said_of(exported(kTwoOrders, kTwoSteps, "priorities: low-first")), HasSubstr("has no effect"));
}

TEST(Exports, ADoubtfulColumnIsNamedUntilItIsSettled) {
  const std::vector<std::pair<const char*, const char*>> of_orders{
      {"Status", "Closed"}, {"Open Quantity (EA)", "3"}, {"UoM", "KG"},     {"Printed", "2027-01-01"},
      {"Last Op", "10"},    {"JobClosed", "TRUE"},       {"Restmenge", "1"}};
  for (const auto& [header, cell] : of_orders) {
    const std::string orders = fmt::format("Job,Part,Quantity,{}\nJ1,A,10,{}\n", header, cell);
    EXPECT_THAT(said_of(exported(orders, kTwoSteps)), HasSubstr(fmt::format("warning: the column '{}'", header)));
    EXPECT_EQ(said_of(exported(orders, kTwoSteps, fmt::format("ignore: '{}'", header))), "");
  }
  for (const char* header : {"Rev", "Routing No.", "Alternative", "Lot Size", "Efficiency %", "Queue Time", "Lag (h)",
                             "StdBasis", "Versionscode", "Qty Completed"}) {
    const std::string routings = fmt::format("Part,Op,Work Center,Setup (h),Run (min),{}\nA,10,SAW,1,1,2\n", header);
    EXPECT_THAT(said_of(exported(kTwoOrders, routings)), HasSubstr(fmt::format("warning: the column '{}'", header)));
  }
  EXPECT_THAT(said_of(exported("Job,Part,Amount\nJ1,A,450\n", kTwoSteps)), HasSubstr("if it is money"));
  EXPECT_THAT(said_of(exported("Job,Part,Qty,Qty Completed\nJ1,A,9,4\n", kTwoSteps)),
              HasSubstr("{finished: Qty Completed}"));
  EXPECT_THAT(said_of(exported("Job,Part,Due\nJ1,A,270108\n", kTwoSteps, "", "", "time_unit: min")),
              HasSubstr("'270108' looks like a date"));
  EXPECT_THAT(said_of(exported("Job,Part,Qty,Due,Unit Price,Buyer\nJ1,A,1,,2.50,X\n", kTwoSteps)),
              Not(HasSubstr("warning")));
}

TEST(Exports, AnUnusedColumnSettlesNothing) {
  EXPECT_THAT(said_of(exported("Job;Part;Qty;Drawing\nJ1;A;1.000;4711.01\n", kTwoSteps)), HasSubstr("decimal: comma"));
  EXPECT_THAT(said_of(exported("Job,Part,Due,Printed\nJ1,A,01/02/2027,31/01/2027\n", kTwoSteps)),
              HasSubstr("dates: day-first"));
}

TEST(Exports, AFlatFileIsBothTablesAndItsOrdersShareChangeovers) {
  const std::string header = "Job,Part,Qty,Op No,Work Center,Setup (min),Run (min),Qty Completed\n";
  const std::string first = "J1,A,10,10,SAW,30,2,0\nJ1,A,10,20,MILL,60,6,0\n";
  EXPECT_EQ(said_of(exported(header + first, "")), "");
  // J2's own time on the mill is 3 min, and 5 pieces are through its saw, where it begins: 30 min. Then J1 has the saw
  // without a changeover until 50. J2 has the mill from 30 to 30 + 60 + 60, and J1 for another 60.
  EXPECT_EQ(completions(exported(header + first + "J2,A,20,10,SAW,30,2,5\nJ2,A,20,20,MILL,60,3,0\n", "")),
            (std::vector<double>{210, 150}));
  // Another part shares nothing: the saw until 50 + 70, the mill from 170 for 60 + 120.
  EXPECT_EQ(completions(exported(header + first + "J2,B,20,10,SAW,30,2,0\nJ2,B,20,20,MILL,60,6,0\n", "")),
            (std::vector<double>{170, 350}));
  EXPECT_THAT(said_of(exported(header + first + "J1,A,11,30,SAW,1,1,0\n", "")),
              HasSubstr("o.csv:4:3: error: the rows of order 'J1' disagree"));
}

TEST(Exports, AFlatFileWhoseTablesFindDifferentHeadersGetsAnError) {
  EXPECT_THAT(said_of(exported("Part,Work Center,Run (min)\nA,SAW,1\n,,,,Qty,Item,Job\n,,,,1,A,J1\n", "")),
              HasSubstr("error: "));
}

TEST(Exports, StepsOfOrdersThatAreNotThereAreLeftOutAndClosedStepsScrapWhatIsMissing) {
  const auto run = simulated_files(exported("Job,Qty\nJ1,10\n",
                                            "Job,Part,Op,Work Center,EstProdHours,Op Qty Complete,Op "
                                            "Complete\nJ0,A,10,GONE,1,0,N\nJ1,A,10,SAW,1,8,Y\nJ1,A,20,MILL,1,0,N\n"));
  // An hour for ten pieces is 6 min each, and eight are left.
  EXPECT_EQ(completion(run, 0), 48);
  EXPECT_EQ(std::pair(outcome_of(run).orders.at(0).good, outcome_of(run).orders.at(0).scrapped), std::pair(8, 2));
  const TableAccount& steps = run.scenario().document.tables().at(1);
  EXPECT_EQ(std::pair(steps.rows, steps.rows_skipped()), std::pair(2UL, 1UL));
}

TEST(Exports, TheFirstCandidateIsPlannedAndEachHasItsOwnTimes) {
  const std::string routings = std::string(kTwoSteps) + "A,20,SAW,5,1\n";
  EXPECT_EQ(completions(exported(kTwoOrders, routings)), kAsPlanned);
  // On the saw alone: 30 + 20, then 5 + 10.
  EXPECT_EQ(completions(
                exported("Job,Part,Qty\nJ1,A,10\n", routings, "", "", "plans: {A: [{machine: SAW}, {machine: SAW}]}")),
            std::vector<double>{65});
}

TEST(Exports, CurrentStepsGoByNumberOrNameAndWhatDoesNotAddUpIsMended) {
  const char* named =
      "Part,Op No,Description,Work Center,Setup (min),Run (min)\nA,0100,Cut,SAW,30,2\nA,0200,Mill,MILL,60,6\n";
  for (const char* step : {"200", "0200", "mill", "200 - Mill", "op200"})
    EXPECT_EQ(completions(exported(fmt::format("Job,Part,Qty,Current Op\nJ1,A,10,{}\n", step), named)),
              std::vector<double>{120})
        << step;
  EXPECT_THAT(said_of(exported("Job,Part,Current Op\nJ1,A,2\n", named)),
              HasSubstr("its steps are 100 Cut and 200 Mill"));
  const Files early = exported("Job,Part,Qty,Start Date,Current Op,Qty Done\nJ1,A,10,2027-02-01,100,11\n", named);
  EXPECT_EQ(completions(early), std::vector<double>{120});
  EXPECT_THAT(said_of(early), AllOf(HasSubstr("they count as 10"), HasSubstr("released at the start")));
}

TEST(Exports, WorkCentresComeFromATable) {
  const auto run = simulated_files(
      {{"shop.yaml",
        "crews: {a: {}, b: {}}\nmachines: {SAW: {count: 3}}\ntables: {machines: m.csv}\n"
        "orders: {J: {part: p, routing: {machines: HEAT, time: 1h}}}"},
       {"m.csv", "Work Center;Machines;Crew;Cost per hour;Setup (min)\nSAW;2;a, b;1.234,50;5\nHEAT;unlimited;;0;\n"}});
  const MachineGroup& saw = run.shop().machines.at(0);
  EXPECT_EQ(std::tuple(saw.count, saw.crew.size(), saw.hourly_rate, minutes(saw.setup_time.mean())),
            std::tuple(3, 2UL, 1234.5, 5.0));
  EXPECT_TRUE(run.shop().machines.at(1).unlimited);
}

TEST(Exports, ANewerExportTakesTheOlderOnesPlace) {
  const auto after = [](const std::string& tuesday, const std::string& settings = "") {
    Files files = exported("Job,Part,Qty,Current Op,Expected Back\nJ1,A,1,10,2027-01-09\nJ2,A,2,10,\nJ3,A,3,10,\n",
                           kTwoSteps, "", "", "orders: {J1: {priority: 7}, J2: {priority: 1}, OWN: {part: A}}");
    files.insert(files.begin(), {{"next.yaml", "include: shop.yaml\ntables: {orders: {file: t.csv, " + settings + "}}"},
                                 {"t.csv", tuesday}});
    std::string orders;
    const auto run = simulated_files(files);
    for (const Order& order : run.shop().orders)
      orders += fmt::format("{}:{}:{}{} ", order.name, order.quantity, order.priority, order.is_away() ? ":away" : "");
    return orders;
  };
  const std::string header = "Job,Part,Qty,Current Op,Expected Back\n";
  EXPECT_EQ(after(header + "J4,A,4,10,\nJ1,A,5,20,\n"), "J4:4:0 J1:5:7 OWN:1:0 ");
  EXPECT_EQ(after(header + "J4,A,4,10,\n"), "J1:1:7:away J2:2:1 J3:3:0 OWN:1:0 J4:4:0 ");
  EXPECT_EQ(after(header + "J4,A,4,10,\n", "replaces: true"), "J4:4:0 OWN:1:0 ");
  EXPECT_EQ(after("Job,Part,Qty\nJ3,A,9\n"), "J1:1:7:away J2:2:1 J3:9:0 OWN:1:0 ");
}

TEST(Exports, TodayIsStoredAsADate) {
  const Variant variant = variant_of("start: Today 06:30\ntimezone: Pacific/Kiritimati");
  const LocalDate date = today_in(zone_named("Pacific/Kiritimati").value());
  EXPECT_EQ(variant.scenario->shop.clock.local(kNoTime), LocalTime(date) + 6 * 3600 + 1800);
  EXPECT_THAT(yaml_document(variant.scenario->document.root()),
              HasSubstr(fmt::format("{}-{:02}-{:02} 06:30", date.year(), date.month(), date.day())));
}

TEST(Encodings, TheLastLetterStaysAndJapaneseWindowsIsKnown) {
  const Source source{"t.csv", {}};
  Problems problems;
  EXPECT_EQ(decode_text("order\nA\xe0\xe1", "windows-1255", source, "", problems), "order\nAאב");
  EXPECT_EQ(decode_text("order\nca", "windows-1258", source, "", problems), "order\nca");
  EXPECT_EQ(decode_text("J1,\x95\x94\x95\x69\x87\x40\n", "", source, "", problems), "J1,部品①\n");
  EXPECT_EQ(decode_text("J1,A\x87\x40\n", "", source, "", problems), "J1,A①\n");
  EXPECT_EQ(decode_text("J1,pi\x8a"
                        "ce d\x82tach\x82"
                        "e\n",
                        "", source, "", problems),
            "J1,pièce détachée\n");
}

TEST(Encodings, NamesWithEscapesAndControlCharactersAreMendedAndReadBack) {
  const Files files{{"shop.yaml", R"(machines: {"a-\_b": {}, "c\x01\Nd": {}})"}};
  const Folder folder;
  const Scenario first = loaded(folder.write("a.yaml", files[0].second));
  const Scenario again = loaded(folder.write("b.yaml", yaml_document(first.document.root())));
  for (const Scenario* scenario : {&first, &again}) {
    EXPECT_EQ(scenario->shop.machines.at(0).name, "a-\u00a0b");
    EXPECT_EQ(scenario->shop.machines.at(1).name, "c\u2401 d");
  }
  EXPECT_THAT(said_of(files), HasSubstr("control character"));
}

}  // namespace
}  // namespace shoptwin
