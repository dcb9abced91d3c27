#pragma once

#include <memory>
#include <span>
#include <tuple>

#include "planner/model/steps.hpp"

namespace shoptwin {

/// A fixture or a counted tool. The shop has only so many copies of each, and a lot holds one for a whole setup.
struct ResourceId {
  enum class Kind : std::uint8_t { fixture, tool };

  Kind kind = Kind::fixture;
  int index = 0;  ///< Among the shop's fixtures, or among its tools.

  auto operator<=>(const ResourceId&) const = default;
};

/// What a setup needs besides its machine.
struct Claim {
  ResourceId resource;
  int copies = 1;  ///< That the shop has.
  /// What the changeover takes more unless a copy is on the machine already; none if that takes no time.
  std::optional<SetupStep::Drawn> installing{};
};

/// A tool that a setup needs in the magazine.
struct ToolNeed {
  ToolId tool;
  int pockets = 1;        ///< For it and its sisters; 0 if it is resident on the setup's machine.
  std::uint64_t key = 0;  ///< Of its name.

  ResourceId resource() const { return {ResourceId::Kind::tool, static_cast<int>(tool.index())}; }
};

/// An operation of a setup that a supplier is paid for.
struct Purchase {
  SupplierPrice price;
  double share_reaching = 1;  ///< Of the setup's pieces, on average. Its earlier operations scrap the others.
  std::vector<std::uint64_t> earlier{};  ///< The keys of those operations.
};

/// The mean time from the end of a setup until its pieces are at the next. They hold nothing meanwhile.
struct Lag {
  Duration wait{};
  Duration move{};

  /// Pieces move only to another machine group. `to` is none after the last setup.
  static bool moves(GroupId from, GroupId to) { return to && to != from; }
  Duration move_between(GroupId from, GroupId to) const { return moves(from, to) ? move : kNoTime; }
  Duration between(GroupId from, GroupId to) const { return wait + move_between(from, to); }
};

/// Equal for two setups that can follow each other on a machine without a changeover: the name of the part or of a
/// furnace's recipe, the name of a routing's step, the fixture, what is cut, and the tools.
using SetupKind = std::tuple<std::string_view, std::string_view, FixtureId, Setup, std::vector<ToolId>>;

/// All that time depends on in one setup of a plan: its steps, what it claims, and the lag after it.
///
/// This is where a scenario's keys end. The simulation, the planner, required hours, due dates, the surrogate model and
/// calibration read a setup in this form, so a rule that can be put as a step, a claim or a lag reaches them all.
///
/// Making one allocates a few small lists, and copies share them. It points into the part and the equipment, which must
/// outlive it.
class CompiledSetup {
 public:
  /// The setup must be valid, or have no cuts; see `steps_of`.
  CompiledSetup(const Part& part, const Equipment& equipment, const Setup& setup);

  const Equipment& equipment() const;
  /// In a pool, the pallets that there are fixtures for; otherwise 0.
  int pool_pallets() const;

  GroupId machine;
  const MachineGroup* group;
  FamilyId family;
  int pieces_per_load = 1;          ///< In a furnace, its charge.
  int pallets = 1;                  ///< As far as there are fixtures for them.
  int faces = 1;                    ///< In a pool, the loads that one pallet carries.
  int transfer_batch = 0;           ///< The pieces that go ahead together; 0: the lot stays together.
  CuttingPosition first_position;   ///< In which a changeover leaves the machine.
  std::span<const ToolNeed> tools;  ///< In the order of their first cuts.
  bool has_sisters = false;
  Staffing staffing;
  std::span<const SetupStep> lot_steps;     ///< The beginning of its list of steps,
  std::span<const SetupStep> piece_steps;   ///< and the rest.
  const SetupStep* inspection = nullptr;    ///< Of the first piece after a changeover,
  const MachineGroup* inspector = nullptr;  ///< and the group that does it.
  const SetupStep* prove_out = nullptr;     ///< In a pool, of the first cycle after each changeover.
  const SetupStep* preparation = nullptr;   ///< Before the lot can start.
  std::span<const Claim> claims;            ///< Sorted by resource, so that a fixture comes first.
  bool installs = false;                    ///< Some claim takes time to install, or some tool to load.
  // The longest of each follows the setup. Without any move, the shop's does.
  std::span<const SetupStep::Drawn> waits;
  std::span<const SetupStep::Drawn> moves;
  Lag lag;
  std::span<const Purchase> purchases;

