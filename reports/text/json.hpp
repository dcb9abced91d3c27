#pragma once

#include "reports/store/store.hpp"
#include "scenarios/experiment/capacity.hpp"

namespace shoptwin {

// What each command prints with --json; docs/commands.md describes the keys.

std::string plan_json(const Run& run);
/// With the promise or remedy if the study has one, and a capacity table for `report`.
std::string run_json(const Study& study, const Run* capacity_run = nullptr, const Capacity* capacity = nullptr);
std::string optimize_json(const Study& study);
std::string validate_json(const Study& study);
std::string runs_json(const std::vector<RunEntry>& entries);
std::string compare_json(const Run& a, const Run& b);
/// `matches` is nothing where the shop was changed.
std::string rerun_json(const Run& stored, const Run& again, std::optional<bool> matches, const Findings& findings);

}  // namespace shoptwin
