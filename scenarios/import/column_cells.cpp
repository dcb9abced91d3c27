#include "scenarios/import/column_cells.hpp"

#include <unordered_set>

namespace shoptwin {

std::optional<Ticks> ticks_in(const OpenTable& table, std::size_t place) {
  Ticks ticks;
  const bool has_other = any_cell(table, place, [&](std::string_view cell) {
    const std::optional<bool> tick = tick_of(cell);
    if (tick == true && ticks.ticked++ == 0) ticks.tick = cell;
    ticks.are_digits = ticks.are_digits && is_digit(cell[0]);
    // A column with both X and Y in it holds names.
    return !tick || (*tick && cell != ticks.tick && plainly(cell) != plainly(ticks.tick));
  });
  return has_other ? std::nullopt : std::optional(ticks);
}

std::string_view name_in(const OpenTable& table, std::size_t row, std::size_t place, std::string_view key) {
  const std::string_view shown = table.grid.cell(row, place).as_shown();
  const std::string* given = table.settings.value_for(key, shown);
  return given != nullptr ? *given : shown;
}

std::vector<WrittenName> names_in(const OpenTable& table, std::size_t place, std::string_view key) {
  std::vector<WrittenName> names;
  std::unordered_set<std::string_view> seen;
  for (const std::size_t row : table.rows) {
    const std::string_view name = name_in(table, row, place, key);
    if (!name.empty() && !stands_for_nothing(name) && seen.insert(name).second) names.push_back({name, row});
  }
  return names;
}

}  // namespace shoptwin
