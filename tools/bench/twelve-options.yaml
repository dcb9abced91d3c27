# Made-up options for the benchmark of `remedy`, on the contract shop of 25 machines.
options:
  first-saturday:
    price: 3600
    calendars:
      first: &first {extra: {from: 2027-03-06 06:00, to: 2027-03-06 14:00}}
      both: *first
  second-saturday:
    price: 3800
    calendars:
      first: &second {extra: {from: 2027-03-13 06:00, to: 2027-03-13 14:00}}
      both: *second
  late-setter: {price: 5200, crews: {setters-2: {count: 2}}}
  late-operator: {price: 4300, crews: {operators-2: {count: 5}}}
  inspector: {price: 4800, crews: {inspectors: {count: 3}}}
  lathe: {price: 8000, machines: {LATHE: {count: 5}}}
  mill-turn: {price: 13000, machines: {MILLTURN: {count: 3}}}
  swiss: {price: 10000, machines: {SWISS: {count: 3}}}
  vertical: {price: 9000, machines: {VMC: {count: 6}}}
  horizontal: {price: 14000, machines: {HMC: {count: 3}}}
  gauge: {price: 3000, machines: {CMM: {count: 3}}}
  tombstone: {price: 1500, fixtures: {tombstone: {count: 2}}}
