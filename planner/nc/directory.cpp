#include "planner/nc/directory.hpp"

#include <fmt/core.h>

#include "planner/nc/fault.hpp"
#include "planner/nc/limits.hpp"
#include "planner/nc/scanner.hpp"

namespace shoptwin::nc {
namespace {

/// Reads on until `is_wanted` accepts a block, which it gets with its N number taken off. False if the next program or
/// the tape's end comes first.
template <class Test>
bool read_until(Tape& tape, Test is_wanted) {
  bool is_first = true;
  while (const auto text = tape.next()) {
    Scanner block(*text);
    if (block.take_program_number() && !is_first) return false;
    is_first = false;
    const std::optional<int> label = block.take_label('N');
    if (is_wanted(label, block)) return true;
  }
  return false;
}

}  // namespace

Directory::Directory(const std::filesystem::path& main, ProgramFiles& files, Budget& budget)
    : files_(files), budget_(budget) {
  open(main);
}

Tape& Directory::open(const std::filesystem::path& path) {
  Tape& tape = tapes_.emplace_back(path.string(), files_.open(path), budget_);
  paths_.push_back(path);
  beginnings_[&tape] = tape.mark();
  return tape;
}

const std::map<int, Mark>& Directory::programs_on(Tape& tape) {
  const auto [entry, is_new] = programs_.try_emplace(&tape);
  std::map<int, Mark>& programs = entry->second;
  if (!is_new) return programs;
  const Mark here = tape.mark();
  tape.seek(beginnings_[&tape]);
  while (const auto text = tape.next()) {
    if (const auto number = Scanner(*text).take_program_number()) programs.try_emplace(*number, tape.last());
    if (programs.size() > kMostJumpTargets)
      throw Fault(fmt::format("the file has more than {} programs, the limit; split it", kMostJumpTargets));
  }
  tape.seek(here);
  return programs;
}

std::optional<Place> Directory::program_in_own_file(int number) {
  if (const auto known = own_files_.find(number); known != own_files_.end()) return known->second;
  if (own_files_.size() >= kMostFiles)
    throw Fault(fmt::format("the program calls more than {} other files, the limit; join some of them", kMostFiles));
  std::optional<Place>& place = own_files_[number];
  if (const auto path = file_of_subprogram(paths_.front(), number)) {
    Tape& tape = open(*path);
    place = {&tape, tape.mark()};
  }
  return place;
}

std::optional<Place> Directory::find_program(int number, Tape& caller) {
  for (Tape* tape : {&caller, &main_tape()}) {
    const std::map<int, Mark>& programs = programs_on(*tape);
    if (const auto found = programs.find(number); found != programs.end()) return Place{tape, found->second};
  }
  return program_in_own_file(number);
}

template <class Find>
std::optional<Mark> Directory::remembered(Tape& tape, std::int64_t from, int target, Find find) {
  const std::tuple<const Tape*, std::int64_t, int> key{&tape, from, target};
  if (const auto known = jumps_.find(key); known != jumps_.end()) return known->second;
  const Mark here = tape.mark();
  const std::optional<Mark> found = find();
  tape.seek(here);
  if (jumps_.size() >= kMostJumpTargets) jumps_.clear();
  return jumps_[key] = found;
}

std::optional<Mark> Directory::find_label(int label, const Place& program, Search search) {
  Tape& tape = *program.tape;
  const Mark here = tape.mark();
  const auto first_from = [&](Mark start) -> std::optional<Mark> {
    tape.seek(start);
    if (!read_until(tape, [&](std::optional<int> own, const Scanner&) { return own == label; })) return std::nullopt;
    return tape.last();
  };
  const auto last_above = [&] {
    std::optional<Mark> found;
    tape.seek(program.mark);
    read_until(tape, [&](std::optional<int> own, const Scanner&) {
      if (own == label) found = tape.last();
      return tape.mark().offset >= here.offset;
    });
    return found;
  };
  // A search that does not depend on the present block is remembered for the program as a whole.
  return remembered(tape, search == Search::onwards_once ? program.mark.offset : here.offset, label, [&] {
    const bool looks_up = search == Search::nearest_above;
    const std::optional<Mark> found = looks_up ? last_above() : first_from(here);
    return found ? found : first_from(looks_up ? here : program.mark);
  });
}

std::optional<Mark> Directory::find_loop_end(int number, Tape& tape) {
  // Its number is remembered as a negative one, which no label has.
  return remembered(tape, tape.mark().offset, -number, [&]() -> std::optional<Mark> {
    const auto is_end = [&](std::optional<int>, Scanner& block) {
      return block.take("END") && block.take_literal().value_or(Literal{}).value == number;
    };
    return read_until(tape, is_end) ? std::optional(tape.mark()) : std::nullopt;
  });
}

}  // namespace shoptwin::nc
