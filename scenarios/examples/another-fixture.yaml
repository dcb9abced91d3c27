# With a second five-axis machine in the made-up job shop, which fixtures are worth buying?
include: job-shop.yaml
name: Another fixture?

machines: {five-axis: {count: 2}}

sweep:
  fixtures.centring-vise.count: [1, 2, 3]
  fixtures.tombstone.count: [1, 2]
