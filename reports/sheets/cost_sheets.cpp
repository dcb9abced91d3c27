#include "reports/sheets/cost_sheets.hpp"

#include "scenarios/experiment/order_costs.hpp"

namespace shoptwin {

Sheet order_costs_sheet(const Run& run) {
  const Shop& shop = run.shop();
  Sheet sheet{"Order costs", {"Order", "Customer", "Part", "Quantity", "Own cost"}, {}};
  sheet.headers.insert(sheet.headers.end(), kCostLineLabels.begin(), kCostLineLabels.end());

  if (run.results.order_costs.empty()) return sheet;
  for (const OrderId id : shop.orders.ids()) {
    const Order& order = shop.orders[id];
    std::vector<Cell>& row =
        sheet.rows.emplace_back(std::vector<Cell>{order.name, order.customer, shop.parts[order.part].name,
                                                  Cell::count(order.quantity), Cell::money(run, own_cost(run, id))});
    for (const double line : own_cost_lines(run, id).value_or(CostLines()))
      row.push_back(line > 0 ? Cell::money(run, {line, {}}) : Cell("-"));
  }

  return std::move(sheet).tidied();
}

Sheet cost_of_order_sheet(const Run& run, OrderId order) {
  Sheet sheet{"Order cost", {"Its own cost", has_spread(run) ? "Mean amount" : "Amount"}, {}};
  const CostLines lines = own_cost_lines(run, order).value_or(CostLines());
  for (std::size_t line = 0; line < lines.size(); ++line) {
    if (lines[line] > 0) sheet.rows.push_back({kCostLineLabels[line], Cell::money(run, {lines[line], {}})});
  }
  if (!sheet.rows.empty()) sheet.rows.push_back({"In all", Cell::money(run, {own_cost(run, order).mean, {}})});
  return sheet;
}

}  // namespace shoptwin
