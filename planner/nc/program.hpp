#pragma once

// Times an NC program: ISO code for a mill or a lathe, as Fanuc, Haas and Hurco controls read it. docs/programs.md says
// which codes are understood.
//
// A block passes through these stages: a `Tape` takes it from a file, `Flow` follows the macro statements and calls,
// the `Interpreter` applies its codes, `Motion` makes moves of it, and the `Toolpath` adds up their lengths and times.
// No stage keeps the blocks or moves that have passed, so memory does not grow with the length of a program.

#include <filesystem>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "planner/nc/program_files.hpp"

namespace shoptwin::nc {

/// How fast a machine's axes move.
struct Drives {
  static constexpr double kDefaultRapid = 20'000;
  /// Both values must lie between these two.
  static constexpr double kLeast = 1e-3;
  static constexpr double kMost = 1e9;

  double rapid = kDefaultRapid;          ///< In mm/min, along the path.
  std::optional<double> acceleration{};  ///< In mm/s². Without one, every speed is reached at once.

  auto operator<=>(const Drives&) const = default;
};

/// Something to tell the user about a line of a program. Line 0 stands for the whole file.
struct Remark {
  std::string file;
  int line = 0;
  std::string message;
};

/// The program cannot be timed. The message gives the cause and what to do about it.
class Refusal : public std::runtime_error {
 public:
  explicit Refusal(Remark why) : std::runtime_error(why.message), remark(std::move(why)) {}

  Remark remark;
};

/// One pass through a program, from its first block to its end.
struct ProgramTimes {
  bool is_for_lathe = false;
  double feed_mm = 0;
  double feed_s = 0;  ///< At the programmed feeds, whatever the machine.
  double rapid_mm = 0;
  double dwell_s = 0;
  /// The tools' numbers in the order of their calls. A tool may come twice, but never twice in a row.
  std::vector<int> tools;
  /// For each machine, the seconds of each call, without the tool change. What comes before the first call counts
  /// towards it. A program that calls no tool has one time.
  std::vector<std::vector<double>> seconds;
  std::vector<Remark> warnings;
  std::vector<std::filesystem::path> files;  ///< The program's own, and then those of its subprograms.

  /// The whole time on one of the machines. Each call takes a tool change, the first one too.
  double total_seconds(std::size_t machine, double tool_change_s) const;
};

/// What becomes of a block that is not understood and could change the time.
enum class UnknownBlocks { refuse, skip_with_warning };

/// Interprets the program once, and times it on each of the machines. Throws a Refusal.
ProgramTimes time_program(const std::filesystem::path& path, std::span<const Drives> machines, UnknownBlocks unknown,
                          ProgramFiles& files);

}  // namespace shoptwin::nc
