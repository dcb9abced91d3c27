#include "scenarios/feedback/loop.hpp"

#include <algorithm>

#include "scenarios/feedback/replanning.hpp"
#include "scenarios/feedback/requests.hpp"
#include "scenarios/feedback/sketch/nudging.hpp"
#include "scenarios/feedback/standings.hpp"
#include "scenarios/feedback/tuning.hpp"

namespace shoptwin {
namespace {

/// The best as a rule, so that the others drop out of the race early.
constexpr std::array kRulesInTurn{DispatchRule::atc,        DispatchRule::operation_due, DispatchRule::most_work,
                                  DispatchRule::spt,        DispatchRule::edd,           DispatchRule::critical_ratio,
                                  DispatchRule::same_setup, DispatchRule::fifo};
static_assert(kRulesInTurn.size() == kDispatchNames.size());

class Loop {
 public:
  /// The baseline has been found feasible.
  Loop(const Problem& problem, const Budget& budget, const Workplace& workplace, Standings& standings, Feedback& record)
      : problem_(problem),
        budget_(budget),
        workplace_(workplace),
        standings_(standings),
        record_(record),
        effort_(problem, budget, workplace.jobs, standings.trial().first),
        hours_(problem.shop, std::min(kLongestRun, 2 * standings.trial().first.outcome.end + tuning::kHoursLaidBeyond)),
        workers_(problem, hours_, budget, workplace.jobs, effort_.chains),
        dice_(problem.scenario.seed),
        prices_(flat_prices(problem)),
        pool_(first_pool(problem)),
        by_path_(problem.objective == ShopObjective::makespan && problem.feedback) {}

  void run() {
    note_round("");
    try_rules();
    for (round_ = 0; round_ < effort_.rounds && !is_over(); ++round_) {
      begin_round();
      const std::vector<Replication> runs =
          standings_.measure(replications_for(problem_, tuning::kMeasuredReplications));
      set_prices(runs);
      if (may_change_plans()) plan_again();
      if (effort_.share_on_floor < 1) search_on_sketch(runs);
      if (effort_.share_on_floor > 0) search_on_floor();
      note_round(problem_.feedback ? dearest(problem_.shop, prices_) : "");
      workplace_.round_ended(record_);
      workplace_.progress("Optimizing", (round_ + 1.0) / effort_.rounds);
    }
    standings_.simplify(budget_, effort_.evaluations);
  }

 private:
  std::int64_t evaluations_left() const { return effort_.for_search - record_.evaluations; }
  bool is_over() const { return budget_.is_out_of_time() || evaluations_left() <= 0; }
  /// After advice, the first rounds show what its plans can do.
  bool may_change_plans() const { return !problem_.has_advice || round_ >= first_round_of_plans(); }
  int first_round_of_plans() const {
    return problem_.has_advice ? static_cast<int>(tuning::kRoundsOnAdvisedPlans * effort_.rounds) : 0;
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
      if (!is_over() && candidate != problem_.unchanged) standings_.challenge(std::move(candidate), Move::rule);
    }
    // A shop that was hopeless may have favoured another, but is meant to become one whose dates can be met.
    best_rule_ = problem_.is_about_lateness() ? DispatchRule::atc : standings_.best().rule;
  }

