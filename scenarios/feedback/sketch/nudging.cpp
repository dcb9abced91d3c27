#include "scenarios/feedback/sketch/nudging.hpp"

#include <algorithm>

#include "scenarios/feedback/sketch/differences.hpp"
#include "scenarios/feedback/sketch/shadow_prices.hpp"
#include "scenarios/feedback/tuning.hpp"

namespace shoptwin {
namespace {

int most_favoured(const std::vector<double>& favours) {
  return static_cast<int>(std::ranges::max_element(favours) - favours.begin());
}

class Nudging {
 public:
  Nudging(const Sketch& sketch, Leanings& leanings, Dice& dice)
      : sketch_(sketch),
        problem_(sketch.problem),
        leanings_(leanings),
        dice_(dice),
        aims_(problem_, leanings.pace, leanings.fine),
        prices_(sketch, problem_.baseline.results.outcomes.begin()->second.end),
        sides_{Side(sketch), Side(sketch)} {
    for (const OrderId id : sketch.ways.ids()) prepare(id);
  }

  void run(std::pair<double, double> progress, Meter& meter) {
    for (int pair = 1; meter.spent() < 1; ++pair) {
      const double done = std::lerp(progress.first, progress.second, meter.spent());
      const double size = std::pow(tuning::kLastNudgeShare, done);
      favour_nudge_ = done < tuning::kChoosingUntil ? tuning::kFavourNudge : 0;
      throw_nudges(size);
      const auto luck = static_cast<std::uint32_t>(dice_.below(std::numeric_limits<int>::max()));
      for (Side& side : sides_) side.rehearsal.play(side.decisions, luck);
      meter.count(2);
      aims_.follow(sides_[0].rehearsal);
      learn();
      if (!problem_.feedback || choosing_.empty() || favour_nudge_ == 0) continue;
      prices_.follow(sides_[0].rehearsal, aims_);
      if (pair % tuning::kPairsBetweenPrices == 0) follow_prices(size);
    }
    leanings_.fine = aims_.fine();
  }

 private:
  /// One of the two opposite rehearsals.
  struct Side {
    explicit Side(const Sketch& sketch)
        : decisions{Table<OrderId, int>(sketch.ways.size()), std::vector<int>(sketch.choices),
                    std::vector<Instant>(sketch.choices)},
          rehearsal(sketch) {}

    Decisions decisions;
    Rehearsal rehearsal;
  };

  OrderLeaning& leaning(OrderId id) { return leanings_.orders[id.index()]; }

  /// Gives each setup that can move a favour for each of its groups.
  void prepare(OrderId id) {
    bool has_choice = sketch_.ways[id].size() > 1;
    for (std::size_t number = 0; number < sketch_.ways[id].size(); ++number) {
      const Sketch::Way& way = sketch_.ways[id][number];
      std::vector<std::vector<double>>& groups = leaning(id).plans[number].groups;
      groups.resize(way.setups());
      for (const Sketch::Step& step : steps_of(way.lots.back())) {
        if (!step.may_move || step.stays == 1) continue;
        has_choice = true;
        if (!groups[step.setup].empty()) continue;
        groups[step.setup].assign(step.stays, -tuning::kFirstDisfavour);
        groups[step.setup][0] = 0;
      }
    }
    if (has_choice) choosing_.push_back(id);
    first_nudge_.add(count_of(nudges_));
    nudges_.resize(nudges_.size() + 1 + leaning(id).dates_s.size());
  }

  std::span<const Sketch::Step> steps_of(const Sketch::Lot& lot) const {
    return std::span(sketch_.steps).subspan(lot.first_step, lot.steps);
  }

  /// From -1 to 1.
  double any_nudge() { return 2 * dice_.share() - 1; }

  /// The most favoured with a nudge, and with its opposite.
  template <class Favour>
  std::array<int, 2> choose(int count, Favour favour) {
    std::array<int, 2> chosen{};
    std::array<double, 2> most{-HUGE_VAL, -HUGE_VAL};
    for (int one = 0; one < count; ++one) {
      const double nudge = count > 1 && favour_nudge_ > 0 ? favour_nudge_ * any_nudge() : 0;
      for (const int side : {0, 1}) {
        if (const double value = favour(one) + (side == 0 ? nudge : -nudge); value > most[side])
          std::tie(most[side], chosen[side]) = std::pair(value, one);
      }
    }
    return chosen;
  }

