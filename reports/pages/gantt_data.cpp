#include <algorithm>

#include "reports/pages/bar_notes.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kMostBars = 300'000;
constexpr std::size_t kMostSupplierRows = 150;

/// The rows of each machine of a pool. Any other machine has one.
enum class PoolRow { spindle, station };
constexpr std::array<const char*, 2> kPoolRowNames{" spindle", " station"};

int rows_of_machine(const MachineGroup& group) { return group.pool > 0 ? count_of(kPoolRowNames) : 1; }

/// The stretches of the machines and the loading stations that are not idle, folded. In a pool, `member` is the row
/// within its group.
std::vector<Stretch> stretches_by_row(const Run& run) {
  std::vector<Stretch> folded;
  const auto add = [&](const std::vector<Stretch>& timeline, PoolRow row) {
    for (Stretch one : timeline) {
      if (one.state == MachineState::idle) continue;
      one.member = one.member * rows_of_machine(run.shop().machines[GroupId(one.machine)]) + static_cast<int>(row);
      folded.push_back(one);
    }
  };
  add(run.results.timeline, PoolRow::spindle);
  add(run.results.station_timeline, PoolRow::station);
  return folded;
}

bool is_at_station(const Shop& shop, const Stretch& bar) {
  return bar.member % rows_of_machine(shop.machines[GroupId(bar.machine)]) == static_cast<int>(PoolRow::station);
}

std::string row_name(const MachineGroup& group, int row) {
  const int rows = rows_of_machine(group);
  return (group.count > 1 ? fmt::format("{} {}", group.name, row / rows + 1) : group.name) +
         (group.pool > 0 ? kPoolRowNames[row % rows] : "");
}

/// Adds the bars of one row, with loading and tool changes as running, and joins those that then touch.
void add_joined(const Shop& shop, const std::vector<Stretch>& row, std::vector<Stretch>& joined) {
  for (Stretch bar : row) {
    if ((bar.state == MachineState::load && !is_at_station(shop, bar)) || bar.state == MachineState::tool_change)
      bar.state = MachineState::run;
    Stretch longer = bar;
    if (!joined.empty() && joined.back().end == bar.start)
      std::tie(longer.start, longer.end) = std::pair(joined.back().start, joined.back().end);
    if (!joined.empty() && longer == joined.back()) {
      joined.back().end = bar.end;
    } else {
      joined.push_back(bar);
    }
  }
}

/// The stretches that are drawn, by machine and then by time. Past the limit, loading and tool changes are drawn as
/// running; and if that is not enough, the chart ends early.
std::vector<Stretch> bars_of(const Run& run, Json& notes) {
  std::vector<Stretch> folded = stretches_by_row(run);
  std::size_t all = 0;
  for (const Stretch& one : folded) all += one.times;
  if (all <= kMostBars) return unfolded(folded);
  // Row by row, because all the stretches of a long run would take hundreds of megabytes when unfolded.
  const auto row_of = [](const Stretch& one) { return std::pair(one.machine, one.member); };
  std::ranges::sort(folded, {}, row_of);
  std::vector<Stretch> joined;
  for (auto first = folded.begin(); first != folded.end();) {
    const auto end = std::ranges::upper_bound(first, folded.end(), row_of(*first), {}, row_of);
    add_joined(run.shop(), unfolded({first, end}), joined);
    first = end;
  }
  notes.push_back("To keep the page small, loading and tool changes are drawn as running.");
  if (joined.size() <= kMostBars) return joined;
  std::vector<Instant> starts;
  for (const Stretch& bar : joined) starts.push_back(bar.start);
  std::ranges::nth_element(starts, starts.begin() + kMostBars);
  std::erase_if(joined, [&](const Stretch& bar) { return bar.start >= starts[kMostBars]; });
  notes.push_back(fmt::format("The chart ends on {}; the rest of the schedule is in the database.",
                              run.shop().clock.text(starts[kMostBars])));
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

}  // namespace

Json gantt_data(const Run& run) {
  const Shop& shop = run.shop();
  Json notes = Json::array();
  if (run.results.timeline_cut) notes.push_back("The schedule was too long to store in full, so the chart ends early.");
  const std::vector<Stretch> bars = bars_of(run, notes);
  Json rows = Json::array();
  BarNotes bar_notes(run);
  Instant end{1000};
  auto bar = bars.begin();
  for (const GroupId id : shop.machines.ids()) {
    const MachineGroup& group = shop.machines[id];
    const std::size_t first_row = rows.size();
    // A supplier's lots are packed into as few rows as they need.
    std::vector<Instant> row_ends(group.count * rows_of_machine(group));
    for (int row = 0; row < count_of(row_ends); ++row) {
      rows.push_back({{"name", row_name(group, row)}, {"supplier", group.unlimited}, {"bars", Json::array()}});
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
        rows.push_back({{"name", group.name}, {"supplier", true}, {"bars", Json::array()}});
      }
      row_ends[row] = bar->end;
      end = std::max(end, bar->end);
      const int order = bar_notes.order_of(*bar);
      Json& numbers = rows[first_row + row]["bars"];
      for (const Duration time : {bar->start, bar->end - bar->start}) {
        numbers.push_back(time.count() % 1000 == 0 ? Json(time.count() / 1000) : Json(seconds(time)));
      }
      for (const int number : {static_cast<int>(bar->state), order, static_cast<int>(bar->setup) + 1,
                               bar_notes.remark_on(*bar, is_at_station(shop, *bar))})
        numbers.push_back(number);
    }
  }
  Json gantt{
      {"end", seconds(end)}, {"shifts", clock_shifts(shop.clock, end)}, {"notes", notes}, {"rows", std::move(rows)}};
  std::move(bar_notes).add_to(gantt);
  return gantt;
}

}  // namespace shoptwin
