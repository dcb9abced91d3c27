// Load against capacity, in a terminal.
#include <algorithm>

#include "reports/explain/capacity_words.hpp"
#include "reports/text/terminal.hpp"

namespace shoptwin {
namespace {

/// Up to so many groups times periods, each has a row with a bar.
constexpr std::size_t kMostBars = 30;
/// Beyond so many groups, only those that are overloaded are shown.
constexpr std::size_t kGroupsInGrid = 14;

/// 20 places up to the capacity, and up to 10 beyond.
std::string bar(const Load& load) {
  const double share = load.available_s > 0 ? load.required_s / load.available_s : load.required_s > 0 ? 1.5 : 0;
  const long filled = std::lround(20 * std::min(share, 1.5));
  std::string text;
  for (long place = 0; place < std::max(20L, filled); ++place) {
    text += place < filled ? "█" : load.available_s > 0 ? "·" : " ";
    if (place == 19) text += "|";
  }
  return text;
}

/// A row for each of the shop's own groups and each period.
Sheet load_bars(const Run& run, const Capacity& capacity) {
  Sheet all = capacity_sheet(run, capacity);
  Sheet sheet{"", all.headers, {}};
  sheet.headers.emplace_back("Required against available");
  for (const GroupId id : most_loaded(run.shop(), capacity, kMostBars)) {
    for (int period = 0; period < capacity.periods(); ++period) {
      std::vector<Cell>& row = sheet.rows.emplace_back(std::move(all.rows[id.index() * capacity.periods() + period]));
      row.push_back(Cell(bar(capacity.loads[id][period])).alarm(capacity.overloaded(run.shop(), id, period)));
      if (period > 0) row[0] = Cell();
    }
  }
  return sheet;
}

/// An overload has a mark, so that it shows without colour and where it rounds to 100.
Cell load_cell(const Load& load, bool is_over) {
  Cell cell = Cell::count(0).alarm(is_over);
  cell.text = load.available_s > 0
                  ? fmt::format("{}{:.0f}/{:3.0f}", is_over ? "!" : "", 100 * load.required_s / load.available_s,
                                100 * load.used_s / load.available_s)
              : is_over ? "!due/  -"
                        : "-";
  return cell;
}

/// A row for each group that is overloaded or among the most loaded, and a column for each period.
Sheet load_grid(const Run& run, const Capacity& capacity) {
  const Shop& shop = run.shop();
  Sheet sheet{"", {"Machine"}, {}};
  for (int period = 0; period < capacity.periods(); ++period)
    sheet.headers.push_back(period_name(run, capacity, period));
  std::size_t overloaded = 0;
  for (const GroupId id : shop.machines.ids()) overloaded += capacity.overloaded_periods(shop, id) > 0 ? 1 : 0;
  for (const GroupId id : most_loaded(shop, capacity, std::max(overloaded, kGroupsInGrid))) {
    std::vector<Cell>& row = sheet.rows.emplace_back(1, shop.machines[id].name);
    for (int period = 0; period < capacity.periods(); ++period)
      row.push_back(load_cell(capacity.loads[id][period], capacity.overloaded(shop, id, period)));
  }
  sheet.left_out = std::ranges::count(shop.machines, false, &MachineGroup::unlimited) - sheet.rows.size();
  return sheet;
}

}  // namespace

std::string Terminal::load(const Run& run, const Capacity& capacity) const {
  if (run.shop().machines.size() * capacity.periods() <= kMostBars)
    return fmt::format("Hours from {}:\n{}", capacity_span_text(run, capacity), table(load_bars(run, capacity)));
  return fmt::format(
      "Load from {}, in percent of the available hours.\n"
      "In !120/ 85, the due dates require 120% (the ! marks an overload), and the simulation used 85%:\n"
      "{}\n"
      "{}",
      capacity_span_text(run, capacity), wide_table(load_grid(run, capacity)), kMoreInReport);
}

}  // namespace shoptwin
