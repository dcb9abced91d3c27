#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "planner/nc/block.hpp"
#include "planner/nc/directory.hpp"
#include "planner/nc/variables.hpp"
#include "planner/nc/warnings.hpp"

namespace shoptwin::nc {

/// Decides which block comes next. It carries out the macro statements (assignments, IF, GOTO and WHILE) and the calls
/// of subprograms, and hands on the blocks that consist of words.
class Flow {
 public:
  Flow(Directory& directory, Budget& budget, Warnings& warnings);

  bool has_ended() const { return frames_.empty(); }
  /// Reads one block, and gives its words unless it was a macro statement or a macro call.
  std::optional<Block> step();
  /// Carries out the block's call, return or end. That comes after its moves.
  void follow(const Block& block);

  // A lathe's cycles use these to run the blocks of a contour.
  /// The N number of the block that was read last.
  std::optional<int> label() const { return label_; }
  int line() const { return tape().last().line; }
  /// Makes messages name this line of the present program, and not that of the block that was read last.
  void report_at(int line) { warnings_.move_to(tape().name(), line); }
  Mark mark() const { return frames_.back().place.tape->mark(); }
  void seek(Mark mark) { frames_.back().place.tape->seek(mark); }
  /// The block of the present program with this N number. Throws a Fault if there is none.
  Mark find(int label, Directory::Search search);

 private:
  static constexpr int kMostLoops = 30;

  /// A program that is running: the main one, or a subprogram that it has called.
  struct Frame {
    Place place;    ///< Its first block.
    Place program;  ///< Where its N numbers are looked for. It differs from `place` after M97.
    int repeats_left = 0;
    std::optional<Variables::Locals> arguments{};             ///< If it was called by G65.
    Mark resume{};                                            ///< Where it goes on once its own call has returned.
    std::array<std::optional<Mark>, kMostLoops + 1> loops{};  ///< The WHILE block of each DO number.
    bool has_begun = false;
    /// The last jump backwards, and the count of assignments at that time.
    std::pair<std::int64_t, std::int64_t> last_loop{-1, 0};
  };

  Tape& tape() const { return *frames_.back().place.tape; }
  /// Carries out the text if it is a macro statement.
  bool run_statement(Scanner& text);
  bool condition(Scanner& text);
  void assign(Scanner& text);
  void begin_loop(Scanner& text, bool holds);
  void end_loop(Scanner& text);
  int loop_number(Scanner& text);
  void jump(Mark to);

  void call_macro(const Block& block);
  void call_subprogram(const Block& block);
  void call_local(const Block& block, char letter);
  Place subprogram(int number);
  void enter(Frame frame, int times);
  void return_to_caller(const Block& block);
  void run_off_the_end();

  Directory& directory_;
  Budget& budget_;
  Warnings& warnings_;
  Variables variables_;
  std::vector<Frame> frames_;
  std::optional<int> label_;
};

}  // namespace shoptwin::nc
