// Holds the tables of docs/models.md against the planner, required hours, the surrogate model and the simulation.
#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "scenarios/document/keys.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "scenarios/optimize/surrogate/surrogate_run.hpp"
#include "scenarios/optimize/trials.hpp"
#include "tests/support/one_order_shop.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

enum class Model { planner, required_hours, surrogate };
constexpr std::array kModels{Model::planner, Model::required_hours, Model::surrogate};
/// Mean times are rounded to the millisecond for each step, and a piece has several.
constexpr double kRoundingS = 0.1;

struct RuleRow {
  std::string rule;
  KeySet keys;
  std::vector<std::string> cells;  ///< By model; none for keys that take no time.
  bool affects_one_order;

  const std::string& cell(Model model) const { return cells.at(static_cast<std::size_t>(model)); }
};

std::vector<std::string> split_at(char mark, const std::string& text) {
  std::vector<std::string> pieces;
  std::istringstream stream(text);
  for (std::string piece; std::getline(stream >> std::ws, piece, mark);)
    pieces.push_back(piece.erase(piece.find_last_not_of(' ') + 1));
  return pieces;
}

/// From text like "step `time`, `lot_time`; machine `count`".
KeySet keys_in(const std::string& cell) {
  KeySet keys;
  for (const std::string& group : split_at(';', cell)) {
    const std::vector<std::string> words = split_at('`', group);
    for (std::size_t place = 1; place < words.size(); place += 2) keys.insert(words[0] + "." + words[place]);
  }
  return keys;
}

std::vector<RuleRow> rule_rows() {
  std::vector<RuleRow> rows;
  std::ifstream page(SHOPTWIN_SOURCE "/docs/models.md");
  int section = 0;
  for (std::string line; std::getline(page, line);) {
    if (line.starts_with("## ")) ++section;
    if (section == 0 || !line.starts_with("| ")) continue;
    const std::vector<std::string> cells = split_at('|', line.substr(1));
    if (cells.at(1) != "keys")
      rows.push_back({cells[0], keys_in(cells[1]), {cells.begin() + 2, cells.end()}, section == 1});
  }
  return rows;
}

template <class Test>
KeySet keys_of_rows(Test is_wanted) {
  KeySet keys;
  for (const RuleRow& row : rule_rows()) {
    if (row.affects_one_order && is_wanted(row)) keys.insert(row.keys.begin(), row.keys.end());
  }
  return keys;
}

KeySet exact_keys(Model model) {
  return keys_of_rows([&](const RuleRow& row) { return row.cell(model) == "exact"; });
}

int compared_shops() {
  const char* wanted = std::getenv("SHOPTWIN_COMPARED_SHOPS");
  return wanted != nullptr ? std::stoi(wanted) : 100;
}

double planned_s(const Run& run) {
  return lot_seconds(run.shop().parts.at(0), run.shop(), run.plans.of(run.shop(), OrderId(0)),
                     run.scenario().lot_sizes.at(0));
}

/// Without `learns`, it is not fitted to the simulation, which would hide any fault in its times.
double surrogate_s(const Run& run, bool learns) {
  const Problem problem(run, {});
  Trials trials(problem, {});
  const Trial trial = trials.run(problem.unchanged);
  const ShopHours hours(problem.shop, 60 * kDay);
  const Corrections corrections = learns ? fit_corrections(problem.shop, hours, trial.schedule, {&trial.first, 1})
                                         : Corrections(problem.shop.machines.size());
  const Surrogate surrogate(problem, trials.book, hours, corrections, {{trial.schedule.routes.at(0)->plan}});
  SurrogateRun estimate(surrogate);
  estimate.play({Table<OrderId, int>(1), std::vector<int>(surrogate.choices), std::vector<Instant>(surrogate.choices)},
                0);
  return seconds(estimate.orders().at(0).completion);
}

/// All that a model says of a shop, to a tenth of a second.
std::map<std::pair<int, int>, long long> figures_of(Model model, const Run& run) {
  const auto rounded = [](double time_s) { return std::llround(time_s / kRoundingS); };
  if (model != Model::required_hours)
    return {{{}, rounded(model == Model::planner ? planned_s(run) : surrogate_s(run, true))}};
  std::map<std::pair<int, int>, long long> by_group_and_day;
  const Capacity capacity = capacity_of(run, PeriodLength::day);
  for (int group = 0; group < count_of(capacity.loads); ++group) {
    for (int day = 0; day < capacity.periods(); ++day) {
      if (const long long time = rounded(capacity.loads.at(group)[day].required_s); time != 0)
        by_group_and_day[{group, day}] = time;
    }
  }
  return by_group_and_day;
}

/// Calls `compare` with the run of each random shop that has only rules which are exact in the model.
template <class Compare>
void for_each_exact_shop(Model model, Compare compare) {
  const KeySet keys = exact_keys(model);
  for (int seed = 0; seed < compared_shops() && !testing::Test::HasFailure(); ++seed) {
    const std::string yaml = one_order_shop(seed, keys, seed % 4 < 2);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, yaml));
    compare(simulated(yaml));
  }
}

