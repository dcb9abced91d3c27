#include <gtest/gtest.h>

#include <algorithm>
#include <functional>

#include "planner/model/plan_rules.hpp"
#include "planner/search/decoder.hpp"
#include "planner/search/exact.hpp"
#include "planner/search/money_tariff.hpp"
#include "planner/search/quick_scorer.hpp"
#include "planner/search/reuse.hpp"
#include "planner/search/walk.hpp"
#include "tests/planner/indexed_part.hpp"
#include "tests/planner/tooled_part.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/rates.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

constexpr PartId kPart{0};
using Worth = std::array<double, 4>;

Worth worth_of(const Scenario& scenario, const Plan& plan) {
  const PlanFigures figures = measure(scenario.shop.parts[kPart], scenario.shop, scenario.goal(kPart), plan);
  if (scenario.objective != Objective::setups) return {figures.value(scenario.objective)};
  return {1.0 * figures.setups, 1.0 * figures.splits, 1.0 * figures.tool_changes, figures.piece_s};
}

/// Tries every order, grouping, machine, clamping, tool and direction, and asks the plan rules about each. It shares no
/// code with the searches.
class BruteForce {
 public:
  explicit BruteForce(const Scenario& scenario)
      : BruteForce(scenario, [&](const Plan& plan) { return worth_of(scenario, plan); }) {}
  BruteForce(const Scenario& scenario, std::function<Worth(const Plan&)> worth)
      : scenario_(scenario),
        worth_(std::move(worth)),
        part_(scenario.shop.parts[kPart]),
        used_(part_.operations.size()) {
    extend(part_.operations.size() - part_.one_of.size());
  }
  std::optional<Worth> best;

 private:
  void extend(std::size_t left) {
    if (left == 0) {
      if (!check_plan(part_, scenario_.shop, plan_).empty()) return;
      if (const Worth worth = worth_(plan_); !best || worth < *best) best = worth;
      return;
    }
    for (const OperationId id : part_.operations.ids()) {
      if (std::exchange(used_[id], 1) != 0) continue;
      if (!plan_.empty()) add_cut(id, left);
      for (const MachineOption& option : part_.operations[id].machines) {
        for (int clamping = -1; clamping < count_of(part_.clampings); ++clamping) {
          plan_.push_back({option.machine, clamping < 0 ? ClampingId() : ClampingId(clamping), {}});
          add_cut(id, left);
          plan_.pop_back();
        }
      }
      used_[id] = 0;
    }
  }

  void add_cut(OperationId id, std::size_t left) {
    const Operation& operation = part_.operations[id];
    if (!operation.option_on(plan_.back().machine) || !part_.reaches(id, plan_.back().clamping)) return;
    for (const ToolId tool : operation.tools.empty() ? std::vector<ToolId>(1) : operation.tools) {
      for (const DirectionId direction : directions_to_try(id)) {
        plan_.back().cuts.push_back({id, tool, direction});
        extend(left - 1);
        plan_.back().cuts.pop_back();
      }
    }
  }

  /// Where indexing takes no time, one is as good as another.
  std::vector<DirectionId> directions_to_try(OperationId id) const {
    const Setup& setup = plan_.back();
    std::vector<DirectionId> directions = part_.operations[id].directions;
    if (directions.empty() || scenario_.shop.machines[setup.machine].index_time.always_zero())
      return {part_.direction_in(id, setup.clamping)};
    std::erase_if(directions,
                  [&](DirectionId one) { return !contains(part_.clampings[setup.clamping].directions, one); });
    return directions;
  }

  const Scenario& scenario_;
  std::function<Worth(const Plan&)> worth_;
  const Part& part_;
  Table<OperationId, char> used_;
  Plan plan_;
};

Planned planned_with(const Scenario& scenario, Algorithm algorithm) {
  SearchSettings settings;
  settings.algorithm = algorithm;
  settings.drops.drops = 20;
  if (algorithm != Algorithm::iwd) settings.drops.iterations = 3;
  return plan_part(scenario.shop.parts[kPart], scenario.shop, scenario.goal(kPart), settings);
}

