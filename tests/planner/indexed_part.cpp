#include "tests/planner/indexed_part.hpp"

#include <array>

#include "tests/support/random_yaml.hpp"

namespace shoptwin {
namespace {

void write_indexing_machine(RandomYaml& out, int number, bool has_pallets) {
  out << fmt::format("  m{}: {{", number);
  out.maybe(0.9, "index_time", out.between(1, 4));
  out.maybe(0.5, "tool_change_time", out.between(1, 3));
  out.maybe(0.3, "magazine", out.between(1, 2));
  out.maybe(0.2, "efficiency", "80%");
  if (has_pallets) {
    out.maybe(0.9, out.random.chance(0.5) ? "pool" : "pallets", "2");
    out.maybe(0.7, "load_time", out.between(1, 15));
  }
  out << "setup_time: " << out.between(0, 25) << ", cost_per_operation: " << out.between(1, 9) << "}\n";
}

void write_time_or_program(RandomYaml& out) {
  if (out.random.chance(0.7)) {
    out << "time: " << out.between(1, 5) << ", ";
    out.maybe(0.6, "tools", out.some("t", 3, 1));
    return;
  }
  out << "program: {file: a.nc, tools: [";
  for (int call = 0; call < 3; ++call) out << "t" << out.between(0, 1) << ", ";
  out << "], times: {m0: [1, 2, " << out.between(1, 9) << "], m1: [3, 1, " << out.between(1, 5) << "]}}, ";
}

std::string part_with_indexing(int seed, int operations, const char* objective, bool has_pallets) {
  RandomYaml out(seed);
  out << fmt::format("planning: {{objective: {}, costs: {{setup: 9.5, machine_change: 14, tool_change: 2.25}}}}\n",
                     objective);
  out << "simulation: {move_time: 4}\norders: {A: {part: p, quantity: " << out.between(1, 5) << "}}\n";
  out << "fixtures: {f: {count: 2, setup_time: 3}}\n";
  out << "tools: {t0: {life: 8, cost_per_operation: 0.5}, t1: {cost_per_operation: 3}, t2: {}}\nmachines:\n";
  for (int machine = 0; machine < 2; ++machine) write_indexing_machine(out, machine, has_pallets);
  out << "parts:\n  p:\n    machines: " << out.some("m", 2, 2) << "\n";
  if (out.random.chance(0.4)) {
    --operations;
    out << (out.random.chance(0.5) ? "    first" : "    last") << ": {machines: " << out.some("m", 2, 2) << ", ";
    out.maybe(0.5, "fixture", "f");
    out.maybe(0.3, "pieces_per_load", "3");
    write_time_or_program(out);
    out << "}\n";
  }
  out << "    clampings:\n      all: {directions: [d0, d1, d2], ";
  out.maybe(0.3, "pieces_per_load", "2");
  out.maybe(0.2, "after", out.some("o", operations, 1));
  out << "}\n      some: {fixture: f, directions: " << out.some("d", 3, 2) << "}\n    operations:\n";
  for (int i = 0; i < operations; ++i) {
    out << fmt::format("      o{}: {{", i);
    write_time_or_program(out);
    out.maybe(0.9, "directions", out.some("d", 3, out.random.chance(0.5) ? 1 : 2));
    if (i > 0) out.maybe(0.5, "after", out.some("o", i, 1));
    out.maybe(0.4, "feature", out.some("f", 3, 2));
    out << "}\n";
  }
  return out.text;
}

}  // namespace

std::string indexed_part(int seed, int operations) {
  return part_with_indexing(seed, operations, std::array{"setups", "time", "cost", "time", "setups"}[seed % 5], false);
}

std::string indexed_part_on_pallets(int seed, int operations) {
  return part_with_indexing(seed, operations, "time", true);
}

}  // namespace shoptwin
