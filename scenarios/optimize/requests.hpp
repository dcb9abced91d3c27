#pragma once

#include "planner/core/random_stream.hpp"
#include "scenarios/experiment/worker_pool.hpp"
#include "scenarios/optimize/effort.hpp"
#include "scenarios/optimize/surrogate/surrogate.hpp"
#include "scenarios/optimize/surrogate/weights.hpp"

namespace shoptwin {

/// What the loop asks of a worker. Each kind of work reads only some of it.
struct Request {
  enum class Work { plan, evolve, shorten, anneal, keep_tools };

  Work work = Work::plan;
  int round = 0;
  int number = 0;  ///< Of the chain, or of the part to plan.
  bool may_change_plans = true;
  Allowance allowance{};
  Candidate start{};
  Prices prices{};
  PlanPool pool{};
  Corrections corrections{};
  Weights weights{};
  std::pair<double, double> progress{};
};

struct Answer {
  std::vector<Plan> plans{};
  Weights weights{};
  Candidate candidate{};
  Instant expected{};  ///< The makespan on the surrogate model.
  std::int64_t steps = 0;
  MoveCounts moves{};
};

/// The replications on which all winners meet. None of the loop's is one that `run` uses.
ReplicationSet judging_replications(const Problem& problem);

/// Does the loop's work in other processes, which see the problem as it was when they were made.
class Workers {
 public:
  Workers(const Problem& problem, const ShopHours& hours, const Budget& budget, int jobs, int chains);

  /// The answers in the order of the requests.
  std::vector<Answer> ask(const std::vector<Request>& requests);

 private:
  Answer serve(Request request);
  Surrogate surrogate_for(const Request& request, const Table<OrderId, std::vector<Plan>>& plans);
  Answer anneal(const Request& request, RandomStream& random) const;
  /// Searches the surrogate model of the request's candidate, for the works `shorten` and `keep_tools`.
  Answer improve(const Request& request, RandomStream& random);

  const Problem& problem_;
  const ShopHours& hours_;
  const Budget& budget_;
  int chains_;
  RouteBook book_;  ///< For surrogate models, which need each setup's alternates.
  WorkerPool pool_;
};

}  // namespace shoptwin