void expect_equal(const Worth& found, const Worth& best) {
  for (std::size_t i = 0; i < found.size(); ++i) EXPECT_NEAR(found[i], best[i], 1e-6);
}

int small_parts() {
  const char* wanted = std::getenv("SHOPTWIN_SMALL_PARTS");
  return wanted != nullptr ? std::stoi(wanted) : 300;
}

/// Gives the YAML of a part with so many operations.
using PartMaker = std::string (*)(int seed, int operations);

void expect_brute_force_answers(PartMaker make) {
  int impossible = 0;
  const int parts = small_parts();
  for (int seed = 0; seed < parts && !testing::Test::HasFailure(); ++seed) {
    const std::string yaml = make(seed, 4);
    SCOPED_TRACE(yaml);
    const Variant variant = variant_of(yaml);
    const Scenario& scenario = *variant.scenario;
    const Part& part = scenario.shop.parts[kPart];
    const std::optional<Worth> best = BruteForce(scenario).best;
    impossible += best ? 0 : 1;
    for (const Algorithm algorithm : {Algorithm::exact, Algorithm::iwd, Algorithm::iwd_paper, Algorithm::ga}) {
      const Planned planned = planned_with(scenario, algorithm);
      ASSERT_EQ(planned.status, best ? Planned::Status::planned : Planned::Status::no_plan);
      if (!best) continue;
      ASSERT_TRUE(check_plan(part, scenario.shop, planned.plan).empty());
      const Worth worth = worth_of(scenario, planned.plan);
      EXPECT_LE(planned.lower_bound, (*best)[0] + 1e-6);
      if (planned.optimal) EXPECT_NEAR(worth[0], (*best)[0], 1e-6);
      if (algorithm != Algorithm::exact && algorithm != Algorithm::iwd) continue;
      expect_equal(worth, *best);
      EXPECT_TRUE(planned.optimal);
    }
    if (!best) continue;
    EXPECT_LE(quick_lower_bound(part, scenario.shop, scenario.goal(kPart)), (*best)[0] + 1e-6);
    // With no plan to beat, so that no other search can cover for it.
    const SearchSpace space(part, scenario.shop, scenario.goal(kPart));
    expect_equal(worth_of(scenario, plan_of(space, search_exactly(space, kViolation, kProofBudget).path)), *best);
  }
  EXPECT_GT(impossible, parts / 20);
  EXPECT_LT(impossible, parts / 2);
}

TEST(SmallParts, ExactEqualsBruteForceAndNoBoundExceedsIt) { expect_brute_force_answers(generated_part); }

TEST(SmallParts, WithToolSetsSistersResidentToolsAndSkillsToo) { expect_brute_force_answers(tooled_part); }

TEST(SmallParts, WithIndexingProgramsAndFirstAndLastStepsToo) { expect_brute_force_answers(indexed_part); }

void expect_true_bounds_and_nearly_always_the_best_plan(PartMaker make) {
  int possible = 0;
  int best_found = 0;
  for (int seed = 0; seed < small_parts() / 2 && !testing::Test::HasFailure(); ++seed) {
    const std::string yaml = make(seed, 4);
    SCOPED_TRACE(yaml);
    const Variant variant = variant_of(yaml);
    const Scenario& scenario = *variant.scenario;
    const Part& part = scenario.shop.parts[kPart];
    const std::optional<Worth> best = BruteForce(scenario).best;
    const Planned planned = planned_with(scenario, seed % 2 == 0 ? Algorithm::exact : Algorithm::iwd);
    ASSERT_EQ(planned.status, best ? Planned::Status::planned : Planned::Status::no_plan);
    if (!best) continue;
    ASSERT_TRUE(check_plan(part, scenario.shop, planned.plan).empty());
    const bool is_best = worth_of(scenario, planned.plan)[0] < (*best)[0] + 1e-6;
    EXPECT_LE(planned.lower_bound, (*best)[0] + 1e-6);
    EXPECT_LE(quick_lower_bound(part, scenario.shop, scenario.goal(kPart)), (*best)[0] + 1e-6);
    EXPECT_TRUE(is_best || !planned.optimal);
    ++possible;
    best_found += is_best ? 1 : 0;
  }
  testing::Test::RecordProperty("best_found", fmt::format("{} of {}", best_found, possible));
  EXPECT_GT(possible, 0);
  EXPECT_LE(possible - best_found, 1 + possible / 10);
}

