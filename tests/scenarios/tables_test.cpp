#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::HasSubstr;

Scenario with_orders(const std::string& bytes, const std::string& settings = "") {
  const Folder folder;
  folder.write("o.csv", bytes);
  return loaded(
      folder.write("a.yaml",
                   "start: 2027-01-01\nmachines: {m: {}}\nparts: {Düse: {routing: {machines: m, time: 1min}}}\n"
                   "tables: {orders: {file: o.csv, " +
                       settings + "}}"));
}

Scenario with_routings(const std::string& bytes, const std::string& settings = "") {
  const Folder folder;
  folder.write("r.csv", bytes);
  return loaded(
      folder.write("a.yaml", "machines: {saw: {}, mill: {}}\ntables: {routings: {file: r.csv, " + settings + "}}"));
}

TEST(Tables, OrdersAsPeopleSaveThem) {
  const std::vector<std::string> files{
      "order,part,quantity,due\n007,Düse,1200,2027-02-03\n008,Düse,5,2027-01-20 14:30\n",
      "\ufeffsep=;\r\nWORK ORDER;Part No.;Qty;Due Date\r\n007;Düse;1.200,00;03.02.2027\r\n008;Düse;5;20.01.2027 "
      "14:30:00\r\n",
      "Open orders, week 1\r\rJob\tNote\tItem\tOrder Qty (pcs)\tdue_date\r007\t\"a\tb\"\t D\xfcse \t1 "
      "200\t3/2/27\r\t\t\r008\t5\" pipe\tD\xfcse\t5\t20/1/27 2:30 PM",
      ",Order "
      "Number,PartNumber,QTY,Deadline,Note\n,=\"007\",Düse,\"1,200\",02/03/2027,\"two\nlines\"\n,'008,Düse,5.0,01/20/"
      "2027 14:30\n,Total,,1205,\n",
      "Order|Part|Quantity|Due\n-----|----|---|---\n007|Du\u0308se|1'200|3-Feb-2027\nOrder|Part|Quantity|Due\n008|Düse|"
      "5|Jan "
      "20, 2027 14:30\n",
      "order;part;qty;due;release\n007;D\x81se;1200;03/02/2027;31/12/2026\n008;D\x81se;5;2027-01-20T14:30;\n",
      "Ｏｒｄｅｒ,Ｐａｒｔ,Ｑｔｙ,Ｄｕｅ\n007,Ｄüｓｅ,１２００,２０２７／０２／０３\n008,Düse,５　,"
      "２０２７－０１－２０　１４：３０\n",
  };
  for (const std::string& file : files) {
    SCOPED_TRACE(file);
    const auto orders = with_orders(file).shop.orders;
    ASSERT_EQ(orders.size(), 2U);
    // The end of 3 February is 34 days after New Year.
    EXPECT_EQ(std::tie(orders.at(0).name, orders.at(0).quantity, orders.at(0).due), std::tuple("007", 1200, 34 * 24h));
    EXPECT_EQ(std::tie(orders.at(1).name, orders.at(1).quantity, orders.at(1).due),
              std::tuple("008", 5, 19 * 24h + 14h + 30min));
  }
}

TEST(Tables, RoutingsGoByTheirNumbersAndTakeUnitsFromHeaders) {
  for (const char* file :
       {"part,step,machine,setup_time,time,scrap\np,100,mill,90min,1.25min,2.5%\np,20,saw,0,30s,\n",
        "Item;Op No;Work Centre;Setup Hrs;Run Time [min/pc];Scrap %\np;0100;mill;1,5;1,250;2,5\np;0020;saw;;0,5;\n",
        "Part,Operation,Resource,Setup (h),Cycle time,Scrap\np,100,mill,1:30,0:01:15,2.5 %\np,20,saw,-,00:00:30,0\n"}) {
    SCOPED_TRACE(file);
    const Product part = with_routings(file).shop.parts.at(0);
    ASSERT_EQ(part.operations.size(), 2U);
    EXPECT_EQ(part.operations.at(0).time_on(GroupId(0)), 30s);
    EXPECT_EQ(part.operations.at(1).time_on(GroupId(1)), 75s);
    EXPECT_EQ(part.operations.at(1).on(GroupId(1)).setup_time, 90min);
    EXPECT_DOUBLE_EQ(part.operations.at(1).scrap, 0.025);
  }
}

