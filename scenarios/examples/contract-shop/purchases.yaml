# What this made-up shop could buy for next year: shoptwin run shop.yaml --with next-year.yaml --with purchases.yaml
options:
  seventh-mill: {price: 150000, write_off: 7y, machines: {MILL3: {count_from: {2027-09-01: 7}}}}
  third-five-axis: {price: 340000, write_off: 7y, machines: {MILL5: {count_from: {2027-11-01: 3}}}}
  sixth-lathe: {price: 120000, write_off: 7y, machines: {TURN: {count_from: {2027-09-01: 6}}}}