  void set_prices(std::span<const Replication> runs) {
    if (!problem_.feedback) return;
    const Prices measured = measured_prices(problem_, runs, dice_);
    // Prices follow the measurements only halfway, or work would swing between two machines for ever.
    const auto follow = [&](auto& old, const auto& now) {
      for (const auto id : old.ids()) old[id] = round_ == 0 ? now[id] : (old[id] + now[id]) / 2;
    };
    follow(prices_.machines, measured.machines);
    follow(prices_.fixtures, measured.fixtures);
    follow(prices_.tools, measured.tools);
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
    const std::vector<PartId> parts = parts_to_plan(problem_, standings_.best(), prices_, round, dice_);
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

  /// Has each chain work on the request for a share of what is left of the round, and counts what they did.
  std::vector<Answer> ask_chains(Request request, double share, double steps_an_evaluation) {
    const double evaluations = share * static_cast<double>(round_ends_at_ - record_.evaluations);
    // Each chain's winner will take one evaluation more, and its last step may overshoot by one.
    const int chains = std::min(
        effort_.chains, static_cast<int>(std::min<double>(evaluations / tuning::kShortestStretch, effort_.chains)));
    if (chains == 0 || budget_.is_out_of_time()) return {};
    const int waves = (chains + workplace_.jobs - 1) / workplace_.jobs;
    std::vector<Request> requests;
    request.round = round_;
    request.may_change_plans = may_change_plans();
    for (request.number = 0; request.number < chains; ++request.number) {
      const int wave = request.number / workplace_.jobs;
      request.allowance = {static_cast<std::int64_t>((evaluations / chains - 2) * steps_an_evaluation),
                           instant_after(share * (wave + 1) / waves)};
      requests.push_back(request);
    }
    std::vector<Answer> answers = workers_.ask(requests);
    for (const Answer& answer : answers)
      record_.evaluations += static_cast<std::int64_t>(static_cast<double>(answer.steps) / steps_an_evaluation);
    return answers;
  }

  void search_on_sketch(std::span<const Replication> runs) {
    const Corrections corrections = fit_corrections(problem_.shop, hours_, standings_.trial().schedule, runs);
    // Only nudging exchanges whole plans, so where there are any it has the first rounds.
    const bool has_plans = std::ranges::any_of(
        pool_, [&](const auto& entry) { return !problem_.shop.parts[entry.first].routed && entry.second.size() > 1; });
    if (by_path_ && !(has_plans && round_ < tuning::kRoundsBeforePath * effort_.rounds)) return shorten(corrections);
    if (leanings_.orders.empty() || std::exchange(are_dates_outdone_, false)) begin_dates(corrections, runs.front());
    leanings_.offer(problem_, pool_, prices_);
    const double rounds = effort_.rounds - first_round_of_nudging_;
    const std::pair progress{(round_ - first_round_of_nudging_) / rounds,
                             (round_ + 1 - first_round_of_nudging_) / rounds};
    std::vector<Leanings> learnt;
    for (Answer& answer : ask_chains(
             {.work = Request::Work::nudge, .corrections = corrections, .leanings = leanings_, .progress = progress},
             1 - effort_.share_on_floor, effort_.rehearsals_an_evaluation))
      learnt.push_back(std::move(answer.leanings));
    if (learnt.empty()) return;
    leanings_ = mean_of(learnt);
    const Candidate favourite = favourite_of(problem_, book_, leanings_, standings_.best());
    standings_.challenge(favourite, Move::dates);
    try_rule_on(favourite);
  }

  void begin_dates(const Corrections& corrections, const Replication& run) {
    const Schedule& schedule = standings_.trial().schedule;
    Table<OrderId, std::vector<Plan>> plans;
    for (const Route* route : schedule.routes) plans.add({route->plan});
    Leanings fresh = first_leanings(Sketch(problem_, book_, hours_, corrections, plans), schedule, run);
    // What has been learnt about plans stays.
    for (std::size_t order = 0; order < leanings_.orders.size(); ++order) {
      OrderLeaning& own = fresh.orders[order];
      own.plans = std::move(leanings_.orders[order].plans);
      own.dates_s = stretched(own.dates_s, count_of(own.plans.front().plan));
    }
    leanings_ = std::move(fresh);
    first_round_of_nudging_ = round_;
  }

  /// Dates that were nudged from a schedule of very different plans can be worse than a plain rule on the new ones.
  void try_rule_on(Candidate candidate) {
    if (candidate.orders.empty() || round_ > tuning::kRoundsOfFreshDates * effort_.rounds || is_over()) return;
    candidate.dates.clear();
    candidate.rule = best_rule_;
    standings_.challenge(candidate, Move::rule);
    are_dates_outdone_ = standings_.best() == candidate;
  }

  void shorten(const Corrections& corrections) {
    bool is_borne_out = false;
    std::vector<Answer> answers =
        ask_chains({.work = Request::Work::shorten, .start = standings_.best(), .corrections = corrections},
                   1 - effort_.share_on_floor, effort_.moves_an_evaluation);
    for (Answer& answer : answers) {
      const Merit merit = standings_.challenge(std::move(answer.candidate), Move::path);
      const Duration measured = hours_.of_shop().open_before(from_seconds(merit.value));
      is_borne_out = is_borne_out ||
                     (merit.harm == 0 &&
                      seconds(measured) <= tuning::kBorneOut * seconds(hours_.of_shop().open_before(answer.expected)));
    }
    // A longest path is the wrong picture of a shop that chance, people or priorities keep from following it.
    by_path_ = is_borne_out || answers.empty();
  }

  void search_on_floor() {
    // Annealing cannot be kept from changing plans.
    if (!may_change_plans() && !problem_.free_orders.empty() && effort_.share_on_floor < 1) return;
    for (Answer& answer : ask_chains(
             {.work = Request::Work::anneal, .start = standings_.best(), .prices = prices_, .pool = pool_}, 1, 1)) {
      for (std::size_t move = 0; move < answer.moves.size(); ++move) {
        record_.moves[move].tried += answer.moves[move].tried;
        record_.moves[move].better += answer.moves[move].better;
      }
      standings_.challenge(std::move(answer.candidate), std::nullopt);
    }
  }

  void note_round(std::string dearest_things) {
    int plans = 0;
    for (const auto& [part, known] : pool_) plans += count_of(known);
    const Merit& merit = standings_.trial().merit;
    record_.rounds.push_back({record_.evaluations, merit.value, merit.setups, plans, std::move(dearest_things)});
  }

  const Problem& problem_;
  const Budget& budget_;
  const Workplace& workplace_;
  Standings& standings_;
  Feedback& record_;
  Effort effort_;
  ShopHours hours_;
  Workers workers_;
  RouteBook book_{problem_.shop, RouteBook::Alternates::always};
  Dice dice_;
  Prices prices_;
  PlanPool pool_;
  Leanings leanings_;
  bool by_path_;  ///< The sketch is searched by the tabu search, not by nudging.
  DispatchRule best_rule_ = DispatchRule::fifo;
  bool are_dates_outdone_ = false;
  int round_ = 0;
  std::int64_t round_ends_at_ = 0;  ///< In evaluations.
  std::int64_t round_ends_ns_ = 0;
  int first_round_of_nudging_ = 0;
};

}  // namespace

std::vector<Candidate> run_feedback_loop(const Problem& problem, const Budget& budget, const Workplace& workplace,
                                         Feedback& record) {
  Standings standings(problem, judging_heat(problem), record);
  if (standings.trial().merit.feasible()) Loop(problem, budget, workplace, standings, record).run();
  return {standings.leaders().rbegin(), standings.leaders().rend()};
}

}  // namespace shoptwin
