#pragma once

#include <deque>
#include <set>

#include "tests/support/scenarios.hpp"

namespace shoptwin {

/// The rules of docs/rules.md, machines.md and tooling.md once more, as plainly as can be: a minute at a time, looking
/// at everything each time. It is for generated shops without chance, and shares no code with the floor.
class Stepper {
 public:
  /// It gives up at `limit`.
  Stepper(const Run& run, Instant limit);

  Outcome result;
  /// For each group, its unmanned periods and the minutes that it ran in them.
  std::map<std::size_t, std::pair<std::int64_t, double>> unmanned_runs;

 private:
  static constexpr Duration kMinute = std::chrono::minutes(1);
  using Need = std::pair<FixtureId, ToolId>;
  /// What a transfer batch brings: the lot's pieces up to a count are there, and how many it has left in all.
  struct TransferBatch {
    Instant arrives;
    int come, pieces;
    bool last;
  };
  struct Unit;
  /// A lot. One that sends transfer batches ahead has a copy in its next setup, which goes on in its place.
  struct Batch {
    OrderId order;
    int number, first_piece, size, pieces;
    int setup = 0;
    Instant queued = kNever;  ///< kNever until its order has entered.
    GroupId on{};             ///< Where it does or did its present setup.
    bool remade = false, on_machine = false, away = false;
    Instant waits_until = kNever;
    bool replaced = false;  ///< By its copy.
    Batch* copy = nullptr;
    int sent = 0;               ///< Pieces, with those that were past the next setup at the start.
    std::optional<int> come{};  ///< While more transfer batches are to come.
    std::deque<TransferBatch> transfers{};
    int pieces_told = 0;                 ///< By the last of them.
    std::optional<int> ranked_pieces{};  ///< What it was known to have when it joined its queue.
    Duration prepared{};
    bool is_being_prepared = false;
    CrewId preparer{};
    // In a pool.
    Unit* pool = nullptr;
    int turn = 0;
    bool was_listed = false, resumed = false, comes_from_pool = false;
    int taken = 0, good = 0, lost = 0, loads_out = 0;
  };
  struct Edge {
    Duration wear{};
    bool worn_out = false;
  };
  /// Of a worn sister.
  struct Replacement {
    Edge* edge;
    ToolId tool;
    std::vector<CrewId> crews;
    Duration left;
    std::tuple<Instant, GroupId, int> worn_out;
    bool begun = false, running = false;
    CrewId person{};
  };
  /// Who works on a setup.
  struct People {
    std::vector<CrewId> crew, setters, attendants{};
    bool names_crew = false, names_setters = false;
    int count = 1;
  };
  struct Chore {
    MachineState state;
    Duration left;
    std::vector<CrewId> crews;
    const Batch* lot = nullptr;
    int people = 1;
    bool in_cycle = false;
    ToolId replaces{};
    Duration undecided_cut{};  ///< If set: the tool has sisters, and whether it must be replaced is seen only when it
                               ///< is due.
    int lead_days = 0;
    Instant until = kNever;  ///< Of lead days that have begun.
  };
  /// Chores one after another, and who does the first.
  struct Lane {
    std::deque<Chore> chores{};
    Instant next_since{};
    CrewId person{};
    std::vector<CrewId> helpers{};
  };
  /// A load whose chores are listed.
  struct Load {
    int pieces, scrapped;
    Duration loading, cycle;
    bool begun = false, cycle_begun = false;
  };
  enum class Inspection { none, due, asked, under_way };
  using SetUpFor = std::optional<std::pair<PartId, Setup>>;
  struct Piece;
  struct Side {
    SetUpFor set_up{};
    FamilyId family{};
    bool loaded = false;
  };
  struct Carried {
    Batch* lot;
    int pieces;
    bool changed_over, is_first;
    int passing = 0;
  };
  /// A pool's pallet.
  struct Tray {
    Piece* fixture = nullptr;
    std::vector<Side> sides{1};
    std::vector<Carried> loads{};
    Instant freed{-1};
  };
  enum class Coming { changing_over, following, resuming };
  struct Unit {
    GroupId group;
    int member;
    Batch* lot = nullptr;
    Lane work{}, pallet{};
    Instant freed{-1};
    SetUpFor set_up{};
    std::string recipe{};
    FamilyId family{};
    ToolId spindle{};
    DirectionId table{};  ///< None: the next direction takes no turn.
    std::map<ToolId, std::deque<Edge>> own_edges{};
    std::set<ToolId> own_in_magazine{};  ///< Those that have no count and are not resident.
    std::map<ToolId, int> last_use{};
    Duration tool_loading{};  ///< For its present changeover.
    Duration up{}, repair{};
    // Of its lot.
    std::vector<Batch*> company{};
    bool has_fixture = false;  ///< It was on the machine before the lot came.
    bool resumes = false, listed = false, loads_may_begin = false, awaits_fixtures = false;
    std::optional<Load> load{};
    int taken = 0, good = 0;  ///< The pieces that have gone into loads, and come out of them.
    int pallets = 1;
    std::deque<int> on_pallets{};  ///< The loads that wait for their cycle; the last may still be being loaded.
    Inspection inspection = Inspection::none;
    Instant asked{};
    Unit* inspects_for = nullptr;
    // A pool has no `lot`. Its `work` is the spindle's, and its `pallet` the station's.
    std::vector<Tray> trays{};
    std::vector<Batch*> lots{};
    Tray *at_station = nullptr, *in_cycle = nullptr;
    bool station_busy = false;
    std::deque<Tray*> ready{};
    std::vector<Carried> cut{};
    Batch* inspected = nullptr;
    std::optional<Period> left_alone{};  ///< Until it first stops.
  };
  struct Piece {
    Need need;
    Unit* on = nullptr;
    bool held = false;
    Instant freed{};
    Edge edge{};
  };

