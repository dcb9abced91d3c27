#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {

/// A value of a scenario as it was written, with where. Copies share their children, which never change.
struct Node {
  /// `blank` is a key with nothing behind it. `null` stays in a map in place of what it removed, and counts as absent.
  enum class Kind : char { blank, null, text, list, map };

  std::string key;  ///< Within a map.
  std::string text;
  std::shared_ptr<const std::vector<Node>> children;
  Origin origin;
  int key_line = 0;
  int key_column = 0;
  Kind kind = Kind::blank;
  /// It was read as a number in its file's time unit, which a copy outside that file must spell out.
  mutable bool in_time_unit = false;

  static Node of(std::string text, const Origin& origin = {});
  static Node of(Kind kind, std::vector<Node> children, const Origin& origin = {});
  static Node list(std::vector<Node> items) { return of(Kind::list, std::move(items)); }
  static Node map(std::vector<Node> entries) { return of(Kind::map, std::move(entries)); }
  /// This value as an entry of a map.
  Node as(std::string name) &&;

  bool is(Kind other) const { return kind == other; }
  Origin key_origin() const { return key_line > 0 ? Origin{origin.source, key_line, key_column} : origin; }
  std::span<const Node> entries() const { return children ? std::span(*children) : std::span<const Node>(); }
  /// Whether it is like `extra: {add: [...]}`, which lengthens the list below it where a list would replace that.
  bool is_addition() const;
  /// A list's items, or those that an addition adds; anything else but a blank is a list of itself.
  std::span<const Node> items() const;
  /// A map's entry, or null.
  const Node* find(std::string_view name) const;
  /// The same map or list, in the same place, with other children.
  Node with_entries(std::vector<Node> others) const;
  /// The same map with this entry in place of the one that has its key.
  Node with_entry(const Node& entry) const;
  Node without(std::initializer_list<std::string_view> names) const;
};

}  // namespace shoptwin
