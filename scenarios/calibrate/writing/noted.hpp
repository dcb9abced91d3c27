#pragma once

#include "scenarios/document/node.hpp"

namespace shoptwin::calibration {

/// YAML for people to read: a value on one line, or a map or list of such lines, each with a comment.
class Noted {
 public:
  Noted() = default;
  explicit Noted(std::string key) : key_(std::move(key)) {}

  void set(std::string key, Node value, std::string note = "");
  /// Removes the key from the map that this one is laid over, if that has it.
  void remove(const std::string& key, const Node* below);
  /// A further map or list, which is left out if it stays empty. An item of a list has no key.
  Noted& add(std::string key = "", std::string note = "");
  /// The same, unless there is one already.
  Noted& under(const std::string& key);
  bool has(std::string_view key) const;
  bool is_empty() const;

  std::string text() const;

 private:
  void write(std::string& out, std::size_t indent, bool after_dash) const;

  std::string key_;
  std::optional<Node> value_;
  std::string note_;
  std::vector<std::unique_ptr<Noted>> entries_;
};

/// To three digits.
Node duration_node(double time_s);
/// Lognormal, unless its spread is too small to matter.
Node random_node(double mean_s, double spread);
/// Equally likely values, rising.
Node values_node(const std::vector<double>& values_s);
Node share_node(double share);
inline Node count_node(int count) { return Node::of(std::to_string(count)); }

}  // namespace shoptwin::calibration
