#include "scenarios/optimize/surrogate/evolution_strategy.hpp"

#include <algorithm>

#include "scenarios/optimize/surrogate/differences.hpp"
#include "scenarios/optimize/surrogate/shadow_prices.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

int most_favoured(const std::vector<double>& favours) {
  return static_cast<int>(std::ranges::max_element(favours) - favours.begin());
}

class EvolutionStrategy {
 public:
  EvolutionStrategy(const Surrogate& surrogate, Weights& weights, RandomStream& random)
      : surrogate_(surrogate),
        problem_(surrogate.problem),
        weights_(weights),
        random_(random),
        aims_(problem_, weights.pace, weights.fine),
        prices_(surrogate, problem_.baseline.results.outcomes.begin()->second.end),
        sides_{Side(surrogate), Side(surrogate)} {
    for (const OrderId id : surrogate.plan_options.ids()) prepare(id);
  }

  void run(std::pair<double, double> progress, Meter& meter) {
    for (int pair = 1; meter.spent() < 1; ++pair) {
      const double done = std::lerp(progress.first, progress.second, meter.spent());
      const double size = std::pow(tuning::kLastMutationShare, done);
      favour_mutation_ = done < tuning::kChoosingUntil ? tuning::kFavourMutation : 0;
      sample_mutations(size);
      const auto seed = static_cast<std::uint32_t>(random_.below(std::numeric_limits<int>::max()));
      for (Side& side : sides_) side.surrogate_run.play(side.decisions, seed);
      meter.count(2);
      aims_.follow(sides_[0].surrogate_run);
      learn();
      if (!problem_.feedback || choosing_.empty() || favour_mutation_ == 0) continue;
      prices_.follow(sides_[0].surrogate_run, aims_);
      if (pair % tuning::kPairsBetweenPrices == 0) follow_prices(size);
    }
    weights_.fine = aims_.fine();
  }

 private:
  /// One of the two opposite surrogate runs.
  struct Side {
    explicit Side(const Surrogate& surrogate)
        : decisions{Table<OrderId, int>(surrogate.plan_options.size()), std::vector<int>(surrogate.choices),
                    std::vector<Instant>(surrogate.choices)},
          surrogate_run(surrogate) {}

    Decisions decisions;
    SurrogateRun surrogate_run;
  };

  OrderWeights& weights_of(OrderId id) { return weights_.orders[id.index()]; }

  /// Gives each setup that can move a favour for each of its groups.
  void prepare(OrderId id) {
    bool has_choice = surrogate_.plan_options[id].size() > 1;
    for (std::size_t number = 0; number < surrogate_.plan_options[id].size(); ++number) {
      const Surrogate::PlanOption& plan_option = surrogate_.plan_options[id][number];
      std::vector<std::vector<double>>& groups = weights_of(id).plans[number].groups;
      groups.resize(plan_option.setups());
      for (const Surrogate::Step& step : steps_of(plan_option.lots.back())) {
        if (!step.may_move || step.assignments == 1) continue;
        has_choice = true;
        if (!groups[step.setup].empty()) continue;
        groups[step.setup].assign(step.assignments, -tuning::kFirstDisfavour);
        groups[step.setup][0] = 0;
      }
    }
    if (has_choice) choosing_.push_back(id);
    first_mutation_.add(count_of(mutations_));
    mutations_.resize(mutations_.size() + 1 + weights_of(id).dates_s.size());
  }

  std::span<const Surrogate::Step> steps_of(const Surrogate::Lot& lot) const {
    return std::span(surrogate_.steps).subspan(lot.first_step, lot.steps);
  }

  /// From -1 to 1.
  double any_mutation() { return 2 * random_.share() - 1; }

  /// The most favoured with a mutation, and with its opposite.
  template <class Favour>
  std::array<int, 2> choose(int count, Favour favour) {
    std::array<int, 2> chosen{};
    std::array<double, 2> most{-HUGE_VAL, -HUGE_VAL};
    for (int one = 0; one < count; ++one) {
      const double mutation = count > 1 && favour_mutation_ > 0 ? favour_mutation_ * any_mutation() : 0;
      for (const int side : {0, 1}) {
        if (const double value = favour(one) + (side == 0 ? mutation : -mutation); value > most[side])
          std::tie(most[side], chosen[side]) = std::pair(value, one);
      }
    }
    return chosen;
  }

