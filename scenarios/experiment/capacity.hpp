#pragma once

#include "scenarios/experiment/monthly_capacity.hpp"
#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// A machine group's hours in some span, as means.
struct Load {
  double available_s = 0;  ///< Usable and not in maintenance; 0 for an unlimited group.
  double required_s = 0;
  double used_s = 0;
};

enum class PeriodLength { day, week, month };
inline constexpr std::array<std::string_view, 3> kPeriodNames{"day", "week", "month"};

/// How far people keep a group from working, though it is open.
struct CrewLimit {
  std::vector<CrewId> off_shift;  ///< The crews whose shifts leave it less than its open hours,
  double usable_share = 1;        ///< and the share of those hours that is left.
};

/// Load against capacity for each machine group, period by period. Weeks begin on Monday.
struct Capacity {
  PeriodLength length = PeriodLength::day;
  /// The day on which each period begins, and then the day after the last. Only days within the window count.
  std::vector<int> first_days;
  Table<GroupId, std::vector<Load>> loads;
  Table<GroupId, CrewLimit> crew_limits;
  /// For each group and period in which more is required than available, the orders that require most, with seconds.
  std::map<std::pair<GroupId, int>, std::vector<std::pair<OrderId, double>>> behind;

  /// A report has one if it goes by months, or if the shop has a forecast.
  std::optional<MonthlyCapacity> plan;

  /// The plan is then the report's first page, and says what is short in place of these loads.
  bool is_led_by_plan() const { return plan && plan->has_forecast; }
  int periods() const { return count_of(first_days) - 1; }
  bool overloaded(const Shop& shop, GroupId machine, int period) const;
  int overloaded_periods(const Shop& shop, GroupId machine) const;
  /// The date of its first day: of a week its Monday, of a month the 1st.
  LocalDate date(const WallClock& clock, int period) const;
};

/// The shop's own groups in file order. Of more than `most`, it has first those that are ever overloaded, and then
/// those that use the largest share of their hours.
std::vector<GroupId> most_loaded(const Shop& shop, const Capacity& capacity, std::size_t most);

/// From the window's first day until the work is done and every due date that needs work has passed, or to the horizon.
/// Without a length, the shortest that gives a readable number of periods.
Capacity capacity_of(const Run& run, std::optional<PeriodLength> length, bool with_orders = false);
/// The same, with its plan.
Capacity capacity_for_report(const Run& run, std::optional<PeriodLength> length, bool with_orders);

class LoadLayer;
/// The available and the used hours of each day, for at least so many days from the start.
Table<GroupId, std::vector<Load>> hours_by_day(const Run& run, LoadLayer& layer, int days);

}  // namespace shoptwin
