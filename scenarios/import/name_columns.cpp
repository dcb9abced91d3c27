// Which of several columns names the orders, the parts or the machines.
#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/column_roles.hpp"
#include "scenarios/import/name_lists.hpp"

namespace shoptwin {
namespace {

/// The `spelling_key` of each name.
using NameKeys = std::set<std::string>;

/// Null unless the column was found by its header, and another could be the same field.
const Column* contested(const OpenTable* table, std::string_view key) {
  const Column* column = table != nullptr ? table->header.find(key) : nullptr;
  return column != nullptr && !column->is_named_by_user() && table->header.places_for(key).size() > 1 ? column
                                                                                                      : nullptr;
}

void add_names(const OpenTable* table, std::string_view key, NameKeys& names) {
  if (table == nullptr) return;
  for (const std::size_t place : table->header.places_for(key)) {
    for (const WrittenName& name : names_in(*table, place, key)) names.insert(spelling_key(name.text));
  }
}

NameKeys declared_names(const RestOfScenario& known, std::string_view section) {
  NameKeys names;
  for (const Node* entry : known.declared(section)) names.insert(spelling_key(entry->key));
  return names;
}

/// Of the columns that could be the field and that no other field has, takes the first that passes the test, if the
/// present one or its equal rival fails it. False if none passes.
template <class Test>
bool prefer_column(OpenTable& table, const Column& column, Test passes) {
  const Field& field = *column.field;
  if (passes(column.place)) {
    if (column.rival && !passes(*column.rival)) table.header.take_as(field, column.place);
    return true;
  }
  for (const std::size_t place : table.header.places_for(field.key)) {
    if (table.header.is_taken(place) || !passes(place)) continue;
    table.header.take_as(field, place);
    return true;
  }
  return false;
}

/// False if no column has a known name.
bool prefer_known(OpenTable& table, const Column& column, const NameKeys& known) {
  const std::string_view key = column.field->key;
  const auto is_known = [&](const WrittenName& name) {
    const auto is_one = [&](const std::string& one) { return known.contains(spelling_key(one)); };
    return is_one(std::string(name.text)) || std::ranges::any_of(names_that_may_be_listed(name.text), is_one);
  };
  return !known.empty() && prefer_column(table, column, [&](std::size_t place) {
    return std::ranges::any_of(names_in(table, place, key), is_known);
  });
}

/// Where no header helps, a column with nothing but the shop's machines in it does. False if there is none.
bool take_any_with_known_machines(OpenTable& routings, const NameKeys& known) {
  const auto is_machine = [&](std::string_view cell) {
    return !looks_like_number(cell) && known.contains(spelling_key(cell));
  };
  for (std::size_t place = 0; place < routings.header.headings.size(); ++place) {
    if (!routings.is_free(place) || !all_cells(routings, place, is_machine)) continue;
    routings.header.take_as(routings.field("machine"), place);
    return true;
  }
  return false;
}

/// Odoo makes up an ID for each record that it exports, beside the name that people know it by.
void pass_over_external_ids(OpenTable* table, std::string_view key) {
  const Column* column = contested(table, key);
  if (column == nullptr) return;
  prefer_column(*table, *column, [&](std::size_t place) {
    return !all_cells(*table, place, [](std::string_view cell) { return cell.starts_with("__export__."); }) &&
           has_cells(*table, place);
  });
}

/// SAP's `Machine` is the machine's time, and JobBOSS's `Machines` is how many there are.
void pass_over_numbers(OpenTable& table, const Column& machine) {
  const auto has_names = [&](std::size_t place) { return any_cell(table, place, std::not_fn(looks_like_number)); };
  if (prefer_column(table, machine, has_names)) return;
  const auto has_codes = [&](std::size_t place) { return all_cells(table, place, all_digits); };
  prefer_column(table, machine, has_codes);
  const Column& chosen = *table.header.find("machine");
  if (chosen.found != Column::Found::by_key) return;
  for (const std::size_t place : table.header.places_for("machine")) {
    if (!table.is_free(place) || !has_codes(place)) continue;
    // A machine is in one work centre, but the same time may be needed in several.
    std::map<std::string_view, std::string_view> centres;
    const auto is_in_another = [&](std::size_t row) {
      const std::string_view centre = table.grid.cell(row, place).text;
      return centres.try_emplace(table.grid.cell(row, chosen.place).text, centre).first->second != centre;
    };
    if (std::ranges::any_of(table.rows, is_in_another)) return table.header.take_as(*chosen.field, place);
    const auto first = column_choice("machine", table.header.heading(chosen).text);
    const auto second = column_choice("machine", table.header.headings[place].text);
    return table.ask(table.origin(chosen.place),
                     fmt::format("both {} and {} hold numbers that could be machines, and the first is taken",
                                 table.title(chosen.place), table.title(place)),
                     fmt::format("if that is right, set `{}`; otherwise set", first.setting), second.setting,
                     {first, second});
  }
}

/// A column of numbers called Machine, which turned out not to name the machines, is their time unless another is.
void take_machine_time(OpenTable& routings) {
  Header& header = routings.header;
  for (const std::size_t place : header.places_for("machine")) {
    const bool lacks_time = std::ranges::none_of(
        header.columns, [](const Column& column) { return is_among(column.field->key, "time rate total_time"); });
    if (lacks_time && !routings.settings.columns.contains("time") && routings.is_free(place) &&
        is_among(header.headings[place].name, "machine maschine") && all_cells(routings, place, looks_like_number))
      header.take_as(routings.field("time"), place);
  }
}

}  // namespace

void choose_name_columns(OpenTables& tables, const RestOfScenario& known) {
  OpenTable* orders = tables[TableKind::orders];
  OpenTable* routings = tables[TableKind::routings];
  for (std::optional<OpenTable>& table : tables.by_kind) {
    for (const char* key : {"order", "part", "machine"}) pass_over_external_ids(table ? &*table : nullptr, key);
  }
  // The two tables of a flat file would only confirm each other.
  const bool is_flat = tables.is_flat();
  for (OpenTable* table : {is_flat ? nullptr : orders, tables[TableKind::demand]}) {
    const Column* part = contested(table, "part");
    if (part == nullptr) continue;
    NameKeys parts = declared_names(known, "parts");
    add_names(routings, "part", parts);
    prefer_known(*table, *part, parts);
  }
  for (const char* key : {"order", "part"}) {
    const Column* column = is_flat ? nullptr : contested(routings, key);
    const Column* theirs = orders != nullptr ? orders->header.find(key) : nullptr;
    if (column == nullptr || theirs == nullptr) continue;
    NameKeys names;
    for (const WrittenName& name : names_in(*orders, theirs->place, key)) names.insert(spelling_key(name.text));
    prefer_known(*routings, *column, names);
  }
  if (routings != nullptr && !routings->settings.columns.contains("machine")) {
    NameKeys machines = declared_names(known, "machines");
    add_names(tables[TableKind::machines], "machine", machines);
    const Column* machine = routings->header.find("machine");
    // A column of names that are only unknown is still the machines, and gets its error.
    const bool has_names = machine != nullptr && any_cell(*routings, machine->place, std::not_fn(looks_like_number));
    const bool is_settled = (machine != nullptr && prefer_known(*routings, *machine, machines)) ||
                            (!has_names && take_any_with_known_machines(*routings, machines));
    if (!is_settled && contested(routings, "machine") != nullptr) pass_over_numbers(*routings, *machine);
    take_machine_time(*routings);
  }
  // A log may well name machines that the scenario lacks, so only a column of fractions is passed over.
  OpenTable* log = tables[TableKind::actuals];
  if (const Column* machine = contested(log, "machine")) {
    const auto is_name = [](std::string_view cell) { return all_digits(cell) || !looks_like_number(cell); };
    prefer_column(*log, *machine, [&](std::size_t place) { return all_cells(*log, place, is_name); });
  }
}

void choose_tool_name_column(OpenTables& tables, const RestOfScenario& known) {
  OpenTable* tools = tables[TableKind::tools];
  if (const Column* column = contested(tools, "tool")) {
    NameKeys used;
    for (const std::string_view name : known.used_tools()) used.insert(spelling_key(name));
    for (const char* key : {"tools", "tool_set"}) add_names(tables[TableKind::routings], key, used);
    for (const std::string& cell : NameKeys(used)) {
      for (std::string& name : split_list(cell, ",;|/+[]")) used.insert(std::move(name));
    }
    prefer_known(*tools, *column, used);
  }
  // Beside the tools' names, a `Number` that is never the same twice is each tool's own, and not how many there are.
  constexpr std::size_t kTooManyForChance = 5;
  const Column* count = tools != nullptr ? tools->header.find("count") : nullptr;
  if (count != nullptr && !count->is_named_by_user() && tools->header.heading(*count).name == "number" &&
      names_in(*tools, count->place, "count").size() >= std::max(kTooManyForChance, tools->rows.size()))
    tools->header.rule_out("count", count->place);
}

}  // namespace shoptwin
