#pragma once

#include "reports/text/terminal.hpp"
#include "scenarios/experiment/execution.hpp"
#include "tools/cli/options.hpp"

namespace shoptwin {

/// Writes results to standard output. Throws an InputError if they could not be written.
void print(const std::string& text);

/// Writes errors, warnings and findings to standard error.
void tell(const std::vector<Diagnostic>& diagnostics);
/// Writes a line for each table that the variants were read from to standard error.
void tell_tables(std::span<const Variant> variants);
void tell_tables(const Document& document);
/// Tells the findings of the study's runs, and gives the exit code that they mean.
Exit tell_findings(const Study& study);
/// Unless the output is JSON, says that a file was written.
void tell_written(const Options& options, const std::string& what);

/// In colour on a terminal, unless NO_COLOR is set.
Terminal terminal();

/// The jobs that the options ask for. On a terminal, long work shows a progress bar on standard error.
Execution execution_for(const Options& options);

}  // namespace shoptwin
