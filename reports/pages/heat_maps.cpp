#include "reports/pages/heat_maps.hpp"

#include "reports/sheets/sheet.hpp"

namespace shoptwin {
namespace {

Json heat_cell(const Load& load, double time_s, bool is_over) {
  constexpr double kFull = 0.85;
  constexpr double kHalf = 0.5;
  const double share = load.available_s > 0 ? time_s / load.available_s : 0;
  const char* level = is_over                 ? "over"
                      : load.available_s == 0 ? "shut"
                      : share >= kFull        ? "full"
                      : share >= kHalf        ? "half"
                      : share > 0             ? "light"
                                              : "none";
  const std::string percent = fmt::format("{:.0f}%", is_over ? std::max(101.0, 100 * share) : 100 * share);
  return {{"level", level},
          {"text", load.available_s > 0 ? percent
                   : is_over            ? "due"
                                        : ""},
          {"hint", fmt::format("{:.1f} h available, {:.1f} h required, {:.1f} h used", load.available_s / 3600,
                               load.required_s / 3600, load.used_s / 3600)}};
}

}  // namespace

Json heat_maps(const Run& run, const Capacity& capacity, const std::vector<GroupId>& groups, int periods) {
  const Shop& shop = run.shop();
  Json dates = Json::array();
  for (int period = 0; period < periods; ++period) {
    const std::string date = Cell::on(capacity.date(shop.clock, period)).text;
    dates.push_back(capacity.length == PeriodLength::month ? date.substr(0, 7) : date.substr(5));
  }
  Json maps = Json::array();
  for (const bool by_due_date : {true, false}) {
    Json rows = Json::array();
    for (const GroupId id : groups) {
      Json cells = Json::array();
      for (int period = 0; period < periods; ++period) {
        const Load& load = capacity.loads[id][period];
        cells.push_back(heat_cell(load, by_due_date ? load.required_s : load.used_s,
                                  by_due_date && capacity.overloaded(shop, id, period)));
      }
      rows.push_back({{"machine", shop.machines[id].name}, {"cells", std::move(cells)}});
    }
    maps.push_back({{"caption", by_due_date ? "As the due dates require it" : "As it can really fall"},
                    {"periods", dates},
                    {"rows", std::move(rows)}});
  }
  return groups.empty() ? Json::array() : maps;
}

}  // namespace shoptwin
