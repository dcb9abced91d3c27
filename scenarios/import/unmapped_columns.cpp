// Every column is accounted for: what it is read as, or that it is not read.
#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/column_topics.hpp"
#include "scenarios/import/offered_columns.hpp"
#include "scenarios/import/routing_steps.hpp"

namespace shoptwin {
namespace {

using Use = TableAccount::Column::Use;

/// Some headers are taken for what they usually mean, though some systems mean another thing by them.
void ask_about_used(OpenTable& table, const Column& column) {
  if (column.found == Column::Found::by_setting) return;
  const Header& header = table.header;
  const Heading& heading = header.heading(column);
  const std::string_view key = column.field->key;
  const auto warn = [&](std::string_view how, std::string_view otherwise, const TableAccount::Choice& other) {
    const std::string as_it_is = column_choice(key, heading.text).setting;
    table.ask(table.origin(column.place), fmt::format("the column {} is read as {}", in_quotes(heading.text), how),
              fmt::format("if it is {}, set `{}`; if it is right, set", otherwise, other.setting), as_it_is,
              {{"That is right", as_it_is}, {fmt::format("It is {}", otherwise), other.setting}});
  };
  const TableAccount::Choice ignore = ignore_choice(heading.text);
  if (key == "quantity" && heading.name == "amount") warn("the quantity", "money", ignore);
  if (key == "count" && is_among(heading.name, "capacity kapazitaet"))
    warn("the number of machines", "hours or pieces", ignore);
  if (key == "count" && table.settings.kind == TableKind::tools && header.find("on_hand") == nullptr &&
      is_among(heading.name, "qty quantity menge number"))
    warn("the copies that can be in machines at once", "the new tools in stock",
         column_choice("on_hand", heading.text));
  if (key == "pieces_done" && column.found != Column::Found::by_key && header.find("at_step") == nullptr &&
      header.find("at_setup") == nullptr)
    warn("the pieces through the first step, because no column gives a current step", "the finished pieces",
         column_choice("finished", heading.text));
  if (is_among(key, "finished done") && column.found == Column::Found::by_key) {
    const std::vector<std::string> values = some_values(table, column.place);
    if (contains(values, "1") &&
        std::ranges::all_of(values, [](const std::string& one) { return one == "0" || one == "1"; }))
      warn("a number of pieces", "yes or no",
           key == "done" ? column_choice("closed", heading.text) : except_choice(heading.text, {"1"}));
  }
  // In SAP, each work centre says what its standard values mean.
  if (heading.has_syllable("standard vorgabewert vgw0") && is_digit(heading.name.back()))
    warn(key == "time" ? "the time for each piece" : "the setup time", "another time", ignore);
  const auto unit = time_unit_of(heading.unit);
  const bool says_for_how_many =
      heading.pieces || header.find("per") != nullptr || (unit && unit->scope != TimeUnit::Scope::unsaid);
  if (key == "time" && is_among(heading.name, "machine maschine") && !unit && !column.unit_place)
    warn("the time for each piece", "the number of a machine", ignore);
  if (key == "time" && header.find("order") != nullptr && !says_for_how_many && header.find("fixed_time") == nullptr &&
      is_among(heading.name,
               "duration dauer estrun time operationtime optime processingtime proctime bearbeitungszeit machine "
               "maschine operation op process processing machining bearbeitung"))
    warn("the time for each piece", "for the whole order", column_choice("total_time", heading.text));
  if (key == "time" && header.find("order") == nullptr && !says_for_how_many &&
      is_among(heading.name, "duration dauer"))
    warn("the time for each piece", "for each lot", column_choice("lot_time", heading.text));
}

std::string unit_text(const OpenTable& table, const Column& column) {
  const Field::Type type = column.field->type;
  const Heading& heading = table.header.heading(column);
  if (type == Field::Type::share) return "%";
  if (column.field->key == "lead_days") return "working days";
  if (column.clock) return "time of day";
  if (type != Field::Type::duration && type != Field::Type::rate) return "";
  if (column.unit_place) return "in the column " + in_quotes(table.header.headings[*column.unit_place].text);
  const auto said = table.settings.units.find(column.field->key);
  std::optional<TimeUnit> unit = said != table.settings.units.end() ? said->second : time_unit_of(heading.unit);
  if (const auto bare = table.grid.source().time_unit; !unit && bare && heading.unit.empty()) unit = TimeUnit{*bare};
  if (!unit) return heading.unit.empty() ? "in each cell" : run_together(heading.unit, ":");
  const std::string length = spoken(unit->length);
  const std::string name = length.starts_with("1 ") ? length.substr(2) : length;
  if (type == Field::Type::rate || unit->scope == TimeUnit::Scope::rate) return "pieces/" + name;
  if (unit->scope == TimeUnit::Scope::lot) return name + "/lot";
  const double pieces = heading.pieces.value_or(unit->pieces);
  return pieces == 1 ? name : fmt::format("{}/{}", name, pieces);
}

bool differs_within_an_order(const OpenTable& orders, std::size_t place) {
  const Grid& grid = orders.grid;
  const std::size_t name = orders.header.columns.front().place;
  for (std::size_t row = orders.header.first_row + 1; row < grid.rows(); ++row) {
    const std::string_view cell = grid.cell(row, place).text;
    const bool goes_on =
        grid.cell(row, name).text.empty() || grid.cell(row, name).text == grid.cell(row - 1, name).text;
    if (goes_on && !cell.empty() && cell != grid.cell(row - 1, place).text) return true;
  }
  return place < orders.header.headings.size() &&
         orders.header.headings[place].has_word("op oper operation step run setup time rev revision base per");
}

/// It has numbers or dates, and is not known to be a tick box, or to be about the steps, parts or machines.
bool could_be_a_missed_field(const OpenTable& table, std::size_t place) {
  const Heading& heading = table.header.headings[place];
  for (const char* key : {"step", "part", "machine"}) {
    if (contains(table.header.places_for(key), place)) return false;
  }
  if (table.settings.kind == TableKind::routings && (is_sequence(heading) || link_in(heading))) return false;
  const auto is_number_or_date = [](const std::string& value) {
    return is_digit(plainly(value)[0]) || looks_like_number(value) || parse_date(value);
  };
  return std::ranges::any_of(some_values(table, place), is_number_or_date) &&
         (heading.has_time_unit() || !ticks_in(table, place));
}

void check_settings(const OpenTable& table) {
  std::vector<std::string_view> headers;
  for (const Heading& heading : table.header.headings) headers.push_back(heading.text);
  for (const Value& name : table.settings.ignored) {
    const std::string typed = name.text().value_or("");
    if (std::ranges::none_of(table.header.headings, [&](const Heading& heading) { return heading.is_called(typed); }))
      table.problems().warning(name.origin(), "there is no column {} to ignore; {}", in_quotes(typed),
                               suggestion(typed, headers));
  }
  const auto check = [&](std::string_view setting, std::string_view key) {
    if (table.header.find(key) == nullptr && (key != "period" || table.header.periods.empty()))
      table.problems().warning(
          table.origin(),
          "`{0}` has no effect, because no column is the `{1}`; name one with `columns: {{{1}: HEADER}}`", setting,
          key);
  };
  for (const auto& [key, words] : table.settings.values) check("values", key);
  for (const auto& [key, unit] : table.settings.units) check("units", key);
  if (table.settings.any_tool && table.header.find("tools") == nullptr)
    table.problems().warning(table.origin(), "`any_tool` has no effect, because no column is the `tools`; remove it");
  if (table.settings.low_first) check("priorities", "priority");
}

}  // namespace

std::vector<TableAccount::Column> uses_of(const OpenTable& table) {
  const Header& header = table.header;
  std::vector<TableAccount::Column> columns;
  for (const Heading& heading : header.headings) columns.push_back({heading.text});
  for (const std::size_t place : header.totals) columns[place].use = Use::total;
  for (const Value& name : table.settings.ignored) {
    for (std::size_t place = 0; place < columns.size(); ++place) {
      if (header.headings[place].is_called(name.node().text)) columns[place].use = Use::ignored;
    }
  }
  for (const TableSettings::Filter& filter : table.settings.filters) {
    if (const auto place = header.place_of(filter.column.key())) columns[*place].use = Use::filter;
  }
  for (const Column& column : header.columns) {
    TableAccount::Column& entry = columns[column.place];
    entry.use = Use::read;
    entry.keys.push_back(column.field->key);
    entry.unit = unit_text(table, column);
    const bool is_unusual = column.found == Column::Found::by_fallback || column.field->need == Field::Need::incidental;
    entry.worth_saying =
        column.field->key != "name" && !column.is_named_by_user() &&
        (column.found == Column::Found::by_cells || (is_unusual && column.field->need != Field::Need::required));
    if (!column.unit_place) continue;
    columns[*column.unit_place].use = Use::unit;
    columns[*column.unit_place].keys.push_back(column.field->key);
  }
  return columns;
}

void account_for_columns(OpenTable& table, const OpenTable* same_sheet) {
  const Header& header = table.header;
  std::vector<TableAccount::Column>& columns = table.account.columns = uses_of(table);
  const auto theirs = same_sheet != nullptr ? uses_of(*same_sheet) : std::vector<TableAccount::Column>();
  check_settings(table);
  for (const Column& column : header.columns) ask_about_used(table, column);
  std::vector<std::string> unused;
  for (std::size_t place = 0; place < columns.size(); ++place) {
    if (columns[place].use != Use::unused || columns[place].header.empty() || table.told_of.contains(place)) continue;
    if (place < theirs.size() && theirs[place].use != Use::unused) {
      columns[place].use = theirs[place].use == Use::ignored ? Use::ignored : Use::other_table;
      continue;
    }
    if (could_be_a_missed_field(table, place)) unused.push_back(in_quotes(columns[place].header));
    if (table.offers.contains(place)) ask_about_offer(table, place);
    if (table.offers.contains(place) || (same_sheet != nullptr && same_sheet->offers.contains(place))) continue;
    // Of two tables in one sheet, the one that the column is about speaks of it.
    const OpenTable& orders = table.settings.kind == TableKind::orders || same_sheet == nullptr ? table : *same_sheet;
    const bool of_step = same_sheet != nullptr && differs_within_an_order(orders, place);
    if (same_sheet == nullptr || of_step == (table.settings.kind == TableKind::routings))
      ask_about_unused(table, place);
  }
  for (const Field& field : fields_of(table.settings.kind)) {
    const bool otherwise =
        (field.key == "time" && (header.find("rate") != nullptr || header.find("total_time") != nullptr ||
                                 header.find("tool_time") != nullptr)) ||
        (field.key == "count" && header.find("work_centre") != nullptr);
    if (field.need != Field::Need::expected || header.find(field.key) != nullptr || otherwise || unused.empty())
      continue;
    table.problems().warning(
        table.origin(),
        "no column for `{0}` was found among {1}; if one of them is, name it with `columns: {{{0}: HEADER}}`",
        field.key, listed(unused));
  }
  std::erase_if(columns,
                [](const TableAccount::Column& column) { return column.header.empty() && column.use == Use::unused; });
}

}  // namespace shoptwin
