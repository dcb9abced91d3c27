# A made-up shop whose standard times are 30% off. Its log has three months of confirmations, with typical booking errors.
# tools/bench/known_shop.py makes such shops.
name: A shop and its log
timezone: Europe/Berlin
calendars:
  days: {shifts: [{days: mon-fri, from: "07:00", to: "16:00", breaks: [{from: "12:00", to: "12:30"}]}]}
  two-shifts: {shifts: [{days: mon-fri, from: "06:00", to: "22:00"}]}
  from-sunday: {shifts: [{days: sun-thu, from: "07:00", to: "23:00"}]}
machines:
  Saw 1: {count: 1, calendar: days}
  Lathe 2: {count: 2, calendar: two-shifts}
  Mill 3: {count: 1, calendar: from-sunday}
  Grinder 4: {count: 1, calendar: two-shifts}
  Bench 5: {count: 3, calendar: days}
parts:
  shaft:
    routing:
      - {name: Turning, machines: Lathe 2, setup_time: 540min, time: 47.8min}
      - {name: Grinding, machines: Grinder 4, setup_time: 74min, time: 2.5min}
      - {name: Packing, machines: Bench 5, setup_time: 212min, time: 4.6min}
  flange:
    routing:
      - {name: Sawing, machines: Saw 1, setup_time: 101min, time: 3.1min}
      - {name: Milling, machines: Mill 3, setup_time: 199min, time: 6.9min}
      - {name: Grinding, machines: Grinder 4, setup_time: 74min, time: 2.4min}
      - {name: Packing, machines: Bench 5, setup_time: 95min, time: 3.4min}
  housing:
    routing:
      - {name: Sawing, machines: Saw 1, setup_time: 110min, time: 4.1min}
      - {name: Milling, machines: Mill 3, setup_time: 45min, time: 2.1min}
      - {name: Grinding, machines: Grinder 4, setup_time: 152min, time: 2.8min}
      - {name: Packing, machines: Bench 5, setup_time: 173min, time: 7.8min}
  bush:
    routing:
      - {name: Milling, machines: Mill 3, setup_time: 98min, time: 3.2min}
      - {name: Grinding, machines: Grinder 4, setup_time: 156min, time: 3.3min}
      - {name: Packing, machines: Bench 5, setup_time: 150min, time: 4.9min}
tables:
  actuals: {file: confirmations.csv, done_at: Packing}
