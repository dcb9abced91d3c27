#pragma once

#include <string>

namespace shoptwin {

/// A shop with a part that is cut on three sides. One setup on the dmu costs 120 and 30 a piece, and three on the vmc
/// 225 and 15. They are level at 7.
inline const std::string kThreeSides = R"(
machines: {dmu: {hourly_rate: 120, setup_time: 60}, vmc: {hourly_rate: 60, setup_time: 75}}
parts:
  p:
    operations:
      top: {machines: [dmu, vmc], directions: +z, time: 5}
      front: {machines: [dmu, vmc], directions: +y, time: 5}
      side: {machines: [dmu, vmc], directions: +x, time: 5}
    clampings:
      five-sides: {directions: [+z, +y, +x], machines: dmu}
      z: {directions: +z, machines: vmc}
      y: {directions: +y, machines: vmc}
      x: {directions: +x, machines: vmc}
)";

}  // namespace shoptwin
