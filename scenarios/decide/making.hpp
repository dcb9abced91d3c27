#pragma once

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// How an enquiry's quantity is made.
struct Making {
  int pieces = 1;    ///< That are begun.
  int lot_size = 1;  ///< At most the pieces.
  bool remake = false;

  int lots() const { return (pieces - 1) / lot_size + 1; }
  bool operator==(const Making&) const = default;
};

/// The chance with which the pieces that are begun must give the quantity.
double chance_of_whole_quantity(const Scenario& scenario);

/// The run's new order as it is, but so that it ends with its quantity in good pieces: with `remake`, or with more
/// pieces where making the scrapped ones again would take longer. It is unchanged if scrap leaves next to nothing.
Making with_scrap_allowed_for(const Run& booked, Instant earliest);

/// The new order in lots, if that is clearly sooner when it has the shop to itself, and worth its changeovers.
std::optional<Making> split_into_lots(const Run& booked, Instant earliest);

/// Lots save less than a shift only by chance, and are then not worth their paperwork.
inline constexpr Duration kLeastGainOfLots = std::chrono::hours(8);

}  // namespace shoptwin
