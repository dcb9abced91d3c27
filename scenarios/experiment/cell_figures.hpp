#pragma once

#include "scenarios/experiment/figures.hpp"

namespace shoptwin {

/// A figure of one machine group that pallets, pockets or sisters change.
struct CellFigure {
  std::string_view key;  ///< In JSON.
  std::string_view label;
  Measure measure;
  /// kNoValue for a group that does not have it.
  double (*of)(const Shop&, GroupId, const Outcome&);
};
std::span<const CellFigure> cell_figures();

/// The names of the groups that are among the `cell_machines` of any of these runs. Variants share no numbers.
std::vector<std::string> cell_names(std::span<const Run* const> runs);
/// None if the shop has no such group.
GroupId group_named(const Shop& shop, const std::string& name);

/// None if the run lacks the group.
Estimate estimate(const Run& run, const std::string& machine, const CellFigure& figure);
/// `run` less `base`, replication by replication.
Estimate difference(const Run& run, const Run& base, const std::string& machine, const CellFigure& figure);

}  // namespace shoptwin
