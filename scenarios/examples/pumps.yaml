# A made-up pump works, that shows what can happen between machines: moves, waits, a supplier, scrap, rework and assembly.
name: Pump works
start: 2027-02-01 06:00
calendars:
  days: {shifts: [{days: mon-fri, from: "06:00", to: "14:30", breaks: [{from: "10:00", to: "10:30"}]}]}
  office: {shifts: [{days: mon-fri, from: "08:00", to: "16:00"}]}
machines:
  new-lathe: {calendar: days, setup_time: 30min}
  old-lathe: {calendar: days, setup_time: 30min, efficiency: 75%}
  mill: {calendar: days, setup_time: 45min}
  hardener: {count: unlimited, calendar: office}
  booth: {calendar: days}
  bench: {calendar: days}
parts:
  shaft:
    routing:
      - {name: turn, machines: [new-lathe, old-lathe], time: 14min, move_time: 2h}
      - {name: harden, machines: hardener, lead_days: 3, scrap: 1%}
  impeller:
    routing:
      - {name: turn, machines: [new-lathe, old-lathe], time: 20min, scrap: 4%}
  body:
    routing:
      - {name: mill, machines: mill, time: 25min, rework: {share: 10%, time: 15min}}
      - {name: paint, machines: booth, time: 4min, wait_time: 16h}
  pump:
    routing:
      - {name: assemble, machines: bench, time: 18min}
orders:
  PUMPS: {part: pump, quantity: 40, due: 2027-02-12, after: [SHAFTS, IMPELLERS, BODIES]}
  SHAFTS: {part: shaft, quantity: 40}
  IMPELLERS: {part: impeller, quantity: 40}
  BODIES: {part: body, quantity: 40}
simulation: {alternates: free, remake: true, dispatch: edd, move_time: 15min}
what_if:
  one-lathe: {simulation: {alternates: never}}
