#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "planner/nc/budget.hpp"
#include "planner/nc/program_files.hpp"
#include "planner/nc/tape.hpp"

namespace shoptwin::nc {

/// A place on one of a program's tapes.
struct Place {
  Tape* tape = nullptr;
  Mark mark;
};

/// Holds the tapes of a program and its subprograms, and finds where calls and jumps lead. It searches only when it is
/// asked, and remembers what it found. A search leaves the tape where it was.
class Directory {
 public:
  /// Which block is meant where several have the same N number.
  enum class Search {
    onwards,        ///< The next one, or failing that the first of the program.
    onwards_once,   ///< The same, but every later search for the number gives that block too.
    nearest_above,  ///< The last one before the present block, or failing that the next.
  };

  Directory(const std::filesystem::path& main, ProgramFiles& files, Budget& budget);

  Tape& main_tape() { return tapes_.front(); }
  const std::vector<std::filesystem::path>& paths() const { return paths_; }

  /// The program with this O number: on the caller's tape, on the main one, or else in a file beside that.
  std::optional<Place> find_program(int number, Tape& caller);
  /// The block with this N number, in the program that begins at `program`.
  std::optional<Mark> find_label(int label, const Place& program, Search search);
  /// What follows the next END with this number.
  std::optional<Mark> find_loop_end(int number, Tape& tape);

 private:
  Tape& open(const std::filesystem::path& path);
  const std::map<int, Mark>& programs_on(Tape& tape);
  std::optional<Place> program_in_own_file(int number);
  template <class Find>
  std::optional<Mark> remembered(Tape& tape, std::int64_t from, int target, Find find);

  ProgramFiles& files_;
  Budget& budget_;
  std::deque<Tape> tapes_;
  std::vector<std::filesystem::path> paths_;
  std::map<const Tape*, Mark> beginnings_;
  std::map<const Tape*, std::map<int, Mark>> programs_;
  std::map<int, std::optional<Place>> own_files_;
  std::map<std::tuple<const Tape*, std::int64_t, int>, std::optional<Mark>> jumps_;
};

}  // namespace shoptwin::nc
