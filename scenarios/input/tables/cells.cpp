#include "scenarios/input/tables/cells.hpp"

#include <algorithm>

#include "scenarios/input/tables/cell_words.hpp"
#include "scenarios/input/tables/files/number_format.hpp"
#include "scenarios/input/text_file.hpp"

namespace shoptwin {
namespace {

/// The years 2000 to 2099 as a spreadsheet's numbers.
constexpr double kFirstLikelySerial = 36'526;
constexpr double kLastLikelySerial = 73'050;

/// Like 270108 or 080127, or with IBM's digit for the century, 1270108.
bool looks_like_short_date(std::string_view digits) {
  if (digits.size() == 7 && digits[0] == '1') digits.remove_prefix(1);
  if (digits.size() != 6 || !all_digits(digits)) return false;
  const auto within = [&](std::size_t at, std::string_view most) {
    return digits.substr(at, 2) != "00" && digits.substr(at, 2) <= most;
  };
  return (within(2, "12") && (within(4, "31") || within(0, "31"))) || (within(0, "12") && within(2, "31"));
}

std::string iso_text(LocalDate date, const WrittenDate& written) {
  std::string text = fmt::format("{:04}-{:02}-{:02}", date.year(), date.month(), date.day());
  const auto hours_and_minutes = [](std::int64_t s) { return fmt::format("{:02}:{:02}", s / 3600, s / 60 % 60); };
  if (written.time)
    text += fmt::format(" {}:{:02}", hours_and_minutes(written.time->count()), written.time->count() % 60);
  if (const auto offset = written.utc_offset)
    text += (offset->count() < 0 ? "-" : "+") + hours_and_minutes(std::abs(offset->count()));
  return text;
}

/// The unit behind a number, as in "2 min/pc".
std::optional<TimeUnit> unit_behind(std::string_view text) {
  const std::size_t end = text.find_first_not_of("0123456789., ");
  return end == 0 || end == std::string_view::npos ? std::nullopt : time_unit_of(words_of(text.substr(end)));
}

/// Exports write 85% as 85 or as 0.85, and no machine has 0.85% or 8500%. A zero is one that nobody filled in.
Parsed<std::string> efficiency_in(const std::string& text) {
  constexpr double kLeastPercent = 5;
  const std::optional<double> bare = parse_number(text).value;
  if (bare == 0 || parse_share(text).value == 0) return {};
  return {bare ? fmt::format("{:g}%", *bare < kLeastPercent ? 100 * *bare : *bare) : text, ""};
}

}  // namespace

Parsed<TimeUnit> Cells::unit_of(const Place& at) const {
  const Header& header = table_.header;
  const auto& place = at.column.unit_place;
  if (const std::string_view beside = place ? table_.grid.cell(at.row, *place).text : ""; !beside.empty()) {
    auto unit = header.headings[*place].name == "stdformat" ? epicor_unit_of(beside) : std::nullopt;
    if (!unit) unit = time_unit_of(words_of(beside));
    if (unit) return {unit, ""};
    return Parsed<TimeUnit>::wrong(
        fmt::format("is in {}, which is no unit of time; make it s, min, h or d", in_quotes(beside)));
  }
  if (const auto said = table_.settings.units.find(at.column.field->key); said != table_.settings.units.end())
    return {said->second, ""};
  const Heading& heading = header.heading(at.column);
  if (is_among(heading.name, "pph uph")) return {TimeUnit{std::chrono::hours(1)}, ""};
  const std::optional<TimeUnit> unit = time_unit_of(heading.unit);
  if (unit || heading.unit.empty()) return {unit, ""};
  return Parsed<TimeUnit>::wrong(
      fmt::format("is in {}, which is no unit of time; give its unit with `units: {{{}: min}}`",
                  in_quotes(run_together(heading.unit)), at.column.field->key));
}

double Cells::base_quantity(const Place& at) const {
  const Column* per = at.key == "time" ? table_.header.find("per") : nullptr;
  if (per == nullptr) return 1;
  // A cell that is wrong gets its error when its own column is read.
  Grid::Cell cell = table_.grid.cell(at.row, per->place);
  if (const auto words = table_.settings.values.find("per");
      words != table_.settings.values.end() && words->second.contains(folded(cell.text)))
    cell = {words->second.at(folded(cell.text)), Grid::Type::number};
  return std::max(1.0, parse_number(conventions_.with_plain_numbers(cell, true).value.value_or("")).value.value_or(1));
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
    table_.lacks({"units", at.column.field->key}, "h", fmt::format("{} could be hours or minutes", in_quotes(text)));
    return Text::wrong(fmt::format("could be hours or minutes; write it like 1:30:00, or set `{}` or min", setting));
  }
  if (is_first(at, "clock")) {
    table_.doubt(
        at.origin,
        fmt::format("{} could be hours or minutes, and is read as the workbook keeps it, in hours", in_quotes(text)),
        "say h or min with", setting, unit_choices(at.column.field->key, {"h", "min"}));
  }
  return {text + ":00", ""};
}

