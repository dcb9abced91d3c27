#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace shoptwin::nc {

/// The present block is wrong, so that a control would stop at it too. The interpreter adds the file and the line.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The present block may be right, but its time cannot be known. The user may allow it to be skipped. The message gives
/// only the cause, because the mend is always the same.
class NotUnderstood : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A program's text for a message: in quotes, shortened, and with `?` for each byte that is not printable ASCII.
inline std::string excerpt(std::string_view text) {
  constexpr std::size_t kMostShown = 30;
  std::string shown = "'";
  for (const char letter : text.substr(0, kMostShown)) shown += letter >= ' ' && letter <= '~' ? letter : '?';
  return shown + (text.size() > kMostShown ? "...'" : "'");
}

}  // namespace shoptwin::nc
