#pragma once

#include "scenarios/experiment/run.hpp"
#include "scenarios/experiment/verdict.hpp"

namespace shoptwin {

/// Whether the plans are fit for release, with the numbers of errors and warnings.
std::string verdict_text(const Verdict& verdict, const Run& run);
/// What several findings with one code have in common, like "4 errors: a setup's clamping cannot be used there".
std::string findings_caption(Severity severity, std::string_view code, std::size_t count);
/// The line that gives the verdict's hash, and says what it is for.
std::string hash_text(const std::string& hash);

}  // namespace shoptwin