void expect_required_hours_are_busy_hours(const Run& run) {
  const Capacity capacity = capacity_of(run, PeriodLength::month);
  for (const GroupId id : run.shop().machines.ids()) {
    double required_s = 0;
    for (const Load& load : capacity.loads[id]) required_s += load.required_s;
    EXPECT_NEAR(required_s, seconds(outcome_of(run).machines[id].busy()), kRoundingS) << run.shop().machines[id].name;
  }
}

TEST(Models, HaveARowForEveryKeyAndNoOther) {
  KeySet declared;
  for (const auto& [id, keys] : all_keys()) {
    const std::string owner(id == "operation" || id == "times" ? "step" : id);
    if (!contains(split_at(' ', "machine charge fixture tool crew step clamping part order arrival simulation"), owner))
      continue;
    for (const std::string_view key : keys.names) declared.insert(fmt::format("{}.{}", owner, key));
  }
  KeySet listed;
  for (const RuleRow& row : rule_rows()) {
    listed.insert(row.keys.begin(), row.keys.end());
    // Only the rules of a single order are compared with the simulation.
    for (const std::string& cell : row.cells)
      EXPECT_TRUE(cell == "mean" || cell == "ignored" || (cell == "exact" && row.affects_one_order)) << row.rule;
  }
  for (const std::string& key : declared) EXPECT_TRUE(listed.contains(key)) << key << " has no row in docs/models.md";
  for (const std::string& key : listed) EXPECT_TRUE(declared.contains(key)) << key << " is no key";
}

TEST(Models, ThePlannersTimeIsTheSimulationsWhereItIsExact) {
  for_each_exact_shop(Model::planner, [](const shoptwin::Run& run) {
    EXPECT_NEAR(planned_s(run), seconds(outcome_of(run).makespan), kRoundingS);
  });
}

TEST(Models, RequiredHoursAreTheBusyHoursWhereTheyAreExact) {
  for_each_exact_shop(Model::required_hours, expect_required_hours_are_busy_hours);
}

TEST(Models, APoolIsExactWithoutTransferBatches) {
  KeySet keys = exact_keys(Model::planner);
  keys.insert({"machine.pool", "machine.prove_out_time", "fixture.faces"});
  keys.erase("step.send_ahead");
  for (int seed = 0; seed < compared_shops() && !HasFailure(); ++seed) {
    const std::string yaml = one_order_shop(seed, keys, seed % 4 < 2);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, yaml));
    const auto run = simulated(yaml);
    EXPECT_NEAR(planned_s(run), seconds(outcome_of(run).makespan), kRoundingS);
    expect_required_hours_are_busy_hours(run);
  }
}

TEST(Models, TheSurrogateEndsWithTheSimulationWhereItIsExact) {
  for_each_exact_shop(Model::surrogate, [](const shoptwin::Run& run) {
    EXPECT_NEAR(surrogate_s(run, false), seconds(outcome_of(run).makespan), kRoundingS);
  });
}

TEST(Models, ALowerBoundIsNeverAboveTheSimulation) {
  // The bound is for a whole lot that loses no piece, and for mean times, which a share of rework does not have.
  const KeySet keys = keys_of_rows([](const RuleRow& row) {
    return !row.keys.contains("step.scrap") && !row.keys.contains("step.rework") &&
           !row.keys.contains("order.at_setup");
  });
  for (int seed = 0; seed < compared_shops() && !HasFailure(); ++seed) {
    for (const KeySet& allowed : {keys, exact_keys(Model::planner), KeySet{"step.time", "step.lead_days"}}) {
      const std::string yaml = one_order_shop(seed, allowed, true);
      const auto run = simulated(yaml);
      ASSERT_TRUE(run.has_results()) << run.findings.at(0).message << "\n" << yaml;
      const double bound = run.plans.of(run.shop(), PartId(0)).lower_bound;
      EXPECT_GT(bound, 0) << yaml;
      EXPECT_LE(bound, seconds(outcome_of(run).makespan) + 1e-6) << yaml;
    }
  }
}

TEST(Models, AreChangedByARuleUnlessTheyIgnoreIt) {
  constexpr int kShopsForIgnored = 8;
  constexpr int kMostShopsForAChange = 200;
  for (const Model model : kModels) {
    for (const RuleRow& row : rule_rows()) {
      if (!row.affects_one_order) continue;
      KeySet without = exact_keys(model);
      std::erase_if(without, [&](const std::string& key) { return row.keys.contains(key); });
      KeySet with = without;
      with.insert(row.keys.begin(), row.keys.end());
      const bool is_ignored = row.cell(model) == "ignored";
      bool is_changed = false;
      // Only shops count in which the rule makes a difference to the simulation.
      int telling = 0;
      for (int seed = 0; seed < kMostShopsForAChange && !is_changed && (!is_ignored || telling < kShopsForIgnored);
           ++seed) {
        const auto one = simulated(one_order_shop(seed, with, false));
        const auto other = simulated(one_order_shop(seed, without, false));
        if (outcome_of(one).makespan == outcome_of(other).makespan) continue;
        ++telling;
        is_changed = figures_of(model, one) != figures_of(model, other);
      }
      EXPECT_GT(telling, 0) << "no random shop tries the rule " << row.rule;
      EXPECT_EQ(is_changed, !is_ignored) << row.rule << ", column " << static_cast<int>(model) + 1;
    }
  }
}

}  // namespace
}  // namespace shoptwin
