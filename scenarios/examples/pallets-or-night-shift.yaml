# A made-up cell that cannot keep up. Should its horizontal get a pallet pool, or a night shift?
name: Pallets or a night shift
start: 2027-03-01 06:00
calendars:
  two-shifts: {shifts: [{days: mon-fri, from: "06:00", to: "22:00"}]}
  night: {shifts: [{days: mon-fri, from: "22:00", to: "06:00"}]}
crews:
  operators: {count: 2, calendar: two-shifts}
  setter: {calendar: two-shifts}
machines:
  saw: {calendar: two-shifts, crew: operators, load_time: 1min, at_close: fit}
  # It has no calendar, so it cuts for as long as it has a loaded pallet.
  horizontal:
    crew: operators
    setup_crew: setter
    setup_time: 75min
    load_time: 12min
    first_piece: {machine: cmm, time: 25min}
    failures: {between: {distribution: exponential, mean: 90h}, repair: 2h}
  cmm: {calendar: two-shifts, crew: setter, attended: true}
  washer: {calendar: two-shifts, crew: operators, at_close: finish, charge: {pieces: 60, wait: 4h}}
fixtures:
  tombstone: {count: 1}
parts:
  housing:
    routing:
      - {name: saw, machines: saw, time: 4min, send_ahead: 6}
      - {name: mill, machines: horizontal, fixture: tombstone, pieces_per_load: 2, time: 38min}
      - {name: wash, machines: washer, recipe: aluminium, time_per_load: 40min}
  cover:
    routing:
      - {name: saw, machines: saw, time: 3min, send_ahead: 8}
      - {name: mill, machines: horizontal, fixture: tombstone, pieces_per_load: 4, time: 21min}
      - {name: wash, machines: washer, recipe: aluminium, time_per_load: 30min}
orders:
  H-1: {part: housing, quantity: 40, due: 2027-03-03}
  C-1: {part: cover, quantity: 56, due: 2027-03-04}
  H-2: {part: housing, quantity: 48, due: 2027-03-08}
  C-2: {part: cover, quantity: 60, due: 2027-03-09}
  H-3: {part: housing, quantity: 44, due: 2027-03-11}
  C-3: {part: cover, quantity: 52, due: 2027-03-12}
  H-4: {part: housing, quantity: 50, due: 2027-03-16}
simulation: {dispatch: edd}
what_if:
  pallet pool:
    machines: {horizontal: {pallets: 6, pallet_change_time: 30s}}
    fixtures: {tombstone: {count: 6}}
  pallets without more fixtures:
    machines: {horizontal: {pallets: 6, pallet_change_time: 30s}}
  night shift:
    crews: {night-operator: {calendar: night}}
    machines: {horizontal: {crew: [operators, night-operator]}}