  void throw_nudges(double size) {
    const double pace_s = seconds(leanings_.pace) * size;
    for (const OrderId id : sketch_.ways.ids()) {
      const OrderLeaning& own = leaning(id);
      double* const nudges = &nudges_[first_nudge_[id]];
      nudges[0] = tuning::kOrderNudge * pace_s * any_nudge();
      for (std::size_t date = 1; date <= own.dates_s.size(); ++date)
        nudges[date] = tuning::kSetupNudge * pace_s * any_nudge();
      const std::array<int, 2> ways = choose(count_of(own.plans), [&](int plan) { return own.plans[plan].favour; });
      for (const int side : {0, 1}) {
        const Sketch::Way& way = sketch_.ways[id][ways[side]];
        Decisions& decisions = sides_[side].decisions;
        decisions.way[id] = ways[side];
        for (int setup = 0; setup < way.setups(); ++setup) {
          const int date = ways[side] == 0 ? setup : same_share(setup, way.setups(), count_of(own.dates_s));
          const double nudge = nudges[0] + nudges[1 + date];
          decisions.date[way.first_choice + setup] =
              Instant(static_cast<std::int64_t>(1000 * (own.dates_s[date] + (side == 0 ? nudge : -nudge))));
          const std::vector<double>& groups = own.plans[ways[side]].groups[setup];
          if (groups.empty() || (side == 1 && ways[0] == ways[1])) continue;
          const std::array<int, 2> options = choose(count_of(groups), [&](int group) { return groups[group]; });
          for (const int each : {0, 1}) sides_[each].decisions.option[way.first_choice + setup] = options[each];
        }
      }
    }
  }

  /// By how much the first rehearsal was worse for the orders that something done within the span can have touched.
  double blame(Instant from, Instant to) const {
    const Duration reach = from_seconds(tuning::kReachInPaces * seconds(leanings_.pace));
    // The makespan is decided at the end, whenever it is caused.
    const bool is_local = problem_.feedback && problem_.objective != ShopObjective::makespan && to != kNever;
    return problem_.feedback ? differences_.within(from, is_local ? to + reach : kNever) : differences_.in_all();
  }

  void learn() {
    differences_.take(aims_, sides_[0].rehearsal, sides_[1].rehearsal);
    // Until it is known what is usual, nothing is moved.
    const double scale = usual_ > 0 && ++pairs_ > tuning::kPairsToWarmUp ? 1 / std::sqrt(usual_) : 0;
    const auto scaled = [&](double difference) {
      return std::clamp(scale * difference, -tuning::kMostBlame, tuning::kMostBlame);
    };
    double squares = 0;
    for (const OrderId id : sketch_.ways.ids()) {
      OrderLeaning& own = leaning(id);
      const double* const nudges = &nudges_[first_nudge_[id]];
      const Rehearsal::Finished& up = sides_[0].rehearsal.orders()[id];
      const Rehearsal::Finished& down = sides_[1].rehearsal.orders()[id];
      const Instant begun = std::min(up.begun, down.begun);
      const Instant done = std::max(up.completion, down.completion);
      squares += std::pow(blame(begun, done), 2);
      const double whole = scaled(blame(begun, done));
      for (double& date_s : own.dates_s) date_s -= tuning::kDateStep * whole * nudges[0];
      const int taken = sides_[0].decisions.way[id];
      const Sketch::Way& way = sketch_.ways[id][taken];
      for (int number = way.lots.back().first_step; number < way.lots.back().first_step + way.lots.back().steps;
           ++number) {
        const int setup = sketch_.steps[number].setup;
        const int date = taken == 0 ? setup : same_share(setup, way.setups(), count_of(own.dates_s));
        own.dates_s[date] -=
            tuning::kDateStep * scaled(blame(sides_[0].rehearsal.played(number).ready, done)) * nudges[1 + date];
      }
    }
    // Work that goes to another group is there for good.
    for (const OrderId id : choosing_)
      learn_choices(id, tuning::kFavourStep * scaled(blame(sides_[0].rehearsal.orders()[id].begun, kNever)));
    const double latest = squares / count_of(sketch_.ways);
    usual_ = usual_ > 0 ? std::lerp(usual_, latest, tuning::kFollowingShare) : latest;
  }

