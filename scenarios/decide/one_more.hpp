#pragma once

#include "scenarios/experiment/run.hpp"
#include "scenarios/load/options.hpp"

namespace shoptwin {

/// What `remedy` tries where the scenario has no `options`: one more of each machine, person, fixture and counted tool,
/// and the pallets, pockets, sisters and teams that the run was short of. Each brings along what it cannot do without,
/// such as the copies of a new machine's resident tools.
///
/// A name is a kind, a dot and the thing's own name, like `machines.mill`. The kind may end in `+` and a number, if
/// that many are added, or in `+pocket` for a tool that needs one more pocket.
std::vector<Option> unpriced_options(const Run& base);

/// One of those names in words: "one more mill".
std::string unpriced_option_text(const std::string& name);

}  // namespace shoptwin
