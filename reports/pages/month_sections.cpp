#include "reports/pages/month_sections.hpp"

#include <fmt/format.h>

#include <functional>

#include "reports/explain/month_words.hpp"
#include "reports/files/embedded.hpp"
#include "reports/pages/heat_maps.hpp"
#include "reports/pages/page_template.hpp"
#include "reports/sheets/month_sheets.hpp"

namespace shoptwin {
namespace {

/// More would not fit across a printed page.
constexpr int kMonthsAcross = 25;
/// What fits on the first printed page.
constexpr std::size_t kShortagesOnFirstPage = 10;
/// A page stays quick to open; the workbook has every row and month.
constexpr std::size_t kMostCellsOfAGrid = 12'000;

/// A table with a column for each month.
struct MonthGrid {
  struct Entry {
    std::string text;
    const char* level = "";
    std::string hint{};
  };
  struct Row {
    std::string title;
    std::string aside;  ///< Stands between the title and the months.
    std::vector<Entry> entries{};
  };

  std::string aside_header;
  std::vector<Row> rows{};
};

/// The months from `first` up to `end`, as HTML.
std::string grid_html(const MonthlyCapacity& plan, const MonthGrid& grid, int first, int end) {
  Json years = Json::array();
  Json months = Json::array();
  for (int place = first; place < end; ++place) {
    const Month& month = plan.months[place];
    if (years.empty() || years.back()["year"] != month.name.year())
      years.push_back({{"year", month.name.year()}, {"months", 0}});
    years.back()["months"] = years.back()["months"].get<int>() + 1;
    months.push_back(month_abbreviation(month));
  }
  Json rows = Json::array();
  for (const MonthGrid::Row& row : grid.rows) {
    Json cells = Json::array();
    for (const MonthGrid::Entry& one : std::span(row.entries).subspan(first, end - first))
      cells.push_back({{"text", one.text}, {"level", one.level}, {"hint", one.hint}});
    rows.push_back({{"title", row.title}, {"aside", row.aside}, {"cells", std::move(cells)}});
  }
  return fill_text(embedded("month-grid.html"), {{"years", std::move(years)},
                                                 {"months", std::move(months)},
                                                 {"aside_header", grid.aside_header},
                                                 {"rows", std::move(rows)}});
}

/// False without rows. Too many months go on in further tables, which are all about equally wide.
Json grid_values(const MonthlyCapacity& plan, MonthGrid grid) {
  if (grid.rows.empty()) return false;
  const int months = count_of(grid.rows.front().entries);
  const std::size_t most_rows = std::max<std::size_t>(1, kMostCellsOfAGrid / plan.months.size());
  const std::size_t left_out = grid.rows.size() - std::min(grid.rows.size(), most_rows);
  grid.rows.resize(grid.rows.size() - left_out);
  const int tables = (months - 1) / kMonthsAcross + 1;
  const int across = (months - 1) / tables + 1;
  std::string html;
  for (int first = 0; first < months; first += across)
    html += grid_html(plan, grid, first, std::min(months, first + across));
  return {{"table", html}, {"left_out", left_out > 0 ? Json(left_out) : Json(false)}};
}

std::string hours_hint(const MonthLoad& load) {
  const auto in_hours = [](double time_s) { return hours(from_seconds(time_s)); };
  return fmt::format("{:.0f} h firm and {:.0f} h forecast, against a capacity of {:.0f} h", in_hours(load.firm_s),
                     in_hours(load.forecast_s), in_hours(load.capacity_s()));
}

/// "3", or "2–3" where the count changes.
std::string counts_text(const ResourceMonths& resource) {
  const auto [least, most] = std::ranges::minmax(resource.months, {}, &MonthLoad::count);
  if (least.count == most.count) return mean_count_text(least.count);
  return fmt::format("{:.0f}–{:.0f}", std::floor(least.count), std::ceil(most.count));
}

/// A row for each resource, coloured by the load that `shown` leaves of each month.
MonthGrid resources_grid(const MonthlyCapacity& plan, std::string (*text_of)(const MonthLoad&),
                         const std::function<MonthLoad(MonthLoad)>& shown = std::identity()) {
  MonthGrid grid{"Has"};
  for (const std::size_t place : tight_ones_first(plan)) {
    const ResourceMonths& resource = plan.expected.resources[place];
    MonthGrid::Row& row = grid.rows.emplace_back(MonthGrid::Row{resource_title(resource), counts_text(resource)});
    for (const MonthLoad& whole : resource.months) {
      const MonthLoad load = shown(whole);
      row.entries.push_back(
          {text_of(load), heat_level(load.share(), load.capacity_s() > 0, load.is_short()), hours_hint(whole)});
    }
  }
  return grid;
}

std::string bare_percent(const MonthLoad& load) {
  if (load.capacity_s() <= 0) return load.is_short() ? "due" : "";
  const std::string text = share_text(load);
  return text.substr(0, text.size() - 1);
}

std::string needed_text(const MonthLoad& load) {
  const std::optional<int> needed = load.needed();
  return needed ? std::to_string(*needed) : "?";
}

/// Up to the last month that has any firm work.
MonthGrid firm_grid(const MonthlyCapacity& plan) {
  std::size_t months = 0;
  for (const ResourceMonths& resource : plan.expected.resources) {
    for (std::size_t month = months; month < resource.months.size(); ++month)
      months = resource.months[month].firm_s > 0 ? month + 1 : months;
  }
  if (!plan.has_forecast || months == 0) return {};
  MonthGrid grid = resources_grid(plan, bare_percent, [](MonthLoad load) {
    load.forecast_s = 0;
    return load;
  });
  for (MonthGrid::Row& row : grid.rows) row.entries.resize(months);
  return grid;
}

MonthGrid tools_grid(const Run& run, const MonthlyCapacity& plan) {
  const Sheet sheet = monthly_tools_sheet(run, plan);
  MonthGrid grid{"In all"};
  for (const std::vector<Cell>& cells : sheet.rows) {
    const auto& [tool, what, stock, in_all] = std::tie(cells[0], cells[1], cells[2], cells[3]);
    const std::string of_stock = stock.value ? fmt::format(" ({} in stock)", stock.text) : "";
    MonthGrid::Row& row =
        grid.rows.emplace_back(MonthGrid::Row{fmt::format("{}: {}{}", tool.text, what.text, of_stock), in_all.text});
    for (const Cell& cell : std::span(cells).last(plan.months.size()))
      row.entries.push_back({cell.text, cell.alarming ? "over" : cell.value > 0 ? "light" : "none"});
  }
  return grid;
}

}  // namespace

Json months_values(const Study& study, const Run& run, const MonthlyCapacity& plan) {
  return {{"span", months_span_text(plan)},
          {"sentences", plan_sentences(study, run, plan)},
          {"shortages", table_values(shortages_sheet(plan, plan.tight()).first(kShortagesOnFirstPage))},
          {"note", months_note(run, plan)},
          {"load", grid_values(plan, resources_grid(plan, bare_percent))},
          {"need", grid_values(plan, resources_grid(plan, needed_text))},
          {"firm", grid_values(plan, firm_grid(plan))},
          {"tool_grid", grid_values(plan, tools_grid(run, plan))}};
}

Json months_chart_data(const MonthlyCapacity& plan) {
  Json names = Json::array();
  for (const Month& month : plan.months) names.push_back(Json::array({month_abbreviation(month), month.name.year()}));
  Json resources = Json::array();
  for (const std::size_t place : plan.charted()) {
    const auto in_hours = [&](const Outlook& outlook, auto time_s) {
      Json each = Json::array();
      for (const MonthLoad& load : outlook.resources[place].months)
        each.push_back(std::round(10 * hours(from_seconds(std::invoke(time_s, load)))) / 10);
      return each;
    };
    resources.push_back({{"name", resource_title(plan.expected.resources[place])},
                         {"firm", in_hours(plan.expected, &MonthLoad::firm_s)},
                         {"forecast", in_hours(plan.expected, &MonthLoad::forecast_s)},
                         {"overdue", in_hours(plan.expected, &MonthLoad::overdue_s)},
                         {"capacity", in_hours(plan.expected, &MonthLoad::capacity_s)},
                         {"more", plan.more ? in_hours(*plan.more, &MonthLoad::required_s) : Json::array()},
                         {"less", plan.less ? in_hours(*plan.less, &MonthLoad::required_s) : Json::array()}});
  }
  return {{"names", std::move(names)},
          {"resources", std::move(resources)},
          {"moreLabel", margin_text("more")},
          {"lessLabel", margin_text("less")}};
}

}  // namespace shoptwin
