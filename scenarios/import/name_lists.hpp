#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenarios/document/name_spellings.hpp"

namespace shoptwin {

// One cell may list several names, like "M1, M2", "[M1 M2]" or "['M1', 'M2']".

/// The signs that part the names in a cell.
inline constexpr std::string_view kListSeparators = ",;|";

/// What is within the brackets, if the whole cell is in one pair of them.
std::optional<std::string_view> within_brackets(std::string_view cell);
/// The names in the cell if it is a list, without their quotes. Only within brackets do spaces part them, and only
/// where nothing else does.
std::vector<std::string> names_that_may_be_listed(std::string_view cell);

/// The tools in a cell. A tool's name may hold a comma, a slash or a space, and each of those may part two tools as
/// well. So the cell is split in the first way that gives only `known` tools.
std::vector<std::string> tools_listed_in(std::string_view cell, const NameSpellings& known);

}  // namespace shoptwin
