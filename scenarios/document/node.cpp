#include "scenarios/document/node.hpp"

#include <array>

#include "planner/core/ids.hpp"

namespace shoptwin {

Node Node::of(std::string text, const Origin& origin) {
  Node node;
  node.kind = Kind::text;
  node.text = std::move(text);
  node.origin = origin;
  return node;
}

Node Node::of(Kind kind, std::vector<Node> children, const Origin& origin) {
  Node node;
  node.kind = kind;
  if (!children.empty()) node.children = std::make_shared<const std::vector<Node>>(std::move(children));
  node.origin = origin;
  return node;
}

Node Node::as(std::string name) && {
  key = std::move(name);
  return std::move(*this);
}

bool Node::is_addition() const {
  // Under any other key, `add` may be a name.
  constexpr std::array<std::string_view, 9> kListKeys{"shifts", "closed",     "extra",       "calendar", "maintenance",
                                                      "crew",   "setup_crew", "accept_late", "ignore"};
  return entries().size() == 1 && find("add") != nullptr && contains(kListKeys, key);
}

std::span<const Node> Node::items() const {
  if (is_addition()) return entries().front().items();
  if (is(Kind::list) || is(Kind::blank)) return entries();
  return {this, 1};
}

const Node* Node::find(std::string_view name) const {
  if (!is(Kind::map)) return nullptr;
  for (const Node& entry : entries()) {
    if (entry.key == name) return entry.is(Kind::null) ? nullptr : &entry;
  }
  return nullptr;
}

Node Node::with_entry(const Node& entry) const {
  std::vector<Node> others(entries().begin(), entries().end());
  *std::ranges::find(others, entry.key, &Node::key) = entry;
  return with_entries(std::move(others));
}

Node Node::without(std::initializer_list<std::string_view> names) const {
  std::vector<Node> kept;
  for (const Node& entry : entries()) {
    if (!contains(names, entry.key)) kept.push_back(entry);
  }
  return with_entries(std::move(kept));
}

Node Node::with_entries(std::vector<Node> others) const {
  Node node = *this;
  node.children = std::make_shared<const std::vector<Node>>(std::move(others));
  return node;
}

}  // namespace shoptwin
