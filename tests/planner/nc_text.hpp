#pragma once

// Times NC programs that are given as text, for the tests of planner/nc.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numbers>
#include <string>

#include "planner/nc/program.hpp"

namespace shoptwin::nc {

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kClose = 1e-6;

inline ProgramTimes timed_text(const std::string& text, const Drives& drives = {},
                               UnknownBlocks unknown = UnknownBlocks::refuse) {
  const std::filesystem::path path = "no-such-folder/test.nc";
  ProgramFiles files;
  files.keep(path, text);
  return time_program(path, {&drives, 1}, unknown, files);
}

/// The blocks begin on line 2, with the tool at the origin and a feed of 10 mm/s.
inline std::string on_mill(const std::string& blocks) { return "G21 G90 G0 X0 Y0 Z0 F600\n" + blocks + "\nM30\n"; }
inline ProgramTimes milled(const std::string& blocks, const Drives& drives = {}) {
  return timed_text(on_mill(blocks), drives);
}

/// "line: message", or nothing if the program is accepted.
inline std::string refusal_of(const std::string& text) {
  try {
    timed_text(text);
    return "";
  } catch (const Refusal& refusal) {
    return fmt::format("{}: {}", refusal.remark.line, refusal.remark.message);
  }
}

inline std::string warnings_of(const ProgramTimes& times) {
  std::string all;
  for (const Remark& warning : times.warnings) all += fmt::format("{}: {}\n", warning.line, warning.message);
  return all;
}

}  // namespace shoptwin::nc
