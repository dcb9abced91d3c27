#pragma once

#include <functional>

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// Calls `take(part, setup)` for each setup of the run's plans. Where lots may go to alternates, it is called again for
/// each of those, with the setup on that group.
void for_each_setup_in_use(const Run& run, const std::function<void(const Product&, const Setup&)>& take);

/// Whether each group is a pool, keeps its tools, or cuts with a tool that has sisters. Reports say more about those.
Table<GroupId, char> cell_machines(const Run& run);

}  // namespace shoptwin