  void sample_mutations(double size) {
    const double pace_s = seconds(weights_.pace) * size;
    for (const OrderId id : surrogate_.plan_options.ids()) {
      const OrderWeights& own = weights_of(id);
      double* const mutations = &mutations_[first_mutation_[id]];
      mutations[0] = tuning::kOrderMutation * pace_s * any_mutation();
      for (std::size_t date = 1; date <= own.dates_s.size(); ++date)
        mutations[date] = tuning::kSetupMutation * pace_s * any_mutation();
      const std::array<int, 2> plan_options =
          choose(count_of(own.plans), [&](int plan) { return own.plans[plan].favour; });
      for (const int side : {0, 1}) {
        const Surrogate::PlanOption& plan_option = surrogate_.plan_options[id][plan_options[side]];
        Decisions& decisions = sides_[side].decisions;
        decisions.plan_option[id] = plan_options[side];
        for (int setup = 0; setup < plan_option.setups(); ++setup) {
          const int date =
              plan_options[side] == 0 ? setup : same_share(setup, plan_option.setups(), count_of(own.dates_s));
          const double mutation = mutations[0] + mutations[1 + date];
          decisions.date[plan_option.first_choice + setup] =
              Instant(static_cast<std::int64_t>(1000 * (own.dates_s[date] + (side == 0 ? mutation : -mutation))));
          const std::vector<double>& groups = own.plans[plan_options[side]].groups[setup];
          if (groups.empty() || (side == 1 && plan_options[0] == plan_options[1])) continue;
          const std::array<int, 2> options = choose(count_of(groups), [&](int group) { return groups[group]; });
          for (const int each : {0, 1}) sides_[each].decisions.option[plan_option.first_choice + setup] = options[each];
        }
      }
    }
  }

  /// By how much the first surrogate run was worse for the orders that something done within the span can have touched.
  double blame(Instant from, Instant to) const {
    const Duration reach = from_seconds(tuning::kReachInPaces * seconds(weights_.pace));
    // The makespan is decided at the end, whenever it is caused.
    const bool is_local = problem_.feedback && problem_.objective != ShopObjective::makespan && to != kNever;
    return problem_.feedback ? differences_.within(from, is_local ? to + reach : kNever) : differences_.in_all();
  }

  void learn() {
    differences_.take(aims_, sides_[0].surrogate_run, sides_[1].surrogate_run);
    // Until it is known what is usual, nothing is moved.
    const double scale = usual_ > 0 && ++pairs_ > tuning::kPairsToWarmUp ? 1 / std::sqrt(usual_) : 0;
    const auto scaled = [&](double difference) {
      return std::clamp(scale * difference, -tuning::kMostBlame, tuning::kMostBlame);
    };
    double squares = 0;
    for (const OrderId id : surrogate_.plan_options.ids()) {
      OrderWeights& own = weights_of(id);
      const double* const mutations = &mutations_[first_mutation_[id]];
      const SurrogateRun::Finished& up = sides_[0].surrogate_run.orders()[id];
      const SurrogateRun::Finished& down = sides_[1].surrogate_run.orders()[id];
      const Instant begun = std::min(up.begun, down.begun);
      const Instant done = std::max(up.completion, down.completion);
      squares += std::pow(blame(begun, done), 2);
      const double whole = scaled(blame(begun, done));
      for (double& date_s : own.dates_s) date_s -= tuning::kDateStep * whole * mutations[0];
      const int taken = sides_[0].decisions.plan_option[id];
      const Surrogate::PlanOption& plan_option = surrogate_.plan_options[id][taken];
      for (int number = plan_option.lots.back().first_step;
           number < plan_option.lots.back().first_step + plan_option.lots.back().steps; ++number) {
        const int setup = surrogate_.steps[number].setup;
        const int date = taken == 0 ? setup : same_share(setup, plan_option.setups(), count_of(own.dates_s));
        own.dates_s[date] -=
            tuning::kDateStep * scaled(blame(sides_[0].surrogate_run.played(number).ready, done)) * mutations[1 + date];
      }
    }
    // Work that goes to another group is there for good.
    for (const OrderId id : choosing_)
      learn_choices(id, tuning::kFavourStep * scaled(blame(sides_[0].surrogate_run.orders()[id].begun, kNever)));
    const double latest = squares / count_of(surrogate_.plan_options);
    usual_ = usual_ > 0 ? std::lerp(usual_, latest, tuning::kFollowingShare) : latest;
  }

  void learn_choices(OrderId id, double step) {
    const Decisions& up = sides_[0].decisions;
    const Decisions& down = sides_[1].decisions;
    std::vector<PlanWeights>& plans = weights_of(id).plans;
    if (up.plan_option[id] != down.plan_option[id]) {
      plans[up.plan_option[id]].favour -= step;
      plans[down.plan_option[id]].favour += step;
      return;
    }
    const Surrogate::PlanOption& plan_option = surrogate_.plan_options[id][up.plan_option[id]];
    for (int setup = 0; setup < plan_option.setups(); ++setup) {
      std::vector<double>& groups = plans[up.plan_option[id]].groups[setup];
      if (groups.empty()) continue;
      groups[up.option[plan_option.first_choice + setup]] -= step;
      groups[down.option[plan_option.first_choice + setup]] += step;
    }
  }

