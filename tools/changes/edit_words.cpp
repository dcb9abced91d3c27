#include "tools/changes/edit_words.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "tools/changes/respelling.hpp"

namespace shoptwin::changes {
namespace {

constexpr auto kNouns = std::to_array<std::pair<std::string_view, std::string_view>>({{"machines", "work centre"},
                                                                                      {"calendars", "calendar"},
                                                                                      {"crews", "crew"},
                                                                                      {"fixtures", "fixture"},
                                                                                      {"tools", "tool"},
                                                                                      {"materials", "material"},
                                                                                      {"parts", "part"},
                                                                                      {"plans", "plan"},
                                                                                      {"orders", "order"},
                                                                                      {"arrivals", "stream"},
                                                                                      {"what_if", "variant"},
                                                                                      {"options", "option"}});
constexpr std::size_t kMostSaid = 3;

std::string key_in_words(std::string key) {
  if (key == "timezone") return "time zone";
  if (key == "closed") return "closed days";
  std::ranges::replace(key, '_', ' ');
  return key;
}

/// Adds a few words on each value that the overlay sets at or below this entry.
void say_values(const Node& entry, const Node* before, const std::string& lead, std::vector<std::string>& said) {
  const std::string label = lead + key_in_words(entry.key);
  if (entry.is(Node::Kind::null)) {
    said.push_back("no " + label);
  } else if (entry.is(Node::Kind::text)) {
    const bool differs = before != nullptr && before->is(Node::Kind::text) && before->text != entry.text;
    said.push_back(fmt::format("{} {}{}", label, entry.text,
                               differs ? " in place of " + with_readable_durations(*before).text : ""));
  } else if (entry.is(Node::Kind::list) && !entry.items().empty() &&
             std::ranges::all_of(entry.items(), [](const Node& item) { return item.is(Node::Kind::text); })) {
    std::vector<std::string> items;
    for (const Node& item : entry.items()) items.push_back(item.text);
    said.push_back(fmt::format("{} {}", label, listed(items, "and", kMostSaid)));
  } else if (entry.is_addition() || !entry.is(Node::Kind::map) || entry.find("distribution") != nullptr) {
    said.push_back((entry.is_addition() ? "more " : "new ") + label);
  } else {
    for (const Node& inner : entry.entries())
      say_values(inner, before != nullptr ? before->find(inner.key) : nullptr, label + " ", said);
  }
}

std::string words_for_things(const Node& section, const Node& shop) {
  const std::string_view noun = noun_for(section.key);
  std::vector<std::string> names;
  for (const Node& thing : section.entries()) names.push_back(thing.key);
  if (names.size() != 1)
    return fmt::format("set {}: {}", counted(std::ssize(names), noun), listed(names, "and", kMostSaid));
  const Node& thing = section.entries().front();
  const Node* before = value_at(shop, {section.key, thing.key});
  if (thing.is(Node::Kind::null) || before == nullptr)
    return fmt::format("{} the {} {}", thing.is(Node::Kind::null) ? "removed" : "added", noun, thing.key);
  std::vector<std::string> said;
  for (const Node& entry : thing.entries()) say_values(entry, before->find(entry.key), "", said);
  return fmt::format("{} {}: {}", noun, thing.key, said.empty() ? "as it was" : listed(said, "and", kMostSaid));
}

}  // namespace

std::string_view noun_for(std::string_view section) {
  const auto* const found = std::ranges::find(kNouns, section, [](const auto& entry) { return entry.first; });
  return found != kNouns.end() ? found->second : "";
}

std::string path_in_words(const Path& path) {
  const bool has_name = path.size() > 1 && !noun_for(path[0]).empty();
  std::string words = has_name ? fmt::format("{} {}", noun_for(path[0]), path[1]) : "";
  for (const std::string& key : std::span(path).subspan(has_name ? 2 : 0))
    words.append(words.empty() ? "" : ", ").append(key_in_words(key));
  return words;
}

std::string words_for_edit(const Node& overlay, const Node& shop) {
  std::string words;
  for (const Node& section : overlay.entries()) {
    std::vector<std::string> said;
    if (noun_for(section.key).empty() || !section.is(Node::Kind::map)) {
      say_values(section, shop.find(section.key), "", said);
    } else {
      said.push_back(words_for_things(section, shop));
    }
    if (!said.empty()) words.append(words.empty() ? "" : "; ").append(listed(said, "and", kMostSaid));
  }
  if (words.empty()) return "An edit that sets nothing";
  words[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(words[0])));
  return words;
}

}  // namespace shoptwin::changes
