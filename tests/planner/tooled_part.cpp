#include "tests/planner/tooled_part.hpp"

#include <fmt/format.h>

#include <array>

#include "planner/core/ids.hpp"
#include "planner/core/random_stream.hpp"

namespace shoptwin {
namespace {

/// Each throw is a statement of its own, because compilers order arguments differently.
class TooledPart {
 public:
  TooledPart(int seed, bool keeps_tools, Pools pools) : random_(seed), keeps_tools_(keeps_tools), pools_(pools) {}

  std::string yaml(const char* objective, int operations) && {
    text_ = fmt::format("planning: {{objective: {}, costs: {{setup: 9.5, machine_change: 14, tool_change: 2.25}}}}\n",
                        objective);
    text_ +=
        "simulation: {move_time: 4}\norders: {A: {part: p, quantity: 5}}\ncrews: {one: {}, two: {count: 2}}\nfixtures: "
        "{f: {";
    number(0.7, "count", 1, 3);
    if (pools_ == Pools::some) number(0.5, "faces", 2, 3);
    if (keeps_tools_) number(0.5, "mount_time", 1, 9);
    text_ += "setup_time: 3, load_time: 1}}\ntools:\n";
    for (int tool = 0; tool < kTools; ++tool) write_tool(tool);
    text_ += "machines:\n";
    for (int machine = 0; machine < 2; ++machine) write_machine(machine);
    text_ += "parts:\n  p:\n    clampings: {c0: {directions: d0, fixture: f}, c1: {directions: [d0, d1], ";
    maybe(0.5, "fixture", "f");
    maybe(0.3, "pieces_per_load", "2");
    maybe(0.3, "before", some("o", operations, 1, 1));
    text_ += "}}\n    operations:\n";
    for (int operation = 0; operation < operations; ++operation) write_operation(operation);
    if (random_.chance(0.4)) text_ += "    same_setup: " + some("o", operations, 2, 2) + "\n";
    if (random_.chance(0.3)) text_ += "    one_of: " + some("o", operations, 2, 2) + "\n";
    return std::move(text_);
  }

 private:
  static constexpr int kTools = 4;

  int between(int least, int most) { return least + random_.below(most - least + 1); }
  void maybe(double chance, const std::string& key, const std::string& value) {
    if (random_.chance(chance)) text_ += key + ": " + value + ", ";
  }
  void number(double chance, const std::string& key, int least, int most) {
    maybe(chance, key, std::to_string(between(least, most)));
  }
  std::vector<std::string> names(const std::string& prefix, int count, int least, int most) {
    std::vector<std::string> all;
    for (const int wanted = std::min(count, between(least, most)); count_of(all) < wanted;) {
      if (const std::string name = prefix + std::to_string(random_.below(count)); !contains(all, name))
        all.push_back(name);
    }
    return all;
  }
  std::string some(const std::string& prefix, int count, int least, int most) {
    return fmt::format("[{}]", fmt::join(names(prefix, count, least, most), ", "));
  }

  /// Machine m0 may have t0 as a resident tool, and m1 t1. With a `count`, that can leave none for the other.
  void write_tool(int tool) {
    text_ += fmt::format("  t{}: {{", tool);
    number(0.3, "sisters", 1, 1);
    number(0.3, "count", 1, 3);
    number(0.15, "life", 2, 4);
    text_ += fmt::format("cost_per_operation: {}}}\n", between(0, 3));
  }

  void write_machine(int machine) {
    text_ += fmt::format("  m{}: {{crew: two, ", machine);
    number(0.7, "magazine", keeps_tools_ ? 4 : 2, 5);
    maybe(0.5, "resident", fmt::format("t{}", machine));
    number(0.6, "tool_change_time", 1, 3);
    if (keeps_tools_) {
      number(0.9, "tool_load_time", 1, 9);
      maybe(0.3, "loaded", fmt::format("t{}", 2 + machine));
    }
    if (pools_ == Pools::some && random_.chance(0.4)) {
      number(1, "pool", 1, 4);
      number(0.5, "prove_out_time", 1, 6);
      number(0.5, "load_time", 1, 12);
      number(0.5, "pallet_change_time", 1, 2);
    }
    number(1, "setup_time", 0, 9);
    text_ += fmt::format("cost_per_operation: {}}}\n", between(1, 9));
  }

  void write_operation(int operation) {
    text_ += fmt::format("      o{}: {{machines: {}, ", operation, some("m", 2, 1, 2));
    if (random_.chance(0.2)) {
      text_ += "tool_set: {";
      for (const std::string& tool : names("t", kTools, 1, 3)) number(1, tool, 1, 3);
      text_ += "}, ";
    } else {
      number(1, "time", 1, 5);
      const bool is_set = random_.chance(0.4);
      maybe(0.85, is_set ? "tool_set" : "tools", some("t", kTools, is_set ? 2 : 1, 2));
    }
    maybe(0.8, "directions", some("d", 2, 1, 2));
    if (operation > 0) maybe(0.4, "after", some("o", operation, 1, 2));
    maybe(0.4, "feature", "f");
    number(0.2, "prepare_time", 1, 9);
    number(0.2, "setup_time", 1, 5);
    number(0.2, "lot_time", 1, 9);
    const int skill = random_.below(10);
    text_ +=
        std::array{"crew: one", "crew: two", "people: 2", "setup_crew: one", "setup_crew: two", ""}[std::min(skill, 5)];
    text_ += "}\n";
  }

  RandomStream random_;
  bool keeps_tools_;
  Pools pools_;
  std::string text_;
};

}  // namespace

std::string tooled_part(int seed, int operations) {
  return TooledPart(seed, false, Pools::none).yaml(std::array{"setups", "cost", "time"}[seed % 3], operations);
}

std::string part_for_kept_tools(int seed, int operations, Pools pools) {
  return TooledPart(seed, true, pools).yaml("time", operations);
}

}  // namespace shoptwin
