// A step's NC program, in the form in which the NC reader hands it over: its tools, and their times on each machine.

#include <fmt/format.h>

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {

void read_program(const Reading& reading, const Value& step, Operation& operation) {
  const Value program = step["program"];
  if (step["allow_unknown"].flag().value_or(false) && !program)
    step["allow_unknown"].warn_of_no_effect("without a `program`; remove it");
  if (!program) return;
  if (!program.is(Node::Kind::map)) {
    // Whatever has kept a file from being read has had its own error.
    if (reading.problems().errors() == 0)
      program.refuse("has not been read as an NC program; name its file, or give its `file`, `tools` and `times`");
    return;
  }
  const Value file = program.with_keys("program").needs("file");
  operation.program = file.text().value_or("");
  if (file.is(Node::Kind::text) && operation.program.empty()) file.refuse("is empty; name the program's file");
  program.needs("times").entries();
  for (const char* key : {"tools", "tool_set"}) {
    if (step[key]) step[key].refuse("does not go with a `program`, which gives the tools; keep one of the two");
  }
  const std::vector<Value> calls = program["tools"].items();
  if (count_of(calls) > limits::kToolsInSet)
    return program.refuse(
        fmt::format("has more than {} tool calls, the limit; split the program", limits::kToolsInSet));
  for (const Value& call : calls) {
    if (const auto tool = call.id<ToolId>(reading.tools)) operation.tool_set.push_back({tool});
  }
}

std::vector<RandomDuration> read_program_times(const Reading& reading, const Value& step, GroupId machine) {
  const Value program = step["program"];
  const std::string& name = reading.shop.machines[machine].name;
  const std::size_t wanted = std::max<std::size_t>(1, program["tools"].items().size());
  const Value given = program["times"][name];
  std::vector<RandomDuration> times;
  for (const Value& time : given.items()) times.emplace_back(time.duration().value_or(kNoTime));
  if (!given) {
    program["times"].refuse(fmt::format("has none for {}, which is among the step's `machines`; add them", name));
  } else if (times.size() != wanted) {
    given.refuse(
        fmt::format("has {}, and the program needs {}; give one for each of its `tools`, or one if it has none",
                    counted(count_of(times), "time"), wanted));
  }
  times.resize(wanted);
  return times;
}

}  // namespace shoptwin
