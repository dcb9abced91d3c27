#include "scenarios/optimize/loop.hpp"

#include <algorithm>
#include <deque>

#include "scenarios/optimize/cheap_routes.hpp"
#include "scenarios/optimize/incumbent.hpp"
#include "scenarios/optimize/replanning.hpp"
#include "scenarios/optimize/requests.hpp"
#include "scenarios/optimize/surrogate/evolution_strategy.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

/// The best as a rule, so that the others drop out of the race early.
constexpr std::array kRulesInTurn{
    DispatchRule::atc,        DispatchRule::operation_due, DispatchRule::most_work,
    DispatchRule::spt,        DispatchRule::edd,           DispatchRule::critical_ratio,
    DispatchRule::same_setup, DispatchRule::fifo,          DispatchRule::least_changeover};
static_assert(kRulesInTurn.size() == kDispatchNames.size());

class Loop {
 public:
  /// The baseline has been found feasible.
  Loop(const Problem& problem, const Budget& budget, const Execution& execution, Incumbent& incumbent, Feedback& record)
      : problem_(problem),
        budget_(budget),
        execution_(execution),
        incumbent_(incumbent),
        record_(record),
        effort_(problem, budget, execution.jobs, incumbent.trial().first),
        hours_(problem.shop, std::min(kLongestRun, 2 * incumbent.trial().first.outcome.end + tuning::kHoursLaidBeyond)),
        workers_(problem, hours_, budget, execution.jobs, effort_.chains),
        random_(problem.scenario.seed),
        prices_(flat_prices(problem)),
        pool_(first_pool(problem)),
        by_path_(problem.objective == ShopObjective::makespan && problem.feedback) {}

  void run() {
    note_round("");
    try_rules();
    for (round_ = 0; round_ < effort_.rounds && !is_over(); ++round_) {
      begin_round();
      const int measured = replications_for(problem_, tuning::kMeasuredReplications);
      std::vector<Replication> runs = incumbent_.measure(measured);
      set_prices(runs);
      if (may_change_plans()) plan_again();
      if (round_ == first_round_of_plans() && problem_.objective == ShopObjective::cost && problem_.plans_again) {
        try_cheap_routes();
        // The surrogate model is fitted to runs of the plans that it has.
        runs = incumbent_.measure(measured);
      }
      if (effort_.share_on_floor < 1) {
        const Corrections corrections = fit_corrections(problem_.shop, hours_, incumbent_.trial().schedule, runs);
        const double for_tools = share_for_tools();
        const double on_floor = (1 - for_tools) * effort_.share_on_floor;
        search_on_surrogate(corrections, (1 - for_tools) * (1 - effort_.share_on_floor));
        // A search is given a share of what is left of the round, and only this one and the floor's are left.
        if (for_tools > 0) keep_tools_in(corrections, for_tools / (for_tools + on_floor));
      }
      if (effort_.share_on_floor > 0) search_on_floor();
      note_round(problem_.feedback ? dearest(problem_.shop, prices_) : "");
      execution_.progress("Optimizing", (round_ + 1.0) / effort_.rounds);
    }
    incumbent_.simplify(budget_, effort_.evaluations);
  }

 private:
  std::int64_t evaluations_left() const { return effort_.for_search - record_.evaluations; }
  bool is_over() const { return budget_.is_out_of_time() || evaluations_left() <= 0; }
  /// After advice, the first rounds show what its plans can do.
  bool may_change_plans() const { return !problem_.has_advice || round_ >= first_round_of_plans(); }
  int first_round_of_plans() const {
    return problem_.has_advice ? static_cast<int>(tuning::kRoundsOnAdvisedPlans * effort_.rounds) : 0;
  }

  /// The share of this round that goes to the search that keeps tools in.
  double share_for_tools() const {
    return round_ >= effort_.first_round_for_tools.value_or(effort_.rounds) ? tuning::kShareForTools : 0;
  }

  void begin_round() {
    const int rounds_left = effort_.rounds - round_;
    const std::int64_t now = Allowance::now_ns();
    round_ends_at_ = record_.evaluations + evaluations_left() / rounds_left;
    round_ends_ns_ = now + static_cast<std::int64_t>(static_cast<double>(budget_.until_ns - now) *
                                                     tuning::kShareOfTimeForRounds / rounds_left);
  }

  void try_rules() {
    for (const DispatchRule rule : kRulesInTurn) {
      Candidate candidate = problem_.by_rule;
      candidate.rule = rule;
      if (problem_.tries(rule) && !is_over() && candidate != problem_.unchanged)
        incumbent_.challenge(std::move(candidate), Move::rule);
    }
    // A shop that was hopeless may have favoured another, but is meant to become one whose dates can be met.
    best_rule_ = problem_.is_about_lateness() ? DispatchRule::atc : incumbent_.best().rule;
  }