TEST(SmallParts, WhoseSetupsShareToolsOrPalletsGetTrueBoundsAndNearlyAlwaysTheBestPlan) {
  expect_true_bounds_and_nearly_always_the_best_plan(
      [](int seed, int operations) { return part_for_kept_tools(seed, operations); });
}

TEST(SmallParts, ThatAreIndexedOnPalletsGetTrueBoundsAndNearlyAlwaysTheBestPlan) {
  expect_true_bounds_and_nearly_always_the_best_plan(indexed_part_on_pallets);
}

TEST(SmallParts, ByMoneyGetTrueBoundsAndTheBestPlanWhereTheScoresAreExact) {
  const std::array<PartMaker, 5> makers{generated_part, tooled_part, indexed_part, indexed_part_on_pallets,
                                        [](int seed, int operations) { return part_for_kept_tools(seed, operations); }};
  int possible = 0;
  int best_found = 0;
  for (int seed = 0; seed < small_parts() && !HasFailure(); ++seed) {
    const std::string yaml = makers[seed % makers.size()](seed, 4);
    const Variant plain = variant_of(yaml);
    const Part& written = plain.scenario->shop.parts[kPart];
    const std::string overlay = random_rates(plain.scenario->shop, seed) + "planning: {objective: money}\n";
    SCOPED_TRACE(yaml + overlay);
    Scenario scenario = *variant_with(plain, overlay).scenario;
    Part& part = scenario.shop.parts[kPart];
    if (seed % 4 == 0) part.operations[OperationId(seed / 4 % written.operations.size())].scrap = 0.2;
    const std::optional<Worth> best = BruteForce(scenario).best;
    const Planned planned = planned_with(scenario, seed % 2 == 0 ? Algorithm::exact : Algorithm::iwd);
    ASSERT_EQ(planned.status, best ? Planned::Status::planned : Planned::Status::no_plan);
    if (!best) continue;
    ASSERT_TRUE(check_plan(part, scenario.shop, planned.plan).empty());
    constexpr double kCent = 0.01;
    const bool is_best = worth_of(scenario, planned.plan)[0] < (*best)[0] + kCent;
    EXPECT_LE(planned.lower_bound, (*best)[0] + kCent);
    EXPECT_LE(quick_lower_bound(part, scenario.shop, scenario.goal(kPart)), (*best)[0] + kCent);
    EXPECT_TRUE(is_best || !planned.optimal);
    if (is_money_a_sum(part, scenario.shop) &&
        shareable_installations(part, scenario.shop, scenario.goal(kPart)).empty())
      EXPECT_TRUE(planned.optimal);
    ++possible;
    best_found += is_best ? 1 : 0;
  }
  RecordProperty("best_found", fmt::format("{} of {}", best_found, possible));
  EXPECT_GT(possible, small_parts() / 2);
  EXPECT_LE(possible - best_found, 1 + possible / 10);
}

