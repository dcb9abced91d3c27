#include "scenarios/feedback/loop.hpp"

#include <algorithm>

#include "scenarios/feedback/combining.hpp"
#include "scenarios/feedback/tuning.hpp"
#include "scenarios/input/limits.hpp"
#include "scenarios/study/wire.hpp"
#include "scenarios/study/worker_pool.hpp"

namespace shoptwin {

template <class Archive>
void serialize(Archive& archive, Prices& prices) {
  as_block(archive, prices.machines);
  as_block(archive, prices.fixtures);
  as_block(archive, prices.tools);
  archive(prices.moving);
}

namespace {

constexpr int kFirstJudgingReplication = limits::kReplications + 1;

/// What a worker is asked to do: plan one part again, or else search on from a candidate.
struct WorkRequest {
  PartId part;
  int round = 0;
  int chain = 0;
  Prices prices;
  Candidate start;
  PlanPool pool;
  Allowance allowance;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(part, round, chain, prices, start, pool, allowance);
  }
};

class Loop {
 public:
  Loop(const Problem& problem, const Budget& budget, const Workplace& workplace, Feedback& record)
      : problem_(problem),
        budget_(budget),
        workplace_(workplace),
        record_(record),
        dice_(problem.scenario.seed),
        prices_(flat_prices(problem)) {}

  Candidate run() {
    const Dispatching& given = problem_.scenario.dispatching;
    best_ = baseline_ = {{}, {}, given.rule, given.sequence, given.preference};
    Trials judging = judge();
    const Trial first = judging.run(judging.schedule(best_));
    record_.evaluations = 1;
    merit_ = first.merit;
    if (!merit_.feasible()) return best_;
    for (const PartId part : problem_.free_parts) pool_[part] = {problem_.baseline.plans.of(problem_.shop, part).plan};
    note_round("");
    size_up(first);

    WorkerPool workers(std::min(workplace_.jobs, std::max(chains_, tuning::kPartsARound)),
                       [this](const std::string& bytes) { return serve(bytes); });
    for (int round = 0; round < rounds_ && !over(); ++round) {
      set_prices(round, judging);
      plan_again(round, workers);
      combine(round, workers);
      note_round(problem_.feedback ? dearest(problem_.shop, prices_) : "");
      workplace_.progress("Optimizing", (round + 1.0) / rounds_);
    }
    simplify();
    return best_;
  }

 private:
  /// A large shop averages much of its own chance, and could afford hardly a step with the full number.
  int replications(int under_chance) const {
    const std::int64_t operations = problem_.baseline.results.outcomes.begin()->second.operations;
    return problem_.scenario.has_chance ? std::max(1, under_chance / (operations > 20'000 ? 8
                                                                      : operations > 2000 ? 3
                                                                                          : 1))
                                        : 1;
  }
  Trials judge() const { return {problem_, kFirstJudgingReplication, replications(tuning::kJudgingReplications), {}}; }
  bool out_of_time() const {
    return (budget_.stop != nullptr && *budget_.stop) ||
           (budget_.until_ns != 0 && Allowance::now_ns() >= budget_.until_ns);
  }
  bool over() const { return out_of_time() || record_.evaluations + 3 > search_evaluations_; }

  /// Settles the number of evaluations, rounds and chains. Without a time limit none of them depends on the computer.
  void size_up(const Trial& first) {
    const auto operations = static_cast<double>(first.first.outcome.operations);
    const double run_ns = tuning::kRunNs + tuning::kOperationNs * operations +
                          tuning::kInstantNs * static_cast<double>(first.first.instants) +
                          tuning::kTaskNs * static_cast<double>(first.first.tasks);
    const double evaluation_ns = run_ns * replications(tuning::kSearchReplications * 5 / 8);
    // Less where there are few combinations to try.
    const auto fitting = static_cast<std::int64_t>(std::clamp(
        std::min(tuning::kDefaultEffortNs / evaluation_ns, 2000 + 300 * operations * operations), 40.0, 2e6));
    evaluations_ = budget_.evaluations.value_or(budget_.until_ns != 0 ? std::int64_t{1} << 50 : fitting);
    search_evaluations_ = evaluations_ - std::min<std::int64_t>(evaluations_ / 10, 100);
    const bool timed = budget_.until_ns != 0 && !budget_.evaluations;
    const std::int64_t expected =
        timed ? static_cast<std::int64_t>(static_cast<double>(budget_.until_ns - Allowance::now_ns()) *
                                          workplace_.jobs / evaluation_ns)
              : evaluations_;
    // Each stretch of search keeps all the routes that it has tried, so very long searches get more rounds.
    chains_ = timed ? workplace_.jobs : expected < 20'000 ? 2 : expected < 200'000 ? 4 : 8;
    rounds_ = static_cast<int>(std::clamp<std::int64_t>(
        expected / 40, 1, std::clamp<std::int64_t>(expected / chains_ / 100'000, tuning::kRounds, 10'000)));
  }

