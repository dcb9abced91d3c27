#pragma once

// A message names a file, a line and a column. A form needs the path of the value that stands there.

#include "tools/changes/yaml_values.hpp"

namespace shoptwin::changes {

/// A file, a line and a column.
using Place = std::tuple<std::string_view, int, int>;

inline Place place_of(const Origin& origin) {
  return {origin.source != nullptr ? std::string_view(origin.source->name) : "", origin.line, origin.column};
}

/// The path of the innermost value or key that is written at this place; nothing if the tree has none.
std::optional<Path> path_to(const Node& root, const std::string& file, int line, int column);
inline std::optional<Path> path_to(const Node& root, const Diagnostic& message) {
  return path_to(root, message.file, message.line, message.column);
}

/// As `value_at`, but it also goes through lists, and finds a null.
const Node* node_along(const Node& root, const Path& path);

}  // namespace shoptwin::changes
