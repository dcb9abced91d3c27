#include <gmock/gmock.h>

#include "scenarios/decide/endangered.hpp"
#include "scenarios/experiment/figures.hpp"
#include "tests/support/deciding.hpp"
#include "tests/support/generated.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

Enquiry three_of_p(std::optional<std::string> due = {}, std::optional<std::string> release = {}) {
  return {"p", 3, {}, std::move(release), std::move(due)};
}
Promise answer_of(const Decision& decision) { return decision.study.promise.value_or(Promise()); }
double hours_promised(const std::string& yaml, const Enquiry& enquiry = three_of_p()) {
  return hours(answer_of(promised(yaml, enquiry)).date);
}

const std::string kOneMachine = "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1h}}}\n";
const std::string kAAndB =
    kOneMachine + "orders: {A: {part: p, quantity: 4, due: 5h}, B: {part: p, quantity: 4, due: 12h}}\n";

TEST(Promise, FitsAnOrderBetweenOthersUnderEveryRule) {
  for (const std::string_view rule : kDispatchNames) {
    const std::string shop = fmt::format("{}simulation: {{dispatch: {}}}", kAAndB, rule);
    const Decision decision = promised(shop, three_of_p());
    // Going first it would make A late. After A it ends at 7 h, and B at 11.
    EXPECT_EQ(std::pair(hours(answer_of(decision).date), hours(answer_of(decision).first)), std::pair(7.0, 3.0))
        << rule;
    const auto run = simulated_with(shop, decision.overlay);
    EXPECT_EQ(std::pair(completion(run, 2), outcome_of(run).orders_late), std::pair(420.0, std::int64_t{0})) << rule;
  }
}

TEST(Promise, PassesOrdersOfHigherPriorityAndWaitsForItsRelease) {
  EXPECT_EQ(hours_promised(kOneMachine + "orders: {A: {part: p, quantity: 4, priority: 7}}"), 3);
  // Released at 5 h it finds B at work until 8.
  EXPECT_EQ(hours_promised(kAAndB, three_of_p({}, "5h")), 11);
  EXPECT_EQ(hours_promised(kOneMachine), 3);
}

TEST(Promise, AddsAtMostADayToALateOrder) {
  const std::string shop = kOneMachine + "orders: {A: {part: p, quantity: 4, due: 1h}}";
  EXPECT_EQ(hours_promised(shop, {"p", 24, {}, {}, {}}), 24);
  EXPECT_EQ(hours_promised(shop, {"p", 25, {}, {}, {}}), 29);
}

TEST(Promise, HoldsAnOrderBackThatWouldBlockALaterOne) {
  // Begun at once on the idle saw, it would be on the mill from 1 h to 4 h, when A needs that from 2 h to 3 h.
  const std::string shop = R"(
machines: {saw: {}, mill: {}}
parts: {p: {routing: [{machines: saw, time: 20}, {machines: mill, time: 60}]}, q: {routing: {machines: mill, time: 60}}}
orders: {A: {part: q, release: 2h, due: 3h}}
)";
  EXPECT_EQ(hours_promised(shop), 6);
}

TEST(Promise, GoesFirstOnOneMachineAndGivesWayOnTheNext) {
  // It must pass B on the saw, or it ends at 8 h; and then wait at the idle mill until A has come, at 1.5 h.
  const std::string shop = R"(
machines: {saw: {}, mill: {}}
parts:
  p: {routing: [{machines: saw, time: 20}, {machines: mill, time: 60}]}
  q: {routing: {machines: mill, time: 90}}
  r: {routing: {machines: saw, time: 240}}
orders: {A: {part: q, release: 90, due: 3h}, B: {part: r, due: 20h}}
)";
  const Decision decision = promised(shop, three_of_p());
  EXPECT_EQ(hours(answer_of(decision).date), 6);
  const auto run = simulated_with(shop, decision.overlay);
  EXPECT_EQ(std::pair(completion(run, 2), outcome_of(run).orders_late), std::pair(360.0, std::int64_t{0}));
  EXPECT_NEAR(minutes_spent(run, 2, Cause::held_back), 30, 0.1);
}

