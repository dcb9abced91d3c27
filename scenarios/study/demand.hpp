#pragma once

#include "scenarios/study/study.hpp"

namespace shoptwin {

/// The mean time that an order still needs on the machine of one setup.
struct Demand {
  MachineId machine;
  double changeover_s = 0;  ///< One for the order: its further lots may follow without.
  double work_s = 0;        ///< For the pieces that scrap is expected to leave.
};

/// What is left of the order at the start, setup by setup.
std::vector<Demand> demands_of(const Scenario& scenario, const Order& order, PartId part, const Plan& plan);

/// For each group, what the arrivals ask of it in each second.
Table<MachineId, Demand> arrival_rates(const Run& run);

}  // namespace shoptwin
