# A made-up first shop: one mill, one part, one order. Try `shoptwin plan` and `shoptwin run` on it.
machines: {mill: {setup_time: 20min}}
parts:
  plate:
    operations:
      face: {machines: mill, directions: +z, time: 4min}
      back: {machines: mill, directions: -z, time: 3min, after: face}
      hole: {machines: mill, directions: [+z, -z], time: 1min}
orders:
  WO-1: {part: plate, quantity: 10, due: 3h}
