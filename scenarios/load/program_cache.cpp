#include "scenarios/load/program_cache.hpp"

#include "planner/core/ids.hpp"

namespace shoptwin {

Diagnostic diagnostic_of(const nc::Remark& remark, Severity severity) {
  const Source source{remark.file, {}};
  return {severity, {&source, remark.line}, remark.message};
}

const ProgramCache::Entry& ProgramCache::timed(const std::filesystem::path& path, nc::UnknownBlocks unknown,
                                               std::span<const nc::Drives> machines,
                                               std::vector<std::filesystem::path>& read) {
  const auto [place, is_new] = entries_.try_emplace({path, unknown});
  Entry& entry = place->second;
  std::vector<nc::Drives> untimed;
  for (const nc::Drives& drives : machines) {
    if (!entry.seconds.contains(drives) && !contains(untimed, drives)) untimed.push_back(drives);
  }
  if (entry.refusal || (!is_new && untimed.empty())) return entry;
  try {
    nc::ProgramTimes times = nc::time_program(path, untimed, unknown, files_);
    for (std::size_t i = 0; i < untimed.size(); ++i) entry.seconds[untimed[i]] = std::move(times.seconds[i]);
    if (is_new) {
      entry.tools = std::move(times.tools);
      entry.warnings = std::move(times.warnings);
    } else if (times.tools != entry.tools) {
      throw nc::Refusal({path.string(), 0, "it changed while the scenario was being read; run the command again"});
    }
    for (const std::filesystem::path& file : times.files) {
      if (!contains(read, file)) read.push_back(file);
    }
  } catch (const nc::Refusal& refusal) {
    entry = {refusal.remark, {}, {}, {}};
  }
  return entry;
}

}  // namespace shoptwin
