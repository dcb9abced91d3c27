#include <algorithm>

#include "planner/words.hpp"
#include "reports/pages/chart_data.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kMostBars = 300'000;
constexpr std::size_t kMostSupplierRows = 30;

/// The stretches that are drawn, by machine and then by time. Past the limit, loading and tool changes are drawn as
/// running; and if that is not enough, the chart ends early.
std::vector<Stretch> bars_of(const Run& run, Json& notes) {
  std::vector<Stretch> bars = unfolded(run.results.timeline);
  std::erase_if(bars, [](const Stretch& one) { return one.state == MachineState::idle; });
  if (bars.size() <= kMostBars) return bars;
  std::vector<Stretch> joined;
  for (Stretch bar : bars) {
    if (bar.state == MachineState::load || bar.state == MachineState::tool_change) bar.state = MachineState::run;
    Stretch longer = bar;
    if (!joined.empty() && joined.back().end == bar.start)
      std::tie(longer.start, longer.end) = std::pair(joined.back().start, joined.back().end);
    if (!joined.empty() && longer == joined.back()) {
      joined.back().end = bar.end;
    } else {
      joined.push_back(bar);
    }
  }
  notes.push_back("To keep the page small, loading and tool changes are drawn as running.");
  if (joined.size() <= kMostBars) return joined;
  std::vector<Instant> starts;
  for (const Stretch& bar : joined) starts.push_back(bar.start);
  std::ranges::nth_element(starts, starts.begin() + kMostBars);
  std::erase_if(joined, [&](const Stretch& bar) { return bar.start >= starts[kMostBars]; });
  notes.push_back(
      fmt::format("The chart ends on {}; the database's timeline goes on.", run.shop().clock.text(starts[kMostBars])));
  return joined;
}

/// From each instant on, what must be added to a time to get the wall clock's as seconds since 1970.
Json clock_shifts(const WallClock& clock, Instant until) {
  std::vector<Instant> changes = clock.changes(until);
  changes.insert(changes.begin(), kNoTime);
  Json shifts = Json::array();
  for (const Instant at : changes)
    shifts.push_back({seconds(at), static_cast<double>(clock.local(at) - LocalTime()) - seconds(at)});
  return shifts;
}

/// What a named order's bar does not show by itself; mostly nothing.
std::string remark_on(const Run& run, const Stretch& bar) {
  const Shop& shop = run.shop();
  if (bar.order < 0 || bar.order >= count_of(shop.orders)) return "";
  const Order& order = shop.orders[OrderId(bar.order)];
  const Setup& setup = run.plans.of(shop, OrderId(bar.order)).at(bar.setup);
  const Duration wait = gap_after(shop.parts[order.part], run.scenario().equipment, setup).wait;
  std::string text = bar.number >= order.lots() ? ", made again" : "";
  if (setup.machine != GroupId(bar.machine)) text += ", in place of " + shop.machines[setup.machine].name;
  if (wait > kNoTime) text += ", then waits " + spoken(wait);
  return text;
}

std::string awaited_text(const Shop& shop, const Stretch& bar) {
  std::vector<std::string> names;
  if (bar.order >= count_of(shop.orders)) return "";
  for (const OrderId id : shop.orders[OrderId(bar.order)].after) names.push_back(shop.orders[id].name);
  return listed(names);
}

}  // namespace

Json gantt_data(const Run& run) {
  const Shop& shop = run.shop();
  Json notes = Json::array();
  if (run.results.timeline_cut) notes.push_back("The stored timeline reached its limit and ends early.");
  const std::vector<Stretch> bars = bars_of(run, notes);
  Json rows = Json::array();
  Json orders = Json::array();
  Json customers = Json::array();
  Json awaited = Json::array();
  std::vector<std::string> remarks{""};
  std::map<std::string, int> remark_numbers{{"", 0}};
  std::map<std::pair<int, int>, int> order_numbers;
  Instant end{1000};
  auto bar = bars.begin();
  for (const GroupId id : shop.machines.ids()) {
    const MachineGroup& group = shop.machines[id];
    const std::size_t first_row = rows.size();
    // A supplier's lots are packed into as few rows as they need.
    std::vector<Instant> row_ends(group.count);
    for (int member = 0; member < group.count; ++member) {
      rows.push_back({{"name", group.count > 1 ? fmt::format("{} {}", group.name, member + 1) : group.name},
                      {"bars", Json::array()}});
    }
    std::size_t row = 0;
    for (int member = -1; bar != bars.end() && GroupId(bar->machine) == id; member = (bar++)->member) {
      if (!group.unlimited) row = bar->member;
      if (group.unlimited && bar->member != member)
        row = std::ranges::find_if(row_ends, [&](Instant at) { return at <= bar->start; }) - row_ends.begin();
      if (group.unlimited && row == kMostSupplierRows) {
        const std::string note =
            fmt::format("At most {} lots at once are drawn for {}.", kMostSupplierRows, group.name);
        if (notes.empty() || notes.back() != note) notes.push_back(note);
        continue;
      }
      if (row == row_ends.size()) {
        row_ends.emplace_back();
        rows.push_back({{"name", group.name}, {"bars", Json::array()}});
      }
      row_ends[row] = bar->end;
      end = std::max(end, bar->end);
      int order = -1;
      if (bar->order >= 0) {
        const auto [entry, is_new] = order_numbers.try_emplace(
            {bar->order, bar->order < count_of(shop.orders) ? 0 : bar->number}, count_of(orders));
        if (is_new) {
          orders.push_back(order_name(shop, *bar));
          awaited.push_back(awaited_text(shop, *bar));
          customers.push_back(bar->order < count_of(shop.orders) ? shop.orders[OrderId(bar->order)].customer : "");
        }
        order = entry->second;
      }
      Json& numbers = rows[first_row + row]["bars"];
      for (const Duration time : {bar->start, bar->end - bar->start}) {
        numbers.push_back(time.count() % 1000 == 0 ? Json(time.count() / 1000) : Json(seconds(time)));
      }
      const auto [remark, is_new] = remark_numbers.try_emplace(remark_on(run, *bar), count_of(remarks));
      if (is_new) remarks.push_back(remark->first);
      for (const int number : {static_cast<int>(bar->state), order, static_cast<int>(bar->setup) + 1, remark->second})
        numbers.push_back(number);
    }
  }
  return {{"end", seconds(end)},
          {"shifts", clock_shifts(shop.clock, end)},
          {"notes", notes},
          {"orders", std::move(orders)},
          {"customers", std::move(customers)},
          {"awaited", std::move(awaited)},
          {"remarks", remarks},
          {"rows", std::move(rows)}};
}

}  // namespace shoptwin
