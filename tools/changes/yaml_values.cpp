#include "tools/changes/yaml_values.hpp"

#include "scenarios/document/overlay.hpp"
#include "scenarios/document/yaml_reader.hpp"
#include "scenarios/document/yaml_writer.hpp"

namespace shoptwin::changes {
namespace {

Json json_of(const Node& node) {
  if (node.is(Node::Kind::text)) return node.text;
  if (!node.is(Node::Kind::map) && !node.is(Node::Kind::list)) return nullptr;
  Json value = node.is(Node::Kind::map) ? Json::object() : Json::array();
  for (const Node& child : node.entries())
    (value.is_object() ? value[child.key] : value.emplace_back()) = json_of(child);
  return value;
}

}  // namespace

Node node_of(const Json& value) {
  if (value.is_null()) return Node::of(Node::Kind::null, {});
  if (!value.is_structured()) return Node::of(value.is_string() ? value.get<std::string>() : value.dump());
  std::vector<Node> children;
  for (const auto& [key, inner] : value.items()) children.push_back(node_of(inner).as(value.is_object() ? key : ""));
  return Node::of(value.is_object() ? Node::Kind::map : Node::Kind::list, std::move(children));
}

Json values_of_yaml(const std::string& text, const std::string& file) {
  const Source source{file, {}};
  Problems problems;
  const Json values = json_of(read_yaml(text, source, problems));
  problems.stop_on_errors();
  return values.is_object() ? values : Json::object();
}

std::string yaml_of(const Json& overlay) { return yaml_document(node_of(overlay)); }

Json laid_over(const Json& lower, const Json& upper) { return json_of(lay_over(node_of(lower), node_of(upper))); }

const Node* value_at(const Node& root, const Path& path) {
  const Node* at = &root;
  for (const std::string& key : path) at = at != nullptr ? at->find(key) : nullptr;
  return at;
}

std::span<const Node> entries_at(const Node& root, const Path& path) {
  const Node* map = value_at(root, path);
  return map != nullptr && map->is(Node::Kind::map) ? map->entries() : std::span<const Node>();
}

std::string text_at(const Node& root, const Path& path) {
  const Node* value = value_at(root, path);
  return value != nullptr ? value->text : "";
}

}  // namespace shoptwin::changes
