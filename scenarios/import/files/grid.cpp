#include "scenarios/import/files/grid.hpp"

#include <algorithm>

#include "planner/core/sorting.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {

std::size_t Grid::most_rows() const { return source_->is_log ? limits::kLogRows : limits::kTableRows; }
std::size_t Grid::most_cells() const { return source_->is_log ? limits::kLogCells : limits::kTableCells; }

InputError Grid::too_large(int line) const {
  return {{source_, line},
          fmt::format("the table has more than {} rows or {} cells, the limit; export only {} and the "
                      "columns that matter",
                      most_rows(), most_cells(), source_->is_log ? "the latest months" : "the open orders")};
}

void Grid::add(int line, std::size_t column, Cell cell) {
  std::string_view text = trimmed(cell.text);
  // Two ways of keeping a spreadsheet from eating leading zeros.
  if (text.size() >= 3 && text.starts_with("=\"") && text.ends_with('"')) text = text.substr(2, text.size() - 3);
  if (text.starts_with('\'') && all_digits(text.substr(1))) text.remove_prefix(1);
  if (text.empty()) return;
  std::string_view shown = trimmed(cell.shown);
  if (shown == text || shown.size() > limits::kNameBytes) shown = {};
  if (rows_.empty() || rows_.back().line != line) rows_.push_back({cells_.size(), line});
  const std::size_t place = rows_.back().first + column;
  if (rows_.size() > most_rows() || place >= most_cells() ||
      texts_.size() + text.size() + shown.size() > limits::kSheetBytes) {
    throw too_large(line);
  }
  while (cells_.size() <= place) cells_.emplace_back();
  cells_[place] = {static_cast<std::uint32_t>(texts_.size()), static_cast<std::uint32_t>(text.size()),
                   static_cast<std::uint8_t>(shown.size()), cell.type};
  texts_ += text;
  texts_ += shown;
}

void Grid::hide(int line) {
  if (!rows_.empty() && rows_.back().line == line) rows_.back().hidden = true;
}

void Grid::fill(const std::vector<Merge>& merges) {
  struct Repeat {
    std::size_t row;
    std::size_t column;
    Slot slot;
  };
  std::vector<Repeat> repeats;
  std::size_t bytes = texts_.size();
  for (const Merge& merge : merges) {
    std::size_t row = std::ranges::lower_bound(rows_, merge.line, {}, &Row::line) - rows_.begin();
    if (row == rows() || rows_[row].line != merge.line || cell(row, merge.column).text.empty()) continue;
    const Slot slot = cells_[rows_[row].first + merge.column];
    while (++row < rows() && rows_[row].line <= merge.last_line) {
      repeats.push_back({row, merge.column, slot});
      bytes += slot.length;
      if (repeats.size() > most_cells() || bytes > limits::kSheetBytes) throw too_large(merge.line);
    }
  }
  if (repeats.empty()) return;
  sort_stably(repeats, {}, &Repeat::row);
  std::vector<Slot> filled;
  auto repeat = repeats.begin();
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::size_t first = filled.size();
    std::copy_n(&cells_[rows_[row].first], width(row), std::back_inserter(filled));
    rows_[row].first = first;
    for (; repeat != repeats.end() && repeat->row == row; ++repeat) {
      filled.resize(std::max(filled.size(), first + repeat->column + 1));
      filled[first + repeat->column] = repeat->slot;
    }
    if (filled.size() > most_cells()) throw too_large(rows_[row].line);
  }
  cells_ = std::move(filled);
}

Grid::Cell Grid::cell(std::size_t row, std::size_t column) const {
  if (column >= width(row)) return {};
  const Slot& slot = cells_[rows_[row].first + column];
  const char* begin = texts_.data() + slot.begin;
  return {{begin, slot.length}, slot.type, {begin + slot.length, slot.shown_length}};
}

}  // namespace shoptwin
