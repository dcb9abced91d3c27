#include "scenarios/input/tables/open_table.hpp"

#include <algorithm>

#include "planner/words.hpp"
#include "scenarios/input/yaml_writer.hpp"

namespace shoptwin {
namespace {

bool is_named(const Column* column) { return column != nullptr && column->found == Column::Found::by_setting; }

bool is_taken(const Header& header, std::size_t place) {
  return std::ranges::any_of(header.columns, [&](const Column& column) { return column.place == place; });
}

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
      return !is_named(&column) && !is_among(column.field->key, "order part") && is_taken(orders->header, column.place);
    });
    // Whatever the orders go by, their steps go by too.
    header.drop("order");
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
  if (header.find("time") == nullptr) drop_unless_named(header, "per");
}

/// Whether the column is one of units by its header, and holds units of time.
bool holds_time_units(const OpenTable& table, std::size_t place) {
  const Heading& heading = table.header.headings[place];
  const auto ignores = [&](const Value& name) { return heading.is_called(name.node().text); };
  if (is_taken(table.header, place) || std::ranges::any_of(table.settings.ignored, ignores)) return false;
  // Spreadsheet programs number a header that is repeated, and SAP's lists shorten it.
  const bool by_header = heading.text.empty() || heading.has_word("unit units uom um un me ze method format") ||
                         heading.has_syllable("einh unit vge") || heading.text.find("(=") != std::string::npos;
  for (std::size_t row = table.header.first_row; by_header && row < table.grid.rows(); ++row) {
    const std::string_view text = table.grid.cell(row, place).text;
    if (!text.empty() && text.size() < 30 && (time_unit_of(words_of(text)) || epicor_unit_of(text))) return true;
  }
  return false;
}

/// A time's unit is in the column that is named after it, or else in the next, or else in one for all times.
void find_unit_columns(OpenTable& table) {
  Header& header = table.header;
  const auto is_time = [](const Column& column) {
    return column.field->type == Field::Type::duration || column.field->type == Field::Type::rate;
  };
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < header.headings.size() && std::ranges::any_of(header.columns, is_time); ++place) {
    if (holds_time_units(table, place)) places.push_back(place);
  }
  const auto is_general = [&](std::size_t place, const Column& column) {
    const Heading& units = header.headings[place];
    // A plain Unit speaks only for the times before it.
    return (place > column.place || units.has_syllable("time zeit")) &&
           std::ranges::all_of(units.words, [](const std::string& word) {
             return all_digits(word) ||
                    is_among(word,
                             "time unit units of meas measure code uom um un me ze einheit zeiteinheit einheitencode");
           });
  };
  for (Column& column : header.columns) {
    if (!is_time(column)) continue;
    const Heading& time = header.heading(column);
    const auto is_its_own = [&](std::size_t place) {
      const Heading& units = header.headings[place];
      if (units.name == "stdformat") return column.field->key == "time";
      const bool same_code = units.text.find("(=") != std::string::npos && units.unit == time.unit;
      return same_code || (!time.words.empty() && time.words[0] != "time" && units.name.starts_with(time.words[0])) ||
             (!time.unit.empty() && units.name == time.unit[0]);
    };
    const auto is_anothers = [&](std::size_t place) {
      return header.headings[place].has_word("wait move queue") || header.headings[place].name == "stdformat";
    };
    if (const auto own = std::ranges::find_if(places, is_its_own); own != places.end()) {
      column.unit_place = *own;
    } else if (contains(places, column.place + 1) && !is_anothers(column.place + 1)) {
      column.unit_place = column.place + 1;
    } else if (places.size() == 1 && is_general(places[0], column) && !time_unit_of(time.unit) &&
               !table.settings.units.contains(column.field->key)) {
      column.unit_place = places[0];
    }
  }
}

void check_columns(OpenTable& table) {
  const Header& header = table.header;
  const auto title = [&](std::size_t place) { return in_quotes(header.headings[place].text); };
  std::vector<std::string> unused;
  for (std::size_t place = 0; place < header.headings.size(); ++place) {
    if (!header.headings[place].text.empty() && !is_taken(header, place)) unused.push_back(title(place));
  }
  const std::string among = unused.empty() ? "" : " among " + listed(unused);
  for (const auto& [key, typed] : table.settings.columns) {
    const auto called = [&, &name = typed](const Heading& heading) { return heading.is_called(name); };
    if (header.find(key) == nullptr && std::ranges::none_of(header.headings, called))
      table.problems().error(table.origin(), "there is no column {}{}; correct `columns`", in_quotes(typed), among);
  }
  for (const std::string_view key : missing_fields(header, table.settings.kind)) {
    if (table.settings.columns.contains(key)) continue;
    table.problems().error(table.origin(),
                           "no column for the {0} was found{1}; name it with `columns: {{{0}: HEADER}}`{2}", key, among,
                           header.columns.empty() && table.settings.header.empty()
                               ? ", or give a file without a header row one with `header: [...]`"
                               : "");
  }
  for (const Column& column : header.columns) {
    const std::string_view key = column.field->key;
    if (!column.rival || is_among(key, "name customer")) continue;
    const std::string what =
        fmt::format("both {} and {} could be the {}", title(column.place), title(*column.rival), key);
    if (column.field->need == Field::Need::incidental) {
      table.doubt(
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

void OpenTable::doubt(const Origin& at, const std::string& what, std::string_view verb, const std::string& setting,
                      std::vector<TableAccount::Choice> choices) {
  problems().warning(at, "{}; {} `{}`", what, verb, setting);
  account.doubts.push_back({fmt::format("{}; {}", what, verb), setting, {what, std::move(choices)}});
}

void OpenTable::lacks(std::initializer_list<std::string_view> path, std::string guess, std::string reason) {
  Node setting = Node::of(std::move(guess));
  for (auto key = std::rbegin(path); key != std::rend(path); ++key)
    setting = Node::map({std::move(setting).as(std::string(*key))});
  const auto is_same = [&](const auto& known) { return yaml_line(known.first) == yaml_line(setting); };
  if (!problems().full() && std::ranges::none_of(account.lacks, is_same))
    account.lacks.emplace_back(std::move(setting), std::move(reason));
}

bool settle_columns(OpenTable& table, const OpenTable* orders) {
  if (table.grid.rows() == 0) {
    table.problems().error({&table.grid.source()}, "the table is empty; export it again, with its header row");
    return false;
  }
  const std::size_t errors = table.problems().errors();
  if (table.settings.kind == TableKind::orders) settle_order_columns(table);
  if (table.settings.kind == TableKind::routings) settle_routing_columns(table, orders);
  check_columns(table);
  find_unit_columns(table);
  return table.problems().errors() == errors;
}

}  // namespace shoptwin
