#include "planner/search/money_tariff.hpp"

#include <algorithm>
#include <cmath>

#include "planner/model/lot_cost.hpp"
#include "planner/model/tool_rules.hpp"
#include "planner/search/overlap.hpp"

namespace shoptwin {
namespace {

double second_of_machine(const MachineGroup& machine) {
  OwnCost cost;
  cost.add_machine_time(machine, Activity::work, 1);
  return cost.total();
}

/// The list may be null, for work that needs nobody.
double second_of_person(const Equipment& equipment, const std::vector<CrewId>* crews) {
  OwnCost cost;
  if (crews != nullptr) cost.add_person_time(equipment, crews->front(), Activity::work, 1);
  return cost.total();
}

Staffing staffing_alone(const Part& part, const MachineGroup& group, OperationId operation) {
  return Staffing::of(part, group, {{operation, {}, {}}});
}

/// For each operation, the share of the pieces that reach it if all that can come before it does.
std::vector<double> least_shares_reaching(const SearchSpace& space) {
  const auto passing = [&](int unit) { return 1 - space.part.operations[OperationId(unit)].scrap; };
  std::vector<double> shares(space.size(), 1);
  for (int scrapping = 0; scrapping < space.size(); ++scrapping) {
    if (passing(scrapping) == 1) continue;
    // An alternative that is left out passes no precedence on.
    std::vector<char> is_sure_to_be_earlier(space.size());
    for (std::vector<int> to_visit{scrapping}; !to_visit.empty();) {
      const int later = to_visit.back();
      to_visit.pop_back();
      for (const int unit : space.units[later].earlier) {
        if (std::exchange(is_sure_to_be_earlier[unit], 1) == 0 && space.units[unit].one_of < 0)
          to_visit.push_back(unit);
      }
    }
    for (int unit = 0; unit < space.size(); ++unit) {
      const int group = space.units[unit].one_of;
      const bool is_in_its_place = group >= 0 && group == space.units[scrapping].one_of;
      if (unit != scrapping && !is_in_its_place && is_sure_to_be_earlier[unit] == 0) shares[unit] *= passing(scrapping);
    }
  }
  return shares;
}

}  // namespace

MoneyTariff::MoneyTariff(const SearchSpace& space, const Goal& goal)
    : space_(space), lot_size_(goal.lot_size), least_shares_(least_shares_reaching(space)) {
  OwnCost material;
  material.add_material(space.part, lot_size_);
  material_ = material.total();
  for (int station = 0; station < count_of(space.stations); ++station) {
    times_.emplace_back(space, space.stations[station], goal);
    double share = 1;
    for (int unit = 0; unit < space.size(); ++unit) {
      if (space.offers(unit, station)) share = std::min(share, least_shares_[unit]);
    }
    const double pieces = tidy_pieces(share * lot_size_);
    counts_.push_back(count_at_station(space, station, times_.back(), pieces));
    rates_.push_back({.pieces = pieces});
    rates_.back() = rates_at(station);
  }
}

MoneyTariff::Rates MoneyTariff::rates_at(int station) const {
  const MachineGroup& group = space_.equipment.machines[space_.stations[station].machine_id];
  const StationTimes& own = times_[station];
  Rates rates{second_of_machine(group), HUGE_VAL, HUGE_VAL, 0, rates_[station].pieces};
  int fewest_people = std::numeric_limits<int>::max();
  for (int unit = 0; unit < space_.size(); ++unit) {
    if (!space_.offers(unit, station)) continue;
    const Staffing staffing = staffing_alone(space_.part, group, OperationId(unit));
    rates.setter = std::min(rates.setter, second_of_person(space_.equipment, staffing.setup_crew));
    rates.loader = std::min(rates.loader, second_of_person(space_.equipment, staffing.crew));
    fewest_people = std::min(fewest_people, staffing.people);
  }
  rates.loader *= fewest_people;
  rates.attendant = group.attended ? rates.loader : 0;
  const double whole_loads = own.loads_for(rates.pieces);
  rates.loads = own.size == 1 && rates.pieces > 1 ? rates.pieces : whole_loads;
  // A pool's spindle does every cut and no loading, however the two overlap.
  if (own.is_pool) {
    rates.busy_with_loading = 0;
  } else if (rates.pieces > 0) {
    rates.busy_with_cuts = counts_[station].cuts / rates.pieces;
    rates.busy_with_loads = counts_[station].loads / whole_loads;
    rates.busy_with_loading = counts_[station].loadings / rates.pieces;
  }
  return rates;
}

double MoneyTariff::changeover_rate(int station) const {
  return rates_[station].setter + (times_[station].is_pool ? 0 : rates_[station].machine);
}

double MoneyTariff::opening(int station) const {
  const StationTimes& own = times_[station];
  const StationCounts& counts = counts_[station];
  const Rates& rates = rates_[station];
  const Station& at = space_.stations[station];
  // A pool proves out and inspects each face that it has changed over.
  const double changeovers = std::max(counts.changeovers, counts.prove_outs);
  double cost = kTieBreak + changeover_rate(station) * (own.mounting + changeovers * own.changeover) +
                (rates.machine + rates.setter) * changeovers * own.prove_out +
                (rates.machine * rates.busy_with_loading + rates.loader) * rates.pieces * own.loading +
                rates.machine * rates.busy_with_loads *
                    (own.faces > 1 ? std::ceil(rates.loads / own.faces) : rates.loads) * own.cycle;
  if (const CompiledSetup bare(space_.part, space_.equipment, {at.machine_id, at.clamping, {}});
      bare.inspection != nullptr) {
    OwnCost inspecting;
    inspecting.add_machine_time(*bare.inspector, Activity::work, own.inspection);
    add_people(space_.equipment, *bare.inspection, own.inspection, inspecting);
    cost +=
        changeovers * (inspecting.total() + (own.is_pool ? 1 : counts.inspections) * rates.machine * own.inspection);
  }
  return cost;
}

double MoneyTariff::tool_load(int station) const { return changeover_rate(station) * times_[station].tool_load; }

double MoneyTariff::in_each_load(int station, double time_s) const {
  const Rates& rates = rates_[station];
  return (rates.machine * rates.busy_with_loads + rates.attendant) * rates.loads * time_s;
}

double MoneyTariff::between_loads(int station, double time_s) const {
  const double loads = rates_[station].loads;
  return in_each_load(station, time_s) * (loads - 1) / loads;
}

double MoneyTariff::own_work(int unit, const Choice& choice) const {
  const Equipment& equipment = space_.equipment;
  const GroupId machine = space_.stations[choice.station].machine_id;
  const Operation& operation = space_.part.operations[OperationId(unit)];
  const MachineOption& times = operation.on(machine);
  const StationTimes& own = times_[choice.station];
  const StationCounts& counts = counts_[choice.station];
  Rates rates = rates_[choice.station];
  // Every setup with the operation has the people that it names.
  const Staffing staffing = staffing_alone(space_.part, equipment.machines[machine], OperationId(unit));
  if (staffing.names_crew && equipment.machines[machine].attended)
    rates.attendant = staffing.people * second_of_person(equipment, staffing.crew);

  const double pieces = tidy_pieces(least_shares_[unit] * lot_size_);
  // Within a setup, scrap may empty a load that has been loaded.
  const double loads = own.size == 1 && pieces > 1              ? pieces
                       : space_.part.is_step(OperationId(unit)) ? rates.loads
                                                                : rates.loads * least_shares_[unit];
  OwnCost bought;
  bought.add_purchase(times.given.price, pieces);
  double replacing = 0;
  for_each_wear(operation, machine, space_.chosen_tool(unit, choice), [&](ToolId id, Duration wear) {
    const Tool& tool = equipment.tools[id];
    if (!tool.life || equipment.machines[machine].charge) return;
    const double wear_s = seconds(wear) * (operation.runs_program() ? loads : pieces);
    bought.add_cutting(tool, wear_s);
    // The tool is new at first, and may have no other operation.
    const double replacements = std::max(0.0, std::ceil(tidy_pieces(wear_s / seconds(*tool.life))) - 1);
    const double replacer = equipment.machines[machine].attended ? rates.loader : rates.loader / staffing.people;
    replacing += replacements * seconds(equipment.machines[machine].paced(tool.replace_time.mean())) *
                 (replacer + (tool.sisters == 0 ? rates.machine : 0));
  });
  return bought.total() + replacing + rates.setter * seconds(operation.prepare_time.mean()) +
         changeover_rate(choice.station) * std::max(counts.changeovers, counts.prove_outs) * seconds(times.setup_time) +
         rates.machine * seconds(times.lot_time) +
         rates.attendant * seconds(times.lot_time - times.given.lead_days * equipment.machines[machine].working_day) +
         (rates.machine * rates.busy_with_loads + rates.attendant) * loads * seconds(times.time_per_load) +
         (rates.machine * rates.busy_with_cuts + rates.attendant) * pieces * seconds(times.time);
}

double MoneyTariff::cost_of_more_scrap(int unit) const {
  if (space_.units[unit].one_of < 0) return 0;
  const auto passing = [&](int one) { return 1 - space_.part.operations[OperationId(one)].scrap; };
  const double best = passing(std::ranges::max(space_.one_of[space_.units[unit].one_of], {}, passing));
  return material_ * (best / std::max(passing(unit), kLeastYield) - 1) * (best > kLeastYield ? 1 : 0);
}

double MoneyTariff::choice(int unit, const Choice& choice) const {
  return own_work(unit, choice) + cost_of_more_scrap(unit);
}

bool is_money_a_sum(const Part& part, const Equipment& equipment) {
  const auto takes_time_to_replace = [](const Tool& tool) { return tool.life && !tool.replace_time.always_zero(); };
  const auto depends_on_others = [](const Operation& one) { return one.scrap > 0 || has_skills(one); };
  return !may_overlap(part, equipment) && std::ranges::none_of(part.operations, depends_on_others) &&
         std::ranges::none_of(equipment.tools, takes_time_to_replace);
}

double least_changeover_rate(const Part& part, const Equipment& equipment, GroupId machine) {
  const MachineGroup& group = equipment.machines[machine];
  double setter = HUGE_VAL;
  for (const OperationId id : part.operations.ids()) {
    if (part.operations[id].option_on(machine))
      setter = std::min(setter, second_of_person(equipment, staffing_alone(part, group, id).setup_crew));
  }
  return (setter == HUGE_VAL ? 0 : setter) + (group.pool > 0 ? 0 : second_of_machine(group));
}

}  // namespace shoptwin
