// The table of the kind `demand`.
#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

Files files_with_sheet(const std::string& sheet, const std::string& settings = "") {
  return {{"shop.yaml", fmt::format("start: 2027-01-01\ntime_unit: min\nmachines: {{m: {{}}}}\n"
                                    "parts: {{p: &p {{routing: {{machines: m, time: 1s}}}}, q: *p}}\n"
                                    "tables: {{demand: {{file: d.csv, {}}}}}",
                                    settings)},
          {"d.csv", sheet}};
}

/// Like "p 2027-01 100, q 2027-02 50", followed by any messages.
std::string read_from(const Files& files) {
  std::string text;
  std::string told;
  const std::string errors = errors_in([&] {
    const Run run = simulated_files(files, &told);
    for (const ForecastTotal& one : run.scenario().forecast)
      text += fmt::format("{}{} {} {}", text.empty() ? "" : ", ", run.shop().parts[one.part].name, one.period.name(),
                          one.pieces);
  });
  return text + told + errors;
}

std::string read_sheet(const std::string& sheet, const std::string& settings = "") {
  return read_from(files_with_sheet(sheet, settings));
}

std::string read_headers(const std::string& headers, const std::string& settings = "") {
  return read_sheet("Part;" + headers + "\np;1;2;3\n", settings);
}

TEST(DemandTable, HasAColumnForEachMonthUnderATitleAndWithTotals) {
  EXPECT_EQ(read_sheet("Sales forecast 2027,,,,\nPart,Jan 27,Feb 27,Mar 27,Total\np,100,,300,400\n"
                       "q,\"1,200\",50,0,\"1,250\"\nTotal,\"1,300\",50,300,\"1,650\"\n"),
            "p 2027-01 100, p 2027-03 300, q 2027-01 1200, q 2027-02 50, q 2027-03 0");
}

TEST(DemandTable, ReadsMonthsAsSpreadsheetsWriteThem) {
  for (const char* headers : {"Nov 27;Dec 27;Jan 28",
                              "Nov-27;Dec-27;Jan-28",
                              "27-Nov;27-Dec;28-Jan",
                              "Nov '27;Dec '27;Jan '28",
                              "NOV27;DEC27;JAN28",
                              "November 2027;December 2027;January 2028",
                              "2027 Nov;2027 Dec;2028 Jan",
                              "11/2027;12/2027;01/2028",
                              "11.2027;12.2027;1.2028",
                              "11/27;12/27;01/28",
                              "2027-11;2027-12;2028-01",
                              "2027/11;2027/12;2028/1",
                              "202711;202712;202801",
                              "2027M11;2027M12;2028M01",
                              "M 11.2027;M 12.2027;M 01.2028",
                              "2027-11-01;2027-12-01;2028-01-01",
                              "2027-11-01 00:00:00;2027-12-01 00:00:00;2028-01-01 00:00:00",
                              "01.11.2027;01.12.2027;01.01.2028",
                              "11/30/2027;12/31/2027;1/31/2028",
                              "1-Nov-27;1-Dec-27;1-Jan-28",
                              "46692;46722;46753",
                              "Nov 27;Dez 27;Jän 28",
                              "nov.-27;déc.-27;janv.-28",
                              "lis 27;gru 27;sty 28",
                              "noviembre de 2027;diciembre de 2027;enero de 2028",
                              "2027年11月;2027年12月;2028年1月",
                              "Nov 27;Dec;Jan",
                              "Qty Nov 27;Qty Dec 27;Jan 28 (pcs)"})
    EXPECT_EQ(read_headers(headers), "p 2027-11 1, p 2027-12 2, p 2028-01 3") << headers;
}

TEST(DemandTable, ReadsWeeksAndQuarters) {
  for (const char* headers : {"2027-W51;2027-W52;2028-W01", "KW 51/2027;KW 52/2027;KW 1/2028",
                              "CW51-27;CW52-27;CW01-28", "27W51;27W52;28W01", "Week 51 2027;Week 52;Week 1",
                              "2027-12-20;2027-12-27;2028-01-03", "w/c 20 Dec 2027;w/c 27 Dec 2027;w/c 3 Jan 2028"})
    EXPECT_EQ(read_headers(headers), "p 2027-W51 1, p 2027-W52 2, p 2028-W01 3") << headers;
  for (const char* headers :
       {"Q3 2027;Q4 2027;Q1 2028", "3Q27;4Q27;1Q28", "Q3/27;Q4/27;Q1/28", "2027-Q3;2027-Q4;2028-Q1",
        "3. Quartal 2027;4. Quartal 2027;1. Quartal 2028", "2027-07-01;2027-10-01;2028-01-01"})
    EXPECT_EQ(read_headers(headers), "p 2027-Q3 1, p 2027-Q4 2, p 2028-Q1 3") << headers;
}

