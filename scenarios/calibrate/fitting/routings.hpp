#pragma once

#include "scenarios/calibrate/reading/evidence.hpp"

namespace shoptwin::calibration {

/// An order without a row for this long is not going anywhere, as far as a log can tell.
inline constexpr Duration kSilence = 14 * kDay;

/// The ways that parts without a routing usually take.
class Routings {
 public:
  /// Also marks the evidence's orders that are complete, which can depend on those ways.
  explicit Routings(Evidence& evidence);

  /// Empty for a part that has not been seen, or that the scenario has a routing for.
  std::span<const StepId> usual(NameId part) const;
  /// The steps that usually follow these, up to the one at which an order is done.
  std::vector<StepId> tail(NameId part, std::span<const StepId> so_far) const;
  /// The share of an order's pieces that each of so many machines has, where they all do one activity for it.
  double share_of_pieces(StepId step, int machines) const;

 private:
  /// The steps of some orders of one part, which all took the same activities.
  struct RouteVariant {
    std::vector<StepId> steps;
    int orders = 0;
    bool has_beginning = false;
    bool has_end = false;
  };
  /// What followed a trade in orders that were done.
  struct Sequel {
    struct Follower {
      int orders = 0;
      double places = 0;  ///< Summed; each from 0 to 1.
      std::map<StepId, int> steps{};
    };
    int orders = 0;
    std::map<ActivityId, Follower> followers;
  };
  /// Whether further machines of an activity have the pieces again, from 0 to 1, summed over cases.
  struct Repeats {
    double sum = 0;
    double cases = 0;
  };

  void note_sequels(const Course& course);
  void note_repeats(const Course& course);
  int likeness(const RouteVariant& candidate, const RouteVariant& other) const;
  std::vector<StepId> most_typical(std::vector<RouteVariant> variants) const;
  void put_in_usual_order(std::vector<StepId>& steps, const std::vector<RouteVariant>& variants) const;
  void add_shops_tail(NameId part, std::vector<StepId>& steps) const;
  bool is_complete(LogOrderId order) const;

  Evidence& evidence_;
  std::map<NameId, std::vector<StepId>> usual_;
  std::map<ActivityId, Sequel> sequels_;
  std::map<StepId, int> done_steps_;
  std::map<ActivityId, Repeats> repeats_;
  Repeats all_repeats_;
};

}  // namespace shoptwin::calibration
