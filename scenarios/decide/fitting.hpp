#pragma once

#include "scenarios/decide/harm.hpp"
#include "scenarios/decide/places.hpp"
#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/worker_pool.hpp"

namespace shoptwin {

/// What a new order comes to in one place.
struct Fit {
  Place place;
  Instant date = kNever;  ///< That it meets in the `on_time` share of the runs; kNever if the trial was given up.
  std::vector<std::string> harmed{};  ///< The orders and streams that it endangers.
  bool is_too_late = false;           ///< It was given up for its own date.
  double effort_ns = 0;
  std::vector<int> blamed{};  ///< The replications for which it was given up.
  // From the first replication that was tried.
  Instant done = kNever;
  std::vector<Place> one_behind{};

  template <class Archive>
  void serialize(Archive& archive) {
    archive(place, date, harmed, is_too_late, effort_ns, blamed, done, one_behind);
  }
};

/// Tries a run's last order in places among the others, on the run's own draws.
class Fitting {
 public:
  /// `booked` has its plans. `before` is how the others stand without the order.
  Fitting(const Run& booked, const Standing& before, const Execution& execution);

  /// Whatever harm it does there.
  Fit at(const Place& place);
  /// The place with the earliest date of those that harm nobody. `first` is that before all others.
  Fit earliest_harmless(const std::vector<Ladder>& ladders, const Fit& first, double effort_ns);
  /// The place that harms fewest of those that meet a date.
  Fit least_harmful(const std::vector<Ladder>& ladders, Instant due, const Fit& first, double effort_ns);

 private:
  /// A trial is given up as soon as it is sure to pass one of these.
  struct Limits {
    Instant date = kNever;
    int harmed = std::numeric_limits<int>::max();

    template <class Archive>
    void serialize(Archive& archive) {
      archive(date, harmed);
    }
  };

  Fit simulate_at(const Place& place, Limits limits, const std::vector<int>& replications);
  std::vector<Fit> try_all(const std::vector<Place>& places, Limits limits);

  /// How a search stands.
  struct Search {
    Fit best;
    std::function<Limits(const Fit&)> to_beat;  ///< The limits within which a place is better than that one.
    double effort_ns = 0;
    double spent_ns = 0;

    Limits limits() const { return to_beat(best); }
    bool goes_on(double share) const { return spent_ns < share * effort_ns && limits().harmed >= 0; }
  };
  std::vector<Fit> try_for(Search& search, const std::vector<Place>& places);
  void climb(const std::vector<Ladder>& ladders, Search& search);
  void give_way(const Fit& first, Search& search);
  Fit best_of(const std::vector<Ladder>& ladders, const Fit& first, Search search);

  const Scenario& scenario_;
  const Standing& before_;
  const Execution& execution_;
  Shop shop_;  ///< A copy, whose last order is moved about.
  RouteBook book_;
  Schedule schedule_;
  std::vector<int> blames_;  ///< For each replication, how often a place was given up for it.
  WorkerPool pool_;
};

}  // namespace shoptwin
