#include "planner/search/space.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

namespace shoptwin {
namespace {

std::vector<int> numbers(const std::vector<OperationId>& ids) {
  std::vector<int> all;
  for (const OperationId id : ids) all.push_back(static_cast<int>(id.index()));
  return all;
}

void link_units(SearchSpace& space) {
  const Part& part = space.part;
  const auto earlier = predecessors(part);
  std::map<std::string_view, std::vector<int>> features;
  for (int u = 0; u < space.size(); ++u) {
    space.units[u].earlier = numbers(earlier[OperationId(u)]);
    for (const int first : space.units[u].earlier) space.units[first].later.push_back(u);
    const std::string& feature = part.operations[OperationId(u)].feature;
    if (!feature.empty() && space.objective == Objective::setups) features[feature].push_back(u);
  }
  for (const auto& [name, members] : features) {
    if (members.size() < 2) continue;
    for (const int u : members) space.units[u].feature = space.feature_count;
    ++space.feature_count;
  }
  for (const auto& group : part.same_setup) {
    for (const int u : numbers(group)) space.units[u].bonds.push_back(count_of(space.bonds));
    space.bonds.push_back(numbers(group));
  }
  for (const auto& group : part.one_of) {
    for (const int u : numbers(group)) space.units[u].one_of = count_of(space.one_of);
    space.one_of.push_back(numbers(group));
  }
  for (const Clamping& clamping : part.clampings) {
    for (const int u : numbers(clamping.before)) space.units[u].removes_grip = true;
  }
}

/// Adds the station, if some operation has a use for it, and those operations' choices there.
void add_station(SearchSpace& space, const Equipment& equipment, Station station, const std::vector<int>& candidates,
                 std::map<ToolId, int>& tool_numbers) {
  const Part& part = space.part;
  const int number = count_of(space.stations);
  std::vector<std::pair<int, int>> uses;
  std::set<int> tools;
  bool needed = false;
  for (const int u : candidates) {
    const Operation& operation = part.operations[OperationId(u)];
    if (!part.reaches(OperationId(u), station.clamping)) continue;
    for (const ToolId tool : operation.tools.empty() ? std::vector<ToolId>(1) : operation.tools) {
      if (!equipment.lasts(tool, operation.wear_on(station.machine_id))) continue;
      const auto [entry, is_new] = tool_numbers.try_emplace(tool, count_of(space.tools));
      if (is_new) space.tools.push_back(tool);
      if (tool) tools.insert(entry->second);
      uses.emplace_back(u, entry->second);
      needed = needed || !station.clamping || part.routed || !operation.directions.empty() ||
               part.pieces_per_load(station.clamping) > 1;
    }
  }
  if (!needed) return;
  const int magazine = equipment.machines[station.machine_id].magazine.value_or(count_of(tools));
  station.magazine = magazine < count_of(tools) ? magazine : 0;
  station.in_turn = station.clamping && part.clampings[station.clamping].has_turn();
  space.has_turns = space.has_turns || station.in_turn;
  space.has_magazines = space.has_magazines || station.magazine > 0;
  space.stations.push_back(station);
  for (const auto& [u, tool] : uses) {
    Unit& unit = space.units[u];
    if (unit.stations.empty() || unit.stations.back() != number) unit.stations.push_back(number);
    unit.choices.push_back({number, tool, 0});
  }
}

void list_choices(SearchSpace& space, const Equipment& equipment) {
  const Part& part = space.part;
  // Machines are numbered as the operations list them, so that ties go to the first listed.
  std::vector<GroupId> machines;
  std::map<GroupId, std::vector<int>> candidates;
  for (int u = 0; u < space.size(); ++u) {
    for (const MachineOption& option : part.operations[OperationId(u)].machines) {
      if (!candidates.contains(option.machine)) machines.push_back(option.machine);
      candidates[option.machine].push_back(u);
    }
  }
  std::map<ToolId, int> tool_numbers{{ToolId(), 0}};
  space.tools.emplace_back();
  for (const GroupId machine : machines) {
    const auto add = [&](ClampingId clamping, const std::vector<int>& units) {
      add_station(space, equipment, {machine, clamping, space.machine_count}, units, tool_numbers);
    };
    if (part.routed) {
      for (const int u : candidates[machine]) add(ClampingId(u), {u});
    } else if (equipment.machines[machine].charge) {
      for (const int u : candidates[machine]) add({}, {u});
    } else {
      add({}, candidates[machine]);
      for (const ClampingId clamping : part.clampings.ids()) {
        if (part.clampings[clamping].suits(machine)) add(clamping, candidates[machine]);
      }
    }
    ++space.machine_count;
  }
}

/// The part of a goal that differs from choice to choice, in the goal's own unit: money or seconds.
class Tariff {
 public:
  Tariff(const SearchSpace& space, const Equipment& equipment, const Goal& goal)
      : space_(space), equipment_(equipment), goal_(goal) {
    for (int station = 0; station < count_of(space.stations); ++station) counts_.push_back(count_at(station));
    if (!goal.known_value) return;
    std::vector<double> least(space.size());
    for (int u = 0; u < space.size(); ++u) {
      const std::vector<Choice>& choices = space.units[u].choices;
      const auto price = [&](const Choice& one) { return choice(u, one); };
      if (space.units[u].one_of < 0 && !choices.empty())
        unavoidable += least[u] = price(std::ranges::min(choices, {}, price));
    }
    least_ = std::move(least);
    // A plan with one item at this price is already worse than the known one.
    most_ = std::ceil(2 * (*goal.known_value - unavoidable) + 1);
  }

