#include "scenarios/input/tables/grid.hpp"

#include "scenarios/input/limits.hpp"
#include "scenarios/input/spelling.hpp"

namespace shoptwin {

void Grid::add(int line, std::size_t column, std::string_view text, Type type) {
  text = trimmed(text);
  // Two ways of keeping a spreadsheet from eating leading zeros.
  if (text.size() >= 3 && text.starts_with("=\"") && text.ends_with('"')) text = text.substr(2, text.size() - 3);
  if (text.starts_with('\'') && all_digits(text.substr(1))) text.remove_prefix(1);
  if (text.empty()) return;
  if (rows_.empty() || rows_.back().line != line) rows_.push_back({cells_.size(), line});
  const std::size_t place = rows_.back().first + column;
  if (rows_.size() > limits::kTableRows || place >= limits::kTableCells ||
      texts_.size() + text.size() > limits::kSheetBytes) {
    throw InputError({source_, line},
                     fmt::format("the table has more than {} rows or {} cells, the limit; export only the "
                                 "open orders and the columns that matter",
                                 limits::kTableRows, limits::kTableCells));
  }
  cells_.resize(std::max(cells_.size(), place + 1));
  cells_[place] = {static_cast<std::uint32_t>(texts_.size()), static_cast<std::uint32_t>(text.size()), type};
  texts_ += text;
}

Grid::Cell Grid::cell(std::size_t row, std::size_t column) const {
  if (column >= width(row)) return {};
  const Slot& slot = cells_[rows_[row].first + column];
  return {std::string_view(texts_).substr(slot.begin, slot.length), slot.type};
}

}  // namespace shoptwin
