#pragma once

#include <queue>

#include "scenarios/optimize/surrogate/surrogate.hpp"

namespace shoptwin {

/// What is decided about a surrogate run.
struct Decisions {
  Table<OrderId, int> plan_option;
  // By choice. Only those of the plan options that are taken count.
  std::vector<int> option;  ///< The place of the planned assignment among its step's.
  std::vector<Instant> date;
  /// A group whose tools depend on the order takes its lots strictly by their dates, as with a `sequence`, and no lot
  /// goes to an alternate. Groups can then wait for each other, so that some steps never begin.
  bool is_strict = false;
};

/// Plays a surrogate model through as the floor would under `operation-due`: a free machine takes the waiting lot with
/// the earliest date that has its fixture and tools, and never waits for another.
class SurrogateRun {
 public:
  /// What a step waited for last.
  enum class Held : char { by_nothing, by_lot, by_machine, by_pool };
  struct Played {
    Instant ready{};
    Instant start{};
    Instant end{};
    Duration busy{};
    int assignment = 0;
    Held held = Held::by_nothing;
    int by = 0;    ///< The step that held it.
    int pool = 0;  ///< If that had a copy from it.
    bool has_come = false;
    bool has_begun = false;
  };
  struct Finished {
    Instant begun{};
    Instant completion{};
    double cost = 0;
    std::optional<int> last_step;
    int lots_left = 0;
    int awaited = 0;  ///< Orders.
  };

  explicit SurrogateRun(const Surrogate& surrogate);

  /// Surrogate runs with the same `seed` have common random numbers.
  void play(const Decisions& decisions, std::uint32_t seed);

  const Table<OrderId, Finished>& orders() const { return orders_; }
  /// The steps in an order in which each comes after the one that held it.
  const std::vector<int>& begun() const { return begun_; }
  const Played& played(int step) const { return played_[step]; }
  /// The time in changeovers of the groups whose tools depend on the order.
  Duration setting_up() const { return setting_up_; }
  /// The setups that were looked at to choose the tools that go, in all runs so far.
  std::int64_t looks() const { return looks_; }

 private:
  enum class Happening { step_is_ready, machine_is_free, copies_are_free, order_enters };
  struct Waiting {
    std::int64_t rank;
    int step;
    int assignment;
  };
  struct Machine {
    const Surrogate::Assignment* set_up = nullptr;
    int last_step = 0;
    Instant spindle_free{};  ///< In a pool.
  };
  /// When a step ends, and when its machine can take the next.
  struct Timing {
    Duration changeover{};
    Instant end{};
    Instant takes_next{};
  };
  struct Group {
    std::vector<Waiting> waiting;  ///< The first in rank is the last.
    std::vector<int> free;         ///< Idle longest first.
    bool is_touched = false;
  };

  void reset();
  void line_up_strict_groups();
  bool is_strict(GroupId id) const { return decisions_->is_strict && surrogate_.groups[id].magazine != nullptr; }
  std::int64_t rank_of(const Surrogate::Step& step) const;
  void set(Instant at, Happening what, int which);
  void happen(std::uint64_t event);
  void touch(GroupId group);
  void enter(OrderId order);
  void send(int step, Instant ready, Held held, int by);
  void join(int step);
  void dispatch(GroupId id);
  bool has_copies(const Surrogate::Assignment& assignment) const {
    return std::ranges::all_of(assignment.pools, [&](int pool) { return copies_[pool] > 0; });
  }
  /// Takes the machines that the shop does not have now out of those that are free, until they come.
  void drop_absent_machines(GroupId id);
  bool has_room(GroupId id) {
    if (shop_.machines[id].absences.any()) drop_absent_machines(id);
    return (surrogate_.groups[id].members == 0 || !groups_[id].free.empty()) &&
           surrogate_.hours.open(id).next_open(now_) == now_;
  }
  void start(int step, int assignment, Instant at);
  int load_tools(int machine, const Surrogate::Assignment& assignment);
  Timing time_in_pool(const Surrogate::Assignment& assignment, const ShopHours::OfMachine& hours, const Machine& before,
                      Instant at, Duration at_station, Duration work) const;
  void take_copies(int step, const Surrogate::Assignment& assignment);
  Duration work_of(const Surrogate::Step& step, const Surrogate::Assignment& assignment) const;
  void finish_lot(OrderId order, Instant at, std::optional<int> step);
  int planned_assignment(int step) const {
    return surrogate_.steps[step].first_assignment + decisions_->option[surrogate_.steps[step].choice];
  }

  const Surrogate& surrogate_;
  const Shop& shop_;
  std::vector<OrderId> by_release_;  ///< Those that wait for no other order.
  std::vector<std::vector<GroupId>> groups_needing_;
  const Decisions* decisions_ = nullptr;
  std::uint32_t seed_ = 0;
  Instant now_{};
  /// Each is its instant, what happens and to which, in one number that sorts by time.
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> events_;
  Table<GroupId, Group> groups_;
  std::vector<GroupId> touched_;
  std::vector<Machine> machines_;
  std::vector<QuickMagazine::Contents> magazines_;  ///< By machine.
  Duration setting_up_{};
  std::int64_t looks_ = 0;
  std::vector<int> copies_;
  std::vector<std::pair<Instant, int>> copy_freed_;  ///< For each pool: when last, and by which step.
  std::vector<Played> played_;
  std::vector<int> begun_;
  Table<OrderId, Finished> orders_;
};

}  // namespace shoptwin
