#pragma once

#include <span>

#include "scenarios/optimize/surrogate/surrogate.hpp"

namespace shoptwin {

/// Where and when a search has put one step of a surrogate model.
struct Placement {
  int step = 0;
  int assignment = 0;
  Instant start{};
};

/// The candidate with the orders' first plan options, each setup on the group that `options` gives the place of. It has
/// the rule `operation-due`, and as yet no order of its own. The arrivals keep their plans from `present`.
Candidate candidate_on_groups(const Surrogate& surrogate, Candidate present, std::span<const int> options);

/// Gives each setup its date, from a list by choice.
void add_dates(const Surrogate& surrogate, std::span<const Instant> dates, Candidate& candidate);

/// The candidate that asks the floor for these placements, which are in the order of their starts: as a `sequence` for
/// each group if that is allowed, and otherwise as dates.
Candidate candidate_of(const Surrogate& surrogate, Candidate present, std::span<const Placement> placements);

}  // namespace shoptwin
