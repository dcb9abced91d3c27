#pragma once

#include "scenarios/experiment/run.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {

/// Where a new order stands among the others. Together these can put it before or behind any lot, under any rule.
struct Place {
  int priority = 0;
  Instant release{};
  Instant rank_date{};  ///< It counts only under a rule that goes by dates, among orders of its priority.
  std::map<int, Instant> not_before{};

  auto operator<=>(const Place&) const = default;
  template <class Archive>
  void serialize(Archive& archive) {
    archive(priority, release, rank_date, not_before);
  }
};

/// Places that differ in one instant, the earliest first. As a rule the order is done the later, the further on it is.
using Ladder = std::vector<Place>;

/// All the places that are worth trying.
struct Ladders {
  std::vector<Ladder> all;  ///< The least intrusive first.
  std::size_t main = 0;     ///< The one that leads from about the earliest date to the latest.
};

/// A new order is the last that is firm. Only forecast orders come after it.
OrderId new_order(const Shop& shop);

/// The run that places are taken from. Under chance it is that on mean times, so that no seed shifts them.
inline Sampling typical_sampling(const Scenario& scenario) { return {scenario.seed, 1, scenario.has_chance}; }

/// The first instant from this one on that a scenario can name: the wall clock has whole seconds, and shows some hours
/// twice.
Instant writable(const WallClock& clock, Instant instant);

/// Before all others.
Place first_place(const Run& booked, Instant earliest);

/// For each setup of a run's new order, the place that differs only in letting one more lot go before it there.
std::vector<Place> places_one_behind(const Place& place, const Shop& shop, const std::vector<Visit>& visits);

/// The places at which something changes for the run's new order. `before` is the run without it, if there is any other
/// work.
Ladders places_to_try(const Run& booked, const Run* before, Instant earliest);

/// At most so many of a ladder's rungs, evenly spaced in time from its first on. Its last is left out.
Ladder thinned(const Ladder& ladder, int rungs);

}  // namespace shoptwin
