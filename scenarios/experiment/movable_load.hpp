#pragma once

#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/demand.hpp"

namespace shoptwin {

/// The required hours that alternates could do, and their sharing out. Without it a planned group would look
/// overloaded while the run shows its alternates carrying the excess.
class MovableLoad {
 public:
  using Loads = Table<GroupId, std::vector<Load>>;

  /// Notes hours that are also in the planned group's load. A demand without alternates adds nothing.
  void add(const Demand& demand, int period, double seconds);
  /// Moves what a group has too much of in a period to its alternates: first as far as they have hours to spare, and
  /// then until all are equally overloaded. `full` is the share of its hours at which a group has none to spare.
  void share_out(const Shop& shop, Loads& loads, double full = 1);
  /// Only the first of those two steps, so that what nobody has room for stays on its planned group.
  void fill_spare_hours(const Shop& shop, Loads& loads, double full = 1);
  /// Once that is done: the groups that a demand's hours are on in a period, each with the seconds for one that was
  /// planned.
  std::vector<std::pair<GroupId, double>> shares(const Demand& demand, int period) const;

 private:
  /// What the setups with one planned group and the same alternates ask in one period. The planned group comes first.
  struct Heap {
    std::vector<double> seconds;  ///< If all of it were done on that group.
    std::vector<double> shares;
  };
  using Groups = std::vector<GroupId>;

  static Groups groups_of(const Demand& demand);
  static void fill_to(double level, const Shop& shop, const Groups& groups, int period, Heap& heap, Loads& loads);

  std::map<Groups, std::map<int, Heap>> heaps_;
};

}  // namespace shoptwin