  void learn_choices(OrderId id, double step) {
    const Decisions& up = sides_[0].decisions;
    const Decisions& down = sides_[1].decisions;
    std::vector<PlanLeaning>& plans = leaning(id).plans;
    if (up.way[id] != down.way[id]) {
      plans[up.way[id]].favour -= step;
      plans[down.way[id]].favour += step;
      return;
    }
    const Sketch::Way& way = sketch_.ways[id][up.way[id]];
    for (int setup = 0; setup < way.setups(); ++setup) {
      std::vector<double>& groups = plans[up.way[id]].groups[setup];
      if (groups.empty()) continue;
      groups[up.option[way.first_choice + setup]] -= step;
      groups[down.option[way.first_choice + setup]] += step;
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

  /// The cost of the way, on its favourite groups.
  double weigh_groups(OrderId id, const Sketch::Way& way, PlanLeaning& own, double size) {
    double total = 0;
    for (const Sketch::Step& step : steps_of(way.lots.back())) {
      std::vector<double>& groups = own.groups[step.setup];
      costs_.clear();
      for (const Sketch::Stay& stay : sketch_.stays_of(step).first(std::max<std::size_t>(1, groups.size())))
        costs_.push_back(prices_.cost_of(stay, id, aims_));
      total += costs_[groups.empty() ? 0 : most_favoured(groups)];
      if (!groups.empty()) drift(groups, costs_, size);
    }
    return total;
  }

  void follow_prices(double size) {
    std::vector<double> costs;
    std::vector<double> favours;
    for (const OrderId id : choosing_) {
      std::vector<PlanLeaning>& plans = leaning(id).plans;
      costs.clear();
      favours.clear();
      for (std::size_t plan = 0; plan < plans.size(); ++plan) {
        costs.push_back(weigh_groups(id, sketch_.ways[id][plan], plans[plan], size));
        favours.push_back(plans[plan].favour);
      }
      drift(favours, costs, size);
      for (std::size_t plan = 0; plan < plans.size(); ++plan) plans[plan].favour = favours[plan];
    }
  }

  const Sketch& sketch_;
  const Problem& problem_;
  Leanings& leanings_;
  Dice& dice_;
  Aims aims_;
  ShadowPrices prices_;
  std::array<Side, 2> sides_;
  std::vector<OrderId> choosing_;  ///< Those that have more than one plan or group.
  std::vector<double> nudges_;     ///< For each order: that of all its dates, and then each date's own.
  Table<OrderId, int> first_nudge_;
  Differences differences_;
  double usual_ = 0;  ///< The mean square of an order's blame.
  int pairs_ = 0;
  double favour_nudge_ = 0;
  std::vector<double> costs_;
};

}  // namespace

void nudge(const Sketch& sketch, Leanings& leanings, std::pair<double, double> progress, Meter& meter, Dice& dice) {
  Nudging(sketch, leanings, dice).run(progress, meter);
}

Candidate favourite_of(const Problem& problem, RouteBook& book, const Leanings& leanings, Candidate present) {
  present = {{},
             std::move(present.arrivals),
             DispatchRule::operation_due,
             problem.by_rule.sequence,
             problem.by_rule.preference,
             {}};
  for (const OrderId id : problem.shop.orders.ids()) {
    const OrderLeaning& own = leanings.orders[id.index()];
    const PlanLeaning& best = *std::ranges::max_element(own.plans, {}, &PlanLeaning::favour);
    const Sketch::Way way{book.route(problem.shop.orders[id].part, best.plan), 0, {}};
    const Plan plan =
        Sketch::plan_of(way, [&](int setup) { return best.groups.empty() ? 0 : most_favoured(best.groups[setup]); });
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
