#include "tools/changes/places.hpp"

#include <algorithm>

#include "scenarios/document/spelling.hpp"

namespace shoptwin::changes {
namespace {

bool find_path(const Node& node, const Place& sought, Path& path) {
  std::size_t number = 0;
  for (const Node& child : node.entries()) {
    path.push_back(node.is(Node::Kind::map) ? child.key : std::to_string(number++));
    // A map without braces begins where its first key does, and that key is the likelier to be meant.
    if (find_path(child, sought, path) || place_of(child.origin) == sought || place_of(child.key_origin()) == sought)
      return true;
    path.pop_back();
  }
  return false;
}

}  // namespace

std::optional<Path> path_to(const Node& root, const std::string& file, int line, int column) {
  Path path;
  return line > 0 && find_path(root, {file, line, column}, path) ? std::optional(path) : std::nullopt;
}

const Node* node_along(const Node& root, const Path& path) {
  const Node* at = &root;
  for (const std::string& step : path) {
    const std::span<const Node> children = at->entries();
    const auto place = at->is(Node::Kind::map)
                           ? static_cast<std::size_t>(std::ranges::find(children, step, &Node::key) - children.begin())
                       : all_digits(step) ? std::stoul(step)
                                          : children.size();
    if (place >= children.size()) return nullptr;
    at = &children[place];
  }
  return at;
}

}  // namespace shoptwin::changes
