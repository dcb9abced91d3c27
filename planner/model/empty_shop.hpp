#pragma once

#include "planner/model/mean_times.hpp"

namespace shoptwin {

/// The machines and resources of a shop in which one lot is alone, as that lot takes and leaves them.
///
/// Even alone it may have to wait: with transfer batches it is in several setups at once. And a machine that it comes
/// back to is as it left it. Machines and copies are chosen as in the simulation. Times are in seconds.
class EmptyShop {
 public:
  struct Start {
    double at_s = 0;
    Entry entry = Entry::changing_over;
    Duration not_installed{};  ///< See SetupTiming.
    int pallets = 1;           ///< As far as fixtures were free for them.
  };

  /// Takes a machine and the setup's claims, as soon as they are free once the lot is ready. `end` must follow before
  /// the next setup begins, and the setup must outlive this.
  Start begin(const CompiledSetup& setup, int loads, double ready_s);
  /// Says when the setup that was begun last gives all that back.
  void end(double at_s);
  /// When the setup's first piece, which is made at that time, has been passed.
  double inspect(const CompiledSetup& setup, double made_s);

 private:
  /// A machine or copy that has been used. The others are idle, empty and in the store, and are not listed.
  struct Machine {
    GroupId group;
    double free_s = 0;
    const CompiledSetup* set_up_for = nullptr;
  };
  struct Copy {
    ResourceId resource;
    double free_s = 0;
    int on = kInStore;  ///< Or a place among the machines.
  };
  static constexpr int kInStore = -1;

  /// When one of so many machines is free.
  double first_free_machine(GroupId group, int count) const;
  double first_free_copy(const Claim& claim) const;
  /// The one that is set up for `setup` if that is given and there is one, and otherwise the one idle longest.
  int choose_machine(GroupId group, int count, double at_s, const CompiledSetup* setup);
  /// False if none is free.
  bool take_copy(const Claim& claim, double at_s);
  int copies_on(int machine, ResourceId resource) const;

  std::vector<Machine> machines_;
  std::vector<Copy> copies_;
  int present_ = 0;  ///< The machine of the setup that was begun last.
};

}  // namespace shoptwin
