// The cheap model, against the floor that it stands in for.
#include <gtest/gtest.h>

#include "scenarios/optimize/dates.hpp"
#include "scenarios/optimize/surrogate/disjunctive_graph.hpp"
#include "scenarios/optimize/surrogate/surrogate_run.hpp"
#include "scenarios/optimize/trials.hpp"
#include "tests/support/optimizing.hpp"

namespace shoptwin {
namespace {

/// The baseline of a shop with dates of the rule as its own, run once, and its surrogate model.
struct WithSurrogate {
  explicit WithSurrogate(const std::string& yaml) : run(simulated(yaml)) {}

  Run run;
  Problem problem{run, {}};
  Trials trials{problem, {}};
  Schedule schedule = [this] {
    Candidate candidate = problem.unchanged;
    const Trial plain = trials.run(candidate);
    candidate.rule = DispatchRule::operation_due;
    candidate.dates = dates_by_rule(problem.shop, plain.schedule, plain.first);
    return trials.schedule(candidate);
  }();
  Replication floor = trials.run(schedule).first;
  ShopHours hours{problem.shop, 200 * kDay};
  RouteBook book{problem.shop, RouteBook::Alternates::always};
  Surrogate surrogate{problem, book, hours, fit_corrections(problem.shop, hours, schedule, {&floor, 1}), [this] {
                        Table<OrderId, std::vector<Plan>> plans;
                        for (const Route* route : schedule.routes) plans.add({route->plan});
                        return plans;
                      }()};

  Table<OrderId, SurrogateRun::Finished> estimated(std::uint32_t seed) const {
    Decisions decisions{Table<OrderId, int>(schedule.routes.size()), std::vector<int>(surrogate.choices), {}};
    for (const std::vector<Instant>& dates : schedule.dispatching.dates)
      decisions.date.insert(decisions.date.end(), dates.begin(), dates.end());
    SurrogateRun surrogate_run(surrogate);
    surrogate_run.play(decisions, seed);
    return surrogate_run.orders();
  }
};

/// With two calendars, a group, a supplier, changeovers, waits, moves and an assembly, but nothing that the surrogate
/// model takes as a mean.
std::string exact_shop(int seed) {
  RandomStream random(seed);
  std::string yaml = R"(
calendars: {early: {shifts: {days: mon-fri, from: '06:00', to: '14:00'}}, long: {shifts: {days: mon-sat, from: '08:00', to: '23:00'}}}
crews: {people: {count: 9, calendar: early}}
machines: {m0: {calendar: early, setup_time: 17}, m1: {calendar: long, count: 2, setup_time: 31, setup_crew: people}, m2: {load_time: 1}, m3: {count: unlimited, calendar: early}}
simulation: {move_time: 7}
orders:
)";
  for (int order = 0; order < 20; ++order) {
    yaml += fmt::format("  O{0}: {{part: p{0}, quantity: 3, due: {1}s, {2}routing: [", order,
                        100'000 + random.below(500'000), order == 19 ? "after: [O3, O7], " : "");
    for (int step = 0; step < 4; ++step) {
      const int machine = random.below(4);
      yaml += fmt::format("{{machines: m{}, time: {}s, wait_time: {}}}, ", machine, 100 + random.below(5000),
                          step == 1 ? 45 : 0);
    }
    yaml += "]}\n";
  }
  return yaml;
}

TEST(Surrogate, IsExactWhereNothingIsLeftToChanceOrWaitsForPeople) {
  for (int seed = 0; seed < 20; ++seed) {
    const WithSurrogate shop(exact_shop(seed));
    const auto estimated = shop.estimated(0);
    for (const OrderId id : estimated.ids())
      EXPECT_EQ(estimated[id].completion.count(), shop.floor.outcome.orders[id].completion.count()) << seed;
    DisjunctiveGraph lines(shop.surrogate, shop.floor);
    ASSERT_TRUE(lines.lay_out());
    EXPECT_EQ(lines.on_wall_clock(lines.makespan()).count(), shop.floor.outcome.makespan.count()) << seed;
  }
}

TEST(Surrogate, LearnsWhatFailuresAndPeopleAddFromTheFloor) {
  // Half an hour's repair after each hour of work but a lot's last: 19 x 0.5 in 20.
  const WithSurrogate failing(
      "machines: {m: {failures: {between: 60, repair: 30}}}\nparts: {p: {routing: {machines: m, time: 20h}}}\n"
      "orders: {A: {part: p}, B: {part: p}, C: {part: p}}");
  EXPECT_NEAR(failing.surrogate.corrections.at(0).share, 0.475, 1e-9);
  const WithSurrogate busy(busy_shop(2, 60));
  double on_floor = 0;
  double estimated = 0;
  for (const OrderOutcome& order : busy.floor.outcome.orders) on_floor += hours(order.completion);
  for (const SurrogateRun::Finished& order : busy.estimated(1)) estimated += hours(order.completion);
  EXPECT_NEAR(estimated / on_floor, 1, 0.05);
}

TEST(Surrogate, KeepsLotsFromSharingAScarceFixture) {
  const WithSurrogate shop(
      "machines: {m: {count: 3}}\nfixtures: {f: {count: 2}}\nparts: {p: {routing: {machines: m, fixture: f, time: "
      "10}}}\n"
      "orders: {A: {part: p, due: 1}, B: {part: p, due: 2}, C: {part: p, due: 3}}");
  EXPECT_EQ(minutes(shop.estimated(0).at(2).completion), 20);
  DisjunctiveGraph lines(shop.surrogate, shop.floor);
  lines.move(2, 2, 0, lines.nodes[2].assignment);
  ASSERT_TRUE(lines.lay_out());
  EXPECT_EQ(minutes(lines.makespan()), 20);
}

}  // namespace
}  // namespace shoptwin
