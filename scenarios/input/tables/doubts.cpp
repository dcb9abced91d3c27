// Every column is accounted for: one that is not used, but looks as if it changes the meaning, gets a warning.
#include <algorithm>

#include "planner/words.hpp"
#include "scenarios/input/tables/cell_words.hpp"
#include "scenarios/input/tables/open_table.hpp"
#include "scenarios/input/text_file.hpp"

namespace shoptwin {
namespace {

using Use = TableAccount::Column::Use;

enum class Topic { status, efficiency, base_quantity, revision, unit, quantity, date, current_step, time, kind };

/// The words that give a topic away, and the syllables of German ones. The first that applies counts.
struct Clue {
  Topic topic;
  std::string_view looks_like;
  std::string_view words;
  std::string_view syllables;
};
constexpr std::array<Clue, 11> kClues{{
    {Topic::status, "a status", "status state stat", "status zustand"},
    {Topic::efficiency, "an efficiency",
     "efficiency eff effectiveness oee utilization utilisation performance factor ngrad",
     "nutzungsgrad effektivit effizienz leistungsgrad zeitgrad"},
    {Topic::base_quantity, "the number of pieces that the times are for", "base basis per bmsch", "basismenge"},
    {Topic::revision, "a revision or an alternative",
     "rev revision version alt alternate alternative variant counter plnal plnfl assembly asm",
     "version alternativ variante zaehler revision"},
    {Topic::unit, "a unit", "unit uom um me method format meins gmein meinh", "einheit"},
    {Topic::quantity, "a quantity",
     "qty quantity pieces pcs units parts yield scrap scrapped remaining balance size capacity capacities",
     "menge stueck anzahl ausschuss losgroesse"},
    {Topic::date, "a date", "date due deadline start starting end ending finish promised", "datum termin frist"},
    {Topic::current_step, "the operation that the work has reached", "current curr next op oper opr operation step",
     "vorgang arbeitsgang"},
    {Topic::time, "a time",
     "time times hours hrs hr min mins minutes sec seconds days duration setup run cycle wait move queue lag lead "
     "posttime",
     "zeit dauer vorgabewert vgw"},
    {Topic::status, "a status",
     "closed complete completed finished done cancelled canceled hold open released active inactive firm deleted "
     "obsolete blocked",
     "erledigt abgeschlossen gesperrt storniert"},
    {Topic::kind, "the kind of booking", "", ""},
}};

/// The first few different values of a column.
std::vector<std::string> some_values(const OpenTable& table, std::size_t place) {
  constexpr std::size_t kEnough = 20;
  std::vector<std::string> values;
  for (std::size_t row = table.header.first_row; row < table.grid.rows() && values.size() < kEnough; ++row) {
    const std::string_view text = table.grid.cell(row, place).as_shown();
    if (!text.empty() && text != table.header.headings[place].text && !contains(values, text))
      values.emplace_back(text);
  }
  for (std::string& value : values) value = without_controls(std::move(value));
  return values;
}

const Clue* clue_for(const OpenTable& table, const Heading& heading, const std::vector<std::string>& values) {
  const auto of = [](Topic topic) { return &*std::ranges::find(kClues, topic, &Clue::topic); };
  const bool is_routing = table.settings.kind == TableKind::routings;
  if (table.settings.kind == TableKind::actuals && table.header.find("kind") == nullptr &&
      std::ranges::any_of(values,
                          [](const std::string& value) { return booking_kind_of(value) == BookingKind::setup; }))
    return of(Topic::kind);
  if (heading.name.starts_with("standardvalue")) return of(Topic::time);
  if (heading.has_word("price cost value amount revenue description desc text note notes comment") ||
      heading.has_syllable("preis kosten"))
    return nullptr;
  // Business Central's lot size divides the run time.
  if (is_routing && is_among(heading.name, "lotsize batchsize losgroesse")) return of(Topic::base_quantity);
  if (std::ranges::all_of(values, [](const std::string& value) { return !all_digits(value) && parse_date(value); }))
    return of(Topic::date);
  if (heading.text.find("(=") != std::string::npos || heading.name == "uperm") return of(Topic::unit);
  if (is_routing && heading.has_word("routing route bom arbeitsplan plan")) return of(Topic::revision);
  if (time_unit_of(heading.unit) || (is_routing && heading.name == "rate")) return of(Topic::time);
  for (const Clue& clue : kClues) {
    const bool applies = clue.topic == Topic::base_quantity
                             ? is_routing
                             : clue.topic != Topic::current_step || table.settings.kind == TableKind::orders;
    if (applies && (heading.has_word(clue.words) || heading.has_syllable(clue.syllables))) return &clue;
  }
  return nullptr;
}

/// The setting that would put a column to use.
struct UseFor {
  std::string verb;  ///< Leads to the setting in a message.
  TableAccount::Choice choice;
};

/// Empty if there is none.
UseFor use_for(const OpenTable& table, Topic topic, const Heading& heading, const std::vector<std::string>& values) {
  const TableKind kind = table.settings.kind;
  const auto as = [&](std::string_view key, std::string_view meaning) {
    return UseFor{fmt::format("if it is {}, set", meaning),
                  {fmt::format("It is {}", meaning), column_choice(key, heading.text).setting}};
  };
  const bool by_order = kind == TableKind::routings && table.header.find("order") != nullptr;
  const bool says_done = heading.has_syllable("complete done finish receiv deliver ship produced confirm fertig gut");
  if (topic == Topic::quantity && kind == TableKind::actuals) {
    const bool says_scrap = heading.has_syllable("scrap reject ausschuss");
    if (table.header.find(says_scrap ? "scrap" : "good") != nullptr) return {};
    return says_scrap ? as("scrap", "the pieces lost in this row") : as("good", "the good pieces made in this row");
  }
  if (topic == Topic::status && by_order) return as("closed", "whether the step is over");
  if (topic == Topic::status) {
    std::vector<std::string> closed;
    for (const std::string& value : values) {
      if (is_closed_status(value) || ((says_done || heading.has_word("closed")) && flag_of(value) == true))
        closed.push_back(value);
    }
    if (closed.empty()) closed.emplace_back("Closed");
    return {"to leave rows out, set", except_choice(heading.text, closed)};
  }
  if (topic == Topic::revision) return {"to take only one, set", only_choice(heading.text, values.back())};
  if (topic == Topic::kind) return as("kind", "that");
  if (topic == Topic::base_quantity) return as("per", "that");
  if (topic == Topic::current_step) return as("at_step", "the step that it is at");
  if (topic == Topic::quantity && kind == TableKind::orders)
    return says_done ? as("finished", "the pieces through the whole routing") : as("quantity", "the quantity to make");
  if (topic == Topic::quantity && by_order && says_done) return as("done", "the pieces through the step");
  if (topic == Topic::date && kind == TableKind::orders)
    return heading.has_syllable("start release") ? as("release", "the earliest start") : as("due", "the due date");
  if (topic == Topic::efficiency && kind == TableKind::machines)
    return as("efficiency", "what every time is divided by");
  // Queues are what the simulation finds out.
  if (topic != Topic::time || kind != TableKind::routings || heading.has_syllable("queue warte")) return {};
  if (heading.has_syllable("wait lag liege cool dry cure")) return as("wait_time", "a wait after the step");
  if (heading.has_syllable("move transport")) return as("move_time", "the move after the step");
  if (heading.has_syllable("lead")) return as("lead_days", "a supplier's working days");
  if (heading.has_syllable("set ruest")) return as("setup_time", "the setup time");
  if (heading.has_word("rate")) return as("rate", "the pieces made in some time");
  return table.header.find("time") != nullptr && heading.name == "duration" ? as("lot_time", "a time for each lot")
                                                                            : as("time", "the time for each piece");
}

void doubt_unused(OpenTable& table, std::size_t place) {
  const Heading& heading = table.header.headings[place];
  const std::vector<std::string> values = some_values(table, place);
  const Clue* clue = values.empty() ? nullptr : clue_for(table, heading, values);
  if (clue == nullptr) return;
  // A row's length says nothing that its start and end do not.
  if (table.settings.kind == TableKind::actuals && clue->topic == Topic::time) return;
  std::vector<std::string> quoted;
  std::ranges::transform(values, std::back_inserter(quoted), in_quotes);
  const bool lists = clue->topic == Topic::status || clue->topic == Topic::revision || clue->topic == Topic::unit;
  const std::string what = fmt::format("the column {} looks like {}{}, but is not used", in_quotes(heading.text),
                                       clue->looks_like, lists ? " (" + listed(quoted, "and", 5) + ")" : "");
  const TableAccount::Choice ignore = ignore_choice(heading.text);
  const auto [verb, use] = use_for(table, clue->topic, heading, values);
  if (use.setting.empty())
    return table.doubt(table.origin(place), what, "if it does not matter, set", ignore.setting, {ignore});
  std::vector<TableAccount::Choice> choices{use, ignore};
  // The message's Closed is only an example where the column has no such word.
  if (use.setting == except_choice(heading.text, {"Closed"}).setting && !contains(values, "Closed"))
    choices.erase(choices.begin());
  for (const std::string& value : values) {
    if (clue->topic != Topic::status && clue->topic != Topic::revision) break;
    const auto other =
        clue->topic == Topic::status ? except_choice(heading.text, {value}) : only_choice(heading.text, value);
    if (other.setting != use.setting) choices.push_back(other);
  }
  table.doubt(table.origin(place), what, fmt::format("if it does not matter, set `{}`; {}", ignore.setting, verb),
              use.setting, std::move(choices));
}

/// Some headers are taken for what they usually mean, though some systems mean another thing by them.
void doubt_used(OpenTable& table, const Column& column) {
  if (column.found == Column::Found::by_setting) return;
  const Header& header = table.header;
  const Heading& heading = header.heading(column);
  const std::string_view key = column.field->key;
  const auto warn = [&](std::string_view how, std::string_view otherwise, const TableAccount::Choice& other) {
    const std::string as_it_is = column_choice(key, heading.text).setting;
    table.doubt(table.origin(column.place), fmt::format("the column {} is read as {}", in_quotes(heading.text), how),
                fmt::format("if it is {}, set `{}`; if it is right, set", otherwise, other.setting), as_it_is,
                {{"That is right", as_it_is}, {fmt::format("It is {}", otherwise), other.setting}});
  };
  const TableAccount::Choice ignore = ignore_choice(heading.text);
  if (key == "quantity" && heading.name == "amount") warn("the quantity", "money", ignore);
  if (key == "count" && is_among(heading.name, "capacity kapazitaet"))
    warn("the number of machines", "hours or pieces", ignore);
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
  if (key == "time" && header.find("order") != nullptr && !says_for_how_many &&
      is_among(heading.name, "duration dauer estrun time operationtime processingtime bearbeitungszeit"))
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
    if (table.header.find(key) == nullptr)
      table.problems().warning(
          table.origin(),
          "`{0}` has no effect, because no column is the `{1}`; name one with `columns: {{{1}: HEADER}}`", setting,
          key);
  };
  for (const auto& [key, words] : table.settings.values) check("values", key);
  for (const auto& [key, unit] : table.settings.units) check("units", key);
  if (table.settings.low_first) check("priorities", "priority");
}

}  // namespace

