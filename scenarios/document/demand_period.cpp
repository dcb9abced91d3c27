#include "scenarios/document/demand_period.hpp"

#include <fmt/format.h>

#include <charconv>

namespace shoptwin {
namespace {

constexpr int kMonthsInQuarter = 3;
constexpr int kDaysInWeek = 7;

LocalDate monday_of(LocalDate date) { return date - static_cast<int>(cctz::get_weekday(date)); }

/// By ISO 8601, the first week of a year is the one with the 4th of January.
LocalDate first_monday_of(int year) { return monday_of(LocalDate(year, 1, 4)); }

int periods_in(int year, DemandPeriod::Kind kind) {
  if (kind == DemandPeriod::Kind::week)
    return static_cast<int>(first_monday_of(year + 1) - first_monday_of(year)) / kDaysInWeek;
  return kind == DemandPeriod::Kind::month ? 12 : 4;
}

int number_in_digits(std::string_view digits) {
  int number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number;
}

}  // namespace

DemandPeriod DemandPeriod::around(LocalDate date, Kind kind) {
  if (kind == Kind::week) {
    const int year = static_cast<int>((monday_of(date) + static_cast<int>(cctz::weekday::thursday)).year());
    return {kind, year, static_cast<int>(date - first_monday_of(year)) / kDaysInWeek + 1};
  }
  return {kind, static_cast<int>(date.year()),
          kind == Kind::month ? date.month() : (date.month() - 1) / kMonthsInQuarter + 1};
}

Parsed<DemandPeriod> DemandPeriod::of(Kind kind, int year, int number) {
  if (number >= 1 && number <= periods_in(year, kind)) return {DemandPeriod{kind, year, number}, ""};

  return Parsed<DemandPeriod>::wrong(fmt::format("does not exist, because {} has the {}s 1 to {}; correct it", year,
                                                 noun_for(kind), periods_in(year, kind)));
}

LocalDate DemandPeriod::first_day() const {
  if (kind == Kind::week) return first_monday_of(year) + static_cast<cctz::diff_t>(number - 1) * kDaysInWeek;
  return LocalDate(year, kind == Kind::month ? number : (number - 1) * kMonthsInQuarter + 1, 1);
}

LocalDate DemandPeriod::end_day() const { return DemandPeriod{kind, year, number + 1}.first_day(); }

std::string DemandPeriod::name() const {
  if (kind == Kind::quarter) return fmt::format("{:04}-Q{}", year, number);
  return fmt::format("{:04}-{}{:02}", year, kind == Kind::week ? "W" : "", number);
}

std::string_view noun_for(DemandPeriod::Kind kind) {
  return kind == DemandPeriod::Kind::week ? "week" : kind == DemandPeriod::Kind::month ? "month" : "quarter";
}

Parsed<DemandPeriod> parse_demand_period(std::string_view text) {
  constexpr std::size_t kYearDigits = 4;
  const std::string plain = plainly(text);
  const std::string_view year = std::string_view(plain).substr(0, kYearDigits);
  std::string_view rest = std::string_view(plain).substr(year.size());
  const bool has_dash = rest.starts_with('-');
  rest.remove_prefix(has_dash ? 1 : 0);
  using enum DemandPeriod::Kind;
  const DemandPeriod::Kind kind = rest.starts_with('w') ? week : rest.starts_with('q') ? quarter : month;
  rest.remove_prefix(kind == month ? 0 : 1);
  if (!all_digits(year) || !all_digits(rest) || rest.size() > 2 || (kind == month && !has_dash)) {
    return Parsed<DemandPeriod>::wrong(
        "is not a period; write a month like 2027-01, an ISO week like 2027-W05 or a quarter like 2027-Q1");
  }
  return DemandPeriod::of(kind, number_in_digits(year), number_in_digits(rest));
}

std::string forecast_order_name(const std::string& part, const DemandPeriod& period, int number) {
  return fmt::format("{}@{}/{}", part, period.name(), number);
}

bool is_forecast_order_name(std::string_view name) {
  const std::size_t at = name.rfind('@');
  const std::size_t slash = at == std::string_view::npos ? at : name.find('/', at);
  return slash != std::string_view::npos && all_digits(name.substr(slash + 1)) &&
         parse_demand_period(name.substr(at + 1, slash - at - 1)).value.has_value();
}

}  // namespace shoptwin