TEST(Tables, WhatIsAmbiguousNamesItsCellAndTheSetting) {
  const std::string dates = "order,part,due\nA,Düse,01/02/2027\n";
  EXPECT_THAT(errors_in([&] { with_orders(dates); }), AllOf(HasSubstr("o.csv:2:3"), HasSubstr("dates: day-first")));
  EXPECT_EQ(with_orders(dates, "dates: day-first").shop.orders.at(0).due, 32 * 24h);
  EXPECT_EQ(with_orders(dates, "dates: month-first").shop.orders.at(0).due, 2 * 24h);
  const std::string numbers = "part;step;machine;time (s)\np;1;saw;1.500\n";
  EXPECT_THAT(errors_in([&] { with_routings(numbers); }), AllOf(HasSubstr("r.csv:2:4"), HasSubstr("decimal: comma")));
  EXPECT_EQ(with_routings(numbers, "decimal: comma").shop.parts.at(0).operations.at(0).time_on(GroupId(0)), 1500s);
  EXPECT_EQ(with_routings(numbers, "decimal: point").shop.parts.at(0).operations.at(0).time_on(GroupId(0)), 1500ms);
}

TEST(Tables, NoRowIsDroppedInSilence) {
  const std::vector<std::pair<const char*, const char*>> faults{
      {"order,part\nA,Düse\n,Düse\n", "o.csv:3:1: error: this row has no order"},
      {"order,part\nA,Düse\nA,Düse\n", "o.csv:3:1: error: order 'A' is given twice, first on line 2"},
      {"order,part,quantity\nA,Düse,1,5\n", "o.csv:2:4: error: this row has more cells"},
      {"order,part,note\nA,Düse,\"open\nB,Düse,x\n", "o.csv:2: error: a quote opens"},
      {"order,part,note\nA,Düse,\"open\nB,Düse,2\"\nC,Düse,x\n", "o.csv:2: error: a quote opens"},
      {"order,part,due\nA,Düse,13/01/2027\nB,Düse,01/13/2027\n", "has the month first, but"},
      {"job,work order,part\n1,2,Düse\n", "could be the order"},
      {"Ordre,part\nA,Düse\n", "columns: {order: HEADER}"},
      {"", "the table is empty"},
  };
  for (const auto& [file, message] : faults) {
    EXPECT_THAT(errors_in([text = file] { with_orders(text); }), HasSubstr(message)) << file;
  }
  EXPECT_THAT(errors_in([] { with_routings("part,step,machine,run (cycles)\np,1,saw,60\n"); }),
              HasSubstr("not a unit of time"));
  EXPECT_THAT(errors_in([] { with_routings("part,step,machine\np,1,saw\np,01,saw\n"); }),
              HasSubstr("step 1 of 'p' is given twice"));
}

TEST(Tables, LieUnderneathTheFileThatNamesThem) {
  const Folder folder;
  folder.write("o.csv", "order,part,quantity\nA,p,4\nB,p,5\n");
  folder.write("next.csv", "order,part\nC,p\n");
  const std::string shop =
      "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1min}}}\ntables: {orders: o.csv}\n";
  const auto orders = loaded(folder.write("a.yaml", shop + "orders: {A: {priority: 2}, B: null}")).shop.orders;
  ASSERT_EQ(orders.size(), 1U);
  EXPECT_EQ(std::pair(orders.at(0).quantity, orders.at(0).priority), std::pair(4, 2));
  const auto next =
      loaded(folder.write("b.yaml", shop), {{}, {"tables.orders=" + (folder / "next.csv").string()}}).shop.orders;
  ASSERT_EQ(next.size(), 1U);
  EXPECT_EQ(next.at(0).name, "C");
}

}  // namespace
}  // namespace shoptwin
