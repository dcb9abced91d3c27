#pragma once

#include <vector>

#include "planner/search/station_times.hpp"

namespace shoptwin {

/// A lot's own cost, taken apart into what a setup at a station brings and what each operation adds.
///
/// Some of that cost depends on the whole plan: how many pieces scrap has left, whose skill a setup needs, and how much
/// loading the pallets hide. There these prices are the least that is possible, so that their sum is a lower bound.
/// The steps of a routing have a fixed order and setups of their own, so for them scrap and skills are exact.
class MoneyTariff {
 public:
  /// The space has its stations and choices, and must outlive this.
  MoneyTariff(const SearchSpace& space, const Goal& goal);

  double opening(int station) const;
  double tool_load(int station) const;
  /// For something that takes so long in each load, like a tool change,
  double in_each_load(int station, double time_s) const;
  /// or in each but the first, like the change back to the first tool.
  double between_loads(int station, double time_s) const;
  double choice(int unit, const Choice& choice) const;
  /// What every plan pays.
  double material() const { return material_; }

  /// Each setup is charged this much more, so that of equally dear plans the one with the fewest setups is found.
  static constexpr double kTieBreak = 2e-6;

 private:
  /// The prices of one second at a station, and the least that a lot brings there.
  struct Rates {
    double machine = 0;
    double setter = 0;
    double loader = 0;
    double attendant = 0;
    double pieces = 0;
    double loads = 0;
    /// The shares of the cutting and of the loading that keep the machine busy. Pallets hide the rest.
    double busy_with_cuts = 1;
    double busy_with_loads = 1;
    double busy_with_loading = 1;
  };

  Rates rates_at(int station) const;
  double changeover_rate(int station) const;
  /// What the further pieces cost that make up for an alternative which scraps more than another.
  double cost_of_more_scrap(int unit) const;
  double own_work(int unit, const Choice& choice) const;

  const SearchSpace& space_;
  double lot_size_;
  double material_ = 0;
  std::vector<double> least_shares_;  ///< For each operation, of the pieces that reach it.
  std::vector<StationTimes> times_;
  std::vector<StationCounts> counts_;
  std::vector<Rates> rates_;
};

/// Whether the tariff's sum is a plan's own cost, for every plan of the part.
bool is_money_a_sum(const Part& part, const Equipment& equipment);

/// The least that one second of a changeover of the part costs on the machine, with its setter.
double least_changeover_rate(const Part& part, const Equipment& equipment, GroupId machine);

}  // namespace shoptwin
