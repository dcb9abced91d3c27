#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "planner/nc/program.hpp"

namespace shoptwin::nc {

/// Collects warnings. Each message is kept once, with the first line that caused it and a count of the repeats.
class Warnings {
 public:
  /// Says which block the next warnings are about. The name must outlive them.
  void move_to(const std::string& file, int line) {
    file_ = &file;
    line_ = line;
  }
  /// The message at the present block.
  Remark here(std::string message) const { return {*file_, line_, std::move(message)}; }
  void add(std::string_view message);
  std::vector<Remark> all() const;

 private:
  static constexpr std::size_t kMostKept = 50;

  struct Entry {
    Remark first;
    long long repeats = 0;
  };

  const std::string* file_ = nullptr;
  int line_ = 0;
  std::vector<Entry> entries_;
};

}  // namespace shoptwin::nc
