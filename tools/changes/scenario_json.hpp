#pragma once

#include <string>

#include "scenarios/document/node.hpp"

namespace shoptwin::changes {

/// Two members of a JSON object, as text without its braces: `scenario`, with the keys of each map in file order, and
/// `order`. File order breaks ties, and JavaScript sorts keys like "1020" as it parses them. So `order` has the `path`
/// and the `names` of each map with such a key.
///
/// It is written as text, because the library's ordered objects take quadratic time for many orders.
std::string scenario_members(const Node& root);

}  // namespace shoptwin::changes