std::vector<TableAccount::Column> uses_of(const OpenTable& table) {
  const Header& header = table.header;
  std::vector<TableAccount::Column> columns;
  for (const Heading& heading : header.headings) columns.push_back({heading.text});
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
    entry.worth_saying = column.field->need != Field::Need::required && column.field->key != "name" &&
                         column.found != Column::Found::by_setting &&
                         (column.found == Column::Found::by_fallback || column.field->need == Field::Need::incidental);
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
  for (const Column& column : header.columns) doubt_used(table, column);
  std::vector<std::string> unused;
  for (std::size_t place = 0; place < columns.size(); ++place) {
    if (columns[place].use != Use::unused || columns[place].header.empty()) continue;
    if (place < theirs.size() && theirs[place].use != Use::unused) {
      columns[place].use = theirs[place].use == Use::ignored ? Use::ignored : Use::other_table;
      continue;
    }
    const auto has_digit = [](const std::string& value) { return could_be(Field::Type::instant, value); };
    if (std::ranges::any_of(some_values(table, place), has_digit)) unused.push_back(in_quotes(columns[place].header));
    // Of two tables in one sheet, the one that the column is about speaks of it.
    const OpenTable& orders = table.settings.kind == TableKind::orders || same_sheet == nullptr ? table : *same_sheet;
    const bool of_step = same_sheet != nullptr && differs_within_an_order(orders, place);
    if (same_sheet == nullptr || of_step == (table.settings.kind == TableKind::routings)) doubt_unused(table, place);
  }
  for (const Field& field : fields_of(table.settings.kind)) {
    const bool otherwise =
        field.key == "time" && (header.find("rate") != nullptr || header.find("total_time") != nullptr);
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
