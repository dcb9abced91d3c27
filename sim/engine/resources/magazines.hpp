#pragma once

#include "sim/engine/coming_work.hpp"
#include "sim/engine/resources/tools.hpp"

namespace shoptwin {

/// Puts the tools that lots need into the magazines of the machines that have MachineTools, and makes room for them.
/// Whether a counted copy is free is for CountedTools to say.
class Magazines final : public Resource {
 public:
  /// It gives the machines the counted copies of their `loaded` tools.
  Magazines(FloorState& floor, CountedTools& counted, ComingWork& coming);

  bool is_used() const override;
  void take(Machine& machine, Lot& lot, Entry entry, Handover& last) override;
  /// Gives the lots that are on their machines at the start the sisters that are left.
  bool hand_out_spares() override;
  void give_back(Machine& machine) override;
  void finish() override;

  /// Holds the tools of the lot's setup for the lot, or for one of its loads in a pool. Gives the time that it takes to
  /// load those that were missing, at 100% efficiency.
  Duration hold(Machine& machine, const Lot& lot, Entry entry, Handover& last);
  void release(Machine& machine, const SetupSheet& sheet, int visit);
  /// Counts a lot that begins on a machine which keeps its tools among their users.
  void count_lot(const Lot& lot);

 private:
  /// The copies of one tool that are to be put in.
  struct Lack {
    const ToolNeed* need;
    int copies;
  };

  bool is_counted(ToolId tool) const { return floor_.shop.tools[tool].count.has_value(); }
  void place_loaded_copies();
  void bring_copy(Machine& machine, ToolId tool);
  /// Holds up to so many of the copies that are in the magazine, and gives the number that it can get besides.
  int hold_present(Machine& machine, const ToolNeed& need, int most, Handover& last);
  /// Makes room for `lacks_` and puts them in. Tools that were in at the start are not counted, and take no time.
  Duration load(Machine& machine, const Lot& lot, bool were_in_at_start, Handover& last);
  static void take_out(Machine& machine, ToolId tool);
  void note_move(const Machine& machine, const Lot& lot, ToolId tool, int copies);
  ToolUse& use_of(GroupId group, ToolId tool);

  FloorState& floor_;
  CountedTools& counted_;
  ComingWork& coming_;
  std::vector<Lack> lacks_;
  std::vector<Machine*> resumed_;
  Table<GroupId, Table<ToolId, ToolUse>> uses_;  ///< A group's is made when it is first needed.
};

}  // namespace shoptwin
