#include "scenarios/import/name_lists.hpp"

#include <algorithm>

#include "scenarios/document/spelling.hpp"

namespace shoptwin {

std::optional<std::string_view> within_brackets(std::string_view cell) {
  for (const std::string_view pair : {"[]", "()", "{}"}) {
    if (cell.starts_with(pair[0]) && cell.find_first_of(pair, 1) == cell.size() - 1 && cell.ends_with(pair[1]))
      return trimmed(cell.substr(1, cell.size() - 2));
  }
  return std::nullopt;
}

std::vector<std::string> names_that_may_be_listed(std::string_view cell) {
  const std::optional<std::string_view> inside = within_brackets(cell);
  if (!inside) return split_list(cell, kListSeparators);
  if (inside->starts_with('\'') || inside->starts_with('"')) {
    std::vector<std::string> names = split_list(*inside, inside->substr(0, 1));
    std::erase_if(names, [](const std::string& gap) { return gap.find_first_not_of(kListSeparators) == gap.npos; });
    return names;
  }
  return split_list(*inside, inside->find_first_of(kListSeparators) != inside->npos ? kListSeparators : " ");
}

std::vector<std::string> tools_listed_in(std::string_view cell, const NameSpellings& known) {
  const auto is_known = [&](std::string_view name) { return known.find(name) != nullptr; };
  constexpr std::string_view kSureSeparators = ";|\n";
  const std::optional<std::string_view> inside = within_brackets(cell);
  if (is_known(cell)) return {std::string(cell)};
  for (const char* others : {"", ",", ",+", ",+/", ",+ \t"}) {
    std::vector<std::string> names = split_list(inside.value_or(cell), std::string(kSureSeparators) + others);
    if (std::ranges::all_of(names, is_known)) return names;
  }
  const bool has_sure_separator = !inside && cell.find_first_of(kSureSeparators) != cell.npos;
  return has_sure_separator ? split_list(cell, kSureSeparators) : names_that_may_be_listed(cell);
}

}  // namespace shoptwin
