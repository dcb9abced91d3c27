#pragma once

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

/// What the screens must know later of the shop that a job was asked about.
Json asked_of(const ShopView& shop);

/// The command line with `--json`, so that what it prints is the job's result.
Arguments with_json(Arguments arguments);

/// Writes an overlay that only this job uses, unless it is empty, and lays it over the scenario.
void add_overlay(Overlays& overlays, const std::filesystem::path& file, const Json& overlay);

/// In any_command.cpp. Starts the `command` that the call names, with its `arguments`, and gives the job's id.
int start_command(ServedScenario& served, const Call& call);

/// In acceptances.cpp. Notes which late orders the call accepts or withdraws, and gives the overlay that accepts all
/// that are noted. An order is accepted until the day that the check which the user has `seen` showed for it.
Json accept_late_orders(ServedScenario& served, const Form& form, const ShopView& shop);

}  // namespace shoptwin::serve
