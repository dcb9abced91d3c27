// The key `demand`.
#include "scenarios/load/forecast.hpp"

#include <gmock/gmock.h>

#include <random>

#include "scenarios/load/variants.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string kForecastShop = R"(
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 6min}}, bracket: {routing: {machines: m, time: 1min}}}
)";

Shop shop_in_2027(const std::string& yaml) {
  return variant_of("start: 2027-01-01" + kForecastShop + yaml).scenario->shop;
}

std::string told_in_2027(const std::string& yaml) {
  return said_of({{"shop.yaml", "start: 2027-01-01" + kForecastShop + yaml}});
}

/// Like "p@2027-01/1 100", for each forecast order.
std::vector<std::string> forecast_of(const Shop& shop) {
  std::vector<std::string> orders;
  for (const Order& order : shop.orders) {
    if (order.is_forecast) orders.push_back(fmt::format("{} {}", order.name, order.quantity));
  }
  return orders;
}

TEST(Forecast, BecomesLotsThatAreDueEvenlyThroughThePeriod) {
  const Shop shop = shop_in_2027(R"(
orders: {A: {part: p, quantity: 150, due: 2027-01-15}}
demand: {parts: {p: {lot_size: 100, late_cost: 80, pieces: {2027-02: 150, 2027-01: 400}}}}
simulation: {remake: true})");
  EXPECT_THAT(forecast_of(shop),
              ElementsAre("p@2027-01/1 100", "p@2027-01/2 100", "p@2027-01/3 50", "p@2027-02/1 100", "p@2027-02/2 50"));
  EXPECT_FALSE(shop.orders.at(0).is_forecast);
  EXPECT_EQ(shop.orders.at(1).due, 31 * kDay / 3);
  EXPECT_EQ(shop.orders.at(1).release, kNoTime);
  EXPECT_EQ(shop.orders.at(3).due, 31 * kDay);
  EXPECT_EQ(shop.orders.at(3).release, 17 * kDay);
  EXPECT_EQ(shop.orders.at(4).due, 45 * kDay);
  EXPECT_EQ(shop.orders.at(5).late_cost, 80);
  EXPECT_TRUE(shop.orders.at(5).remake);
}

