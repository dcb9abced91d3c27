#include "tools/cli/inputs.hpp"

#include <algorithm>

#include "reports/files/output_file.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/experiment/money.hpp"
#include "tools/cli/output_format.hpp"

namespace shoptwin {

std::vector<std::string> pinned_settings(const Options& options) {
  std::vector<std::string> settings;
  for (const auto& [key, value] : {std::pair{"seed", options.seed}, {"replications", options.replications}}) {
    if (!value) continue;
    if (!all_digits(*value))
      throw InputError(fmt::format("--{}: {} is not a whole number; give one like 30", key, in_quotes(*value)));
    settings.push_back(fmt::format("simulation.{}={}", key, *value));
  }
  return settings;
}

Overlays overlays_of(const Options& options) {
  Overlays overlays{{options.with.begin(), options.with.end()}, options.set};
  for (const std::string& setting : pinned_settings(options)) overlays.set.push_back(setting);
  return overlays;
}

Document load_document(const Options& options, Problems& problems) {
  return Document::from_file(options.file, overlays_of(options), problems);
}

std::pair<Run, Run> runs_to_compare(const Store& store, std::int64_t a, std::int64_t b) {
  std::pair<Run, Run> runs{store.run(a), store.run(b)};
  const std::array both{&runs.first, &runs.second};
  for (const Run* run : both) {
    if (!run->has_results())
      throw InputError(fmt::format("run {} has no results to compare; `shoptwin runs` shows those that have", run->id));
  }
  // Or the run that ends sooner would seem to save wages.
  pay_alike(both);
  return runs;
}

std::size_t word_of(const char* flag, const std::string& typed, std::span<const std::string_view> words) {
  const auto found = std::ranges::find(words, lower_case(typed));
  if (found != words.end()) return found - words.begin();
  throw InputError(fmt::format("{}: {} is not a choice; {}", flag, in_quotes(typed),
                               suggestion(typed, {words.begin(), words.end()})));
}

std::optional<Duration> time_limit_of(const Options& options) {
  if (!options.time_limit) return std::nullopt;
  const std::optional<Duration> limit = parse_duration(*options.time_limit, std::nullopt).value;
  if (limit > kNoTime) return limit;
  throw InputError(
      fmt::format("--time-limit: {} is not a duration above zero; give one with its unit, like 10s or 2min",
                  in_quotes(*options.time_limit)));
}

std::optional<PeriodLength> period_of(const Options& options) {
  if (!options.period) return std::nullopt;
  return static_cast<PeriodLength>(word_of("--period", *options.period, kPeriodNames));
}

void check_output_of(const Options& options, const std::vector<std::filesystem::path>& inputs) {
  if (options.output.empty()) return;
  std::vector<std::filesystem::path> kept = inputs;
  for (const char* side_file : {"", "-wal", "-shm", "-journal"}) kept.emplace_back(options.database + side_file);
  check_output(options.output, kept);
}

void check_overlay_output_of(const Options& options, const std::vector<std::filesystem::path>& inputs) {
  check_output_of(options, inputs);
  if (!options.output.empty()) format_of(options.output, "an overlay for --with", {Format::yaml});
}

void check_second_output(const Options& options, const std::string& output,
                         const std::vector<std::filesystem::path>& inputs) {
  namespace fs = std::filesystem;
  Options second = options;
  second.output = output;
  check_output_of(second, inputs);
  if (output.empty() || options.output.empty()) return;
  if (fs::weakly_canonical(fs::absolute(output)) == fs::weakly_canonical(fs::absolute(options.output)))
    throw InputError::in_file(output, "two outputs have this name; give each its own");
}

}  // namespace shoptwin
