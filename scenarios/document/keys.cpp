#include "scenarios/document/keys.hpp"

#include <nlohmann/json.hpp>

namespace shoptwin {
namespace {

Keys keys_in(const nlohmann::ordered_json& definition, std::string_view noun) {
  Keys keys{noun, {}};
  for (const auto& [name, type] : definition.at("properties").get_ref<const nlohmann::ordered_json::object_t&>()) {
    // YAML's merge key is there for editors; the loader never sees it.
    if (name != "<<") keys.names.emplace_back(name);
  }
  return keys;
}

}  // namespace

const std::map<std::string_view, Keys>& all_keys() {
  static const nlohmann::ordered_json schema = nlohmann::ordered_json::parse(schema_text());
  static const std::map<std::string_view, Keys> keys = [] {
    std::map<std::string_view, Keys> all{{"scenario", keys_in(schema, "a scenario")}};
    for (const auto& [id, definition] : schema.at("definitions").get_ref<const nlohmann::ordered_json::object_t&>()) {
      if (definition.contains("properties"))
        all[id] = keys_in(definition, definition.at("title").get_ref<const std::string&>());
    }
    return all;
  }();
  return keys;
}

}  // namespace shoptwin