TEST(DemandTable, FindsTheYearOfMonthsThatHaveNone) {
  const std::string over_new_year = "p 2027-11 1, p 2027-12 2, p 2028-01 3";
  EXPECT_EQ(read_sheet(",2027,,2028\nPart,Nov,Dec,Jan\np,1,2,3\n"), over_new_year);
  EXPECT_EQ(read_sheet("Part,Customer,2027,,2028\n,,Nov,Dec,Jan\np,A,1,2,3\n"), over_new_year);
  EXPECT_EQ(read_sheet("Part,Year,Jan,Nov,Dec\np,2027,,1,2\np,2028,3,,\n"), over_new_year);
  EXPECT_EQ(read_sheet("Forecast 2028\nPart,Jan,Feb\np,1,2\n"), "p 2028-01 1, p 2028-02 2");
  EXPECT_THAT(read_sheet("Forecast 2028\nPart,Dec,Jan\np,1,2\n"), HasSubstr("d.csv:2:2: error: 'Dec' has no year"));
  EXPECT_THAT(read_headers("Jan;Feb;Mar"), HasSubstr("'Jan' has no year"));
  EXPECT_EQ(read_headers("A;B;C", "values: {period: {A: 2027-11, B: 2027-12, C: 2028-01}}"), over_new_year);
}

TEST(DemandTable, DoesNotGuessWhatAHeaderLeavesOpen) {
  for (const char* days : {"Jan 04;Jan 11;Jan 18", "Jan 26;Jan 27;Jan 28", "Jan 25;Feb 1;Feb 8", "01/25;02/01;02/08"})
    EXPECT_THAT(read_headers(days), HasSubstr("could be a day or a month")) << days;
  EXPECT_THAT(read_sheet("Part,01/02/2027\np,1\n"), HasSubstr("error: '01/02/2027' could be day first or month first"));
  EXPECT_THAT(read_headers("01/01/2027;01/08/2027;01/15/2027"), testing::StartsWith("p 2026-W53 1, p 2027-W01 2"));
  EXPECT_THAT(read_sheet("Part,04/01/2027,11/01/2027\np,1,2\n"), HasSubstr("error: '04/01/2027' could be day first"));
  for (const char* headers : {"01/02/2027;01/03/2027;01/04/2027", "2/1/2027;3/1/2027;4/1/2027"})
    EXPECT_THAT(read_headers(headers),
                testing::AllOf(testing::StartsWith("p 2027-02 1, p 2027-03 2"), HasSubstr("warning")));
  EXPECT_EQ(read_headers("01/02/2027;01/03/2027;01/04/2027", "dates: day-first"),
            "p 2027-02 1, p 2027-03 2, p 2027-04 3");
  EXPECT_THAT(read_headers("2026-11-27;2026-12-27;2026-01-28"), HasSubstr("that a spreadsheet has taken for a day"));
  EXPECT_THAT(read_sheet("Part,lis 27\np,1\n"), HasSubstr("different months in different languages"));
  EXPECT_EQ(read_sheet("Part,lis 27\np,1\n", "language: hr"), "p 2027-10 1");
}

TEST(DemandTable, LosesNoColumnOfFiguresSilently) {
  EXPECT_THAT(read_headers("Jan 27;Fbe 27;Mar 27"), HasSubstr("d.csv:1:3: error: the column 'Fbe 27' has figures"));
  EXPECT_THAT(read_headers("Jan 27;Feb 27;Mra 27"), HasSubstr("warning: the column 'Mra 27' has figures"));
  EXPECT_THAT(read_headers("Jna 27;Feb 27;Mar 27"), HasSubstr("warning: the column 'Jna 27' has figures"));
  EXPECT_THAT(read_headers("Jan 27;;Mar 27"), HasSubstr("warning: this column has figures but no header"));
  EXPECT_THAT(read_headers("11/2027;12/2027;13/2027"), HasSubstr("d.csv:1:4: error: '13/2027' does not exist"));
  EXPECT_THAT(read_headers("Jan 27;Feb 27;01/2027"), HasSubstr("both 'Jan 27' and '01/2027' are columns for 2027-01"));
  EXPECT_THAT(read_headers("Nov 27;Dec 27;2028"), HasSubstr("the column '2028' is for more than a quarter"));
  EXPECT_THAT(read_sheet("Part,Jan 27,Feb 27,Total\np,10,20,40\n"), HasSubstr("add up to 30, but its 'Total' is '40'"));
  EXPECT_THAT(read_sheet("Part,Jan 27\np,1\nSum 12,5\n"), HasSubstr("the row 'Sum 12' is left out as a total"));
  EXPECT_THAT(read_headers("A;B;C"), HasSubstr("no periods were found among 'A', 'B' and 'C'"));
}

