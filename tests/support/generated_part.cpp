#include <array>

#include "tests/support/generated.hpp"
#include "tests/support/random_yaml.hpp"

namespace shoptwin {

std::string generated_part(int seed, int operations) {
  RandomYaml out(seed);
  out << fmt::format("planning: {{objective: {}, costs: {{setup: 9.5, machine_change: 14, tool_change: 2.25}}}}\n",
                     std::array{"setups", "cost", "time"}[seed % 3]);
  out << "simulation: {move_time: 4}\norders: {A: {part: p, quantity: 5}}\nfixtures: {f: {setup_time: 3, load_time: "
         "1}}\nmachines:\n";
  for (int m = 0; m < 2; ++m) {
    out << fmt::format("  m{}: {{", m);
    if (seed % 6 == 5) out.maybe(0.5, "efficiency", "80%");
    out.maybe(0.4, "magazine", out.between(1, 2));
    out.maybe(0.6, "tool_change_time", out.between(1, 3));
    out << "setup_time: " << out.between(0, 9) << ", cost_per_operation: " << out.between(1, 9) << "}\n";
  }
  out << "tools: {t0: {life: 4, cost_per_operation: 0.5}, t1: {cost_per_operation: 3}, t2: {}}\nparts:\n  p:\n    "
         "clampings:\n";
  for (int c = 0; c < 3; ++c) {
    out << fmt::format("      c{}: {{directions: ", c) << (c < 2 ? fmt::format("d{}", c) : "[d0, d1]") << ", ";
    out.maybe(0.4, "fixture", "f");
    out.maybe(0.3, "pieces_per_load", "2");
    out.maybe(0.25, "machines", out.some("m", 2, 1));
    out.maybe(0.3, "after", out.some("o", operations, 1));
    out.maybe(0.3, "before", out.some("o", operations, 2));
    out << "}\n";
  }
  out << "    operations:\n";
  for (int i = 0; i < operations; ++i) {
    out << fmt::format("      o{}: {{machines: ", i) << out.some("m", 2, 2) << ", time: " << out.between(1, 5) << ", ";
    out.maybe(0.85, "directions", out.some("d", 2, 2));
    out.maybe(0.8, "tools", out.some("t", 3, 2));
    if (i > 0) out.maybe(0.4, "after", out.some("o", i, 2));
    if (seed % 6 == 5) {
      out.maybe(0.4, "wait_time", out.between(1, 20));
      out.maybe(0.4, "move_time", out.between(0, 15));
      out.maybe(0.2, "rework", "{share: 50%, time: 3}");
    }
    if (out.random.chance(0.6)) {
      out << "feature: f" << out.between(0, 1) << ", ";
      out.maybe(0.5, "stage", std::array{"rough", "semi-finish", "finish"}[3 * i / operations]);
    }
    out << "}\n";
  }
  if (out.random.chance(0.5)) out << "    same_setup: " << out.some("o", operations, 3, 2) << "\n";
  if (out.random.chance(0.5)) out << "    one_of: " << out.some("o", operations, 2, 2) << "\n";
  return out.text;
}

}  // namespace shoptwin
