#include "scenarios/optimize/surrogate/disjunctive_graph.hpp"

#include <algorithm>

namespace shoptwin {

DisjunctiveGraph::DisjunctiveGraph(const Surrogate& of, const Replication& run)
    : surrogate(of),
      nodes(of.steps.size()),
      sequences(of.group_of_machine.size()),
      clock_(of.hours.of_shop()),
      before_(nodes.size()),
      after_(nodes.size()),
      last_nodes_(of.plan_options.size()),
      holders_(of.copies.size()) {
  has_changeovers_ = surrogate.has_sequence_dependent_changeovers ||
                     std::ranges::any_of(surrogate.assignments, [](const Surrogate::Assignment& assignment) {
                       return assignment.changeover > kNoTime;
                     });
  has_pools_ = std::ranges::any_of(surrogate.copies, [](int copies) { return copies > 0; });
  const Instant span = std::max(run.outcome.end, 7 * kDay);
  for (int machine = 0; machine < count_of(sequences); ++machine) {
    const GroupId group = surrogate.group_of_machine[machine];
    const WorkingTime& own = *surrogate.hours.of(group, machine - surrogate.groups[group].first_machine).working;
    pace_.push_back(&own == &clock_ ? 1 : seconds(clock_.reading(span)) / std::max(1.0, seconds(own.reading(span))));
  }
  link_orders();
  fill_sequences(run);
}

void DisjunctiveGraph::link(int first, int second) {
  after_[first].push_back(second);
  before_[second].push_back(first);
}

void DisjunctiveGraph::link_orders() {
  const Shop& shop = surrogate.problem.shop;
  const auto add_point = [&](Instant release) {
    nodes.push_back({.release = clock_.reading(release)});
    before_.emplace_back();
    after_.emplace_back();
    return count_of(nodes) - 1;
  };
  Table<OrderId, int> entries(shop.orders.size(), kNone);
  for (const OrderId id : shop.orders.ids()) {
    if (!shop.orders[id].after.empty()) entries[id] = add_point(kNoTime);
    for (const Surrogate::Lot& lot : surrogate.plan_options[id].front().lots) {
      const int first = lot.steps > 0 ? lot.first_step : add_point(lot.ready);
      nodes[first].release = clock_.reading(lot.ready);
      if (entries[id] != kNone) link(entries[id], first);
      for (int step = first; step < first + lot.steps; ++step) {
        nodes[step].step = step;
        if (step > first) link(step - 1, step);
      }
      last_nodes_[id].push_back(first + std::max(0, lot.steps - 1));
    }
  }
  for (const OrderId id : shop.orders.ids()) {
    for (const OrderId later : shop.orders[id].awaited_by) {
      for (const int last : last_nodes_[id]) link(last, entries[later]);
    }
  }
}

// As on the floor, as far as the steps were there and may assignment there. The others follow, in an order that cannot
// go round.
void DisjunctiveGraph::fill_sequences(const Replication& run) {
  const auto add = [&](int number, GroupId wanted, int member) {
    const Surrogate::Step& step = surrogate.steps[number];
    const std::span<const Surrogate::Assignment> assignments = surrogate.assignments_of(step);
    const auto there = std::ranges::find(assignments, wanted, &Surrogate::Assignment::group);
    // All lots of an order have one plan.
    const bool keeps_group =
        there != assignments.end() && step.may_move && surrogate.plan_options[step.order].front().lots.size() == 1;
    Node& node = nodes[number];
    node.assignment = step.first_assignment + (keeps_group ? static_cast<int>(there - assignments.begin()) : 0);
    const Surrogate::Group& group = surrogate.groups[surrogate.assignments[node.assignment].group];
    if (group.members == 0) return;
    const auto own = std::span(sequences).subspan(group.first_machine, group.members);
    const bool is_member =
        surrogate.assignments[node.assignment].group == wanted && !surrogate.problem.shop.machines[wanted].charge;
    node.machine =
        group.first_machine +
        (is_member ? member
                   : static_cast<int>(std::ranges::min_element(own, {}, &std::vector<int>::size) - own.begin()));
    node.place = count_of(sequences[node.machine]);
    sequences[node.machine].push_back(number);
  };
  for (const Visit& visit : run.visits) {
    const std::vector<Surrogate::Lot>& lots = surrogate.plan_options[visit.order].front().lots;
    for (int step = 0; visit.lot < count_of(lots) && step < lots[visit.lot].steps; ++step) {
      const int number = lots[visit.lot].first_step + step;
      if (surrogate.steps[number].setup == visit.setup) add(number, visit.machine, visit.member);
    }
  }
  for (int number = 0; number < count_of(surrogate.steps); ++number) {
    if (nodes[number].assignment == kNone) add(number, {}, 0);
  }
}

void DisjunctiveGraph::move(int number, int machine, int place, int assignment) {
  Node& node = nodes[number];
  const auto renumber = [&](int sequence, int from) {
    for (int at = from; at < count_of(sequences[sequence]); ++at) nodes[sequences[sequence][at]].place = at;
  };
  if (node.machine != kNone) {
    sequences[node.machine].erase(sequences[node.machine].begin() + node.place);
    renumber(node.machine, node.place);
  }
  node.machine = machine;
  node.assignment = assignment;
  if (machine == kNone) return;
  sequences[machine].insert(sequences[machine].begin() + place, number);
  renumber(machine, place);
}

void DisjunctiveGraph::set_deadlines(const Table<OrderId, Instant>& latest, Duration makespan) {
  for (const OrderId id : latest.ids()) {
    // One millisecond less, so that an order may be done just then while all is done sooner.
    const Duration head_start =
        latest[id] == kNever ? kNoTime : std::max(kNoTime, makespan - clock_.reading(latest[id]) - Duration(1));
    for (const int last : last_nodes_[id]) nodes[last].head_start = head_start;
  }
}

Duration DisjunctiveGraph::copies_are_free(int number, Duration from) {
  nodes[number].pool_before = kNone;
  for (const int pool : surrogate.assignments[nodes[number].assignment].pools) {
    std::vector<int>& holders = holders_[pool];
    if (count_of(holders) < surrogate.copies[pool]) {
      holders.push_back(number);
      continue;
    }
    const int holder =
        std::exchange(*std::ranges::min_element(holders, {}, [&](int one) { return nodes[one].end; }), number);
    if (nodes[holder].end > from) std::tie(from, nodes[number].pool_before) = std::pair(nodes[holder].end, holder);
  }
  return from;
}

void DisjunctiveGraph::time_node(int number) {
  Node& node = nodes[number];
  node.ready = node.release;
  for (const int first : before_[number]) node.ready = std::max(node.ready, nodes[first].end + nodes[first].gap);
  node.end = node.start = node.ready;
  if (node.step == kNone) return;
  const Surrogate::Step& step = surrogate.steps[node.step];
  const Surrogate::Assignment& assignment = surrogate.assignments[node.assignment];
  if (assignment.preparation > kNoTime) {
    const WorkingTime& preparing = surrogate.hours.preparing(*assignment.sheet);
    node.start = node.ready = clock_.reading(preparing.after(on_wall_clock(node.ready), assignment.preparation));
  }
  const int behind = neighbour(number, -1);
  if (behind != kNone) node.start = std::max(node.start, nodes[behind].end);
  if (has_pools_) node.start = copies_are_free(number, node.start);
  node.changeover = changeover(behind, node.assignment);
  const ShopHours::OfMachine& own = surrogate.hours.of(
      *assignment.sheet, node.machine == kNone ? 0 : node.machine - surrogate.groups[assignment.group].first_machine);
  node.end = node.start + node.changeover + assignment.work;
  if (own.working != &clock_ || (own.changing_over != &clock_ && node.changeover > kNoTime))
    node.end = clock_.reading(
        own.working->after(own.changing_over->after(on_wall_clock(node.start), node.changeover), assignment.work));
  node.end = std::min(node.end, kLongestRun);
  const GroupId next = step.is_last ? GroupId() : surrogate.assignments[nodes[number + 1].assignment].group;
  node.gap = std::max(kNoTime, step.lag.between(assignment.group, next));
  if (node.gap > kNoTime) node.gap = clock_.reading(on_wall_clock(node.end) + node.gap) - node.end;
}

bool DisjunctiveGraph::lay_out() {
  // Copies go to the nodes in the order of their last starts, which takes a heap. Without any, a stack will do.
  const auto is_later = [&](int a, int b) { return std::pair(nodes[a].start, a) > std::pair(nodes[b].start, b); };
  const auto open = [&](int number) {
    open_.push_back(number);
    if (has_pools_) std::ranges::push_heap(open_, is_later);
  };
  sorted_.clear();
  for (std::vector<int>& holders : holders_) holders.clear();
  for (int number = 0; number < count_of(nodes); ++number) {
    nodes[number].waiting_for =
        count_of(before_[number]) + (nodes[number].machine != kNone && nodes[number].place > 0 ? 1 : 0);
    if (nodes[number].waiting_for == 0) open(number);
  }
  while (!open_.empty()) {
    if (has_pools_) std::ranges::pop_heap(open_, is_later);
    const int number = sorted_.emplace_back(open_.back());
    open_.pop_back();
    time_node(number);
    for (const int next : after_[number]) {
      if (--nodes[next].waiting_for == 0) open(next);
    }
    if (const int next = neighbour(number, 1); next != kNone && --nodes[next].waiting_for == 0) open(next);
  }
  if (sorted_.size() < nodes.size()) return false;
  work_out_tails();
  return true;
}

void DisjunctiveGraph::work_out_tails() {
  makespan_ = value_ = kNoTime;
  if (has_pools_) {
    for (Node& node : nodes) node.tail = kNoTime;
  }
  for (auto number = sorted_.rbegin(); number != sorted_.rend(); ++number) {
    Node& node = nodes[*number];
    Duration own = node.head_start;
    for (const int next : after_[*number]) own = std::max(own, nodes[next].tail);
    node.own_tail = node.gap + own;
    const int next = neighbour(*number, 1);
    // So far its tail is that of the node which waits for its copy.
    node.tail = node.length() +
                std::max({node.own_tail, next == kNone ? kNoTime : nodes[next].tail, has_pools_ ? node.tail : kNoTime});
    if (node.pool_before != kNone) nodes[node.pool_before].tail = std::max(nodes[node.pool_before].tail, node.tail);
    makespan_ = std::max(makespan_, node.end + node.gap);
    value_ = std::max(value_, node.end + node.gap + node.head_start);
  }
}

}  // namespace shoptwin
