#include "scenarios/decide/place_trials.hpp"

#include <algorithm>

#include "planner/core/distributions.hpp"
#include "scenarios/experiment/effort.hpp"
#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/planning.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {
namespace {

/// A date is the upper bound of its quantile with this confidence. The plain quantile of a sample would be too early
/// half of the time.
constexpr double kConfidenceInDate = 0.8;
/// A trial is first looked at after so many replications, and then whenever it has a third as many again.
constexpr int kFirstLook = 4;

Draws draws_for(const Scenario& scenario, double each_ns) {
  /// With fewer, only a harm that never fails could be told from chance.
  constexpr int kFewestFurther = 20;
  constexpr int kUsualFurther = 120;
  constexpr int kMostFurther = 1000;
  /// A shop that asks for few replications gets the usual number if they take no longer than this,
  constexpr double kUsualNs = 0.5e9;
  /// and a small one as many more as take this long, which shows smaller risks.
  constexpr double kSmallShopNs = 2e7;
  constexpr double kUsualForEachOwn = 4;
  if (!scenario.has_chance) return {};
  const int own = scenario.replications;
  const double usual =
      std::clamp<double>(std::max(kUsualForEachOwn * own, kUsualNs / each_ns), kFewestFurther, kUsualFurther);
  const int further = std::max(own, static_cast<int>(std::clamp<double>(kSmallShopNs / each_ns, usual, kMostFurther)));
  return {own, own + further, own + further + std::max(kFewestFurther, further / 2)};
}

/// A run on mean times draws nothing for each piece, which in a very large order takes most of a replication.
double drawing_ns(const Shop& shop, OrderId id) {
  constexpr double kDrawNs = 12;
  return kDrawNs * shop.orders[id].quantity * count_of(shop.parts[shop.orders[id].part].operations);
}

const Standing& extended(Standing& standing, const Draws& draws, const Execution& execution) {
  standing.extend_to(draws.all, execution);
  return standing;
}

}  // namespace

Instant date_missed_by(std::span<const Instant> completions, int misses) {
  std::vector<Instant> latest_first(completions.begin(), completions.end());
  std::ranges::sort(latest_first, std::greater());
  return latest_first[std::min(misses, count_of(latest_first) - 1)];
}

/// One replication of one place.
struct PlaceTrials::Sample {
  Instant completion = kNever;
  Deliveries others{};
  double effort_ns = 0;
  std::vector<Place> one_behind{};

  template <class Archive>
  void serialize(Archive& archive) {
    archive(completion, others, effort_ns, one_behind);
  }
};

struct PlaceTrials::Trial {
  Fit fit;
  Harm harm;
  bool is_stuck = false;  ///< In one of the scenario's own replications, so that `run` would give no results.
};

PlaceTrials::PlaceTrials(const Run& booked, int least_good, Standing& before, const Execution& execution)
    : scenario_(booked.scenario()),
      least_good_(least_good),
      order_(new_order(booked.shop())),
      shop_(booked.shop()),
      book_(shop_, RouteBook::Alternates::always),
      schedule_(schedule_of(booked, book_)),
      each_ns_(effort_ns(simulate(book_, schedule_, typical_sampling(scenario_), {}, Until::all_done))),
      draws_(draws_for(scenario_, each_ns_ + drawing_ns(shop_, order_))),
      searched_misses_(misses_among(draws_.searched)),
      before_(extended(before, draws_, execution)),
      stakes_(before_, draws_.searched),
      jobs_(execution.jobs),
      pool_(jobs_, [this](const std::string& request) {
        Place place;
        int first = 0;
        int last = 0;
        unpack(request, place, first, last);
        std::vector<Sample> samples;
        for (int number = first; number <= last; ++number) samples.push_back(simulate_at(place, number));
        return packed(samples);
      }) {}

int PlaceTrials::own_misses() const { return std::min(misses_allowed(scenario_), draws_.own - 1); }

int PlaceTrials::misses_among(int replications) const {
  // The chance of no more misses than this, for a date that is met in just the `on_time` share.
  const auto chance_of_at_most = [&](int misses) {
    return incomplete_beta(replications - misses, misses + 1, scenario_.checks.on_time);
  };
  int misses = 0;
  while (misses + 1 < replications && chance_of_at_most(misses + 1) <= 1 - kConfidenceInDate) ++misses;
  return misses;
}

