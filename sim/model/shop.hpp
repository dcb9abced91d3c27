#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "planner/model/equipment.hpp"
#include "planner/model/part.hpp"
#include "sim/model/calendar.hpp"
#include "sim/model/random_duration.hpp"

namespace shoptwin {

using CalendarId = Id<struct CalendarTag>;
using CrewId = Id<struct CrewTag>;
using FamilyId = Id<struct FamilyTag>;
using PartId = Id<struct PartTag>;
using OrderId = Id<struct OrderTag>;

/// Every shop's first calendar, for whatever names none.
inline constexpr CalendarId kAlwaysOpen{0};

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
  int count = 1;
  CalendarId calendar = kAlwaysOpen;
  double hourly_rate = 0;
  std::vector<Premium> premiums{};  ///< Its calendar's.
};

struct Failures {
  RandomDuration between;
  RandomDuration repair;
  bool on_open_clock = false;  ///< `between` counts open time; otherwise busy time.
};

struct Maintenance {
  Period period;
  std::optional<int> member;  ///< From 0; none: all of the group.
};

/// A furnace or washer, which takes several lots of one recipe at once.
struct Charge {
  int pieces = 1;
  Duration wait{};  ///< For company, before a lot goes in a charge that is not full.
};

/// After each changeover the machine stands until another group has passed a piece.
struct FirstPiece {
  GroupId inspector;
  RandomDuration time;
};

/// What a machine does about a cycle when its calendar closes.
enum class AtClose { pause, finish, fit };

/// Identical machines that share one queue.
struct MachineGroup {
  std::string name;
  int count = 1;
  bool unlimited = false;  ///< A supplier: each lot gets a new machine.
  CalendarId calendar = kAlwaysOpen;
  RandomDuration setup_time;
  RandomDuration load_time;
  RandomDuration tool_change_time;
  std::optional<int> magazine;
  std::vector<CrewId> crew;
  std::vector<CrewId> setup_crew;
  bool attended = false;
  double efficiency = 1;
  std::map<std::pair<FamilyId, FamilyId>, RandomDuration> changeovers;
  std::optional<Failures> failures;
  std::vector<Maintenance> maintenance;
  double hourly_rate = 0;
  double daily_cost = 0;  ///< Of each machine.
  double cost_per_operation = 0;
  std::optional<Charge> charge;
  std::optional<FirstPiece> first_piece;
  int pallets = 1;
  RandomDuration pallet_change_time;
  AtClose at_close = AtClose::pause;
  CalendarId whole_shifts = kAlwaysOpen;  ///< Unless it pauses at closing: its calendar without the breaks.

  /// Of its first pieces; none if they are not inspected.
  GroupId inspector() const { return first_piece ? first_piece->inspector : GroupId(); }
  /// What a changeover takes more when it goes from one family to another; null if nothing.
  const RandomDuration* family_change(FamilyId from, FamilyId to) const {
    const auto found = changeovers.find({from, to});
    return found != changeovers.end() ? &found->second : nullptr;
  }
};

struct Fixture {
  std::string name;
  int count = 1;
  RandomDuration setup_time;
  RandomDuration load_time;
};

struct Tool {
  std::string name;
  std::optional<int> count;  ///< None: every machine has its own copy.
  std::optional<Duration> life;
  RandomDuration replace_time;
  double price = 0;
  double cost_per_operation = 0;
};

/// What an operation takes on one machine; the planner's MachineOption holds the means.
struct Times {
  RandomDuration time;
  RandomDuration lot_time;
  RandomDuration setup_time;
  int lead_days = 0;  ///< Working days at a supplier.
  RandomDuration time_per_load{};
};

/// An operation as the floor does it.
struct Work {
  std::vector<Times> times;  ///< For each of the operation's machines.
  double scrap = 0;
  double rework_share = 0;  ///< Of the pieces that are not scrapped.
  RandomDuration rework_time{};
  RandomDuration wait_time{};
  std::optional<RandomDuration> move_time{};  ///< In place of the shop's.
  std::string recipe{};                       ///< In a charge; empty: its part and name.
  std::optional<int> number{};                ///< By which the shop knows this step of a routing.
  bool is_drawn_per_order = false;            ///< One draw of `time` holds for all its pieces, and so for loads.
};

/// A part as the floor makes it.
struct Product : Part {
  FamilyId family;
  Table<OperationId, Work> work;
  OrderId owner;  ///< The order whose own routing this is; none for a part that any order may name.

  /// The machine must be one of the operation's candidates.
  const Times& times(OperationId operation, GroupId machine) const {
    return work[operation].times.at(operations[operation].option_on(machine).value_or(work[operation].times.size()));
  }
};

struct Order {
  std::string name;
  std::string customer;
  PartId part;
  int quantity = 1;
  int lot_size = 1;  ///< At most the quantity.
  int priority = 0;
  Instant release{};  ///< May lie before the start.
  Instant due = kNever;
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
struct Shop {
  WallClock clock;
  Table<CalendarId, Calendar> calendars{1};
  Table<CrewId, Crew> crews;
  Table<GroupId, MachineGroup> machines;
  Table<FixtureId, Fixture> fixtures;
  Table<ToolId, Tool> tools;
  Table<PartId, Product> parts;
  Table<OrderId, Order> orders;
  std::vector<Arrivals> arrivals;
  RandomDuration move_time;
  double wait_correlation = 0;  ///< Between the ranks of any two random waits of an order.
  bool alternates_free = false;
  Duration alternate_after{};
  Instant horizon = kNever;
  Instant warmup{};

  /// The orders that wait for others or are waited for, each behind all that it waits for. Those in a loop, and behind
  /// one, are left out.
  std::vector<OrderId> assembly_order() const;
  /// The planner's view of the shop.
  Equipment equipment() const;
  /// Whether two replications can differ.
  bool has_chance() const;
  /// For each part, its pieces over its lots; 1 where nothing is ordered.
  Table<PartId, double> mean_lot_sizes() const;
  /// The orders that a stream brings up to the horizon, on average.
  double expected_orders(const Arrivals& stream) const { return seconds(horizon) / seconds(stream.every.mean()); }
};

}  // namespace shoptwin
