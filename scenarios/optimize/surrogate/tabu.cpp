#include "scenarios/optimize/surrogate/tabu.hpp"

#include <algorithm>

#include "scenarios/optimize/surrogate/disjunctive_graph.hpp"
#include "scenarios/optimize/surrogate/placements.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

constexpr int kNoNode = DisjunctiveGraph::kNone;

/// Puts a node at a place in a machine's sequence, counted without the node itself.
struct Insertion {
  int node = kNoNode;
  int machine = 0;
  int place = 0;
  int assignment = 0;
  Duration estimate = kNever;
};

class TabuSearch {
 public:
  TabuSearch(const Surrogate& surrogate, const Replication& run, RandomStream& random)
      : surrogate_(surrogate),
        graph_(surrogate, run),
        random_(random),
        tabu_until_(graph_.nodes.size()),
        latest_(surrogate.plan_options.size(), kNever) {
    // No order may end after its due date, or if it does now, any later.
    for (const OrderId id : latest_.ids()) {
      if (surrogate.problem.guards_lateness())
        latest_[id] = std::max(surrogate.problem.shop.orders[id].due, run.outcome.orders[id].completion);
    }
  }

  /// False if it could not even begin.
  bool run(Meter& meter) {
    if (!graph_.lay_out()) return false;
    keep();
    for (int idle = 0; idle < tuning::kMostIdleSteps && meter.spent() < 1; ++step_) {
      meter.count();
      if (step_ - last_gain_ > tuning::kStepsBeforeReturn * count_of(graph_.nodes)) return_to_best();
      const Insertion move = choose();
      // Comparing sets of tools takes longer than the rest of a move.
      const auto move_ns =
          static_cast<std::int64_t>(tuning::kSurrogateStepNs + tuning::kGraphNodeNs * count_of(graph_.nodes));
      meter.count(tools_compared_ns_ / move_ns);
      tools_compared_ns_ %= move_ns;
      idle = move.node == kNoNode ? idle + 1 : 0;
      if (move.node != kNoNode) make(move);
    }
    return_to_best();
    return true;
  }

  const DisjunctiveGraph& graph() const { return graph_; }

 private:
  const DisjunctiveGraph::Node& node(int v) const { return graph_.nodes[v]; }
  Duration end_of(int v) const { return v == kNoNode ? kNoTime : node(v).end; }
  Duration tail_of(int v) const { return v == kNoNode ? kNoTime : node(v).tail; }

  void keep() {
    if (graph_.makespan() < best_) {
      best_ = graph_.makespan();
      last_gain_ = step_;
      graph_.set_deadlines(latest_, best_);
      graph_.lay_out();
    }
    best_nodes_ = graph_.nodes;
    best_sequences_ = graph_.sequences;
  }

  void return_to_best() {
    graph_.nodes = best_nodes_;
    graph_.sequences = best_sequences_;
    graph_.lay_out();
    last_gain_ = step_;
    tenure_ = any_tenure();
  }

  double any_tenure() { return std::lerp(tuning::kShortestTenure, tuning::kLongestTenure, random_.share()); }

  void make(const Insertion& move) {
    const DisjunctiveGraph::Node was = node(move.node);
    tabu_until_[move.node] =
        step_ + 2 + random_.below(1 + static_cast<std::size_t>(static_cast<double>(path_.size()) * tenure_));
    graph_.move(move.node, move.machine, move.place, move.assignment);
    if (!graph_.lay_out()) {
      graph_.move(move.node, was.machine, was.place, was.assignment);
      graph_.lay_out();
    }
    // One that is as good is a fresh place to return to.
    if (graph_.value() < best_ || (graph_.value() == best_ && graph_.makespan() == best_)) keep();
  }

  bool may_lead_to(int a, int b) const {
    return a == b || (node(a).end <= node(b).start && node(a).tail - node(a).length() >= node(b).tail);
  }
  // Whether putting `v` behind a node, or in front of one, is sure not to make a circle.
  bool may_follow(int v, int other) const {
    return other == kNoNode ||
           std::ranges::none_of(graph_.after(v), [&](int next) { return may_lead_to(next, other); });
  }
  bool may_precede(int v, int other) const {
    return other == kNoNode ||
           (!surrogate_.steps[other].is_resumed &&
            std::ranges::none_of(graph_.before(v), [&](int first) { return may_lead_to(other, first); }));
  }

