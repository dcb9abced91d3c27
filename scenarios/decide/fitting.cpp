#include "scenarios/decide/fitting.hpp"

#include <algorithm>
#include <ranges>
#include <set>

namespace shoptwin {
namespace {

/// For a search, on all cores together: a planner waits for it, with the customer on the line.
constexpr double kPromiseEffortNs = 3.2e9;
/// On top of that, for a due date that is earlier than the promise.
constexpr double kDueDateEffortNs = 1.6e9;

/// Tried at once. It is fixed so that the number of jobs cannot change what is known when.
constexpr std::size_t kPlacesARound = 8;

/// Under chance, a place takes about so many replications on average until it is accepted or given up.
constexpr double kReplicationsAPlace = 60;
/// Where the effort covers fewer places than this, a search that went by its luck would end elsewhere with each seed.
constexpr double kPlacesForAFreeSearch = 128;
constexpr int kFewestRungs = 4;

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

Fitting::Fitting(const Run& booked, int least_good, Instant earliest, double effort, Standing& before,
                 const Execution& execution)
    : execution_(execution),
      effort_(effort),
      ladders_(places_to_try(booked, before.run(), earliest)),
      trials_(booked, least_good, before, execution),
      first_(trials_.run({first_place(booked, earliest)}, {}).front()) {}

void Fitting::Search::consider(const Fit& fit) {
  if (fit.date == kNever || fit.date > limits.date || fit.harmed.count() > limits.harmed) return;
  found.push_back(fit);
  limits = to_beat(fit);
}

std::vector<Fit> Fitting::try_for(Search& search, const std::vector<Place>& places) {
  std::vector<Fit> fits =
      places == std::vector{first_.place} ? std::vector{first_} : trials_.run(places, search.limits);
  for (const Fit& fit : fits) {
    search.spent_ns += fit.effort_ns + kPlaceNs;
    search.consider(fit);
  }
  execution_.progress("Searching", std::min(1.0, search.spent_ns / search.effort_ns));
  return fits;
}

void Fitting::climb(Search& search) {
  const std::vector<Ladder>& ladders = ladders_.all;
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
        if (ladders[l][*rung].release > search.limits.date) {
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
void Fitting::give_way(Search& search) {
  std::set<Place> seen;
  std::set<std::pair<Instant, Place>> waiting;
  const auto follow = [&](const Fit& fit) {
    for (const Place& place : fit.one_behind) {
      if (!fit.is_too_late && seen.insert(place).second) waiting.emplace(fit.completions.front(), place);
    }
  };
  follow(first_);
  while (!waiting.empty() && search.goes_on(1)) {
    std::vector<Place> places;
    while (!waiting.empty() && places.size() < kPlacesARound)
      places.push_back(waiting.extract(waiting.begin()).value().second);
    std::ranges::for_each(try_for(search, places), follow);
  }
}

// The same few places are tried whatever the seed, one after the other, and none is passed over for lack of effort.
void Fitting::scan(Search& search, int rungs, Direction direction) {
  Ladder ladder = thinned(ladders_.all[ladders_.main], rungs);
  if (direction == Direction::latest_first) std::ranges::reverse(ladder);
  const auto is_worth_trying = [&](const Place& place) {
    return search.limits.harmed >= 0 && place.release < search.limits.date;
  };
  for (const Place& place : ladder) {
    if (!is_worth_trying(place)) continue;
    const std::size_t known = search.found.size();
    const bool is_too_late = try_for(search, {place}).front().is_too_late;
    if (direction == Direction::earliest_first && (is_too_late || search.found.size() > known)) break;
  }
  // These release the order at once, with each of the other priorities.
  for (const Ladder& other : ladders_.all) {
    if (!contains(ladder, other.front()) && is_worth_trying(other.front())) try_for(search, {other.front()});
  }
}

void Fitting::explore(Search& search, Direction direction) {
  const double affordable = search.effort_ns / (kReplicationsAPlace * trials_.each_ns());
  if (draws().searched > 1 && affordable < kPlacesForAFreeSearch) {
    scan(search, std::max(kFewestRungs, static_cast<int>(affordable)), direction);
  } else {
    climb(search);
    give_way(search);
  }
  execution_.progress("Searching", 1);
}

Fit Fitting::earliest_harmless(Instant latest) {
  Search search{{latest, 0},
                [](const Fit& best) {
                  return Limits{best.date - Duration(1), 0};
                },
                effort_ * kPromiseEffortNs};
  search.consider(first_);
  // Any other place asks less of the floor than going first, and so wins a tie.
  if (!search.found.empty()) search.limits.date = first_.date;
  explore(search, Direction::earliest_first);
  for (const Fit& found : search.found | std::views::reverse) {
    if (Fit fit = trials_.confirmed(found); fit.date != kNever && fit.date <= latest && fit.harmed.empty()) return fit;
  }
  // The very last place comes after all other work, so there is an answer however few others can be tried.
  const Place& last = ladders_.all.back().back();
  Fit fit = last.release < latest ? trials_.run({last}, {latest, 0}).front() : Fit{last};
  if (fit.date != kNever) fit = trials_.confirmed(fit);
  return fit.date <= latest && fit.harmed.empty() ? fit : Fit{last};
}

Fit Fitting::least_harmful(Instant due) {
  Search search{{due},
                [due](const Fit& best) {
                  return Limits{due, best.harmed.count() - 1};
                },
                effort_ * kDueDateEffortNs};
  search.consider(first_);
  explore(search, Direction::latest_first);
  for (const Fit& found : search.found | std::views::reverse) {
    if (Fit fit = trials_.confirmed(found); fit.date <= due) return fit;
  }
  return {first_.place};
}

}  // namespace shoptwin