Cells::Text Cells::duration(Place& at) {
  Text text = conventions_.with_plain_numbers(at.cell, false);
  if (!text.value) return text;
  const Field& field = *at.column.field;
  // A unit that the cell or its number format gives comes first.
  Parsed<TimeUnit> unit{unit_behind(at.cell.shown.empty() ? *text.value : at.cell.shown), ""};
  const std::string digits =
      unit.value ? text.value->substr(0, text.value->find_first_not_of("0123456789.")) : *text.value;
  std::optional<double> number = parse_number(digits).value;
  if (number && *number <= 0) return field.type == Field::Type::rate && *number == 0 ? Text() : text;
  if (!unit.value) unit = unit_of(at);
  if (std::ranges::count(*text.value, ':') == 1) text = clock_duration(at, *text.value, unit.value);
  if (!text.value) return text;

  const std::optional<Duration> bare = table_.grid.source().time_unit;
  const bool is_rate = field.type == Field::Type::rate || (unit.value && unit.value->scope == TimeUnit::Scope::rate);
  const double pieces = table_.header.heading(at.column).pieces.value_or(unit.value ? unit.value->pieces : 1);
  const bool for_lot = unit.value && unit.value->scope == TimeUnit::Scope::lot;
  const double divisor = for_lot ? 1 : pieces > 1 ? pieces : base_quantity(at);
  if (number && !unit.value && (!unit.fault.empty() || !bare || is_rate)) {
    // Nobody asked for such a column, and the table is of use without it.
    if (is_among(field.key, "wait_time move_time rework_time") && at.column.found != Column::Found::by_setting) {
      const std::string& header = table_.header.heading(at.column).text;
      if (!is_first(at, "unit")) return {};
      std::vector<TableAccount::Choice> choices = unit_choices(field.key, {"min", "h", "d"});
      choices.push_back(ignore_choice(header));
      table_.doubt(at.origin, fmt::format("the column {} gives no unit, so it is not used", in_quotes(header)),
                   fmt::format("if it does not matter, set `ignore: {}`; or give one, like", as_typed(header)),
                   fmt::format("units: {{{}: h}}", field.key), std::move(choices));
      return {};
    }
    const char* guess = is_rate ? "pcs/h" : "min";
    table_.lacks({"units", field.key}, guess,
                 fmt::format("the column {} gives no unit", in_quotes(table_.header.heading(at.column).text)));
    return Text::wrong(!unit.fault.empty()
                           ? unit.fault
                           : fmt::format("has no unit; put one in the header, or set `units: {{{}: {}}}` or time_unit",
                                         field.key, guess));
  }
  if ((is_rate || divisor != 1) && !is_among(field.key, "time rate"))
    return Text::wrong("has a unit that counts pieces, which only a run time can; correct the unit");
  if (for_lot && at.key == "time") at.key = "lot_time";
  if (divisor == 1 && !is_rate && !(number && unit.value)) return text;

  // The loader warns of lot times in days, so they keep their unit.
  if (at.key == "lot_time" && number && unit.value && unit.value->length == kDay) return {digits + "d", ""};

  // Times are kept in milliseconds, so they are divided before they are rounded.
  const Duration length = unit.value ? unit.value->length : bare.value_or(kNoTime);
  if (number && is_rate) {
    at.key = "time";
    return {fmt::format("{:.0f}ms", static_cast<double>(length.count()) / *number), ""};
  }
  if (is_rate) return Text::wrong("is not a number of pieces; correct it");
  const Parsed<Duration> whole = number ? Parsed<Duration>{length, ""} : parse_duration(*text.value, std::nullopt);
  if (!whole.value) return Text::wrong(whole.fault);
  return {fmt::format("{:.0f}ms", number.value_or(1) * static_cast<double>(whole.value->count()) / divisor), ""};
}

