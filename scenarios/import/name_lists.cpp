#include "scenarios/import/name_lists.hpp"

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

}  // namespace shoptwin