  void set_prices(std::span<const Replication> runs) {
    if (!problem_.feedback) return;
    const Prices measured = measured_prices(problem_, runs, random_);
    // Prices follow the measurements only halfway, or work would swing between two machines for ever.
    const auto follow = [&](auto& old, const auto& now) {
      for (const auto id : old.ids()) old[id] = round_ == 0 ? now[id] : (old[id] + now[id]) / 2;
    };
    follow(prices_.machines, measured.machines);
    follow(prices_.fixtures, measured.fixtures);
    follow(prices_.tools, measured.tools);
    prices_.tool_loads.resize(measured.tool_loads.size());
    follow(prices_.tool_loads, measured.tool_loads);
    prices_.moving = measured.moving;
  }

  /// When this share of what is left of the round will have passed; 0 without a time limit.
  std::int64_t instant_after(double share) const {
    const std::int64_t now = Allowance::now_ns();
    return budget_.until_ns == 0
               ? 0
               : std::min(budget_.until_ns,
                          now + static_cast<std::int64_t>(share * static_cast<double>(round_ends_ns_ - now)));
  }

  void plan_again() {
    const int round = round_ - first_round_of_plans();
    const std::vector<PartId> parts = parts_to_plan(problem_, incumbent_.best(), prices_, round, random_);
    const Allowance allowance{1, instant_after(round == 0 ? tuning::kRoundsForFirstPlans : tuning::kShareForPlans)};
    std::vector<Request> requests;
    for (const PartId part : parts)
      requests.push_back({.work = Request::Work::plan,
                          .round = round,
                          .number = static_cast<int>(part.index()),
                          .allowance = allowance,
                          .prices = prices_});
    const std::vector<Answer> answers = workers_.ask(requests);
    for (std::size_t i = 0; i < parts.size(); ++i) add_to_pool(problem_, parts[i], answers[i].plans, prices_, pool_);

    // The first plans may have taken more than their round.
    if (round == 0) begin_round();
  }

  /// Puts all orders on their cheapest routes at once. Where that loses, each half of them is tried by itself.
  void try_cheap_routes() {
    const std::vector<CheaperRoute> routes = cheaper_routes(problem_, incumbent_.best(), pool_);
    const auto last = record_.evaluations +
                      static_cast<std::int64_t>(tuning::kShareForCheapRoutes * static_cast<double>(effort_.for_search));
    for (std::deque<std::span<const CheaperRoute>> to_try{routes}; !routes.empty() && !to_try.empty();
         to_try.pop_front()) {
      if (is_over() || record_.evaluations > last) return;
      const std::span<const CheaperRoute> some = to_try.front();
      const Candidate candidate = on_routes(problem_, incumbent_.best(), some);
      incumbent_.challenge(candidate, Move::plans);
      if (incumbent_.best() == candidate || some.size() == 1) continue;
      to_try.push_back(some.first(some.size() / 2));
      to_try.push_back(some.subspan(some.size() / 2));
    }
  }

  /// Has each chain work on the request for a share of what is left of the round, and counts what they did.
  std::vector<Answer> ask_chains(Request request, double share, double steps_an_evaluation) {
    const double evaluations = share * static_cast<double>(round_ends_at_ - record_.evaluations);
    // Each chain's winner will take one evaluation more, and its last step may overshoot by one.
    const int chains = std::min(
        effort_.chains, static_cast<int>(std::min<double>(evaluations / tuning::kShortestStretch, effort_.chains)));
    if (chains == 0 || budget_.is_out_of_time()) return {};
    const int waves = (chains + execution_.jobs - 1) / execution_.jobs;
    std::vector<Request> requests;
    request.round = round_;
    request.may_change_plans = may_change_plans();
    for (request.number = 0; request.number < chains; ++request.number) {
      const int wave = request.number / execution_.jobs;
      request.allowance = {static_cast<std::int64_t>((evaluations / chains - 2) * steps_an_evaluation),
                           instant_after(share * (wave + 1) / waves)};
      requests.push_back(request);
    }
    std::vector<Answer> answers = workers_.ask(requests);
    for (const Answer& answer : answers)
      record_.evaluations += static_cast<std::int64_t>(static_cast<double>(answer.steps) / steps_an_evaluation);
    return answers;
  }

  void keep_tools_in(Corrections corrections, double share) {
    // Annealing would fit itself to any one sample of what chance adds.
    for (Correction& one : corrections) one.leftovers.clear();
    for (Answer& answer : ask_chains(
             {.work = Request::Work::keep_tools, .start = incumbent_.best(), .corrections = std::move(corrections)},
             share, effort_.evaluation_ns))
      incumbent_.challenge(std::move(answer.candidate), Move::tools);
  }

