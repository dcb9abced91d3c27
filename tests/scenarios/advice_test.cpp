// What optimize writes must last until tomorrow.
#include <gmock/gmock.h>

#include "tests/support/optimizing.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

const std::string kTwoMachines = R"(
machines: {m: {}, n: {}}
parts: {p: {routing: [{machines: [m, n], time: 60}, {machines: {m: 30, n: 31}}]}, q: {routing: {machines: m, time: 60}}}
)";

TEST(Advice, LoadsWithOrdersGoneMovedOnChangedOrNewAndSaysSoInALine) {
  const Optimized monday = optimized(
      kTwoMachines +
          "orders: {A: {part: p, due: 1d}, B: {part: p, due: 1d}, C: {part: p, due: 1d}, D: {part: p, due: 1d}}",
      {});
  std::string told;
  const auto tuesday = simulated(
      with_overlay(kTwoMachines + "start: 2024-01-02\norders: {B: {part: p, due: 2024-01-01, at_setup: 2}, C: {part: "
                                  "q, due: 2024-01-01}, D: {part: p, due: 2024-01-01}, E: {part: p}}",
                   monday.overlay, &told));
  EXPECT_EQ(outcome_of(tuesday).orders_done, 4);
  EXPECT_EQ(told,
            "the orders have changed since the advice that `optimize` gave for Mon 2024-01-01 00:00: 1 order gone, 1 "
            "moved on, 1 changed and 1 new; the rest of the advice still applies, and new or changed orders are ranked "
            "by their own due dates\n");
  EXPECT_EQ(tuesday.plans.of(tuesday.shop(), OrderId(2)), best_of(monday).plans.of(best_of(monday).shop(), OrderId(3)));
}

TEST(Advice, LetsANewOrderCompeteByItsOwnDueDate) {
  // Ten orders of an hour are due an hour apart, in the other order than they are listed.
  std::string orders = "orders:\n";
  for (int order = 0; order < 10; ++order) orders += fmt::format("  O{}: {{part: q, due: {}h}}\n", order, 10 - order);
  for (const ShopObjective objective : {ShopObjective::tardiness, ShopObjective::late}) {
    const std::string overlay = optimized(kTwoMachines + orders, {objective}).overlay;
    const auto done_if_due = [&](const char* due) {
      return completion(simulated(with_overlay(kTwoMachines + orders + "  NEW: {part: q, due: " + due + "}", overlay)),
                        10);
    };
    EXPECT_EQ(done_if_due("30"), 60);
    EXPECT_EQ(done_if_due("270"), 300);
    EXPECT_EQ(done_if_due("2d"), 660);
  }
}

TEST(Advice, WithDatesOrASequenceOfItsOwnLetsANewOrderCompeteToo) {
  std::string by_chance = busy_shop(3, 40);
  std::string for_sure = by_chance;
  for_sure.replace(for_sure.find("{distribution: exponential, mean: 50h}"), 38, "5000h");
  for (const auto& [shop, objective] :
       {std::pair{by_chance, ShopObjective::tardiness}, {for_sure, ShopObjective::makespan}}) {
    const std::string overlay = optimized(shop, {objective, true}, 600).overlay;
    ASSERT_THAT(overlay, HasSubstr(objective == ShopObjective::makespan ? "sequence" : "dates"));
    const auto done_if_due = [&, &base = shop](const std::string& due) {
      const std::string order = "  NEW: {part: x, release: 2d, due: " + due +
                                ", routing: [{machines: m0, time: 30}, {machines: m2, time: 30}]}";
      return completion(simulated(with_overlay(base + order, overlay)), 40);
    };
    // It comes on Wednesday into queues that last into the next week.
    EXPECT_LE(done_if_due("3d"), minutes(4 * kDay));
    EXPECT_GT(done_if_due("60d"), minutes(5 * kDay));
  }
}

TEST(Advice, GivesWayToWhatTheUserHasFixedAndToAChangedRouting) {
  const std::string advice = "advice: {made_at: 0, orders: {A: {part: p, plan: [{machine: n}, {machine: n}]}}}";
  const auto first_machine = [&](const std::string& shop) {
    const auto run = simulated(with_overlay(shop + "\norders: {A: {part: p}}", advice));
    return run.shop().machines[run.plans.of(run.shop(), OrderId(0)).at(0).machine].name;
  };
  EXPECT_EQ(first_machine(kTwoMachines), "n");
  EXPECT_EQ(first_machine(kTwoMachines + "plans: {p: [{machine: m}, {machine: m}]}"), "m");
  EXPECT_EQ(first_machine("machines: {m: {}}\nparts: {p: {routing: [{machines: m, time: 1}, {machines: m, time: 1}]}}"),
            "m");
}

TEST(Advice, OfTheFirstReleaseKeepsItsMeaningAndCanBeStartedFrom) {
  const Folder folder;
  const auto old =
      folder.write("old.yaml",
                   "orders: {GONE: {plan: [{machine: n}, {machine: n}]}, A: {plan: [{machine: n}, {machine: n}]}}\n"
                   "simulation: {dispatch: edd, preference: [GONE/1, A/1]}");
  const Document today = variant_of(kTwoMachines + "orders: {A: {part: p}}").scenario->document;
  Problems problems;
  EXPECT_THAT(errors_in([&] { read_base(today.with(Overlays{{old}, {}}, problems), problems); }), HasSubstr("part"));
  Problems others;
  const Variant base = read_base(today.with_advice(old, others), others);
  EXPECT_EQ(completion(simulated(base), 0), 91);
  EXPECT_EQ(base.scenario->dispatching.rule, DispatchRule::edd);
}

TEST(Advice, HasItsPlansChangedOnlyForAClearGain) {
  const auto after_advice = [](int time_on_m) {
    const std::string shop = fmt::format(
        "machines: {{m: {{}}, n: {{}}}}\nparts: {{p: {{routing: {{machines: {{m: {}, n: 100}}}}}}}}\norders: {{A: "
        "{{part: p}}}}",
        time_on_m);
    return completion(
        best_of(optimized(with_overlay(shop, "advice: {made_at: 0, orders: {A: {part: p, plan: {machine: n}}}}"), {})),
        0);
  };
  EXPECT_EQ(after_advice(99), 100);
  EXPECT_EQ(after_advice(90), 90);
}

}  // namespace
}  // namespace shoptwin
