#pragma once

#include <string>

namespace shoptwin {

/// A random part `p` with tool sets, sisters, resident tools, skills and preparation. The seed also picks the
/// objective. What each of its setups comes to does not depend on the others, so the searches can be exact.
std::string tooled_part(int seed, int operations);

enum class Pools : bool { none, some };

/// The same for the objective `time`, on machines whose magazines keep their tools from one setup to the next.
std::string part_for_kept_tools(int seed, int operations, Pools pools = Pools::some);

}  // namespace shoptwin
