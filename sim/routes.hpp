#pragma once

#include <deque>
#include <map>
#include <tuple>

#include "planner/plan.hpp"
#include "sim/shop.hpp"

namespace shoptwin {

/// A setup with everything that the floor needs at hand.
struct SetupSheet {
  struct Line {
    const Times* times;
    double scrap;
    ToolId tool;
    bool wears;
    std::uint64_t key;  ///< Of the operation's name.
  };

  MachineId machine;
  FixtureId fixture;
  FamilyId family;
  int pieces_per_load = 1;
  std::vector<Line> lines;
  ToolId first_tool;
  int kind = 0;  ///< Equal for setups with no changeover between them.
  int kit = 0;   ///< Its place among the book's kits.
  bool has_lot_time = false;
  bool has_loading = false;
  Duration lot_work{};
  Duration piece_work{};
  Duration lot_work_left{};  ///< From this setup to the plan's end.
  Duration piece_work_left{};
};

/// A plan as the floor runs it.
struct Route {
  Plan plan;
  std::vector<SetupSheet> sheets;
};

/// What a lot must get besides a machine of one group: a copy from each of these pools.
/// The shop's fixtures are the first pools and its tools the rest, so a kit's fixture comes first.
struct Kit {
  MachineId machine;
  std::vector<int> pools;
};

/// Prepares each plan for the floor once. Routes stay where they are for as long as the book lives.
class RouteBook {
 public:
  explicit RouteBook(const Shop& shop) : shop_(shop), groups_needing_(shop.fixtures.size() + shop.tools.size()) {}

  /// The plan must be valid.
  const Route* route(PartId part, const Plan& plan);

  const Shop& shop() const { return shop_; }
  const std::vector<Kit>& kits() const { return kits_; }
  const std::vector<MachineId>& groups_needing(int pool) const { return groups_needing_[pool]; }
  int pool_of(ToolId tool) const { return static_cast<int>(shop_.fixtures.size() + tool.index()); }
  bool holds_fixtures(int pool) const { return pool < count_of(shop_.fixtures); }
  int copies_in(int pool) const {
    return holds_fixtures(pool) ? shop_.fixtures[FixtureId(pool)].count : shop_.tools[tool_of(pool)].count.value_or(0);
  }
  ToolId tool_of(int pool) const { return ToolId(pool - shop_.fixtures.size()); }

 private:
  SetupSheet sheet(PartId part, const Setup& setup);
  int kind(PartId part, Setup setup);
  int kit(MachineId machine, const std::vector<int>& pools);

  const Shop& shop_;
  std::map<std::pair<PartId, Plan>, Route> routes_;
  /// By the part's name, and for a routing's step also its name and fixture.
  std::map<std::tuple<std::string_view, std::string_view, FixtureId, Setup>, int> kinds_;
  std::map<std::pair<MachineId, std::vector<int>>, int> kit_numbers_;
  std::vector<Kit> kits_;
  std::vector<std::vector<MachineId>> groups_needing_;
};

}  // namespace shoptwin
