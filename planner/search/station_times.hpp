#pragma once

#include "planner/search/space.hpp"

namespace shoptwin {

/// What a machine and a clamping bring into every setup there, whatever is cut in it, in mean seconds.
struct StationTimes {
  StationTimes(const SearchSpace& space, const Station& at, const Goal& goal);

  double loads_for(double pieces) const;

  double size;
  bool is_pool;
  int pallets;
  int faces;
  double loading;  ///< For each piece.
  double tool_change;
  double inspection;
  double prove_out;
  double changeover;
  double index = 0;  ///< One turn of the table. A clamping with one direction needs none.
  double mounting = 0;
  double tool_load = 0;  ///< For each copy.
  double cycle = 0;      ///< For each pallet, which carries one load or a tombstone.
};

/// How often the times of a station count towards a lot's.
struct StationCounts {
  double loadings;
  double cuts;
  double loads;
  double fetches;
  double inspections = 1;  ///< None where loading is the slower, because that goes on meanwhile.
  // The rest differ only in a pool.
  double changeovers = 1;
  double prove_outs = 0;
  double lot_times = 1;
  bool waits_for_station = false;  ///< The spindle does, for every load.
};

/// With pallets, loading and cutting overlap, and only the slower of the two counts in full. Where that depends on
/// which operations come together it is taken to be the cutting, which can only understate the time.
StationCounts count_at_station(const SearchSpace& space, int station, const StationTimes& own, double pieces);

}  // namespace shoptwin
