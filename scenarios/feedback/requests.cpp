#include "scenarios/feedback/requests.hpp"

#include "scenarios/feedback/annealing.hpp"
#include "scenarios/feedback/replanning.hpp"
#include "scenarios/feedback/sketch/nudging.hpp"
#include "scenarios/feedback/sketch/tabu.hpp"
#include "scenarios/feedback/tuning.hpp"
#include "scenarios/input/limits.hpp"
#include "scenarios/study/wire.hpp"

namespace shoptwin {

template <class Archive>
void serialize(Archive& archive, Prices& prices) {
  as_block(archive, prices.machines);
  as_block(archive, prices.fixtures);
  as_block(archive, prices.tools);
  archive(prices.moving);
}

template <class Archive>
void serialize(Archive& archive, Request& one) {
  archive(one.work, one.round, one.number, one.may_change_plans, one.allowance, one.start, one.prices, one.pool,
          one.corrections, one.leanings, one.progress);
}

template <class Archive>
void serialize(Archive& archive, Answer& one) {
  archive(one.plans, one.leanings, one.candidate, one.expected, one.steps, one.moves);
}

Heat judging_heat(const Problem& problem) {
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

Sketch Workers::sketch_for(const Request& request, const Table<OrderId, std::vector<Plan>>& plans) {
  Sketch sketch(problem_, book_, hours_, request.corrections, plans);
  for (Sketch::Step& step : sketch.steps) step.may_move = step.may_move && request.may_change_plans;
  return sketch;
}

Answer Workers::serve(Request request) {
  Dice dice(subkey(subkey(subkey(problem_.scenario.seed, request.round), request.number),
                   static_cast<std::uint64_t>(request.work)));
  if (request.work == Request::Work::anneal) return anneal(request, dice);
  if (request.work == Request::Work::shorten) return shorten(request, dice);
  Meter meter(request.allowance, budget_.stop);
  if (request.work == Request::Work::plan) {
    if (meter.spent() >= 1) return {};
    return {.plans = plans_at_prices(problem_, PartId(request.number), request.prices, request.round, dice)};
  }
  const Sketch sketch = sketch_for(request, request.leanings.plans());
  nudge(sketch, request.leanings, request.progress, meter, dice);
  return {.leanings = std::move(request.leanings), .steps = meter.steps()};
}

Answer Workers::shorten(const Request& request, Dice& dice) {
  Meter meter(request.allowance, budget_.stop);
  Trials trials(problem_, judging_heat(problem_));
  const Replication run = simulate(trials.book, trials.schedule(request.start),
                                   {problem_.scenario.seed, judging_heat(problem_).first}, {.visits = true});
  Table<OrderId, std::vector<Plan>> plans;
  for (const OrderId id : problem_.shop.orders.ids()) plans.add({problem_.plan_in(request.start, id)});
  const Sketch sketch = sketch_for(request, plans);
  auto [candidate, expected] = shorten_critical_path(sketch, request.start, run, meter, dice);
  return {.candidate = std::move(candidate), .expected = expected, .steps = meter.steps()};
}

Answer Workers::anneal(const Request& request, Dice& dice) const {
  // Each stretch has draws of its own, so that the luck of one set is not followed for long.
  const int stretch = request.round * chains_ + request.number;
  const Heat heat{judging_heat(problem_).first + tuning::kJudgingReplications + stretch * tuning::kSearchReplications,
                  replications_for(problem_, tuning::kSearchReplications)};
  Trials trials(problem_, heat, {request.allowance, budget_.stop});
  Trial found = trials.run(request.start);
  if (found.merit.feasible()) {
    const double warmth = tuning::kHottestStart * std::pow(tuning::kCoolestStartShare, dice.share());
    found = anneal_schedules(trials, std::move(found), request.pool, request.prices, warmth, dice);
  }
  return {.candidate = trials.candidate(found.schedule), .steps = trials.meter.steps(), .moves = trials.moves};
}

}  // namespace shoptwin