  const MachineGroup& spec(const Unit& unit) const { return shop_.machines[unit.group]; }
  const Order& terms(const Batch& lot) const { return shop_.orders[lot.order]; }
  const Product& part(const Batch& lot) const { return shop_.parts[terms(lot).part]; }
  const Plan& plan(const Batch& lot) const { return run_.plans.of(shop_, lot.order); }
  GroupId planned(const Batch& lot) const { return plan(lot)[lot.setup].machine; }
  bool finished(const Batch& lot) const { return lot.replaced || lot.setup == count_of(plan(lot)); }
  bool begun(const Batch& lot) const { return lot.on_machine || lot.away || lot.waits_until != kNever; }
  bool waiting(const Batch& lot) const { return !finished(lot) && !begun(lot) && lot.queued <= now_; }
  bool is_free(const Unit& unit) const {
    return able(unit) && (spec(unit).pool > 0 ? station_is_free(unit) : unit.lot == nullptr && !spec(unit).unlimited);
  }
  bool takes_new_lots(const Unit& unit) const { return is_free(unit) && belongs(unit); }
  FixtureId fixture(const Batch& lot) const { return part(lot).fixture_of(plan(lot)[lot.setup].clamping); }

  // In hours.cpp.
  bool works_on(CalendarId calendar, LocalDate date) const;
  LocalTime wall_clock(Instant at) const;
  bool in_shift(CalendarId calendar, Instant at) const;
  bool open(CalendarId calendar, Instant at) const;
  /// The calendar that the crew names.
  static CalendarId calendar_of(CrewId crew) { return CalendarId(crew.index() + 1); }
  static Duration working_day(CalendarId calendar);
  Instant end_of_lead(CalendarId calendar, int days) const;
  bool serviced(GroupId group, int member) const;
  /// Whether `count_from` has the machine in its group now. If not, it is gone as soon as it has no lot.
  bool belongs(const Unit& unit) const;
  bool gone(const Unit& unit) const { return !belongs(unit) && unit.lot == nullptr && unit.lots.empty(); }
  bool on_shift(CrewId crew, Instant at) const;
  /// On shift, and not in a crew that gets smaller in this minute.
  bool keeps_working(CrewId crew) const;
  bool able(const Unit& unit) const;
  bool runs_on(const Unit& unit) const;
  /// Its load has not begun, and may not at that instant.
  bool too_late(const Unit& unit, Instant at, bool or_just_before = false) const;

  // In lots.cpp.
  std::vector<Batch*> lots_so_far();
  bool done() const;
  int to_do(const Batch& lot, int setup) const;
  void make_lots();
  Instant not_before(const Batch& lot) const;
  void let_orders_enter();
  void end_setup(Batch& lot);
  void send_on(Batch& lot);
  Duration wait_after(const Batch& lot) const;
  Duration move_after(const Batch& lot, GroupId next) const;
  void send_transfer_batches(Batch& lot, int through, bool is_done);
  /// False if none does.
  bool transfers_come();
  void complete(const Batch& lot);

