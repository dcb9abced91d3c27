# A made-up contract shop, read from Monday's exports. For the next day: --with tuesday.yaml
name: Contract shop
start: 2027-05-03 06:00
timezone: Europe/Berlin
currency: EUR
calendars:
  early: {shifts: [{days: mon-fri, from: "06:00", to: "14:00"}]}
  late: {shifts: [{days: mon-fri, from: "14:00", to: "22:00"}]}
  two-shifts: {shifts: [{days: mon-fri, from: "06:00", to: "22:00"}]}
  supplier: {shifts: [{days: mon-fri, from: "07:00", to: "15:00"}]}
crews:
  early-setters: {count: 3, calendar: early}
  late-setters: {count: 2, calendar: late}
  early-operators: {count: 7, calendar: early}
  late-operators: {count: 4, calendar: late}
  inspectors: {count: 2, calendar: early}
machines:
  CUTOFF: {count: 2, calendar: early, crew: early-operators, load_time: 15s, hourly_rate: 35}
  TURN: &cnc
    count: 5
    calendar: two-shifts
    crew: [early-operators, late-operators]
    setup_crew: [early-setters, late-setters]
    load_time: 30s
    hourly_rate: 70
    failures: {between: {distribution: exponential, mean: 240h}, repair: {distribution: lognormal, mean: 5h, sd: 4h}}
  BARFEED: {<<: *cnc, count: 3, load_time: 0, hourly_rate: 80}
  MILL3: {<<: *cnc, count: 6, load_time: 50s, hourly_rate: 85}
  MILL5: {<<: *cnc, count: 2, load_time: 2min, hourly_rate: 140}
  GRIND: {count: 2, calendar: early, crew: early-operators, attended: true, hourly_rate: 75}
  BENCH: {count: 3, calendar: early, crew: early-operators, attended: true, hourly_rate: 45}
  MEASURE: {count: 2, calendar: early, crew: inspectors, attended: true, hourly_rate: 65}
  HARDEN: {count: unlimited, calendar: supplier}
  COAT: {count: unlimited, calendar: supplier}
simulation: {dispatch: edd, move_time: 20min, alternates: free}
tables:
  orders: {file: orders-monday.csv, except: {Status: Closed}}
  routings: routings.csv
