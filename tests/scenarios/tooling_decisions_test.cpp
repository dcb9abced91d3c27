// `remedy` and `promise` in shops with magazines, sisters, pools and skills.
#include <gmock/gmock.h>

#include "tests/support/deciding.hpp"

namespace shoptwin {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::UnorderedElementsAre;

/// What `remedy` finds without options, and what its overlay gives.
struct Unpriced {
  explicit Unpriced(const std::string& yaml) {
    const Decision decision = remedied(yaml);
    const Remedy remedy = decision.study.remedy.value_or(Remedy());
    for (const Remedy::Choice& one : remedy.helps) tried.push_back(one.options.at(0));
    answer = remedy.explanation.at(0);
    overlay = decision.overlay;
    late_with_overlay = outcome_of(simulated_with(yaml, overlay)).orders_late;
  }

  std::vector<std::string> tried;  ///< Those that could be run.
  std::string answer;
  std::string overlay;
  std::int64_t late_with_overlay = 0;
};

const std::string kEveningShift = R"(
start: 2027-03-01 20:00
calendars: {late: {shifts: {days: mon-fri, from: '14:00', to: '22:00'}}}
crews: {operators: {calendar: late}}
)";

TEST(RemedyForTooling, TriesOneMorePallet) {
  // Two pallets are loaded before the operator leaves. A second machine would do as well, so the one probe rules it
  // out.
  const Unpriced found(kEveningShift + R"(
machines: {hmc: {pool: 2, crew: operators, load_time: 10}}
tools: {probe: {count: 1}}
parts: {p: {routing: {machines: hmc, time: 3h, tools: probe}}}
orders: {A: {part: p, due: 10h}, B: {part: p, due: 10h}, C: {part: p, due: 10h}}
)");
  EXPECT_THAT(found.answer, HasSubstr("What helps most is one more pallet in hmc."));
  EXPECT_EQ(found.late_with_overlay, 0);
}

TEST(RemedyForTooling, TriesPocketsOnlyWhereTheyRanShort) {
  // In two pockets the tools take turns, and F ends at 6 x 20. Only with six pockets does it end at 3 x 20 + 3 x 10.
  const auto shop_with = [](int pockets) {
    return fmt::format("machines: {{m: {{magazine: {}, tool_load_time: 5}}}}", pockets) + R"(
tools: {a: {}, b: {}, c: {}, d: {}, e: {}, f: {}}
fixtures: {vise: {}}
parts:
  p: {routing: {machines: m, fixture: vise, time: 10, tool_set: [a, b]}}
  q: {routing: {machines: m, fixture: vise, time: 10, tool_set: [c, d]}}
  r: {routing: {machines: m, fixture: vise, time: 10, tool_set: [e, f]}}
orders: {A: {part: p}, B: {part: q}, C: {part: r}, D: {part: p}, E: {part: q}, F: {part: r, due: 90}}
simulation: {sequence: {m: [A/1, B/1, C/1, D/1, E/1, F/1]}}
)";
  };
  const Unpriced tight(shop_with(2));
  EXPECT_THAT(tight.tried, Contains("pockets.m"));
  EXPECT_THAT(tight.tried, Contains("pockets+4.m"));
  EXPECT_THAT(tight.overlay, HasSubstr("magazine: 6"));
  EXPECT_THAT(tight.answer, HasSubstr("4 more pockets in m."));
  EXPECT_EQ(tight.late_with_overlay, 0);
  EXPECT_THAT(Unpriced(shop_with(6)).tried, UnorderedElementsAre("machines.m", "fixtures.vise"));
}

TEST(RemedyForTooling, TriesOneMoreSisterWithTheCopyAndThePocketThatItNeeds) {
  const auto shop_with = [](const std::string& machine, const std::string& drill) {
    return kEveningShift + fmt::format("machines: {{m: {{crew: operators, {}}}}}\n", machine) +
           fmt::format("tools: {{drill: {{life: 3h, replace_time: 5, {}}}, unused: {{life: 1h}}}}\n", drill) +
           "parts: {p: {routing: {machines: m, time: 1h, tools: drill}}}\norders: {A: {part: p, quantity: 6, due: 7h}}";
  };
  const Unpriced roomy(shop_with("tool_load_time: 1", ""));
  EXPECT_THAT(roomy.answer, HasSubstr("one more sister of tool drill."));
  EXPECT_THAT(roomy.tried, Not(Contains("sisters.unused")));
  EXPECT_EQ(roomy.late_with_overlay, 0);
  for (const char* machine :
       {"magazine: 1, resident: drill", "magazine: 1, loaded: drill", "magazine: 1, tool_load_time: 1"}) {
    const Unpriced full(shop_with(machine, "count: 1"));
    EXPECT_THAT(full.answer, HasSubstr("one more sister of tool drill with a pocket for it.")) << machine;
    EXPECT_EQ(full.late_with_overlay, 0) << machine;
    // A second machine is given a drill of its own, or it could not be tried.
    EXPECT_THAT(full.tried, Contains("machines.m")) << machine;
  }
  // Nothing says that this machine can take a sister, until the tool has that key.
  EXPECT_THAT(Unpriced(shop_with("", "")).tried, ElementsAre("machines.m", "crews.operators"));
  EXPECT_THAT(Unpriced(shop_with("", "sisters: 0")).tried, Contains("sisters.drill"));
  EXPECT_THAT(Unpriced(shop_with("magazine: 1", "sisters: 1, count: 1")).tried, Contains("tools+pocket.drill"));
}

