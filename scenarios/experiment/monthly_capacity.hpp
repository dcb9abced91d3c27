#pragma once

#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// A column of the capacity plan: a calendar month, as far as it lies in the window. A part of a month that is too
/// short to be judged by itself belongs to the month beside it.
struct Month {
  cctz::civil_month name;
  Period span;

  bool is_whole(const WallClock& clock) const;
};

/// What one month asks of a machine group, a crew or a fixture, and what that can give, in seconds.
struct MonthLoad {
  double firm_s = 0;
  double forecast_s = 0;  ///< With the streams of arrivals.
  /// Of the orders that are overdue at the start. It is in the first month, but says nothing of what that month lacks.
  double overdue_s = 0;
  double count = 0;      ///< Of the machines, people or copies. Where that changes in the month, it is the mean.
  double of_each_s = 0;  ///< The capacity of one of them, or of one that could be added.

  double required_s() const { return firm_s + forecast_s; }
  double capacity_s() const { return count * of_each_s; }
  /// The required hours over the capacity; infinite for work in a month without any.
  double share() const;
  bool is_short() const;
  bool is_short_with_overdue_work() const;
  /// How many would just cover the required hours; none if no number would, because there are no hours.
  std::optional<int> needed() const;
};

enum class ResourceKind { machine, crew, fixture };
inline constexpr std::array<std::string_view, 3> kResourceKindNames{"machine", "crew", "fixture"};

/// From this share of its capacity on, a resource is tight: its queue grows quickly with any further work.
inline constexpr double kTightShare = 0.85;

struct ResourceMonths {
  ResourceKind kind = ResourceKind::machine;
  std::string name;
  std::vector<MonthLoad> months;

  std::optional<int> first_short() const;
  int months_short() const;
  /// The first of the months with the highest share.
  int peak() const;
  bool is_tight() const { return months[peak()].share() >= kTightShare; }
  /// The first of the months in which the most are lacking, or else in which the most are needed.
  int neediest() const;
};

/// A tool that has a `life`.
struct ToolMonths {
  ToolId tool;
  std::vector<std::int64_t> used_up;
  std::vector<std::int64_t> to_buy;  ///< What is left of those after its `on_hand`; empty if it has none.

  std::optional<int> first_short() const;
  std::int64_t all_used_up() const { return std::accumulate(used_up.begin(), used_up.end(), std::int64_t{0}); }
  std::int64_t all_to_buy() const { return std::accumulate(to_buy.begin(), to_buy.end(), std::int64_t{0}); }
};

/// The months under one level of demand. All outlooks of a plan have the same resources and tools in the same order.
struct Outlook {
  std::vector<ResourceMonths> resources;  ///< The shop's own machine groups, its crews and its fixtures.
  std::vector<ToolMonths> tools;

  /// The place of the one with the highest load in any month; none if nothing has any load.
  std::optional<std::size_t> fullest() const;
  /// The places of the resources that are ever short: the earliest first, and of those the most loaded.
  std::vector<std::size_t> shortages() const;
};

/// How far the plan looks above and below the forecast.
inline constexpr double kForecastMargin = 0.2;

/// The capacity plan: load against capacity for each month. docs/capacity.md has its rules.
struct MonthlyCapacity {
  std::vector<Month> months;
  Outlook expected;
  bool has_forecast = false;
  /// With that margin more and less of the forecast. They are missing without one, and if `obstacle` says why.
  std::optional<Outlook> more;
  std::optional<Outlook> less;
  std::string obstacle;

  /// The places of the resources that are tight, or short with more demand: first those that are short.
  std::vector<std::size_t> tight() const;
  /// Those that get a chart: the tight ones, or failing any the one with the highest load.
  std::vector<std::size_t> charted() const;
};

/// The run has results.
MonthlyCapacity monthly_capacity_of(const Run& run);

}  // namespace shoptwin
