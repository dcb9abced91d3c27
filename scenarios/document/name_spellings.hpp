#pragma once

#include <string>
#include <unordered_map>
#include <unordered_set>

namespace shoptwin {

/// The accepted spellings of the names of one kind of thing, for finding the one that another spelling stands for.
class NameSpellings {
 public:
  NameSpellings() = default;
  NameSpellings(NameSpellings&&) = default;
  NameSpellings& operator=(NameSpellings&&) = default;

  /// Accepts a name as it is spelt, even if it has a twin already.
  void add(std::string_view name);
  /// Lets `alias`, in any spelling, stand for an accepted name. It has no effect if the alias is itself a spelling of
  /// an accepted name, or if `name` is not accepted.
  void add_alias(std::string_view alias, std::string_view name);
  bool has(std::string_view name) const { return accepted_.contains(std::string(name)); }
  /// The name itself if it is accepted, or else the first accepted one with the same `spelling_key`; null if there is
  /// none.
  const std::string* find(std::string_view name) const;
  /// As `find`, but a name without a twin is accepted from now on.
  const std::string& find_or_add(std::string_view name);

 private:
  std::unordered_set<std::string> accepted_;
  std::unordered_map<std::string, const std::string*> by_key_;
};

}  // namespace shoptwin
