#pragma once

#include "scenarios/decide/booking.hpp"
#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// A study that answers a question, and the overlay that acts on the answer; empty if there is none.
struct Decision {
  Study study;
  std::string overlay;
};

/// The earliest date that a new order can meet without harming the others. The study's runs are the base, if it has any
/// work, and the shop with the order booked.
Decision promise(const Document& document, const Variant& base, const Enquiry& enquiry, const Execution& execution,
                 Problems& problems);

/// The same for each of several enquiries, of which only one would be booked. The base is simulated once for all.
std::vector<Decision> promise_each(const Document& document, const Variant& base, std::span<const Enquiry> enquiries,
                                   const Execution& execution, Problems& problems);

struct RemedyRequest {
  ShopObjective objective = ShopObjective::late;  ///< Or tardiness, or cost, which here includes the prices.
  std::optional<double> budget;
  /// For the search, on all cores together. Where that covers every combination, all are tried.
  double effort_ns = 28e9;
  /// Each option is tried alone whatever the effort. Where the effort does not cover that, the whole study gets fewer
  /// replications than the scenario asks for, unless this is set.
  bool keeps_replications = false;
};

/// The cheapest of the scenario's `options` that does best by the objective; without options, what one more of each
/// thing would gain. The study's runs are the base, and the best if that is another.
Decision remedy(const Document& document, const Variant& base, const RemedyRequest& request, const Execution& execution,
                Problems& problems);

}  // namespace shoptwin
