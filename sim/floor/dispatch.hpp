#pragma once

#include "sim/floor/crews.hpp"
#include "sim/floor/order_book.hpp"

namespace shoptwin {

/// Puts lots on machines and takes them off again.
class Dispatch {
 public:
  Dispatch(FloorState& floor, Queues& queues, Tooling& tooling, Crews& crews, OrderBook& orders, Accounting& accounting)
      : floor_(floor), queues_(queues), tooling_(tooling), crews_(crews), orders_(orders), accounting_(accounting) {}

  /// Starts every lot that can start, best rank across the shop first.
  void start_lots();
  /// Puts a lot that is part done at the start on its machine.
  void place_in_progress(Lot& lot);
  /// Frees the machine and kit of a job that is done, and sends its lot on.
  void end_job(Machine& machine, const Job& job);

 private:
  Queues::Candidate candidate(const Group& group);
  /// The planned group if it can take the lot, and otherwise the quickest alternate that can.
  const SetupSheet* choose_group(const Lot& lot) const;
  /// With any changeover that the group's best machine would need now.
  Duration mean_time(const Lot& lot, const SetupSheet& sheet) const;
  static Machine& best_member(const Group& group, const SetupSheet& sheet);
  Machine& choose_machine(const Lot& lot);
  void begin_job(Machine& machine, Lot& lot, Entry entry);
  /// `scarce` is the fixture or tool that came free for it last, if any.
  void note_visit(const Machine& machine, Lot& lot, const Copy* scarce);
  void start(Lot& lot);

  FloorState& floor_;
  Queues& queues_;
  Tooling& tooling_;
  Crews& crews_;
  OrderBook& orders_;
  Accounting& accounting_;
  std::vector<std::pair<Rank, Group*>> contenders_;
};

}  // namespace shoptwin
