#include <gmock/gmock.h>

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
