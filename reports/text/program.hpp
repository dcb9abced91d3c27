#pragma once

// The results of the command `program`. Both functions are about the first machine that the program was timed on.

#include <string>
#include <vector>

#include "planner/nc/program.hpp"
#include "reports/text/terminal.hpp"

namespace shoptwin {

std::string program_text(const Terminal& terminal, const nc::ProgramTimes& times, Duration tool_change_time);
std::string program_json(const nc::ProgramTimes& times, Duration tool_change_time,
                         const std::vector<Diagnostic>& warnings);

}  // namespace shoptwin
