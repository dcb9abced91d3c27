# A made-up shop whose two parts come from CAD models. docs/cad.md goes through it.
name: CAD shop
start: 2027-03-01 06:00
currency: EUR

calendars:
  days: {shifts: {days: Mon-Fri, from: "06:00", to: "14:00"}}

machines:
  saw: {calendar: days, setup_time: 5min, hourly_rate: 30}
  vmc:
    kind: mill
    axes: 3
    travel: [760, 400, 500]
    spindle: {rpm: 8000, kw: 15}
    count: 2
    calendar: days
    setup_time: 25min
    load_time: 40s
    tool_change_time: 5s
    hourly_rate: 60
  dmu:
    kind: mill
    axes: 5
    travel: [500, 450, 400]
    spindle: {rpm: 14000, kw: 20}
    index_time: 5s
    calendar: days
    setup_time: 35min
    load_time: 40s
    tool_change_time: 4s
    hourly_rate: 110
  lathe:
    kind: lathe
    travel: [250, 500]
    spindle: {rpm: 4500, kw: 11}
    bar_feeder: 52
    calendar: days
    setup_time: 30min
    load_time: 10s
    tool_change_time: 2s
    hourly_rate: 55
  bench: {calendar: days, hourly_rate: 40}

fixtures:
  vise: {kind: vise, opening: 160, count: 3, setup_time: 5min}

# The shop has no 6 mm reamer, so the plan proposes one and lists it as missing.
tools:
  face-63: {kind: face-mill, diameter: 63}
  mill-12: {kind: end-mill, diameter: 12, reach: 45}
  mill-6: {kind: end-mill, diameter: 6, reach: 20}
  spot-8: {kind: spot-drill, diameter: 8}
  drill-4: {kind: drill, diameter: 4, reach: 36}
  drill-5: {kind: drill, diameter: 5, reach: 40}
  drill-5.8: {kind: drill, diameter: 5.8, reach: 45}
  drill-6.8: {kind: drill, diameter: 6.8, reach: 50}
  drill-9: {kind: drill, diameter: 9, reach: 60}
  tap-M6: {kind: tap, diameter: 6}
  tap-M8: {kind: tap, diameter: 8}
  boring-head: {kind: boring-bar, diameter: 25, reach: 80}
  insert-CNMG: {kind: turning}
  groove-2: {kind: grooving, diameter: 2}
  threader: {kind: threading}
  part-off: {kind: parting, diameter: 3}

materials:
  aluminium: {price_per_kg: 6.5}
  C45: {price_per_kg: 2.2}
stock_sizes: {flat: [20, 30, 40, 50, 60, 80, 100], bar: [20, 30, 40, 50]}

parts:
  bearing-block:
    cad: bearing-block.step
    material: aluminium
    # `shoptwin features bearing-block.step -o features.html` shows which feature has which name.
    features:
      hole-35-36ne: {fit: H7}
      hole-6-7mre: {fit: H7, position: 0.02, to: hole-35-36ne}
      hole-5-967a: {thread: M6}
      hole-5-967d: {thread: M6}
    first: {name: saw, machines: saw, time: 50s}
    last: {name: deburr, machines: bench, time: 2min}
    notes: Keep the bearing's seat free of scratches.
  drive-shaft:
    cad: drive-shaft.step
    material: C45
    features:
      turned-25-4f7a: {fit: h6, ra: 0.8}
      turned-16-97va: {thread: M16x1.5}
      hole-7-25bb: {thread: M8}

orders:
  B-1: {part: bearing-block, quantity: 40, due: 2027-03-05}
  B-2: {part: bearing-block, quantity: 40, due: 2027-03-08}
  B-3: {part: bearing-block, quantity: 25, due: 2027-03-09}
  S-1: {part: drive-shaft, quantity: 60, due: 2027-03-04}
  S-2: {part: drive-shaft, quantity: 60, due: 2027-03-09}
