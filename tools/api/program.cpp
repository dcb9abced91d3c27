#include "planner/nc/program.hpp"

#include "scenarios/load/program_cache.hpp"
#include "tools/api/commands.hpp"

namespace shoptwin::api {

ProgramResult program(const ProgramRequest& request) {
  nc::Drives drives{request.rapid.value};
  if (request.acceleration) drives.acceleration = request.acceleration->value;
  const auto unknown = request.allow_unknown ? nc::UnknownBlocks::skip_with_warning : nc::UnknownBlocks::refuse;
  try {
    nc::ProgramFiles files;
    ProgramResult result{
        nc::time_program(request.file, {&drives, 1}, unknown, files), request.tool_change_time.value, {}};
    for (const nc::Remark& warning : result.times.warnings)
      result.warnings.push_back(diagnostic_of(warning, Severity::warning));
    return result;
  } catch (const nc::Refusal& refusal) {
    throw InputError(std::vector{diagnostic_of(refusal.remark, Severity::error)});
  }
}

}  // namespace shoptwin::api