/// At prices, each setup pays for all its tools, so the searches are exact again.
TEST(SmallParts, AtPricesForPocketsExactEqualsBruteForce) {
  for (int seed = 0; seed < small_parts() / 3 && !HasFailure(); ++seed) {
    const std::string yaml = part_for_kept_tools(seed, 4, Pools::none);
    SCOPED_TRACE(yaml);
    const Variant variant = variant_of(yaml);
    const Scenario& scenario = *variant.scenario;
    const Part& part = scenario.shop.parts[kPart];
    Goal goal = scenario.goal(kPart);
    Prices prices = Prices::of_time(scenario.shop);
    prices.tool_loads = {60.0 * (seed % 7), 60.0 * (seed % 5)};
    goal.prices = prices;
    const auto price_of = [&](const Plan& plan) {
      double price = 0;
      for (std::size_t place = 0; place < plan.size(); ++place) {
        const CompiledSetup setup(part, scenario.shop, plan[place]);
        const GroupId next = place + 1 < plan.size() ? plan[place + 1].machine : GroupId();
        price += setup_seconds(setup, goal.lot_size) + prices.of_tool_loads(setup) +
                 seconds(setup.lag.between(setup.machine, next));
        if (setup.preparation != nullptr) price += seconds(setup.preparation->mean);
      }
      return Worth{price};
    };
    const std::optional<Worth> best = BruteForce(scenario, price_of).best;
    for (const Algorithm algorithm : {Algorithm::exact, Algorithm::iwd}) {
      SearchSettings settings;
      settings.algorithm = algorithm;
      if (best) expect_equal(price_of(plan_part(part, scenario.shop, goal, settings).plan), *best);
    }
  }
}

void expect_searches_agree(PartMaker make, int parts) {
  for (int seed = 0; seed < parts; ++seed) {
    const std::string yaml = make(seed, 8);
    SCOPED_TRACE(yaml);
    const Variant variant = variant_of(yaml);
    const Scenario& scenario = *variant.scenario;
    const SearchSpace space(scenario.shop.parts[kPart], scenario.shop, scenario.goal(kPart));
    const ExactResult exact = search_exactly(space, kViolation, 100 * kProofBudget);
    const Planned planned = planned_with(scenario, Algorithm::iwd);
    ASSERT_TRUE(exact.complete);
    ASSERT_EQ(planned.status == Planned::Status::planned, !exact.path.empty());
    if (exact.path.empty()) continue;
    EXPECT_TRUE(check_plan(scenario.shop.parts[kPart], scenario.shop, planned.plan).empty());
    expect_equal(worth_of(scenario, planned.plan), worth_of(scenario, plan_of(space, exact.path)));
    // The decoder must find that optimum again from its sequence alone.
    Sequence sequence;
    for (const auto& step : exact.path) sequence.push_back(step.unit);
    EXPECT_EQ(Decoder(space, Decoder::kThorough).score(sequence), exact.bound);
  }
}

TEST(LargerParts, TheQuickSearchForAnyPlanAgreesWithTheExactOne) {
  expect_searches_agree(generated_part, 300);
  expect_searches_agree(tooled_part, 150);
  expect_searches_agree(indexed_part, 100);
}

TEST(QuickScorer, NeverExceedsTheDecoderAndForgetsNothingBetweenSequences) {
  for (int seed = 0; seed < 270; ++seed) {
    const Variant variant =
        variant_of(std::array<PartMaker, 3>{generated_part, tooled_part, indexed_part}[seed / 90](seed, 12));
    const Scenario& scenario = *variant.scenario;
    const SearchSpace space(scenario.shop.parts[kPart], scenario.shop, scenario.goal(kPart));
    if (std::ranges::any_of(space.units, [](const Unit& unit) { return unit.choices.empty(); })) continue;
    RandomStream random(seed);
    Walk walk(space);
    QuickScorer scorer(space);
    Decoder decoder(space, Decoder::kThorough);
    for (int i = 0; i < 30; ++i) {
      for (walk.begin(random); !walk.open().empty();)
        walk.take(random.chance(0.8) ? walk.open()[0] : random.pick(walk.open()));
      const Score score = scorer.score(walk.sequence());
      if (random.chance(0.5)) scorer.accept();
      ASSERT_EQ(score, QuickScorer(space).score(walk.sequence()));
      ASSERT_EQ(decoder.score(walk.sequence()), Decoder(space, Decoder::kThorough).score(walk.sequence()));
      ASSERT_LE(score, decoder.score(walk.sequence()));
      if (!space.has_memory) ASSERT_EQ(score, decoder.score(walk.sequence()));
    }
  }
}

}  // namespace
}  // namespace shoptwin