  void set_prices(int round, Trials& judging) {
    if (!problem_.feedback) return;
    const Prices measured = measured_prices(problem_, judging.book, judging.schedule(best_), kFirstJudgingReplication,
                                            replications(4), dice_);
    // Prices follow the measurements only halfway, or work would swing between two machines for ever.
    const auto follow = [&](auto& old, const auto& now) {
      for (const auto id : old.ids()) old[id] = round == 0 ? now[id] : (old[id] + now[id]) / 2;
    };
    follow(prices_.machines, measured.machines);
    follow(prices_.fixtures, measured.fixtures);
    follow(prices_.tools, measured.tools);
    prices_.moving = measured.moving;
  }

  void plan_again(int round, WorkerPool& workers) {
    std::vector<PartId> parts = problem_.free_parts;
    for (int i = 0; i < std::min(count_of(parts), tuning::kPartsARound); ++i)
      std::swap(parts[i], parts[i + dice_.below(parts.size() - i)]);
    parts.resize(std::min(count_of(parts), tuning::kPartsARound));
    const Allowance allowance{0, share_of_time(4 * (rounds_ - round))};
    std::vector<std::string> requests;
    for (const PartId part : parts) requests.push_back(packed(WorkRequest{part, round, 0, prices_, {}, {}, allowance}));
    workers.run(requests, [&](std::size_t i, std::string answer) {
      std::vector<Plan> plans;
      unpack(std::move(answer), plans);
      std::vector<Plan>& known = pool_[parts[i]];
      for (const Plan& plan : plans) {
        if (!contains(known, plan)) known.push_back(plan);
      }
      // The baseline's plan stays; of the others, the dearest at today's prices make room.
      std::stable_sort(known.begin() + 1, known.end(), [&](const Plan& a, const Plan& b) {
        const double pieces = problem_.scenario.lot_sizes[parts[i]];
        return price_of(problem_, parts[i], a, pieces, prices_) < price_of(problem_, parts[i], b, pieces, prices_);
      });
      known.resize(std::min(count_of(known), tuning::kPlansAPart));
    });
  }

  /// The instant when one part in `parts` of the time left will have passed; 0 without a time limit.
  std::int64_t share_of_time(int parts) const {
    const std::int64_t now = Allowance::now_ns();
    return budget_.until_ns == 0 ? 0 : now + (budget_.until_ns - now) * 49 / 50 / parts;
  }

  void combine(int round, WorkerPool& workers) {
    const std::int64_t share = (search_evaluations_ - record_.evaluations) / (rounds_ - round);
    const int chains = static_cast<int>(std::clamp<std::int64_t>(share / 3, 1, chains_));
    const int waves = (chains + workplace_.jobs - 1) / workplace_.jobs;
    std::vector<std::string> requests;
    for (int chain = 0; chain < chains; ++chain) {
      const std::int64_t now = Allowance::now_ns();
      const std::int64_t until = share_of_time(rounds_ - round);
      const Allowance allowance{share / chains - (problem_.scenario.has_chance ? 1 : 0),
                                until == 0 ? 0 : now + (until - now) * (chain / workplace_.jobs + 1) / waves};
      requests.push_back(packed(WorkRequest{{}, round, chain, prices_, best_, pool_, allowance}));
    }
    std::vector<std::string> answers(requests.size());
    workers.run(requests, [&](std::size_t i, std::string answer) { answers[i] = std::move(answer); });
    for (std::string& answer : answers) {
      Candidate found;
      Merit merit;
      std::int64_t evaluations = 0;
      MoveCounts moves;
      unpack(std::move(answer), found, merit, evaluations, moves);
      for (std::size_t move = 0; move < moves.size(); ++move) {
        record_.moves[move].tried += moves[move].tried;
        record_.moves[move].better += moves[move].better;
      }
      record_.evaluations += evaluations;
      if (merit.beats(merit_)) std::tie(best_, merit_) = std::pair(std::move(found), merit);
    }
  }

