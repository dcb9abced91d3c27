#include <gmock/gmock.h>

#include "scenarios/experiment/figures.hpp"
#include "scenarios/load/options.hpp"
#include "tests/support/deciding.hpp"

namespace shoptwin {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Remedy remedy_of(const std::string& yaml, const RemedyRequest& request = {}, int jobs = 1) {
  return remedied(yaml, request, jobs).study.remedy.value_or(Remedy());
}

using Point = std::pair<double, double>;
std::vector<Point> points_of(const Remedy& remedy) {
  std::vector<Point> points;
  for (const Remedy::Choice& one : remedy.front)
    points.emplace_back(one.price.value_or(-1), one.orders_late.mean.value_or(-1));
  return points;
}

// C is late whatever is bought. B needs the spindle, or a machine and a fixture together.
const std::string kTight = R"(
machines: {m: {}}
fixtures: {f: {}}
parts: {p: {routing: {machines: m, fixture: f, time: 8h}}}
orders: {A: {part: p, due: 8h}, B: {part: p, due: 8h}, C: {part: p, due: 1h}}
)";
const std::string kTightOptions = kTight + R"(options:
  machine: {price: 500, machines: {m: {count: 2}}}
  fixture: {price: 100, fixtures: {f: {count: 2}}}
  spindle: {price: 900, machines: {m: {efficiency: 200%}}}
)";

TEST(Remedy, FindsPurchasesThatHelpOnlyTogether) {
  const Remedy remedy = remedy_of(kTightOptions);
  EXPECT_THAT(remedy.best.options, ElementsAre("machine", "fixture"));
  EXPECT_THAT(points_of(remedy), ElementsAre(Point(0, 2), Point(600, 1)));
  EXPECT_EQ(remedy.unavoidable_late, 1);
  EXPECT_THAT(remedy_of(kTightOptions, {ShopObjective::late, 599}).best.options, ElementsAre());
  // With all three, C ends at 8 h, where the spindle alone gives 12 and the other two 16.
  const Remedy quickest = remedy_of(kTightOptions, {ShopObjective::tardiness, {}});
  EXPECT_EQ(std::pair(quickest.best.price, quickest.best.tardiness_s.mean),
            std::pair(std::optional(1500.0), std::optional(7 * 3600.0)));
}

TEST(Remedy, AddsOvertimeToWhatIsThereAndKeepsUnits) {
  // Two hours a day, and an order of six that is due after three days: it needs both Saturday and Sunday.
  const std::string shop = R"(
calendars: {c: {extra: [{from: 0, to: 120}, {from: 10d, to: 11d}]}}
machines: {m: {calendar: c}}
parts: {p: {routing: {machines: m, time: 360}}}
orders: {A: {part: p, due: 3d}}
options:
  saturday: {price: 1, calendars: {c: {extra: {from: 1440, to: 1560}}}}
  sunday: {price: 2, calendars: {c: {extra: [{from: 2880, to: 3000}]}}}
)";
  const Decision decision = remedied(shop);
  EXPECT_THAT(decision.study.remedy.value_or(Remedy()).best.options, ElementsAre("saturday", "sunday"));
  // No number of machines saves it, but the options do.
  EXPECT_EQ(decision.study.remedy.value_or(Remedy()).unavoidable_late, 0);
  EXPECT_EQ(completion(simulated_with(shop, decision.overlay), 0), 3000);
}

TEST(Remedy, NeverJoinsOptionsThatSetTheSameValue) {
  const Remedy remedy = remedy_of(kTight + R"(options:
  one: {price: 1, machines: {m: {count: 2}}}
  other: {price: 2, machines: {m: {count: 3}}, fixtures: {f: {count: 2}}}
  quicker: {price: 9, machines: {m: {efficiency: 101%}}}
)");
  // Nothing, each alone, and `quicker` with either.
  EXPECT_EQ(remedy.tried, 6);
}

