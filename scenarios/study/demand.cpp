#include "scenarios/study/demand.hpp"

namespace shoptwin {

std::vector<Demand> demands_of(const Scenario& scenario, const Order& order, PartId part, const Plan& plan) {
  const Product& product = scenario.shop.parts[part];
  const Equipment& equipment = scenario.equipment;
  std::vector<Demand> demands;
  // Of the pieces that have yet to pass the setup, those that scrap is expected to leave.
  double coming = order.pieces() - order.done(order.at_setup);
  for (int s = order.at_setup; s < count_of(plan); ++s) {
    const Setup& setup = plan[s];
    const int done = order.done(s);
    if (s > order.at_setup) coming += order.done(s - 1) - done;
    if (coming == 0 || (s == order.at_setup && order.is_away())) continue;
    double changeover_s = seconds(equipment.changeover(setup.machine, product.fixture_of(setup.clamping)));
    double lot_s = 0;
    double passing = 1;
    for (const Cut& cut : setup.cuts) {
      const MachineOption times = product.operations[cut.operation].on(setup.machine);
      changeover_s += seconds(times.setup_time);
      lot_s += seconds(times.lot_time);
      passing *= 1 - product.work[cut.operation].scrap;
    }
    const double yield = coming / (order.pieces() - done);
    const auto lot_work = [&](double pieces) {
      return setup_seconds(product, equipment, setup, pieces * yield) - changeover_s;
    };
    const int first = done / order.lot_size;
    const int last = order.lots() - 1;
    const bool resumes = order.is_amid(s);
    double work_s = lot_work(order.pieces_in(first) - done % order.lot_size) - (resumes ? lot_s : 0);
    if (last > first) work_s += (last - first - 1) * lot_work(order.lot_size) + lot_work(order.pieces_in(last));
    demands.push_back({setup.machine, resumes ? 0 : changeover_s, work_s});
    coming *= passing;
  }
  return demands;
}

Table<MachineId, Demand> arrival_rates(const Run& run) {
  Table<MachineId, Demand> rates(run.shop().machines.size());
  for (const Arrivals& stream : run.shop().arrivals) {
    for (const auto& [part, share] : stream.parts) {
      const double orders = share / seconds(stream.every.mean());
      for (const Demand& demand : demands_of(run.scenario(), stream.pattern, part, run.plans.of_parts.at(part).plan)) {
        rates[demand.machine].changeover_s += orders * demand.changeover_s;
        rates[demand.machine].work_s += orders * demand.work_s;
      }
    }
  }
  return rates;
}

}  // namespace shoptwin
