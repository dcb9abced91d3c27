#pragma once

#include <span>

#include "reports/store/store.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "tools/cli/options.hpp"

namespace shoptwin {

/// --seed and --replications, as settings like those of --set.
std::vector<std::string> pinned_settings(const Options& options);
/// --with, --set, --seed and --replications.
Overlays overlays_of(const Options& options);
Document load_document(const Options& options, Problems& problems);
/// Throws an InputError unless both have results.
std::pair<Run, Run> runs_to_compare(const Store& store, std::int64_t a, std::int64_t b);

/// The place of a flag's value among the words. Throws an InputError if it is none of them.
std::size_t word_of(const char* flag, const std::string& typed, std::span<const std::string_view> words);
std::optional<Duration> time_limit_of(const Options& options);
std::optional<PeriodLength> period_of(const Options& options);

/// Refuses, before any work is done, an output that would overwrite an input or the database, or could not be written.
void check_output_of(const Options& options, const std::vector<std::filesystem::path>& inputs);
/// The same for an output that is an overlay, whose name must not promise another kind of file.
void check_overlay_output_of(const Options& options, const std::vector<std::filesystem::path>& inputs);
/// The same for a further one, if there is any, which must not be the first either.
void check_second_output(const Options& options, const std::string& output,
                         const std::vector<std::filesystem::path>& inputs);

}  // namespace shoptwin
