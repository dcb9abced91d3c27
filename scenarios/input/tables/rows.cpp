#include "scenarios/input/tables/rows.hpp"

#include <algorithm>

#include "scenarios/input/tables/cells.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kFirstRows = 5;

/// The settings `only`, `except` and `hidden_rows`.
class RowFilter {
 public:
  explicit RowFilter(OpenTable& table) : table_(table) {
    std::vector<std::string_view> headers;
    for (const Heading& heading : table.header.headings) headers.push_back(heading.text);
    for (const TableSettings::Filter& filter : table.settings.filters) {
      const auto place = table.header.place_of(filter.column.key());
      if (place) {
        rules_.push_back({filter, *place, {}});
      } else {
        table.problems().error(filter.column.node().key_origin(), "the table has no column {}; {}",
                               in_quotes(filter.column.key()), suggestion(filter.column.key(), headers));
      }
    }
  }

  /// Why the row is left out; empty if it is not.
  std::string reason(std::size_t row) {
    if (table_.grid.hidden(row) && table_.settings.skips_hidden == true) return "hidden";
    std::string reason;
    for (Rule& rule : rules_) {
      const Grid::Cell cell = table_.grid.cell(row, rule.place);
      const auto [known, is_new] = rule.is_listed.try_emplace(cell.as_shown(), false);
      if (is_new)
        known->second =
            std::ranges::any_of(rule.filter.values, [&](const std::string& value) { return is_same(cell, value); });
      if (known->second == rule.filter.keeps || !reason.empty()) continue;
      const std::string header = in_quotes(table_.header.headings[rule.place].text);
      reason = rule.filter.keeps ? fmt::format("{} is not one that `only` lists", header)
                                 : fmt::format("{} is {}", header, in_quotes(cell.as_shown()));
    }
    if (reason.empty() && table_.grid.hidden(row) && !table_.settings.skips_hidden && hidden_++ == 0)
      first_hidden_ = table_.grid.origin(row, 0);
    return reason;
  }

