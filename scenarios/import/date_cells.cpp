// The cells that hold dates and times of day.
#include <fmt/compile.h>

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/import/cells.hpp"
#include "scenarios/import/files/number_format.hpp"

namespace shoptwin {
namespace {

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
  std::string text = fmt::format(FMT_COMPILE("{:04}-{:02}-{:02}"), date.year(), date.month(), date.day());
  const auto hours_and_minutes = [](std::int64_t s) { return fmt::format("{:02}:{:02}", s / 3600, s / 60 % 60); };
  if (written.time)
    text += fmt::format(" {}:{:02}", hours_and_minutes(written.time->count()), written.time->count() % 60);
  if (const auto offset = written.utc_offset)
    text += (offset->count() < 0 ? "-" : "+") + hours_and_minutes(std::abs(offset->count()));
  return text;
}

std::string clock_text(std::chrono::seconds time) {
  // 24:00 is the end of the day itself. A later time is on the next day, as any end before its start is.
  const std::int64_t count = (time > kDay ? time - std::chrono::hours(24) : time).count();
  return fmt::format("{:02}:{:02}:{:02}", count / 3600, count / 60 % 60, count % 60);
}

}  // namespace

bool Cells::holds_dates(const Column& column) {
  const auto [known, is_new] = holds_dates_.try_emplace(column.place, false);
  for (std::size_t row = table_.header.first_row; is_new && !known->second && row < table_.grid.rows(); ++row)
    known->second = parse_date(table_.grid.cell(row, column.place).text).has_value();
  return known->second;
}

Cells::Text Cells::time_of_day(const Place& at) {
  const std::optional<std::chrono::seconds> time = time_of_day_in(at.cell.text, at.column.clock.value_or(ClockStyle()));
  if (time) return {clock_text(*time), ""};
  return recurring(at, "is not a time of day; write it like 14:30, or `ignore` the column that it goes with");
}

Cells::Text Cells::no_date(const Place& at, Placeholder kind) {
  const std::string_view text = at.cell.type == Grid::Type::early_date ? "a date in 1900" : at.cell.text;
  ++placeholders_.try_emplace({at.column.field->key, std::string(text)}, Placeholders{at.origin, kind})
        .first->second.count;
  return {};
}

void Cells::tell_of_placeholders() {
  std::size_t certain = 0;
  std::string example;
  for (const auto& [cell, found] : placeholders_) {
    const auto& [key, text] = cell;
    if (found.kind == Placeholder::certain) {
      if (std::exchange(certain, certain + found.count) == 0) example = text;
      continue;
    }
    const std::string setting = fmt::format("values: {{{}: {{{}: \"\"}}}}", key, as_typed(text));
    table_.ask(found.first,
               fmt::format("under {}, {} is taken to stand for no date{}", table_.title(table_.header.find(key)->place),
                           in_quotes(text), found.count > 1 ? fmt::format(", on {} rows", found.count) : ""),
               "if it is a real date, correct it; if that is right, set", setting, {{"That is right", setting}});
  }
  if (certain > 0)
    table_.account.notes.push_back(fmt::format("{} is read as no date{}", in_quotes(example),
                                               certain > 1 ? fmt::format(", like {} more", certain - 1) : ""));
}

void Cells::settle_month(const Place& at, WrittenDate& date) {
  if (date.month_meanings.size() < 2) return;
  const auto [meaning, is_sure] = conventions_.month_among(date.month_meanings);
  if (!is_sure && is_first(at, "language")) {
    std::vector<TableAccount::Choice> choices;
    for (const MonthMeaning& one : date.month_meanings)
      choices.push_back({fmt::format("It is month {}", one.month), fmt::format("language: {}", one.first_language())});
    table_.ask(at.origin,
               fmt::format("{} names different months in different languages, and is read as month {}",
                           in_quotes(at.cell.text), meaning.month),
               fmt::format("if it is month {}, set `{}`; if that is right, set", date.month_meanings[1].month,
                           choices[1].setting),
               choices[0].setting, choices);
  }
  date.first = meaning.month;
  date.month_meanings = {meaning};
}

