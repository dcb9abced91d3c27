#pragma once

#include "sim/engine/state.hpp"

namespace shoptwin {

/// What a lot's changeover takes more because of what its machine or pallet did before, at 100% efficiency. The
/// loading of tools is not in it; see Magazines.
template <class WasThere>
Duration draw_extra_time(const Lot& lot, FamilyId family_before, WasThere was_there, const FloorState& floor) {
  Duration extra{};
  lot.sheet->for_each_extra_time(family_before, was_there, [&](const SetupStep::Drawn& one) {
    extra += floor.draw(*one.time, key_for(lot.key ^ one.key, one.purpose));
  });
  return extra;
}

}  // namespace shoptwin