TEST(Forecast, IsScaledAndRoundedBeforeFirmOrdersComeOff) {
  EXPECT_THAT(forecast_of(shop_in_2027(R"(
orders: {A: {part: p, quantity: 10, due: 2027-01-15}}
demand: {scale: 115%, parts: {p: {pieces: {2027-01: 50, 2027-02: 0.4, 2027-03: 2.5}}}})")),
              ElementsAre("p@2027-01/1 48", "p@2027-03/1 3"));
  EXPECT_THAT(forecast_of(shop_in_2027("demand: {scale: 0%, parts: {p: {pieces: {2027-01: 50}}}}")), ElementsAre());
}

TEST(Forecast, LosesTheFirmOrdersOfItsOwnPeriodAndPart) {
  const auto left = [](const std::string& order) {
    return forecast_of(
        shop_in_2027("demand: {parts: {p: {pieces: {2027-02: 100, 2027-03: 100}}}}\norders: {A: " + order + "}"));
  };
  const auto are = [](int february, int march) {
    return ElementsAre(fmt::format("p@2027-02/1 {}", february), fmt::format("p@2027-03/1 {}", march));
  };
  EXPECT_THAT(left("{part: p, quantity: 30, due: 2027-02-28}"), are(70, 100));
  EXPECT_THAT(left("{part: p, quantity: 30, due: 2027-03-01 00:00}"), are(70, 100));
  EXPECT_THAT(left("{part: p, quantity: 30, due: 2027-03-01 00:01}"), are(100, 70));
  EXPECT_THAT(left("{part: p, quantity: 30, due: 2026-12-31}"), are(70, 100));
  EXPECT_THAT(left("{part: p, quantity: 30, due: 2027-01-31}"), are(100, 100));
  EXPECT_THAT(left("{part: p, quantity: 30, due: 2027-04-01}"), are(100, 100));
  EXPECT_THAT(left("{part: p, quantity: 30}"), are(100, 100));
  EXPECT_THAT(left("{part: bracket, quantity: 30, due: 2027-02-10}"), are(100, 100));
  EXPECT_THAT(left("{part: p, quantity: 30, due: 2027-02-10, routing: {machines: m, time: 1}}"), are(70, 100));
  EXPECT_THAT(left("{part: p, quantity: 30, finished: 20, due: 2027-02-10}"), are(70, 100));
  EXPECT_THAT(left("{part: p, quantity: 30, finished: 20, due: 2026-12-10}"), are(90, 100));
  EXPECT_THAT(left("{part: p, quantity: 130, due: 2027-02-10}"), ElementsAre("p@2027-03/1 100"));
}

TEST(Forecast, HasIsoWeeksAndQuartersOnTheShopsClock) {
  const Shop shop = shop_in_2027(R"(
timezone: Europe/Berlin
demand: {parts: {p: {lead_time: 0, pieces: {2026-W53: 1, 2027-w1: 1, 2027-W12: 1, 2027-Q2: 1, 2030-W01: 1}}}})");
  std::vector<std::string> dates;
  for (const Order& order : shop.orders) dates.push_back(order.name + " " + shop.clock.deadline_text(order.release));
  EXPECT_THAT(dates, ElementsAre("p@2026-W53/1 Sun 2027-01-03 24:00", "p@2027-W01/1 Sun 2027-01-10 24:00",
                                 "p@2027-W12/1 Sun 2027-03-28 24:00", "p@2027-Q2/1 Wed 2027-06-30 24:00",
                                 "p@2030-W01/1 Sun 2030-01-06 24:00"));
}

TEST(Forecast, EachDateIsInThePeriodsAroundIt) {
  using enum DemandPeriod::Kind;
  for (LocalDate date(2019, 12, 1); date < LocalDate(2033, 2, 1); ++date) {
    for (const DemandPeriod::Kind kind : {week, month, quarter}) {
      const DemandPeriod period = DemandPeriod::around(date, kind);
      ASSERT_TRUE(period.first_day() <= date && date < period.end_day()) << date;
      ASSERT_EQ(parse_demand_period(period.name()).value, period);
    }
  }
}

TEST(Forecast, WithFirmOrdersIsTheGreaterOfTheTwoInEachMonth) {
  std::mt19937 random(27);
  const auto up_to = [&](int most) { return 1 + static_cast<int>(random() % static_cast<unsigned>(most)); };
  for (int round = 0; round < 50; ++round) {
    std::map<int, int> wanted;
    std::map<int, int> firm;
    std::string yaml =
        fmt::format("timezone: America/Chicago\ndemand:\n parts:\n  p:\n   lot_size: {}\n   pieces:\n", up_to(90));
    for (int month = 1; month <= 12; ++month)
      yaml += fmt::format("    2027-{:02}: {}\n", month, wanted[month] = up_to(300));
    yaml += "orders:\n";
    for (int order = 0; order < 15; ++order) {
      const int month = up_to(12);
      const int quantity = up_to(150);
      firm[month] += quantity;
      yaml +=
          fmt::format("  O{}: {{part: p, quantity: {}, due: 2027-{:02}-{:02}}}\n", order, quantity, month, up_to(28));
    }
    const Shop shop = shop_in_2027(yaml);
    std::map<int, int> due;
    for (const Order& order : shop.orders) due[shop.clock.local(order.due - Duration(1)).month()] += order.quantity;
    for (const auto& [month, pieces] : wanted) ASSERT_EQ(due[month], std::max(pieces, firm[month])) << yaml;
  }
}

TEST(Forecast, SaysWhatTheStartHasOvertaken) {
  const std::string demand = "demand: {parts: {p: {lot_size: 10, pieces: {2026-11: 5, 2026-12: 5, 2027-01: 40}}}}";
  EXPECT_THAT(told_in_2027(demand), HasSubstr("warning: the demand of 2026-11 and 2026-12 is dropped"));
  EXPECT_THAT(told_in_2027(demand), testing::Not(HasSubstr("overdue")));
  EXPECT_THAT(said_of({{"shop.yaml", "start: 2027-01-20" + kForecastShop + demand}}),
              HasSubstr("makes 2 forecast orders overdue already, such as p@2027-01/1"));
  EXPECT_THAT(said_of({{"shop.yaml", kForecastShop + demand}}), HasSubstr("without a `start`"));
}

TEST(Forecast, RefusesWhatItCannotReadAndSaysWhere) {
  const auto told = [](const std::string& terms) { return told_in_2027("demand:\n  parts:\n    " + terms); };
  EXPECT_THAT(told("brackt: {pieces: {2027-01: 1}}"),
              HasSubstr("shop.yaml:6:5: error: there is no part 'brackt'; did you mean"));
  EXPECT_THAT(told("p: {pieces: {January: 1}}"), HasSubstr("shop.yaml:6:18: error: 'January' is not a period"));
  EXPECT_THAT(told("p: {pieces: {2027-01-15: 1}}"), HasSubstr("is not a period"));
  EXPECT_THAT(told("p: {pieces: {2027-13: 1}}"), HasSubstr("2027 has the months 1 to 12"));
  EXPECT_THAT(told("p: {pieces: {2027-W53: 1}}"), HasSubstr("2027 has the weeks 1 to 52"));
  EXPECT_THAT(told("p: {pieces: {2027-Q1: 1, 2027-03: 1}}"),
              HasSubstr("shop.yaml:6:30: error: 2027-03 overlaps 2027-Q1"));
  EXPECT_THAT(told("p: {pieces: {2027-W13: 1, 2027-04: 1}}"), HasSubstr("2027-04 overlaps 2027-W13"));
  EXPECT_THAT(told("p: {pieces: {2027-01: -5}}"), HasSubstr("is too small"));
  EXPECT_THAT(told("p: {pieces: {2027-01: 1.200}}"), HasSubstr("thousands mark"));
  EXPECT_THAT(told("p: {pieces: {2227-01: 1}}"), HasSubstr("more than 100 years"));
  EXPECT_THAT(told("p: {lot_size: 1, pieces: {2027-01: 90000000}}"), HasSubstr("more than 500000 orders"));
  EXPECT_THAT(told("p: {pieces: {2027-01: 5}}\norders: {p@2027-01/1: {part: p}}"),
              HasSubstr("an order that `demand` makes"));
  EXPECT_THAT(told("p: {pieces: {2027-01: 5}}\norders: {p@2027-01/1: {quantity: 2}}"),
              HasSubstr("cannot have its own `quantity`"));
  EXPECT_THAT(told("q: {pieces: {2027-01: 5}}\norders: {A: {part: q, routing: {machines: m, time: 1min}}}"),
              HasSubstr("only the routings of single orders"));
}

TEST(Forecast, CanBeLeftOutWhateverNamesItsOrders) {
  Problems problems;
  const Document whole = Document::from_text("start: 2027-01-01" + kForecastShop + R"(
orders: {A: {part: p}, p@2027-01/1: {priority: 3}}
demand: {parts: {p: {pieces: {2027-01: 5}}}}
simulation: {preference: [p@2027-01/1/1, A/1]}
release_checks: {accept_late: p@2027-01/1})",
                                             "shop.yaml", problems);
  const Variant with = read_base(whole, problems);
  EXPECT_EQ(with.scenario->shop.orders.at(1).priority, 3);
  EXPECT_EQ(with.scenario->dispatching.preference.size(), 2);
  const Variant without = read_base(without_forecast(whole, problems), problems);
  EXPECT_EQ(without.scenario->shop.orders.size(), 1);
  const std::vector<Diagnostic> told = problems.take();
  ASSERT_EQ(told.size(), 1);
  EXPECT_EQ(told[0].message, "the forecast is left out (1 order from `demand`); --with-demand counts it too");
}

}  // namespace
}  // namespace shoptwin
