#pragma once

#include <map>

#include "sim/model/routes.hpp"

namespace shoptwin {

/// So many lots in one setup. The numbers are means, and need not be whole.
struct SetupWork {
  const SetupSheet* sheet = nullptr;
  double lots = 0;
  double pieces = 0;
  double loads = 0;
  double lead_s = 0;  ///< The part of its time that is a supplier's working days.

  void add(double more_lots, double pieces_of_each, double lead_of_each_s);
  SetupWork times(double factor) const {
    return {sheet, factor * lots, factor * pieces, factor * loads, factor * lead_s};
  }
  /// For each tool with a `life`, how much of that it uses up.
  std::map<ToolId, double> wear_s() const;
  /// The copies of one of its tools that can cut before somebody must come.
  int copies_of(ToolId tool) const;
  /// What it asks of its `crew`: loading, attending and replacing tools, for each person that it takes.
  double tending_s() const;
};

}  // namespace shoptwin
