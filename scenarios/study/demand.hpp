#pragma once

#include "scenarios/study/study.hpp"

namespace shoptwin {

/// The mean time that an order still needs of a machine group in one setup, if it has the group to itself.
struct Demand {
  /// One lot's stay on one of the machines that the order spreads over.
  struct Stay {
    int lot = 0;
    int lane = 0;
    Duration time{};  ///< With any changeover.
  };

  GroupId machine;
  double changeover_s = 0;  ///< One for each machine that its lots take.
  double work_s = 0;        ///< For the pieces that scrap is expected to leave.
  int lanes = 0;
  std::vector<Stay> stays{};  ///< In the order in which they begin.
};

/// What a run's orders ask of the machines. The run has its plans, and need have no results.
class Demands {
 public:
  explicit Demands(const Run& run);

  /// What is left of the order at the start, setup by setup.
  std::vector<Demand> of(OrderId order) const;
  /// For each group, what the arrivals ask of it in each second.
  Table<GroupId, Demand> arrival_rates() const;

 private:
  std::vector<Demand> of(const Order& order, OrderId named, const Route& route) const;

  const Shop& shop_;
  RouteBook book_;
  Schedule schedule_;
  std::vector<Turn> resumed_;
};

/// When each lot of an order is ready for the first setup that it has to do here.
std::vector<Instant> ready_at_first(const Order& order);

}  // namespace shoptwin
