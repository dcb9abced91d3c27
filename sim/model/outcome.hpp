#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "planner/model/machine_state.hpp"
#include "planner/model/own_cost.hpp"
#include "sim/model/shop.hpp"

namespace shoptwin {

/// What a machine that is `held` waits for: its lot's next transfer batch, its first piece's inspection, a shift
/// that its next load fits in, or in a pool the pallet that is at its loading station.
enum class Hold : std::uint8_t { none, transfer_batch, inspection, shift, station };
inline constexpr std::array<std::string_view, 5> kHoldNames{"", "tub", "inspection", "shift", "station"};

/// A machine group's sums within the window.
struct GroupOutcome {
  std::array<Duration, kStateNames.size()> states{};
  std::int64_t setups = 0;
  std::int64_t failures = 0;
  std::int64_t pieces = 0;  ///< Worked on in the lots that ended here.
  std::int64_t scrapped = 0;
  std::int64_t charges = 0;  ///< A furnace's cycles,
  std::int64_t charged = 0;  ///< and the pieces in them.
  Duration unmanned{};  ///< Busy while it was closed, or while none of its crews was on shift; kNever in runs stored
                        ///< without it.

  std::int64_t tool_loads = 0;  ///< The copies put into its magazines, if it keeps its tools.
  Duration station_setup{};     ///< The time of a pool's loading stations in changeovers,
  Duration station_load{};      ///< and in loading. Its `states` are those of the spindles.

  Duration in(MachineState state) const { return states[static_cast<std::size_t>(state)]; }
  Duration busy() const;
  /// Neither closed nor in maintenance.
  Duration available() const;
  bool operator==(const GroupOutcome&) const = default;
};

/// Orders' own costs are kept as whole numbers of millionths, so that their sums do not depend on the order of adding.
inline constexpr double kUnitsOfMoney = 1e6;

struct OrderOutcome {
  Instant completion = kNever;  ///< kNever while it is open.
  int good = 0;
  int scrapped = 0;
  /// Its own cost, in millionths. The floor leaves it at 0, and a study fills it in from `order_costs`.
  double cost = 0;

  bool on_time(Instant due) const { return completion <= due && good > 0; }
  bool operator==(const OrderOutcome&) const = default;
};

/// An order's lateness in one replication; an open one is late by the time since its due date.
inline Duration tardiness(const Order& order, const OrderOutcome& outcome, Instant end) {
  return std::max(kNoTime, std::min(outcome.completion, end) - order.due);
}

/// Of a stream's orders that are done in the window, or are open and overdue at its end.
struct StreamOutcome {
  std::int64_t on_time = 0;
  std::int64_t late = 0;
  bool operator==(const StreamOutcome&) const = default;
};

struct CrewOutcome {
  Duration working{};
  Duration on_shift{};
  bool operator==(const CrewOutcome&) const = default;
};

/// What a group that keeps its tools did with one tool.
struct ToolUse {
  GroupId machine;
  ToolId tool;
  std::int64_t lots = 0;   ///< That needed it.
  std::int64_t loads = 0;  ///< The copies that were put into a magazine.

  bool operator==(const ToolUse&) const = default;
};

/// What first stops a machine after its people have left.
enum class UnmannedEnd : std::uint8_t {
  ran_through,
  no_work,
  loading,
  pallets,
  fixture,
  tool,
  pockets,
  worn_tool,
  changeover,
  attendant,
  inspection,
  down,
  closed
};

struct UnmannedEndKind {
  std::string_view name;     ///< In JSON and in the database.
  std::string_view subject;  ///< The kind of thing that it names, if any.
  std::string_view words;    ///< For people, with a place for the subject. They complete "It stopped because ...".
};
inline constexpr std::array<UnmannedEndKind, 13> kUnmannedEnds{{
    {"ran_through", "", "it did not stop"},
    {"no_work", "", "it had no more work"},
    {"loading", "", "nobody was there to load the next pieces"},
    {"pallets", "", "it had cut all its pallets"},
    {"fixture", "fixture", "no copy of fixture {} was free"},
    {"tool", "tool", "no copy of tool {} was free"},
    {"pockets", "", "the magazine had no room for the tools of more pallets"},
    {"worn_tool", "tool", "tool {} was worn, with no fresh sister"},
    {"changeover", "", "the next lot needed somebody to set it up"},
    {"attendant", "", "it runs only while attended"},
    {"inspection", "", "its first piece had to be inspected"},
    {"down", "", "it broke down"},
    {"closed", "", "it closed or went into maintenance"},
}};

/// A crew's break is no unmanned period. Only those that are longer than this count.
inline constexpr Duration kLongestBreak = std::chrono::hours(1);

/// The unmanned periods of a group's machines that ended in one way. Such a period, mostly a night or a weekend, lasts
/// from when the last of a machine's crews leaves it open until the first comes back.
struct UnmannedPeriods {
  GroupId machine;
  UnmannedEnd end = UnmannedEnd::ran_through;
  int subject = 0;  ///< The fixture or tool, if the end names one.
  std::int64_t periods = 0;
  Duration length{};  ///< Of those periods together,
  Duration ran{};     ///< and of the time in them before the machine first stopped.

