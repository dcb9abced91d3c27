#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "scenarios/document/spelling.hpp"
#include "sim/model/wall_clock.hpp"

namespace shoptwin {

/// A month, an ISO week or a quarter, for which `demand` gives a number of pieces.
struct DemandPeriod {
  enum class Kind { week, month, quarter };

  Kind kind = Kind::month;
  int year = 0;    ///< Of a week, the year that its Thursday is in.
  int number = 1;  ///< Within the year, from 1.

  /// The one of that kind which has the date in it.
  static DemandPeriod around(LocalDate date, Kind kind);
  /// Fails if the year has no such period, like the month 13, or the week 53 of most years.
  static Parsed<DemandPeriod> of(Kind kind, int year, int number);

  LocalDate first_day() const;
  /// The first day that is no longer in it.
  LocalDate end_day() const;

  /// "2027-01", "2027-W05" or "2027-Q1".
  std::string name() const;

  auto operator<=>(const DemandPeriod&) const = default;
};

/// "week", "month" or "quarter".
std::string_view noun_for(DemandPeriod::Kind kind);

/// A period by its `name`, in any letter case, and with or without the leading zero.
Parsed<DemandPeriod> parse_demand_period(std::string_view text);

/// "bracket@2027-01/1"; `number` counts from 1.
std::string forecast_order_name(const std::string& part, const DemandPeriod& period, int number);
/// Whether an order's name is of that form.
bool is_forecast_order_name(std::string_view name);

}  // namespace shoptwin
