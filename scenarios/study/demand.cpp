#include "scenarios/study/demand.hpp"

namespace shoptwin {

std::vector<Demand> demands_of(const Scenario& scenario, const Order& order, PartId part, const Plan& plan) {
  const Product& product = scenario.shop.parts[part];
  const Equipment& equipment = scenario.equipment;
  std::vector<Demand> demands;
  double yield = 1;
  for (int s = order.at_setup; s < count_of(plan); ++s) {
    const Setup& setup = plan[s];
    double changeover_s = seconds(equipment.changeover(setup.machine, product.fixture_of(setup.clamping)));
    double lot_s = 0;
    double passing = 1;
    for (const Cut& cut : setup.cuts) {
      changeover_s += seconds(product.operations[cut.operation].setup_time);
      lot_s += seconds(product.operations[cut.operation].lot_time);
      passing *= 1 - product.work[cut.operation].scrap;
    }
    const auto lot_work = [&](double pieces) {
      return setup_seconds(product, equipment, setup, pieces * yield) - changeover_s;
    };
    const int done = s == order.at_setup ? order.pieces_done : 0;
    if (done < order.quantity && yield > 0) {
      const int first = done / order.lot_size;
      const int last = order.lots() - 1;
      const int begun = done % order.lot_size;
      double work_s = lot_work(order.pieces_in(first) - begun) - (begun > 0 ? lot_s : 0);
      if (last > first) work_s += (last - first - 1) * lot_work(order.lot_size) + lot_work(order.pieces_in(last));
      demands.push_back({setup.machine, begun > 0 ? 0 : changeover_s, work_s});
    }
    yield *= 1 - (1 - passing) * (order.quantity - done) / order.quantity;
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
