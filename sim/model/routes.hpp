#pragma once

#include <deque>
#include <map>
#include <tuple>

#include "planner/model/mean_times.hpp"
#include "sim/model/outcome.hpp"

namespace shoptwin {

/// A compiled setup, with the numbers and sums by which the simulation finds its way among all the shop's setups.
struct SetupSheet : CompiledSetup {
  using CompiledSetup::CompiledSetup;

  /// Something may have to be decided or waited for between its loads.
  bool goes_load_by_load = false;
  int number = 0;                                 ///< Its place among the book's sheets.
  int kind = 0;                                   ///< Equal for setups with no changeover between them.
  int kit = 0;                                    ///< Its place among the book's kits.
  int shared_kit = 0;                             ///< The same with its alternates; `kit` if it has none.
  int unprepared_kit = 0;                         ///< The same before its preparation, if it has one.
  std::span<const SetupSheet* const> alternates;  ///< In file order. Their own have none.
  Duration lot_work_left{};                       ///< From this setup to the plan's end.
  Duration piece_work_left{};
  bool has_load_work_left = false;
  /// What its operations take at the least, on any machine or by any alternative.
  double least_lot_s = 0;
  double least_piece_s = 0;

  /// The same setup on one of the groups that can do it.
  const SetupSheet* on(GroupId other) const {
    return other == machine ? this : *std::ranges::find(alternates, other, &SetupSheet::machine);
  }
};

/// A plan as the floor runs it.
struct Route {
  PartId part;
  Plan plan;
  std::vector<SetupSheet> sheets;

  /// None after the last setup.
  GroupId machine_after(int setup) const {
    return setup + 1 < count_of(sheets) ? sheets[setup + 1].machine : GroupId();
  }
  /// The mean wait and move that follow a setup, if the lot keeps to its planned machines.
  Duration lag_after(int setup) const { return sheets[setup].lag.between(sheets[setup].machine, machine_after(setup)); }
  /// See `overlap_with_next`.
  Duration overlap_after(int setup, int pieces) const {
    return machine_after(setup) ? overlap_with_next(sheets[setup], sheets[setup + 1], pieces) : kNoTime;
  }
};

/// What a lot must get besides a machine of one group: above all, a copy from each of these pools.
/// The shop's fixtures are the first pools and its tools the rest, so a kit's fixture comes first.
struct Kit {
  GroupId machine;
  std::vector<int> pools;
  std::vector<GroupId> alternates{};  ///< The groups that will do as well,
  std::vector<int> alternate_kits{};  ///< and what it must get on each of them.
  /// Set where more of the setup matters than its pools: its tools, its people or its preparation. Only the lots of
  /// that one setup then have this kit.
  const SetupSheet* sheet = nullptr;
  bool is_unprepared = false;
  bool is_for_pallet_pool = false;

  int on_alternate(GroupId group) const {
    return alternate_kits[std::ranges::find(alternates, group) - alternates.begin()];
  }
  auto operator<=>(const Kit&) const = default;
};

/// Prepares each plan for the floor once. Routes stay where they are for as long as the book lives.
class RouteBook {
 public:
  /// Alternates take time to prepare, so by default they are left out where the shop does not use them.
  enum class Alternates { if_free, always };

  /// Which rules occur in any of its routes. A run spends no time on the others.
  struct Uses {
    bool skills = false;
    bool teams = false;
    bool preparation = false;
  };

  explicit RouteBook(const Shop& shop, Alternates alternates = Alternates::if_free);

  /// The plan must be valid.
  const Route* route(PartId part, const Plan& plan);

  const Shop& shop() const { return shop_; }
  const Uses& uses() const { return uses_; }
  const std::vector<Kit>& kits() const { return kits_; }
  const std::vector<GroupId>& groups_needing(int pool) const { return groups_needing_[pool]; }
  int pool_count() const { return count_of(groups_needing_); }
  int pool_of(ResourceId resource) const {
    return resource.index + (resource.kind == ResourceId::Kind::tool ? count_of(shop_.fixtures) : 0);
  }
  int pool_of(ToolId tool) const { return pool_of({ResourceId::Kind::tool, static_cast<int>(tool.index())}); }
  /// Only for a pool that is in some kit, or of which some magazine has a copy at the start.
  int copies_in(int pool) const { return copies_[pool]; }

 private:
  /// A sheet with the list that it points into.
  struct Prepared {
    Prepared(const Part& part, const Equipment& equipment, const Setup& setup) : sheet(part, equipment, setup) {}

    SetupSheet sheet;
    std::vector<const SetupSheet*> alternates;
  };

  const SetupSheet& sheet(PartId part, const Setup& setup);
  void add_kits(SetupSheet& sheet);
  void add_least_times(SetupSheet& sheet, const Product& part, const Setup& setup) const;
  void add_alternates(Prepared& prepared, PartId part, const Setup& setup);
  int kit(const Kit& wanted);

  const Shop& shop_;

  bool with_alternates_;
  Uses uses_;
  std::map<std::pair<PartId, Plan>, Route> routes_;
  std::map<std::pair<PartId, Setup>, Prepared> sheets_;
  std::map<SetupKind, int> kinds_;
  std::map<Kit, int> kit_numbers_;
  std::vector<Kit> kits_;
  std::vector<std::vector<GroupId>> groups_needing_;
  std::vector<int> copies_;
};

}  // namespace shoptwin
