#pragma once

#include <optional>
#include <string>
#include <vector>

namespace shoptwin {

// One cell may list several names, like "M1, M2", "[M1 M2]" or "['M1', 'M2']".

/// The signs that part the names in a cell.
inline constexpr std::string_view kListSeparators = ",;|";

/// What is within the brackets, if the whole cell is in one pair of them.
std::optional<std::string_view> within_brackets(std::string_view cell);
/// The names in the cell if it is a list, without their quotes. Only within brackets do spaces part them, and only
/// where nothing else does.
std::vector<std::string> names_that_may_be_listed(std::string_view cell);

}  // namespace shoptwin
