#include "planner/nc/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "planner/core/words.hpp"

namespace shoptwin::nc {

void Warnings::add(std::string_view message) {
  const auto same = std::ranges::find_if(entries_, [&](const Entry& entry) { return entry.first.message == message; });
  if (same != entries_.end()) {
    ++same->repeats;
  } else if (entries_.size() < kMostKept) {
    entries_.push_back({here(std::string(message))});
  } else if (entries_.size() == kMostKept) {
    entries_.push_back({here("there are more warnings from this line on, which are not shown")});
  }
}

std::vector<Remark> Warnings::all() const {
  std::vector<Remark> remarks;
  for (const auto& [first, repeats] : entries_) {
    remarks.push_back(first);
    if (repeats > 0) remarks.back().message += fmt::format(" (and {})", counted(repeats, "more time"));
  }
  return remarks;
}

}  // namespace shoptwin::nc
