# A customer of the made-up job shop wants 20 housings by Friday. Can we take the order, and which orders suffer?
# To see each order's chance of being on time in one variant: shoptwin report --variant rush -o rush.html
include: job-shop.yaml
name: Can we take the rush order?

what_if:
  rush:
    orders: &rush
      RUSH-1: {part: housing, quantity: 20, release: 2027-01-05, due: 2027-01-08, priority: 1}
  rush-with-saturday:
    orders: *rush
    calendars:
      early: &saturday {extra: [{from: 2027-01-09 06:00, to: 2027-01-09 14:00}]}
      two-shifts: *saturday
