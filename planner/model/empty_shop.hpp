#pragma once

#include "planner/model/magazine.hpp"
#include "planner/model/mean_times.hpp"

namespace shoptwin {

/// The machines and resources of a shop in which one lot is alone, as that lot takes and leaves them.
///
/// Even alone it may have to wait: with transfer batches it is in several setups at once. And a machine that it comes
/// back to is as it left it. Machines and copies are chosen as in the simulation, except that a pallet pool takes only
/// one of its setups at a time. Times are in seconds.
class EmptyShop {
 public:
  struct Start {
    double at_s = 0;
    Entry entry = Entry::changing_over;
    Duration not_installed{};  ///< See SetupTiming. In a pool it is only for the tools.
    int pallets = 1;           ///< As far as fixtures were free for them.
  };
  /// A pallet of a pool that the present setup has taken.
  struct TakenPallet {
    int number;
    bool has_fixture;  ///< It was on the pallet already.
  };

  /// Takes a machine and the setup's claims, as soon as they are free once the lot is ready and prepared. In a pool,
  /// the fixture comes with each pallet instead. `end` must follow before the next setup begins, and the setup must
  /// outlive this.
  Start begin(const CompiledSetup& setup, int loads, double ready_s);
  /// One more pallet of the pool for the setup that was begun last; none if the pallets or free fixtures have run out.
  std::optional<TakenPallet> take_pallet(const CompiledSetup& setup, double at_s);
  /// Says when the pallet's last cycle ends.
  void leave_pallet(int number, double at_s) { pallets_[number].free_s = at_s; }
  /// That of the pool of the setup that was begun last. Its spindle is empty at first.
  CuttingPosition& position() { return machines_[present_].position; }
  /// Says when the setup that was begun last gives all that back.
  void end(double at_s);
  /// When the setup's first piece, which is made at that time, has been passed.
  double inspect(const CompiledSetup& setup, double made_s);

 private:
  /// A machine, pallet or copy that has been used, or that is in a magazine at the start. The others are idle, empty
  /// and in the store, and are not listed.
  struct Machine {
    GroupId group;
    double free_s = 0;
    bool is_used = false;
    const CompiledSetup* set_up_for = nullptr;
    std::optional<Magazine> magazine{};  ///< If it keeps its tools.
    CuttingPosition position{};
  };
  struct Pallet {
    int machine;
    double free_s = 0;
  };
  struct Copy {
    ResourceId resource;
    double free_s = 0;
    int on = kInStore;  ///< Or a place among the machines.
    int pallet = kInStore;
  };
  static constexpr int kInStore = -1;

  /// When one of so many machines is free.
  double first_free_machine(GroupId group, int count) const;
  double first_free_copy(const Claim& claim) const;
  /// The one that is set up for `setup` if that is given and there is one, and otherwise the one idle longest. Of
  /// pools, it is the first that is free.
  int choose_machine(const Equipment& equipment, GroupId group, double at_s, const CompiledSetup* setup);
  int add_machine(const Equipment& equipment, GroupId group);
  /// Lists the copies of counted tools that are `loaded` at the start, and their machines.
  void list_loaded_copies(const Equipment& equipment);
  /// Null if none is free.
  Copy* take_copy(const Claim& claim, double at_s);
  int copies_on(int machine, ResourceId resource) const;
  int copies_in_store(const Claim& claim) const;
  /// Puts the setup's tools into the present machine's magazine, and gives the number of copies that were missing.
  int load_tools(const CompiledSetup& setup, Magazine& magazine, double at_s);

  std::vector<Machine> machines_;
  std::vector<Pallet> pallets_;
  std::vector<Copy> copies_;
  int present_ = 0;  ///< The machine of the setup that was begun last.
};

}  // namespace shoptwin
