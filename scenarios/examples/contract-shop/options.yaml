# What this made-up shop could buy for the coming weeks, and for how much: shoptwin remedy shop.yaml --with options.yaml
options:
  saturday:
    price: 3600
    calendars:
      early: &saturday {extra: {from: 2027-05-08 06:00, to: 2027-05-08 14:00}}
      two-shifts: *saturday
  late-setter: {price: 5200, crews: {late-setters: {count: 3}}}
  third-inspector: {price: 4800, crews: {inspectors: {count: 3}}}
  third-gauge: {price: 3000, machines: {MEASURE: {count: 3}}}
  hired-mill: {price: 9000, machines: {MILL3: {count: 7}}}
  hired-five-axis: {price: 16000, machines: {MILL5: {count: 3}}}
  bought-mill: {price: 150000, write_off: 7y, machines: {MILL3: {count: 7}}}
