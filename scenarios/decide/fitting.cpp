#include "scenarios/decide/fitting.hpp"

#include <algorithm>
#include <numeric>

#include "planner/core/sorting.hpp"
#include "scenarios/experiment/effort.hpp"
#include "scenarios/experiment/planning.hpp"
#include "scenarios/experiment/wire.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {
namespace {

/// Tried at once. It is fixed so that the number of jobs cannot change what is known when.
constexpr std::size_t kPlacesARound = 8;

/// What handing a place to a worker takes, which counts in a tiny shop.
constexpr double kPlaceNs = 100'000;
/// Of the effort, for the ladders. What they leave goes to giving way setup by setup.
constexpr double kShareForLadders = 0.8;

/// The rungs of a ladder that are still to be tried.
class Rungs {
 public:
  explicit Rungs(std::size_t count) : end_(count), tried_(count) {}

  /// The first, and then the middle of the widest gap; nothing when all are tried.
  std::optional<std::size_t> next() {
    if (end_ == 0) return std::nullopt;
    std::pair<std::size_t, std::size_t> widest;
    for (std::size_t from = 0, rung = 0; rung <= end_; ++rung) {
      if (rung < end_ && !tried_[rung]) continue;
      if (rung - from >= widest.second - widest.first) widest = {from, rung};
      from = rung + 1;
    }
    if (widest.first == widest.second) return std::nullopt;
    const std::size_t rung = !tried_.front() ? 0 : (widest.first + widest.second) / 2;
    tried_[rung] = true;
    return rung;
  }
  /// Those from this one on wait until `reopen`.
  void close_from(std::size_t rung) { end_ = std::min(end_, rung); }
  void reopen() { end_ = tried_.size(); }

 private:
  std::size_t end_;
  std::vector<bool> tried_;
};

}  // namespace

Fitting::Fitting(const Run& booked, const Standing& before, const Execution& execution)
    : scenario_(booked.scenario()),
      before_(before),
      execution_(execution),
      shop_(booked.shop()),
      book_(shop_, RouteBook::Alternates::always),
      schedule_(schedule_of(booked, book_)),
      blames_(scenario_.replications + 1),
      pool_(std::min<int>(execution.jobs, kPlacesARound), [this](const std::string& request) {
        Place place;
        Limits limits;
        std::vector<int> replications;
        unpack(request, place, limits, replications);
        return packed(simulate_at(place, limits, replications));
      }) {}

Fit Fitting::simulate_at(const Place& place, Limits limits, const std::vector<int>& replications) {
  Order& order = shop_.orders.back();
  order.priority = place.priority;
  order.release = place.release;
  order.rank_date = place.rank_date;
  order.not_before = place.not_before;
  const int allowed = std::min(misses_allowed(scenario_), scenario_.replications - 1);
  Fit fit{place};
  Harm harm(before_, scenario_);
  std::vector<Instant> completions;
  std::vector<int> too_late;
  for (const int number : replications) {
    const Replication run =
        simulate(book_, schedule_, {scenario_.seed, number}, {.visits = completions.empty()}, Until::all_done);
    fit.effort_ns += effort_ns(run);
    if (run.ending != Replication::Ending::finished) return fit;
    const OrderOutcome& own = run.outcome.orders.back();
    if (completions.empty())
      std::tie(fit.done, fit.one_behind) = std::pair(own.completion, places_one_behind(place, shop_, run.visits));
    // Only the others are followed past the horizon. A date that `run` could not bear out is not promised.
    completions.push_back(own.good > 0 && own.completion <= shop_.horizon ? own.completion : kNever);
    if (completions.back() == kNever || completions.back() > limits.date) too_late.push_back(number);
    fit.is_too_late = count_of(too_late) > allowed;
    if (fit.is_too_late) fit.blamed = too_late;
    harm.add(number, run.outcome);
    if (harm.certain() > limits.harmed) fit.blamed = harm.blamed();
    if (!fit.blamed.empty()) return fit;
  }
  for (const OrderId id : harm.orders()) fit.harmed.push_back(shop_.orders[id].name);
  for (const std::size_t stream : harm.streams()) fit.harmed.push_back(shop_.arrivals[stream].pattern.name);
  std::ranges::sort(completions, std::greater());
  if (count_of(fit.harmed) <= limits.harmed) fit.date = completions[allowed];
  return fit;
}

