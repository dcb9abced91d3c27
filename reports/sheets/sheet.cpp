#include "reports/sheets/sheet.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

using Type = Cell::Type;

Measure measure_of(Type type) {
  return type == Type::duration ? Measure::duration
         : type == Type::share  ? Measure::share
         : type == Type::money  ? Measure::money
                                : Measure::count;
}

/// Hours have one decimal, unless their interval does not bear it.
std::string hours_text(const Estimate& estimate) {
  constexpr double kHourS = 3600;
  constexpr double kCoarseH = 2;
  const double mean = estimate.mean.value_or(0) / kHourS;
  const double half = estimate.ci95.value_or(0) / kHourS;
  return (half < kCoarseH ? fmt::format("{:.1f}", mean) : Amounts(Measure::count, half).text(mean)) + " h";
}

double serial_day(LocalTime time) { return static_cast<double>(time - LocalTime(1899, 12, 30)) / 86'400; }

bool says_something(const Sheet& sheet, std::size_t column) {
  return std::ranges::any_of(
      sheet.rows, [&](const std::vector<Cell>& row) { return !row[column].text.empty() && row[column].text != "-"; });
}

Sheet with_columns(Sheet sheet, const std::vector<std::size_t>& columns) {
  const auto pick = [&](auto& row) {
    std::remove_reference_t<decltype(row)> kept;
    for (const std::size_t column : columns) kept.push_back(std::move(row[column]));
    row = std::move(kept);
  };
  pick(sheet.headers);
  for (auto& row : sheet.rows) pick(row);
  return sheet;
}

}  // namespace

Cell Cell::of(Type type, const Estimate& estimate, bool with_sign, const std::string& currency) {
  Cell cell("-");
  if (!estimate.mean) return cell;
  cell.type = type;
  cell.value = estimate.mean;
  if (type == Type::money) cell.currency = currency;
  if (type == Type::hours) {
    cell.text = hours_text(estimate);
    return cell;
  }
  cell.ci95 = estimate.ci95;
  const Amounts amounts(measure_of(type), estimate.ci95, currency);
  const char* sign = *estimate.mean < 0 ? "-" : with_sign ? "+" : "";
  const std::string size = amounts.text(std::abs(*estimate.mean));
  cell.text = (size == amounts.text(0) ? "" : sign) + size + amounts.interval();
  return cell;
}

Cell::Type Cell::type_for(Measure measure) {
  constexpr std::array<Type, 4> kTypes{Type::duration, Type::count, Type::money, Type::share};
  return kTypes[static_cast<std::size_t>(measure)];
}

Cell Cell::of(const Run& run, const Figure& figure, const Estimate& estimate, bool with_sign) {
  return of(type_for(figure.measure), estimate, with_sign, run.scenario().currency);
}

Cell Cell::at(const WallClock& clock, Instant instant, const char* never) {
  if (instant == kNever) return never;
  Cell cell(clock.text(instant));
  cell.type = Type::instant;
  cell.value = serial_day(clock.local(instant));
  return cell;
}

Cell Cell::due(const WallClock& clock, Instant instant) {
  Cell cell = at(clock, instant);
  if (cell.value) cell.text = clock.deadline_text(instant);
  cell.ends_day = cell.value && instant == clock.midnight(clock.day_of(instant));
  return cell;
}

Cell Cell::on(LocalDate date) {
  Cell cell(fmt::format("{:04}-{:02}-{:02}", date.year(), date.month(), date.day()));
  cell.type = Type::date;
  cell.value = serial_day(LocalTime(date));
  return cell;
}

Cell Cell::alarm(bool is_alarming) && {
  alarming = is_alarming;
  return std::move(*this);
}

Cell Cell::brief() && {
  text.resize(std::min(text.size(), ends_day ? text.rfind(' ') : value ? text.find(" ± ") : text.size()));
  ci95.reset();
  return std::move(*this);
}

Sheet Sheet::without(std::string_view header) && {
  std::vector<std::size_t> columns;
  for (std::size_t c = 0; c < headers.size(); ++c) {
    if (headers[c] != header) columns.push_back(c);
  }
  return with_columns(std::move(*this), columns);
}

Sheet Sheet::first(std::size_t most) && {
  left_out += rows.size() - std::min(most, rows.size());
  rows.resize(std::min(most, rows.size()));
  return std::move(*this);
}

const std::string& Sheet::heading(std::size_t column) const {
  const auto plain = plain_headers.find(headers[column]);
  return plain != plain_headers.end() ? plain->second : headers[column];
}

Cell::Type Sheet::type_of(std::size_t column) const {
  for (const auto& row : rows) {
    if (row[column].type != Type::text) return row[column].type;
  }
  return Type::text;
}

Sheet Sheet::tidied() && {
  std::vector<std::size_t> columns;
  for (std::size_t c = 0; c < headers.size(); ++c) {
    if (c == 0 || says_something(*this, c)) columns.push_back(c);
  }
  return with_columns(std::move(*this), columns);
}

Sheet Sheet::tidied(std::initializer_list<std::string_view> among) && {
  std::vector<std::size_t> columns;
  for (std::size_t c = 0; c < headers.size(); ++c) {
    if (!contains(among, headers[c]) || says_something(*this, c)) columns.push_back(c);
  }
  return with_columns(std::move(*this), columns);
}

Sheet Sheet::only(std::initializer_list<std::string_view> wanted) const {
  std::vector<std::size_t> columns;
  for (std::size_t c = 0; c < headers.size(); ++c) {
    if (contains(wanted, headers[c])) columns.push_back(c);
  }
  return with_columns(*this, columns);
}

}  // namespace shoptwin
