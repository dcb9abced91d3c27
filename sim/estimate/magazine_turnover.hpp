#pragma once

#include <map>

#include "sim/model/schedule.hpp"

namespace shoptwin {

/// How long tools stay in the magazines of one group, if its setups come in a random order.
///
/// It takes the tool that has been unused longest to be the one that goes. The simulation looks ahead at the queue
/// besides, and so loads somewhat fewer tools where the queue is long.
class MagazineTurnover {
 public:
  /// `setups_with` has, for each tool that is not resident, how many of the group's `setups` need it.
  MagazineTurnover(const Shop& shop, GroupId group, double setups, const std::map<ToolId, double>& setups_with);

  /// The tools of so many setups in a row fit into a magazine. It is at least 1, and infinite if all tools fit.
  double setups_that_fit() const { return setups_that_fit_; }
  /// The chance that a setup finds the tool in its machine's magazine, among so many other setups, of which so many
  /// need the tool too.
  double chance_of_finding(ToolId tool, double others, double others_with_it) const;

 private:
  const MachineGroup* group_;
  double setups_that_fit_ = HUGE_VAL;
};

}  // namespace shoptwin
