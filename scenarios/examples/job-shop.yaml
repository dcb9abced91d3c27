# A made-up job shop. Every milled part takes the fewest setups on the five-axis machine or the only tombstone, so the
# plans with the fewest setups leave the two three-axis mills nearly idle. `shoptwin optimize` finds better ones.
format: 1
name: Job shop, January
include: [job-shop-floor.yaml, job-shop-parts.yaml]
start: 2027-01-04 06:00
timezone: Europe/Berlin

orders:
  WO-1001: {part: housing, quantity: 24, due: 2027-01-06}
  WO-1002: {part: bracket, quantity: 80, due: 2027-01-07}
  WO-1003: {part: shaft, quantity: 60, due: 2027-01-07, at_setup: 2, pieces_done: 14}
  WO-1004: {part: manifold, quantity: 32, due: 2027-01-07}
  WO-1005: {part: cover, quantity: 60, due: 2027-01-08}
  WO-1006: {part: flange, quantity: 50, due: 2027-01-08}
  WO-1007: {part: housing, quantity: 36, lot_size: 18, due: 2027-01-11}
  WO-1008: {part: bracket, quantity: 60, release: 2027-01-06, due: 2027-01-11}
  WO-1009: {part: shaft, quantity: 90, lot_size: 45, due: 2027-01-12}
  WO-1010: {part: manifold, quantity: 40, release: 2027-01-07, due: 2027-01-12}
  WO-1011: {part: cover, quantity: 40, release: 2027-01-07, due: 2027-01-13}
  WO-1012: {part: flange, quantity: 40, release: 2027-01-08, due: 2027-01-13}

simulation:
  dispatch: edd
  move_time: 15min
