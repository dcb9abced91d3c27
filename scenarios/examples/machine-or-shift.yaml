# The made-up job shop's five-axis machine is its bottleneck. Buy a second one, or run a night shift?
include: job-shop.yaml
name: Another machine, or another shift?

what_if:
  # A second machine is little use without a second set of the tooling that goes with it.
  second-machine-alone:
    machines: {five-axis: {count: 2}}
  second-machine-with-tooling:
    machines: {five-axis: {count: 2}}
    fixtures: {centring-vise: {count: 2}}
    tools: {boring-head: {count: 2}}
  night-shift:
    calendars:
      nights: {shifts: [{days: mon-fri, from: "22:00", to: "06:00"}]}
      three-shifts: {shifts: [{days: mon-fri, from: "06:00", to: "06:00"}]}
    crews: {night-operator: {calendar: nights}}
    machines:
      five-axis:
        calendar: three-shifts
        crew: [early-operators, late-operators, night-operator]
        setup_crew: [setters, late-operators, night-operator]
