#pragma once

#include <string_view>
#include <vector>

namespace shoptwin {

/// The keys that one kind of map takes. `id` is also the name of its definition in the JSON Schema.
struct Keys {
  std::string_view id;
  std::string_view noun;  ///< As in "a machine has no key ...".
  std::vector<std::string_view> names;
};

/// Every kind of map in a scenario.
const std::vector<Keys>& all_keys();
const Keys& keys_of(std::string_view id);

}  // namespace shoptwin
