#include "tests/support/rates.hpp"

#include <fmt/core.h>

#include "planner/core/random_stream.hpp"

namespace shoptwin {

std::string random_rates(const Shop& shop, int seed) {
  RandomStream random(seed);
  std::string text = fmt::format("quoting: {{overhead_rate: {}}}\n", 7 * random.below(3));
  const auto add_section = [&](const char* key, const auto& things, const auto& keys_of) {
    std::string entries;
    for (const auto& thing : things) entries += fmt::format("  {}: {{{}}}\n", thing.name, keys_of(thing));
    if (!entries.empty()) text += fmt::format("{}:\n{}", key, entries);
  };
  const auto up_to = [&](const char* key, int most) {
    return [&random, key, most](const auto& /*thing*/) { return fmt::format("{}: {}", key, 1 + random.below(most)); };
  };
  add_section("machines", shop.machines, [&](const MachineGroup& group) {
    const std::string rate = up_to("hourly_rate", 150)(group);
    return group.unlimited ? rate : rate + ", " + up_to("daily_cost", 300)(group);
  });
  add_section("crews", shop.crews, up_to("hourly_rate", 60));
  add_section("tools", shop.tools, up_to("price", 90));
  std::vector<Product> parts = shop.parts;
  std::erase_if(parts, [](const Product& part) { return bool{part.owner}; });
  add_section("parts", parts, up_to("material_cost", 20));
  return text;
}

Variant variant_with(const Variant& base, const std::string& overlay) {
  Problems problems;
  return read_base(base.scenario->document.with_text(overlay, "overlay.yaml", problems), problems);
}

}  // namespace shoptwin