TEST(Promise, MeetsADueDateWithTheLeastHarm) {
  const std::string shop =
      kOneMachine + "orders: {A: {part: p, quantity: 2, due: 2h}, B: {part: p, quantity: 2, due: 4h}}";
  // For 5 h it need pass only B.
  const Decision decision = promised(shop, three_of_p("5h"));
  const std::vector<Endangered> harmed = endangered_by(decision.study);
  ASSERT_EQ(harmed.size(), 1);
  EXPECT_EQ(std::tuple(harmed[0].name, harmed[0].on_time_before, harmed[0].on_time_after, harmed[0].delay_s),
            std::tuple("B", 1.0, 0.0, 3 * 3600.0));
  EXPECT_EQ(std::pair(answer_of(decision).meets_asked, hours(answer_of(decision).date)), std::pair(true, 7.0));
  EXPECT_TRUE(endangered_by(promised(shop, three_of_p("7h")).study).empty());
  const Decision impossible = promised(shop, three_of_p("2h"));
  EXPECT_FALSE(answer_of(impossible).meets_asked);
  EXPECT_EQ(hours(simulated_with(shop, impossible.overlay).shop().orders.back().due), 7);
}

TEST(Promise, IsTheQuantileThatTheReleaseChecksAsk) {
  const std::string shop = R"(
machines: {m: {}}
parts: {p: {routing: {machines: m, lot_time: {distribution: uniform, min: 0, max: 100h}}}}
simulation: {replications: 4000}
release_checks: {on_time: )";
  // The standard errors are 0.8 h and 0.5 h.
  EXPECT_NEAR(hours_promised(shop + "50%}"), 50, 3);
  EXPECT_NEAR(hours_promised(shop + "90%}"), 90, 2);
}

TEST(Promise, ProtectsAStreamOfArrivals) {
  // An arrival at 2 h, 4 h, 6 h and 8 h, each due an hour later: three hours in one piece fit only behind the last.
  const std::string shop =
      kOneMachine + "arrivals: {s: {every: 2h, parts: p, due_after: 1h}}\nsimulation: {horizon: 9h}";
  const Decision decision = promised(shop, three_of_p());
  EXPECT_EQ(answer_of(decision).date, kNever);
  EXPECT_THAT(answer_of(decision).explanation.at(1), HasSubstr("endangers s"));
  EXPECT_EQ(decision.overlay, "");
  EXPECT_EQ(hours_promised(shop, {"p", 2, {}, {}, {}}), 2);
}

TEST(Promise, ItsEarliestDateMayNotBeThatOfGoingFirst) {
  // Going first, it is in the furnace from 0 to 10 h, and then finds the mill taken by B until 105 h. Behind A, which
  // is then at the mill by 2 h and keeps it until 12 h, it is there in time to pass B.
  const Promise promise = answer_of(promised(R"(
machines: {furnace: {}, mill: {}}
parts:
  p: {routing: [{machines: furnace, time: 10h}, {machines: mill, time: 1h}]}
  q: {routing: [{machines: furnace, time: 2h}, {machines: mill, time: 10h}]}
  r: {routing: {machines: mill, time: 100h}}
orders: {A: {part: q}, B: {part: r, release: 5h}})",
                                             {"p", 1, {}, {}, {}}));
  EXPECT_EQ(std::pair(hours(promise.date), hours(promise.first)), std::pair(13.0, 13.0));
}

TEST(Promise, KeepsAdviceAndBorrowsARouting) {
  const std::string advised = kAAndB + R"(
advice: {made_at: 2024-01-01 00:00, preference: [A/1, B/1], orders: {A: {part: p, due: 5h}, B: {part: p, due: 12h}}}
)";
  EXPECT_TRUE(simulated_with(advised, promised(advised, three_of_p()).overlay).scenario().lists_are_advised);
  EXPECT_EQ(hours_promised("machines: {m: {}}\norders: {A: {part: p, routing: {machines: m, time: 90}}}"), 4.5);
}

const std::string kEightMills =
    "machines: {mill: {count: 8, setup_time: 1h}}\nparts: {p: {routing: {machines: mill, time: 12min}}}\n";

TEST(Promise, SplitsAnOrderWhereThatIsClearlySooner) {
  const Decision decision = promised(kEightMills, {"p", 1000, {}, {}, {}});
  const Promise split = answer_of(decision);
  EXPECT_EQ(std::tuple(hours(split.date), split.lot_size, hours(split.one_lot_date)), std::tuple(26.0, 125, 201.0));
  EXPECT_THAT(split.explanation.at(1), HasSubstr("8 lots of 125 pieces. In one lot"));
  EXPECT_EQ(completion(simulated_with(kEightMills, decision.overlay), 0), 26 * 60);
  EXPECT_EQ(hours_promised(kEightMills, {"p", 1000, {}, {}, {}, 1000}), 201);
  EXPECT_EQ(hours_promised(kEightMills, {"p", 1000, {}, {}, {}, 500}), 101);
  // Lots would save less than a shift.
  EXPECT_EQ(hours_promised(kEightMills, {"p", 20, {}, {}, {}}), 5);
  // Seven mills are taken, so lots would only follow each other.
  const std::string busy = kEightMills + "orders: {A: {part: p, quantity: 7000, lot_size: 1000, due: 201h}}";
  EXPECT_EQ(answer_of(promised(busy, {"p", 1000, {}, {}, {}})).lot_size, 1000);
}

