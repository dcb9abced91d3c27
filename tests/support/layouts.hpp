#pragma once

#include <map>

#include "tests/support/scenarios.hpp"

namespace shoptwin {

/// A made-up shop as some ERP system might export it, and what is true of it.
struct LaidOutShop {
  Files files;
  std::map<std::string, double> minutes;                   ///< Of changeovers and work, for each work centre.
  std::map<std::string, int> counts;                       ///< Of machines, likewise.
  std::map<std::string, std::vector<std::string>> routes;  ///< For each order, the work centre of each step.
  /// The headers of columns whose meaning no reader could be sure of. Only with those may the shop be misread.
  std::vector<std::string> unclear;
};

/// The seed chooses the shop, its headers, units and spellings, the order of rows and columns, and further columns that
/// mislead.
LaidOutShop laid_out_shop(int seed);

}  // namespace shoptwin
