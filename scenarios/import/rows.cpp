#include "scenarios/import/rows.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/import/cells.hpp"
#include "scenarios/import/row_filter.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kFirstRows = 5;

/// The filter may go, or move to a column that has been renamed.
TableAccount::Question question_of_lost_filter(const OpenTable& table, const TableSettings::Filter& filter) {
  const std::string_view setting = filter.keeps ? "only" : "except";
  const std::string lost = as_typed(filter.column.key());
  std::vector<Node> values;
  std::vector<std::string> quoted;
  for (const std::string& value : filter.values) {
    values.push_back(Node::of(value));
    quoted.push_back(in_quotes(value));
  }
  TableAccount::Question question{
      fmt::format("there is no column {}, by which the rows with {} were {}", in_quotes(filter.column.key()),
                  listed(quoted, "or"), filter.keeps ? "chosen" : "left out"),
      {{"Use every row", fmt::format("{}: {{{}: null}}", setting, lost)}}};
  for (std::size_t place = 0; place < table.header.headings.size(); ++place) {
    if (!table.is_free(place)) continue;
    question.choices.push_back(
        {fmt::format("It is now called {}", table.title(place)),
         fmt::format("{}: {{{}: null, {}: {}}}", setting, lost, as_typed(table.header.headings[place].text),
                     yaml_line(Node::list(values)))});
  }
  return question;
}

void check_filtered_columns(OpenTable& table) {
  std::vector<std::string_view> headers;
  for (const Heading& heading : table.header.headings) headers.push_back(heading.text);
  for (const TableSettings::Filter& filter : table.settings.filters) {
    if (table.header.place_of(filter.column.key())) continue;
    table.problems().error(filter.column.node().key_origin(), "the table has no column {}; {}",
                           in_quotes(filter.column.key()), suggestion(filter.column.key(), headers));
    table.account.mends.push_back(question_of_lost_filter(table, filter));
  }
}

/// Notes an error for each cell that is wrong or missing.
RowValues values_in(OpenTable& table, std::size_t row, Cells& cells) {
  const Grid& grid = table.grid;
  Problems& problems = table.problems();
  const std::size_t errors = problems.errors();
  RowValues read{{}, grid.origin(row, 0), row};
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
    const bool could_continue = !is_among(key, "machine tool") && table.account.rows > 0;
    const Origin origin = grid.origin(row, column.place);
    const std::string fault = fmt::format("this row has no {}; fill it in, or remove the row", key);
    if (!could_continue) {
      problems.error(origin, "{}", fault);
      continue;
    }
    if (!problems.has_cause(fault, origin))
      table.lacks({"fill_down"}, "true",
                  fmt::format("some rows have no {}, and seem to go on from the one above", key));
    problems.add_once(
        fault, {Severity::error, origin, fault + ". If such rows go on from the one above, set `fill_down: true`"});
  }
  return read;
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

bool is_zero(const Node& value) {
  return value.text.starts_with('0') && value.text.find_first_of("123456789") == std::string::npos;
}

void read_rows(OpenTable& table, const std::function<std::string_view(RowValues&)>& take) {
  check_filtered_columns(table);
  TableAccount& account = table.account;
  Problems& problems = table.problems();
  RowFilter filter(table);
  Cells cells(table);
  const Column* order = table.header.find("order");
  auto next = table.rows.begin();
  for (std::size_t row = table.header.first_row; row < table.grid.rows() && !problems.full(); ++row) {
    // `find_rows` has looked at each row already, so only the few that it passed over need a second look.
    const bool is_data = next != table.rows.end() && *next == row;
    next += is_data ? 1 : 0;
    if (!is_data && is_decoration(table, row)) continue;
    const std::optional<Aside> aside = is_data ? std::nullopt : aside_of(table, row);
    if (aside && !aside->is_usual)
      problems.warning(table.grid.origin(row, 0), "the row {} is left out as {}", in_quotes(aside->first_cell),
                       aside->kind);
    // A footer like "End of report" is short too.
    account.is_cut_off = table.grid.is_cut_off && row + 1 == table.grid.rows() && !aside;
    std::string reason = aside ? std::string(aside->kind) : filter.reason(row);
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
  cells.finish();
}

}  // namespace shoptwin
