#include "scenarios/import/open_table.hpp"

#include <algorithm>
#include <filesystem>

#include "planner/core/words.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/import/column_roles.hpp"
#include "scenarios/import/demand_layout.hpp"

namespace shoptwin {
namespace {

bool is_named(const Column* column) { return column != nullptr && column->is_named_by_user(); }

void drop_unless_named(Header& header, std::string_view key) {
  if (!is_named(header.find(key))) header.drop(key);
}

void settle_order_columns(OpenTable& table) {
  Header& header = table.header;
  // What is still open has had the finished pieces taken off already.
  const Column* quantity = header.find("quantity");
  if (quantity != nullptr && is_open_quantity(header.heading(*quantity))) drop_unless_named(header, "finished");
  if (header.find("at_setup") != nullptr)
    drop_unless_named(header, is_named(header.find("at_step")) ? "at_setup" : "at_step");
}

void settle_routing_columns(OpenTable& table, const OpenTable* orders) {
  Header& header = table.header;
  if (orders != nullptr) {
    std::erase_if(header.columns, [&](const Column& column) {
      return !is_named(&column) && !is_among(column.field->key, "order part") && orders->header.is_taken(column.place);
    });
    // Whatever the orders go by, their steps go by too.
    header.drop("order");
    // In a garbled file, the two tables may have found different rows to be their header.
    header.headings.resize(std::max(header.headings.size(), orders->header.headings.size()));
    header.columns.insert(header.columns.begin(),
                          {&fields_of(TableKind::routings).front(), orders->header.columns.front().place});
  }
  for (const char* key : {"done", "closed", "total_time"}) {
    if (header.find("order") != nullptr) break;
    if (is_named(header.find(key)))
      table.problems().error(
          table.origin(),
          "`{}` is for the routing of one order; name the order's column too, with `columns: {{order: HEADER}}`", key);
    header.drop(key);
  }
  if (is_named(header.find("total_time")) || is_named(header.find("rate"))) drop_unless_named(header, "time");
  if (header.find("time") != nullptr || header.find("rate") != nullptr) drop_unless_named(header, "total_time");
  if (header.find("tool_time") != nullptr && header.find("tool_set") == nullptr) {
    table.problems().error(table.origin(header.find("tool_time")->place),
                           "`tool_time` needs a column of tools; name it with `columns: {{tool_set: HEADER}}`");
  }
  for (const std::string_view key : {"per", "fixed_time"}) {
    if (header.find("time") != nullptr || (key == "per" && header.find("tool_time") != nullptr)) continue;
    if (is_named(header.find(key)))
      table.problems().warning(
          table.origin(),
          "`{}` has no effect, because no column is the `time`; name one with `columns: {{time: HEADER}}`", key);
    header.drop(key);
  }
}

void ask_for_column(OpenTable& table, std::string_view key, std::string what) {
  TableAccount::Question& question = table.account.mends.emplace_back(TableAccount::Question{std::move(what), {}});
  for (std::size_t place = 0; place < table.header.headings.size(); ++place) {
    const std::string& text = table.header.headings[place].text;
    if (!text.empty() && !table.header.is_taken(place)) question.choices.push_back(column_choice(key, text));
  }
}

/// Orders that have their own routings need no part.
void check_columns(OpenTable& table, bool has_own_routings) {
  const Header& header = table.header;
  std::vector<std::string> unused;
  for (std::size_t place = 0; place < header.headings.size(); ++place) {
    if (!header.headings[place].text.empty() && !header.is_taken(place)) unused.push_back(table.title(place));
  }
  const std::string among = unused.empty() ? "" : " among " + listed(unused);
  for (const auto& [key, typed] : table.settings.columns) {
    const auto called = [&, &name = typed](const Heading& heading) { return heading.is_called(name); };
    if (header.find(key) != nullptr || std::ranges::any_of(header.headings, called)) continue;
    table.problems().error(table.origin(), "there is no column {}{}; correct `columns`", in_quotes(typed), among);
    ask_for_column(table, key, fmt::format("there is no column {}, which was read as the {}", in_quotes(typed), key));
    table.account.mends.back().choices.push_back(
        {"Go by the headers alone", fmt::format("columns: {{{}: null}}", key)});
  }
  for (const std::string_view key : missing_fields(header, table.settings.kind)) {
    if (table.settings.columns.contains(key) || (key == "part" && has_own_routings)) continue;
    if (key == "pieces" && header.find("period") == nullptr) continue;
    if (key == "period") {
      table.problems().error(
          table.origin(),
          "no periods were found{}; head a column for each like Jan 2027, or for a row for each name "
          "the columns with `columns: {{period: HEADER, pieces: HEADER}}`",
          among);
      continue;
    }
    table.problems().error(table.origin(),
                           "no column for the {0} was found{1}; name it with `columns: {{{0}: HEADER}}`{2}", key, among,
                           header.columns.empty() && table.settings.header.empty()
                               ? ", or give a file without a header row one with `header: [...]`"
                               : "");
    ask_for_column(table, key, fmt::format("no column for the {} was found", key));
  }
  for (const Column& column : header.columns) {
    const std::string_view key = column.field->key;
    if (!column.rival || is_among(key, "name customer")) continue;
    const std::string what =
        fmt::format("both {} and {} could be the {}", table.title(column.place), table.title(*column.rival), key);
    if (column.field->need == Field::Need::incidental) {
      table.ask(
          table.origin(column.place), what + ", and the first is taken", "say which with",
          fmt::format("columns: {{{}: {}}}", key, as_typed(header.headings[*column.rival].text)),
          {column_choice(key, header.heading(column).text), column_choice(key, header.headings[*column.rival].text)});
      continue;
    }
    table.problems().error(table.origin(), "{}; say which with `columns: {{{}: HEADER}}`", what, key);
    table.lacks({"columns", key}, header.heading(column).text, what);
  }
}

}  // namespace

std::string as_typed(std::string_view text) { return yaml_line(Node::of(std::string(text))); }

OpenTable* OpenTables::operator[](TableKind kind) {
  std::optional<OpenTable>& table = by_kind[static_cast<std::size_t>(kind)];
  return table ? &*table : nullptr;
}

bool OpenTables::is_flat() {
  const OpenTable* orders = (*this)[TableKind::orders];
  const OpenTable* routings = (*this)[TableKind::routings];
  const auto file = [](const OpenTable* table) {
    return std::filesystem::path(table->grid.source().name).lexically_normal();
  };
  return orders != nullptr && routings != nullptr && orders->grid.sheet == routings->grid.sheet &&
         file(orders) == file(routings);
}

bool OpenTable::is_free(std::size_t place) const {
  const auto filters_it = [&](const TableSettings::Filter& filter) {
    return header.place_of(filter.column.key()) == place;
  };
  return !header.headings[place].text.empty() && !header.is_taken(place) && !settings.ignores(header.headings[place]) &&
         std::ranges::none_of(settings.filters, filters_it);
}

Node OpenTable::listed_tools(const Node& cell) const {
  const auto list = tool_lists.find(cell.text);
  if (list == tool_lists.end()) return cell;
  std::vector<Node> tools;
  for (const std::string& name : list->second) tools.push_back(Node::of(name, cell.origin));
  return Node::of(Node::Kind::list, std::move(tools), cell.origin).as(cell.key);
}

void OpenTable::ask(const Origin& at, const std::string& what, std::string_view verb, const std::string& setting,
                    std::vector<TableAccount::Choice> choices) {
  problems().warning(at, "{}; {} `{}`", what, verb, setting);
  account.open_points.push_back({fmt::format("{}; {}", what, verb), setting, {what, std::move(choices)}});
}

void OpenTable::lacks(std::initializer_list<std::string_view> path, std::string guess, std::string reason) {
  Node setting = Node::of(std::move(guess));
  for (auto key = std::rbegin(path); key != std::rend(path); ++key)
    setting = Node::map({std::move(setting).as(std::string(*key))});
  const auto is_same = [&](const auto& known) { return yaml_line(known.first) == yaml_line(setting); };
  if (!problems().full() && std::ranges::none_of(account.lacks, is_same))
    account.lacks.emplace_back(std::move(setting), std::move(reason));
}

bool settle_columns(OpenTable& table, const OpenTable* same_sheet) {
  if (table.grid.rows() == 0) {
    table.problems().error({&table.grid.source()}, "the table is empty; export it again, with its header row");
    return false;
  }
  const std::size_t errors = table.problems().errors();
  if (table.settings.kind == TableKind::orders) settle_order_columns(table);
  if (table.settings.kind == TableKind::routings) settle_routing_columns(table, same_sheet);
  if (table.settings.kind == TableKind::demand) settle_demand_columns(table);
  check_columns(table, same_sheet != nullptr && same_sheet->header.find("order") != nullptr);
  find_unit_columns(table);
  settle_flags_among_times(table);
  settle_times_of_day(table);
  return table.problems().errors() == errors;
}

}  // namespace shoptwin
