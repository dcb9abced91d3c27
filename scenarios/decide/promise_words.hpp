#pragma once

#include "scenarios/decide/fitting.hpp"
#include "scenarios/experiment/answers.hpp"

namespace shoptwin {

/// People are told whole minutes, and those must not be too early.
inline Instant to_the_minute(Instant date) {
  return date == kNever ? kNever : std::chrono::ceil<std::chrono::minutes>(date);
}

/// The answer to an enquiry, and how to book the order, which is the last of `booked`. `soonest` is its quickest place,
/// whomever that endangers, and `is_soonest_first` says that this is ahead of all other orders. `chosen` is the place
/// that it is booked in, and `earliest` is when it can begin.
std::vector<std::string> explain_promise(const Promise& promise, const Run& booked, const Fit& soonest,
                                         bool is_soonest_first, const Fit& chosen, Instant earliest);

}  // namespace shoptwin
