#pragma once

#include "scenarios/document/node.hpp"

namespace shoptwin {

/// Lays `upper` over `lower`: maps merge key by key, `null` removes, and anything else replaces, as does a map that
/// names a distribution. With `problems`, a `null` that has nothing to remove gets a warning.
Node lay_over(const Node& lower, const Node& upper, Problems* problems = nullptr);

/// The names in a path like `parts."12.40".family`. Throws an InputError if it is none.
std::vector<std::string> split_path(std::string_view path, const Origin& origin);

/// The overlay that sets one path of `base` to the value. Throws an InputError where the path leads through a name that
/// `base` does not have.
Node overlay_for(const Node& base, const std::vector<std::string>& path, Node value, const Origin& origin);

}  // namespace shoptwin