TEST(Promise, SplitsForADueDateOnlyIfOneLotMissesIt) {
  const auto booked = [](const char* due) {
    const Promise promise = answer_of(promised(kEightMills, {"p", 1000, {}, {}, due}));
    return std::tuple(promise.meets_asked, promise.lot_size, hours(promise.date));
  };
  EXPECT_EQ(booked("300h"), std::tuple(true, 1000, 26.0));
  EXPECT_EQ(booked("100h"), std::tuple(true, 125, 26.0));
  EXPECT_EQ(booked("20h"), std::tuple(false, 125, 26.0));
}

TEST(Promise, IsForTheWholeQuantityInGoodPieces) {
  const auto with = [](const std::string& step, const std::string& more = "") {
    return fmt::format("machines: {{m: {{}}}}\nparts: {{p: {{routing: {{machines: m, time: 5, {}}}}}}}\n{}", step,
                       more);
  };
  const auto share_whole = [](const std::string& shop, const Decision& decision) {
    const auto run = simulated_with(shop, decision.overlay + "simulation: {seed: 9, replications: 400}");
    const auto is_whole = [&](const Outcome& one) { return one.orders.back().good >= 100 && one.orders_late == 0; };
    return over_replications(run, is_whole).mean;
  };
  const Enquiry hundred{"p", 100, {}, {}, {}, 100};
  const Decision remade = promised(with("scrap: 10%"), hundred);
  EXPECT_EQ(std::pair(answer_of(remade).remake, answer_of(remade).pieces), std::pair(true, 100));
  EXPECT_GE(share_whole(with("scrap: 10%"), remade), 0.93);
  // Each round of remaking would take another ten hours. 120 pieces give 100 with a chance of 99.2%, and 119 of 98.6%.
  const std::string slow = with("scrap: 10%, lot_time: 10h");
  const Decision more = promised(slow, hundred);
  EXPECT_EQ(std::tuple(answer_of(more).remake, answer_of(more).pieces, answer_of(more).lot_size),
            std::tuple(false, 120, 120));
  EXPECT_GE(share_whole(slow, more), 0.97);
  EXPECT_TRUE(answer_of(promised(slow + "simulation: {remake: true}", hundred)).remake);
  EXPECT_EQ(answer_of(promised(with("scrap: 100%"), hundred)).date, kNever);
}

TEST(Promise, UsesTheGivenPlanAndSharesTheBase) {
  Problems problems;
  const std::string shop = R"(
machines: {quick: {}, slow: {}}
parts: {p: {routing: {machines: {quick: 60, slow: 120}}}}
orders: {A: {part: p}}
)";
  const Document document = Document::from_text("time_unit: min\n" + shop, "shop.yaml", problems);
  const Node on_slow = Node::of(Node::Kind::list, {Node::map({Node::of("slow").as("machine")})}, {});
  const std::array enquiries{three_of_p(), Enquiry{"p", 3, {}, {}, {}, {}, on_slow}};
  const std::vector<Decision> decisions =
      promise_each(document, read_base(document, problems), enquiries, {}, problems);
  EXPECT_EQ(decisions.at(0).overlay, promised(shop, three_of_p()).overlay);
  EXPECT_EQ(std::pair(hours(answer_of(decisions[0]).date), hours(answer_of(decisions.at(1)).date)),
            std::pair(3.0, 6.0));
  EXPECT_EQ(completion(simulated_with(shop, decisions[1].overlay), 1), 360);
}

