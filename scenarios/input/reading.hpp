#pragma once

#include "scenarios/input/scenario.hpp"
#include "scenarios/input/value.hpp"

namespace shoptwin {

/// The names within one part.
struct PartNames {
  Names operations;
  Names clampings;
  Names directions;
};

/// A scenario while it is being read. Each section is read after those that it names things from.
struct Reading {
  Scenario& scenario;
  Shop& shop;
  Value root;
  Names calendars{"calendar", "`calendars`"};
  Names crews{"crew", "`crews`"};
  Names machines{"machine", "`machines`"};
  Names fixtures{"fixture", "`fixtures`"};
  Names tools{"tool", "`tools`"};
  Names families{"part family", "a part's `family`"};
  Names parts{"part", "`parts`"};
  Names orders{"order", "`orders`"};
  std::deque<PartNames> part_names{};

  Problems& problems() const { return root.problems(); }
};

inline constexpr double kMostMoney = 1e12;

/// `start`, `timezone` and `calendars`.
void read_calendars(Reading& reading);
/// A `from` and a `to`, of which a date alone is that day's end.
Period read_period(const Value& period, const WallClock& clock);
/// `crews`, `machines`, `fixtures` and `tools`.
void read_resources(Reading& reading);
void read_parts(Reading& reading);
/// The machines' `changeovers`, which name the parts' families.
void read_changeovers(Reading& reading);
GivenPlan read_plan(Reading& reading, PartId part, const Value& setups);
/// `plans`, `orders` and `arrivals`.
void read_orders(Reading& reading);
/// `planning`, `simulation` and `release_checks`.
void read_settings(Reading& reading);

}  // namespace shoptwin
