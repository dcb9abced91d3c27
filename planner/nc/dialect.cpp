#include "planner/nc/dialect.hpp"

#include <cmath>
#include <initializer_list>

#include "planner/nc/block.hpp"
#include "planner/nc/scanner.hpp"

namespace shoptwin::nc {
namespace {

/// A program's first tool shows its dialect, so a long file need not be read twice.
constexpr std::int64_t kSampleBytes = 1 << 20;

/// The block's words, as far as they can be told without running the program. A computed one has the value 0.
Block words_at_a_glance(std::string_view text) {
  Block block;
  Scanner scanner(text);
  int brackets = 0;
  std::size_t codes = 0;
  for (char before = 0; !scanner.at_end();) {
    const char letter = scanner.peek();
    if (letter == '=') return {};
    scanner.skip();
    brackets += letter == '[' ? 1 : letter == ']' ? -1 : 0;
    const bool is_in_keyword = before >= 'A' && before <= 'Z';
    before = letter;
    if (letter < 'A' || letter > 'Z' || brackets > 0 || is_in_keyword) continue;
    const std::optional<Literal> number = scanner.take_literal();
    const bool is_computed = scanner.peek() == '#' || scanner.peek() == '[' || scanner.peek() == '-';
    if (number) before = 0;
    if (!number && !is_computed) continue;
    const Literal value = number.value_or(Literal{});
    const bool fits = letter == 'G' || letter == 'M' ? ++codes <= Block::kMostCodes : !block.has(letter);
    if (fits && std::abs(value.value) <= Block::kLargestCode) block.add(letter, value);
  }
  return block;
}

/// What the blocks so far suggest.
struct DialectSigns {
  bool only_lathes = false;  ///< Constant surface speed, a limit on it, or a cycle over a contour.
  bool m6 = false;
  bool length_offset = false;
  bool turret_call = false;  ///< Like T0101.
  bool lathe_habit = false;  ///< Rare on a mill, and rarer still in a program without Y.
  bool y_axis = false;
  bool plane_zx = false;
  bool g95 = false;
  bool g99 = false;
  bool distance_mode = false;
  bool g94_mode = false;

  void note(const Block& block) {
    // The letters of a macro call are arguments, and mean nothing by themselves.
    if (block.has_g(g(65)) || block.has_g(g(66))) return;
    const auto any_g = [&](std::initializer_list<int> codes) {
      return std::ranges::any_of(codes, [&](int code) { return block.has_g(code); });
    };
    const bool could_be_cycle = block.has_any("XZUW") && !any_g({g(0), g(1), g(2), g(3), g(10), g(28), g(53), g(54)});
    only_lathes |= block.has_g(g(96)) || (any_g({g(50), g(92)}) && block.has('S') && !block.has('Y')) ||
                   (any_g({g(70), g(71), g(72)}) && block.has('P') && block.has('Q'));
    m6 |= block.has_m(6);
    length_offset |= block.has_g(g(43));
    turret_call |= block['T'] >= kTurretFactor;
    lathe_habit |= block.has_g(g(97)) || (block.has_any("UW") && !block.has_g(g(4)));
    y_axis |= block.has('Y');
    plane_zx |= block.has_g(g(18));
    // With R, G95 is Haas's tapping cycle for driven tools.
    g95 |= block.has_g(g(95)) && !block.has('R');
    distance_mode |= block.has_g(g(91)) || (block.has_g(g(90)) && !could_be_cycle);
    g94_mode |= block.has_g(g(94)) && !could_be_cycle;
    g99 |= block.has_g(g(99));
  }

  bool is_lathe() const {
    if (only_lathes) return true;
    if (m6 || length_offset) return false;
    return turret_call || (!y_axis && (lathe_habit || (plane_zx && (g95 || g99))));
  }
};

}  // namespace

Dialect dialect_of(Tape& tape) {
  const Mark start = tape.mark();
  DialectSigns signs;
  for (auto text = tape.next(); text && tape.last().offset < kSampleBytes; text = tape.next())
    signs.note(words_at_a_glance(*text));
  tape.seek(start);
  const bool is_lathe = signs.is_lathe();
  return {is_lathe, signs.m6, !is_lathe || signs.distance_mode, !is_lathe || signs.g94_mode || signs.g95};
}

}  // namespace shoptwin::nc