TEST(Promise, CountsOnlyARiskThatIsClear) {
  // A is on time with a chance of 97%, and each minute of the new order takes a tenth of a point off that.
  const auto waits_for_a = [](int minutes, int seed) {
    const std::string shop = fmt::format(R"(
machines: {{m: {{}}}}
parts: {{p: {{routing: {{machines: m, time: 1}}}}, q: {{routing: {{machines: m, time: {{distribution: uniform, min: 0, max: 1000}}}}}}}}
orders: {{A: {{part: q, due: 970}}}}
simulation: {{seed: {}}})",
                                         seed);
    return hours_promised(shop, {"p", minutes, {}, {}, {}, {}, {}, 0.05}) > minutes / 60.0;
  };
  for (int seed = 1; seed <= 5; ++seed)
    EXPECT_EQ(std::pair(waits_for_a(30, seed), waits_for_a(150, seed)), std::pair(false, true)) << seed;
}

TEST(Promise, HoldsInRunsThatItHasNotSeen) {
  // The date's true chance is known: it is the share of 100 h. The scenario's ten runs alone would give 91% on average.
  for (int seed = 1; seed <= 10; ++seed) {
    const double chance = hours_promised(fmt::format(R"(
machines: {{m: {{}}}}
parts: {{p: {{routing: {{machines: m, lot_time: {{distribution: uniform, min: 0, max: 100h}}}}}}}}
simulation: {{replications: 10, seed: {}}})",
                                                     seed));
    EXPECT_GE(chance, 94) << seed;
  }
}

TEST(Promise, FindsItsOrderAmongForecastOrders) {
  const std::string shop = kOneMachine + R"(start: 2027-01-01 00:00
demand: {parts: {p: {lot_size: 5, lead_time: 40d, pieces: {2027-01: 10}}}})";
  const Decision decision = promised(shop, three_of_p());
  EXPECT_EQ(hours(answer_of(decision).date), 3);
  EXPECT_THAT(answer_of(decision).explanation.at(1), HasSubstr("Book it as NEW"));
}

TEST(Promise, RefusesWhatItCannotAsk) {
  EXPECT_THAT(errors_in([] { promised(kAAndB, {"q", 1, {}, {}, {}}); }), HasSubstr("--part: there is no part 'q'"));
  EXPECT_THAT(errors_in([] { promised(kAAndB, {"p", 0, {}, {}, {}}); }), HasSubstr("--quantity must be"));
  EXPECT_THAT(errors_in([] { promised(kAAndB, {"p", 1, "A", {}, {}}); }), HasSubstr("there is an order 'A' already"));
  EXPECT_THAT(errors_in([] { promised(kAAndB, {"p", 1, {}, {}, {}, 0}); }), HasSubstr("--lot-size must be"));
  EXPECT_THAT(errors_in([] { promised(kAAndB, three_of_p("soon")); }), HasSubstr("--due"));
  EXPECT_THAT(errors_in([] { promised(kAAndB, three_of_p("2h", "3h")); }), HasSubstr("give a later date"));
}

TEST(Promise, IsBorneOutOnGeneratedShops) {
  int booked = 0;
  int without_chance = 0;
  const char* wanted = std::getenv("SHOPTWIN_PROMISED_SHOPS");
  for (int seed = 0; seed < (wanted != nullptr ? std::stoi(wanted) : 12) && !HasFailure(); ++seed) {
    std::string shop = any_generated_shop(seed, {.chance = seed % 4 < 2});
    shop.replace(shop.find("replications: 1"), 15, "replications: 4");
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, shop));
    const auto before = simulated(shop);
    if (!before.has_results()) continue;
    const Enquiry enquiry{before.shop().parts.front().name, 4, {}, {}, {}, {}, {}, 0.1};
    const Decision decision = promised(shop, enquiry, 1 + seed % 2);
    if (decision.overlay.empty()) continue;
    ++booked;
    EXPECT_LE(answer_of(decision).first, answer_of(decision).date);
    const auto after = simulated_with(shop, decision.overlay);
    ASSERT_TRUE(after.has_results());
    EXPECT_FALSE(falls_short(after, order_figures(after, OrderId(before.shop().orders.size())).on_time.mean));
    // Under chance, these four replications cannot tell harm from noise.
    if (after.scenario().has_chance) continue;
    ++without_chance;
    for (const OrderId id : before.shop().orders.ids()) {
      const OrderFigures was = order_figures(before, id);
      const OrderFigures is = order_figures(after, id);
      if (!falls_short(before, was.on_time.mean)) {
        EXPECT_FALSE(falls_short(after, is.on_time.mean));
      } else if (was.completion_s.mean && is.completion_s.mean) {
        EXPECT_LE(*is.completion_s.mean - *was.completion_s.mean, 86'400.001);
      }
    }
  }
  EXPECT_GE(booked, 4);
  EXPECT_GE(without_chance, 1);
}

}  // namespace
}  // namespace shoptwin
