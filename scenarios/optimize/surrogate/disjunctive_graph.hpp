#pragma once

#include "scenarios/optimize/surrogate/surrogate.hpp"

namespace shoptwin {

/// The disjunctive graph of job-shop scheduling: a surrogate model's steps with a fixed order on each machine, and the
/// earliest times that follow from that.
///
/// Times here are on the shop's own clock, which stands still while no machine can work. So on machines that all have
/// the same hours they add up as if there were no calendar, and on others they are worked out by theirs.
class DisjunctiveGraph {
 public:
  static constexpr int kNone = -1;

  /// A step, or the point at which an order of an assembly enters or is done.
  struct Node {
    int step = kNone;
    int assignment = kNone;
    int machine = kNone;  ///< None at a supplier.
    int place = 0;        ///< In its machine's sequence.
    Duration release{};
    Duration ready{};  ///< When its lot is there.
    Duration start{};
    Duration end{};
    Duration changeover{};
    Duration gap{};           ///< From its end until its lot is at the next.
    Duration own_tail{};      ///< From its end to the end of everything, by way of its lot's next nodes.
    Duration tail{};          ///< From its start to the end of everything.
    Duration head_start{};    ///< If it ends an order: by how much that is needed before the end of everything.
    int pool_before = kNone;  ///< The node whose fixture or tool it waited for.
    int waiting_for = 0;      ///< While times are worked out.

    Duration length() const { return end - start; }
  };

  /// The surrogate model has one plan option for each order, and `run` is of the same plans.
  DisjunctiveGraph(const Surrogate& of, const Replication& run);

  /// Works out all times; false if the sequences wait for each other in a circle.
  bool lay_out();
  /// Takes the node out of its sequence and puts it in another, at a place counted without it.
  void move(int node, int machine, int place, int assignment);
  /// The time by which every order that has a due date is to be done is its entry in `latest`, if all is done by
  /// `makespan`.
  void set_deadlines(const Table<OrderId, Instant>& latest, Duration makespan);

  /// When all is done, and the same with each order's head start added.
  Duration makespan() const { return makespan_; }
  Duration value() const { return value_; }
  Instant on_wall_clock(Duration time) const { return time > kNoTime ? clock_.first_at(time) : kNoTime; }
  std::span<const int> before(int node) const { return before_[node]; }
  std::span<const int> after(int node) const { return after_[node]; }
  /// Its neighbour so many places on in its sequence, or none.
  int neighbour(int node, int by) const {
    const Node& one = nodes[node];
    return one.machine == kNone ? kNone : at(one.machine, one.place + by);
  }
  int at(int machine, int place) const {
    return place >= 0 && place < count_of(sequences[machine]) ? sequences[machine][place] : kNone;
  }
  /// On the shop's clock, on average.
  Duration paced(int machine, Duration time) const {
    return pace_[machine] == 1 ? time : from_seconds(pace_[machine] * seconds(time));
  }
  /// The changeover for a assignment, behind a node or none.
  Duration changeover(int behind, int assignment) const {
    return has_changeovers_
               ? surrogate.changeover(behind == kNone ? nullptr : &surrogate.assignments[nodes[behind].assignment],
                                      surrogate.assignments[assignment])
               : kNoTime;
  }
  /// In an order in which each comes after all that it waits for.
  const std::vector<int>& sorted() const { return sorted_; }

  const Surrogate& surrogate;
  std::vector<Node> nodes;  ///< The steps, by their numbers, and then the points of assemblies.
  std::vector<std::vector<int>> sequences;

 private:
  void link(int first, int second);
  void link_orders();
  void fill_sequences(const Replication& run);
  void time_node(int number);
  Duration copies_are_free(int number, Duration from);
  void work_out_tails();

  const WorkingTime& clock_;
  std::vector<std::vector<int>> before_;
  std::vector<std::vector<int>> after_;
  Table<OrderId, std::vector<int>> last_nodes_;
  std::vector<double> pace_;
  bool has_changeovers_ = false;
  bool has_pools_ = false;
  std::vector<std::vector<int>> holders_;  ///< For each pool, the last node on each copy that has been used.
  std::vector<int> sorted_;
  std::vector<int> open_;
  Duration makespan_{};
  Duration value_{};
};

}  // namespace shoptwin
