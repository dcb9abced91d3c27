#pragma once

#include <cstddef>
#include <functional>
#include <ranges>

namespace shoptwin {

/// What sorting needs to know of a list, whatever is in it.
class Sortable {
 public:
  virtual ~Sortable() = default;

  virtual bool goes_before(std::size_t a, std::size_t b) = 0;
  virtual void swap(std::size_t a, std::size_t b) = 0;
  /// Sorts the first `count` items. Equal ones keep their order.
  void sort(std::size_t count);
};

/// Sorts as std::ranges::stable_sort does, but compiles sooner, because all callers share one copy of the algorithm.
/// It runs a little slower, so the searches' inner loops do not use it.
template <std::ranges::random_access_range Range, class Less = std::ranges::less, class Key = std::identity>
void sort_stably(Range&& range, Less less = {}, Key key = {}) {
  class List final : public Sortable {
   public:
    List(Range& items, Less& order, Key& key_of) : first_(std::ranges::begin(items)), less_(order), key_(key_of) {}

    bool goes_before(std::size_t a, std::size_t b) override {
      return less_(std::invoke(key_, first_[a]), std::invoke(key_, first_[b]));
    }
    void swap(std::size_t a, std::size_t b) override { std::ranges::swap(first_[a], first_[b]); }

   private:
    std::ranges::iterator_t<Range> first_;
    Less& less_;
    Key& key_;
  };
  List(range, less, key).sort(std::ranges::size(range));
}

}  // namespace shoptwin
