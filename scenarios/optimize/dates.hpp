#pragma once

#include "sim/model/schedule.hpp"

namespace shoptwin {

/// For each order, an instant for each of its setups.
using Dates = std::vector<std::vector<Instant>>;

/// When each setup's first lot began. Where none did, it is the start of the setup before, or the release.
Dates starts_in(const Shop& shop, const Schedule& schedule, const Replication& run);

/// Those of `operation-due`. An order that has none, or none for long, comes a whole run's length after its start.
Dates dates_by_rule(const Shop& shop, const Schedule& schedule, const Replication& run);

/// The dates in the same order as before, but spread as `model` is. Only their order matters among themselves, so a
/// search lets them drift; spread like the rule's, they give an order that comes later its fair place.
Dates spread_like(Dates dates, const Dates& model);

}  // namespace shoptwin
