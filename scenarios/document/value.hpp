#pragma once

#include <unordered_map>

#include "planner/core/ids.hpp"
#include "planner/core/random_duration.hpp"
#include "scenarios/document/node.hpp"
#include "scenarios/document/spelling.hpp"
#include "sim/model/wall_clock.hpp"

namespace shoptwin {

/// The names of one kind of thing, for turning what the user typed into an id.
class Names {
 public:
  /// `noun` is like "machine"; `home` says where such things are defined.
  Names(std::string noun, std::string home) : noun_(std::move(noun)), home_(std::move(home)) {}

  /// The number of the name, which is the next one if the name is new.
  std::size_t add(const std::string& name);
  bool has(const std::string& name) const { return numbers_.contains(name); }
  /// Failing the name as it is, one that differs only in having full-width letters or not.
  std::optional<std::size_t> lookup(const std::string& name) const;
  /// The names in a text like "mill, lathe" if any is known and the whole is not; otherwise the text alone.
  std::vector<std::string> split(const std::string& text) const;
  std::optional<std::string> near_miss(const std::string& name) const { return shoptwin::near_miss(name, names_); }
  /// Nothing, and an error with a near match, if there is no such name.
  std::optional<std::size_t> find(const std::string& name, const Origin& origin, Problems& problems) const;

 private:
  std::string noun_;
  std::string home_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::unordered_map<std::string, std::size_t> narrowed_;
  std::vector<std::string_view> names_;
};

/// A value of a scenario, perhaps absent, to be read as some type. What is absent gives nothing. What is wrong notes an
/// error and gives nothing too, so that reading goes on and finds the other errors.
class Value {
 public:
  Value(const Node* node, Problems& problems, std::string_view label = {})
      : node_(node),
        problems_(&problems),
        label_(node != nullptr && label.empty() ? std::string_view(node->key) : label) {}

  explicit operator bool() const { return node_ != nullptr; }
  bool is(Node::Kind kind) const { return node_ != nullptr && node_->is(kind); }
  const Node& node() const { return *node_; }
  const std::string& key() const { return node_->key; }
  Origin origin() const { return node_ != nullptr ? node_->origin : Origin{}; }
  /// It is from an export or a stored run, which the user cannot well edit.
  bool is_recorded() const { return origin().source != nullptr && origin().source->is_record; }
  Problems& problems() const { return *problems_; }
  /// Notes "LABEL: 'TEXT' why".
  void refuse(std::string_view why) const;
  /// If the key is there, notes "`LABEL` has no effect why".
  void warn_of_no_effect(std::string_view why) const;

  /// This as a map of the kind with that id in keys.cpp; any other key is an error.
  const Value& with_keys(std::string_view id) const;
  Value operator[](std::string_view name) const { return {node_ != nullptr ? node_->find(name) : nullptr, *problems_}; }
  /// As `[]`, but it is an error if the key is absent.
  Value needs(std::string_view name) const;
  /// The entries of a map of names.
  std::vector<Value> entries() const;
  std::vector<Value> items() const;

  std::optional<std::string> text() const;
  std::optional<bool> flag() const;
  std::optional<double> number(double least, double most) const;
  std::optional<int> whole(int least, int most) const;
  std::optional<double> share(double least_percent = 0, double most_percent = 100) const;
  std::optional<Duration> duration() const;
  std::optional<Duration> positive_duration() const;
  /// Zero where absent.
  RandomDuration random_duration() const;
  std::optional<Instant> instant(const WallClock& clock, bool end_of_day) const;
  /// The place of the word among these; case does not matter, nor `_` or a space for `-`.
  std::optional<std::size_t> word(std::span<const std::string_view> words) const;

  template <class Enum, std::size_t kCount>
  Enum choice(const std::array<std::string_view, kCount>& words, Enum fallback) const {
    const auto place = word(words);
    return place ? static_cast<Enum>(*place) : fallback;
  }
  template <class Key>
  Key id(const Names& names) const {
    const auto name = text();
    const auto number = name ? names.find(*name, origin(), *problems_) : std::nullopt;
    return number ? Key(*number) : Key();
  }
  /// The id of this entry's key.
  template <class Key>
  Key key_id(const Names& names) const {
    const auto number = names.find(key(), node_->key_origin(), *problems_);
    return number ? Key(*number) : Key();
  }
  /// Each id once, in the order listed.
  template <class Key>
  std::vector<Key> ids(const Names& names) const {
    std::vector<Key> all;
    for (const Value& item : items()) {
      const Key one = item.id<Key>(names);
      if (one && !contains(all, one)) {
        all.push_back(one);
      } else if (one) {
        problems_->warning(item.origin(), "{}: {} is listed twice, but counts only once; remove one", printable(label_),
                           in_quotes(item.node().text));
      }
    }
    return all;
  }

 private:
  template <class Type>
  std::optional<Type> accept(const Parsed<Type>& parsed) const {
    if (!parsed.value) refuse(parsed.fault);
    return parsed.value;
  }
  bool is_text() const;
  /// The error lists the keys of the kind of map with that id, if one is given.
  bool is_map(std::string_view keys = {}) const;
  RandomDuration distribution() const;

  const Node* node_;
  Problems* problems_;
  std::string_view label_;
};

}  // namespace shoptwin
