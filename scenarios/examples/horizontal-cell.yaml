# A made-up horizontal cell that is manned for twelve hours every day. It should run through the night, and stops long before morning.
# What would help most: more pallets, a larger magazine, or sister tools?
name: Horizontal cell
start: 2027-03-01 06:00
calendars:
  long-days: {shifts: [{days: mon-sun, from: "06:00", to: "18:00"}]}
  mornings: {shifts: [{days: mon-sun, from: "06:00", to: "14:00"}]}
crews:
  operator: {calendar: long-days}
  setter: {calendar: long-days}
  boring-specialist: {calendar: mornings}
machines:
  saw: {calendar: long-days, crew: operator}
  # It has no calendar, so it cuts for as long as it has a loaded pallet and a sharp tool.
  horizontal:
    pool: 6
    magazine: 18
    resident: [probe]
    crew: operator
    setup_crew: setter
    setup_time: 20min
    tool_load_time: 2min
    load_time: 4min
    pallet_change_time: 30s
    tool_change_time: 6s
fixtures:
  angle-plate: {count: 4, mount_time: 10min}
  tombstone: {count: 3, faces: 2, mount_time: 15min}
tools:
  probe: {}
  face-mill-80: {life: 20h, replace_time: 8min, price: 64}
  face-mill-50: {}
  rougher-20: {life: 180min, replace_time: 4min, price: 95, on_hand: 12}
  end-mill-12: {}
  end-mill-8: {}
  spot-drill: {}
  drill-5: {}
  drill-6.8: {life: 150min, replace_time: 3min, price: 38, on_hand: 20}
  drill-8.5: {}
  drill-14: {}
  drill-22: {}
  tap-M6: {}
  tap-M8: {}
  tap-M10: {}
  reamer-15: {}
  boring-bar-40: {}
  boring-bar-62: {}
  thread-mill: {}
  chamfer-mill: {}
parts:
  gear-housing:
    routing:
      - name: mill
        machines: horizontal
        fixture: angle-plate
        prepare_time: 20min
        setup_crew: boring-specialist
        tool_set: {probe: 1min, face-mill-80: 9min, rougher-20: 24min, boring-bar-62: 14min, spot-drill: 3min, drill-6.8: 12min, tap-M8: 8min}
  pump-body:
    routing:
      - name: mill
        machines: horizontal
        fixture: angle-plate
        prepare_time: 15min
        tool_set: {probe: 1min, face-mill-80: 7min, rougher-20: 20min, drill-22: 6min, boring-bar-40: 12min, drill-8.5: 9min, tap-M10: 7min}
  manifold:
    routing:
      - {name: saw, machines: saw, time: 3min}
      - name: mill
        machines: horizontal
        fixture: tombstone
        tool_set: {face-mill-50: 4min, spot-drill: 2min, drill-6.8: 10min, drill-14: 7min, reamer-15: 4min, thread-mill: 7min}
  bracket:
    routing:
      - {name: saw, machines: saw, time: 2min}
      - name: mill
        machines: horizontal
        fixture: tombstone
        pieces_per_load: 2
        tool_set: {face-mill-50: 2min, end-mill-12: 5min, end-mill-8: 3min, drill-5: 2min, tap-M6: 2min, chamfer-mill: 1min}
orders:
  G-1: {part: gear-housing, quantity: 7, release: 2027-03-01, due: 2027-03-04}
  M-1: {part: manifold, quantity: 14, release: 2027-03-01, due: 2027-03-04}
  P-1: {part: pump-body, quantity: 14, release: 2027-03-01, due: 2027-03-04}
  B-1: {part: bracket, quantity: 20, release: 2027-03-01, due: 2027-03-04}
  G-2: {part: gear-housing, quantity: 9, release: 2027-03-03, due: 2027-03-06, material_date: 2027-03-03 10:00}
  M-2: {part: manifold, quantity: 16, release: 2027-03-03, due: 2027-03-06}
  P-2: {part: pump-body, quantity: 10, release: 2027-03-03, due: 2027-03-06}
  B-2: {part: bracket, quantity: 22, release: 2027-03-03, due: 2027-03-06}
  G-3: {part: gear-housing, quantity: 11, release: 2027-03-05, due: 2027-03-08}
  M-3: {part: manifold, quantity: 12, release: 2027-03-05, due: 2027-03-08}
  P-3: {part: pump-body, quantity: 12, release: 2027-03-05, due: 2027-03-08}
  B-3: {part: bracket, quantity: 24, release: 2027-03-05, due: 2027-03-08}
  G-4: {part: gear-housing, quantity: 7, release: 2027-03-07, due: 2027-03-10}
  M-4: {part: manifold, quantity: 14, release: 2027-03-07, due: 2027-03-10}
  P-4: {part: pump-body, quantity: 14, release: 2027-03-07, due: 2027-03-10}
  B-4: {part: bracket, quantity: 20, release: 2027-03-07, due: 2027-03-10}
simulation: {dispatch: edd}
what_if:
  more pallets:
    machines: {horizontal: {pool: 12}}
  larger magazine:
    machines: {horizontal: {magazine: 30}}
  # Each sister takes a pocket, which the tools of the other pallets then lack.
  sisters:
    tools: {rougher-20: {sisters: 1}, drill-6.8: {sisters: 1}}
  all three:
    machines: {horizontal: {pool: 12, magazine: 30}}
    tools: {rougher-20: {sisters: 1}, drill-6.8: {sisters: 1}}