TEST(RemedyForTooling, TriesOneMoreSpecialistAndAWholeTeam) {
  const auto shop_with = [](int fitters, int people) {
    return fmt::format(
        "crews: {{operators: {{}}, fitters: {{count: {}}}}}\nmachines: {{m: {{count: 2, crew: operators, attended: "
        "true}}}}\n"
        "parts: {{p: {{routing: {{machines: m, time: 60, crew: fitters, people: {}}}}}}}\n"
        "orders: {{A: {{part: p, due: 60}}, B: {{part: p, due: 60}}}}",
        fitters, people);
  };
  EXPECT_THAT(Unpriced(shop_with(1, 1)).answer, HasSubstr("one more person in fitters."));
  const Unpriced team(shop_with(2, 2));
  EXPECT_THAT(team.answer, HasSubstr("2 more people in fitters."));
  EXPECT_THAT(team.tried, Not(Contains("crews+2.operators")));
  EXPECT_EQ(team.late_with_overlay, 0);
}

TEST(RemedyForTooling, CountsLateMaterialAsUnavoidableButNotAWaitForAResidentTool) {
  const Decision decision = remedied(R"(
machines: {m: {resident: drill}}
tools: {drill: {count: 1}}
parts: {p: {routing: {machines: m, time: 60, tools: drill}}}
orders: {A: {part: p, due: 60}, B: {part: p, due: 60}, C: {part: p, due: 60}, D: {part: p, due: 5h, material_date: 5h}}
)");
  const Remedy remedy = decision.study.remedy.value_or(Remedy());
  EXPECT_EQ(std::pair(remedy.unavoidable_late, remedy.unavoidable_tardiness_s), std::pair(1.0, 3600.0));
}

/// In minutes, the promised date and the earliest. The overlay is checked to bear the first out, with no order late.
std::pair<double, double> dates_for_one_of(const std::string& part, const std::string& yaml) {
  const Decision decision = promised(yaml, {part, 1, {}, {}, {}});
  const Promise promise = decision.study.promise.value_or(Promise());
  const Run booked = simulated_with(yaml, decision.overlay);
  EXPECT_EQ(outcome_of(booked).orders.back().completion, promise.date);
  EXPECT_EQ(outcome_of(booked).orders_late, 0);
  return {minutes(promise.date), minutes(promise.first)};
}

TEST(PromiseForTooling, CountsTheToolsThatTheNewOrderPushesOut) {
  const auto shop_with = [](int pockets) {
    return fmt::format("machines: {{m: {{magazine: {}, tool_load_time: 5, loaded: [a, b]}}}}", pockets) + R"(
tools: {a: {}, b: {}, c: {}, d: {}}
parts: {p: {routing: {machines: m, time: 30, tool_set: [a, b]}}, q: {routing: {machines: m, time: 10, tool_set: [c, d]}}}
orders: {A: {part: p, due: 55}}
)";
  };
  // Going first it takes 20 minutes. A is then on time only if its tools have stayed in.
  EXPECT_EQ(dates_for_one_of("q", shop_with(4)), std::pair(20.0, 20.0));
  EXPECT_EQ(dates_for_one_of("q", shop_with(2)), std::pair(50.0, 20.0));
}

TEST(PromiseForTooling, UsesTheWaitForAnotherOrdersMaterialAndAFreePallet) {
  EXPECT_EQ(dates_for_one_of("p",
                             "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 60}}}\n"
                             "orders: {A: {part: p, material_date: 60, due: 120}}"),
            std::pair(60.0, 60.0));
  // It is set up and loaded while A is cut.
  EXPECT_EQ(dates_for_one_of("q",
                             "machines: {m: {pool: 2, setup_time: 30, load_time: 5}}\n"
                             "parts: {p: {routing: {machines: m, time: 60}}, q: {routing: {machines: m, time: 20}}}\n"
                             "orders: {A: {part: p, due: 95}}"),
            std::pair(115.0, 55.0));
}

}  // namespace
}  // namespace shoptwin
