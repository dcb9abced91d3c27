#pragma once

#include <deque>
#include <map>
#include <tuple>

#include "planner/model/objective.hpp"
#include "sim/model/steps.hpp"

namespace shoptwin {

/// A setup with everything that the floor needs at hand.
struct SetupSheet {
  GroupId machine;
  FamilyId family;
  int pieces_per_load = 1;  ///< In a furnace, its charge.
  int pallets = 1;          ///< As far as there are fixtures for them.
  int transfer_batch = 0;   ///< The pieces that go ahead together; 0: none do.
  /// Something may have to be decided or waited for between its loads.
  bool goes_load_by_load = false;
  const SetupStep* inspection = nullptr;
  ToolId first_tool;
  std::span<const SetupStep> lot_steps;           ///< The beginning of its list of steps,
  std::span<const SetupStep> piece_steps;         ///< and the rest.
  int kind = 0;                                   ///< Equal for setups with no changeover between them.
  int kit = 0;                                    ///< Its place among the book's kits.
  int shared_kit = 0;                             ///< The same with its alternates; `kit` if it has none.
  std::span<const SetupSheet* const> alternates;  ///< In file order. Their own have none.
  // The longest of each follows it. Without any move, the shop's does.
  std::span<const SetupStep::Drawn> waits;
  std::span<const SetupStep::Drawn> moves;
  MeanGap gap;
  /// What ranks a lot: the mean time in the state `run`, for the lot, each load and each piece.
  Duration lot_work{};
  Duration load_work{};
  Duration piece_work{};
  Duration lot_work_left{};  ///< From this setup to the plan's end.
  Duration piece_work_left{};
  bool has_load_work_left = false;
  /// What its operations take at the least, on any machine or by any alternative.
  double least_lot_s = 0;
  double least_piece_s = 0;

  const SetupStep& changeover() const { return lot_steps.front(); }
  bool has_loading() const { return !piece_steps.empty() && piece_steps.front().is_loading(); }
  std::span<const SetupStep> cycle() const { return piece_steps.subspan(has_loading() ? 1 : 0); }
  int loads_for(int pieces) const { return (pieces + pieces_per_load - 1) / pieces_per_load; }
  /// The same setup on one of the groups that can do it.
  const SetupSheet* on(GroupId group) const {
    return group == machine ? this : *std::ranges::find(alternates, group, &SetupSheet::machine);
  }
};

/// How a lot comes to its machine.
enum class Entry {
  changing_over,
  following,  ///< Another lot has left the machine set up for it.
  resuming,   ///< It is part done at the start.
};

/// The steps for the lot as a whole that it still has to go through.
inline std::span<const SetupStep> lot_steps_after(Entry entry, const SetupSheet& sheet) {
  return entry == Entry::resuming ? sheet.lot_steps.first(0)
                                  : sheet.lot_steps.subspan(entry == Entry::following ? 1 : 0);
}

/// A plan as the floor runs it.
struct Route {
  PartId part;
  Plan plan;
  std::vector<SetupSheet> sheets;
};

/// What a lot must get besides a machine of one group: a copy from each of these pools.
/// The shop's fixtures are the first pools and its tools the rest, so a kit's fixture comes first.
struct Kit {
  GroupId machine;
  std::vector<int> pools;
  std::vector<GroupId> alternates;  ///< The groups that will do as well.

  auto operator<=>(const Kit&) const = default;
};

/// Prepares each plan for the floor once. Routes stay where they are for as long as the book lives.
class RouteBook {
 public:
  /// Alternates take time to prepare, so by default they are left out where the shop does not use them.
  enum class Alternates { if_free, always };

  explicit RouteBook(const Shop& shop, Alternates alternates = Alternates::if_free)
      : shop_(shop),
        equipment_(shop.equipment()),
        with_alternates_(shop.alternates_free || alternates == Alternates::always),
        groups_needing_(shop.fixtures.size() + shop.tools.size()) {}

  /// The plan must be valid.
  const Route* route(PartId part, const Plan& plan);

  const Shop& shop() const { return shop_; }
  const std::vector<Kit>& kits() const { return kits_; }
  const std::vector<GroupId>& groups_needing(int pool) const { return groups_needing_[pool]; }
  int pool_of(ToolId tool) const { return static_cast<int>(shop_.fixtures.size() + tool.index()); }
  bool holds_fixtures(int pool) const { return pool < count_of(shop_.fixtures); }
  int copies_in(int pool) const {
    return holds_fixtures(pool) ? shop_.fixtures[FixtureId(pool)].count : shop_.tools[tool_of(pool)].count.value_or(0);
  }
  ToolId tool_of(int pool) const { return ToolId(pool - shop_.fixtures.size()); }

 private:
  /// A sheet with the lists that it points into.
  struct Prepared {
    SetupSheet sheet;
    std::vector<SetupStep> steps;
    std::optional<SetupStep> inspection;
    std::vector<const SetupSheet*> alternates;
    std::vector<SetupStep::Drawn> waits;
    std::vector<SetupStep::Drawn> moves;
  };

  const SetupSheet& sheet(PartId part, const Setup& setup);
  int kind(PartId part, Setup setup);
  void add_least_times(SetupSheet& sheet, const Product& part, const Setup& setup) const;
  void add_loads(Prepared& prepared, const Product& part, const Setup& setup) const;
  void add_gap(Prepared& prepared, const Product& part, const Setup& setup) const;
  void add_alternates(Prepared& prepared, PartId part, const Setup& setup);
  int kit(const Kit& wanted);

  const Shop& shop_;
  Equipment equipment_;
  bool with_alternates_;
  std::map<std::pair<PartId, Plan>, Route> routes_;
  std::map<std::pair<PartId, Setup>, Prepared> sheets_;
  /// By the part's name, and for a routing's step also its name and fixture. In a furnace, by the recipe.
  std::map<std::tuple<std::string_view, std::string_view, FixtureId, Setup>, int> kinds_;
  std::map<Kit, int> kit_numbers_;
  std::vector<Kit> kits_;
  std::vector<std::vector<GroupId>> groups_needing_;
};

}  // namespace shoptwin
