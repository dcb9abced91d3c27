#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "planner/core/random_duration.hpp"
#include "planner/model/equipment.hpp"
#include "planner/model/part.hpp"
#include "sim/model/calendar.hpp"

namespace shoptwin {

using PartId = Id<struct PartTag>;
using OrderId = Id<struct OrderTag>;

/// No run has more lots in the shop at once, or more failures in one machine group.
inline constexpr std::int64_t kMostLots = 2'000'000;
inline constexpr std::int64_t kMostFailures = 5'000'000;
/// An order that is still short after being remade so often is stuck.
inline constexpr int kMostRemakes = 1000;

/// Overtime in which wages are higher.
struct Premium {
  Period period;
  double share = 0;  ///< Of the wages, on top of them.
};

/// People who can stand in for each other.
struct Crew {
  std::string name;
  int count = 1;                      ///< The most people that it ever has.
  CalendarId calendar = kAlwaysOpen;  ///< It is closed while the crew has nobody.
  double hourly_rate = 0;
  std::vector<Premium> premiums{};  ///< Its calendar's.
  Absences absences{};
  CalendarId shifts = kAlwaysOpen;  ///< The calendar that it names, whether or not it has anybody.

  int count_at(Instant instant) const { return count - absences.at(instant); }
};

/// Of a machine group or a crew: "2", or "2, 3 from 2027-06-01".
std::string count_in_words(int count, const Absences& absences, const WallClock& clock);

/// A part, with the place that it has among the shop's orders.
struct Product : Part {
  OrderId owner;  ///< The order whose own routing this is; none for a part that any order may name.
};

struct Order {
  std::string name;
  std::string customer;
  PartId part;
  int quantity = 1;
  int lot_size = 1;  ///< At most the quantity.
  int priority = 0;
  Instant release{};        ///< May lie before the start.
  Instant material_date{};  ///< It cannot begin before. Never before the start, and the start if work on it has begun.
  Instant due = kNever;
  bool is_forecast = false;           ///< It was made from `demand`, and no customer has placed it.
  bool remake = false;                ///< Scrapped pieces are made again.
  double weight = 1;                  ///< Of its lateness, for `atc` and in the objectives of the feedback loop.
  double late_cost = 0;               ///< For each 24 h.
  std::optional<Instant> rank_date;   ///< What the dispatch rules take for its due date.
  std::map<int, Instant> not_before;  ///< By setup, from 0: its lots do not reach that any sooner.

  // Assemblies. There is no loop among them.
  std::vector<OrderId> after;       ///< It enters the shop when these are complete.
  std::vector<OrderId> awaited_by;  ///< Those that have it among their `after`.
  // What those, and the orders that wait for them, pass down to it for ranking.
  Instant needed_by = kNever;
  std::optional<int> needed_priority;

  // Work in progress at the start.
  int lost = 0;      ///< Pieces of the quantity that are already scrapped, and are in no lot.
  int at_setup = 0;  ///< From 0. Every piece is through the setups before it.
  /// The pieces that are through `at_setup` and each setup after it. The numbers never rise, and none is zero.
  std::vector<int> through;
  Instant back = kNever;     ///< If it is away at `at_setup`: when it is through that.
  RandomDuration wait_left;  ///< Before its lots join their first queue.

  /// The first instant at which it could begin, apart from the orders that it waits for.
  Instant earliest_start() const { return material_date > kNoTime ? std::max(release, material_date) : release; }
  int ranking_priority() const { return std::max(priority, needed_priority.value_or(priority)); }
  Instant ranking_due() const { return rank_date.value_or(due); }
  Instant held_until(int setup) const {
    const auto found = not_before.find(setup);
    return found != not_before.end() ? found->second : -kLongestRun;
  }
  int pieces() const { return quantity - lost; }
  int lots() const { return (pieces() - 1) / lot_size + 1; }
  int pieces_in(int lot) const { return std::min(lot_size, pieces() - lot * lot_size); }
  bool is_away() const { return back != kNever; }
  /// The pieces that are through a setup at the start.
  int done(int setup) const {
    if (setup < at_setup) return pieces();
    return setup - at_setup < count_of(through) ? through[setup - at_setup] : 0;
  }
  /// Those of them that are in one lot. They fill the lots in turn.
  int done_in(int lot, int setup) const { return std::clamp(done(setup) - lot * lot_size, 0, pieces_in(lot)); }
  /// The setups on which work has been done, or is being done elsewhere, are the first so many.
  int setups_begun() const { return at_setup + std::max(count_of(through), is_away() ? 1 : 0); }
  /// Whether a lot is part done at this setup, and has nothing left to do before it.
  bool is_amid(int setup) const;
  /// "WO-7 (Made-up Pumps)".
  std::string title() const { return customer.empty() ? name : name + " (" + customer + ")"; }
};

/// Orders that keep coming, the first of them one gap after the start.
struct Arrivals {
  Order pattern;  ///< The stream's name, and each order's quantity, lot size and priority.
  RandomDuration every;
  std::vector<std::pair<PartId, double>> parts;  ///< The shares sum to 1.
  std::optional<Duration> due_after;
};

/// Everything about a shop and its work that a run takes as given.
struct Shop : Equipment {
  WallClock clock;
  Table<CalendarId, Calendar> calendars{1};
  Table<CrewId, Crew> crews;
  Table<PartId, Product> parts;
  Table<OrderId, Order> orders;
  std::vector<Arrivals> arrivals;

  double wait_correlation = 0;  ///< Between the ranks of any two random waits of an order.
  bool alternates_free = false;
  Duration alternate_after{};
  Instant horizon = kNever;
  Instant warmup{};

  /// The orders that wait for others or are waited for, each behind all that it waits for. Those in a loop, and behind
  /// one, are left out.
  std::vector<OrderId> assembly_order() const;

  /// The time that all of a crew's people together are on shift within a span.
  Duration time_on_shift(const Crew& crew, Period span) const {
    return calendars[crew.calendar].open_time_of_all(span, crew.count, crew.absences);
  }
  /// Whether anything has a rate or a price that an order's own cost counts.
  bool has_rates() const;
  /// Whether two replications can differ.
  bool has_chance() const;
  /// For each part, its pieces over its lots; 1 where nothing is ordered.
  Table<PartId, double> mean_lot_sizes() const;
  /// The orders that a stream brings up to the horizon, on average.
  double expected_orders(const Arrivals& stream) const { return seconds(horizon) / seconds(stream.every.mean()); }
};

}  // namespace shoptwin
