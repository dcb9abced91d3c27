#include "scenarios/experiment/monthly_capacity.hpp"

#include <algorithm>
#include <cmath>

#include "planner/core/sorting.hpp"
#include "scenarios/experiment/monthly_loads.hpp"
#include "scenarios/experiment/scaled_forecast.hpp"
#include "scenarios/experiment/tool_stock.hpp"

namespace shoptwin {
namespace {

/// Sums of decimal seconds gather binary dust, and a month that is just full must not come out as short.
constexpr double kDustOfAMonthS = 0.5;
/// A part of a month with fewer days than this is not judged by itself, because one large order would decide it.
constexpr Duration kShortestMonth = 14 * kDay;

Period whole_month(const WallClock& clock, cctz::civil_month month) {
  return {clock.instant(LocalTime(month)), clock.instant(LocalTime(month + 1))};
}

/// From the window's first month to the last that has work or a forecast, and not beyond any horizon.
std::vector<Month> months_of(const Scenario& scenario, cctz::civil_month last) {
  const Shop& shop = scenario.shop;
  for (const ForecastTotal& total : scenario.forecast)
    last = std::max(last, cctz::civil_month(total.period.end_day() - 1));
  std::vector<Month> months;
  for (cctz::civil_month name(shop.clock.local(shop.warmup)); months.empty() || name <= last; ++name) {
    const Period whole = whole_month(shop.clock, name);
    if (!months.empty() && whole.from >= shop.horizon) break;
    months.push_back({name, {std::max(whole.from, shop.warmup), std::min(whole.to, shop.horizon)}});
  }
  const auto is_stub = [&](const Month& one) {
    return months.size() > 1 && one.span.to - one.span.from < kShortestMonth;
  };
  if (is_stub(months.front())) {
    months[1].span.from = months.front().span.from;
    months.erase(months.begin());
  }
  if (is_stub(months.back())) {
    months[months.size() - 2].span.to = months.back().span.to;
    months.pop_back();
  }
  return months;
}

/// Only the simulation knows how much of a tool's life is thrown away, so its replacements are what is shared out, by
/// each month's cutting. `expected_wear_s` is the cutting that they stand for.
ToolMonths tool_months(const Run& run, ToolId tool, const std::vector<double>& wear_s, double expected_wear_s) {
  const std::optional<int> on_hand = run.shop().tools[tool].on_hand;
  const auto replaced = static_cast<double>(tools_needed(run, tool));
  ToolMonths months{tool, {}, {}};
  double worn_s = 0;
  std::int64_t used = 0;
  for (const double more_s : wear_s) {
    worn_s += more_s;
    const std::int64_t before =
        std::exchange(used, std::llround(expected_wear_s > 0 ? replaced * worn_s / expected_wear_s : replaced));
    months.used_up.push_back(used - before);
    if (on_hand) months.to_buy.push_back(std::clamp<std::int64_t>(used - *on_hand, 0, used - before));
  }
  return months;
}

Outlook outlook_of(const Run& run, MonthlyLoads loads, const Table<ToolId, std::vector<double>>& expected_wear_s) {
  Outlook outlook{std::move(loads.resources), {}};
  for (const ToolId id : run.shop().tools.ids()) {
    double all_s = 0;
    for (const double some_s : expected_wear_s[id]) all_s += some_s;
    if (run.shop().tools[id].life) outlook.tools.push_back(tool_months(run, id, loads.wear_s[id], all_s));
  }
  return outlook;
}

}  // namespace

bool Month::is_whole(const WallClock& clock) const {
  const LocalDate first(name);
  return LocalDate(clock.local(span.from)) == first && span.to == whole_month(clock, name).to;
}

double MonthLoad::share() const {
  if (capacity_s() <= 0) return is_short() ? HUGE_VAL : 0;
  return is_short() ? required_s() / capacity_s() : std::min(1.0, required_s() / capacity_s());
}

bool MonthLoad::is_short() const { return required_s() > capacity_s() + kDustOfAMonthS; }

bool MonthLoad::is_short_with_overdue_work() const { return required_s() + overdue_s > capacity_s() + kDustOfAMonthS; }

std::optional<int> MonthLoad::needed() const {
  constexpr double kMostNeeded = 1e9;
  if (required_s() <= kDustOfAMonthS) return 0;
  if (of_each_s <= 0) return std::nullopt;
  return static_cast<int>(std::min(kMostNeeded, std::ceil((required_s() - kDustOfAMonthS) / of_each_s)));
}

std::optional<int> ResourceMonths::first_short() const {
  const auto first = std::ranges::find_if(months, &MonthLoad::is_short);
  return first != months.end() ? std::optional(static_cast<int>(first - months.begin())) : std::nullopt;
}

int ResourceMonths::months_short() const {
  return static_cast<int>(std::ranges::count_if(months, &MonthLoad::is_short));
}

int ResourceMonths::peak() const {
  return static_cast<int>(std::ranges::max_element(months, {}, &MonthLoad::share) - months.begin());
}

int ResourceMonths::neediest() const {
  const auto need = [](const MonthLoad& one) {
    // A month without any hours says nothing of the number.
    const double all = one.of_each_s > 0 ? one.required_s() / one.of_each_s : 0;
    return std::tuple(one.is_short(), one.of_each_s > 0, one.is_short() ? all - one.count : all);
  };
  return static_cast<int>(std::ranges::max_element(months, {}, need) - months.begin());
}

std::optional<int> ToolMonths::first_short() const {
  const auto first = std::ranges::find_if(to_buy, [](std::int64_t some) { return some > 0; });
  return first != to_buy.end() ? std::optional(static_cast<int>(first - to_buy.begin())) : std::nullopt;
}

std::optional<std::size_t> Outlook::fullest() const {
  const auto peak_share = [](const ResourceMonths& one) { return one.months[one.peak()].share(); };
  const auto found = std::ranges::max_element(resources, {}, peak_share);
  if (found == resources.end() || peak_share(*found) == 0) return std::nullopt;
  return found - resources.begin();
}

std::vector<std::size_t> Outlook::shortages() const {
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < resources.size(); ++place) {
    if (resources[place].first_short()) places.push_back(place);
  }
  sort_stably(places, {}, [&](std::size_t place) {
    const ResourceMonths& one = resources[place];
    return std::pair(one.first_short(), -one.months[one.peak()].share());
  });
  return places;
}

