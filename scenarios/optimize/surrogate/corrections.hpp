#pragma once

#include "scenarios/optimize/surrogate/shop_hours.hpp"
#include "sim/model/schedule.hpp"

namespace shoptwin {

/// What the floor adds on one group to a lot's mean time: waits for people and inspectors, failures, and chance.
struct Correction {
  double each_changeover_s = 0;
  double share = 0;  ///< Of the lot's time.
  /// What was left over in some visits, each divided by the square root of its time. They sum to zero.
  std::vector<double> leftovers;
  /// Of the tools that a setup needs and the one before it did not, the share that was not in the magazine either.
  double loaded_share = 1;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(each_changeover_s, share, leftovers, loaded_share);
  }
};
using Corrections = std::vector<Correction>;

/// Fits them to some runs of a schedule with their visits.
Corrections fit_corrections(const Shop& shop, const ShopHours& hours, const Schedule& schedule,
                            std::span<const Replication> runs);

}  // namespace shoptwin
