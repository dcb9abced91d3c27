#include "scenarios/import/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "scenarios/document/text_file.hpp"
#include "scenarios/import/column_cells.hpp"

namespace shoptwin {
namespace {

/// The unit behind a number, as in "2 min/pc".
std::optional<TimeUnit> unit_behind(std::string_view text) {
  const std::size_t end = text.find_first_not_of("0123456789., ");
  return end == 0 || end == std::string_view::npos ? std::nullopt : time_unit_of(words_of(text.substr(end)));
}

/// From the settings, or else from the header.
Parsed<TimeUnit> unit_of_column(const OpenTable& table, const Column& column) {
  if (const auto said = table.settings.units.find(column.field->key); said != table.settings.units.end())
    return {said->second, ""};
  const Heading& heading = table.header.heading(column);
  if (is_among(heading.name, "pph uph")) return {TimeUnit{std::chrono::hours(1)}, ""};
  if (column.field->key == "lead_time" && is_among(run_together(heading.unit), "w wk wks week weeks wochen"))
    return {TimeUnit{7 * kDay}, ""};
  const std::optional<TimeUnit> unit = time_unit_of(heading.unit);
  if (unit || heading.unit.empty()) return {unit, ""};
  return Parsed<TimeUnit>::wrong(
      fmt::format("is in {}, which is not a unit of time; give its unit with `units: {{{}: min}}`",
                  in_quotes(run_together(heading.unit)), column.field->key));
}

/// Pieces are sometimes exported with their unit.
std::string without_pieces(const std::string& text) {
  const std::size_t gap = text.find(' ');
  return gap != std::string::npos && pieces_in(words_of(text.substr(gap))) == 1 ? text.substr(0, gap) : text;
}

/// A scenario has one currency, so its sign says nothing.
std::string without_currency(const std::string& text) {
  const std::string plain = plainly(text);
  for (const std::string_view sign : {"$", "€", "£", "¥", "eur", "usd", "gbp", "chf"}) {
    if (plain.starts_with(sign)) return std::string(trimmed(plain.substr(sign.size())));
    if (plain.ends_with(sign)) return std::string(trimmed(plain.substr(0, plain.size() - sign.size())));
  }
  return text;
}

/// Exports write 85% as 85 or as 0.85, and no machine has 0.85% or 8500%. A zero is one that nobody filled in.
Parsed<std::string> efficiency_in(const std::string& text) {
  constexpr double kLeastPercent = 5;
  const std::optional<double> bare = parse_number(text).value;
  if (bare == 0 || parse_share(text).value == 0) return {};
  return {bare ? fmt::format("{:g}%", *bare < kLeastPercent ? 100 * *bare : *bare) : text, ""};
}

}  // namespace

Parsed<TimeUnit> Cells::unit_of(const Place& at) {
  const Header& header = table_.header;
  const auto& place = at.column.unit_place;
  if (const std::string_view beside = place ? table_.grid.cell(at.row, *place).text : ""; !beside.empty()) {
    auto unit = header.headings[*place].name == "stdformat" ? epicor_unit_of(beside) : std::nullopt;
    if (!unit) unit = time_unit_of(words_of(beside));
    if (unit) return {unit, ""};
    return Parsed<TimeUnit>::wrong(
        fmt::format("is in {}, which is not a unit of time; make it s, min, h or d", in_quotes(beside)));
  }
  const auto [known, is_new] = column_units_.try_emplace(&at.column);
  if (is_new) known->second = unit_of_column(table_, at.column);
  return known->second;
}

Cells::Text Cells::lacking(const Place& at, std::string fault, std::initializer_list<std::string_view> setting,
                           std::string guess, std::string reason) {
  // One setting mends all such cells, so one error is enough.
  cause_ = fmt::format("{}", fmt::join(setting, "."));
  if (!table_.problems().has_cause(cause_, at.origin)) table_.lacks(setting, std::move(guess), std::move(reason));
  return Text::wrong(std::move(fault));
}

Cells::Text Cells::recurring(const Place& at, std::string fault) {
  cause_ = fmt::format("{} {}", at.column.field->key, fault);
  return Text::wrong(std::move(fault));
}

Cells::Text Cells::plain_numbers(const Place& at, bool whole) {
  Text text = conventions_.with_plain_numbers(at.cell, whole);
  return text.fault == Conventions::kUnknownMark ? lacks_decimal_mark(at) : text;
}

Cells::Text Cells::lacks_decimal_mark(const Place& at) {
  return lacking(at, std::string(Conventions::kUnknownMark), {"decimal"},
                 table_.grid.separator == ';' ? "comma" : "point",
                 fmt::format("{} could have a decimal mark or a thousands mark", in_quotes(at.cell.text)));
}

std::optional<std::string> Cells::beside(const Place& at, std::string_view key) {
  const Column* column = table_.header.find(key);
  if (column == nullptr) return std::nullopt;
  // A cell that is wrong gets its error when its own column is read.
  Place other = place_of(at.row, *column);
  std::optional<std::string> text = value_of(other).value;
  cause_.clear();
  return text;
}

double Cells::pieces_of_time(const Place& at, const std::optional<TimeUnit>& unit) {
  const double by_unit = table_.header.heading(at.column).pieces.value_or(unit ? unit->pieces : 1);
  const std::optional<std::string> per = is_among(at.key, "time tool_time") ? beside(at, "per") : std::nullopt;
  if (!per) return by_unit;
  const double base = parse_number(*per).value.value_or(1);
  if (by_unit > 1 && base != 1 && base != by_unit && is_first(at, "base quantity")) {
    const Column& column = *table_.header.find("per");
    const TableAccount::Choice ignore = ignore_choice(table_.header.heading(column).text);
    table_.ask(at.origin,
               fmt::format(
                   "this time is for {} pieces by its unit, and for {} by the column {}, and Shoptwin goes by the unit",
                   by_unit, base, table_.title(column.place)),
               "if that is wrong, correct the unit; if it is right, set", ignore.setting, {ignore});
  }
  return by_unit > 1 ? by_unit : base;
}

Cells::Text Cells::clock_duration(const Place& at, const std::string& text, const std::optional<TimeUnit>& unit) {
  const std::string style = run_together(table_.header.heading(at.column).unit);
  const Duration length = unit ? unit->length : kNoTime;
  const std::size_t colon = text.find(':');
  if (length == std::chrono::minutes(1) || (!unit && is_among(style, "mmss mss minsec")))
    return {text.substr(0, colon) + "min" + text.substr(colon + 1) + "s", ""};
  if (length == std::chrono::hours(1) || (!unit && is_among(style, "hmm hhmm hmin"))) return {text + ":00", ""};
  const std::string setting = fmt::format("units: {{{}: h}}", at.column.field->key);
  if (at.cell.type != Grid::Type::clock) {
    return lacking(at, fmt::format("could be hours or minutes; write it like 1:30:00, or set `{}` or min", setting),
                   {"units", at.column.field->key}, "h", fmt::format("{} could be hours or minutes", in_quotes(text)));
  }
  if (is_first(at, "clock")) {
    table_.ask(
        at.origin,
        fmt::format("{} could be hours or minutes, and is read as the workbook keeps it, in hours", in_quotes(text)),
        "say h or min with", setting, unit_choices(at.column.field->key, {"h", "min"}));
  }
  return {text + ":00", ""};
}

bool Cells::counts_pieces(const Place& at, const std::string& text) const {
  const auto is_a_count = [](const std::vector<std::string>& unit) {
    return !unit.empty() && (pieces_in(unit) == 1 || is_among(run_together(unit), "cycles holes uses zyklen teile"));
  };
  const std::size_t end = text.find_first_not_of("0123456789. ");
  if (end != text.npos) return is_a_count(words_of(text.substr(end)));
  const auto& place = at.column.unit_place;
  return is_a_count(place ? words_of(table_.grid.cell(at.row, *place).text) : table_.header.heading(at.column).unit);
}

Cells::Text Cells::duration(Place& at) {
  Text text = plain_numbers(at, false);
  if (!text.value) return text;
  const Field& field = *at.column.field;
  // A unit that the cell or its number format gives comes first.
  Parsed<TimeUnit> unit{unit_behind(at.cell.shown.empty() ? *text.value : at.cell.shown), ""};
  const std::string digits =
      unit.value ? text.value->substr(0, text.value->find_first_not_of("0123456789.")) : *text.value;
  std::optional<double> number = parse_number(digits).value;
  if (number && *number <= 0) return field.type == Field::Type::rate && *number == 0 ? Text() : text;
  if (!unit.value) unit = unit_of(at);
  if (field.key == "life" && !unit.value && counts_pieces(at, *text.value)) {
    const std::string& header = table_.header.heading(at.column).text;
    return lacking(at,
                   fmt::format("is in pieces, but a tool's life is its time of cutting; export that time, or set `{}`",
                               ignore_choice(header).setting),
                   {"ignore", header}, "",
                   fmt::format("the column {} counts pieces and not time, so no tool wears", in_quotes(header)));
  }
  if (std::ranges::count(*text.value, ':') == 1) text = clock_duration(at, *text.value, unit.value);
  if (!text.value) return text;

  // A scenario's time unit is meant for its operations, and would make 14 days of lead time 14 minutes.
  const bool is_lead_time = field.key == "lead_time";
  const Duration bare = is_lead_time ? kNoTime : table_.grid.source().time_unit.value_or(kNoTime);
  const bool is_rate = field.type == Field::Type::rate || (unit.value && unit.value->scope == TimeUnit::Scope::rate);
  const bool for_lot = (unit.value && unit.value->scope == TimeUnit::Scope::lot) ||
                       (field.key == "time" && !is_rate && beside(at, "fixed_time") == "true");
  const double divisor = for_lot ? 1 : pieces_of_time(at, unit.value);
  if (number && !unit.value && (!unit.fault.empty() || bare == kNoTime || is_rate)) {
    // Nobody asked for such a column, and the table is of use without it.
    if (is_among(field.key, "wait_time move_time rework_time") && at.column.found != Column::Found::by_setting) {
      const std::string& header = table_.header.heading(at.column).text;
      if (!is_first(at, "unit")) return {};
      without_unit_.push_back(&at.column);
      std::vector<TableAccount::Choice> choices = unit_choices(field.key, {"min", "h", "d"});
      choices.push_back(ignore_choice(header));
      table_.ask(at.origin, fmt::format("the column {} gives no unit, so it is not used", in_quotes(header)),
                 fmt::format("if it does not matter, set `ignore: {}`; or give one, like", as_typed(header)),
                 fmt::format("units: {{{}: h}}", field.key), std::move(choices));
      return {};
    }
    const char* guess = is_rate ? "pcs/h" : is_lead_time ? "d" : "min";
    return lacking(at,
                   !unit.fault.empty() ? unit.fault
                                       : fmt::format("has no unit; put one in the header, or set `units: {{{}: {}}}`{}",
                                                     field.key, guess, is_lead_time ? "" : " or time_unit"),
                   {"units", field.key}, guess,
                   fmt::format("the column {} gives no unit", table_.title(at.column.place)));
  }
  if (field.key == "tool_time" && (is_rate || for_lot))
    return recurring(at, "is a rate or is for a lot, but a tool's time is for a piece; correct the unit");
  if ((is_rate || divisor != 1) && !is_among(field.key, "time rate tool_time"))
    return recurring(at, "has a unit that counts pieces, which only a run time can; correct the unit");
  if (for_lot && at.key == "time") at.key = "lot_time";
  if (divisor == 1 && !is_rate && !(number && unit.value)) return text;

  // The loader warns of lot times in days, so they keep their unit.
  if (at.key == "lot_time" && number && unit.value && unit.value->length == kDay) return {digits + "d", ""};

  // Times are kept in milliseconds, so they are divided before they are rounded.
  const Duration length = unit.value ? unit.value->length : bare;
  if (number && is_rate) {
    at.key = "time";
    return {fmt::format("{:.0f}ms", static_cast<double>(length.count()) / *number), ""};
  }
  if (is_rate) return Text::wrong("is not a number of pieces; correct it");
  const Parsed<Duration> whole = number ? Parsed<Duration>{length, ""} : parse_duration(*text.value, std::nullopt);
  if (!whole.value) return Text::wrong(whole.fault);
  return {fmt::format("{:.0f}ms", number.value_or(1) * static_cast<double>(whole.value->count()) / divisor), ""};
}

Cells::Text Cells::base_quantity(const Place& at) {
  Text text = plain_numbers(at, true);
  if (!text.value) return text;
  const Parsed<double> pieces = parse_number(without_pieces(*text.value));
  if (!pieces.value) return Text::wrong(pieces.fault);
  if (*pieces.value < 0) return Text::wrong("is negative; give the number of pieces that the row's time is for");
  // A count like 2.500 has a thousands mark, but a base quantity may also be in metres or kilograms.
  if (table_.grid.separator != ',' && !conventions_.with_plain_numbers(at.cell, false).value && is_first(at, "mark")) {
    table_.ask(at.origin, fmt::format("the base quantity {} is read as {}", in_quotes(at.cell.text), *pieces.value),
               "say which mark is the decimal one with `decimal: point` or", "decimal: comma", decimal_choices());
  }
  // A zero is one that nobody filled in.
  return *pieces.value == 0 ? Text() : Text{fmt::format("{}", *pieces.value), ""};
}

bool Cells::has_plain_figures() {
  const auto has_one = [&](const Column& column) {
    return column.field->key == "pieces" &&
           any_cell(table_, column.place, [](std::string_view cell) { return all_digits(cell) && cell != "0"; });
  };
  if (!has_plain_figures_) has_plain_figures_ = std::ranges::any_of(table_.header.columns, has_one);
  return *has_plain_figures_;
}

Cells::Text Cells::forecast_pieces(const Place& at) {
  const std::string plain = without_pieces(plainly(at.cell.text));
  // Accounting formats show a zero as a dash.
  if (plain == "-") return {};
  // Like 1.200 or 83,333, in a table whose other figures do not show which mark is which.
  const bool is_doubtful = conventions_.has_doubtful_mark(at.cell);
  const char mark = is_doubtful ? plain[plain.find_first_of(".,")] : '\0';
  const char separator = table_.grid.separator;
  if (separator == ',' && mark == '.' && plain.ends_with('0')) return lacks_decimal_mark(at);
  // Beside a figure like 500, nobody writes two pieces as 2.000.
  Text text = is_doubtful && plain.substr(plain.find(mark) + 1) == "000" && has_plain_figures()
                  ? Text{plain.substr(0, plain.find(mark)) + "000", ""}
                  : plain_numbers(at, true);
  if (!text.value) return text;
  const Parsed<double> pieces = parse_number(without_pieces(*text.value));
  if (!pieces.value) return Text::wrong(pieces.fault);
  if (*pieces.value < 0) return recurring(at, "is negative; give 0 or more, and take returns off another period");
  if (is_doubtful &&
      (separator == ','   ? mark == '.'
       : separator == ';' ? mark == ','
                          : !plain.ends_with('0')) &&
      warned_.emplace(0, "mark of pieces").second) {
    table_.ask(at.origin, fmt::format("{} is read as {} pieces", in_quotes(at.cell.text), *pieces.value),
               "say which mark is the decimal one with `decimal: point` or", "decimal: comma", decimal_choices());
  }
  return {fmt::format("{}", *pieces.value), ""};
}

Cells::Text Cells::number(const Place& at) {
  const Field& field = *at.column.field;
  Text text = plain_numbers(at, field.type == Field::Type::whole);
  if (!text.value) return text;
  if (field.type == Field::Type::share && table_.header.heading(at.column).unit == std::vector<std::string>{"%"} &&
      !text.value->ends_with('%'))
    *text.value += "%";
  if (field.key == "efficiency") return efficiency_in(*text.value);
  if (is_among(field.key, "price late_cost")) return {without_currency(*text.value), ""};
  if (field.key == "lead_days" && unit_of(at).value.value_or(TimeUnit{kDay}).length != kDay)
    return recurring(at, "is not in days; if it is a time, set `columns: {lot_time: HEADER}`");
  if (field.type != Field::Type::whole || all_digits(*text.value)) return text;
  const std::string digits = without_pieces(*text.value);
  const Parsed<double> value = parse_number(digits);
  if (value.value)
    return *value.value == std::floor(*value.value) ? Text{fmt::format("{:.0f}", *value.value), ""}
                                                    : Text::wrong("is not a whole number; round it");
  const std::optional<int> urgency = field.key == "priority" ? urgency_of(digits) : std::nullopt;
  if (!urgency && std::ranges::any_of(digits, is_digit)) return Text::wrong(value.fault);
  std::string fault =
      fmt::format("is not a number; correct it, or give words their numbers with `values: {{{}: {{{}: {}}}}}`",
                  field.key, as_typed(printable(at.cell.text)), urgency.value_or(1));
  if (field.key != "priority") return recurring(at, std::move(fault));
  return lacking(at, std::move(fault), {"values", field.key, at.cell.text}, std::to_string(urgency.value_or(0)),
                 urgency ? "the priorities are words, and are ranked by how urgent they sound"
                         : fmt::format("the priority {} is not a word that Shoptwin knows, and is taken as normal",
                                       in_quotes(at.cell.text)));
}

Cells::Text Cells::name(const Place& at) const {
  std::string_view text = at.cell.as_shown();
  const std::string_view key = at.column.field->key;
  if (const auto changes = table_.respellings.find(key); changes != table_.respellings.end()) {
    if (const auto change = changes->second.find(text); change != changes->second.end()) text = change->second;
  }
  // Programs that know only one kind of number write the step 10 as 10.0.
  if (const std::size_t mark = key == "step" || key == "at_step" ? text.find_first_of(".,") : text.npos;
      mark != text.npos) {
    const std::string_view zeros = text.substr(mark + 1);
    // Three of them could be thousands, unless the table's decimal mark is known.
    const bool is_decimal =
        zeros.size() != 3 || at.cell.type == Grid::Type::number || conventions_.decimal_mark() == text[mark];
    if (all_digits(text.substr(0, mark)) && zeros.find_first_not_of('0') == zeros.npos && is_decimal)
      text = text.substr(0, mark);
  }
  return text.empty() ? Text() : Text{without_controls(std::string(text)), ""};
}

Cells::Text Cells::flag(const Place& at) {
  const std::string_view text = at.cell.text;
  // A step that is over may have the date on which it ended.
  const std::optional<WrittenDate> date = parse_date(text);
  const bool is_no_date =
      at.cell.type == Grid::Type::early_date || placeholder_in(text, date, table_.start_year) != Placeholder::none;
  if (const std::optional<bool> flag = date || is_no_date ? !is_no_date : flag_of(text))
    return {*flag ? "true" : "false", ""};
  return recurring(at, fmt::format("is neither yes nor no; say which with `values: {{{}: {{{}: true}}}}`",
                                   at.column.field->key, as_typed(printable(text))));
}

Cells::Text Cells::value_of(Place& at) {
  const Field& field = *at.column.field;
  if (const std::string* given = table_.settings.value_for(field.key, at.cell.as_shown())) at.cell = {*given};
  const Grid::Cell& cell = at.cell;
  const bool may_be_absent =
      table_.settings.kind == TableKind::actuals || (field.need != Field::Need::required && field.key != "quantity");
  if (cell.text.empty() || (may_be_absent && stands_for_nothing(cell.text))) return {};
  if (cell.type == Grid::Type::broken)
    return Text::wrong("is an error or a formula without its result; fix it, and save the workbook again");
  if (cell.type == Grid::Type::placeholder && is_first(at, "formula")) {
    table_.problems().warning(at.origin,
                              "the column {} has a formula that was never computed, and is read as {}; open the "
                              "workbook in a spreadsheet program, and save it again",
                              in_quotes(table_.header.heading(at.column).text),
                              cell.text == Grid::kFormula ? "empty" : "0");
  }
  if (cell.type == Grid::Type::placeholder && cell.text == Grid::kFormula) return {};
  switch (field.type) {
    case Field::Type::name:
    case Field::Type::period:
      return name(at);
    case Field::Type::time_of_day:
      return time_of_day(at);
    case Field::Type::instant:
      return instant(at);
    case Field::Type::duration:
    case Field::Type::rate:
      return duration(at);
    case Field::Type::flag:
      return flag(at);
    default:
      return field.key == "per" ? base_quantity(at) : field.key == "pieces" ? forecast_pieces(at) : number(at);
  }
}

Cells::Place Cells::place_of(std::size_t row, const Column& column) const {
  return {row, column, table_.grid.cell(row, column.place), table_.grid.origin(row, column.place), column.field->key};
}

std::optional<Node> Cells::read(std::size_t row, const Column& column) {
  Place at = place_of(row, column);
  Text text = value_of(at);
  const std::string cause = std::exchange(cause_, {});
  if (text.value) return Node::of(std::move(*text.value), at.origin).as(std::string(at.key));
  if (text.fault.empty()) return std::nullopt;
  const Diagnostic error(Severity::error, at.origin,
                         fmt::format("{}: {} {}", column.field->key, in_quotes(at.cell.text), text.fault));
  if (cause.empty()) {
    table_.problems().add(error);
  } else {
    table_.problems().add_once(cause, error);
  }
  return std::nullopt;
}

void Cells::finish() {
  tell_of_placeholders();
  // A column of which no cell could be used is not to be shown as read.
  for (const Column* column : without_unit_) {
    if (!all_cells(table_, column->place, looks_like_number)) continue;
    for (TableAccount::Column& shown : table_.account.columns) {
      if (contains(shown.keys, column->field->key)) shown = {shown.header};
    }
  }
}

}  // namespace shoptwin
