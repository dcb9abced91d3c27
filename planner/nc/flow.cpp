#include "planner/nc/flow.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "planner/nc/expression.hpp"
#include "planner/nc/fault.hpp"
#include "planner/nc/limits.hpp"

namespace shoptwin::nc {
namespace {

/// The letter of the argument that G65 puts into #1, #2 and so on. A dash stands where there is none.
constexpr std::string_view kArgumentLetters = "ABCIJKDEF-H-M---QRSTUVWXYZ";
/// Fanuc writes three calls of O1002 as M98 P31002.
constexpr int kRepeatsFactor = 10'000;

int times_of(const Block& call) { return call.has('L') ? call.whole('L') : 1; }

int called_number(const Block& call, char letter) {
  if (!call.has(letter)) throw Fault("this call does not say what to call; add a P word with the number");
  return call.whole(letter);
}

}  // namespace

Flow::Flow(Directory& directory, Budget& budget, Warnings& warnings)
    : directory_(directory), budget_(budget), warnings_(warnings) {
  const Place start{&directory.main_tape(), directory.main_tape().mark()};
  frames_.push_back({start, start});
}

std::optional<Block> Flow::step() {
  const std::optional<std::string_view> read = tape().next();
  Scanner text(read.value_or(""));
  // Newer Fanuc controls give a program a name in angle brackets in place of a number.
  const bool is_heading = text.take_program_number() || text.peek() == '<';
  if (!read || (is_heading && frames_.back().has_begun)) {
    run_off_the_end();
    return std::nullopt;
  }
  warnings_.move_to(tape().name(), tape().last().line);
  budget_.spend(Budget::kBlock);
  label_ = text.take_label('N');
  if (is_heading) {
    frames_.back().has_begun = true;
    frames_.back().program.mark = tape().last();
    if (text.at_end() || text.peek() == '<') return std::nullopt;
  }
  text.take("/");
  if (run_statement(text)) return std::nullopt;
  std::optional<Block> block = read_words(text, variables_);
  // Settings may stand above the main program's number. After a move, a number begins another program.
  frames_.back().has_begun |= frames_.size() > 1 || block->has_any("XYZP");
  if (!block->has_g(g(65))) return block;
  call_macro(*block);
  return std::nullopt;
}

bool Flow::run_statement(Scanner& text) {
  if (text.take("IF")) {
    if (!condition(text)) return true;
    // Haas allows any block after the condition, and THEN to be left out.
    text.take("THEN");
  }
  if (text.take("#")) {
    assign(text);
  } else if (text.take("GOTO")) {
    const double label = ExpressionReader(text, variables_).expression().known();
    if (!text.at_end()) text.fail();
    jump(find(static_cast<int>(std::lround(std::clamp(label, 0.0, kLargestNumber))), Directory::Search::onwards));
  } else if (text.take("WHILE") || text.take("WH")) {
    begin_loop(text, condition(text));
  } else if (text.rest().starts_with("DO")) {
    begin_loop(text, true);
  } else if (text.take("END")) {
    end_loop(text);
  } else if (text.rest() == "E") {
    // This ends a Hurco's file.
    if (frames_.size() > 1) run_off_the_end();
    frames_.clear();
  } else {
    // These print, which takes no time.
    return text.take("DPRNT") || text.take("BPRNT") || text.take("POPEN") || text.take("PCLOS");
  }
  return true;
}

bool Flow::condition(Scanner& text) {
  if (text.peek() != '[') text.fail();
  return ExpressionReader(text, variables_).expression().known() != 0;
}

void Flow::assign(Scanner& text) {
  do {
    ExpressionReader reader(text, variables_);
    const int number = reader.variable_number();
    text.expect("=");
    const MacroValue value = reader.expression();
    if (!text.at_end() && text.peek() != '#') text.fail();
    variables_.set(number, value);
  } while (text.take("#"));
}

int Flow::loop_number(Scanner& text) {
  const std::optional<Literal> number = text.take_literal();
  if (!number || number->value < 1 || number->value > kMostLoops || !text.at_end()) text.fail();
  return static_cast<int>(number->value);
}

void Flow::begin_loop(Scanner& text, bool holds) {
  text.expect("DO");
  const int number = loop_number(text);
  frames_.back().loops[number] = tape().last();
  const std::optional<Mark> end = directory_.find_loop_end(number, tape());
  if (!end) throw Fault(fmt::format("DO{0} has no END{0}; add it after the loop's last block", number));
  if (holds) return;
  frames_.back().loops[number].reset();
  seek(*end);
}

void Flow::end_loop(Scanner& text) {
  const int number = loop_number(text);
  const std::optional<Mark> start = std::exchange(frames_.back().loops[number], std::nullopt);
  if (!start) throw NotUnderstood(fmt::format("END{0} has no DO{0} before it", number));
  jump(*start);
}

Mark Flow::find(int label, Directory::Search search) {
  if (const auto found = directory_.find_label(label, frames_.back().program, search)) return *found;
  throw Fault(fmt::format("the program has no block N{}; check the number", label));
}

void Flow::jump(Mark to) {
  if (to.offset < mark().offset) {
    const std::pair loop{mark().offset, variables_.assignments()};
    if (std::exchange(frames_.back().last_loop, loop) == loop)
      throw Fault("this loop is endless, because nothing in it changes a variable; give it a counter, or remove it");
  }
  seek(to);
}

void Flow::follow(const Block& block) {
  for (const int code : block.m_codes()) {
    if (code == 2 || code == 30) return frames_.clear();
    if (code == 97) return call_local(block, 'P');
    // Without P, Fanuc's M98 calls the block of this program that Q names.
    if (code == 98 && !block.has('P') && block.has('Q')) return call_local(block, 'Q');
    if (code == 98 || code == 198) return call_subprogram(block);
    if (code == 99) return return_to_caller(block);
  }
}

Place Flow::subprogram(int number) {
  if (const auto place = directory_.find_program(number, tape())) return *place;
  throw NotUnderstood(fmt::format(
      "this calls O{0}, which is neither in this file nor beside it as O{0}.nc; it may be a macro in the machine, as "
      "for probing",
      number));
}

void Flow::call_macro(const Block& block) {
  Variables::Locals arguments = Variables::vacant_locals();
  for (std::size_t i = 0; i < kArgumentLetters.size(); ++i) {
    const char letter = kArgumentLetters[i];
    if (letter != '-' && block.has(letter)) arguments[i + 1] = {block[letter]};
  }
  const Place place = subprogram(called_number(block, 'P'));
  enter({place, place, 0, arguments}, times_of(block));
}

void Flow::call_subprogram(const Block& block) {
  int number = called_number(block, 'P');
  int times = times_of(block);
  // Haas has program numbers of five digits, so the whole number is tried first.
  if (number > kRepeatsFactor && !block.has('L') && !directory_.find_program(number, tape()) &&
      directory_.find_program(number % kRepeatsFactor, tape())) {
    times = number / kRepeatsFactor;
    number %= kRepeatsFactor;
  }
  const Place place = subprogram(number);
  enter({place, place}, times);
}

void Flow::call_local(const Block& block, char letter) {
  const Mark start = find(called_number(block, letter), Directory::Search::onwards_once);
  enter({{&tape(), start}, frames_.back().program}, times_of(block));
}

void Flow::enter(Frame frame, int times) {
  if (times == 0) return;
  if (frames_.size() > kMostCallDepth) {
    throw Fault(
        fmt::format("subprograms are nested more than {} deep, so this call seems endless; check whether a "
                    "subprogram calls itself",
                    kMostCallDepth));
  }
  budget_.spend(Budget::kSeek);
  frames_.back().resume = mark();
  frame.repeats_left = times - 1;
  if (frame.arguments) variables_.enter_macro(*frame.arguments);
  frames_.push_back(frame);
  seek(frame.place.mark);
}

void Flow::return_to_caller(const Block& block) {
  if (frames_.size() == 1 && block.has('P')) return jump(find(block.whole('P'), Directory::Search::onwards));
  if (frames_.size() == 1) {
    frames_.clear();
    throw NotUnderstood("M99 makes the main program start again, in an endless loop, where M30 would end it");
  }
  const Frame ended = frames_.back();
  frames_.pop_back();
  if (ended.arguments) variables_.leave_macro();
  seek(frames_.back().resume);
  if (ended.repeats_left > 0) return enter({ended.place, ended.program, 0, ended.arguments}, ended.repeats_left);
  if (block.has('P')) seek(find(block.whole('P'), Directory::Search::onwards));
}

void Flow::run_off_the_end() {
  if (frames_.size() > 1) throw Fault("the subprogram ends here without returning; end it with M99");
  warnings_.add("the program ends here without M30 or M2; check that the file is whole");
  frames_.clear();
}

}  // namespace shoptwin::nc
