#pragma once

#include <array>
#include <string_view>

#include "planner/model/equipment.hpp"
#include "planner/model/machine_state.hpp"
#include "planner/model/part.hpp"

namespace shoptwin {

enum class CostLine { setup, run, labour, tool_wear, material, outside, overhead, once };
inline constexpr std::array<std::string_view, 8> kCostLineNames{"setup",    "run",     "labour",   "tool_wear",
                                                                "material", "outside", "overhead", "once"};

using CostLines = std::array<double, kCostLineNames.size()>;

/// Whether some time belongs to a changeover, with its preparation and proving out, or to the work on the pieces.
enum class Activity : bool { changeover, work };
constexpr Activity activity_in(MachineState state) {
  return state == MachineState::setup ? Activity::changeover : Activity::work;
}

/// What a lot or an order uses, in money by line. What the shop spends, idle wages included, is `Costs`.
///
/// This is the one place that puts a price on a use. The simulation calls it with the times that really pass, and the
/// planner with mean times. Nothing is rounded here.
struct OwnCost {
  CostLines lines{};
  // The machine time that the lines are for.
  double changeover_s = 0;
  double work_s = 0;

  double operator[](CostLine line) const { return lines[static_cast<std::size_t>(line)]; }
  double& operator[](CostLine line) { return lines[static_cast<std::size_t>(line)]; }
  double total() const;

  /// The machine is busy, or stands for the inspection of its first piece.
  void add_machine_time(const MachineGroup& machine, Activity activity, double time_s);
  /// One person of the crew is at work.
  void add_person_time(const Equipment& equipment, CrewId crew, Activity activity, double time_s);
  /// The time is that of the cuts at an efficiency of 100%, which is what wears a tool.
  void add_cutting(const Tool& tool, double time_s);
  /// So many pieces of one lot reach an operation that a supplier is paid for.
  void add_purchase(const SupplierPrice& price, double pieces);
  void add_material(const Part& part, double pieces_begun);

  void add(const OwnCost& more, double times = 1);
};

}  // namespace shoptwin
