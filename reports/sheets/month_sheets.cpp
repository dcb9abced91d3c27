#include "reports/sheets/month_sheets.hpp"

#include <fmt/format.h>

#include "reports/explain/month_words.hpp"

namespace shoptwin {
namespace {

std::string kind_name(const ResourceMonths& resource) {
  return std::string(kResourceKindNames[static_cast<std::size_t>(resource.kind)]);
}

Cell share_cell(const MonthLoad& load) {
  if (load.capacity_s() <= 0) return Cell(load.is_short() ? "no hours" : "-").alarm(load.is_short());
  Cell cell = Cell::of(Cell::Type::share, load.share()).alarm(load.is_short());
  cell.text = share_text(load);
  return cell;
}

Cell needed_cell(const MonthLoad& load) {
  const std::optional<int> needed = load.needed();
  return (needed ? Cell::count(*needed) : Cell("?")).alarm(load.is_short());
}

Cell mean_count_cell(const MonthLoad& load) {
  Cell cell = Cell::of(Cell::Type::count, load.count);
  cell.text = mean_count_text(load.count);
  return cell;
}

Cell first_short_cell(const MonthlyCapacity& plan, const ResourceMonths& resource) {
  const std::optional<int> first = resource.first_short();
  return first ? Cell(month_name(plan.months[*first])).alarm(true) : Cell("never");
}

Sheet with_a_column_for_each_month(const MonthlyCapacity& plan, const char* title, std::vector<std::string> headers) {
  for (const Month& month : plan.months) headers.push_back(month_key(month));
  return {title, std::move(headers), {}};
}

Sheet resources_by_month(const MonthlyCapacity& plan, const std::vector<std::size_t>& places, const char* title,
                         Cell (*cell_of)(const MonthLoad&)) {
  Sheet sheet = with_a_column_for_each_month(plan, title, {"Resource"});
  for (const std::size_t place : places) {
    const ResourceMonths& resource = plan.expected.resources[place];
    std::vector<Cell>& row = sheet.rows.emplace_back(1, resource_title(resource));
    for (const MonthLoad& load : resource.months) row.push_back(cell_of(load));
  }
  return sheet;
}

/// The levels of demand besides the forecast, each with its words.
std::vector<std::pair<const Outlook*, std::string>> other_outlooks(const MonthlyCapacity& plan) {
  if (!plan.more || !plan.less) return {};
  return {{&*plan.more, margin_text("more")}, {&*plan.less, margin_text("less")}};
}

}  // namespace

Sheet shortages_sheet(const MonthlyCapacity& plan, const std::vector<std::size_t>& places) {
  Sheet sheet{"Shortages", {"Resource", "First short", "Months short", "Worst month", "Load", "Has", "Needs"}, {}};
  for (const auto& [outlook, words] : other_outlooks(plan)) {
    sheet.headers.insert(sheet.headers.end(), {"First short with " + words, "Needs with " + words});
    sheet.plain_headers["First short with " + words] = words + ": first short";
    sheet.plain_headers["Needs with " + words] = "Needs at worst";
  }
  for (const std::size_t place : places) {
    const ResourceMonths& resource = plan.expected.resources[place];
    const MonthLoad& worst = resource.months[resource.neediest()];
    std::vector<Cell>& row = sheet.rows.emplace_back(std::vector<Cell>{
        resource_title(resource), first_short_cell(plan, resource), Cell::count(resource.months_short()),
        month_name(plan.months[resource.neediest()]), share_cell(worst), mean_count_cell(worst), needed_cell(worst)});
    for (const auto& [outlook, words] : other_outlooks(plan)) {
      const ResourceMonths& other = outlook->resources[place];
      row.insert(row.end(), {first_short_cell(plan, other), needed_cell(other.months[other.neediest()])});
    }
  }
  return sheet;
}

std::vector<std::size_t> tight_ones_first(const MonthlyCapacity& plan) {
  std::vector<std::size_t> places = plan.tight();
  const std::vector<std::size_t> tight = places;
  for (std::size_t place = 0; place < plan.expected.resources.size(); ++place) {
    if (!contains(tight, place)) places.push_back(place);
  }
  return places;
}

Sheet months_sheet(const MonthlyCapacity& plan) {
  Sheet sheet{"Months",
              {"Resource", "Kind", "Month", "Firm", "Forecast", "Required", "Overdue", "Capacity", "Load", "Has",
               "Needs", "Short"},
              {}};
  const auto others = other_outlooks(plan);
  for (const auto& [outlook, words] : others)
    sheet.headers.insert(sheet.headers.end(), {"Required with " + words, "Needs with " + words});
  const auto in_hours = [](double time_s) { return Cell::of(Cell::Type::hours, time_s); };
  for (std::size_t place = 0; place < plan.expected.resources.size(); ++place) {
    const ResourceMonths& resource = plan.expected.resources[place];
    for (std::size_t month = 0; month < plan.months.size(); ++month) {
      const MonthLoad& load = resource.months[month];
      std::vector<Cell>& row = sheet.rows.emplace_back(std::vector<Cell>{
          resource.name, kind_name(resource), month_key(plan.months[month]), in_hours(load.firm_s),
          in_hours(load.forecast_s), in_hours(load.required_s()), in_hours(load.overdue_s), in_hours(load.capacity_s()),
          share_cell(load), mean_count_cell(load), needed_cell(load), load.is_short() ? "yes" : "no"});
      for (const auto& [outlook, words] : others) {
        const MonthLoad& other = outlook->resources[place].months[month];
        row.insert(row.end(), {in_hours(other.required_s()), needed_cell(other)});
      }
    }
  }
  return sheet;
}

Sheet monthly_load_sheet(const MonthlyCapacity& plan, const std::vector<std::size_t>& places) {
  return resources_by_month(plan, places, "Load by month", share_cell);
}

Sheet monthly_need_sheet(const MonthlyCapacity& plan, const std::vector<std::size_t>& places) {
  return resources_by_month(plan, places, "Needed by month", needed_cell);
}

Sheet monthly_tools_sheet(const Run& run, const MonthlyCapacity& plan) {
  Sheet sheet = with_a_column_for_each_month(plan, "Tools by month", {"Tool", "What", "In stock", "In all"});
  for (const ToolMonths& months : plan.expected.tools) {
    if (months.all_used_up() == 0) continue;
    const Tool& tool = run.shop().tools[months.tool];
    std::vector<Cell>& used = sheet.rows.emplace_back(
        std::vector<Cell>{tool.name, "used up", tool.on_hand ? Cell::count(*tool.on_hand) : Cell("-"),
                          Cell::count(months.all_used_up())});
    for (const std::int64_t some : months.used_up) used.push_back(Cell::count(some));
    if (!tool.on_hand) continue;
    std::vector<Cell>& bought = sheet.rows.emplace_back(
        std::vector<Cell>{tool.name, "to buy", "", Cell::count(months.all_to_buy()).alarm(months.all_to_buy() > 0)});
    for (const std::int64_t some : months.to_buy) bought.push_back(Cell::count(some).alarm(some > 0));
  }
  return sheet;
}

}  // namespace shoptwin