  void search_on_surrogate(const Corrections& corrections, double share) {
    // Only the evolution strategy exchanges whole plans, so where there are any it has the first rounds.
    const bool has_plans = std::ranges::any_of(
        pool_, [&](const auto& entry) { return !problem_.shop.parts[entry.first].routed && entry.second.size() > 1; });
    if (by_path_ && !(has_plans && round_ < tuning::kRoundsBeforePath * effort_.rounds))
      return shorten(corrections, share);
    if (weights_.orders.empty() || std::exchange(are_dates_outdone_, false)) begin_dates(corrections);
    weights_.offer(problem_, pool_, prices_);
    const double rounds = effort_.rounds - first_round_of_evolution_;
    const std::pair progress{(round_ - first_round_of_evolution_) / rounds,
                             (round_ + 1 - first_round_of_evolution_) / rounds};
    std::vector<Weights> learnt;
    for (Answer& answer : ask_chains(
             {.work = Request::Work::evolve, .corrections = corrections, .weights = weights_, .progress = progress},
             share, effort_.surrogate_runs_an_evaluation))
      learnt.push_back(std::move(answer.weights));
    if (learnt.empty()) return;
    weights_ = mean_of(learnt);
    const Candidate favourite = favourite_of(problem_, book_, weights_, incumbent_.best());
    incumbent_.challenge(favourite, Move::dates);
    try_rule_on(favourite);
  }

  void begin_dates(const Corrections& corrections) {
    const Replication& run = incumbent_.trial().first;
    const Schedule& schedule = incumbent_.trial().schedule;
    Table<OrderId, std::vector<Plan>> plans;
    for (const Route* route : schedule.routes) plans.add({route->plan});
    Weights fresh = first_weights(Surrogate(problem_, book_, hours_, corrections, plans), schedule, run);
    // What has been learnt about plans stays.
    for (std::size_t order = 0; order < weights_.orders.size(); ++order) {
      OrderWeights& own = fresh.orders[order];
      own.plans = std::move(weights_.orders[order].plans);
      own.dates_s = stretched(own.dates_s, count_of(own.plans.front().plan));
    }
    weights_ = std::move(fresh);
    first_round_of_evolution_ = round_;
  }

  /// Dates that were evolved from a schedule of very different plans can be worse than a plain rule on the new ones.
  void try_rule_on(Candidate candidate) {
    if (candidate.orders.empty() || round_ > tuning::kRoundsOfFreshDates * effort_.rounds || is_over()) return;
    candidate.dates.clear();
    candidate.rule = best_rule_;
    incumbent_.challenge(candidate, Move::rule);
    are_dates_outdone_ = incumbent_.best() == candidate;
  }

  void shorten(const Corrections& corrections, double share) {
    bool is_borne_out = false;
    std::vector<Answer> answers =
        ask_chains({.work = Request::Work::shorten, .start = incumbent_.best(), .corrections = corrections}, share,
                   effort_.moves_an_evaluation);
    for (Answer& answer : answers) {
      const Fitness fitness = incumbent_.challenge(std::move(answer.candidate), Move::path);
      const Duration measured = hours_.of_shop().reading(from_seconds(fitness.value));
      is_borne_out =
          is_borne_out || (fitness.harm == 0 &&
                           seconds(measured) <= tuning::kBorneOut * seconds(hours_.of_shop().reading(answer.expected)));
    }
    // A longest path is the wrong picture of a shop that chance, people or priorities keep from following it.
    by_path_ = is_borne_out || answers.empty();
  }

  void search_on_floor() {
    // Annealing cannot be kept from changing plans.
    if (!may_change_plans() && !problem_.free_orders.empty() && effort_.share_on_floor < 1) return;
    for (Answer& answer : ask_chains(
             {.work = Request::Work::anneal, .start = incumbent_.best(), .prices = prices_, .pool = pool_}, 1, 1)) {
      for (std::size_t move = 0; move < answer.moves.size(); ++move) {
        record_.moves[move].tried += answer.moves[move].tried;
        record_.moves[move].better += answer.moves[move].better;
      }
      incumbent_.challenge(std::move(answer.candidate), std::nullopt);
    }
  }

  void note_round(std::string dearest_things) {
    int plans = 0;
    for (const auto& [part, known] : pool_) plans += count_of(known);
    const Fitness& fitness = incumbent_.trial().fitness;
    record_.rounds.push_back({record_.evaluations, fitness.value, fitness.setups, plans, std::move(dearest_things)});
  }

  const Problem& problem_;
  const Budget& budget_;
  const Execution& execution_;
  Incumbent& incumbent_;
  Feedback& record_;
  Effort effort_;
  ShopHours hours_;
  Workers workers_;
  RouteBook book_{problem_.shop, RouteBook::Alternates::always};
  RandomStream random_;
  Prices prices_;
  PlanPool pool_;
  Weights weights_;
  bool by_path_;  ///< The surrogate model is searched by the tabu search, not by the evolution strategy.
  DispatchRule best_rule_ = DispatchRule::fifo;
  bool are_dates_outdone_ = false;
  int round_ = 0;
  std::int64_t round_ends_at_ = 0;  ///< In evaluations.
  std::int64_t round_ends_ns_ = 0;
  int first_round_of_evolution_ = 0;
};

}  // namespace

std::vector<Candidate> run_feedback_loop(const Problem& problem, const Budget& budget, const Execution& execution,
                                         Feedback& record) {
  Incumbent incumbent(problem, judging_replications(problem), record, execution);
  if (incumbent.trial().fitness.feasible()) Loop(problem, budget, execution, incumbent, record).run();
  return {incumbent.leaders().rbegin(), incumbent.leaders().rend()};
}

}  // namespace shoptwin