  void consider(Insertion move, bool tabu) {
    if (tabu && move.estimate >= best_) {
      if (random_.below(++forbidden_) == 0) fallback_ = move;
      return;
    }
    if (move.estimate < chosen_.estimate) ties_ = 0;
    if (move.estimate <= chosen_.estimate && random_.below(++ties_) == 0) chosen_ = move;
  }

  bool is_tabu(int v) const { return tabu_until_[v] > step_; }

  void try_machine(int v, int machine, int assignment) {
    const Surrogate::Assignment& there = surrogate_.assignments[assignment];
    const auto estimate = [&](int before, int after, Duration length, Duration shift) {
      // Added work also delays what is not critical yet.
      return std::max(node(v).ready, end_of(before)) + length + std::max(node(v).own_tail, tail_of(after) + shift) +
             (length - node(v).length()) / 2;
    };
    if (machine == kNoNode)
      return consider({v, machine, 0, assignment, estimate(kNoNode, kNoNode, there.changeover + there.work, kNoTime)},
                      is_tabu(v));
    const std::vector<int>& sequence = graph_.sequences[machine];
    // Behind all that ends before its lot comes, it can be no later than in front of them.
    const auto first = std::ranges::partition_point(
        sequence, [&](int one) { return node(one).end <= node(v).ready && node(one).tail > node(v).own_tail; });
    for (int place = static_cast<int>(first - sequence.begin()); place <= count_of(sequence); ++place) {
      const int before = graph_.at(machine, place - 1);
      const int after = graph_.at(machine, place);
      if (!may_follow(v, before)) break;
      if (!may_precede(v, after)) continue;
      if (there.tools != nullptr) tools_compared_ns_ += 2 * tuning::kLookNs;
      const Duration length = graph_.paced(machine, graph_.changeover(before, assignment) + there.work);
      const Duration shift =
          after == kNoNode
              ? kNoTime
              : graph_.paced(machine, surrogate_.changeover(&there, surrogate_.assignments[node(after).assignment]) -
                                          node(after).changeover);
      consider({v, machine, place, assignment, estimate(before, after, length, shift)}, is_tabu(v));
      if (tail_of(after) <= node(v).own_tail) break;
    }
  }

  void try_other_machines(int v) {
    const Surrogate::Step& step = surrogate_.steps[v];
    const bool may_move = step.may_move && surrogate_.plan_options[step.order].front().lots.size() == 1;
    for (int assignment = step.first_assignment; assignment < step.first_assignment + step.assignments; ++assignment) {
      if (assignment != node(v).assignment && !may_move) continue;
      const Surrogate::Group& group = surrogate_.groups[surrogate_.assignments[assignment].group];
      if (group.members == 0 && assignment != node(v).assignment) try_machine(v, kNoNode, assignment);
      const int tried = std::min(group.members, tuning::kMembersTried);
      const int first = tried < group.members ? random_.below(group.members) : 0;
      for (int member = 0; member < tried; ++member) {
        const int machine = group.first_machine + (first + member) % group.members;
        if (machine != node(v).machine) try_machine(v, machine, assignment);
      }
    }
  }

  /// The longest path through the nodes that change places when `v` goes to `place` in its own sequence.
  void try_place(int v, int place) {
    const int machine = node(v).machine;
    const std::vector<int>& sequence = graph_.sequences[machine];
    const bool goes_forward = place < node(v).place;
    if (place == node(v).place || !(goes_forward ? may_precede(v, sequence[place]) : may_follow(v, sequence[place])))
      return;
    const int from = std::min(place, node(v).place);
    const int to = std::max(place, node(v).place);
    int before = graph_.at(machine, from - 1);
    Duration free = end_of(before);
    Duration estimate{};
    if (surrogate_.assignments[node(v).assignment].tools != nullptr)
      tools_compared_ns_ += (to - from + 2) * tuning::kLookNs;
    const auto changed_by = [&](int one) {
      return graph_.paced(machine, graph_.changeover(before, node(one).assignment) - node(one).changeover);
    };
    for (int at = from; at <= to; ++at) {
      const int one = at == place ? v : sequence[goes_forward ? at - 1 : at + 1];
      free = std::max(free, node(one).ready) + node(one).length() + changed_by(one);
      estimate = std::max(estimate, free + node(one).own_tail);
      before = one;
    }
    if (const int next = graph_.at(machine, to + 1); next != kNoNode)
      estimate = std::max(estimate, free + node(next).tail + changed_by(next));
    consider({v, machine, place, node(v).assignment, estimate},
             is_tabu(v) || (to - from == 1 && is_tabu(sequence[place])));
  }

