#pragma once

#include <cstdlib>
#include <string>
#include <vector>

/// Each harness gives one input to one reader. The reader may refuse it with an InputError. Any other exception, a
/// sanitizer's report, a hang or a failed `require` is a finding.
namespace shoptwin::fuzz {

void numbers(const std::string& input);
void dates(const std::string& input);
void encodings(const std::string& input);
void number_formats(const std::string& input);
void delimited(const std::string& input);
void xlsx(const std::string& input);
void ods(const std::string& input);
void xls(const std::string& input);
void tables(const std::string& input);
void yaml(const std::string& input);
void scenarios(const std::string& input);
void forms(const std::string& input);
void programs(const std::string& input);

inline void require(bool holds) {
  if (!holds) std::abort();
}

/// An input holds several texts with form feeds between them. This gives the first `count`, of which those that it
/// lacks are empty.
inline std::vector<std::string> pieces_of(std::string_view input, std::size_t count) {
  std::vector<std::string> pieces(count);
  for (std::string& piece : pieces) {
    piece = input.substr(0, input.find('\f'));
    input.remove_prefix(std::min(input.size(), piece.size() + 1));
  }
  return pieces;
}

}  // namespace shoptwin::fuzz