Cells::Text Cells::date(const Place& at, WrittenDate written) {
  const std::string_view text = at.cell.text;
  bool is_plain = written.self_evident && !all_digits(text) && is_ascii(text) && written.month_meanings.empty();
  settle_month(at, written);
  const std::chrono::seconds midnight(0);
  if (table_.settings.kind == TableKind::orders && is_among(at.key, "release due") &&
      written.time.value_or(midnight) == midnight) {
    // A system that has no time of day for a date writes 00:00 beside it.
    const std::optional<std::string> clock = beside(at, at.key == "due" ? "due_clock" : "release_clock");
    if (clock && parse_clock_time(*clock) != midnight) written.time = parse_clock_time(*clock);
    is_plain = is_plain && !clock;
  }
  const bool at_midnight = written.time == midnight;
  if (at.key == "due" && (at_midnight || (at.cell.type == Grid::Type::midnight && !written.time)) &&
      is_first(at, "midnight")) {
    table_.problems().warning(at.origin, "due dates at 00:00 are read as {}",
                              at_midnight ? "the beginning of that day; for its end, export them without a time"
                                          : "dates alone, due at the end of that day; for its beginning, give 00:01");
  }
  if (written.ambiguous() && conventions_.date_order() == DateOrder::unknown) {
    return lacking(at,
                   "could be day first or month first; set `dates: day-first` or `dates: month-first` for this table",
                   {"dates"}, table_.grid.separator == ';' ? "day-first" : "month-first",
                   fmt::format("{} could be day first or month first", in_quotes(text)));
  }
  const Parsed<LocalDate> day = written.date(conventions_.date_order());
  if (!day.value) return Text::wrong(day.fault);
  return {is_plain ? std::string(text) : iso_text(*day.value, written), ""};
}

Cells::Text Cells::instant(Place& at) {
  const std::string_view text = at.cell.text;
  const std::optional<WrittenDate> written = parse_date(text);
  const bool is_log = table_.settings.kind == TableKind::actuals;
  // A log may have its days in a column of their own.
  if (at.column.clock && !written) return time_of_day(at);
  const Placeholder placeholder =
      at.cell.type == Grid::Type::early_date ? Placeholder::certain : placeholder_in(text, written, table_.start_year);
  // Made-up logs often begin on the first day of 1970, and a real one may have worked on the last of 1999.
  const bool is_logged = is_log && written && written->year >= 1970 && written->year < 2000;
  if (is_log && is_time_of_day(text) && !unit_of(at).value)
    return recurring(at, "has no date; name the column of dates with `columns: {start_day: HEADER}`");
  if (placeholder != Placeholder::none && !is_logged && !(is_log && is_time_of_day(text)))
    return no_date(at, placeholder);
  if (written) return date(at, *written);
  const std::optional<double> number = parse_number(text).value;
  const bool has_unit = unit_of(at).value.has_value();
  const bool has_bare_unit = table_.grid.source().time_unit.has_value();
  if (number == 0 && (!(has_unit || has_bare_unit) || holds_dates(at.column))) return {};
  if (!has_unit && looks_like_short_date(plainly(text))) {
    if (!has_bare_unit) return recurring(at, "looks like a date without its century; export the dates like 2027-01-08");
    if (is_first(at, "short date")) {
      table_.ask(at.origin, fmt::format("{} looks like a date, but is read as a time after the start", in_quotes(text)),
                 "export the dates like 2027-01-08, or if it is a time give its unit, like",
                 fmt::format("units: {{{}: min}}", at.key), unit_choices(at.key, {"min", "h", "d"}));
    }
  }
  // What is neither a date nor a number gets its error from the loader.
  if (!number || *number < kFirstLikelySerial || *number > kLastLikelySerial || has_unit) return duration(at);
  if (has_bare_unit)
    return recurring(at, "could be a spreadsheet's date or a duration; format it as a date, or add a unit");
  const LocalTime time = time_of_serial(*number, kWindowsDayZero);
  WrittenDate serial;
  if (time != LocalTime(LocalDate(time))) serial.time = std::chrono::seconds(time - LocalTime(LocalDate(time)));
  const std::string iso = iso_text(LocalDate(time), serial);
  if (is_first(at, "serial"))
    table_.problems().warning(at.origin,
                              "numbers like {} are read as a spreadsheet's dates, here {}; format them as dates",
                              in_quotes(text), iso);
  // That date may be a placeholder too, or have its time of day in another column.
  Place dated{at.row, at.column, {iso}, at.origin, at.key};
  return instant(dated);
}

}  // namespace shoptwin
