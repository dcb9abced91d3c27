# A made-up shop whose orders and routings come as an ERP system exports them.
name: Orders from the ERP
start: 2027-01-04 07:00
calendars:
  days: {shifts: [{days: mon-fri, from: "07:00", to: "15:30"}]}
machines:
  SAW: {calendar: days}
  LATHE: {calendar: days, count: 2}
  MILL: {calendar: days}
tables:
  orders: erp-orders.csv
  routings: erp-routings.csv
simulation: {dispatch: edd}
