#pragma once

#include "sim/model/schedule.hpp"

namespace shoptwin {

/// How much less than a whole changeover an order can expect to need, because of what was on its machines before.
///
/// What the order's own earlier setups leave is followed exactly. What other orders leave depends on their sequence,
/// which is not known yet. So a resource is taken to be on a machine with the share that it has among the other setups
/// of that group, and with less where machines have to share its copies.
class ChangeoverSavings {
 public:
  struct Saving {
    bool is_set_up = false;  ///< It needs no changeover at all.
    double installing_s = 0;
  };

  ChangeoverSavings(const Shop& shop, const Schedule& schedule);

  /// For each setup of the route, on the first machine that the order takes there.
  std::vector<Saving> of(const Order& order, const Route& route) const;

 private:
  void count(const Order& order, const Route& route, double times);
  /// The chance that another order has left the claim's resource on the machine.
  double chance_left(const Claim& claim, const SetupSheet& sheet, std::span<const SetupSheet> own) const;

  const Shop& shop_;
  Table<GroupId, double> setups_;
  std::map<ResourceId, std::map<GroupId, double>> setups_with_;  ///< For the resources that take time to install.
};

}  // namespace shoptwin
