#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

namespace shoptwin::nc {

/// What a macro variable holds, or an expression gives.
struct MacroValue {
  double number = 0;
  /// Nothing was assigned. Arithmetic takes it as 0, and a word with such a value is left out.
  bool is_vacant = false;
  /// If not 0, the value depends on this variable, which the machine keeps from earlier programs. That matters only
  /// where the value is used, so a program may count its parts in one.
  int needs_variable = 0;

  static constexpr MacroValue vacant() { return {0, true}; }
  /// The number, for a use that could change the time. Throws NotUnderstood if only the machine knows it.
  double known() const;
};

/// The macro variables: #1 to #33 for each macro call, and the common ones.
class Variables {
 public:
  static constexpr int kLastLocal = 33;
  using Locals = std::array<MacroValue, kLastLocal + 1>;
  static Locals vacant_locals();

  // These two throw NotUnderstood for a system variable.
  MacroValue get(int number) const;
  void set(int number, MacroValue value);

  void enter_macro(const Locals& arguments) { locals_.push_back(arguments); }
  void leave_macro() { locals_.pop_back(); }
  bool is_in_macro() const { return locals_.size() > 1; }
  /// How many assignments there have been. A loop that makes none can never end.
  std::int64_t assignments() const { return assignments_; }

 private:
  std::vector<Locals> locals_{vacant_locals()};
  std::map<int, MacroValue> common_;
  std::int64_t assignments_ = 0;
};

}  // namespace shoptwin::nc
