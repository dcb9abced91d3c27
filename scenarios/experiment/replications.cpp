#include "scenarios/experiment/replications.hpp"

#include <cmath>

#include "scenarios/experiment/hidden_work.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/overload.hpp"
#include "scenarios/experiment/wire.hpp"
#include "scenarios/experiment/worker_pool.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {

template <class Archive>
void serialize(Archive& archive, Outcome& outcome) {
  archive(outcome.end, outcome.window, outcome.makespan, outcome.setups, outcome.operations, outcome.orders_done,
          outcome.orders_open, outcome.orders_late, outcome.tardiness_s, outcome.flow_s, outcome.open_flow_s,
          outcome.cost);
  as_block(archive, outcome.machines);
  as_block(archive, outcome.fixtures_held);
  as_block(archive, outcome.tools_replaced);
  as_block(archive, outcome.crews);
  as_block(archive, outcome.orders);
  as_block(archive, outcome.streams);
  as_block(archive, outcome.tool_uses);
  as_block(archive, outcome.unmanned_periods);
}

namespace {

/// Some replications of one run.
struct Batch {
  std::size_t run = 0;
  std::vector<int> replications;
};

/// What came of a batch. It ends with the first replication that does not finish.
struct BatchResults {
  Results results;
  int failed_in = 0;
  Replication::Ending ending = Replication::Ending::finished;
  std::string obstacle;
  int culprit = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    std::size_t orders = results.accounts.size();
    std::size_t machines = results.by_day.size();
    archive(failed_in, ending, obstacle, culprit, results.outcomes, results.timeline_cut, orders, machines);
    results.accounts.resize(orders);
    results.by_day.resize(machines);
    for (TimeAccount& account : results.accounts) as_block(archive, account);
    for (auto& days : results.by_day) as_block(archive, days);
    as_block(archive, results.timeline);
    as_block(archive, results.idle_alternates);
    as_block(archive, results.charged_lots);
    as_block(archive, results.station_timeline);
    as_block(archive, results.tool_moves);
    as_block(archive, results.order_costs);
  }
};

/// Also gives each order of the outcome its total.
Table<OrderId, CostLines> in_money_units(const Table<OrderId, OwnCost>& costs, Outcome& outcome) {
  Table<OrderId, CostLines> units(costs.size());
  for (const OrderId id : costs.ids()) {
    for (std::size_t line = 0; line < kCostLineNames.size(); ++line)
      outcome.orders[id].cost += units[id][line] = std::round(costs[id].lines[line] * kUnitsOfMoney);
  }
  return units;
}

/// Runs batches, and keeps the last run's routes for the next.
class Replicator {
 public:
  explicit Replicator(std::span<Run> runs) : runs_(runs) {}

  BatchResults run(const Batch& batch) {
    const Run& run = runs_[batch.run];
    if (!book_ || &book_->shop() != &run.shop()) {
      book_ = std::make_unique<RouteBook>(run.shop(), RouteBook::Alternates::always);
      schedule_ = schedule_of(run, *book_);
    }
    BatchResults batch_results;
    for (const int number : batch.replications) {
      Replication one = simulate(*book_, schedule_, {run.scenario().seed, number},
                                 {.accounts = true, .timeline = number == 1, .own_costs = true});
      if (one.ending != Replication::Ending::finished) return {{}, number, one.ending, one.obstacle, one.culprit};
      Results results{{},
                      std::move(one.accounts),
                      std::move(one.by_day),
                      std::move(one.timeline),
                      one.timeline_cut,
                      std::move(one.idle_alternates),
                      std::move(one.charged_lots),
                      std::move(one.station_timeline),
                      std::move(one.tool_moves)};
      results.order_costs = in_money_units(one.order_costs, one.outcome);
      results.outcomes[number] = std::move(one.outcome);
      // A batch of one is added up only once, with all the others.
      if (batch.replications.size() == 1) return {std::move(results), 0, one.ending, {}};
      batch_results.results.add(std::move(results));
    }
    return batch_results;
  }

 private:
  std::span<Run> runs_;
  std::unique_ptr<RouteBook> book_;
  Schedule schedule_;
};

