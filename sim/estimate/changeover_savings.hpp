#pragma once

#include "planner/model/mean_times.hpp"
#include "sim/estimate/magazine_turnover.hpp"
#include "sim/model/schedule.hpp"

namespace shoptwin {

/// How much less than a whole changeover an order can expect to need, because of what was on its machines before.
///
/// What the order's own earlier setups leave is followed exactly. What other orders leave depends on their sequence,
/// which is not known yet. So a resource is taken to be on a machine with the share that it has among the other setups
/// of that group, and with less where machines have to share its copies. A magazine remembers more than the last setup;
/// see MagazineTurnover.
class ChangeoverSavings {
 public:
  struct Saving {
    bool is_set_up = false;  ///< The first machine that the order takes needs no changeover at all.
    // The seconds of installing that are saved on that machine, on each further one, and in remaking scrapped pieces.
    double first_s = 0;
    double further_s = 0;
    double remaking_s = 0;
    /// In a pool, the places that all its lots together are set up on. The busier the pool, the fewer an order gets.
    PoolUse pool{};
  };

  ChangeoverSavings(const Shop& shop, const Schedule& schedule);

  /// For each setup of the route.
  std::vector<Saving> of(const Order& order, const Route& route) const;
  /// See MagazineTurnover; infinite for a group that does not keep its tools.
  double setups_that_fit(GroupId group) const;

 private:
  void count(const Order& order, const Route& route, double times);
  /// Adds what the claim's resource saves, by the chance that it has been left on the machine.
  void add_chances(const Claim& claim, const SetupSheet& sheet, const Order& order, std::span<const SetupSheet> own,
                   Saving& saving) const;
  /// The same for the tools of the setup. `first_s` has what the order would save alone.
  void add_tool_chances(const SetupSheet& sheet, const Order& order, std::span<const SetupSheet> own,
                        Saving& saving) const;
  /// The setups of other orders on the sheet's group.
  double others_on(const SetupSheet& sheet, const Order& order, std::span<const SetupSheet> own) const;
  void share_pool(const SetupSheet& sheet, const Order& order, std::span<const SetupSheet> own, PoolUse& pool) const;

  const Shop& shop_;
  Table<GroupId, double> setups_;  ///< A setup counts once for each machine that it takes.
  std::map<ResourceId, std::map<GroupId, double>> setups_with_;   ///< For the resources that take time to install.
  Table<GroupId, int> in_use_at_start_;                           ///< Machines with a part-done lot.
  std::map<GroupId, std::map<ToolId, double>> setups_with_tool_;  ///< For the groups that keep their tools.
  std::map<GroupId, MagazineTurnover> turnovers_;
};

}  // namespace shoptwin
