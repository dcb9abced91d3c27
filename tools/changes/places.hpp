#pragma once

// A message names a file, a line and a column. A form needs the path of the value that stands there.

#include "tools/changes/yaml_values.hpp"

namespace shoptwin::changes {

/// The path of the innermost value or key that is written at this place; nothing if the tree has none.
std::optional<Path> path_to(const Node& root, const std::string& file, int line, int column);
inline std::optional<Path> path_to(const Node& root, const Diagnostic& message) {
  return path_to(root, message.file, message.line, message.column);
}

/// As `value_at`, but it also goes through lists, and finds a null.
const Node* node_along(const Node& root, const Path& path);

/// `written` with a unit on each bare number that the loader, in making one of the trees `read`, took for a duration.
Node with_units_spelt(const Node& written, const std::vector<Node>& read);

/// A table gives its times in milliseconds, which nobody would want to see in a form.
Node with_readable_durations(const Node& root);

}  // namespace shoptwin::changes