  std::string serve(const std::string& bytes) const {
    WorkRequest request;
    unpack(bytes, request);
    Dice dice(subkey(subkey(subkey(problem_.scenario.seed, request.round), request.chain), request.part.index()));
    if (request.part) return packed(plans_at_prices(request, dice));
    const int first = kFirstJudgingReplication + tuning::kJudgingReplications +
                      (request.round * chains_ + request.chain) * tuning::kSearchReplications;
    Trials trials(problem_, first, replications(tuning::kSearchReplications), request.allowance, budget_.stop);
    Trial found = trials.run(trials.schedule(request.start));
    const bool only_routings =
        std::ranges::all_of(problem_.free_parts, [&](PartId part) { return problem_.shop.parts[part].routed; });
    const bool by_path = problem_.is_plain && problem_.feedback && problem_.objective == ShopObjective::makespan &&
                         request.round > 0 && (request.round + request.chain) % (only_routings ? 4 : 2) != 0;
    if (found.merit.feasible()) {
      const double heat = tuning::kHottestStart * std::pow(tuning::kCoolestStartShare, dice.share());
      found = by_path ? shorten_critical_path(trials, std::move(found), dice)
                      : anneal_schedules(trials, std::move(found), request.pool, request.prices, heat, dice);
    }
    const Candidate candidate = trials.candidate(found.schedule);
    if (!problem_.scenario.has_chance) return packed(candidate, found.merit, trials.evaluations(), trials.moves);
    if (candidate == request.start) return packed(candidate, Merit(), trials.evaluations(), trials.moves);
    Trials judging = judge();
    return packed(candidate, judging.run(judging.schedule(candidate)).merit, trials.evaluations() + 1, trials.moves);
  }

  std::vector<Plan> plans_at_prices(const WorkRequest& request, Dice& dice) const {
    const std::int64_t left_ns = request.allowance.until_ns - Allowance::now_ns();
    if (out_of_time() || (request.allowance.until_ns != 0 && request.round > 0 && left_ns <= 0)) return {};
    const Product& part = problem_.shop.parts[request.part];
    SearchSettings settings;
    settings.seed = dice.below(1 << 30);
    settings.drops = problem_.scenario.drops;
    settings.drops.iterations.reset();
    settings.effort = std::min(0.05, 1500 / std::pow(std::min(count_of(part.operations), 70), 3));
    // The first round needs a choice at once; later ones add what the new prices favour.
    const bool first = request.round == 0;
    return distinct_plans(part, problem_.scenario.equipment, problem_.scenario.lot_sizes[request.part], request.prices,
                          first ? 4 : 2, settings);
  }

  /// Takes back each change that gains nothing, so that what is left is worth explaining and carrying out.
  void simplify() {
    Trials judging = judge();
    // Under chance, a thousandth more is not worth a change of plan.
    Merit good_enough = merit_;
    if (problem_.scenario.has_chance)
      good_enough.value += std::min(merit_.value, record_.rounds[0].value - merit_.value) / 1000;
    const auto attempt = [&](Candidate simpler) {
      if (simpler == best_ || out_of_time() || record_.evaluations >= evaluations_) return;
      ++record_.evaluations;
      const Merit merit = judging.run(judging.schedule(simpler)).merit;
      if (!good_enough.beats(merit)) best_ = std::move(simpler);
    };
    const auto ruled = [&](DispatchRule rule) {
      return Candidate{best_.orders, best_.arrivals, rule, baseline_.sequence, baseline_.preference};
    };
    attempt(ruled(best_.rule));
    attempt(ruled(baseline_.rule));
    attempt({best_.orders, best_.arrivals, baseline_.rule, best_.sequence, best_.preference});
    const std::map<OrderId, Plan> changed = best_.orders;
    int tries = 0;
    for (const auto& [order, plan] : changed) {
      const Plan& before = problem_.baseline.plans.of(problem_.shop, order);
      const bool listed = best_.sequence != baseline_.sequence ||
                          (best_.preference != baseline_.preference && before.size() != plan.size());
      if (listed || ++tries > 100) continue;
      Candidate simpler = best_;
      simpler.orders.erase(order);
      attempt(std::move(simpler));
    }
  }

  void note_round(std::string dearest_things) {
    int plans = 0;
    for (const auto& [part, known] : pool_) plans += count_of(known);
    record_.rounds.push_back({record_.evaluations, merit_.value, merit_.setups, plans, std::move(dearest_things)});
  }

  const Problem& problem_;
  const Budget& budget_;
  const Workplace& workplace_;
  Feedback& record_;
  Dice dice_;
  Prices prices_;
  PlanPool pool_;
  Candidate baseline_;
  Candidate best_;
  Merit merit_;
  std::int64_t evaluations_ = 0;
  std::int64_t search_evaluations_ = 0;
  int rounds_ = tuning::kRounds;
  int chains_ = 2;
};

}  // namespace

Candidate run_feedback_loop(const Problem& problem, const Budget& budget, const Workplace& workplace,
                            Feedback& record) {
  return Loop(problem, budget, workplace, record).run();
}

}  // namespace shoptwin
