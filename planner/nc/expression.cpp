#include "planner/nc/expression.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "planner/nc/limits.hpp"
#include "planner/nc/vector.hpp"

namespace shoptwin::nc {
namespace {

/// A control counts in decimals, so ten steps of 0.1 must equal 1.
constexpr double kEqualWithin = 1e-9;

double truth(bool holds) { return holds ? 1 : 0; }
std::int64_t bits(double value) { return std::llround(value); }

struct BinaryOperator {
  std::string_view name;
  int precedence;
  double (*apply)(double, double);
};

constexpr int kComparing = 0;
constexpr int kAdding = 1;
constexpr int kMultiplying = 2;

constexpr std::array<BinaryOperator, 14> kOperators{{
    {"+", kAdding, [](double a, double b) { return a + b; }},
    {"-", kAdding, [](double a, double b) { return a - b; }},
    {"*", kMultiplying, [](double a, double b) { return a * b; }},
    {"/", kMultiplying, [](double a, double b) { return a / b; }},
    {"MOD", kMultiplying, [](double a, double b) { return std::fmod(a, b); }},
    {"AND", kMultiplying, [](double a, double b) { return static_cast<double>(bits(a) & bits(b)); }},
    {"OR", kAdding, [](double a, double b) { return static_cast<double>(bits(a) | bits(b)); }},
    {"XOR", kAdding, [](double a, double b) { return static_cast<double>(bits(a) ^ bits(b)); }},
    {"EQ", kComparing, [](double a, double b) { return truth(std::abs(a - b) <= kEqualWithin); }},
    {"NE", kComparing, [](double a, double b) { return truth(std::abs(a - b) > kEqualWithin); }},
    {"LT", kComparing, [](double a, double b) { return truth(a < b - kEqualWithin); }},
    {"LE", kComparing, [](double a, double b) { return truth(a <= b + kEqualWithin); }},
    {"GT", kComparing, [](double a, double b) { return truth(a > b + kEqualWithin); }},
    {"GE", kComparing, [](double a, double b) { return truth(a >= b - kEqualWithin); }},
}};

struct MacroFunction {
  std::string_view name;
  double (*apply)(double);
};

constexpr std::array<MacroFunction, 13> kFunctions{{
    {"SIN", [](double x) { return std::sin(x * kDegree); }},
    {"COS", [](double x) { return std::cos(x * kDegree); }},
    {"TAN", [](double x) { return std::tan(x * kDegree); }},
    {"ASIN", [](double x) { return std::asin(x) / kDegree; }},
    {"ACOS", [](double x) { return std::acos(x) / kDegree; }},
    {"ATAN", [](double x) { return std::atan(x) / kDegree; }},
    {"SQRT", [](double x) { return std::sqrt(x); }},
    {"ABS", [](double x) { return std::abs(x); }},
    {"ROUND", [](double x) { return std::round(x); }},
    {"FIX", [](double x) { return std::trunc(x + std::copysign(kEqualWithin, x)); }},
    {"FUP", [](double x) { return std::copysign(std::ceil(std::abs(x) - kEqualWithin), x); }},
    {"LN", [](double x) { return std::log(x); }},
    {"EXP", [](double x) { return std::exp(x); }},
}};

/// The result of working on `a` and `b`, which is unknown if one of them is.
MacroValue result_from(double number, const MacroValue& a, const MacroValue& b = {}) {
  if (const int needed = std::max(a.needs_variable, b.needs_variable); needed != 0) return {0, false, needed};
  if (!std::isfinite(number))
    throw Fault("this expression has no value, as after a division by zero; check it and its variables");
  return {number};
}

MacroValue applied(const BinaryOperator& operation, const MacroValue& a, const MacroValue& b) {
  // Only these two comparisons tell a vacant variable from 0.
  if (a.is_vacant != b.is_vacant && (operation.name == "EQ" || operation.name == "NE"))
    return result_from(truth(operation.name == "NE"), a, b);
  return result_from(operation.apply(a.number, b.number), a, b);
}

}  // namespace

MacroValue ExpressionReader::expression() { return joined(kComparing); }

MacroValue ExpressionReader::joined(int least_precedence) {
  MacroValue left = operand();
  while (!text_.at_end() && text_.peek() != ']') {
    const auto* const operation = std::ranges::find_if(kOperators, [&](const BinaryOperator& one) {
      return one.precedence >= least_precedence && text_.peek() == one.name[0] && text_.take(one.name);
    });
    if (operation == kOperators.end()) break;
    left = applied(*operation, left, joined(operation->precedence + 1));
  }
  return left;
}

MacroValue ExpressionReader::operand() {
  if (++depth_ > kMostBracketDepth)
    throw Fault(fmt::format("this expression is nested more than {} deep, the limit; split it", kMostBracketDepth));
  const bool is_negative = !text_.take("+") && text_.take("-");
  MacroValue value = unsigned_operand();
  if (is_negative) value.number = -value.number;
  --depth_;
  return value;
}

MacroValue ExpressionReader::unsigned_operand() {
  if (text_.take("#")) return variables_.get(variable_number());
  if (text_.take("[")) {
    const MacroValue value = expression();
    text_.expect("]");
    return value;
  }
  if (const auto literal = text_.take_literal()) return {literal->value};
  return function();
}

MacroValue ExpressionReader::function() {
  const auto* const named = std::ranges::find_if(kFunctions, [&](const auto& one) { return text_.take(one.name); });
  if (named == kFunctions.end() || text_.peek() != '[') text_.fail();
  const MacroValue argument = operand();
  if (named->name != "ATAN" || !text_.rest().starts_with("/["))
    return result_from(named->apply(argument.number), argument);
  // ATAN[y]/[x] is the angle of a point, from 0 to 360 degrees.
  text_.skip();
  const MacroValue x = operand();
  const double angle = std::atan2(argument.number, x.number);
  return result_from((angle < 0 ? angle + kFullTurn : angle) / kDegree, argument, x);
}

int ExpressionReader::variable_number() {
  return static_cast<int>(std::lround(std::clamp(operand().known(), -kLargestNumber, kLargestNumber)));
}

}  // namespace shoptwin::nc
