#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenarios/load/scenario.hpp"

namespace shoptwin {

/// The flags --only and --without, as they were typed. Each text may name several machines, with commas between them.
struct MachineChoice {
  std::vector<std::string> only{};
  std::vector<std::string> without{};

  bool empty() const { return only.empty() && without.empty(); }
};

/// The machines that the choice leaves out. Throws an InputError if it names one that the shop does not have.
std::vector<GroupId> machines_left_out(const Shop& shop, const MachineChoice& choice);

/// A CAD part's operations are derived for the machines that it may use: a round part is turned if there is a lathe.
/// So where one of these parts cannot do without the machines that are left out, this overlay has it derived anew for
/// the others. There is none if no part needs that.
std::optional<Node> overlay_for_other_machines(const Scenario& scenario, const std::vector<PartId>& parts,
                                               const std::vector<GroupId>& left_out);

/// The scenario with the machines taken from all operations' candidates, and without the given plans that use them.
/// It is only for planning: its document still has them, and an operation may have no candidate left.
Scenario without_machines(Scenario scenario, const std::vector<GroupId>& left_out);

/// The finding `no-plan`, if the part of the whole scenario has an operation that only those machines can do.
Findings lack_of_machines(const Scenario& whole, PartId part, const std::vector<GroupId>& left_out);

}  // namespace shoptwin