std::vector<Fit> Fitting::try_all(const std::vector<Place>& places, Limits limits) {
  // The same few orders stand in the way of most places, in the same few replications. Those come first, so that a bad
  // place costs two or three runs.
  std::vector<int> replications(scenario_.replications);
  std::iota(replications.begin(), replications.end(), 1);
  sort_stably(replications, std::greater(), [&](int number) { return blames_[number]; });
  std::vector<std::string> requests;
  requests.reserve(places.size());
  for (const Place& place : places) requests.push_back(packed(place, limits, replications));
  std::vector<Fit> fits(places.size());
  pool_.run(requests, [&](std::size_t i, std::string answer) { unpack(std::move(answer), fits[i]); });
  for (const Fit& fit : fits) {
    for (const int number : fit.blamed) ++blames_[number];
  }
  return fits;
}

Fit Fitting::at(const Place& place) { return try_all({place}, {}).front(); }

std::vector<Fit> Fitting::try_for(Search& search, const std::vector<Place>& places) {
  std::vector<Fit> fits = try_all(places, search.limits());
  for (const Fit& fit : fits) {
    search.spent_ns += fit.effort_ns + kPlaceNs;
    const Limits limits = search.limits();
    if (fit.date != kNever && fit.date <= limits.date && count_of(fit.harmed) <= limits.harmed) search.best = fit;
  }
  execution_.progress("Searching", std::min(1.0, search.spent_ns / search.effort_ns));
  return fits;
}

void Fitting::climb(const std::vector<Ladder>& ladders, Search& search) {
  std::vector<Rungs> rungs;
  rungs.reserve(ladders.size());
  for (const Ladder& ladder : ladders) rungs.emplace_back(ladder.size());
  for (bool is_thorough = false; search.goes_on(kShareForLadders);) {
    std::vector<Place> places;
    std::vector<std::pair<std::size_t, std::size_t>> sources;
    for (bool has_more = true; has_more && places.size() < kPlacesARound;) {
      has_more = false;
      for (std::size_t l = 0; l < ladders.size(); ++l) {
        const std::optional<std::size_t> rung = rungs[l].next();
        if (!rung) continue;
        has_more = true;
        if (ladders[l][*rung].release > search.limits().date) {
          rungs[l].close_from(*rung);
          continue;
        }
        places.push_back(ladders[l][*rung]);
        sources.emplace_back(l, *rung);
      }
    }
    if (places.empty() && std::exchange(is_thorough, true)) return;
    // A later rung can be done sooner, as where it saves a changeover. With effort to spare, those are tried too.
    if (places.empty()) std::ranges::for_each(rungs, &Rungs::reopen);
    const std::vector<Fit> fits = try_for(search, places);
    for (std::size_t i = 0; i < fits.size(); ++i) {
      if (fits[i].is_too_late && !is_thorough) rungs[sources[i].first].close_from(sources[i].second);
    }
  }
}

// From going first, the order lets one lot after another pass, at whichever setup that costs it least.
void Fitting::give_way(const Fit& first, Search& search) {
  std::set<Place> seen;
  std::set<std::pair<Instant, Place>> waiting;
  const auto follow = [&](const Fit& fit) {
    for (const Place& place : fit.one_behind) {
      if (!fit.is_too_late && seen.insert(place).second) waiting.emplace(fit.done, place);
    }
  };
  follow(first);
  while (!waiting.empty() && search.goes_on(1)) {
    std::vector<Place> places;
    while (!waiting.empty() && places.size() < kPlacesARound)
      places.push_back(waiting.extract(waiting.begin()).value().second);
    std::ranges::for_each(try_for(search, places), follow);
  }
}

Fit Fitting::best_of(const std::vector<Ladder>& ladders, const Fit& first, Search search) {
  climb(ladders, search);
  give_way(first, search);
  execution_.progress("Searching", 1);
  return search.best;
}

Fit Fitting::earliest_harmless(const std::vector<Ladder>& ladders, const Fit& first, double effort_ns) {
  // The very last place comes after all other work, so there is an answer however few others can be tried.
  const Fit last = try_all({ladders.back().back()}, {kNever, 0}).front();
  return best_of(ladders, first, {last, [](const Fit& best) { return Limits{best.date - Duration(1), 0}; }, effort_ns});
}

Fit Fitting::least_harmful(const std::vector<Ladder>& ladders, Instant due, const Fit& first, double effort_ns) {
  const auto to_beat = [due](const Fit& best) {
    return best.date <= due ? Limits{due, count_of(best.harmed) - 1} : Limits{due};
  };
  return best_of(ladders, first, {first, to_beat, effort_ns});
}

}  // namespace shoptwin