TEST(Remedy, WithoutOptionsRanksOneMoreOfEach) {
  const Remedy remedy = remedy_of(R"(
crews: {c: {}}
machines: {m: {count: 2, crew: c, attended: true}, plater: {count: unlimited}}
tools: {own: {}, counted: {count: 5}}
parts: {p: {routing: {machines: m, time: 60}}}
orders: {A: {part: p, due: 60}, B: {part: p, due: 60}}
)");
  std::vector<std::pair<std::string, double>> helps;
  for (const Remedy::Choice& one : remedy.helps)
    helps.emplace_back(one.options.at(0), one.orders_late.mean.value_or(9));
  EXPECT_THAT(helps, ElementsAre(std::pair("crews.c", -1), std::pair("machines.m", 0), std::pair("tools.counted", 0)));
  EXPECT_THAT(remedy.best.options, ElementsAre("crews.c"));
  EXPECT_EQ(remedy.unavoidable_late, 0);
}

TEST(Remedy, RefusesOptionsThatItCannotCompare) {
  const auto errors = [](const std::string& options) {
    return errors_in([&] { remedied(kTight + "options: " + options); });
  };
  EXPECT_THAT(errors("{a: {machines: {m: {count: 2}}}}"), HasSubstr("has no `price`"));
  EXPECT_THAT(errors("{a: {price: 1}}"), HasSubstr("changes nothing"));
  EXPECT_THAT(errors("{a: {price: 1, simulation: {seed: 2}}}"), HasSubstr("cannot change `seed`"));
  EXPECT_THAT(errors("{a: {price: 1, machines: {m: {cont: 2}}}}"), HasSubstr("(in option a)"));
  EXPECT_THAT(errors_in([] { remedied(kTight, {ShopObjective::late, 5}); }), HasSubstr("--budget needs prices"));
}

// Ten hours of work are due after five. A second machine or a second shift each does it in time.
const std::string kWages = R"(
crews: {c: {hourly_rate: 10}}
machines: {m: {hourly_rate: 20}}
parts: {p: {routing: {machines: m, time: 5h}}}
orders: {A: {part: p, due: 5h}, B: {part: p, due: 5h, late_cost: 4800}}
)";
const RemedyRequest kLeastCost{ShopObjective::cost, {}};

TEST(Remedy, CountsWagesBesideThePrice) {
  const std::string shop = kWages + R"(options:
  hire: {price: 50, crews: {c: {count: 9}}, machines: {m: {count: 2}}}
  lease: {price: 300, machines: {m: {count: 2, daily_cost: 240}}}
)";
  // Both are paid for the base's 10 hours, although they are done after 5. Lateness costs the base 1,000.
  const Remedy by_count = remedy_of(shop);
  EXPECT_THAT(by_count.best.options, ElementsAre("hire"));
  EXPECT_EQ(std::pair(by_count.best.running_cost.mean, by_count.best.payback_s),
            std::pair(std::optional(800.0), std::optional(2.5 * 3600)));
  EXPECT_THAT(by_count.explanation.at(0), HasSubstr("for 50. It raises the running costs by 800"));
  EXPECT_THAT(by_count.explanation.at(2), HasSubstr("Taking lease instead"));
  const Decision cheapest = remedied(shop, kLeastCost);
  const Remedy::Choice best = cheapest.study.remedy.value_or(Remedy()).best;
  EXPECT_THAT(best.options, ElementsAre("lease"));
  EXPECT_NEAR(best.running_cost.mean.value_or(0), 200, 1e-6);
  EXPECT_NEAR(best.payback_s.value_or(0), 10 * 3600 * 300.0 / 800, 1e-6);
  EXPECT_NEAR(best.total_cost.mean.value_or(0),
              300 + estimate(cheapest.study.runs.at(1), figure("cost")).mean.value_or(0), 1e-6);
}

