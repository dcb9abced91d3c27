#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace shoptwin {

/// The place of one thing in its Table. A default Id names nothing, and tests false.
template <class Tag>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(std::size_t index) : value_(static_cast<std::int32_t>(index)) {}

  constexpr std::size_t index() const { return static_cast<std::size_t>(value_); }
  constexpr explicit operator bool() const { return value_ >= 0; }
  constexpr auto operator<=>(const Id&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(value_);
  }

 private:
  std::int32_t value_ = -1;
};

/// The ids of a Table, for a range-based loop.
template <class Key>
struct IdRange {
  struct Iterator {
    std::size_t index;
    Key operator*() const { return Key(index); }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };
  std::size_t count;
  std::size_t first = 0;
  Iterator begin() const { return {first}; }
  Iterator end() const { return {count}; }
};

/// Things of one kind in file order, indexed only by their own kind of Id.
template <class Key, class Value>
class Table : public std::vector<Value> {
 public:
  using Base = std::vector<Value>;
  using Base::Base;

  decltype(auto) operator[](Key id) { return Base::operator[](id.index()); }
  decltype(auto) operator[](Key id) const { return Base::operator[](id.index()); }
  IdRange<Key> ids() const { return {this->size()}; }
  Key add(Value value) {
    this->push_back(std::move(value));
    return Key(this->size() - 1);
  }
};

/// A group of identical machines; one member of it is a number within the group.
using GroupId = Id<struct GroupTag>;
using FixtureId = Id<struct FixtureTag>;
using ToolId = Id<struct ToolTag>;
using CalendarId = Id<struct CalendarTag>;
using CrewId = Id<struct CrewTag>;
using FamilyId = Id<struct FamilyTag>;
/// Operations, clampings and directions are numbered within their part.
using OperationId = Id<struct OperationTag>;
using ClampingId = Id<struct ClampingTag>;
using DirectionId = Id<struct DirectionTag>;

template <class Range, class Value>
bool contains(const Range& range, const Value& value) {
  for (const auto& item : range) {
    if (item == value) return true;
  }
  return false;
}

template <class Range>
int count_of(const Range& range) {
  return static_cast<int>(range.size());
}

}  // namespace shoptwin
