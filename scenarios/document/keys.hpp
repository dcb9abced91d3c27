#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace shoptwin {

/// The keys that one kind of map takes. They are declared in scenario.schema.json, which is built into the program.
struct Keys {
  std::string_view noun;  ///< As in "a machine has no key ...".
  std::vector<std::string_view> names;
};

/// Every kind of map in a scenario, by the name of its definition in the schema; the whole is `scenario`.
const std::map<std::string_view, Keys>& all_keys();
inline const Keys& keys_of(std::string_view id) { return all_keys().at(id); }

/// The JSON Schema.
std::string_view schema_text();

}  // namespace shoptwin
