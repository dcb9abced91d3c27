// Columns that hold times of day, for the dates in other columns.
#include <cmath>

#include "planner/core/words.hpp"
#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/column_roles.hpp"

namespace shoptwin {
namespace {

/// The first cells of a column that are neither dates nor plain times like 08:30. They settle how all are written.
std::vector<std::string_view> bare_times_in(const OpenTable& table, std::size_t place) {
  constexpr std::size_t kCellsSearched = 1000;
  std::vector<std::string_view> cells;
  std::size_t seen = 0;
  any_cell(table, place, [&](std::string_view cell) {
    if (!is_time_of_day(cell) && !parse_date(cell)) cells.push_back(cell);
    return ++seen == kCellsSearched;
  });
  return cells;
}

/// Among dates, a bare number like 0 stands for no date, and not for midnight.
bool may_hold_times_of_day(const OpenTable& table, std::size_t place) {
  const auto is_date = [](std::string_view cell) { return parse_date(cell).has_value(); };
  return any_cell(table, place, is_time_of_day) || (has_cells(table, place) && !any_cell(table, place, is_date));
}

bool fits_most(std::span<const std::string_view> cells, const ClockStyle& style) {
  std::size_t within_day = 0;
  std::size_t readable = 0;
  for (const std::string_view cell : cells) {
    const std::optional<std::chrono::seconds> time = time_of_day_in(cell, style);
    readable += time ? 1 : 0;
    within_day += time && *time <= kDay ? 1 : 0;
  }
  // A few cells that are wrong get their errors later.
  return 2 * within_day > cells.size() || (within_day > 0 && readable == cells.size());
}

/// The different hundredths that the numbers end in; nothing if one of them could not be minutes.
std::optional<std::set<long long>> possible_minutes(std::span<const std::string_view> cells) {
  constexpr double kRounding = 1e-6;
  std::set<long long> minutes;
  for (const std::string_view cell : cells) {
    const double hundredths = std::fmod(100 * parse_number(cell).value.value_or(0), 100);
    if (hundredths > 59.5 || std::abs(hundredths - std::round(hundredths)) > kRounding) return std::nullopt;
    if (std::llround(hundredths) != 0) minutes.insert(std::llround(hundredths));
  }
  return minutes;
}

std::optional<Duration> said_unit(const OpenTable& table, const Column& column) {
  const auto said = table.settings.units.find(column.field->key);
  const std::optional<TimeUnit> unit =
      said != table.settings.units.end() ? said->second : time_unit_of(table.header.heading(column).unit);
  return unit ? std::optional(unit->length) : std::nullopt;
}

void ask_about_clock(OpenTable& table, const std::vector<Column*>& columns, const std::string& reading,
                     std::string_view unit) {
  std::vector<std::string> units;
  for (const Column* column : columns) units.push_back(fmt::format("{}: {}", column->field->key, unit));
  const std::string setting = fmt::format("units: {{{}}}", run_together(units, ", "));
  table.ask(table.origin(columns.front()->place),
            fmt::format("the column {} is read as {}", table.title(columns.front()->place), reading),
            "if it has hours and minutes, export them with a colon; if the reading is right, set", setting,
            {{"That is right", setting}});
}

/// For the columns of one table that give no unit, which are all written in one way. Nothing if they are no times of
/// day.
std::optional<ClockStyle> style_without_unit(OpenTable& table, const std::vector<Column*>& columns) {
  std::vector<std::string_view> cells;
  for (const Column* column : columns)
    std::ranges::copy(bare_times_in(table, column->place), std::back_inserter(cells));
  if (cells.empty()) return ClockStyle();
  const ClockStyle packed{ClockStyle::Form::packed};
  const auto is_packed = [&](std::string_view cell) { return time_of_day_in(cell, packed).has_value(); };
  const auto is_padded = [](std::string_view cell) { return cell.starts_with('0') || cell.size() == 6; };
  if (std::ranges::all_of(cells, is_packed) && std::ranges::any_of(cells, is_padded)) return packed;
  if (fits_most(cells, ClockStyle())) {
    // Two in five decimal fractions are 0.60 or more, so this many without one are minutes.
    constexpr std::size_t kTooManyForChance = 16;
    const std::optional<std::set<long long>> minutes = possible_minutes(cells);
    if (minutes && minutes->size() >= kTooManyForChance) return ClockStyle{ClockStyle::Form::dotted};
    if (minutes && !minutes->empty()) ask_about_clock(table, columns, "decimal hours, so that 8.50 is 08:30", "h");
    return ClockStyle();
  }
  const std::optional<Duration> bare = table.grid.source().time_unit;
  if (!bare || !fits_most(cells, {ClockStyle::Form::counted, *bare})) return std::nullopt;
  const std::string unit = spoken(*bare).substr(std::string_view("1 ").size());
  ask_about_clock(table, columns, fmt::format("the time since midnight, in {}", unit), unit);
  return ClockStyle{ClockStyle::Form::counted, *bare};
}

void settle_clock_styles(OpenTable& table, std::initializer_list<std::string_view> keys) {
  std::vector<Column*> without_unit;
  for (const std::string_view key : keys) {
    Column* column = table.header.find(key);
    if (column == nullptr || !may_hold_times_of_day(table, column->place)) continue;
    const std::optional<Duration> unit = said_unit(table, *column);
    if (!unit) {
      without_unit.push_back(column);
      continue;
    }
    const ClockStyle style{ClockStyle::Form::counted, *unit};
    const std::vector<std::string_view> cells = bare_times_in(table, column->place);
    if (cells.empty() || fits_most(cells, style)) column->clock = style;
  }
  const std::optional<ClockStyle> style = style_without_unit(table, without_unit);
  for (Column* column : without_unit) column->clock = style;
}

void settle_log_times(OpenTable& table) {
  Header& header = table.header;
  if (header.find("start") == nullptr || header.find("end") == nullptr) return;
  if (header.find("start_day") != nullptr) {
    settle_clock_styles(table, {"start", "end"});
  } else if (header.find("end_day") != nullptr) {
    settle_clock_styles(table, {"end"});
  }
  const bool dates_end = header.find("end")->clock.has_value();
  const bool dates_start = header.find("start")->clock || (dates_end && header.find("end_day") == nullptr);
  for (const auto& [key, is_needed] : {std::pair{"start_day", dates_start}, {"end_day", dates_end}}) {
    const Column* day = header.find(key);
    if (day == nullptr || is_needed) continue;
    if (day->is_named_by_user())
      table.problems().warning(table.origin(day->place),
                               "`{}` has no effect, because the log's times are not times of day; remove it", key);
    header.drop(key);
  }
}

/// Whether one header is the other with "time" for "date", as Due Time is to Due Date.
bool is_clock_of(const Heading& clock, const Heading& date) {
  std::string_view stem = date.name;
  for (const std::string_view ending : {"date", "datum", "termin"}) {
    if (stem.ends_with(ending)) stem.remove_suffix(ending.size());
  }
  return !stem.empty() && clock.name.starts_with(stem) && is_among(clock.name.substr(stem.size()), "time zeit uhrzeit");
}

}  // namespace

void choose_clock_columns(OpenTable& orders) {
  Header& header = orders.header;
  const auto is_clock = [](std::string_view cell) {
    return time_of_day_in(cell, {}) || time_of_day_in(cell, {ClockStyle::Form::packed});
  };
  for (const auto& [key, clock_key] : {std::pair{"release", "release_clock"}, {"due", "due_clock"}}) {
    const Column* column = header.find(key);
    if (column == nullptr || orders.settings.columns.contains(clock_key)) continue;
    const std::size_t present = column->place;
    for (const std::size_t date : header.places_for(key)) {
      for (std::size_t clock = 0; clock < header.headings.size() && header.find(clock_key) == nullptr; ++clock) {
        // Either of the two may have been taken for the date.
        const bool are_open = date == present
                                  ? orders.is_free(clock)
                                  : clock == present && !orders.settings.columns.contains(key) && orders.is_free(date);
        if (!are_open || !is_clock_of(header.headings[clock], header.headings[date]) ||
            all_cells(orders, date, is_clock) || any_cell(orders, clock, std::not_fn(is_clock)))
          continue;
        header.take_as(orders.field(clock_key), clock);
      }
    }
  }
}

void settle_times_of_day(OpenTable& table) {
  if (table.settings.kind == TableKind::actuals) settle_log_times(table);
  if (table.settings.kind != TableKind::orders) return;
  for (const auto& [key, clock_key] : {std::pair{"release", "release_clock"}, {"due", "due_clock"}}) {
    if (table.header.find(clock_key) == nullptr || table.header.find(key) != nullptr) continue;
    table.problems().error(table.origin(), "`{0}` needs a column of dates; name it with `columns: {{{1}: HEADER}}`",
                           clock_key, key);
  }
  settle_clock_styles(table, {"release_clock", "due_clock"});
}

}  // namespace shoptwin
