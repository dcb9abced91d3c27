#pragma once

// The page holds its overlays as JSON values. They become YAML only through the scenario's own writer, which quotes
// whatever a name holds.

#include "reports/text/json_text.hpp"
#include "scenarios/document/node.hpp"

namespace shoptwin::changes {

/// The keys that lead to a value. A place in a list is its number, from 0.
using Path = std::vector<std::string>;

Node node_of(const Json& value);
/// Every scalar comes back as text. Throws an InputError that names `file`.
Json values_of_yaml(const std::string& text, const std::string& file);
std::string yaml_of(const Json& overlay);
/// By the scenario's rules for overlays.
Json laid_over(const Json& lower, const Json& upper);
/// `{add: [item]}`.
inline Json addition_of(const Json& item) { return {{"add", Json::array({item})}}; }

/// Null if there is nothing at the path. It goes through maps only.
const Node* value_at(const Node& root, const Path& path);
/// The entries of the map at the path; none if there is no such map.
std::span<const Node> entries_at(const Node& root, const Path& path);
/// Empty unless there is a text at the path.
std::string text_at(const Node& root, const Path& path);

}  // namespace shoptwin::changes
