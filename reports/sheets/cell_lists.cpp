// The release pack's lists for pools and magazines: what is loaded when, and which tools go in and out.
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

/// The headers of `lot_cells`, and then the others.
std::vector<std::string> lot_headers(std::initializer_list<std::string> others) {
  std::vector<std::string> headers{"Start", "Machine", "Order", "Lot", "Part", "Step"};
  headers.insert(headers.end(), others);
  return headers;
}

std::vector<Cell> lot_cells(const Run& run, const Stretch& at) {
  const Shop& shop = run.shop();
  std::vector<Cell> cells{without_year(Cell::at(shop.clock, at.start)),
                          shop.machines[GroupId(at.machine)].count > 1 ? Cell::count(at.member + 1) : Cell(),
                          order_name(shop, at)};
  if (at.order >= 0 && at.order < count_of(shop.orders)) {
    const Order& order = shop.orders[OrderId(at.order)];
    const Product& part = shop.parts[order.part];
    cells.insert(cells.end(), {lot_text(order, at.number), part.name,
                               Cell::count(step_number_of(part, run.plans.of(shop, OrderId(at.order)), at.setup))});
  }
  cells.resize(lot_headers({}).size());
  return cells;
}

}  // namespace

Sheet station_sheet(const Run& run, const DispatchList& list) {
  Sheet sheet{
      run.shop().machines[list.machine].name + " station", lot_headers({"Changeovers", "Loading", "Until"}), {}};
  const auto time = [](Duration length) {
    return length > kNoTime ? Cell::of(Cell::Type::duration, seconds(length)) : Cell();
  };
  for (const StationStay& stay : list.station_stays) {
    std::vector<Cell>& row = sheet.rows.emplace_back(lot_cells(run, stay.lot));
    row.insert(row.end(),
               {time(stay.changeover), time(stay.loading), without_year(Cell::at(run.shop().clock, stay.lot.end))});
  }
  return std::move(sheet).tidied();
}

Sheet tool_moves_sheet(const Run& run, const DispatchList& list) {
  Sheet sheet{run.shop().machines[list.machine].name + " magazine", lot_headers({"Take out", "Put in"}), {}};
  for (auto move = list.tool_moves.begin(); move != list.tool_moves.end();) {
    const Stretch& changeover = move->changeover;
    std::vector<std::string> taken_out;
    std::vector<std::string> put_in;
    for (; move != list.tool_moves.end() && move->changeover.start == changeover.start &&
           is_same_lot(move->changeover, changeover);
         ++move)
      (move->copies < 0 ? taken_out : put_in).push_back(copies_text(run.shop(), move->tool, std::abs(move->copies)));
    std::vector<Cell>& row = sheet.rows.emplace_back(lot_cells(run, changeover));
    row.insert(row.end(), {whole_list(taken_out), whole_list(put_in)});
  }
  return std::move(sheet).tidied({"Machine", "Lot", "Part", "Step"});
}

std::string magazine_note(const Run& run, const DispatchList& list) {
  const Shop& shop = run.shop();
  const MachineGroup& group = shop.machines[list.machine];
  std::vector<std::string> tools;
  for (const ToolId tool : group.resident)
    tools.push_back("resident " + copies_text(shop, tool, shop.tools[tool].resident_copies()));
  for (const ToolId tool : group.loaded) tools.push_back(copies_text(shop, tool, shop.tools[tool].copies_loaded()));
  std::string note = fmt::format("This list assumes that {} magazine starts {}.", group.count > 1 ? "each" : "the",
                                 tools.empty() ? "empty" : "with " + whole_list(tools));
  const auto is_partly_done = [&](const Dispatched& turn) { return shop.orders[turn.order].is_amid(turn.setup); };
  if (std::ranges::any_of(list.turns, is_partly_done)) note += " A lot that is partly done has its tools in already.";
  const auto is_counted = [&](const ToolMove& move) { return shop.tools[move.tool].count.has_value(); };
  if (std::ranges::any_of(list.tool_moves, is_counted) && (group.count > 1 || shop.machines.size() > 1))
    note +=
        " A tool of which the shop has few copies may have to be fetched from another machine. That machine's list "
        "does not show it going out.";
  return note;
}

}  // namespace shoptwin