  /// One of the longest, last node first.
  void find_path() {
    path_.clear();
    int v = kNoNode;
    for (int one = 0, ends = 0; one < count_of(graph_.nodes); ++one) {
      if (node(one).end + node(one).gap + node(one).head_start == graph_.value() && random_.below(++ends) == 0) v = one;
    }
    while (v != kNoNode) {
      if (node(v).step != kNoNode && !surrogate_.steps[v].is_resumed) path_.push_back(v);
      const DisjunctiveGraph::Node& here = node(v);
      int causes = 0;
      const int behind = graph_.neighbour(v, -1);
      const std::span<const int> before = graph_.before(v);
      v = here.pool_before;
      if (behind != kNoNode && node(behind).end == here.start && ++causes > 0) v = behind;
      for (const int first : before) {
        if (node(first).end + node(first).gap == here.start && random_.below(++causes) == 0) v = first;
      }
    }
  }

  Insertion choose() {
    chosen_ = fallback_ = {};
    ties_ = forbidden_ = 0;
    find_path();
    // Within a run of the path on one machine, only a move to or from one of its ends can shorten it, changeovers
    // aside.
    for (std::size_t last = 0, first = 0; last < path_.size(); last = ++first) {
      const int machine = node(path_[last]).machine;
      while (machine != kNoNode && first + 1 < path_.size() && node(path_[first + 1]).machine == machine) ++first;
      for (std::size_t i = last; i <= first; ++i) {
        try_other_machines(path_[i]);
        for (std::size_t j = last; j <= first && machine != kNoNode; ++j) {
          const bool saves_changeover =
              node(path_[i]).changeover > kNoTime && surrogate_.assignments[node(path_[i]).assignment].kind ==
                                                         surrogate_.assignments[node(path_[j]).assignment].kind;
          const bool is_near = std::max(i, j) - std::min(i, j) <= tuning::kFurthestOnPath;
          if (saves_changeover || (is_near && (i == last || i == first || j == last || j == first ||
                                               surrogate_.has_sequence_dependent_changeovers)))
            try_place(path_[i], node(path_[j]).place);
        }
      }
    }
    return chosen_.node != kNoNode ? chosen_ : fallback_;
  }

  const Surrogate& surrogate_;
  DisjunctiveGraph graph_;
  RandomStream& random_;
  std::vector<std::int64_t> tabu_until_;
  Table<OrderId, Instant> latest_;
  Duration best_ = kNever;
  std::vector<DisjunctiveGraph::Node> best_nodes_;
  std::vector<std::vector<int>> best_sequences_;
  std::vector<int> path_;
  std::int64_t step_ = 0;
  std::int64_t last_gain_ = 0;
  std::int64_t tools_compared_ns_ = 0;  ///< That the meter has yet to count.
  double tenure_ = any_tenure();
  Insertion chosen_;
  Insertion fallback_;
  int ties_ = 0;
  int forbidden_ = 0;
};

std::vector<Placement> placements_in(const DisjunctiveGraph& graph) {
  std::vector<int> by_start = graph.sorted();
  std::ranges::stable_sort(by_start, {}, [&](int number) { return graph.nodes[number].start; });
  std::vector<Placement> placements;
  for (const int number : by_start) {
    const DisjunctiveGraph::Node& node = graph.nodes[number];
    if (node.step != kNoNode) placements.push_back({number, node.assignment, graph.on_wall_clock(node.start)});
  }
  return placements;
}

}  // namespace

Shortened shorten_critical_path(const Surrogate& surrogate, Candidate present, const Replication& run, Meter& meter,
                                RandomStream& random) {
  TabuSearch search(surrogate, run, random);
  if (!search.run(meter)) return {std::move(present), kNoTime};
  return {candidate_of(surrogate, std::move(present), placements_in(search.graph())),
          search.graph().on_wall_clock(search.graph().makespan())};
}

}  // namespace shoptwin
