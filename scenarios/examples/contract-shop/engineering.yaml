# What the made-up contract shop needs to quote a part from its CAD model: --with engineering.yaml
quoting: {margin: 25%, overhead_rate: 12, material_markup: 10%, outside_markup: 10%, minimum_price: 150}
materials:
  aluminium: {price_per_kg: 6.5}
  C45: {price_per_kg: 2.2}
stock_sizes: {flat: [20, 30, 40, 50, 60, 80, 100], bar: [20, 30, 40, 50, 60]}
crews:
  early-setters: {hourly_rate: 42}
  late-setters: {hourly_rate: 46}
  early-operators: {hourly_rate: 31}
  late-operators: {hourly_rate: 34}
  inspectors: {hourly_rate: 38}
machines:
  TURN: {kind: lathe, travel: [300, 600], spindle: {rpm: 4000, kw: 15}, rapid: 24000}
  MILL3: {kind: mill, axes: 3, travel: [760, 400, 500], spindle: {rpm: 10000, kw: 15}, rapid: 30000, tool_change_time: 5s}
  MILL5: {kind: mill, axes: 5, travel: [500, 450, 400], spindle: {rpm: 14000, kw: 20}, rapid: 40000, tool_change_time: 4s, index_time: 5s}
# The routings have their own changeovers, so those of new parts come with the fixtures.
fixtures:
  vise: {kind: vise, opening: 160, count: 8, setup_time: 50min}
  plate: {kind: plate, count: 2, setup_time: 70min}
  chuck: {kind: chuck, opening: 200, count: 5, setup_time: 40min}
