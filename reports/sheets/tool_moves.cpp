// The part of the release pack that says which tools go into the magazines, and which come out.
#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/explain/step_words.hpp"
#include "reports/sheets/pack.hpp"

namespace shoptwin {
namespace {

/// "D8", or with its sisters "D8 (3 copies)".
std::string copies_text(const Shop& shop, ToolId tool, int copies) {
  return copies > 1 ? fmt::format("{} ({} copies)", shop.tools[tool].name, copies) : shop.tools[tool].name;
}

/// Every name, however many there are, because the floor works from them.
std::string whole_list(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : ", ") + name;
  return text;
}

bool is_same_changeover(const Stretch& a, const Stretch& b) {
  const auto identity = [](const Stretch& one) {
    return std::tuple(one.member, one.start, one.order, one.number, +one.setup);
  };
  return identity(a) == identity(b);
}

std::vector<Cell> changeover_cells(const Run& run, const Stretch& at) {
  const Shop& shop = run.shop();
  std::vector<Cell> cells{without_year(Cell::at(shop.clock, at.start)),
                          shop.machines[GroupId(at.machine)].count > 1 ? Cell::count(at.member + 1) : Cell(),
                          at.order < 0 ? "for another machine" : order_name(shop, at),
                          "",
                          "",
                          ""};
  if (at.order < 0 || at.order >= count_of(shop.orders)) return cells;
  const Order& order = shop.orders[OrderId(at.order)];
  const Product& part = shop.parts[order.part];
  cells.resize(cells.size() - 3);
  cells.insert(
      cells.end(),
      {order.lots() > 1 && at.number < order.lots() ? fmt::format("{} of {}", at.number + 1, order.lots()) : "",
       part.name, Cell::count(step_number_of(part, run.plans.of(shop, OrderId(at.order)), at.setup))});
  return cells;
}

}  // namespace

Sheet tool_moves_sheet(const Run& run, const DispatchList& list) {
  Sheet sheet{run.shop().machines[list.machine].name + " magazine",
              {"Start", "Machine", "Order", "Lot", "Part", "Step", "Take out", "Put in"},
              {}};
  for (auto move = list.tool_moves.begin(); move != list.tool_moves.end();) {
    const Stretch& changeover = move->changeover;
    std::vector<std::string> taken_out;
    std::vector<std::string> put_in;
    for (; move != list.tool_moves.end() && is_same_changeover(move->changeover, changeover); ++move)
      (move->copies < 0 ? taken_out : put_in).push_back(copies_text(run.shop(), move->tool, std::abs(move->copies)));
    std::vector<Cell>& row = sheet.rows.emplace_back(changeover_cells(run, changeover));
    row.insert(row.end(), {whole_list(taken_out), whole_list(put_in)});
  }
  return std::move(sheet).tidied({"Machine", "Lot", "Part", "Step"});
}

std::string first_tools_text(const Shop& shop, GroupId machine) {
  const MachineGroup& group = shop.machines[machine];
  std::vector<std::string> resident;
  for (const ToolId tool : group.resident)
    resident.push_back(copies_text(shop, tool, shop.tools[tool].resident_copies()));
  std::vector<std::string> loaded;
  for (const ToolId tool : group.loaded) loaded.push_back(copies_text(shop, tool, shop.tools[tool].copies_loaded()));
  std::vector<std::string> parts;
  if (!resident.empty()) parts.push_back("the resident tools " + whole_list(resident));
  if (!loaded.empty()) parts.push_back(whole_list(loaded));
  return fmt::format("The list takes it that at the start {} magazine holds {}.", group.count > 1 ? "each" : "the",
                     parts.empty() ? "no tools" : listed(parts, "and also"));
}

}  // namespace shoptwin