/// Shards take the replications of all runs in turn. Batches are small enough to keep every worker busy to the end.
std::vector<Batch> batches_of(std::span<Run> runs, Shard shard, int jobs) {
  std::size_t total = 0;
  for (const Run& run : runs) total += run.scenario().replications;
  const std::size_t size = 1 + total / shard.count / (std::size_t{100} * jobs);
  std::vector<Batch> batches;
  int turn = 0;
  for (std::size_t r = 0; r < runs.size(); ++r) {
    for (int number = 1; runs[r].findings.empty() && number <= runs[r].scenario().replications; ++number) {
      if (turn++ % shard.count != shard.index - 1) continue;
      if (batches.empty() || batches.back().run != r || batches.back().replications.size() == size)
        batches.push_back({r, {}});
      batches.back().replications.push_back(number);
    }
  }
  return batches;
}

Origin origin_of_obstacle(const Scenario& scenario, const BatchResults& stuck) {
  const Shop& shop = scenario.shop;
  if (stuck.ending == Replication::Ending::stuck_in_sequence) return scenario.origin_of({"simulation", "sequence"});
  if (stuck.ending != Replication::Ending::stuck_for_scrap) return scenario.origin_of({"calendars"});
  if (stuck.culprit < count_of(shop.orders)) return scenario.order_origins[OrderId(stuck.culprit)];
  return scenario.origin_of({"arrivals", shop.arrivals[stuck.culprit - shop.orders.size()].pattern.name});
}

void gather(Run& run, BatchResults batch_results) {
  const Scenario& scenario = run.scenario();
  if (batch_results.ending == Replication::Ending::over_limit)
    throw InputError(scenario.origin_of({"simulation"}), batch_results.obstacle);
  if (batch_results.failed_in > 0 && (run.stuck_in == 0 || batch_results.failed_in < run.stuck_in)) {
    run.stuck_in = batch_results.failed_in;
    run.findings = {{Severity::error, origin_of_obstacle(scenario, batch_results),
                     "the shop is stuck: " + batch_results.obstacle, "stuck"}};
    run.results = {};
  }
  if (run.stuck_in == 0) run.results.add(std::move(batch_results.results));
}

}  // namespace

void replicate(std::span<Run> runs, const Execution& execution, Shard shard) {
  const std::vector<Batch> batches = batches_of(runs, shard, execution.jobs);
  Replicator replicator(runs);
  double finished = 0;
  const auto take = [&](std::size_t i, BatchResults batch_results) {
    gather(runs[batches[i].run], std::move(batch_results));
    execution.progress("Simulating", ++finished / count_of(batches));
  };
  const int jobs = std::min(execution.jobs, count_of(batches));
  if (jobs <= 1) {
    // Packing would hold a long timeline in memory three times over.
    for (std::size_t i = 0; i < batches.size(); ++i) take(i, replicator.run(batches[i]));
    return;
  }
  std::vector<std::string> requests;
  for (std::size_t i = 0; i < batches.size(); ++i) requests.push_back(std::to_string(i));
  WorkerPool pool(jobs,
                  [&](const std::string& request) { return packed(replicator.run(batches[std::stoul(request)])); });
  pool.run(requests, [&](std::size_t i, std::string answer) {
    BatchResults batch_results;
    unpack(std::move(answer), batch_results);
    take(i, std::move(batch_results));
  });
}

std::vector<Run> run_variants(const std::vector<Variant>& variants, const Execution& execution, Problems& problems,
                              Shard shard, PlanRequest::Scope scope) {
  std::vector<Run> runs;
  for (const Variant& variant : variants) {
    check_for_simulation(*variant.scenario, problems);
    runs.emplace_back().variant = variant;
  }
  const Shop& base = runs.at(0).shop();
  if (base.orders.empty() && base.horizon == kNever) {
    problems.error(runs[0].scenario().origin_of({"orders"}),
                   "there is nothing to simulate; add `orders` or `arrivals`");
  }
  problems.stop_on_errors();
  PlanRequest request;
  request.scope = scope;
  make_plans(runs, request, execution);
  for (const Run& run : runs) {
    if (run.findings.empty()) check_fit(run, problems);
  }
  problems.stop_on_errors();
  replicate(runs, execution, shard);
  pay_alike(runs);
  for (const Run& run : runs) {
    for (const Diagnostic& warning : run_warnings(run)) problems.add(warning);
    // A shard has too few of the replications to compare them.
    if (const auto warning = shard.count == 1 ? hidden_work_warning(run, runs.front()) : std::nullopt)
      problems.add(*warning);
  }
  return runs;
}

}  // namespace shoptwin
