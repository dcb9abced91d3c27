#pragma once

#include <map>

#include "sim/engine/resources/side_work.hpp"

namespace shoptwin {

/// Has queued lots prepared, and keeps them from starting until that is done. A lot needs no preparation for as long as
/// a machine of its group is set up for it.
class Preparations final : public Resource {
 public:
  Preparations(FloorState& floor, SideWork& side_work) : floor_(floor), side_work_(side_work) {
    if (is_used()) running_.resize(floor.groups.size());
  }

  bool is_used() const override { return floor_.book.uses().preparation; }
  std::optional<Blockage> blocks(const Kit& kit) const override;

  /// For a lot that has just been ranked in its queue. If the preparation takes any time, it becomes the lot's.
  void add(Lot& lot);
  /// The lot's preparation has ended, or the lot starts without.
  void drop(Lot& lot);
  /// Once lots have started: frees the people whose shift is over, or whose lot now finds a machine set up.
  void pause_some(bool shifts_may_have_ended);
  /// Starts those that can, best rank first. Gives true if any is left waiting.
  bool start_some();

 private:
  /// The lots that are not being prepared, by kit.
  using Lines = std::map<int, RankedLots>;

  static std::vector<CrewId> crews_of(const Lot& lot) {
    return {lot.preparation->crews.begin(), lot.preparation->crews.end()};
  }
  bool is_set_up_for(const SetupSheet& sheet) const;
  void add_to_waiting(Lot& lot);
  void take_from_waiting(Lot& lot);
  void pause_in(const Group& group);

  FloorState& floor_;
  SideWork& side_work_;
  std::map<std::vector<CrewId>, Lines> waiting_;  ///< By the people who can prepare them.
  Table<GroupId, std::vector<Lot*>> running_;
};

}  // namespace shoptwin
