#include "tests/support/generated.hpp"

#include <fmt/format.h>

#include "planner/dice.hpp"
#include "sim/schedule.hpp"

namespace shoptwin {
namespace {

/// Writes YAML by chance. Each throw is a statement of its own, because compilers order arguments differently.
class Writer {
 public:
  explicit Writer(int seed) : dice(seed) {}

  Writer& operator<<(const std::string& more) {
    text += more;
    return *this;
  }
  std::string between(int least, int most) { return std::to_string(least + dice.below(most - least + 1)); }
  /// From one to `most` different names, each a prefix and a number below `count`.
  std::string some(const std::string& prefix, int count, int most, int least = 1) {
    std::vector<std::string> names;
    for (const int wanted = std::min(count, least + dice.below(most - least + 1)); count_of(names) < wanted;) {
      if (const std::string name = prefix + between(0, count - 1); !contains(names, name)) names.push_back(name);
    }
    return fmt::format("[{}]", fmt::join(names, ", "));
  }
  void maybe(double probability, const std::string& key, const std::string& value) {
    if (dice.chance(probability)) text += key + ": " + value + ", ";
  }

  Dice dice;
  std::string text;
};

std::string duration(Writer& out, int most, bool chance) {
  const std::string mean = out.between(1, most);
  return chance && out.dice.chance(0.3) ? "{distribution: exponential, mean: " + mean + "}" : mean;
}

void write_machine(Writer& out, int number, bool chance) {
  const bool supplier = number == 3;
  out << fmt::format("  m{}: {{count: ", number) << (supplier ? "unlimited" : out.between(1, 3)) << ", ";
  out.maybe(0.5, "calendar", out.dice.chance(0.5) ? "days" : "long");
  out.maybe(0.7, "setup_time", duration(out, 30, chance));
  out.maybe(0.5, "load_time", duration(out, 3, chance));
  out.maybe(0.5, "tool_change_time", "1");
  if (out.dice.chance(0.5)) {
    out << "crew: " << out.some("c", 2, 2) << ", ";
    out.maybe(0.4, "attended", "true");
  }
  out.maybe(0.3, "setup_crew", "c0");
  out.maybe(0.3, "changeovers", "{a: {b: 7}, b: {a: 3}}");
  if (out.dice.chance(0.4)) {
    out << "failures: {between: " << duration(out, 200, chance) << ", repair: " << duration(out, 40, chance);
    out << (out.dice.chance(0.5) ? ", clock: open}, " : "}, ");
  }
  out.maybe(0.3, "maintenance",
            supplier ? "[{from: 500, to: 560}]" : "[{from: 400, to: 530, member: 1}, {from: 500, to: 560}]");
  out << "hourly_rate: 60}\n";
}

void write_work(Writer& out, bool chance) {
  out << "machines: " << out.some("m", 4, 2) << ", time: " << (out.dice.chance(0.1) ? "0" : duration(out, 20, chance))
      << ", ";
  out.maybe(0.6, "tools", out.some("t", 3, 2));
  out.maybe(0.2, "lot_time", duration(out, 30, chance));
  out.maybe(0.2, "setup_time", "5");
  out.maybe(0.15, "scrap", chance ? "30%" : "100%");
}

void write_parts(Writer& out, bool chance) {
  out << "parts:\n  planned:\n    family: a\n    clampings:\n      up: {fixture: f0, directions: d0, pieces_per_load: "
      << out.between(1, 3)
      << "}\n      down: {fixture: f1, directions: d1}\n      both: {fixture: f0, directions: [d0, d1], machines: m0}\n"
      << "    operations:\n";
  for (int i = 0; i < 4; ++i) {
    out << fmt::format("      o{}: {{directions: ", i) << out.some("d", 2, 2) << ", ";
    if (i > 0) out.maybe(0.5, "after", out.some("o", i, 1));
    write_work(out, chance);
    out << "}\n";
  }
  for (int part = 0; part < 2; ++part) {
    out << fmt::format("  r{}:\n    family: {}\n    routing:\n", part, part == 0 ? "a" : "b");
    for (int step = 0; step < 3; ++step) {
      out << "      - {";
      out.maybe(0.4, "fixture", "f" + out.between(0, 1));
      out.maybe(0.2, "pieces_per_load", "2");
      write_work(out, chance);
      out << "}\n";
    }
  }
}

}  // namespace

std::string generated_part(int seed, int operations) {
  Writer out(seed);
  out << fmt::format("planning: {{objective: {}, costs: {{setup: 9.5, machine_change: 14, tool_change: 2.25}}}}\n",
                     std::array{"setups", "cost", "time"}[seed % 3]);
  out << "simulation: {move_time: 4}\norders: {A: {part: p, quantity: 5}}\nfixtures: {f: {setup_time: 3, load_time: "
         "1}}\nmachines:\n";
  for (int m = 0; m < 2; ++m) {
    out << fmt::format("  m{}: {{", m);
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
    if (out.dice.chance(0.6)) {
      out << "feature: f" << out.between(0, 1) << ", ";
      out.maybe(0.5, "stage", std::array{"rough", "semi-finish", "finish"}[3 * i / operations]);
    }
    out << "}\n";
  }
  if (out.dice.chance(0.5)) out << "    same_setup: " << out.some("o", operations, 3, 2) << "\n";
  if (out.dice.chance(0.5)) out << "    one_of: " << out.some("o", operations, 2, 2) << "\n";
  return out.text;
}

std::string generated_shop(int seed, Ingredients may_have) {
  Writer out(seed);
  const bool chance = may_have.chance && out.dice.chance(0.6);
  const bool horizon = may_have.horizon && out.dice.chance(0.4);
  out << "start: 2027-03-26 05:00\ntimezone: Europe/Berlin\ncalendars:\n"
         "  days: {shifts: {days: mon-fri, from: '06:00', to: '14:00'}, extra: {from: 2027-03-27 08:00, to: 2027-03-27 "
         "11:00}}\n"
         "  long: {shifts: {days: mon-sat, from: '10:00', to: '04:00'}, closed: 2027-03-29}\n"
         "crews: {c0: {calendar: days}, c1: {count: 2, calendar: long}}\n"
         "tools: {t0: {count: 1, life: 60, replace_time: 2, price: 5}, t1: {life: 45, replace_time: 1, price: 2}, t2: "
         "{count: 2}}\n";
  out << "fixtures: {f0: {count: 1, setup_time: 4}, f1: {count: " << out.between(1, 3)
      << ", load_time: 1}}\nmachines:\n";
  for (int m = 0; m < 4; ++m) write_machine(out, m, chance);
  write_parts(out, chance);
  out << "orders:\n  begun: {part: r0, quantity: 7, lot_size: 3, at_setup: " << out.between(1, 3)
      << ", pieces_done: " << out.between(0, 7) << "}\n";
  for (int order = 0; order < 3; ++order) {
    out << fmt::format("  W{}: {{part: r{}, quantity: 9, ", order, order % 2);
    out.maybe(0.5, "lot_size", out.between(2, 4));
    out.maybe(0.25, "closed", "op10");
    out.maybe(0.25, "back", out.between(0, 2000));
    out << "progress: {op10: " << out.between(0, 9) << ", op20: " << out.between(0, 6)
        << ", op30: " << out.between(0, 3) << "}}\n";
  }
  for (int order = 0; order < 7; ++order) {
    out << fmt::format("  O{}: {{part: {}, quantity: ", order, std::array{"planned", "r0", "r1"}[order % 3])
        << out.between(1, 8) << ", ";
    out.maybe(0.3, "lot_size", "2");
    out.maybe(0.5, "release", out.between(0, 900));
    out.maybe(0.7, "due", out.between(100, 6000));
    out.maybe(0.2, "priority", "1");
    out << "}\n";
  }
  if (horizon && chance)
    out << "arrivals: {walk-in: {every: {distribution: exponential, mean: 400}, parts: {r1: 60%, planned: 40%}, "
           "due_after: 1d}}\n";
  out << "simulation: {replications: 1, dispatch: " << std::string(kDispatchNames[seed % kDispatchNames.size()])
      << ", ";
  out.maybe(0.5, "move_time", duration(out, 10, chance));
  if (horizon) out << "horizon: " << out.between(700, 9000) << ", ";
  if (horizon) out.maybe(0.5, "warmup", "450");
  return (out << "}\n").text;
}

}  // namespace shoptwin