TEST(Remedy, CountsOnlyTheSpansShareOfAPriceThatIsWrittenOff) {
  const auto best = [](const char* write_off) {
    return remedy_of(
               kWages + fmt::format("options: {{buy: {{price: 87600, write_off: {}, machines: {{m: {{count: 2}}}}}}}}",
                                    write_off),
               kLeastCost)
        .best;
  };
  EXPECT_THAT(best("null").options, ElementsAre());
  EXPECT_NEAR(best("1y").counted_price.value_or(0), 100, 1e-6);
  EXPECT_NEAR(best("2.5 years").counted_price.value_or(0), 40, 1e-6);
  EXPECT_NEAR(best("73d").counted_price.value_or(0), 500, 1e-6);
  EXPECT_NEAR(best("1y").payback_s.value_or(0), 876 * 3600, 1e-3);
  for (const char* wrong : {"0y", "-1y", "101y", "0", "soon", "[5y]"})
    EXPECT_THAT(errors_in([&] { best(wrong); }), HasSubstr("write_off")) << wrong;
  const Option brief{"", 100, {}, 0, kDay};
  EXPECT_EQ(brief.price_for(2 * kDay), 100);
}

TEST(Remedy, FindsWhatOnlySavesMoneyAndPaysAllForTheSlowerSpan) {
  const Decision decision = remedied(R"(
machines: {m: {count: 2, daily_cost: 240}}
parts: {p: {routing: {machines: m, time: 5h}}}
orders: {A: {part: p}, B: {part: p}}
options: {sell: {price: 20, machines: {m: {count: 1}}}, quicker: {price: 5, machines: {m: {efficiency: 100%}}}}
)",
                                     kLeastCost);
  const Remedy remedy = decision.study.remedy.value_or(Remedy());
  EXPECT_THAT(remedy.best.options, ElementsAre("sell"));
  EXPECT_NEAR(remedy.best.running_cost.mean.value_or(0), -100, 1e-6);
  for (const auto& run : decision.study.runs) EXPECT_EQ(hours(run.paid_until), 10);
  EXPECT_EQ(remedy.helps.at(1).payback_s, std::nullopt);
}

TEST(Remedy, SavesNothingByLeavingWorkForAfterTheHorizon) {
  const Remedy remedy = remedy_of(R"(
machines: {m: {count: 2, hourly_rate: 20}}
parts: {p: {routing: {machines: m, time: 5h}}}
orders: {A: {part: p}, B: {part: p}}
simulation: {horizon: 5h}
options: {idle: {price: 1, machines: {m: {count: 1}}}}
)",
                                  kLeastCost);
  EXPECT_THAT(remedy.best.options, ElementsAre());
  EXPECT_THAT(remedy.explanation, testing::Contains(HasSubstr("The gain from idle is not real")));
}

TEST(Remedy, SaysWhatItsCostsLack) {
  const Remedy unpriced = remedy_of(kWages, kLeastCost);
  EXPECT_THAT(unpriced.best.options, ElementsAre("machines.m"));
  EXPECT_EQ(unpriced.best.payback_s, std::nullopt);
  EXPECT_THAT(unpriced.explanation, testing::Contains(HasSubstr("these costs include no price")));
  EXPECT_THAT(remedy_of(kWages + "options: {nights: {price: 1, crews: {night: {}}}}").explanation,
              testing::Contains(HasSubstr("The running cost of nights leaves out crew night")));
  EXPECT_THAT(remedy_of(kTightOptions).explanation.at(0), HasSubstr("no rates for its running cost"));
}

