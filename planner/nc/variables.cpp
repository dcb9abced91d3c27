#include "planner/nc/variables.hpp"

#include <fmt/core.h>

#include "planner/nc/fault.hpp"

namespace shoptwin::nc {
namespace {

constexpr int kFirstRetained = 500;  ///< The common variables from here on survive a reset.
constexpr int kAlarmVariable = 3000;

void check_is_common(int number) {
  // Haas numbers its common variables from 10000 as well.
  if ((number > Variables::kLastLocal && number < 1000) || (number >= 10'000 && number < 11'000)) return;
  throw NotUnderstood(fmt::format("#{} is a system variable, which only the machine knows", number));
}

}  // namespace

double MacroValue::known() const {
  if (needs_variable == 0) return number;
  throw NotUnderstood(fmt::format("this block depends on #{}, which the program has not set", needs_variable));
}

Variables::Locals Variables::vacant_locals() {
  Locals locals;
  locals.fill(MacroValue::vacant());
  return locals;
}

MacroValue Variables::get(int number) const {
  if (number >= 0 && number <= kLastLocal) return locals_.back()[number];
  check_is_common(number);
  if (const auto found = common_.find(number); found != common_.end()) return found->second;
  return number < kFirstRetained ? MacroValue::vacant() : MacroValue{0, false, number};
}

void Variables::set(int number, MacroValue value) {
  if (number == 0) throw Fault("#0 is always vacant; assign to another variable");
  if (number == kAlarmVariable) throw Fault("the program stops here with an alarm (#3000); check what leads to it");
  if (number > 0 && number <= kLastLocal) {
    locals_.back()[number] = value;
  } else {
    check_is_common(number);
    common_[number] = value;
  }
  ++assignments_;
}

}  // namespace shoptwin::nc
