#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "planner/core/ids.hpp"
#include "planner/core/random_stream.hpp"

namespace shoptwin {

/// Writes YAML by chance. Each draw is a statement of its own, because compilers order arguments differently.
class RandomYaml {
 public:
  explicit RandomYaml(int seed) : random(seed) {}

  RandomYaml& operator<<(const std::string& more) {
    text += more;
    return *this;
  }
  std::string between(int least, int most) { return std::to_string(least + random.below(most - least + 1)); }
  /// From one to `most` different names, each a prefix and a number below `count`.
  std::string some(const std::string& prefix, int count, int most, int least = 1) {
    std::vector<std::string> names;
    for (const int wanted = std::min(count, least + random.below(most - least + 1)); count_of(names) < wanted;) {
      if (const std::string name = prefix + between(0, count - 1); !contains(names, name)) names.push_back(name);
    }
    return fmt::format("[{}]", fmt::join(names, ", "));
  }
  void maybe(double probability, const std::string& key, const std::string& value) {
    if (random.chance(probability)) text += key + ": " + value + ", ";
  }

  RandomStream random;
  std::string text;
};

}  // namespace shoptwin
