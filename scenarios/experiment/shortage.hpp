#pragma once

#include "scenarios/experiment/figures.hpp"

namespace shoptwin {

/// Whether scrap leaves the order all of its pieces in a smaller share of the runs than the release checks' `on_time`.
bool is_short(const Run& run, const OrderFigures& figures);

/// How many more pieces a short order must begin at its first setup to end with its quantity, with the chance that
/// `on_time` asks for. It is worked out from the steps' scrap rates. None if no number would do.
std::optional<std::int64_t> extra_pieces_to_begin(const Run& run, OrderId id);

/// The chance that scrap leaves the quantity of so many pieces, each of which comes out good with the chance `yield`.
double chance_of_enough(int pieces_begun, double yield, int quantity);
/// The fewest pieces to begin for that chance to be the one that `on_time` asks for. None if no number would do.
std::optional<int> pieces_to_begin(const Scenario& scenario, double yield, int quantity);

/// Without its subject: "loses 0.7 of its 10 pieces to scrap on average, ...; begin 12 pieces ...".
std::string shortage_text(const Run& run, OrderId id, const OrderFigures& figures);

}  // namespace shoptwin