bool Cells::holds_dates(const Column& column) {
  const auto [known, is_new] = holds_dates_.try_emplace(column.place, false);
  for (std::size_t row = table_.header.first_row; is_new && !known->second && row < table_.grid.rows(); ++row)
    known->second = parse_date(table_.grid.cell(row, column.place).text).has_value();
  return known->second;
}

Cells::Text Cells::instant(Place& at) {
  const std::string_view text = at.cell.text;
  Problems& problems = table_.problems();
  // A log may have its days in a column of their own.
  if (table_.settings.kind == TableKind::actuals && is_time_of_day(text) && table_.header.find("start_day") != nullptr)
    return {std::string(text), ""};
  if (stands_for_no_date(text)) return {};
  if (table_.settings.kind == TableKind::actuals && is_time_of_day(text) && !unit_of(at).value)
    return Text::wrong("has no date; name the column of dates with `columns: {start_day: HEADER}`");
  const std::optional<WrittenDate> written = parse_date(text);
  const bool at_midnight = written && written->time == std::chrono::seconds(0);
  if (at.key == "due" && (at_midnight || at.cell.type == Grid::Type::midnight) && is_first(at, "midnight")) {
    problems.warning(at.origin, "due dates at 00:00 are read as {}",
                     at_midnight ? "the beginning of that day; for its end, export them without a time"
                                 : "dates alone, due at the end of that day; for its beginning, give 00:01");
  }
  if (written) {
    if (written->ambiguous() && conventions_.date_order() == DateOrder::unknown) {
      table_.lacks({"dates"}, table_.grid.separator == ';' ? "day-first" : "month-first",
                   fmt::format("{} could be day first or month first", in_quotes(text)));
      return Text::wrong(
          "could be day first or month first; set `dates: day-first` or `dates: month-first` for this table");
    }
    const Parsed<LocalDate> date = written->date(conventions_.date_order());
    if (!date.value) return Text::wrong(date.fault);
    return {written->self_evident && !all_digits(text) && is_ascii(text) ? std::string(text)
                                                                         : iso_text(*date.value, *written),
            ""};
  }
  const std::optional<double> number = parse_number(text).value;
  const bool has_unit = unit_of(at).value.has_value();
  const bool has_bare_unit = table_.grid.source().time_unit.has_value();
  if (number == 0 && (!(has_unit || has_bare_unit) || holds_dates(at.column))) return {};
  if (!has_unit && looks_like_short_date(plainly(text))) {
    if (!has_bare_unit) return Text::wrong("looks like a date without its century; export the dates like 2027-01-08");
    if (is_first(at, "short date")) {
      table_.doubt(at.origin,
                   fmt::format("{} looks like a date, but is read as a time after the start", in_quotes(text)),
                   "export the dates like 2027-01-08, or if it is a time give its unit, like",
                   fmt::format("units: {{{}: min}}", at.key), unit_choices(at.key, {"min", "h", "d"}));
    }
  }
  // What is neither a date nor a number gets its error from the loader.
  if (!number || *number < kFirstLikelySerial || *number > kLastLikelySerial || has_unit) return duration(at);
  if (has_bare_unit)
    return Text::wrong("could be a spreadsheet's date or a duration; format it as a date, or add a unit");
  const LocalTime time = LocalTime(kWindowsDayZero) + std::llround(*number * seconds(kDay));
  WrittenDate serial;
  if (time != LocalTime(LocalDate(time))) serial.time = std::chrono::seconds(time - LocalTime(LocalDate(time)));
  const std::string date = iso_text(LocalDate(time), serial);
  if (is_first(at, "serial"))
    problems.warning(at.origin, "numbers like {} are read as a spreadsheet's dates, here {}; format them as dates",
                     in_quotes(text), date);
  return {date, ""};
}

