#pragma once

#include "sim/engine/state.hpp"

namespace shoptwin {

/// Why a lot cannot start although a machine is free.
struct Blockage {
  Cause cause = Cause::queue;               ///< To which the lot's time is booked,
  int subject = 0;                          ///< with the fixture, tool or the like that it lacks.
  MachineState state = MachineState::idle;  ///< To which the free machine's time is booked.

  bool operator==(const Blockage&) const = default;
};

/// Of the scarce things that a lot has just taken, the one that came free last. The optimizer follows these back to
/// find what made an order late.
struct Handover {
  Instant since{};
  int from_visit = -1;  ///< -1: none of them held the lot up.
  Blockage what{};
};

/// One kind of thing that lots need besides a machine: fixtures, tools, pallets, people or its preparation.
///
/// Dispatch, the queues and the booking of waits see only this interface, so a new kind is one new class, and one line
/// in the list of `Floor`. A kind overrides what applies to it. One that a shop does not use is never called.
class Resource {
 public:
  Resource() = default;
  Resource(const Resource&) = delete;
  Resource& operator=(const Resource&) = delete;
  virtual ~Resource() = default;

  virtual bool is_used() const = 0;
  /// Why a lot with this kit cannot start now, or nothing if it can. Whenever the answer may have changed, the resource
  /// touches the groups concerned. This is asked often, and must be quick.
  virtual std::optional<Blockage> blocks(const Kit& /*kit*/) const { return std::nullopt; }
  /// The machine has just been given a job, which has no task yet, and nothing blocks it. A pallet pool takes what it
  /// needs load by load instead; see Stations.
  virtual void take(Machine& /*machine*/, Lot& /*lot*/, Entry /*entry*/, Handover& /*last*/) {}
  /// Once every lot that can start in this instant has: gives those lots what they would like to have besides. True if
  /// that lets any job go on.
  virtual bool hand_out_spares() { return false; }
  /// The machine's job is done, and is about to be taken off it.
  virtual void give_back(Machine& /*machine*/) {}
  /// Books a span in which a job stood on its machine for want of this resource; see Accounting::blame.
  virtual void book_wait(const Machine& /*machine*/, Period /*span*/, TimeAccount& /*account*/) {}
  /// At the end of the run.
  virtual void finish() {}
};

/// The resources that a shop uses, as one. They are asked in their order, so the first that blocks a lot is blamed.
class Resources {
 public:
  void use(std::vector<Resource*> all) {
    used_ = std::move(all);
    std::erase_if(used_, [](const Resource* one) { return !one->is_used(); });
  }

  std::optional<Blockage> blocks(const Kit& kit) const {
    for (const Resource* one : used_) {
      if (const std::optional<Blockage> blockage = one->blocks(kit)) return blockage;
    }
    return std::nullopt;
  }
  bool can_start(const Kit& kit) const { return !blocks(kit); }
  Handover take(Machine& machine, Lot& lot, Entry entry) {
    Handover last;
    for (Resource* one : used_) one->take(machine, lot, entry, last);
    return last;
  }
  bool hand_out_spares() {
    return std::ranges::any_of(used_, [](Resource* one) { return one->hand_out_spares(); });
  }
  void give_back(Machine& machine) {
    for (Resource* one : used_) one->give_back(machine);
  }
  void finish() {
    for (Resource* one : used_) one->finish();
  }

 private:
  std::vector<Resource*> used_;
};

}  // namespace shoptwin