  double unavoidable = 0;

  double opening(const Station& at) const {
    const double loading = seconds(equipment_.loading(at.machine_id, fixture(at)));
    const double changeover = seconds(equipment_.changeover(at.machine_id, fixture(at)));
    const Equipment::Machine& machine = equipment_.machines[at.machine_id];
    const double pallet_changes = loads(at) * seconds(equipment_.pallet_change(at.machine_id));
    // An inspection holds the machine, and takes the inspector's time as well.
    const double inspector = goal_.prices && machine.inspector ? goal_.prices->machines[machine.inspector] : 0;
    return by_objective(loading, goal_.costs.setup,
                        (goal_.prices ? goal_.prices->each_setup : 0) +
                            rate(at) * (changeover + counts(at).loadings * loading + pallet_changes) +
                            (rate(at) * counts(at).inspections + inspector) * seconds(machine.inspection));
  }
  double tool_change(const Station& at) const { return by_objective(0, goal_.costs.tool_change, loads(at) * swap(at)); }
  double wrap(const Station& at) const { return by_objective(0, 0, counts(at).fetches * swap(at)); }
  double tool_change_across() const { return by_objective(0, goal_.costs.tool_change, 0); }
  double machine_change() const { return by_objective(0, goal_.costs.machine_change, 0) + gap(shortest_move()); }
  double gap(Duration time) const {
    return by_objective(0, 0, seconds(time) * (goal_.prices ? goal_.prices->moving : 1));
  }
  Duration shortest_move() const {
    Duration shortest = equipment_.move_time;
    for (const Operation& operation : space_.part.operations)
      shortest = std::min(shortest, operation.move.value_or(kNever));
    return shortest;
  }
  double choice(int unit, const Choice& choice) const {
    const Station& at = space_.stations[choice.station];
    const MachineOption times = space_.part.operations[OperationId(unit)].on(at.machine_id);
    const ToolId tool = space_.tools[choice.tool];
    const double cut = seconds(times.time);
    const double wear_share = cut > 0 ? seconds(times.wear) / cut : 0;
    const double tool_rate = goal_.prices && tool ? goal_.prices->tools[tool] : 0;
    return by_objective(
        cut + seconds(times.time_per_load) / size(at),
        equipment_.machines[at.machine_id].cost_per_operation + (tool ? equipment_.tools[tool].cost_per_operation : 0),
        rate(at) * (seconds(times.setup_time + times.lot_time) + loads(at) * seconds(times.time_per_load)) +
            (rate(at) * counts(at).cuts + tool_rate * wear_share * goal_.lot_size) * cut,
        least_.empty() ? 0 : least_[unit]);
  }

