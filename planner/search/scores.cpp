#include "planner/search/scores.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "planner/model/indexing.hpp"
#include "planner/model/tool_rules.hpp"
#include "planner/search/money_tariff.hpp"

namespace shoptwin {
namespace {

std::optional<Duration> own_move(const Operation& operation) {
  return operation.move_time ? std::optional(operation.move_time->mean()) : std::nullopt;
}

/// The part of a goal that differs from choice to choice, in the goal's own unit: money or seconds.
class Tariff {
 public:
  Tariff(const SearchSpace& space, const Equipment& equipment, const Goal& goal)
      : space_(space), equipment_(equipment), goal_(goal) {
    for (const Station& at : space.stations) {
      times_.emplace_back(space, at, goal);
      counts_.push_back(count_at_station(space, number_of(at), times_.back(), goal.lot_size));
    }
    if (goal.objective == Objective::money) unavoidable = money_.emplace(space, goal).material();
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
    if (money_) return capped(money_->opening(number_of(at)));
    const StationTimes& own = own_times(at);
    // An inspection holds the machine, and takes the inspector's time as well.
    const GroupId inspecting = equipment_.machines[at.machine_id].inspector();
    const double inspector = goal_.prices && inspecting ? goal_.prices->machines[inspecting] : 0;
    const StationCounts& times = counts(at);
    const double before_cycles = own.mounting + times.changeovers * own.changeover + times.loadings * own.loading;
    return by_objective(
        own.loading, goal_.costs.setup,
        (goal_.prices ? goal_.prices->each_setup : 0) + station_rate(at) * before_cycles +
            rate(at) * (std::ceil(loads(at) / own.faces) * own.cycle + times.prove_outs * own.prove_out) +
            (rate(at) * times.inspections + inspector) * own.inspection);
  }
  double tool_load(const Station& at) const {
    if (money_) return capped(money_->tool_load(number_of(at)));
    const double pocket = goal_.prices ? goal_.prices->of_tool_load(at.machine_id) : 0;
    return by_objective(0, 0, station_rate(at) * own_times(at).tool_load + pocket);
  }
  double tool_change(const Station& at) const {
    if (money_) return capped(money_->in_each_load(number_of(at), own_times(at).tool_change));
    return by_objective(0, goal_.costs.tool_change, loads(at) * swap(at));
  }
  double wrap(const Station& at) const {
    if (money_) return capped(money_->between_loads(number_of(at), own_times(at).tool_change));
    return by_objective(0, 0, counts(at).fetches * swap(at));
  }
  double index_between_cuts(const Station& at) const {
    if (money_) return capped(money_->in_each_load(number_of(at), own_times(at).index));
    return indexing(at, loads_in_lot(at), loads(at));
  }
  double index_back(const Station& at) const {
    // A pool's pallet turns back after its last load too.
    if (money_ && own_times(at).is_pool) return index_between_cuts(at);
    if (money_) return capped(money_->between_loads(number_of(at), own_times(at).index));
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
    const double paid_anyway = least_.empty() ? 0 : least_[unit];
    if (money_) return capped(money_->choice(unit, choice) - paid_anyway);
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
    const StationCounts& often = counts(at);
    // A preparation delays the lot like a wait, and holds no machine.
    const double preparing = seconds(operation.prepare_time.mean()) * (goal_.prices ? goal_.prices->moving : 1);
    return by_objective(cut + seconds(times.time_per_load) / size(at), cost,
                        preparing + station_rate(at) * often.changeovers * seconds(times.setup_time) +
                            rate(at) * (often.lot_times * seconds(times.lot_time) +
                                        often.loads * seconds(times.time_per_load) + often.cuts * cut) +
                            wear_price,
                        paid_anyway);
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
  int number_of(const Station& at) const { return static_cast<int>(&at - space_.stations.data()); }
  const StationCounts& counts(const Station& at) const { return counts_[number_of(at)]; }
  const StationTimes& own_times(const Station& at) const { return times_[number_of(at)]; }
  double size(const Station& at) const { return own_times(at).size; }

  double capped(double price) const { return std::min(most_, price); }
  /// What `money` pays for is in its own tariff.
  double by_objective(double setups, double cost, double time, double paid_anyway = 0) const {
    if (money_) return 0;
    return capped((goal_.objective == Objective::setups ? setups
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
  double loads_in_lot(const Station& at) const { return own_times(at).loads_for(goal_.lot_size); }
  /// For a turn that the lot makes so many times, of which `not_hidden` count towards its time.
  double indexing(const Station& at, double turns, double not_hidden) const {
    return by_objective(turns * own_times(at).index / goal_.lot_size, 0, not_hidden * rate(at) * own_times(at).index);
  }
  double loads(const Station& at) const { return counts(at).loads; }
  double swap(const Station& at) const { return rate(at) * own_times(at).tool_change; }

  const SearchSpace& space_;
  const Equipment& equipment_;
  const Goal& goal_;
  std::vector<StationTimes> times_;
  std::vector<StationCounts> counts_;
  std::optional<MoneyTariff> money_;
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
                       (goes_by_seconds(goal.objective) && station.tool_change > 0);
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
  // A bound must not count what only breaks ties.
  space.unavoidable =
      tariff.unavoidable - (goal.objective == Objective::money ? MoneyTariff::kTieBreak * space.size() : 0);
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
