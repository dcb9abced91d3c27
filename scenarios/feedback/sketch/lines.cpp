#include "scenarios/feedback/sketch/lines.hpp"

#include <algorithm>

namespace shoptwin {

Lines::Lines(const Sketch& of, const Replication& run)
    : sketch(of),
      nodes(of.steps.size()),
      lines(of.group_of_machine.size()),
      clock_(of.hours.of_shop()),
      before_(nodes.size()),
      after_(nodes.size()),
      last_nodes_(of.ways.size()),
      holders_(of.copies.size()) {
  has_changeovers_ = sketch.has_family_changes || std::ranges::any_of(sketch.stays, [](const Sketch::Stay& stay) {
                       return stay.changeover > kNoTime;
                     });
  has_pools_ = std::ranges::any_of(sketch.copies, [](int copies) { return copies > 0; });
  const Instant span = std::max(run.outcome.end, 7 * kDay);
  for (int machine = 0; machine < count_of(lines); ++machine) {
    const GroupId group = sketch.group_of_machine[machine];
    const Hours& own = *sketch.hours.of(group, machine - sketch.groups[group].first_machine).working;
    pace_.push_back(
        &own == &clock_ ? 1 : seconds(clock_.open_before(span)) / std::max(1.0, seconds(own.open_before(span))));
  }
  link_orders();
  line_up(run);
}

void Lines::link(int first, int second) {
  after_[first].push_back(second);
  before_[second].push_back(first);
}

void Lines::link_orders() {
  const Shop& shop = sketch.problem.shop;
  const auto add_point = [&](Instant release) {
    nodes.push_back({.release = clock_.open_before(release)});
    before_.emplace_back();
    after_.emplace_back();
    return count_of(nodes) - 1;
  };
  Table<OrderId, int> entries(shop.orders.size(), kNone);
  for (const OrderId id : shop.orders.ids()) {
    if (!shop.orders[id].after.empty()) entries[id] = add_point(kNoTime);
    for (const Sketch::Lot& lot : sketch.ways[id].front().lots) {
      const int first = lot.steps > 0 ? lot.first_step : add_point(lot.ready);
      nodes[first].release = clock_.open_before(lot.ready);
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

// As on the floor, as far as the steps were there and may stay there. The others follow, in an order that cannot go
// round.
void Lines::line_up(const Replication& run) {
  const auto add = [&](int number, GroupId wanted, int member) {
    const Sketch::Step& step = sketch.steps[number];
    const std::span<const Sketch::Stay> stays = sketch.stays_of(step);
    const auto there = std::ranges::find(stays, wanted, &Sketch::Stay::group);
    // All lots of an order have one plan.
    const bool keeps_group = there != stays.end() && step.may_move && sketch.ways[step.order].front().lots.size() == 1;
    Node& node = nodes[number];
    node.stay = step.first_stay + (keeps_group ? static_cast<int>(there - stays.begin()) : 0);
    const Sketch::Group& group = sketch.groups[sketch.stays[node.stay].group];
    if (group.members == 0) return;
    const auto own = std::span(lines).subspan(group.first_machine, group.members);
    const bool is_member = sketch.stays[node.stay].group == wanted && !sketch.problem.shop.machines[wanted].charge;
    node.machine =
        group.first_machine +
        (is_member ? member
                   : static_cast<int>(std::ranges::min_element(own, {}, &std::vector<int>::size) - own.begin()));
    node.place = count_of(lines[node.machine]);
    lines[node.machine].push_back(number);
  };
  for (const Visit& visit : run.visits) {
    const std::vector<Sketch::Lot>& lots = sketch.ways[visit.order].front().lots;
    for (int step = 0; visit.lot < count_of(lots) && step < lots[visit.lot].steps; ++step) {
      const int number = lots[visit.lot].first_step + step;
      if (sketch.steps[number].setup == visit.setup) add(number, visit.machine, visit.member);
    }
  }
  for (int number = 0; number < count_of(sketch.steps); ++number) {
    if (nodes[number].stay == kNone) add(number, {}, 0);
  }
}

void Lines::move(int number, int machine, int place, int stay) {
  Node& node = nodes[number];
  const auto renumber = [&](int line, int from) {
    for (int at = from; at < count_of(lines[line]); ++at) nodes[lines[line][at]].place = at;
  };
  if (node.machine != kNone) {
    lines[node.machine].erase(lines[node.machine].begin() + node.place);
    renumber(node.machine, node.place);
  }
  node.machine = machine;
  node.stay = stay;
  if (machine == kNone) return;
  lines[machine].insert(lines[machine].begin() + place, number);
  renumber(machine, place);
}

void Lines::set_deadlines(const Table<OrderId, Instant>& latest, Duration makespan) {
  for (const OrderId id : latest.ids()) {
    // One millisecond less, so that an order may be done just then while all is done sooner.
    const Duration head_start =
        latest[id] == kNever ? kNoTime : std::max(kNoTime, makespan - clock_.open_before(latest[id]) - Duration(1));
    for (const int last : last_nodes_[id]) nodes[last].head_start = head_start;
  }
}

Duration Lines::copies_are_free(int number, Duration from) {
  nodes[number].pool_before = kNone;
  for (const int pool : sketch.stays[nodes[number].stay].pools) {
    std::vector<int>& holders = holders_[pool];
    if (count_of(holders) < sketch.copies[pool]) {
      holders.push_back(number);
      continue;
    }
    const int holder =
        std::exchange(*std::ranges::min_element(holders, {}, [&](int one) { return nodes[one].end; }), number);
    if (nodes[holder].end > from) std::tie(from, nodes[number].pool_before) = std::pair(nodes[holder].end, holder);
  }
  return from;
}

void Lines::time_node(int number) {
  Node& node = nodes[number];
  node.ready = node.release;
  for (const int first : before_[number]) node.ready = std::max(node.ready, nodes[first].end + nodes[first].gap);
  node.end = node.start = node.ready;
  if (node.step == kNone) return;
  const Sketch::Step& step = sketch.steps[node.step];
  const Sketch::Stay& stay = sketch.stays[node.stay];
  const int behind = neighbour(number, -1);
  if (behind != kNone) node.start = std::max(node.start, nodes[behind].end);
  if (has_pools_) node.start = copies_are_free(number, node.start);
  node.changeover = changeover(behind, node.stay);
  const ShopHours::OfMachine& own =
      sketch.hours.of(stay.group, node.machine == kNone ? 0 : node.machine - sketch.groups[stay.group].first_machine);
  node.end = node.start + node.changeover + stay.work;
  if (own.working != &clock_ || (own.changing_over != &clock_ && node.changeover > kNoTime))
    node.end = clock_.open_before(
        own.working->after(own.changing_over->after(on_wall_clock(node.start), node.changeover), stay.work));
  node.end = std::min(node.end, kLongestRun);
  const bool moves = !step.is_last && step.move > kNoTime && sketch.stays[nodes[number + 1].stay].group != stay.group;
  node.gap = std::max(kNoTime, step.wait + (moves ? step.move : kNoTime));
  if (node.gap > kNoTime && !clock_.is_always_open())
    node.gap = clock_.open_before(on_wall_clock(node.end) + node.gap) - node.end;
}

bool Lines::lay_out() {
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

void Lines::work_out_tails() {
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