PlaceTrials::Sample PlaceTrials::simulate_at(const Place& place, int replication) {
  Order& order = shop_.orders[order_];
  order.priority = place.priority;
  order.release = place.release;
  order.rank_date = place.rank_date;
  order.not_before = place.not_before;
  const Replication run =
      simulate(book_, schedule_, {scenario_.seed, replication}, {.visits = replication == 1}, Until::all_done);
  Sample sample{.effort_ns = effort_ns(run)};
  if (run.ending != Replication::Ending::finished) return sample;
  // Only the others are followed past the horizon. A date that `run` could not bear out is not promised.
  const OrderOutcome& own = run.outcome.orders[order_];
  if (own.good >= least_good_ && own.completion <= shop_.horizon) sample.completion = own.completion;
  sample.others = Deliveries::of(run.outcome);
  sample.others.orders.erase(sample.others.orders.begin() + order_.index());
  if (replication == 1) sample.one_behind = places_one_behind(place, shop_, run.visits);
  return sample;
}

void PlaceTrials::advance(const std::vector<Trial*>& trials, int replication) {
  // Requests are small enough to keep every worker busy. How they are cut changes no result.
  constexpr int kRequestsForEachJob = 4;
  constexpr int kMostInARequest = 50;
  std::vector<std::string> requests;
  std::vector<Trial*> owners;
  for (Trial* trial : trials) {
    const int done = count_of(trial->fit.completions);
    const int size =
        std::clamp((replication - done) * count_of(trials) / (kRequestsForEachJob * jobs_), 1, kMostInARequest);
    for (int first = done + 1; first <= replication; first += size) {
      requests.push_back(packed(trial->fit.place, first, std::min(first + size - 1, replication)));
      owners.push_back(trial);
    }
  }
  std::vector<std::vector<Sample>> answers(requests.size());
  pool_.run(requests, [&](std::size_t i, std::string answer) { unpack(std::move(answer), answers[i]); });
  for (std::size_t i = 0; i < answers.size(); ++i) {
    Fit& fit = owners[i]->fit;
    for (Sample& sample : answers[i]) {
      fit.completions.push_back(sample.completion);
      const int number = count_of(fit.completions);
      fit.effort_ns += sample.effort_ns;
      if (number == 1) fit.one_behind = std::move(sample.one_behind);
      if (!sample.others.is_finished && number <= draws_.own) owners[i]->is_stuck = true;
      owners[i]->harm.add(before_.in(number), sample.others);
    }
  }
}

std::vector<Fit> PlaceTrials::run(const std::vector<Place>& places, Limits limits) {
  std::vector<Trial> trials;
  std::vector<Trial*> going;
  trials.reserve(places.size());
  for (const Place& place : places) going.push_back(&trials.emplace_back(Trial{{place}, {stakes_, draws_.searched}}));
  const auto is_given_up = [&](Trial* trial) {
    const std::span<const Instant> completions = trial->fit.completions;
    const auto misses = [&](int replications) {
      return std::ranges::count_if(completions.first(std::min(replications, count_of(completions))),
                                   [&](Instant one) { return one == kNever || one > limits.date; });
    };
    if (trial->is_stuck) return true;
    trial->fit.is_too_late = misses(draws_.own) > own_misses() || misses(draws_.searched) > searched_misses_;
    return trial->fit.is_too_late || trial->harm.harmed().count() > limits.harmed;
  };
  for (int done = 0; done < draws_.searched && !going.empty(); std::erase_if(going, is_given_up)) {
    done = std::min(draws_.searched, done + std::max(kFirstLook, done / 3));
    advance(going, done);
  }
  for (Trial* trial : going) {
    Fit& fit = trial->fit;
    fit.date = std::max(date_missed_by(std::span(fit.completions).first(draws_.own), own_misses()),
                        date_missed_by(fit.completions, searched_misses_));
    fit.harmed = trial->harm.harmed();
    fit.unclear = trial->harm.largest_unclear();
  }
  std::vector<Fit> fits;
  fits.reserve(trials.size());
  for (Trial& trial : trials) fits.push_back(std::move(trial.fit));
  return fits;
}

Fit PlaceTrials::confirmed(Fit fit) {
  const int fresh = draws_.all - draws_.searched;
  if (count_of(fit.completions) == draws_.all) return fit;
  Trial trial{std::move(fit), {stakes_, fresh}};
  advance({&trial}, draws_.all);
  const std::span<const Instant> completions = trial.fit.completions;
  // The search has picked a place that was lucky in its replications, so the fresh ones must bear the date out alone.
  const int fresh_misses = static_cast<int>((1 - scenario_.checks.on_time + kShareSlack) * fresh);
  trial.fit.date = std::max({date_missed_by(completions.first(draws_.own), own_misses()),
                             date_missed_by(completions.last(fresh), fresh_misses),
                             date_missed_by(completions, misses_among(draws_.all))});
  trial.fit.harmed.add(trial.harm.harmed());
  return std::move(trial.fit);
}

}  // namespace shoptwin