std::vector<std::size_t> MonthlyCapacity::tight() const {
  std::vector<std::size_t> places = expected.shortages();
  const auto add = [&](std::size_t place) {
    if (!contains(places, place)) places.push_back(place);
  };
  if (more) std::ranges::for_each(more->shortages(), add);
  for (std::size_t place = 0; place < expected.resources.size(); ++place) {
    if (expected.resources[place].is_tight()) add(place);
  }
  return places;
}

std::vector<std::size_t> MonthlyCapacity::charted() const {
  // More would make a report slow to open.
  constexpr std::size_t kMostCharts = 100;
  std::vector<std::size_t> places = tight();
  if (const std::optional<std::size_t> fullest = expected.fullest(); places.empty() && fullest)
    places.push_back(*fullest);
  places.resize(std::min(places.size(), kMostCharts));
  return places;
}

MonthlyCapacity monthly_capacity_of(const Run& run) {
  MonthlyCapacity plan;
  LoadLayer layer(run);
  std::optional<LaidWork> work(std::in_place, run.shop(), layer);
  plan.months = months_of(run.scenario(), work->last_month());
  const MonthlySupply supply = monthly_supply(run, layer, plan.months);
  const MonthlyLoads expected = work->loads(supply);
  work.reset();
  plan.expected = outlook_of(run, expected, expected.wear_s);
  plan.has_forecast = !run.scenario().forecast.empty();
  if (!plan.has_forecast) return plan;

  const auto scaled_by = [&](double factor) {
    const Run scaled = with_scaled_forecast(run, factor);
    LoadLayer its_layer(scaled, layer.hours);
    return outlook_of(run, LaidWork(scaled.shop(), its_layer).loads(supply), expected.wear_s);
  };
  try {
    Outlook more = scaled_by(1 + kForecastMargin);
    plan.less = scaled_by(1 - kForecastMargin);
    plan.more = std::move(more);
  } catch (const InputError& error) {
    plan.obstacle = error.diagnostics.front().message;
  }
  return plan;
}

}  // namespace shoptwin
