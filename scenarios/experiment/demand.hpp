#pragma once

#include <set>

#include "planner/model/mean_times.hpp"
#include "scenarios/experiment/run.hpp"
#include "scenarios/experiment/setup_work.hpp"
#include "sim/estimate/changeover_savings.hpp"

namespace shoptwin {

/// The mean time that an order still needs of a machine group in one setup, if it has the group to itself. Of a pallet
/// pool, that is the spindle's time.
struct Demand {
  /// One lot's run on one of the machines that the order spreads over.
  struct LotRun {
    int lot = 0;
    int lane = 0;
    Duration time{};  ///< With any changeover.
  };

  GroupId machine;
  double changeover_s = 0;  ///< One for each machine that its lots take.
  double work_s = 0;        ///< For the pieces that scrap is expected to leave.
  int lanes = 0;
  std::vector<LotRun> runs{};  ///< In the order in which they begin.
  int lead_days = 0;           ///< Each run begins with these, besides its time.
  Duration lag{};  ///< The wait and move that follow each run; less than none where transfer batches go ahead.
  /// Before each run, and not on the machine: the preparation, and in a pool the first pallet's time at the station.
  Duration before{};
  double share = 1;  ///< Of the machine that a run takes: less in a furnace, where others' lots go in with it.
  /// The groups that its lots may go to instead, each with the seconds that it would take for one second here.
  std::vector<std::pair<GroupId, double>> alternates{};
  SetupWork work{};  ///< The lots and pieces behind these times.
  double setting_aside_s =
      0;  ///< What its setters do away from the machine: preparing, and setting up a pool's pallets.
  bool is_inspection = false;  ///< It is for the first pieces of the setup in `work`.

  double total_s() const { return changeover_s + work_s; }
};

/// What a run's orders ask of the machines on which they are planned. The run has its plans, and need have no results.
class Demands {
 public:
  explicit Demands(const Run& run);

  /// What is left of the order at the start, setup by setup, with any inspections before their setup; and then the
  /// setups again for what it must remake.
  std::vector<Demand> of(OrderId order) const;
  /// What the arrivals ask in each second. These have no runs.
  std::vector<Demand> of_arrivals() const;
  /// When each lot of an order is ready for the first setup that it has to do here. `named` is none for an arrival.
  std::vector<Instant> ready_at_first(const Order& order, OrderId named) const;
  const Schedule& schedule() const { return schedule_; }
  const ChangeoverSavings& savings() const { return savings_; }

 private:
  std::vector<Demand> of(const Order& order, OrderId named, const Route& route) const;
  /// The lot that is on a machine for this setup at the start, or -1.
  int lot_on_machine(const Order& order, OrderId named, int setup) const;
  /// With its lag and alternates.
  Demand empty_demand(const Order& order, OrderId named, const Route& route, int setup) const;
  void add_remakes(const Order& order, const Route& route, double missing, std::vector<Demand>& demands) const;
  /// The number of such lots that would go into a furnace together; 1 on any other machine.
  int together_in_charge(const SetupSheet& sheet, const Order& order) const;
  void count_recipes(const Order& order, const Route& route, double times);
  Instant end_of(GroupId machine, const MeanLotTime& mean, Instant from) const;

  const Shop& shop_;
  RouteBook book_;
  Schedule schedule_;
  std::vector<OrderSetup> resumed_;
  ChangeoverSavings savings_;
  std::set<OrderSetup> sequenced_;
  std::map<int, double>
      lots_of_recipe_;  ///< By the kind of their sheets, for the lots that have a furnace before them.
};

}  // namespace shoptwin
