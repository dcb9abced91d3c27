#include "planner/search/scores.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "planner/model/indexing.hpp"
#include "planner/model/tool_rules.hpp"

namespace shoptwin {
namespace {

/// What a machine and a clamping bring into every setup there, whatever is cut in it, in mean seconds.
struct StationTimes {
  StationTimes(const CompiledSetup& bare, const Goal& goal)
      : size(bare.pieces_per_load),
        is_pool(bare.group->pool > 0),
        pallets(is_pool ? bare.pool_pallets() : bare.pallets),
        faces(bare.faces),
        loading(seconds(bare.mean_loading())),
        tool_change(seconds(bare.group->paced(bare.group->tool_change_time.mean()))),
        inspection(bare.inspection != nullptr ? seconds(bare.inspection->mean) : 0),
        prove_out(bare.prove_out != nullptr ? seconds(bare.prove_out->mean) : 0),
        changeover(seconds(bare.changeover().mean)) {
    if (const auto& time = bare.group->tool_load_time) tool_load = seconds(time->mean()) / bare.group->efficiency;
    const Duration mount = bare.mean_extra_time({}, [&](ResourceId resource) {
      return std::ranges::any_of(goal.taken_as_done, [&](const Installation& done) {
        return done.machine == bare.machine && done.resource == resource;
      });
    });
    mounting = seconds(mount);
    CuttingPosition position;
    cycle = seconds(mean_cycle(bare, size, position));
  }

  double size;
  bool is_pool;
  int pallets;
  int faces;
  double loading;  ///< For each piece.
  double tool_change;
  double inspection;
  double prove_out;
  double changeover;
  double mounting = 0;
  double tool_load = 0;  ///< For each copy.
  double cycle = 0;      ///< For each pallet, which carries one load or a tombstone.
};

std::optional<Duration> own_move(const Operation& operation) {
  return operation.move_time ? std::optional(operation.move_time->mean()) : std::nullopt;
}

/// The part of a goal that differs from choice to choice, in the goal's own unit: money or seconds.
class Tariff {
 public:
  Tariff(const SearchSpace& space, const Equipment& equipment, const Goal& goal)
      : space_(space), equipment_(equipment), goal_(goal) {
    for (const Station& at : space.stations)
      times_.emplace_back(CompiledSetup(space.part, equipment, {at.machine_id, at.clamping, {}}), goal);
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
    const StationTimes& own = own_times(at);
    // An inspection holds the machine, and takes the inspector's time as well.
    const GroupId inspecting = equipment_.machines[at.machine_id].inspector();
    const double inspector = goal_.prices && inspecting ? goal_.prices->machines[inspecting] : 0;
    const Counts& times = counts(at);
    const double before_cycles = own.mounting + times.changeovers * own.changeover + times.loadings * own.loading;
    return by_objective(
        own.loading, goal_.costs.setup,
        (goal_.prices ? goal_.prices->each_setup : 0) + station_rate(at) * before_cycles +
            rate(at) * (std::ceil(loads(at) / own.faces) * own.cycle + times.prove_outs * own.prove_out) +
            (rate(at) * times.inspections + inspector) * own.inspection);
  }
  double tool_load(const Station& at) const {
    const double pocket = goal_.prices ? goal_.prices->of_tool_load(at.machine_id) : 0;
    return by_objective(0, 0, station_rate(at) * own_times(at).tool_load + pocket);
  }
  double tool_change(const Station& at) const { return by_objective(0, goal_.costs.tool_change, loads(at) * swap(at)); }
  double wrap(const Station& at) const { return by_objective(0, 0, counts(at).fetches * swap(at)); }
  double index_between_cuts(const Station& at) const { return indexing(at, loads_in_lot(at), loads(at)); }
  double index_back(const Station& at) const {
    return indexing(at, turns_back_in(equipment_.machines[at.machine_id], loads_in_lot(at)),
                    own_times(at).is_pool ? loads(at) : counts(at).fetches);
  }
  double tool_change_across() const { return by_objective(0, goal_.costs.tool_change, 0); }
  double machine_change() const { return by_objective(0, goal_.costs.machine_change, 0) + gap(shortest_move()); }
  double gap(Duration time) const {
    return by_objective(0, 0, seconds(time) * (goal_.prices ? goal_.prices->moving : 1));
  }
  Duration shortest_move() const {
    Duration shortest = equipment_.move_time.mean();
    for (const Operation& operation : space_.part.operations)
      shortest = std::min(shortest, own_move(operation).value_or(kNever));
    return shortest;
  }
  double choice(int unit, const Choice& choice) const {
    const Station& at = space_.stations[choice.station];
    const Operation& operation = space_.part.operations[OperationId(unit)];
    const MachineOption& times = operation.on(at.machine_id);
    double cost = equipment_.machines[at.machine_id].cost_per_operation;
    double wear_price = 0;
    const ToolId chosen = space_.chosen_tool(unit, choice);
    operation.for_each_tool(chosen, [&](ToolId tool) { cost += equipment_.tools[tool].cost_per_operation; });
    const double wears = operation.runs_program() ? loads_in_lot(at) : goal_.lot_size;
    for_each_wear(operation, at.machine_id, chosen, [&](ToolId tool, Duration wear) {
      if (goal_.prices) wear_price += goal_.prices->tools[tool] * seconds(wear) * wears;
    });
    const double cut = seconds(times.time);
    const Counts& often = counts(at);
    // A preparation delays the lot like a wait, and holds no machine.
    const double preparing = seconds(operation.prepare_time.mean()) * (goal_.prices ? goal_.prices->moving : 1);
    return by_objective(cut + seconds(times.time_per_load) / size(at), cost,
                        preparing + station_rate(at) * often.changeovers * seconds(times.setup_time) +
                            rate(at) * (often.lot_times * seconds(times.lot_time) +
                                        often.loads * seconds(times.time_per_load) + often.cuts * cut) +
                            wear_price,
                        least_.empty() ? 0 : least_[unit]);
  }