  bool operator==(const UnmannedPeriods&) const = default;
};

/// The figures of one replication.
struct Outcome {
  Instant end{};  ///< Of the window.
  Duration window{};
  Instant makespan = kNever;  ///< kNever while any order is unfinished.
  std::int64_t setups = 0;
  std::int64_t operations = 0;  ///< Lots that ended a setup, warm-up included.
  std::int64_t orders_done = 0;
  std::int64_t orders_open = 0;
  std::int64_t orders_late = 0;
  double tardiness_s = 0;
  double flow_s = 0;       ///< Summed over the orders done.
  double open_flow_s = 0;  ///< Summed over the open orders, up to the window's end.
  double cost = 0;         ///< From the floor, the running costs; a study adds the standing ones.
  Table<GroupId, GroupOutcome> machines;
  Table<FixtureId, Duration> fixtures_held;
  Table<ToolId, std::int64_t> tools_replaced;
  Table<CrewId, CrewOutcome> crews;
  Table<OrderId, OrderOutcome> orders;
  std::vector<StreamOutcome> streams;
  std::vector<ToolUse> tool_uses;                 ///< By group, and then by tool.
  std::vector<UnmannedPeriods> unmanned_periods;  ///< By group, end and subject.

  /// An order that is done within the warm-up is in none of the shop's figures.
  bool counts(OrderId order, Instant warmup) const { return warmup == kNoTime || orders[order].completion > warmup; }
  bool operator==(const Outcome&) const = default;
};

/// Where an order's time goes.
enum class Cause : std::uint8_t {
  working,
  queue,
  closed,
  maintenance,
  down,
  fixture,
  tool,
  crew,
  moving,
  before_start,
  wait_time,
  order,
  remake,
  transfer_batch,
  inspection,
  shift,
  held_back,
  material,
  preparation,
  pocket,
  pallet
};
struct CauseKind {
  std::string_view name;     ///< In JSON and in the database.
  std::string_view subject;  ///< The kind of thing that it names, if any.
  std::string_view words;    ///< For people, with a place for the subject.
};
inline constexpr std::array<CauseKind, 21> kCauses{{
    {"working", "machine", "being worked on at {}"},
    {"queue", "machine", "queueing for {}"},
    {"closed", "machine", "{} being closed"},
    {"maintenance", "machine", "{} in maintenance"},
    {"down", "machine", "{} being down"},
    {"fixture", "fixture", "waiting for fixture {}"},
    {"tool", "tool", "waiting for tool {}"},
    {"crew", "crew", "waiting for {}"},
    {"moving", "", "moving"},
    {"before_start", "", "time before the simulation starts"},
    {"wait_time", "machine", "its wait after {}"},
    {"order", "order", "waiting for order {}"},
    {"remake", "", "making scrapped pieces again"},
    {"tub", "machine", "waiting on {} for its next transfer batch"},
    {"inspection", "machine", "waiting for {} to pass its first piece"},
    {"shift", "machine", "waiting on {} for a shift that its load fits in"},
    {"held_back", "", "being held back before a setup"},
    {"material", "", "waiting for its material"},
    {"preparation", "machine", "being prepared for {}"},
    {"pocket", "machine", "waiting for room in the magazine of {}"},
    {"pallet", "machine", "{} running out of loaded pallets while unmanned"},
}};
constexpr const CauseKind& kind_of(Cause cause) { return kCauses[static_cast<std::size_t>(cause)]; }

/// The subject of a wait for people while none of those who could do the task is on shift.
inline constexpr int kNobodyOnShift = -1;

struct TimeSpent {
  Cause cause = Cause::working;
  int subject = 0;
  Duration time{};
  bool operator==(const TimeSpent&) const = default;
};
/// The time of an order's last lot. It sums to the order's flow time.
using TimeAccount = std::vector<TimeSpent>;
inline void charge(TimeAccount& account, Cause cause, int subject, Duration time) {
  if (time == kNoTime) return;
  for (auto spent = account.rbegin(); spent != account.rend(); ++spent) {
    if (spent->cause != cause || spent->subject != subject) continue;
    spent->time += time;
    return;
  }
  account.push_back({cause, subject, time});
}
/// The name of a cause's subject, or nothing.
std::string subject_name(const Shop& shop, Cause cause, int subject);

/// A stretch of one state on one machine; or, folded, several that are alike and evenly spaced, as a lot's cuts are.
struct Stretch {
  Instant start{};
  Instant end{};
  int member = 0;
  int order = -1;  ///< -1: no lot. From the number of named orders on: a stream of arrivals.
  int number = 0;  ///< Of the lot in a named order, or of the order in its stream.
  std::uint16_t machine = 0;
  std::uint16_t setup = 0;
  MachineState state = MachineState::idle;
  Hold hold = Hold::none;
  bool inspects = false;  ///< The machine has only the lot's first piece.
  int times = 1;
  Duration every{};  ///< From one start to the next.