TEST(DemandTable, CountsNoSumAgain) {
  const std::string months = "p 2027-01 10, p 2027-02 20";
  EXPECT_EQ(read_sheet("Part,Jan 27,Feb 27,Q1 27,Q2 27,FY27\np,10,20,30,5,35\n"), months + ", p 2027-Q2 5");
  EXPECT_THAT(read_sheet("Part,Jan 27,Feb 27,Q1 27\np,10,20,50\n"), HasSubstr("2027-01 overlaps 2027-Q1"));
  EXPECT_EQ(read_sheet("Part,Jan 27,Jan 27 Value,Feb 27,Average\np,10,900,20,15\n"), months);
  EXPECT_EQ(read_sheet("Part,Jan 27,,Feb 27,\n,Qty,Value,Qty,Value\np,10,900,20,1800\n"), months);
  EXPECT_EQ(read_sheet(",Jan 27,Feb 27\nShafts,,\np,10,20\nShafts Total,10,20\nGrand Total,10,20\nAs of 1 Dec\n"),
            months);
  EXPECT_EQ(read_sheet("Customer,Part,Jan 27,Feb 27\nTotal SA,p,4,20\nTotal SA Total,,4,20\nB,p,6,-\n"), months);
  EXPECT_THAT(read_sheet("Part,Customer,Jan 27,Feb 27\np,A,4,20\n,B,6,\np,Total,10,20\n", "fill_down: true"),
              testing::StartsWith(months));
  EXPECT_EQ(read_sheet("Part,Customer,Jan 27,Feb 27\np,A,4,20\n,B,6,\n,Total,10,20\n", "fill_down: true")
                .substr(0, months.size()),
            months);
}

TEST(DemandTable, HasARowForEachPartAndPeriod) {
  for (const char* sheet :
       {"Part,Month,Qty\np,2027-01,10\nq,2027-02,5\n", "Item;Period;Forecast\np;Jan 27;10\nq;Feb 27;5\nTotal;;15\n",
        "Artikel;Jahr;Monat;Menge\np;2027;Januar;10\nq;2027;Februar;5\n",
        "Part,Year,Month,Pieces\np,2027,1,10\nq,27,02,5\n",
        "Item No.,Forecast Date,Forecast Quantity\np,2027-01-08,4\np,2027-01-20,6\nq,2027-02-15,5\n",
        "Customer,Part,Month,Qty\nA,p,01/2027,4\nB,P,01/2027,6\nA,q,02/2027,5\nA,q,03/2027,\n"})
    EXPECT_EQ(read_sheet(sheet), "p 2027-01 10, q 2027-02 5") << sheet;
  EXPECT_EQ(read_sheet("Part,Week,Qty\np,05.2027,10\nq,202706,5\n"), "p 2027-W05 10, q 2027-W06 5");
  EXPECT_EQ(read_sheet("p,2027-Q1,10\n", "header: [part, period, pieces]"), "p 2027-Q1 10");
  EXPECT_THAT(read_sheet("Part,Month,Qty\np,2027-01,1\np,soon,10\n"),
              HasSubstr("d.csv:3:2: error: 'soon' is not a period"));
  EXPECT_THAT(read_sheet("Part,Month,Qty\np,2027-01,1\np,,10\n"),
              HasSubstr("d.csv:3:2: error: this row has no period"));
  EXPECT_THAT(read_sheet("Part,Year,Period,Qty\np,2027,5,10\n"), HasSubstr("could be a month, a week or a quarter"));
  EXPECT_THAT(read_sheet("Part,Month,Qty\np,2027-01,1\np,2027-Q1,10\n"), HasSubstr("overlaps"));
}

TEST(DemandTable, AsksBeforeItAddsRowsThatMayNotBelongTogether) {
  const std::string sheet = "Part,Measure,Jan 27\np,Units,10\np,Revenue,900\n";
  EXPECT_THAT(read_sheet(sheet), HasSubstr("though they differ under 'Measure'"));
  EXPECT_EQ(read_sheet(sheet, "only: {Measure: Units}"), "p 2027-01 10");
  EXPECT_EQ(read_sheet(sheet, "ignore: Measure"), "p 2027-01 910");
  EXPECT_THAT(read_sheet("Part,Jan 27\np,10\np,10\n"), HasSubstr("if it is a copy, remove it"));
}

