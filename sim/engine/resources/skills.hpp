#pragma once

#include "sim/engine/accounting.hpp"

namespace shoptwin {

/// Keeps a lot that needs particular people from taking a machine while they are at home.
class Skills final : public Resource {
 public:
  static constexpr Blockage kNobodyThere{Cause::crew, kNobodyOnShift, MachineState::waiting_crew};

  Skills(const FloorState& floor, Accounting& accounting) : floor_(floor), accounting_(accounting) {}

  /// Those of whom one must be on shift for the setup to begin; null if it asks for nobody.
  static const std::vector<CrewId>* needed_to_begin(const Staffing& staffing, bool finds_set_up) {
    if (staffing.names_setup_crew && !finds_set_up) return staffing.setup_crew;
    return staffing.names_crew ? staffing.crew : nullptr;
  }

  bool is_used() const override { return floor_.book.uses().skills; }
  std::optional<Blockage> blocks(const Kit& kit) const override {
    if (kit.sheet == nullptr || kit.is_for_pallet_pool || !kit.sheet->staffing.is_skill()) return std::nullopt;
    const auto is_set_up = [&](const Machine* one) { return one->can_work() && one->set_up.kind == kit.sheet->kind; };
    const bool finds_set_up = std::ranges::any_of(floor_.groups[kit.machine].vacant, is_set_up);
    if (floor_.any_on_shift(needed_to_begin(kit.sheet->staffing, finds_set_up))) return std::nullopt;
    return kNobodyThere;
  }
  void take(Machine& machine, Lot& /*lot*/, Entry /*entry*/, Handover& /*last*/) override {
    accounting_.expect_other_people(machine);
  }
  void give_back(Machine& machine) override { accounting_.expect_other_people(machine); }

 private:
  const FloorState& floor_;
  Accounting& accounting_;
};

}  // namespace shoptwin
