#pragma once

#include "planner/nc/scanner.hpp"
#include "planner/nc/variables.hpp"

namespace shoptwin::nc {

/// Reads macro expressions, as Fanuc's Custom Macro B defines them, and works them out on the way. Angles are in
/// degrees, and a comparison gives 1 or 0. Each function passes over what it has read.
class ExpressionReader {
 public:
  ExpressionReader(Scanner& text, const Variables& variables) : text_(text), variables_(variables) {}

  /// Like `#1+2*SIN[#2]` or `#1LT5`.
  MacroValue expression();
  /// What may follow a word's letter: a number, a variable, a function or an expression in brackets, with any sign.
  MacroValue operand();
  /// What follows a `#`.
  int variable_number();

 private:
  /// Operands, joined by the operators that bind at least this tightly.
  MacroValue joined(int least_precedence);
  MacroValue unsigned_operand();
  MacroValue function();

  Scanner& text_;
  const Variables& variables_;
  int depth_ = 0;
};

}  // namespace shoptwin::nc