  /// Moves favours towards what is cheaper than the favourite, and keeps the others within reach of it. What the order
  /// began with counts as a little cheaper than it is, so that nothing changes for no reason.
  void drift(std::vector<double>& favours, std::vector<double>& costs, double size) const {
    costs[0] *= problem_.has_advice ? tuning::kStayingWithAdvice : tuning::kStaying;
    const double present = costs[most_favoured(favours)];
    for (std::size_t one = 0; one < favours.size() && present > 0; ++one)
      favours[one] += tuning::kPriceStep * size * (present - costs[one]) / (present + costs[one]);
    const double most = std::ranges::max(favours);
    for (double& favour : favours) favour = std::max(favour - most, -tuning::kMostDisfavour);
  }

  /// The cost of the plan option, on its favourite groups.
  double weigh_groups(OrderId id, const Surrogate::PlanOption& plan_option, PlanWeights& own, double size) {
    double total = 0;
    for (const Surrogate::Step& step : steps_of(plan_option.lots.back())) {
      std::vector<double>& groups = own.groups[step.setup];
      costs_.clear();
      for (const Surrogate::Assignment& assignment :
           surrogate_.assignments_of(step).first(std::max<std::size_t>(1, groups.size())))
        costs_.push_back(prices_.cost_of(assignment, id, aims_));
      total += costs_[groups.empty() ? 0 : most_favoured(groups)];
      if (!groups.empty()) drift(groups, costs_, size);
    }
    return total;
  }

  void follow_prices(double size) {
    std::vector<double> costs;
    std::vector<double> favours;
    for (const OrderId id : choosing_) {
      std::vector<PlanWeights>& plans = weights_of(id).plans;
      costs.clear();
      favours.clear();
      for (std::size_t plan = 0; plan < plans.size(); ++plan) {
        costs.push_back(weigh_groups(id, surrogate_.plan_options[id][plan], plans[plan], size));
        favours.push_back(plans[plan].favour);
      }
      drift(favours, costs, size);
      for (std::size_t plan = 0; plan < plans.size(); ++plan) plans[plan].favour = favours[plan];
    }
  }

  const Surrogate& surrogate_;
  const Problem& problem_;
  Weights& weights_;
  RandomStream& random_;
  Aims aims_;
  ShadowPrices prices_;
  std::array<Side, 2> sides_;
  std::vector<OrderId> choosing_;  ///< Those that have more than one plan or group.
  std::vector<double> mutations_;  ///< For each order: that of all its dates, and then each date's own.
  Table<OrderId, int> first_mutation_;
  Differences differences_;
  double usual_ = 0;  ///< The mean square of an order's blame.
  int pairs_ = 0;
  double favour_mutation_ = 0;
  std::vector<double> costs_;
};

}  // namespace

void evolve(const Surrogate& surrogate, Weights& weights, std::pair<double, double> progress, Meter& meter,
            RandomStream& random) {
  EvolutionStrategy(surrogate, weights, random).run(progress, meter);
}

Candidate favourite_of(const Problem& problem, RouteBook& book, const Weights& weights, Candidate present) {
  present = {{},
             std::move(present.arrivals),
             DispatchRule::operation_due,
             problem.by_rule.sequence,
             problem.by_rule.preference,
             {}};
  for (const OrderId id : problem.shop.orders.ids()) {
    const OrderWeights& own = weights.orders[id.index()];
    const PlanWeights& best = *std::ranges::max_element(own.plans, {}, &PlanWeights::favour);
    const Surrogate::PlanOption plan_option{book.route(problem.shop.orders[id].part, best.plan), 0, {}};
    const Plan plan = Surrogate::plan_of(
        plan_option, [&](int setup) { return best.groups.empty() ? 0 : most_favoured(best.groups[setup]); });
    if (plan != problem.baseline.plans.of(problem.shop, id)) present.orders[id] = plan;
    std::vector<Instant>& dates = present.dates.emplace_back();
    // The overlay has them to the second.
    for (const double date_s : stretched(own.dates_s, count_of(plan)))
      dates.push_back(
          std::chrono::seconds(std::llround(std::clamp(date_s, -seconds(kLongestRun) / 2, seconds(kLongestRun) / 2))));
  }
  return present;
}

}  // namespace shoptwin