  /// More than any plan can come to.
  double ceiling() const {
    double total = 0;
    for (int u = 0; u < space_.size(); ++u) {
      double dearest = 0;
      for (const Choice& one : space_.units[u].choices) {
        const Station& at = space_.stations[one.station];
        dearest = std::max(dearest, choice(u, one) + opening(at) + tool_change(at) + wrap(at));
      }
      const Operation& operation = space_.part.operations[OperationId(u)];
      total += dearest + by_objective(0, goal_.costs.machine_change, 0) + tool_change_across() + gap(operation.wait) +
               gap(std::max(operation.move.value_or(kNoTime), equipment_.move_time));
    }
    return total;
  }

 private:
  /// How often the times of a station count towards the lot's.
  struct Counts {
    double loadings;
    double cuts;
    double loads;
    double fetches;
    double inspections = 1;  ///< None where loading is the slower, because that goes on meanwhile.
  };

  /// With pallets, loading and cutting overlap, and only the slower of the two counts in full. Where that depends on
  /// which operations come together it is taken to be the cutting, which can only understate the time.
  Counts count_at(int station) const {
    const Station& at = space_.stations[station];
    const double pieces = goal_.lot_size;
    const double loads = LoadTimes{size(at)}.loads(pieces);
    if (loads == 1 || equipment_.usable_pallets(at.machine_id, fixture(at)) == 1)
      return {pieces, pieces, loads, loads - 1};
    double longest_cycle = seconds(equipment_.pallet_change(at.machine_id));
    for (int u = 0; u < space_.size(); ++u) {
      if (!space_.offers(u, station)) continue;
      const MachineOption times = space_.part.operations[OperationId(u)].on(at.machine_id);
      longest_cycle += size(at) * seconds(times.time) + seconds(times.time_per_load);
    }
    if (longest_cycle >= size(at) * seconds(equipment_.loading(at.machine_id, fixture(at))))
      return {size(at), pieces, loads, loads - 1};
    return {pieces, pieces - (loads - 1) * size(at), 1, (loads - 1) / loads, 0};
  }
  const Counts& counts(const Station& at) const { return counts_[&at - space_.stations.data()]; }
  double size(const Station& at) const { return load_size(space_.part, equipment_, at.machine_id, at.clamping); }

  double by_objective(double setups, double cost, double time, double paid_anyway = 0) const {
    return std::min(most_, (goal_.objective == Objective::setups ? setups
                            : goal_.objective == Objective::cost ? cost
                                                                 : time) -
                               paid_anyway);
  }
  FixtureId fixture(const Station& at) const { return space_.part.fixture_of(at.clamping); }
  double rate(const Station& at) const {
    if (!goal_.prices) return 1;
    return goal_.prices->machines[at.machine_id] + (fixture(at) ? goal_.prices->fixtures[fixture(at)] : 0);
  }
  double loads(const Station& at) const { return counts(at).loads; }
  double swap(const Station& at) const { return rate(at) * seconds(equipment_.tool_change(at.machine_id)); }

