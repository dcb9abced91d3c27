#pragma once

#include <set>
#include <string>

namespace shoptwin {

/// Scenario keys, each with the kind of thing that has it, like "machine.setup_time".
using KeySet = std::set<std::string>;

/// A random shop with one order and fixed times, which uses some of the allowed keys and no other that takes time. Each
/// value depends on the seed and its own key alone, so leaving a key out changes nothing else. With `has_choice`,
/// operations have several machines, and the plan is the one that takes least time.
std::string one_order_shop(int seed, const KeySet& allowed, bool has_choice);

}  // namespace shoptwin
