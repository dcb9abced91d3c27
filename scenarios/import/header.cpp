#include "scenarios/import/header.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "planner/core/ids.hpp"
#include "planner/core/sorting.hpp"

namespace shoptwin {

const Column* Header::find(std::string_view key) const {
  const auto found = std::ranges::find_if(columns, [&](const Column& column) { return column.field->key == key; });
  return found == columns.end() ? nullptr : &*found;
}

void Header::drop(std::string_view key) {
  std::erase_if(columns, [&](const Column& column) { return column.field->key == key; });
}

std::optional<std::size_t> Header::place_of(std::string_view typed) const {
  for (std::size_t place = 0; place < headings.size(); ++place) {
    if (headings[place].is_called(typed)) return place;
  }
  const Column* column = find(typed);
  return column != nullptr ? std::optional(column->place) : std::nullopt;
}

Column* Header::find(std::string_view key) { return const_cast<Column*>(std::as_const(*this).find(key)); }

bool Header::is_taken(std::size_t place) const {
  return std::ranges::any_of(columns, [&](const Column& column) { return column.place == place; });
}

std::vector<std::size_t> Header::places_for(std::string_view key) const {
  std::vector<std::size_t> places;
  for (const Candidate& one : candidates) {
    if (one.field->key == key && !contains(places, one.place)) places.push_back(one.place);
  }
  return places;
}

void Header::assign() {
  sort_stably(candidates, [](const Candidate& a, const Candidate& b) {
    return std::tuple(b.found, a.field, b.preference) < std::tuple(a.found, b.field, a.preference);
  });
  std::map<const Field*, std::pair<int, Column>> taken;
  std::set<std::size_t> used;
  for (const auto& [field, place, found, preference] : candidates) {
    // The user may name one column for two fields, such as a step's number and name.
    if (used.contains(place) && found != Column::Found::by_setting) continue;
    const auto [entry, is_new] = taken.try_emplace(field, preference, Column{field, place, found});
    auto& [best_preference, column] = entry->second;
    if (is_new) used.insert(place);
    if (!is_new && column.found == found && best_preference == preference) column.rival = place;
  }
  columns.clear();
  for (const auto& [field, entry] : taken) columns.push_back(entry.second);
}

void Header::take_as(const Field& field, std::size_t place) {
  std::erase_if(candidates, [&](const Candidate& earlier) {
    return earlier.found == Column::Found::by_cells && (earlier.field == &field || earlier.place == place);
  });
  candidates.push_back({&field, place, Column::Found::by_cells});
  assign();
}

void Header::rule_out(std::string_view key, std::size_t place) {
  std::erase_if(candidates, [&](const Candidate& one) { return one.field->key == key && one.place == place; });
  assign();
}

}  // namespace shoptwin