  // In ranks.cpp.
  int priority(OrderId order) const;
  /// The order's own date for the dispatch rules, and the earliest of that and those of the orders that wait for it.
  Instant own_date(OrderId order) const { return shop_.orders[order].rank_date.value_or(shop_.orders[order].due); }
  Instant due(OrderId order) const;
  int preference(const Batch& lot) const;
  double rule_key(const Batch& lot, bool set_up) const;
  using LotRank = std::tuple<int, int, double, Instant, Instant, OrderId, int>;
  /// `set_up`: a free machine is set up for it.
  LotRank rank(const Batch& lot, bool set_up) const;
  /// Its rank if it would get one of these machines; a null stands for a supplier's.
  LotRank rank_on(const Batch& lot, const std::vector<std::pair<GroupId, const Unit*>>& places) const;
  Duration changeover_on(const Batch& lot, GroupId group, const Unit* unit) const;

  // In dates.cpp.
  /// A setup's changeover, and its work as the rules count it, in minutes.
  std::pair<double, double> changeover_and_work(OrderId order, int setup, int pieces) const;
  double on_the_wall(OrderId order, int setup, int pieces, bool with_preparation = false) const;
  double mean_on_the_wall() const;
  /// In seconds.
  double setup_due(OrderId order, int setup, int pieces) const;
  double urgency(const Batch& lot, bool set_up) const;

  // In copies.cpp.
  std::set<Need> needs(const Batch& lot, GroupId group) const;
  /// Other machines must leave a copy for the lots that send transfer batches from a pool.
  int free_copies(const Need& need, bool for_pool = false) const;
  bool has_fixture_of(const Unit* unit, const Batch& lot) const;
  Piece& take_copy(Unit& unit, const Need& need, bool prefers_own = true);
  /// False if no lot was waiting for further fixtures.
  bool share_out_fixtures();

  // In dispatch.cpp.
  bool set_up_for(const Unit& unit, const Batch& lot) const;
  SetUpFor setup_for(const Batch& lot, GroupId group) const;
  /// The state of a free machine that waits for what the lot lacks to start there; none if it lacks nothing.
  std::optional<MachineState> lacks(const Batch& lot, GroupId group) const;
  std::optional<std::pair<const Batch*, int>> next_in_sequence(GroupId group) const;
  std::vector<std::pair<const Batch*, int>> rest_of_sequence(GroupId group) const;
  std::vector<GroupId> groups_with_room(const Batch& lot);
  Unit* best_unit(const Batch& lot, GroupId group);
  std::string recipe(const Batch& lot) const;
  bool has_room(GroupId group, const Batch& lot) const;
  /// Its planned group first, and then the alternates that it may take by now, in file order.
  std::vector<GroupId> groups_open_to(const Batch& lot) const;
  /// The lots of the charge that this one leads there, if it does and that is ready.
  std::vector<Batch*> charge_led_by(const Batch& lot, GroupId group);
  Duration time_on(const Batch& lot, GroupId group);
  bool start_inspection();
  bool start_best_lot();
  void start(Batch& lot, GroupId group, bool resumes);

  // In chores.cpp.
  Setup setup_on(const Unit& unit) const;
  int load_size(const Batch& lot, GroupId group) const;
  void add(const Unit& unit, std::deque<Chore>& chores, MachineState state, Duration length,
           const std::vector<CrewId>& crews, int people = 1) const;
  /// Without the loading of tools, and at 100% efficiency.
  Duration changeover(const Batch& lot, GroupId group, FamilyId before, bool has_fixture) const;
  void list_for_lot(Unit& unit);
  void list_lot_time(Unit& unit);
  std::deque<Chore> loading(const Unit& unit, int pieces) const;
  /// A mean cycle has no tool replacements; `scraps` says whether it loses pieces.
  std::deque<Chore> cycle(Unit& unit, int& pieces, bool as_mean, bool scraps);
  static Duration total(const std::deque<Chore>& chores);
  void list_turn(Unit& unit, std::deque<Chore>& chores, DirectionId direction);
  void list_program(Unit& unit, std::deque<Chore>& chores, const Operation& operation, bool as_mean);
  void list_cut(Unit& unit, std::deque<Chore>& chores, ToolId tool, Duration time, bool as_mean);

