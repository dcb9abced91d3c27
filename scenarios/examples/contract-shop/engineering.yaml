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
tools:
  face-50: {kind: face-mill, diameter: 50, life: 6h, price: 60}
  mill-12: {kind: end-mill, diameter: 12, reach: 45, life: 5h, price: 55}
  mill-8: {kind: end-mill, diameter: 8, reach: 30, life: 4h, price: 35}
  spot-6: {kind: spot-drill, diameter: 6, life: 8h, price: 20}
  drill-4: {kind: drill, diameter: 4, reach: 36, life: 2h, price: 12}
  drill-5: {kind: drill, diameter: 5, reach: 40, life: 2h, price: 14}
  drill-6: {kind: drill, diameter: 6, reach: 60, life: 2h, price: 18}
  drill-9: {kind: drill, diameter: 9, reach: 60, life: 3h, price: 24}
  tap-M6: {kind: tap, diameter: 6, life: 90min, price: 22}
  boring-head: {kind: boring-bar, diameter: 25, reach: 80, life: 4h, price: 15}
