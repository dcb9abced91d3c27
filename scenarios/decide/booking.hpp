#pragma once

#include "scenarios/decide/making.hpp"
#include "scenarios/decide/places.hpp"

namespace shoptwin {

/// What a customer asks. The instants are as they were typed.
struct Enquiry {
  std::string part;
  int quantity = 1;
  std::optional<std::string> name;
  std::optional<std::string> release;
  std::optional<std::string> due;
  /// Without one, the order is one lot, or several where that is clearly sooner.
  std::optional<int> lot_size{};
  /// The plan that the order must use, as `plan_node` writes it. Without one, it gets its part's.
  std::optional<Node> plan{};
  /// Scales how long the search for a date takes. The date that is found holds just as well with less, but may be
  /// later.
  double effort = 1;
};

/// Writes the overlay that adds an enquiry to a scenario as its last firm order.
class Booking {
 public:
  /// Throws an InputError if the enquiry does not fit the scenario.
  Booking(const Enquiry& enquiry, const Document& document, const Scenario& base, Problems& problems);

  const std::string& name() const { return name_; }
  Instant earliest() const { return earliest_; }
  Instant asked() const { return asked_; }
  /// At first it is the quantity as it was asked for.
  const Making& making() const { return making_; }
  /// Forgets the plans that were kept.
  void make_it(const Making& making);
  /// Keeps the plans of the other orders and gives the new one its own, both as in these runs. False if the overlay
  /// stays as it was.
  bool keep_plans(const Run* before, const Run& booked);
  std::string overlay(const Place& place, Instant due) const;

 private:
  const Scenario* base_;
  std::string name_;
  bool has_given_plan_;
  int quantity_;
  Making making_;
  Instant earliest_{};
  Instant asked_ = kNever;
  std::vector<Node> terms_;  ///< Its part, and any routing or given plan.
  std::optional<Node> own_plan_;
  std::vector<Node> kept_plans_;
};

}  // namespace shoptwin
