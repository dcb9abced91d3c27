#include "scenarios/optimize/requests.hpp"

#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/wire.hpp"
#include "scenarios/optimize/annealing.hpp"
#include "scenarios/optimize/replanning.hpp"
#include "scenarios/optimize/surrogate/evolution_strategy.hpp"
#include "scenarios/optimize/surrogate/tabu.hpp"
#include "scenarios/optimize/surrogate/tool_search.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {

template <class Archive>
void serialize(Archive& archive, Prices& prices) {
  as_block(archive, prices.machines);
  as_block(archive, prices.fixtures);
  as_block(archive, prices.tools);
  as_block(archive, prices.tool_loads);
  archive(prices.moving);
}

template <class Archive>
void serialize(Archive& archive, Request& one) {
  archive(one.work, one.round, one.number, one.may_change_plans, one.allowance, one.start, one.prices, one.pool,
          one.corrections, one.weights, one.progress);
}

template <class Archive>
void serialize(Archive& archive, Answer& one) {
  archive(one.plans, one.weights, one.candidate, one.expected, one.steps, one.moves);
}

ReplicationSet judging_replications(const Problem& problem) {
  return {limits::kReplications + 1, replications_for(problem, tuning::kJudgingReplications)};
}

Workers::Workers(const Problem& problem, const ShopHours& hours, const Budget& budget, int jobs, int chains)
    : problem_(problem),
      hours_(hours),
      budget_(budget),
      chains_(chains),
      book_(problem.shop, RouteBook::Alternates::always),
      pool_(std::min(jobs, std::max(chains, tuning::kPartsARound)), [this](const std::string& bytes) {
        Request request;
        unpack(bytes, request);
        return packed(serve(std::move(request)));
      }) {}

std::vector<Answer> Workers::ask(const std::vector<Request>& requests) {
  std::vector<std::string> sent;
  sent.reserve(requests.size());
  for (const Request& request : requests) sent.push_back(packed(request));
  std::vector<Answer> answers(requests.size());
  pool_.run(sent, [&](std::size_t i, std::string bytes) { unpack(std::move(bytes), answers[i]); });
  return answers;
}

Surrogate Workers::surrogate_for(const Request& request, const Table<OrderId, std::vector<Plan>>& plans) {
  Surrogate surrogate(problem_, book_, hours_, request.corrections, plans);
  for (Surrogate::Step& step : surrogate.steps) step.may_move = step.may_move && request.may_change_plans;
  return surrogate;
}

Answer Workers::serve(Request request) {
  RandomStream random(subkey(subkey(subkey(problem_.scenario.seed, request.round), request.number),
                             static_cast<std::uint64_t>(request.work)));
  if (request.work == Request::Work::anneal) return anneal(request, random);
  if (request.work == Request::Work::shorten || request.work == Request::Work::keep_tools)
    return improve(request, random);
  Meter meter(request.allowance, budget_.stop);
  if (request.work == Request::Work::plan) {
    if (meter.spent() >= 1) return {};
    return {.plans = plans_at_prices(problem_, PartId(request.number), request.prices, request.round, random)};
  }
  const Surrogate surrogate = surrogate_for(request, request.weights.plans());
  evolve(surrogate, request.weights, request.progress, meter, random);
  return {.weights = std::move(request.weights), .steps = meter.steps()};
}

Answer Workers::improve(const Request& request, RandomStream& random) {
  Meter meter(request.allowance, budget_.stop);
  Trials trials(problem_, judging_replications(problem_));
  const Schedule schedule = trials.schedule(request.start);
  const Replication run =
      simulate(trials.book, schedule, {problem_.scenario.seed, judging_replications(problem_).first}, {.visits = true});
  Table<OrderId, std::vector<Plan>> plans;
  for (const OrderId id : problem_.shop.orders.ids()) plans.add({problem_.plan_in(request.start, id)});
  const Surrogate surrogate = surrogate_for(request, plans);
  if (request.work == Request::Work::keep_tools) {
    // A sequence lets a magazine look ahead, but dates stand up better to chance. So the chains take turns at both.
    const bool is_strict = problem_.may_sequence && (request.round + request.number) % 2 == 0;
    Candidate candidate = keep_tools_in(surrogate, request.start, schedule, run, is_strict, meter, random);
    return {.candidate = std::move(candidate), .steps = meter.steps()};
  }
  auto [candidate, expected] = shorten_critical_path(surrogate, request.start, run, meter, random);
  return {.candidate = std::move(candidate), .expected = expected, .steps = meter.steps()};
}

Answer Workers::anneal(const Request& request, RandomStream& random) const {
  // Each stretch has random numbers of its own, so that the search does not fit itself to one set for long.
  const int stretch = request.round * chains_ + request.number;
  const ReplicationSet replications{
      judging_replications(problem_).first + tuning::kJudgingReplications + stretch * tuning::kSearchReplications,
      replications_for(problem_, tuning::kSearchReplications)};
  Trials trials(problem_, replications, {request.allowance, budget_.stop});
  Trial found = trials.run(request.start);
  if (found.fitness.feasible()) {
    const double warmth = tuning::kHottestStart * std::pow(tuning::kCoolestStartShare, random.share());
    found = anneal_schedules(trials, std::move(found), request.pool, request.prices, warmth, random);
  }
  return {.candidate = trials.candidate(found.schedule), .steps = trials.meter.steps(), .moves = trials.moves};
}

}  // namespace shoptwin