  // In tools.cpp.
  std::vector<ToolId> tools(const Batch& lot, int setup) const;
  bool resident(GroupId group, ToolId tool) const { return contains(shop_.machines[group].resident, tool); }
  int resident_copies(ToolId tool) const;
  int movable_copies(ToolId tool) const;
  int pockets(ToolId tool) const;
  int copies_in(const Unit& unit, ToolId tool) const;
  bool in_use(const Unit& unit, ToolId tool) const;
  void fill_magazines();
  int next_use(const Unit& unit, ToolId tool) const;
  void take_out(Unit& unit, ToolId tool);
  /// Gives the time that it takes.
  Duration provide_tools(Unit& unit, const Batch& lot, Coming coming);
  Duration mean_tool_loading(const Batch& lot, GroupId group, const Unit* unit) const;
  void give_resumed_lots_their_sisters();
  void free_unused_copies(Unit& unit);
  std::vector<Edge*> edges(Unit& unit, ToolId tool);
  bool wears_out(Unit& unit, ToolId tool, Duration cut);
  /// Turns the first chore into a stop for a replacement, or drops it, if it is undecided. False if it is not.
  bool decide_on_replacement(Unit& unit);
  void count_replacement(ToolId tool);

  // In people.cpp.
  People people(const Batch& lot, GroupId group) const;
  bool any_on_shift(const std::vector<CrewId>& crews) const;
  bool lacks_skill(const Batch& lot, GroupId group, bool set_up) const;
  bool unprepared(const Batch& lot) const;
  /// It is unprepared, and no machine of its group is set up for it.
  bool awaits_preparation(const Batch& lot) const;
  int at_work(CrewId crew) const;
  CrewId somebody(const std::vector<CrewId>& crews) const;
  std::vector<CrewId> wanted(const Unit& unit, const Lane& lane) const;
  void sort_out_hands(Unit& unit);
  void assign_people();
  void end_side_work();
  void pause_side_work();
  void start_side_work();

  // In pools.cpp.
  static bool station_is_free(const Unit& unit);
  static bool is_open_tombstone(const Unit& unit) { return unit.at_station != nullptr && !unit.station_busy; }
  /// The pieces of its next load, if they are there.
  std::optional<int> next_pool_load(const Batch& lot) const;
  bool any_side_set_up(const Unit& unit, const Batch& lot) const;
  const Tray* tray_set_up(const Unit& unit, const Batch& lot) const;
  bool carries_fixture(const Tray& tray, const Batch& lot) const;
  std::optional<MachineState> lacks_in_pool(const Unit& unit, const Batch& lot) const;
  /// The numbers of the pallet and the face.
  std::pair<int, int> place_in_pool(const Unit& unit, const Batch& lot) const;
  /// The begun lots of a group whose turn it may be, for a pallet of their own or a further one. `in_sequence` says
  /// whether no other lot may go first.
  std::vector<Batch*> begun_to_load(GroupId group, bool further, bool* in_sequence = nullptr);
  void mount(Unit& unit, Tray& tray, const Batch& lot);
  void begin_in_pool(Batch& lot, GroupId group, bool resumes);
  void load_pallet(Batch& lot);
  bool fill_up_pools();
  void begin_cycle(Unit& unit);
  bool move_pool_on(Unit& unit);
  MachineState state_of_empty_spindle(const Unit& unit) const;

  // In loads.cpp.
  /// The pieces of the next load, if they are there.
  std::optional<int> next_load(const Unit& unit) const;
  void end_chore(Lane& lane);
  void begin_load(Unit& unit, int pieces);
  void end_load(Unit& unit);
  void end_job(Unit& unit);
  /// Does one thing that takes no time; false if there is none.
  bool move_on(Unit& unit);
  void move_all_on();

  // In machines.cpp.
  void fail_or_repair(Unit& unit);
  MachineState state_with_lot(const Unit& unit) const;
  MachineState state_of(const Unit& unit) const;
  bool nobody_is_there(const Unit& unit) const;
  void watch_unmanned_period(Unit& unit, MachineState state);
  void end_unmanned_period(Unit& unit);
  void pass_a_minute();

  const Run& run_;
  const Shop& shop_;
  Instant now_{};
  /// The calendar `days` has an evening shift for some days.
  bool has_evenings_ =
      run_.scenario().document.root().find("calendars")->find("days")->find("shifts")->items().size() > 1;
  double mean_setup_ = mean_on_the_wall();
  std::deque<Batch> lots_;
  std::deque<Unit> units_;
  std::vector<Piece> copies_;
  std::vector<Replacement> replacements_;
  std::vector<Unit*> short_of_sisters_;
  int uses_ = 0, turns_ = 0;
  /// Those whose lots have just started, with the pallets that they could use.
  std::vector<std::pair<Unit*, int>> short_of_fixtures_;
};

}  // namespace shoptwin
