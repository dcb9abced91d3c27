#include "scenarios/import/account.hpp"

#include <algorithm>

namespace shoptwin {

std::size_t TableAccount::rows_skipped() const {
  std::size_t total = 0;
  for (const auto& [reason, count] : skipped) total += count;
  return total;
}

void TableAccount::leave_out(const std::string& name, const std::string& reason) {
  const auto further = contents->further_rows.find(name);
  const std::size_t count = std::min(rows, 1 + (further == contents->further_rows.end() ? 0 : further->second));
  rows -= count;
  skipped[reason] += count;
  std::erase_if(first_rows, [&](const std::vector<Node>& row) { return row.front().text == name; });
}

}  // namespace shoptwin
