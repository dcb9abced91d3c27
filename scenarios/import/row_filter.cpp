#include "scenarios/import/row_filter.hpp"

#include <algorithm>

#include "scenarios/import/cell_words.hpp"
#include "scenarios/import/demand_layout.hpp"

namespace shoptwin {
namespace {

bool is_filtered_value(const Grid::Cell& cell, const std::string& value) {
  const std::optional<double> number = parse_number(value).value;
  return folded(cell.as_shown()) == folded(value) || (number && number == parse_number(cell.text).value);
}

/// Where a row names no order or part, repeats the cells that do from the row above, and those that are filtered on.
void fill_down(OpenTable& table) {
  std::vector<std::size_t> names;
  for (const Column& column : table.header.columns) {
    if (is_among(column.field->key, "order part")) names.push_back(column.place);
  }
  std::vector<std::size_t> repeated = names;
  for (const TableSettings::Filter& filter : table.settings.filters) {
    if (const auto place = table.header.place_of(filter.column.key())) repeated.push_back(*place);
  }
  std::vector<Grid::Merge> merges;
  const Grid& grid = table.grid;
  for (std::size_t row = table.header.first_row, last = 0; row < grid.rows(); row = last + 1) {
    const auto is_empty = [&](std::size_t place) { return grid.cell(last + 1, place).text.empty(); };
    for (last = row; last + 1 < grid.rows() && !names.empty() && std::ranges::all_of(names, is_empty);) ++last;
    for (const std::size_t place : repeated) {
      const bool own_values = last > row && !grid.cell(row + 1, place).text.empty();
      if (last > row && !own_values) merges.push_back({grid.origin(row, 0).line, place, grid.origin(last, 0).line});
    }
  }
  table.grid.fill(merges);
}

}  // namespace

RowFilter::RowFilter(OpenTable& table) : table_(table) {
  for (const TableSettings::Filter& filter : table.settings.filters) {
    if (const auto place = table.header.place_of(filter.column.key())) rules_.push_back({filter, *place, {}});
  }
}

std::string RowFilter::reason(std::size_t row) {
  if (table_.grid.hidden(row) && table_.settings.skips_hidden == true) return "hidden";
  std::string reason;
  for (Rule& rule : rules_) {
    const Grid::Cell cell = table_.grid.cell(row, rule.place);
    const auto [known, is_new] = rule.is_listed.try_emplace(cell.as_shown(), false);
    if (is_new)
      known->second = std::ranges::any_of(rule.filter.values,
                                          [&](const std::string& value) { return is_filtered_value(cell, value); });
    if (known->second == rule.filter.keeps || !reason.empty()) continue;
    const std::string header = in_quotes(table_.header.headings[rule.place].text);
    reason = rule.filter.keeps ? fmt::format("{} is not one that `only` lists", header)
                               : fmt::format("{} is {}", header, in_quotes(cell.as_shown()));
  }
  if (reason.empty() && table_.grid.hidden(row) && !table_.settings.skips_hidden && hidden_++ == 0)
    first_hidden_ = table_.grid.origin(row, 0);
  return reason;
}

void RowFilter::account_for(const Rule& rule, const std::vector<std::string_view>& others) {
  // A column with more words than this holds names or numbers, and a new one means nothing.
  constexpr std::size_t kMostWords = 20;
  if (others.size() > kMostWords) return;
  const std::string& header = rule.filter.column.key();
  table_.account.filtered.push_back({header, rule.filter.keeps, rule.filter.values, {others.begin(), others.end()}});

  const Heading& heading = table_.header.headings[rule.place];
  if (rule.filter.keeps || table_.settings.ignores(heading) || table_.header.is_taken(rule.place)) return;
  for (const std::string_view word : others) {
    if (!is_closed_status(word)) continue;
    const TableAccount::Choice leave_out = choice_for_word(table_.account.filtered.back(), std::string(word));
    const TableAccount::Choice keep{"Keep those rows", ignore_choice(heading.text).setting};
    table_.ask(table_.origin(rule.place),
               fmt::format("the rows with {} under {} look closed, but are read", in_quotes(word), in_quotes(header)),
               fmt::format("if that is right, set `{}`; to leave them out, set", keep.setting), leave_out.setting,
               {leave_out, keep});
  }
}

void RowFilter::finish() {
  if (hidden_ > 0) {
    table_.ask(first_hidden_,
               hidden_ == 1 ? "this row is hidden, but is read"
                            : fmt::format("this and {} more rows are hidden, but are read", hidden_ - 1),
               "if that is right, set `hidden_rows: read`; to leave hidden rows out, set", "hidden_rows: skip",
               {{"Read the hidden rows", "hidden_rows: read"}, {"Leave the hidden rows out", "hidden_rows: skip"}});
  }
  // A value may well be absent from today's export, so only a near miss is worth a word.
  for (const Rule& rule : rules_) {
    std::vector<std::string_view> others;
    for (const auto& [text, listed] : rule.is_listed) {
      if (!listed) others.push_back(text);
    }
    account_for(rule, others);
    for (const std::string& value : rule.filter.values) {
      const auto is_it = [&](const auto& seen) { return seen.second && is_filtered_value({seen.first}, value); };
      const std::optional<std::string> hint =
          value.size() < 4 || std::ranges::any_of(rule.is_listed, is_it) ? std::nullopt : near_miss(value, others);
      if (hint)
        table_.problems().warning(rule.filter.column.origin(), "no row has {} under {}; {}", in_quotes(value),
                                  in_quotes(rule.filter.column.key()), *hint);
    }
  }
}

bool is_decoration(const OpenTable& table, std::size_t row) {
  const Header& header = table.header;
  const auto repeats = [&](const Column& column) {
    const std::string_view text = table.grid.cell(row, column.place).text;
    if (header.first_row == 0) return text == header.heading(column).text;
    return text == table.grid.cell(header.row, column.place).text ||
           text == table.grid.cell(header.first_row - 1, column.place).text;
  };
  if (std::ranges::all_of(header.columns, repeats) &&
      (header.periods.empty() || repeats({nullptr, header.periods.front()})))
    return true;
  for (std::size_t place = 0; place < table.grid.width(row); ++place) {
    if (table.grid.cell(row, place).text.find_first_not_of("-=_+ ") != std::string_view::npos) return false;
  }
  return true;
}

std::optional<Aside> aside_of(const OpenTable& table, std::size_t row) {
  if (table.settings.kind == TableKind::demand) return aside_in_demand(table, row);
  const Grid& grid = table.grid;
  const auto missing = [&](const Column& column) {
    return column.field->need == Field::Need::required && grid.cell(row, column.place).text.empty();
  };
  const bool one_name = std::ranges::count(table.header.columns, Field::Need::required,
                                           [](const Column& column) { return column.field->need; }) == 1;
  if (!one_name && std::ranges::none_of(table.header.columns, missing)) return std::nullopt;
  std::string_view first;
  for (std::size_t place = 0; place < grid.width(row) && first.empty(); ++place) first = grid.cell(row, place).text;
  const bool total = is_among(lower_case(first.substr(0, first.find_first_of(" :"))),
                              "total totals sum grand subtotal summe gesamt gesamtsumme zwischensumme");
  if (!total && !(first.starts_with("# ") || first == "#")) return std::nullopt;
  return Aside{total ? "a total" : "a comment", first};
}

void find_rows(OpenTable& table) {
  if (table.settings.fills_down) fill_down(table);
  RowFilter filter(table);
  for (std::size_t row = table.header.first_row; row < table.grid.rows(); ++row) {
    if (!is_decoration(table, row) && !aside_of(table, row) && filter.reason(row).empty())
      table.rows.push_back(static_cast<std::uint32_t>(row));
  }
}

}  // namespace shoptwin
