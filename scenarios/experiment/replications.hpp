#pragma once

#include "scenarios/experiment/planning.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// Simulates each run that has its plans: all its replications, or the shard's share of them.
/// Throws an InputError if one passes a limit or a worker dies.
void replicate(std::span<Run> runs, const Execution& execution, Shard shard = {});

/// Checks, plans and simulates the variants. Warnings go to `problems`.
std::vector<Run> run_variants(const std::vector<Variant>& variants, const Execution& execution, Problems& problems,
                              Shard shard = {}, PlanRequest::Scope scope = PlanRequest::Scope::ordered);

}  // namespace shoptwin
