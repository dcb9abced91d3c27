#pragma once

#include "scenarios/decide/harm.hpp"
#include "scenarios/decide/places.hpp"
#include "scenarios/experiment/worker_pool.hpp"

namespace shoptwin {

/// What a new order comes to in one place.
struct Fit {
  Place place;
  Instant date = kNever;  ///< That it can be relied on to meet; kNever if the trial was given up.
  Harmed harmed{};
  std::optional<UnclearRisk> unclear{};
  bool is_too_late = false;  ///< It was given up for its own date.
  double effort_ns = 0;
  std::vector<Instant> completions{};  ///< By replication; kNever where it is not delivered.
  std::vector<Place> one_behind{};     ///< From the first replication.
};

/// The replications of a promise, each as the number of its last. Without chance, there is one for all purposes.
struct Draws {
  int own = 1;  ///< The scenario's, whose figures are shown.
  int searched =
      1;        ///< Places are compared on these, because a risk of one in twenty hardly shows in the scenario's own.
  int all = 1;  ///< Those after the searched ones confirm the place that is chosen.
};

/// The earliest date that no more than `misses` of the completions are after.
Instant date_missed_by(std::span<const Instant> completions, int misses);

/// Simulates a run's new order in places among the others.
class PlaceTrials {
 public:
  /// A trial is given up as soon as it is all but sure to pass one of these.
  struct Limits {
    Instant date = kNever;
    int harmed = std::numeric_limits<int>::max();
  };

  /// `booked` has its plans. The order counts as delivered if it ends with `least_good` pieces.
  PlaceTrials(const Run& booked, int least_good, Standing& before, const Execution& execution);

  std::vector<Fit> run(const std::vector<Place>& places, Limits limits);
  /// A fit that was not given up, after the replications that no search has seen. They may move its date, and may show
  /// harm.
  Fit confirmed(Fit fit);

  const Draws& draws() const { return draws_; }
  /// Of one replication.
  double each_ns() const { return each_ns_; }

 private:
  struct Trial;
  struct Sample;

  Sample simulate_at(const Place& place, int replication);
  /// Takes each of the trials on to this replication.
  void advance(const std::vector<Trial*>& trials, int replication);
  /// In how many of the first so many replications a date may be missed.
  int misses_among(int replications) const;
  int own_misses() const;

  const Scenario& scenario_;
  int least_good_;
  OrderId order_;
  Shop shop_;  ///< A copy, whose new order is moved about.
  RouteBook book_;
  Schedule schedule_;
  double each_ns_;
  Draws draws_;
  int searched_misses_;
  const Standing& before_;
  Stakes stakes_;
  int jobs_;
  WorkerPool pool_;
};

}  // namespace shoptwin