Cells::Text Cells::number(const Place& at) const {
  const Field& field = *at.column.field;
  Text text = conventions_.with_plain_numbers(at.cell, field.type == Field::Type::whole);
  if (!text.value) return text;
  if (field.type == Field::Type::share && table_.header.heading(at.column).unit == std::vector<std::string>{"%"} &&
      !text.value->ends_with('%'))
    *text.value += "%";
  if (field.key == "efficiency") return efficiency_in(*text.value);
  if (field.key == "lead_days" && unit_of(at).value.value_or(TimeUnit{kDay}).length != kDay)
    return Text::wrong("is not in days; if it is a time, set `columns: {lot_time: HEADER}`");
  if (field.type != Field::Type::whole || all_digits(*text.value)) return text;
  // Pieces are sometimes exported with their unit.
  std::string digits = *text.value;
  if (const std::size_t gap = digits.find(' ');
      gap != std::string::npos && pieces_in(words_of(digits.substr(gap))) == 1)
    digits.resize(gap);
  const Parsed<double> value = parse_number(digits);
  if (value.value)
    return *value.value == std::floor(*value.value) ? Text{fmt::format("{:.0f}", *value.value), ""}
                                                    : Text::wrong("is not a whole number; round it");
  if (std::ranges::any_of(digits, is_digit)) return Text::wrong(value.fault);
  if (field.key == "priority") {
    const bool urgent = is_among(folded(digits), "high urgent rush hot critical hoch dringend eilig");
    table_.lacks({"values", field.key, at.cell.text},
                 urgent                                    ? "1"
                 : is_among(folded(digits), "low niedrig") ? "-1"
                                                           : "0",
                 "the priorities are words");
  }
  return Text::wrong(
      fmt::format("is not a number; correct it, or give words their numbers with `values: {{{}: {{{}: 1}}}}`",
                  field.key, as_typed(printable(at.cell.text))));
}

Cells::Text Cells::value_of(Place& at) {
  const Field& field = *at.column.field;
  if (const auto words = table_.settings.values.find(field.key); words != table_.settings.values.end()) {
    if (const auto word = words->second.find(folded(at.cell.as_shown())); word != words->second.end())
      at.cell = {word->second};
  }
  const Grid::Cell& cell = at.cell;
  const bool may_be_absent =
      table_.settings.kind == TableKind::actuals || (field.need != Field::Need::required && field.key != "quantity");
  if (cell.text.empty() || (may_be_absent && stands_for_nothing(cell.text))) return {};
  if (cell.type == Grid::Type::broken)
    return Text::wrong("is an error or a formula without its result; mend it, and save the workbook again");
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
      return {without_controls(std::string(cell.as_shown())), ""};
    case Field::Type::instant:
      return instant(at);
    case Field::Type::duration:
    case Field::Type::rate:
      return duration(at);
    case Field::Type::flag:
      // A step that is over may have the date on which it ended.
      if (const std::optional<bool> flag = parse_date(cell.text) ? !stands_for_no_date(cell.text) : flag_of(cell.text))
        return {*flag ? "true" : "false", ""};
      return Text::wrong(fmt::format("is neither yes nor no; say which with `values: {{{}: {{{}: true}}}}`", field.key,
                                     as_typed(printable(cell.text))));
    default:
      return number(at);
  }
}

std::optional<Node> Cells::read(std::size_t row, const Column& column) {
  Place at{row, column, table_.grid.cell(row, column.place), table_.grid.origin(row, column.place), column.field->key};
  Text text = value_of(at);
  if (text.value) return Node::of(std::move(*text.value), at.origin).as(std::string(at.key));
  if (!text.fault.empty())
    table_.problems().error(at.origin, "{}: {} {}", column.field->key, in_quotes(at.cell.text), text.fault);
  return std::nullopt;
}

}  // namespace shoptwin