TEST(DemandTable, ReadsFiguresInEachConvention) {
  const auto figures = [](const std::string& cells, const std::string& settings = "") {
    return read_sheet("Teil;Jan 27;Feb 27\np;" + cells + "\n", settings);
  };
  for (const char* cells : {"1.200;13", "1 200;12,5", "1'200;12.6", "1.200,0;13,0", "1200 Stk;13"})
    EXPECT_EQ(figures(cells), "p 2027-01 1200, p 2027-02 13") << cells;
  EXPECT_EQ(figures("2.000;500"), "p 2027-01 2000, p 2027-02 500");
  EXPECT_THAT(figures("2.000;5.000"), HasSubstr("could have a decimal mark or a thousands mark"));
  EXPECT_THAT(figures("83,333;5"), HasSubstr("'83,333' is read as 83333 pieces"));
  EXPECT_EQ(figures("83,333;5", "decimal: comma"), "p 2027-01 83, p 2027-02 5");
  EXPECT_THAT(read_sheet("Part,Jan 27\np,1.200\n"), HasSubstr("could have a decimal mark or a thousands mark"));
  EXPECT_THAT(figures("5;-2"), HasSubstr("d.csv:2:3: error: pieces: '-2' is negative"));
  EXPECT_THAT(figures("tbd;2"), HasSubstr("d.csv:2:2: error: pieces: 'tbd' is not a number"));
}

TEST(DemandTable, GivesEachPartsLotSizeLeadTimeAndLateCost) {
  const Shop shop =
      simulated_files(files_with_sheet("Part,Lot Size,Lead Time (weeks),Late Cost,Mar 27\np,40,3,$80,80\nq,0,0,,5\n"))
          .shop();
  ASSERT_EQ(shop.orders.size(), 3);
  EXPECT_EQ(shop.orders.at(0).due - shop.orders.at(0).release, 21 * kDay);
  EXPECT_EQ(shop.orders.at(0).late_cost, 80);
  EXPECT_EQ(shop.orders.at(2).due - shop.orders.at(2).release, 14 * kDay);
  EXPECT_THAT(read_sheet("Part,Lead Time,Mar 27\np,14,5\n"),
              HasSubstr("has no unit; put one in the header, or set `units: {lead_time: d}`"));
  EXPECT_THAT(read_sheet("Part,Lot Size,Mar 27\np,14,5\np,15,6\n"),
              HasSubstr("'p' has another lot_size here than on line 2"));
}

TEST(DemandTable, ComparesTheLateCostsOfAPartsRowsAsNumbers) {
  const std::string first = "Part,Customer,Late Cost,Mar 27\np,A,80.5,5\n";
  EXPECT_EQ(read_sheet(first + "p,B,80.50,6\n"), "p 2027-03 11");
  EXPECT_THAT(read_sheet(first + "p,B,#DIV/0!,6\n"),
              HasSubstr("d.csv:3:3: error: late_cost: '#DIV/0!' is not a number"));
}

TEST(DemandTable, NamesOrSkipsUnknownParts) {
  const std::string sheet = "Part,Jan 27\np,1\nzebra,2\n";
  EXPECT_THAT(read_sheet(sheet), HasSubstr("d.csv:3:1: error: there is no part 'zebra'; give it a routing, or leave"));
  EXPECT_EQ(read_sheet(sheet, "unknown_parts: skip"), "p 2027-01 1");
}

TEST(DemandTable, KeepsARoutingThatOnlyTheForecastAsksFor) {
  const auto files = [](const std::string& machine) {
    return Files{{"shop.yaml", "start: 2027-01-01\nmachines: {m: {}}\ntables: {routings: r.csv, demand: d.csv}"},
                 {"r.csv", "Part,Machine,Run (min)\nHub," + machine + ",1\n"},
                 {"d.csv", "Part,Jan 27\nHUB,5\n"}};
  };
  EXPECT_EQ(read_from(files("m")), "Hub 2027-01 5");
  EXPECT_THAT(read_from(files("lathe")), HasSubstr("r.csv:2:2: error: there is no machine 'lathe'"));
}

TEST(DemandTable, IsLaidOverAnEarlierOneOrReplacesIt) {
  const auto with_second = [](const std::string& sheet, const std::string& settings) {
    Files files = files_with_sheet("Part,Jan 27,Feb 27\np,1,2\nq,3,\n");
    files.insert(files.begin(), {"new.yaml", "include: shop.yaml\ntables: {demand: {file: e.csv, " + settings + "}}"});
    files.emplace_back("e.csv", sheet);
    return read_from(files);
  };
  EXPECT_EQ(with_second("Part,Mar 27\np,9\n", ""), "p 2027-01 1, p 2027-02 2, p 2027-03 9, q 2027-01 3");
  EXPECT_EQ(with_second("Part,Feb 27\np,9\n", "replaces: true"), "p 2027-02 9");
  EXPECT_EQ(with_second("Part,Feb 27\np,9\n", "replaces: false"), "p 2027-01 1, p 2027-02 9, q 2027-01 3");
  EXPECT_THAT(with_second("Part,Feb 27\np,9\n", ""), HasSubstr("say whether it is a whole new forecast"));
}

}  // namespace
}  // namespace shoptwin
