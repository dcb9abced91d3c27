#pragma once

#include "sim/engine/transfer_batches.hpp"

namespace shoptwin {

/// Takes jobs from one load to the next, where something may come between: a transfer batch, a pallet, an inspection,
/// the closing. Such jobs never run ahead of the clock.
class Loads {
 public:
  Loads(FloorState& floor, TransferBatches& transfers) : floor_(floor), transfers_(transfers) {}

  /// Gives the machine such a job, which has yet to begin.
  static Job& make_job(Machine& machine, Lot& lot, Entry entry, std::vector<Lot*> company);

  /// Ends the tasks that have no time left; false if there are none.
  bool end_tasks(Machine& machine, Job& job);
  /// Begins all that can begin now. False if the job is done.
  bool go_on(Machine& machine, Job& job);

  /// The machines whose first piece waits for an inspector, in the order in which they are served.
  const std::vector<Machine*>& awaiting_inspection() const { return awaiting_; }
  /// For the lot of the machine's job. The machine is woken when the piece has passed.
  void ask_for_inspection(Machine& machine);
  /// Gives the inspector that machine's first piece.
  void make_inspection(Machine& inspector, Machine& held);
  void end_inspection(const Machine& inspector);

 private:
  void end_load(Machine& machine, const Job& job);
  /// Each gives false if it has nothing to begin.
  bool begin_load(Machine& machine, Job& job);
  bool begin_pallet(Machine& machine, Job& loader);
  static void note_means(Machine& machine, const Job& job);

  FloorState& floor_;
  TransferBatches& transfers_;
  std::vector<Machine*> awaiting_;
};

}  // namespace shoptwin