  bool operator==(const Stretch&) const = default;
};
/// The most `times` of a stretch; the database can unfold no more.
inline constexpr int kMostFolded = 1000;
/// Each stretch on its own, by machine and then by time.
std::vector<Stretch> unfolded(const std::vector<Stretch>& timeline);
/// "WO-7", or "walk-in#12" for an arrival.
std::string order_name(const Shop& shop, const Stretch& stretch);

/// One of the lots in a furnace, from its changeover to its end. The timeline has only the lot that leads.
struct ChargedLot {
  Stretch occupancy;  ///< Its state says nothing.
  int pieces = 0;

  bool operator==(const ChargedLot&) const = default;
};

/// Copies of a tool that a lot's changeover puts into a magazine, or takes out of it.
struct ToolMove {
  Stretch changeover;  ///< Its machine, lot and start. Its end and state say nothing.
  ToolId tool;
  int copies = 0;  ///< Negative: they are taken out.

  bool operator==(const ToolMove&) const = default;
};

/// A lot's time on a machine, with what came of it.
struct Departure {
  Stretch occupancy;  ///< Its state says nothing. At the horizon it ends with the run.
  PartId part;
  int lot = 0;  ///< Within its order, also for an arrival.
  int good = 0;
  int scrapped = 0;
};

/// A group's time on each day from the start.
struct DayTime {
  Duration busy{};
  Duration past_closing{};  ///< The part of that in which its calendar was closed.

  bool operator==(const DayTime&) const = default;
};

/// A named order's lot on a machine, from taking it to leaving it.
struct Visit {
  OrderId order;
  int lot = 0;
  int setup = 0;
  GroupId machine;
  int member = 0;
  Instant queued{};
  Instant start{};
  Instant end = kNever;
  int previous = -1;          ///< The lot's visit before this one.
  int blocker = -1;           ///< The visit whose end let this one start.
  Cause wait = Cause::queue;  ///< What it got from the blocker: the machine, a fixture or a tool.
  int subject = 0;
};

/// For how long lots queued for one group while another, which could have taken one of them, had a free machine.
struct IdleAlternate {
  GroupId planned;
  GroupId alternate;
  Duration time{};
};

/// What a run keeps besides its Outcome; each costs time.
struct Keep {
  bool accounts = false;
  bool timeline = false;
  bool visits = false;
  bool departures = false;
  bool own_costs = false;
};

struct Replication {
  /// `stuck` is for want of opening hours or shifts.
  enum class Ending { finished, stuck, stuck_in_sequence, stuck_for_scrap, over_limit };

  Ending ending = Ending::finished;
  std::string obstacle;  ///< Unless finished: who waits for what, or the limit that was passed.
  int culprit = 0;       ///< If it is stuck for scrap: whose, as in Stretch::order.
  Outcome outcome;
  /// All that was done from the start on, at the times of each operation's quickest machine, so that it counts the same
  /// wherever it was done.
  double work_done_s = 0;
  /// What it took to simulate, the same on every computer.
  std::int64_t instants = 0;
  std::int64_t tasks = 0;
  Table<OrderId, TimeAccount> accounts;
  /// What each named order has used from the start on, warm-up included. It is empty if the shop has no rates at all.
  Table<OrderId, OwnCost> order_costs;
  std::vector<OwnCost> setup_costs;             ///< In place of that for an order that is alone, by its setups.
  Table<GroupId, std::vector<DayTime>> by_day;  ///< Kept with the accounts.
  std::vector<Stretch> timeline;                ///< Folded.
  bool timeline_cut = false;                    ///< It would have grown past its limit, and ends early.
  std::vector<IdleAlternate> idle_alternates;   ///< Kept with the timeline, if alternates are not free.
  std::vector<ChargedLot> charged_lots;         ///< Kept with the timeline.
  std::vector<Stretch> station_timeline;        ///< Folded: the pools' loading stations, while they have a lot.
  std::vector<ToolMove> tool_moves;             ///< Kept with the timeline, in their order.
  std::vector<Visit> visits;                    ///< In the order of their starts.
  std::vector<Departure> departures;
};

}  // namespace shoptwin
