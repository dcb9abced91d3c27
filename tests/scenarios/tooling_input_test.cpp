// What is refused or warned of among the keys of docs/tooling.md.
#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// The machine is on line 1 and the step on line 2.
std::string one_step_shop(const std::string& machine, const std::string& step) {
  return "machines: {m: {" + machine + "}, cmm: {}}\nparts: {p: {routing: {machines: m, " + step +
         "}}}\norders: {A: {part: p}}\ncrews: {ops: {count: 2}}\n"
         "tools: {a: {}, b: {life: 1h, sisters: 1}, c: {count: 1}}\n";
}

TEST(ToolingInput, EachFaultIsNamedWithItsLineAndMend) {
  struct Fault {
    const char *machine, *step, *line, *cause, *mend;
  };
  const std::vector<Fault> faults{
      {"magazine: 2, resident: [a, b]", "time: 1", ":1:", "take 3 pockets with their sisters", "list fewer"},
      {"magazine: 1, resident: a, loaded: c", "time: 1", ":1:", "resident and loaded tools", "more pockets"},
      {"count: 2, resident: c", "time: 1", ":1:", "resident in 2 machines", "raise that"},
      {"count: unlimited, loaded: a", "time: 1", ":1:", "does not go with `count: unlimited`", "remove it"},
      {"resident: z", "time: 1", ":1:", "there is no tool 'z'", ""},
      {"pool: 2, pallets: 2", "time: 1", ":1:", "does not go with `pallets`", "keep one"},
      {"pool: 2, charge: {pieces: 5}", "time_per_load: 1", ":1:", "does not go with `charge`", "keep one"},
      {"pool: 2, count: unlimited", "time: 1", ":1:", "does not go with `count: unlimited`", "number of machines"},
      {"pool: 0", "time: 1", ":1:", "pool", "1"},
      {"prove_out_time: 5", "time: 1", ":1:", "is for a machine with a `pool`", "`setup_time`"},
      {"crew: ops", "time: 1, people: 3", ":2:", "more than the 2 in ops", "raise the crew's `count`"},
      {"", "time: 1, people: 2", ":2:", "needs a `crew`", "name one"},
      {"", "time: 1, crew: welders", ":2:", "there is no crew 'welders'", ""},
      {"", "time: 1, tools: a, tool_set: [b, c]", ":2:", "does not go with `tools`", "keep `tool_set`"},
      {"", "time: 1, tool_set: {a: 1, b: 2}", ":2:", "`tool_set`", "remove"},
      {"", "tool_set: {a: 1, b: }", ":2:", "has no time", "write them as a list"},
      {"charge: {pieces: 5}", "time_per_load: 1, tool_set: [a]", ":2:", "tool_set", "`charge`"},
  };
  for (const Fault& fault : faults) {
    EXPECT_THAT(errors_of(one_step_shop(fault.machine, fault.step)),
                AllOf(HasSubstr(std::string("shop.yaml") + fault.line), HasSubstr(fault.cause), HasSubstr(fault.mend)))
        << fault.machine << " / " << fault.step;
  }
}

TEST(ToolingInput, AListOfToolsIsQuestionedUntilItIsConfirmed) {
  const auto said = [](const std::string& step) { return said_of({{"shop.yaml", one_step_shop("", step)}}); };
  EXPECT_THAT(said("time: 1min, tools: [a, b]"), HasSubstr("write `tool_set` instead"));
  EXPECT_THAT(said("time: 1min, tools: [a, b], any_tool: true"), Not(HasSubstr("tool_set")));
}

}  // namespace
}  // namespace shoptwin