/// Orders that cross several groups, with an option of one more machine for each group.
struct LineShop {
  explicit LineShop(int groups, const char* spread) {
    RandomStream random(7);
    std::string orders = "orders:\n";
    yaml = "simulation: {replications: 10}\nmachines:\n";
    for (int g = 0; g < groups; ++g) {
      yaml += fmt::format("  m{}: {{}}\n", g);
      prices.push_back(100 + static_cast<int>(random.below(900)));
      options += fmt::format("  o{0}: {{price: {1}, machines: {{m{0}: {{count: 2}}}}}}\n", g, prices.back());
    }
    for (int order = 0; order < 5 * groups; ++order) {
      orders += fmt::format("  W{}: {{part: p, due: {}, routing: [", order, 200 + random.below(400));
      for (int step = 0; step < 3; ++step)
        orders += fmt::format("{{machines: m{}, time: {{distribution: normal, mean: {}, sd: {}}}}},",
                              random.below(groups), 20 + random.below(50), spread);
      orders += "]}\n";
    }
    yaml += orders;
  }

  std::string yaml;
  std::string options = "options:\n";
  std::vector<int> prices;
};

TEST(Remedy, EqualsTryingEveryCombinationOfSix) {
  const LineShop shop(6, "5");
  std::vector<Point> all;
  for (unsigned taken = 0; taken < 64; ++taken) {
    std::string overlay = "machines: {";
    double price = 0;
    for (unsigned g = 0; g < 6; ++g) {
      overlay += fmt::format("m{}: {{count: {}}},", g, 1 + (taken >> g & 1));
      price += (taken >> g & 1) * shop.prices[g];
    }
    all.emplace_back(price,
                     estimate(simulated_with(shop.yaml, overlay + "}"), figure("orders_late")).mean.value_or(-1));
  }
  std::ranges::sort(all);
  std::vector<Point> front;
  for (const Point& point : all) {
    if (front.empty() || point.second < front.back().second) front.push_back(point);
  }
  ASSERT_GT(front.size(), 4);
  const Remedy remedy = remedy_of(shop.yaml + shop.options);
  EXPECT_EQ(points_of(remedy), front);
  EXPECT_TRUE(remedy.tried_all);
}

TEST(Remedy, SearchesWhereItCannotTryAllWhateverTheJobs) {
  const LineShop shop(8, "0");
  const Remedy whole = remedy_of(shop.yaml + shop.options);
  const RemedyRequest hurried{ShopObjective::late, {}, 4e8};
  const Remedy searched = remedy_of(shop.yaml + shop.options, hurried);
  EXPECT_EQ(whole.tried, 256);
  EXPECT_FALSE(searched.tried_all);
  EXPECT_LT(searched.tried, whole.tried);
  EXPECT_EQ(searched.best.options, whole.best.options);
  EXPECT_EQ(points_of(remedy_of(shop.yaml + shop.options, hurried, 3)), points_of(searched));
}

TEST(Remedy, TakesFewerReplicationsOnlyWhereItMay) {
  const LineShop shop(3, "5");
  const auto replications = [&](bool keeps) {
    return remedied(shop.yaml + shop.options, {ShopObjective::late, {}, 1, keeps})
        .study.runs.at(0)
        .results.replications();
  };
  EXPECT_EQ(std::pair(replications(false), replications(true)), std::pair(3, 10));
}

TEST(Remedy, SeldomBuysWhatOnlyLuckFavours) {
  // Renaming the order gives it other draws and changes nothing else. The best of eight such options often looks clear.
  std::string shop = R"(
machines: {m: {}}
parts: {p: {routing: {machines: m, time: {distribution: exponential, mean: 60}}}}
orders: {A: {part: p, due: 40}}
options:
)";
  for (int option = 0; option < 8; ++option)
    shop += fmt::format("  o{0}: {{price: 1, orders: {{A: null, B{0}: {{part: p, due: 40}}}}}}\n", option);
  int bought = 0;
  for (int seed = 1; seed <= 40; ++seed)
    bought += count_of(remedy_of(fmt::format("{}simulation: {{seed: {}}}", shop, seed)).best.options);
  // Unconfirmed, about one in eight would be; confirmed, one in forty of those.
  EXPECT_LE(bought, 1);
}

}  // namespace
}  // namespace shoptwin
