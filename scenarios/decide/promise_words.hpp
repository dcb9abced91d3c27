#pragma once

#include "scenarios/decide/making.hpp"
#include "scenarios/decide/place_trials.hpp"
#include "scenarios/experiment/answers.hpp"

namespace shoptwin {

/// People are told whole minutes, and those must not be too early.
inline Instant to_the_minute(Instant date) {
  return date == kNever ? kNever : std::chrono::ceil<std::chrono::minutes>(date);
}

/// What a search has learned that only its explanation tells.
struct PromiseNotes {
  int quantity = 1;       ///< Of good pieces.
  Instant earliest{};     ///< When the order can begin.
  Making promised;        ///< How it is made for the promised date. For a later due date it may be booked otherwise.
  bool is_split = false;  ///< Shoptwin chose those lots, and not the user.
  Fit soonest;            ///< Its quickest place, whomever that endangers.
  bool is_soonest_first = false;  ///< That place is ahead of all other orders.
  Fit chosen;                     ///< The place that it is booked in.
  Draws draws;
};

/// The answer to an enquiry, and how to book the order, which is in `booked`.
std::vector<std::string> explain_promise(const Promise& promise, const Run& booked, const PromiseNotes& notes);

}  // namespace shoptwin
