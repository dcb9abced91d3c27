#pragma once

// The changes that the forms of the screen What if make. `shop` is the scenario's tree beneath the change.

#include "tools/changes/change.hpp"

namespace shoptwin::changes {

bool is_from_form(const Json& change);

/// Throws a Misfit if the shop lacks what the change is about.
Json overlay_of_form(const Json& change, const Node& shop);
Wording wording_of_form(const Json& change, const Node& shop);

/// Throws a Misfit if a change that is being made now would have no effect.
void refuse_idle_change(const Json& change, const Node& shop);

/// Throws a Misfit if the shop, with all its changes, lacks the machine that breaks down or the part that is ordered.
void check_in_whole_shop(const Json& change, const Node& overlay, const Node& whole_shop);

/// Whether the change is for a period that has ended by the shop's start.
bool is_over(const Json& change, const Node& shop);

}  // namespace shoptwin::changes