  /// More than any plan can come to.
  double ceiling() const {
    double total = 0;
    for (int u = 0; u < space_.size(); ++u) {
      double dearest = 0;
      for (const Choice& one : space_.units[u].choices) {
        const Station& at = space_.stations[one.station];
        double for_tools = 0;
        for (const int tool : space_.units[u].tools_for(one))
          for_tools += tool_change(at) + space_.tool_on(at, tool).copies_to_load * tool_load(at);
        dearest = std::max(
            dearest, choice(u, one) + opening(at) + for_tools + wrap(at) + index_between_cuts(at) + index_back(at));
      }
      const Operation& operation = space_.part.operations[OperationId(u)];
      total += dearest + by_objective(0, goal_.costs.machine_change, 0) + tool_change_across() +
               gap(operation.wait_time.mean()) +
               gap(std::max(own_move(operation).value_or(kNoTime), equipment_.move_time.mean()));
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
    // The rest differ only in a pool.
    double changeovers = 1;
    double prove_outs = 0;
    double lot_times = 1;
    bool waits_for_station = false;  ///< The spindle does, for every load.
  };

  /// With pallets, loading and cutting overlap, and only the slower of the two counts in full. Where that depends on
  /// which operations come together it is taken to be the cutting, which can only understate the time.
  Counts count_at(int station) const {
    const Station& at = space_.stations[station];
    const double pieces = goal_.lot_size;
    const double loads = loads_in_lot(at);
    const StationTimes& own = own_times(at);
    const bool overlaps = loads > own.faces && own.pallets > 1;
    Counts counts{pieces, pieces, loads, loads - 1};
    if (overlaps && loading_is_slower(station)) {
      counts = {pieces, pieces - (loads - 1) * size(at), 1, (loads - 1) / loads, 0};
      counts.waits_for_station = own.is_pool;
      counts.lot_times = own.is_pool ? 0 : 1;
    } else if (own.is_pool) {
      count_in_pool(own, counts);
    } else if (overlaps) {
      counts.loadings = size(at);
    }
    return counts;
  }
  /// The spindle begins when the first pallet is ready, and proves out each face that was changed over. The lot takes
  /// a second pallet while the first is cut. Whether it takes more depends on its operations, so those are left out.
  void count_in_pool(const StationTimes& own, Counts& counts) const {
    // A lot that is held up, or whose pieces come in transfer batches, may never fill a tombstone, or need a second
    // pallet.
    const bool comes_whole =
        space_.delays == Delays::none &&
        std::ranges::none_of(space_.part.operations, [](const Operation& one) { return one.send_ahead.has_value(); });
    counts.changeovers = comes_whole ? std::min<double>(counts.loads, own.faces) : 1;
    counts.prove_outs = comes_whole ? std::min<double>(counts.loads, own.faces * std::min(2, own.pallets)) : 1;
    counts.inspections = counts.changeovers;
    // Even an only pallet is loaded while the spindle waits for an inspection.
    if (own.pallets > 1 || own.inspection > 0)
      counts.loadings = std::min(counts.loadings, counts.changeovers * own.size);
  }
  /// Than the cycle of all the operations that the station could do.
  bool loading_is_slower(int station) const {
    const Station& at = space_.stations[station];
    double longest_cycle = own_times(at).cycle;
    for (int u = 0; u < space_.size(); ++u) {
      if (!space_.offers(u, station)) continue;
      const MachineOption& times = space_.part.operations[OperationId(u)].on(at.machine_id);
      longest_cycle += size(at) * seconds(times.time) + seconds(times.time_per_load) + index_s(at);
    }
    return longest_cycle < size(at) * own_times(at).loading;
  }
  const Counts& counts(const Station& at) const { return counts_[&at - space_.stations.data()]; }
  const StationTimes& own_times(const Station& at) const { return times_[&at - space_.stations.data()]; }
  double size(const Station& at) const { return own_times(at).size; }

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
  /// For changing over and loading. A pool's spindle can cut other lots meanwhile, so there the lot only waits and
  /// holds its fixture, unless the station is what limits the pool.
  double station_rate(const Station& at) const {
    if (!goal_.prices || !own_times(at).is_pool || counts(at).waits_for_station) return rate(at);
    return rate(at) - goal_.prices->machines[at.machine_id] +
           std::min(goal_.prices->moving, goal_.prices->machines[at.machine_id]);
  }
  double loads_in_lot(const Station& at) const { return std::max(1.0, std::ceil(goal_.lot_size / size(at))); }
  /// One turn of the table. A clamping with one direction needs none.
  double index_s(const Station& at) const {
    const MachineGroup& group = equipment_.machines[at.machine_id];
    const bool can_turn = space_.part.is_named(at.clamping) && space_.part.clampings[at.clamping].directions.size() > 1;
    return can_turn ? seconds(group.paced(group.index_time.mean())) : 0;
  }
  /// For a turn that the lot makes so many times, of which `not_hidden` count towards its time.
  double indexing(const Station& at, double turns, double not_hidden) const {
    return by_objective(turns * index_s(at) / goal_.lot_size, 0, not_hidden * rate(at) * index_s(at));
  }
  double loads(const Station& at) const { return counts(at).loads; }
  double swap(const Station& at) const { return rate(at) * own_times(at).tool_change; }

  const SearchSpace& space_;
  const Equipment& equipment_;
  const Goal& goal_;
  std::vector<StationTimes> times_;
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
    if (operation.wait_time.mean() > kNoTime) waits.insert(operation.wait_time.mean());
    if (const auto move = own_move(operation)) moves.insert(*move);
  }
  for (const Duration wait : waits) space.gaps.waits.push_back(score(wait));
  space.gaps.moves = {score(shops_move) - score(shortest_move)};
  for (const Duration move : moves) space.gaps.moves.push_back(score(move) - score(shortest_move));
  const auto place = [](const std::set<Duration>& all, Duration time) {
    return static_cast<std::int16_t>(std::distance(all.begin(), all.upper_bound(time)));
  };
  for (const OperationId id : space.part.operations.ids()) {
    const Operation& operation = space.part.operations[id];
    space.units[id.index()].gap = {place(waits, operation.wait_time.mean()),
                                   operation.move_time ? place(moves, operation.move_time->mean()) : std::int16_t{0}};
  }
}

}  // namespace

void set_scores(SearchSpace& space, const Equipment& equipment, const Goal& goal) {
  const Tariff tariff(space, equipment, goal);
  const bool ranked = goal.objective == Objective::setups;
  const double ranks = space.size() + 1.0;
  int cuts = 0;
  for (const Unit& unit : space.units) cuts += std::max(1, count_of(unit.tool_set));
  // Millionths, unless the scores of so large a part would then reach a violation's.
  const double room = static_cast<double>(kViolation) / 4 / (ranked ? ranks * ranks * (cuts + 1.0) : 1);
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
  const bool may_index =
      std::ranges::any_of(space.stations, [&](const Station& at) { return tariff.index_between_cuts(at) > 0; });
  const Score rounding_an_operation = may_index ? 3 : 2;
  const Score tool_rank = ranked ? score(ceiling) + rounding_an_operation * space.size() + 1 : 0;
  space.split = tool_rank * cuts;
  const Score setup_rank = space.split * space.size();
  space.scale = ranked ? static_cast<double>(setup_rank) : scale;
  space.machine_change = score(tariff.machine_change());
  space.tool_change_across = score(tariff.tool_change_across()) + tool_rank;
  if (goal.objective == Objective::time)
    set_gaps(space, equipment.move_time.mean(), tariff.shortest_move(),
             [&](Duration time) { return score(tariff.gap(time)); });
  space.has_memory = space.has_magazines || space.has_skill_conflicts() || space.feature_count > 0 || space.gaps.any();
  for (Station& station : space.stations) {
    station.opening = score(tariff.opening(station)) + setup_rank;
    station.tool_change = score(tariff.tool_change(station)) + tool_rank;
    station.wrap = score(tariff.wrap(station));
    station.tool_load = score(tariff.tool_load(station));
    station.indexing = {score(tariff.index_between_cuts(station)), score(tariff.index_back(station))};
    space.has_indexing = space.has_indexing || station.indexing.between_cuts > 0;
    space.has_tool_loads = space.has_tool_loads || station.tool_load > 0;
    space.has_memory = space.has_memory || space.has_tool_loads || space.has_indexing ||
                       (goal.objective == Objective::time && station.tool_change > 0);
  }
  for (int u = 0; u < space.size(); ++u) {
    Unit& unit = space.units[u];
    unit.cheapest = kViolation;
    // A program may call the tool that is in the spindle already.
    Score changes_in_set = 0;
    for (std::size_t place = 1; place < unit.tool_set.size(); ++place)
      changes_in_set += unit.tool_set[place] != unit.tool_set[place - 1] ? 1 : 0;
    for (Choice& choice : unit.choices) {
      choice.cost = score(tariff.choice(u, choice)) + changes_in_set * space.stations[choice.station].tool_change;
      unit.cheapest = std::min(unit.cheapest, choice.cost);
    }
  }
  space.unavoidable = tariff.unavoidable;
  // An operation adds its own cost, and at most a setup, a wait, a machine change and two tool changes.
  constexpr int kItemsAnOperation = 6;
  // Each further tool of a set adds a change, and each copy of a tool its loading.
  double items = kItemsAnOperation * space.size() + cuts - space.size();
  // Indexing adds a turn to the operation's direction, and one back.
  if (may_index) items += 2 * space.size();
  if (space.has_tool_loads)
    items += 1.0 * cuts * std::ranges::max(space.tools_on_machines, {}, &ToolOnMachine::pockets).pockets;
  if (!ranked && rounding > 1 / kFinestScale) space.blur = rounding * items;
}

}  // namespace shoptwin
