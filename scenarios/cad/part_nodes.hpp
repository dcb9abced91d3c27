#pragma once

#include "scenarios/cad/feature_names.hpp"

namespace shoptwin {

/// Makes the values of an expansion, which all count as written where the part's `cad` is.
struct NodeMaker {
  Origin origin;

  Node text(const std::string& words) const { return Node::of(words, origin); }
  Node number(double value) const { return text(fmt::format("{:.6g}", value)); }
  Node map(std::vector<Node> entries) const { return Node::of(Node::Kind::map, std::move(entries), origin); }
  Node list(const std::vector<std::string>& words) const;
};

/// What a process and the user's corrections come to.
struct PartNodes {
  /// `operations`, `clampings`, `same_setup` and `accept_faces`, as far as there are any.
  std::vector<Node> entries;
  /// The features all of whose operations the user has removed.
  std::vector<int> without_operations;
  /// The features that the user's own operations name.
  std::vector<std::string> with_own_operations{};
};

/// Writes a process as a part's keys, and lays over them what the user wrote under the same keys.
PartNodes part_nodes(const geometry::Model& model, const process::Process& process, const Value& part,
                     FeatureNames& names, const NodeMaker& make);

}  // namespace shoptwin
