# The next morning's export of the made-up shop.
start: 2027-05-04 06:00
tables:
  orders: {file: orders-tuesday.csv, except: {Status: Closed}}
