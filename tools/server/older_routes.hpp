#pragma once

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

/// The routes under /do/, from before /api/v1/. The page no longer uses them, but scripts may. Each turns its fields
/// into a call of an operation. Throws a Refusal.
Json answer_older_action(ServedScenario& served, const std::string& path, const std::string& body);

}  // namespace shoptwin::serve
