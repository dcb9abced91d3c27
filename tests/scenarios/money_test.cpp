#include "scenarios/experiment/money.hpp"

#include <gmock/gmock.h>

#include "scenarios/experiment/amounts.hpp"
#include "scenarios/experiment/replications.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

double part_of_cost(const Run& run, CostKind kind) { return cost_of(run, kind).mean.value_or(-1); }

TEST(Money, HasWagesWithPremiumsDailyCostsAndLateness) {
  const auto run = simulated(R"(
start: 2027-01-08 00:00
calendars:
  days:
    shifts: {days: mon-fri, from: "08:00", to: "16:00"}
    extra: [{from: 2027-01-09 08:00, to: 2027-01-09 12:00, premium: 50%}, {from: 2027-01-09 11:00, to: 2027-01-09 13:00, premium: 100%}]
crews: {operators: {count: 3, calendar: days, hourly_rate: 20}}
machines: {m: {count: 2, calendar: days, hourly_rate: 10, daily_cost: 50}}
parts: {p: {routing: {machines: m, time: 1h}}}
orders: {A: {part: p, quantity: 11, due: 2027-01-09 05:00, late_cost: 100}}
simulation: {horizon: 2027-01-10}
)");
  // Friday's 8 h, Saturday's 3 h at one and a half, and 2 h at double, where the higher premium counts.
  EXPECT_DOUBLE_EQ(part_of_cost(run, CostKind::wages), 3 * 20 * (8 + 4.5 + 4));
  EXPECT_DOUBLE_EQ(part_of_cost(run, CostKind::fixed), 2 * 50 * 3);
  EXPECT_DOUBLE_EQ(part_of_cost(run, CostKind::machines), 110);
  // It is done on Saturday at 11:00, a quarter of a day late.
  EXPECT_DOUBLE_EQ(part_of_cost(run, CostKind::lateness), 25);
  EXPECT_DOUBLE_EQ(outcome_of(run).cost, 990 + 300 + 110 + 25);
  EXPECT_EQ(left_out_of_cost(run.shop()), std::vector<std::string>{"material"});
}

TEST(Money, PaysAllVariantsForTheSameTime) {
  const auto costs = [](const std::string& due) {
    Problems problems;
    const Document document = Document::from_text(R"(
crews: {c: {hourly_rate: 10}}
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 4h}}}
what_if: {two: {machines: {m: {count: 2}}, crews: {c: {count: 2}}}}
orders: {A: {part: p}, B: {part: p, due: )" + due + "}}",
                                                  "s.yaml", problems);
    const auto runs = run_variants(read_variants(document, problems), {}, problems);
    return std::pair(outcome_of(runs[0]).cost, outcome_of(runs[1]).cost);
  };
  // The base takes 8 h and the variant 4.
  EXPECT_EQ(costs("1h"), std::pair(80.0, 160.0));
  EXPECT_EQ(costs("20h"), std::pair(200.0, 400.0));
}

TEST(Money, SaysWhatItLeavesOut) {
  const auto run = simulated(R"(
crews: {paid: {hourly_rate: 10}, unpaid: {}}
machines: {m: {hourly_rate: 1}, plater: {count: unlimited}}
parts: {p: {routing: {machines: m, time: 60}}}
orders: {A: {part: p, due: 120}}
)");
  EXPECT_EQ(cost_note(run),
            "Cost leaves out suppliers, wages (unpaid), machines' daily costs, lateness and material. Wages and daily "
            "costs run from the start to Mon 2024-01-01 02:00.");
}

TEST(Money, WarnsOfKeysWithoutEffect) {
  const std::string said = said_of({{"s.yaml", R"(
calendars: {c: {extra: {from: 1h, to: 2h, premium: 50%}}}
machines: {m: {count: unlimited, daily_cost: 5}}
parts: {p: {routing: {machines: m, time: 1h}}}
orders: {A: {part: p, late_cost: 5, rank_date: 1h}}
)"}});
  for (const char* key : {"premium", "daily_cost", "late_cost", "rank_date"})
    EXPECT_THAT(said, HasSubstr(fmt::format("`{}` has no effect", key)));
  EXPECT_THAT(errors_of("currency: 'a\"b'"), HasSubstr("is not a currency"));
}

TEST(Amounts, HaveNoMoreDigitsThanTheirIntervalBears) {
  const auto written = [](Measure measure, double mean, double half, const char* currency = "") {
    const Amounts amounts(measure, half, currency);
    return amounts.text(mean) + amounts.interval();
  };
  EXPECT_EQ(written(Measure::money, 1'574'593.65, 1276.72, "EUR"), "EUR 1,574,600 ± 1,300");
  EXPECT_EQ(written(Measure::money, 1234.5, 0), "1,234.50");
  EXPECT_EQ(written(Measure::money, -123'456, 0), "-123,456");
  EXPECT_EQ(written(Measure::count, 70.33, 5.2), "70 ± 5");
  EXPECT_EQ(written(Measure::count, 70.33, 1.86), "70.3 ± 1.9");
  EXPECT_EQ(written(Measure::count, -0.2, 3), "0 ± 3");
  EXPECT_EQ(written(Measure::share, 0.5734, 0.031), "57% ± 3%");
  EXPECT_EQ(written(Measure::duration, 228.26 * 86'400, 7.25 * 86'400), "228 d ± 7 d");
  EXPECT_EQ(written(Measure::duration, 5.7 * 3600, 2.4 * 3600), "6 h ± 2 h");
}

}  // namespace
}  // namespace shoptwin
