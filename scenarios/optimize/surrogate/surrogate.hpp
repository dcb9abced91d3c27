#pragma once

#include <deque>
#include <map>

#include "scenarios/optimize/problem.hpp"
#include "scenarios/optimize/surrogate/corrections.hpp"
#include "scenarios/optimize/surrogate/quick_magazine.hpp"

namespace shoptwin {

/// The surrogate model: a cheap stand-in for the simulation of the named orders. It is made from the same compiled
/// setups, but takes each visit of a lot to a machine as a whole: at its mean time, within the machine's hours,
/// and with what the floor was measured to add. Everything is numbered and lies in flat lists, because searches go
/// through it many thousand times.
struct Surrogate {
  /// What an assignment asks of a magazine whose contents depend on the order of the work.
  struct Tools {
    const QuickMagazine* magazine = nullptr;
    QuickMagazine::Needs needs;
    Duration each_load{};
    Duration each_new{};  ///< On average, for a copy that the setup before did not need. It may still be in.
  };
  /// What an assignment in a pallet pool takes at the loading station. The pool counts as one machine, its spindle.
  struct AtStation {
    Duration first_loading{};
    Duration loading{};  ///< Of all its loads.
    Duration last_cycle{};
    Duration ahead{};  ///< How long before its end a pallet is free for the next lot.
  };
  /// A lot's setup on one of the groups that can do it.
  struct Assignment {
    GroupId group;
    int kind = 0;
    const SetupSheet* sheet = nullptr;
    std::span<const int> pools;  ///< The fixture and tools that it needs, as far as they can run short.
    Duration changeover{};       ///< Of an empty machine; in a pool, the proving out.
    Duration work{};
    double spread = 0;  ///< The milliseconds that a leftover of 1 adds.
    /// The changeover of a machine that is empty but for the `tools`; in a pool, that at the station.
    Duration with_tools_in{};
    bool has_extras = false;  ///< That depends on the family or the fixture of the setup before.
    Duration preparation{};
    const Tools* tools = nullptr;
    const AtStation* station = nullptr;
  };
  /// A lot's setup.
  struct Step {
    OrderId order;
    int lot = 0;
    int setup = 0;
    int choice = 0;            ///< Numbers this setup of its plan option, for all the order's lots.
    int first_assignment = 0;  ///< On the planned group; its alternates follow.
    int assignments = 1;
    int rank_class = 0;  ///< By priority and the user's lists; less goes first, whatever the dates.
    bool is_last = false;
    bool is_resumed = false;  ///< It is on a machine at the start.
    bool may_move = false;    ///< The search may plan it on another group.
    bool may_stray = false;   ///< The floor may start it on one.
    Lag lag{};                ///< Its wait is below zero where transfer batches go ahead.
  };
  struct Lot {
    Instant ready{};
    int first_step = 0;
    int steps = 0;
  };
  /// An order on one of its plans.
  struct PlanOption {
    const Route* route = nullptr;
    int first_choice = 0;
    std::vector<Lot> lots;

    int setups() const { return count_of(route->sheets); }
  };
  /// `members` is 0 for a supplier. A furnace counts once for each lot that it holds on average.
  struct Group {
    int first_machine = 0;
    int members = 0;
    const QuickMagazine* magazine = nullptr;  ///< If its tools depend on the order of the work.
  };

  /// `plans` has for each order those that it may take; the first is the one that it has.
  Surrogate(const Problem& of, RouteBook& routes, const ShopHours& open, Corrections measured,
            const Table<OrderId, std::vector<Plan>>& plans);

  /// What a machine takes to change over for an assignment, after another or none, if it has to load so many tools. In
  /// a pool that is the station's time.
  static Duration setting_up(const Assignment* before, const Assignment& assignment, int loads) {
    const Duration loading = loads > 0 ? loads * assignment.tools->each_load : kNoTime;
    if (before != nullptr && before->kind == assignment.kind) return loading;
    if (before == nullptr || !assignment.has_extras) return assignment.with_tools_in + loading;
    return with_tools_in_after(*before, assignment) + loading;
  }
  /// The machine's time for that where only the setup before is known, so that the loads are an estimate.
  Duration changeover(const Assignment* before, const Assignment& assignment) const {
    if (before == nullptr) return assignment.changeover;
    if (before->kind == assignment.kind) return kNoTime;
    // A pool's spindle cuts while its station changes a pallet over.
    if (!has_sequence_dependent_changeovers || assignment.station != nullptr) return assignment.changeover;
    const Duration time = setting_up(before, assignment, 0);
    const Tools* tools = assignment.tools;
    if (tools == nullptr) return time;
    return time + tools->magazine->copies_beyond(tools->needs.tools, before->tools->needs.tools) * tools->each_new;
  }
  std::span<const Assignment> assignments_of(const Step& step) const {
    return std::span(assignments).subspan(step.first_assignment, step.assignments);
  }
  /// The plan of a plan option, with each setup on the group of the assignment that `option` gives the place of.
  static Plan plan_of(const PlanOption& plan_option, const std::function<int(int choice)>& option);

  const Problem& problem;
  const ShopHours& hours;
  Corrections corrections;
  Table<OrderId, std::vector<PlanOption>> plan_options;
  std::vector<Step> steps;
  std::vector<Assignment> assignments;
  Table<GroupId, Group> groups;
  std::vector<GroupId> group_of_machine;
  std::vector<int> copies;  ///< In each pool; 0 where they cannot run short.
  int choices = 0;
  bool has_sequence_dependent_changeovers = false;

 private:
  static Duration with_tools_in_after(const Assignment& before, const Assignment& assignment);
  PlanOption plan_option_of(OrderId id, const Route& route, const std::vector<OrderSetup>& resumed);
  Assignment assignment_of(const SetupSheet& sheet, int pieces, bool is_resumed);
  const Tools* tools_for(const SetupSheet& sheet, double stretch);
  void rank_steps();
  void lay_out_machines();
  void keep_scarce_pools(const RouteBook& book);

  std::vector<std::vector<int>> scarce_pools_;  ///< Of each kit.
  // What the groups and assignments point to.
  std::deque<QuickMagazine> magazines_;
  std::map<const SetupSheet*, Tools> tools_;
  std::deque<AtStation> stations_;
};

/// Beyond so many setups of lots there is no surrogate model.
inline constexpr double kMostSurrogateSetups = 100'000;

}  // namespace shoptwin
