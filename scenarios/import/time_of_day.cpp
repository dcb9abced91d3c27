#include "scenarios/import/time_of_day.hpp"

#include <algorithm>
#include <cmath>

#include "scenarios/document/dates.hpp"

namespace shoptwin {
namespace {

constexpr Duration kLatestTimeOfDay = std::chrono::hours(36);

std::optional<std::chrono::seconds> packed_time(std::string_view digits) {
  if (!all_digits(digits) || (digits.size() != 4 && digits.size() != 6)) return std::nullopt;
  std::string spaced(digits);
  for (std::size_t at = digits.size() - 2; at > 0; at -= 2) spaced.insert(at, ":");
  return parse_clock_time(spaced);
}

}  // namespace

bool is_time_of_day(std::string_view cell) { return cell.find(':') <= 2 && parse_clock_time(cell); }

std::optional<std::chrono::seconds> time_of_day_in(std::string_view cell, const ClockStyle& style) {
  if (is_time_of_day(cell)) return parse_clock_time(cell);
  if (style.form == ClockStyle::Form::packed) return packed_time(cell);
  std::string text(cell);
  // The hours of a day have no thousands, so a comma in them is the decimal mark.
  if (style.unit == std::chrono::hours(1)) std::ranges::replace(text, ',', '.');
  std::optional<Duration> length = parse_duration(text, style.unit).value;
  if (const std::optional<double> number = parse_number(text).value;
      length && number && style.form == ClockStyle::Form::dotted) {
    const long long hundredths = std::llround(*number * 100);
    if (hundredths % 100 >= 60) return std::nullopt;
    length = std::chrono::hours(hundredths / 100) + std::chrono::minutes(hundredths % 100);
  }
  if (!length || *length > kLatestTimeOfDay) return std::nullopt;
  return std::chrono::round<std::chrono::seconds>(*length);
}

}  // namespace shoptwin
