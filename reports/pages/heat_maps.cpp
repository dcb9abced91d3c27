#include "reports/pages/heat_maps.hpp"

#include "reports/explain/capacity_words.hpp"

namespace shoptwin {
namespace {

Json heat_cell(const Load& load, double time_s, bool is_over) {
  const double share = load.available_s > 0 ? time_s / load.available_s : 0;
  const std::string percent = fmt::format("{:.0f}%", is_over ? std::max(101.0, 100 * share) : 100 * share);
  return {{"level", heat_level(share, load.available_s > 0, is_over)},
          {"text", load.available_s > 0 ? percent
                   : is_over            ? "due"
                                        : ""},
          {"hint", fmt::format("{:.1f} h available, {:.1f} h required, {:.1f} h used", load.available_s / 3600,
                               load.required_s / 3600, load.used_s / 3600)}};
}

/// Of the periods from `first` up to `end`.
Json heat_map(const Run& run, const Capacity& capacity, const std::vector<GroupId>& groups, int first, int end,
              bool by_due_date) {
  const Shop& shop = run.shop();
  Json dates = Json::array();
  for (int period = first; period < end; ++period) {
    const std::string name = period_name(run, capacity, period);
    dates.push_back(capacity.length == PeriodLength::month ? name : name.substr(name.find('-') + 1));
  }
  Json rows = Json::array();
  for (const GroupId id : groups) {
    Json cells = Json::array();
    for (int period = first; period < end; ++period) {
      const Load& load = capacity.loads[id][period];
      cells.push_back(heat_cell(load, by_due_date ? load.required_s : load.used_s,
                                by_due_date && capacity.overloaded(shop, id, period)));
    }
    rows.push_back({{"machine", shop.machines[id].name}, {"cells", std::move(cells)}});
  }
  std::string caption = by_due_date ? "Hours that the due dates require" : "Hours worked in the simulation";
  if (first > 0) caption += ", from " + period_name(run, capacity, first);
  return {{"caption", caption}, {"periods", std::move(dates)}, {"rows", std::move(rows)}};
}

}  // namespace

const char* heat_level(double share, bool has_hours, bool is_over) {
  constexpr double kHalf = 0.5;
  return is_over                ? "over"
         : !has_hours           ? "shut"
         : share >= kTightShare ? "full"
         : share >= kHalf       ? "half"
         : share > 0            ? "light"
                                : "none";
}

Json heat_maps(const Run& run, const Capacity& capacity, const std::vector<GroupId>& groups, int periods) {
  // More would run off the edge of a printed page.
  constexpr int kMostColumns = 20;
  Json maps = Json::array();
  for (const bool by_due_date : {true, false}) {
    // The plan has those months already.
    if (by_due_date && capacity.is_led_by_plan() && capacity.length == PeriodLength::month) continue;
    for (int first = 0; first < periods && !groups.empty(); first += kMostColumns)
      maps.push_back(heat_map(run, capacity, groups, first, std::min(first + kMostColumns, periods), by_due_date));
  }
  return maps;
}

}  // namespace shoptwin