  const SearchSpace& space_;
  const Equipment& equipment_;
  const Goal& goal_;
  std::vector<Counts> counts_;
  std::vector<double> least_;  ///< For each operation, what its cheapest choice costs.
  double most_ = std::numeric_limits<double>::infinity();
};

/// `score` gives the score of a time.
template <class ScoreOf>
void set_gaps(SearchSpace& space, Duration shops_move, Duration shortest_move, ScoreOf score) {
  std::set<Duration> waits;
  std::set<Duration> moves;
  for (const Operation& operation : space.part.operations) {
    if (operation.wait > kNoTime) waits.insert(operation.wait);
    if (operation.move) moves.insert(*operation.move);
  }
  for (const Duration wait : waits) space.gaps.waits.push_back(score(wait));
  space.gaps.moves = {score(shops_move) - score(shortest_move)};
  for (const Duration move : moves) space.gaps.moves.push_back(score(move) - score(shortest_move));
  const auto place = [](const std::set<Duration>& all, Duration time) {
    return static_cast<std::int16_t>(std::distance(all.begin(), all.upper_bound(time)));
  };
  for (const OperationId id : space.part.operations.ids()) {
    const Operation& operation = space.part.operations[id];
    space.units[id.index()].gap = {place(waits, operation.wait),
                                   operation.move ? place(moves, *operation.move) : std::int16_t{0}};
  }
}

void set_scores(SearchSpace& space, const Equipment& equipment, const Goal& goal) {
  const Tariff tariff(space, equipment, goal);
  const bool ranked = goal.objective == Objective::setups;
  const double ranks = space.size() + 1.0;
  // Millionths, unless the scores of so large a part would then reach a violation's.
  const double room = static_cast<double>(kViolation) / 4 / (ranked ? ranks * ranks * ranks : 1);
  const double ceiling = tariff.ceiling();
  constexpr double kFinestScale = 1e6;
  double scale = kFinestScale;
  while (ceiling * scale > room) scale /= 10;
  double rounding = 0;
  const auto score = [&](double value) {
    const Score whole = std::llround(value * scale);
    rounding = std::max(rounding, std::abs(value - static_cast<double>(whole) / scale));
    return whole;
  };

  // Each rank of the `setups` objective outweighs all that can add up below it.
  const Score tool_rank = ranked ? score(ceiling) + 2 * space.size() + 1 : 0;
  space.split = tool_rank * space.size();
  const Score setup_rank = space.split * space.size();
  space.scale = ranked ? static_cast<double>(setup_rank) : scale;
  space.machine_change = score(tariff.machine_change());
  space.tool_change_across = score(tariff.tool_change_across()) + tool_rank;
  if (goal.objective == Objective::time)
    set_gaps(space, equipment.move_time, tariff.shortest_move(),
             [&](Duration time) { return score(tariff.gap(time)); });
  space.has_memory = space.has_magazines || space.feature_count > 0 || space.gaps.any();
  for (Station& station : space.stations) {
    station.opening = score(tariff.opening(station)) + setup_rank;
    station.tool_change = score(tariff.tool_change(station)) + tool_rank;
    station.wrap = score(tariff.wrap(station));
    space.has_memory = space.has_memory || (goal.objective == Objective::time && station.tool_change > 0);
  }
  for (int u = 0; u < space.size(); ++u) {
    Unit& unit = space.units[u];
    unit.cheapest = kViolation;
    for (Choice& choice : unit.choices) {
      choice.cost = score(tariff.choice(u, choice));
      unit.cheapest = std::min(unit.cheapest, choice.cost);
    }
  }
  space.unavoidable = tariff.unavoidable;
  // An operation adds its own cost, and at most a setup, a wait, a machine change and two tool changes.
  constexpr int kItemsAnOperation = 6;
  if (!ranked && rounding > 1 / kFinestScale) space.blur = rounding * kItemsAnOperation * space.size();
}

}  // namespace

SearchSpace::SearchSpace(const Part& of, const Equipment& equipment, const Goal& goal)
    : part(of), objective(goal.objective), units(of.operations.size()) {
  link_units(*this);
  list_choices(*this, equipment);
  set_scores(*this, equipment, goal);
  // An alternative that cannot be done at all is never offered to a search.
  for (auto& group : one_of) {
    const auto impossible = [&](int u) { return units[u].choices.empty(); };
    if (!std::ranges::all_of(group, impossible)) std::erase_if(group, impossible);
  }
}

bool SearchSpace::offers(int unit, int station) const {
  return std::ranges::binary_search(units[unit].stations, station);
}

Sequence SearchSpace::in_file_order() const {
  Sequence sequence;
  std::vector<char> placed(units.size());
  const auto place = [&](const auto& self, int u) -> void {
    if (std::exchange(placed[u], 1) != 0) return;
    for (const int first : units[u].earlier) self(self, first);
    sequence.push_back(u);
  };
  for (int u = 0; u < size(); ++u) place(place, u);
  return sequence;
}

Cut SearchSpace::cut(int unit, const Choice& choice) const {
  const OperationId id(unit);
  return {id, tools[choice.tool], part.direction_in(id, stations[choice.station].clamping)};
}

}  // namespace shoptwin
