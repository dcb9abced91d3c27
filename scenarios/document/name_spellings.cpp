#include "scenarios/document/name_spellings.hpp"

#include "scenarios/document/spelling.hpp"

namespace shoptwin {

void NameSpellings::add(std::string_view name) {
  if (const auto [entry, is_new] = accepted_.emplace(name); is_new) by_key_.try_emplace(spelling_key(name), &*entry);
}

void NameSpellings::add_alias(std::string_view alias, std::string_view name) {
  if (const std::string* accepted = find(name)) by_key_.try_emplace(spelling_key(alias), accepted);
}

const std::string* NameSpellings::find(std::string_view name) const {
  if (const auto same = accepted_.find(std::string(name)); same != accepted_.end()) return &*same;
  const auto twin = by_key_.find(spelling_key(name));
  return twin != by_key_.end() ? twin->second : nullptr;
}

const std::string& NameSpellings::find_or_add(std::string_view name) {
  if (const std::string* known = find(name)) return *known;
  add(name);
  return *find(name);
}

}  // namespace shoptwin