  void finish() {
    if (hidden_ > 0) {
      table_.doubt(first_hidden_,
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
      for (const std::string& value : rule.filter.values) {
        const auto is_it = [&](const auto& seen) { return seen.second && is_same({seen.first}, value); };
        const std::optional<std::string> hint =
            value.size() < 4 || std::ranges::any_of(rule.is_listed, is_it) ? std::nullopt : near_miss(value, others);
        if (hint)
          table_.problems().warning(rule.filter.column.origin(), "no row has {} under {}; {}", in_quotes(value),
                                    in_quotes(rule.filter.column.key()), *hint);
      }
    }
  }

 private:
  struct Rule {
    const TableSettings::Filter& filter;
    std::size_t place;
    std::map<std::string_view, bool> is_listed;  ///< For each text seen in the column.
  };

  static bool is_same(const Grid::Cell& cell, const std::string& value) {
    const std::optional<double> number = parse_number(value).value;
    return folded(cell.as_shown()) == folded(value) || (number && number == parse_number(cell.text).value);
  }

  OpenTable& table_;
  std::vector<Rule> rules_;
  std::size_t hidden_ = 0;
  Origin first_hidden_;
};

/// A header again, or a ruled line.
bool is_decoration(const OpenTable& table, std::size_t row) {
  const Header& header = table.header;
  const auto repeats = [&](const Column& column) {
    const std::string_view text = table.grid.cell(row, column.place).text;
    if (header.first_row == 0) return text == header.heading(column).text;
    return text == table.grid.cell(header.row, column.place).text ||
           text == table.grid.cell(header.first_row - 1, column.place).text;
  };
  if (std::ranges::all_of(header.columns, repeats)) return true;
  for (std::size_t place = 0; place < table.grid.width(row); ++place) {
    if (table.grid.cell(row, place).text.find_first_not_of("-=_+ ") != std::string_view::npos) return false;
  }
  return true;
}

/// "a total" or "a comment" if the row is one, which gets a warning; otherwise empty.
std::string_view aside_of(const OpenTable& table, std::size_t row) {
  const Grid& grid = table.grid;
  const auto missing = [&](const Column& column) {
    return column.field->need == Field::Need::required && grid.cell(row, column.place).text.empty();
  };
  const bool one_name = std::ranges::count(table.header.columns, Field::Need::required,
                                           [](const Column& column) { return column.field->need; }) == 1;
  if (!one_name && std::ranges::none_of(table.header.columns, missing)) return "";
  std::string_view first;
  for (std::size_t place = 0; place < grid.width(row) && first.empty(); ++place) first = grid.cell(row, place).text;
  const bool total = is_among(lower_case(first.substr(0, first.find_first_of(" :"))),
                              "total totals sum grand subtotal summe gesamt gesamtsumme zwischensumme");
  if (!total && !(first.starts_with("# ") || first == "#")) return "";
  table.problems().warning(grid.origin(row, 0), "the row {} is left out as a {}", in_quotes(first),
                           total ? "total" : "comment");
  return total ? "a total" : "a comment";
}

/// Notes an error for each cell that is wrong or missing.
RowValues values_in(OpenTable& table, std::size_t row, Cells& cells) {
  const Grid& grid = table.grid;
  Problems& problems = table.problems();
  const std::size_t errors = problems.errors();
  RowValues read{{}, grid.origin(row, 0)};
  const std::size_t width = table.settings.header.empty()
                                ? std::max(table.header.headings.size(), grid.width(table.header.row))
                                : table.settings.header.size();
  if (grid.separator != 0 && grid.width(row) > width) {
    problems.error(
        grid.origin(row, width),
        "this row has more cells than the header; put a cell that holds {} in quotes, or give the column a header",
        in_quotes({&grid.separator, 1}));
    return read;
  }
  read.values.reserve(table.header.columns.size());
  for (const Column& column : table.header.columns) {
    if (std::optional<Node> value = cells.read(row, column)) read.values.push_back(std::move(*value));
  }
  // Every log has rows that were never finished. They are left out, and counted.
  if (table.settings.kind == TableKind::actuals) return read;
  for (const Column& column : table.header.columns) {
    const std::string_view key = column.field->key;
    // The routing of one order needs no part, nor does each further row of an order; those are checked later.
    const bool spared = key == "part" && read.find("order") != nullptr;
    if (column.field->need != Field::Need::required || read.find(key) != nullptr || spared ||
        problems.errors() > errors)
      continue;
    const bool could_continue = key != "machine" && table.account.rows > 0;
    problems.error(grid.origin(row, column.place), "this row has no {}; fill it in, or remove the row{}", key,
                   could_continue ? ". If such rows go on from the one above, set `fill_down: true`" : "");
    if (could_continue)
      table.lacks({"fill_down"}, "true",
                  fmt::format("some rows have no {}, and seem to go on from the one above", key));
  }
  return read;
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

Node* RowValues::find(std::string_view key) {
  const auto found = std::ranges::find(values, key, &Node::key);
  return found == values.end() ? nullptr : &*found;
}

std::optional<Node> RowValues::take(std::string_view key) {
  Node* found = find(key);
  if (found == nullptr) return std::nullopt;
  Node value = std::move(*found);
  values.erase(values.begin() + (found - values.data()));
  return value;
}

void read_rows(OpenTable& table, const std::function<std::string_view(RowValues&)>& take) {
  if (table.settings.fills_down) fill_down(table);
  TableAccount& account = table.account;
  Problems& problems = table.problems();
  RowFilter filter(table);
  Cells cells(table);
  const Column* order = table.header.find("order");
  for (std::size_t row = table.header.first_row; row < table.grid.rows() && !problems.full(); ++row) {
    if (is_decoration(table, row)) continue;
    std::string reason(aside_of(table, row));
    if (reason.empty()) reason = filter.reason(row);
    if (reason.empty()) {
      const std::size_t errors = problems.errors();
      RowValues values = values_in(table, row, cells);
      if (problems.errors() > errors) continue;
      const std::vector<Node> shown = account.first_rows.size() < kFirstRows ? values.values : std::vector<Node>();
      reason = take(values);
      if (reason.empty() && !shown.empty()) account.first_rows.push_back(shown);
    }
    ++(reason.empty() ? account.rows : account.skipped[reason]);
    if (!reason.empty() && order != nullptr && table.settings.kind != TableKind::actuals)
      table.contents.orders_skipped.emplace_back(table.grid.cell(row, order->place).as_shown());
  }
  filter.finish();
}

}  // namespace shoptwin
