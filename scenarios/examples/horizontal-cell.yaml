# A made-up horizontal cell that should run through the night, and stops long before morning.
# What would help most: more pallets, a larger magazine, or sister tools?
name: Horizontal cell
start: 2027-03-01 06:00
calendars:
  two-shifts: {shifts: [{days: mon-fri, from: "06:00", to: "22:00"}]}
  days: {shifts: [{days: mon-fri, from: "06:00", to: "14:00"}]}
crews:
  operator: {calendar: two-shifts}
  setter: {calendar: two-shifts}
  boring-specialist: {calendar: days}
machines:
  saw: {calendar: two-shifts, crew: operator}
  # It has no calendar, so it cuts for as long as it has a loaded pallet and a sharp tool.
  horizontal:
    pool: 6
    magazine: 14
    resident: [probe]
    crew: operator
    setup_crew: setter
    setup_time: 20min
    tool_load_time: 2min
    load_time: 4min
    pallet_change_time: 30s
    tool_change_time: 6s
    prove_out_time: 5min
fixtures:
  angle-plate: {count: 12, mount_time: 10min}
  tombstone: {count: 6, faces: 2, mount_time: 15min}
tools:
  probe: {}
  face-mill-80: {life: 20h, replace_time: 8min, price: 64}
  face-mill-50: {}
  rougher-20: {life: 200min, replace_time: 4min, price: 95, on_hand: 12}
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
  G-1: {part: gear-housing, quantity: 20, due: 2027-03-04}
  M-1: {part: manifold, quantity: 30, due: 2027-03-04}
  P-1: {part: pump-body, quantity: 24, due: 2027-03-08}
  B-1: {part: bracket, quantity: 60, due: 2027-03-08}
  G-2: {part: gear-housing, quantity: 24, due: 2027-03-11, material_date: 2027-03-05 10:00}
  M-2: {part: manifold, quantity: 36, due: 2027-03-11}
  P-2: {part: pump-body, quantity: 28, due: 2027-03-15}
  B-2: {part: bracket, quantity: 80, due: 2027-03-16}
  G-3: {part: gear-housing, quantity: 22, due: 2027-03-18}
  M-3: {part: manifold, quantity: 40, due: 2027-03-18}
  P-3: {part: pump-body, quantity: 26, due: 2027-03-22}
  B-3: {part: bracket, quantity: 70, due: 2027-03-23}
simulation: {dispatch: edd}
what_if:
  more pallets:
    machines: {horizontal: {pool: 12}}
  larger magazine:
    machines: {horizontal: {magazine: 30}}
  sisters:
    tools: {rougher-20: {sisters: 2}, drill-6.8: {sisters: 2}}
  all three:
    machines: {horizontal: {pool: 12, magazine: 30}}
    tools: {rougher-20: {sisters: 2}, drill-6.8: {sisters: 2}}