  /// The mean time in the state `run`: for the lot, for each load and for each piece.
  Duration lot_work{};
  Duration load_work{};
  Duration piece_work{};

  /// The part of a changeover that is the same whatever the machine did before.
  const SetupStep& changeover() const { return lot_steps.front(); }
  bool has_loading() const { return !piece_steps.empty() && piece_steps.front().is_loading(); }
  Duration mean_loading() const { return has_loading() ? piece_steps.front().mean : kNoTime; }
  std::span<const SetupStep> cycle() const { return piece_steps.subspan(has_loading() ? 1 : 0); }
  int loads_for(int pieces) const { return (pieces + pieces_per_load - 1) / pieces_per_load; }
  /// A supplier's lead days begin only when the last piece has come.
  bool needs_whole_lot() const;
  bool has_claim_on(ResourceId resource) const;
  bool uses(ToolId tool) const { return std::ranges::count(tools, tool, &ToolNeed::tool) > 0; }
  /// Whether the fixture or tool is on its machine afterwards.
  bool leaves(ResourceId resource) const {
    return resource.kind == ResourceId::Kind::tool ? uses(ToolId(resource.index)) : has_claim_on(resource);
  }
  /// The copies that a lot of so many loads would like to hold: of a fixture, one for each pallet.
  int copies_wanted(const Claim& claim, int loads) const {
    return claim.resource.kind == ResourceId::Kind::fixture ? std::min(pallets, loads) : 1;
  }
  SetupKind kind_key() const;

  /// Calls `take` with each time that a changeover takes on top of `changeover()`, because of what the machine did
  /// before: it last ran `family_before`, and `is_on_machine` says which resources it still has. The loading of
  /// tools is not among them, because the simulation knows how many copies it got; see `tool_load`.
  template <class IsOnMachine, class Take>
  void for_each_extra_time(FamilyId family_before, IsOnMachine is_on_machine, Take take) const {
    if (const RandomDuration* change = group->family_change(family_before, family))
      take(SetupStep::Drawn{change, changeover().key, Purpose::family_change});
    if (!installs) return;
    for (const Claim& claim : claims) {
      if (claim.installing && !is_on_machine(claim.resource)) take(*claim.installing);
    }
  }
  /// The time to put one copy of a tool into the magazine. Its machine must have a `tool_load_time`.
  SetupStep::Drawn tool_load(const ToolNeed& need, int copy) const {
    return {&*group->tool_load_time, subkey(need.key, copy), Purpose::tool_load};
  }
  /// What they and the loading of the missing tools add to the changeover on average. The machine's efficiency applies
  /// to the whole, and is rounded once.
  template <class IsOnMachine>
  Duration mean_extra_time(FamilyId family_before, IsOnMachine is_on_machine) const {
    Duration sum{};
    for_each_extra_time(family_before, is_on_machine, [&](const SetupStep::Drawn& one) { sum += one.time->mean(); });
    if (installs && group->tool_load_time) {
      for (const ToolNeed& need : tools) {
        if (need.pockets > 0 && !is_on_machine(need.resource())) sum += need.pockets * group->tool_load_time->mean();
      }
    }
    return sum > kNoTime ? group->paced(given_changeover_ + sum) - changeover().mean : kNoTime;
  }
  /// The same on a machine that is as another setup left it, or empty if that is null.
  Duration mean_extra_time_after(const CompiledSetup* before) const {
    return mean_extra_time(before != nullptr ? before->family : FamilyId(),
                           [&](ResourceId resource) { return before != nullptr && before->leaves(resource); });
  }
  /// A whole changeover of an empty machine.
  Duration mean_changeover() const { return changeover().mean + (installs ? mean_extra_time_after(nullptr) : kNoTime); }
  bool depends_on_setup_before() const { return installs || !group->changeovers.empty(); }

 private:
  struct Lists;

  std::shared_ptr<const Lists> lists_;
  Duration given_changeover_{};  ///< The mean of `changeover()` at an efficiency of 100%.
};

/// The pieces that a machine works on at once: a furnace's charge, or else what the clamping holds.
int load_size(const Part& part, const Equipment& equipment, GroupId machine, ClampingId clamping);

}  // namespace shoptwin
