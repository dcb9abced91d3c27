#pragma once

#include <deque>

#include "tools/changes/change.hpp"

namespace shoptwin::changes {

/// Lays changes over a scenario one after the other, and gathers them into one overlay that has the same effect.
/// It looks only at the tree. Whether the result is a sound scenario is for the loader to say.
class Stack {
 public:
  /// `files` is the scenario with its exports, and without any change.
  explicit Stack(Node files) : shop_(std::move(files)) {}

  /// Throws a Misfit, and is then as it was. A change that `is_new` is refused where an older one would only be idle.
  Effect add(const Json& change, bool is_new);

  /// The scenario with the changes so far.
  const Node& shop() const { return shop_; }
  /// The overlay for the files. Each of its values has the origin that it has in its change's Effect.
  const Node& overlay() const { return overlay_; }
  /// The file of the adopted plans, which the overlay must include; empty if there are none.
  const std::string& plans_file() const { return plans_file_; }

 private:
  Node overlay_in(const std::string& yaml);
  Effect effect_of(const Json& change, bool is_new);
  Effect effect_of_order(const Json& change, const Node& overlay, bool is_new) const;
  bool is_from_a_change(const Node& node) const;

  /// Copies of a stack share these, which their Nodes point into.
  std::shared_ptr<std::deque<Source>> sources_ = std::make_shared<std::deque<Source>>();
  Node shop_;
  Node files_ = shop_;
  Node overlay_ = Node::map({});
  std::string plans_file_;
};

}  // namespace shoptwin::changes
