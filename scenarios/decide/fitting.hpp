#pragma once

#include "scenarios/decide/place_trials.hpp"

namespace shoptwin {

/// Searches for the place of a run's new order. Whatever it gives has been confirmed, apart from `first`.
class Fitting {
 public:
  /// `booked` has its plans, and the order can begin at `earliest`. `effort` scales that of each search.
  Fitting(const Run& booked, int least_good, Instant earliest, double effort, Standing& before,
          const Execution& execution);

  /// Before all others, whatever harm it does there.
  const Fit& first() const { return first_; }
  /// The place with the earliest date of those that harm nobody. Its date is kNever if there is none up to `latest`.
  Fit earliest_harmless(Instant latest = kNever);
  /// The place that harms fewest of those that meet a date. Its date is kNever if none does.
  Fit least_harmful(Instant due);
  const Draws& draws() const { return trials_.draws(); }

 private:
  using Limits = PlaceTrials::Limits;

  /// How a search stands.
  struct Search {
    Limits limits;  ///< Within which a place is better than the best so far.
    std::function<Limits(const Fit&)> to_beat;
    double effort_ns = 0;
    double spent_ns = 0;
    std::vector<Fit> found{};  ///< Each is better than the one before.

    void consider(const Fit& fit);
    bool goes_on(double share) const { return spent_ns < share * effort_ns && limits.harmed >= 0; }
  };
  enum class Direction { earliest_first, latest_first };

  std::vector<Fit> try_for(Search& search, const std::vector<Place>& places);
  void explore(Search& search, Direction direction);
  void climb(Search& search);
  void give_way(Search& search);
  void scan(Search& search, int rungs, Direction direction);

  const Execution& execution_;
  double effort_;
  Ladders ladders_;
  PlaceTrials trials_;
  Fit first_;
};

}  // namespace shoptwin
