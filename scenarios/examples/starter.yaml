# yaml-language-server: $schema=scenario.schema.json
#
# A made-up shop to start from. Change it into yours, a section at a time:
#   shoptwin plan shop.yaml                        how each part is set up
#   shoptwin run shop.yaml --report report.html    when the work is done, and what holds it up
#   shoptwin optimize shop.yaml -o best.yaml       plans that suit the shop better
#   shoptwin validate shop.yaml --with best.yaml -o release.html
# Indent with spaces. Every duration has a unit: 90s, 1.5min, 2h, 3d.
format: 1
name: My shop
start: 2027-01-04 06:00
timezone: Europe/Berlin

calendars:
  days:
    shifts:
      - {days: mon-fri, from: "06:00", to: "14:00"}
    closed: [2027-01-06]            # holidays

crews:
  operators: {count: 3, calendar: days}

machines:
  saw: {calendar: days, crew: operators, setup_time: 10min, load_time: 30s}
  mill:
    count: 2                        # identical machines share one queue
    calendar: days
    crew: operators                 # for changeovers and loading; it cuts by itself
    setup_time: 30min
    load_time: 1min
    tool_change_time: 6s
  five-axis:
    calendar: days
    crew: operators
    setup_time: 45min
    load_time: 1min
    failures: {between: {distribution: exponential, mean: 60h}, repair: 2h}

fixtures:
  vise: {count: 3, setup_time: 10min}

tools:
  face-mill: {}
  drill: {life: 45min, replace_time: 3min}

parts:
  bracket:                          # Shoptwin groups these operations into setups
    clampings:                      # the ways to hold it, and the sides that each lets a tool reach
      upright: {fixture: vise, directions: [+z]}
      sideways: {fixture: vise, directions: [+x]}
      swivel: {fixture: vise, directions: [+z, +x], machines: five-axis}
    operations:
      face: {machines: [mill, five-axis], directions: +z, tools: face-mill, time: 5min}
      side: {machines: [mill, five-axis], directions: +x, tools: face-mill, time: 3min}
      holes: {machines: [mill, five-axis], directions: +z, tools: drill, time: 2min, after: face}
  spacer:                           # a known routing: each step is a setup
    routing:
      - {name: cut, machines: saw, time: 1min}
      - {name: drill, machines: mill, fixture: vise, tools: drill, time: 2min}

orders:
  WO-1: {part: bracket, quantity: 40, due: 2027-01-07}      # a date alone is the end of that day
  WO-2: {part: bracket, quantity: 30, due: 2027-01-12}
  WO-3: {part: spacer, quantity: 60, due: 2027-01-08}

simulation:
  alternates: free                  # a waiting lot may take another machine that can do its setup

# Orders and routings can also come from your ERP's exports (CSV or xlsx):
# tables: {orders: open-orders.csv, routings: routings.xlsx}

what_if:                            # each variant is simulated and compared with the shop above
  second-five-axis: {machines: {five-axis: {count: 2}}}
