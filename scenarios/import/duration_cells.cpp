// Cells that hold a duration or a rate, with their units.
#include <fmt/format.h>

#include <algorithm>

#include "scenarios/import/cells.hpp"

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

}  // namespace shoptwin
