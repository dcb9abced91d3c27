#include "planner/search/moves.hpp"

#include <algorithm>

namespace shoptwin {

Moves::Moves(const SearchSpace& space, const River& river)
    : space_(space),
      river_(river),
      chosen_(space.units.size()),
      akin_(space.stations.size()),
      carried_in_(space.units.size()) {
  for (int u = 0; u < space.size(); ++u) {
    for (const int station : space.units[u].stations) akin_[station].push_back(u);
  }
}

void Moves::observe(const std::vector<Decoder::Step>& path) {
  for (const auto& step : path) chosen_[step.unit] = step.choice;
}

void Moves::stand_on(const Sequence& sequence) {
  sequence_ = sequence;
  position_.assign(space_.units.size(), -1);
  for (int i = 0; i < count_of(sequence); ++i) position_[sequence[i]] = i;
}

bool Moves::share_a_direction(int unit, int other) const {
  const std::vector<DirectionId>& directions = space_.part.operations[OperationId(unit)].directions;
  return std::ranges::find_first_of(directions, space_.part.operations[OperationId(other)].directions) !=
         directions.end();
}

std::pair<int, int> Moves::pick_block(RandomStream& random) const {
  const int length = count_of(sequence_);
  const int at = random.below(length);
  const int kind = random.below(100);
  if (kind < 40) return {at, at + 1};
  if (kind < 50) return {at, std::min(length, at + 2 + random.below(3))};
  const Choice& choice = chosen_[sequence_[at]];
  const bool by_direction = space_.has_indexing && random.chance(0.4);
  const auto together = [&](int position) {
    const Choice& other = chosen_[sequence_[position]];
    if (by_direction) return other.station == choice.station && share_a_direction(sequence_[at], sequence_[position]);
    if (kind < 62) return other.station == choice.station && other.tool == choice.tool;
    if (kind < 90) return other.station == choice.station;
    return space_.stations[other.station].machine == space_.stations[choice.station].machine;
  };
  int from = at;
  int to = at + 1;
  while (from > 0 && together(from - 1)) --from;
  while (to < length && together(to)) ++to;
  return {from, to};
}

int Moves::pick_gap(int from, int to, RandomStream& random) const {
  const int length = count_of(sequence_);
  const bool behind = random.chance(0.5);
  const int end = sequence_[behind ? from : to - 1];
  if (to - from > 1 && random.chance(0.4)) {
    int gap = random.below(length + 1);
    while (gap > 0 && gap < length && chosen_[sequence_[gap - 1]].station == chosen_[sequence_[gap]].station) {
      gap += behind ? 1 : -1;
    }
    return gap;
  }
  if (random.chance(0.1)) return random.below(length + 1);
  // Next to an operation that can share a station; of two such, the one with less first soil on the way.
  const auto draw = [&] { return random.pick(akin_[random.pick(space_.units[end].stations)]); };
  int neighbour = draw();
  if (river_.uses_soil()) {
    const int other = draw();
    if (other != end && river_.first_soil(other, end) < river_.first_soil(neighbour, end)) neighbour = other;
  }
  return position_[neighbour] < 0 ? from : position_[neighbour] + (behind ? 1 : 0);
}

void Moves::carry(Sequence& neighbour, int from, int to, int gap) {
  ++move_;
  load_.clear();
  const auto carried = [&](int u) { return carried_in_[u] == move_; };
  const bool later = gap > to;
  const int step = later ? 1 : -1;
  const int last = later ? gap : gap - 1;
  int write = later ? from : to - 1;
  for (int read = write; read != last; read += step) {
    const int u = sequence_[read];
    const Unit& unit = space_.units[u];
    if ((read >= from && read < to) || std::ranges::any_of(later ? unit.earlier : unit.later, carried)) {
      carried_in_[u] = move_;
      load_.push_back(u);
    } else {
      neighbour[write] = u;
      write += step;
    }
  }
  for (const int u : load_) neighbour[std::exchange(write, write + step)] = u;
}

bool Moves::reverse(Sequence& neighbour, int from, int to) const {
  for (int i = from; i < to; ++i) {
    for (const int first : space_.units[sequence_[i]].earlier) {
      if (position_[first] >= from) return false;
    }
  }
  std::reverse(neighbour.begin() + from, neighbour.begin() + to);
  return to - from > 1;
}

bool Moves::exchange_alternative(Sequence& neighbour, RandomStream& random) {
  const auto& group = random.pick(space_.one_of);
  const int comes = random.pick(group);
  if (position_[comes] >= 0) return false;
  const int at = position_[*std::ranges::find_if(group, [&](int u) { return position_[u] >= 0; })];
  neighbour.erase(neighbour.begin() + at);
  neighbour.insert(neighbour.begin() + (random.chance(0.5) ? at : random.below(neighbour.size() + 1)), comes);
  // The newcomer has precedences of its own, so pull forward whatever now stands too late.
  ++move_;
  for (const int u : neighbour) carried_in_[u] = move_;
  load_.clear();
  const auto place = [&](const auto& self, int u) -> void {
    if (carried_in_[u] != move_) return;
    carried_in_[u] = 0;
    for (const int first : space_.units[u].earlier) self(self, first);
    load_.push_back(u);
  };
  for (const int u : neighbour) place(place, u);
  neighbour = load_;
  return true;
}

bool Moves::propose(Sequence& neighbour, RandomStream& random) {
  neighbour = sequence_;
  if (!space_.one_of.empty() && random.chance(0.2)) return exchange_alternative(neighbour, random);
  const auto [from, to] = pick_block(random);
  if (to - from > 1 && random.chance(0.08)) return reverse(neighbour, from, to);
  const int gap = pick_gap(from, to, random);
  if (gap >= from && gap <= to) return false;
  carry(neighbour, from, to, gap);
  return neighbour != sequence_;
}

}  // namespace shoptwin
