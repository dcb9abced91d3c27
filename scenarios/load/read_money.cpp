// The keys that price an order: `quoting`, and a part's `material_cost` and `one_time_cost`.
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

constexpr double kMostMarkupPercent = 10'000;

/// The mean over all days, closed ones too, because a `daily_cost` is paid on those as well.
double open_hours_a_day(const Calendar& calendar) {
  constexpr int kDaysAWeek = 7;
  const double in_ordinary_week = hours(calendar.working_day()) * calendar.working_days_a_week();
  // A calendar may have nothing but `extra` hours, and so no ordinary week.
  constexpr int kDaysAYear = 365;
  return in_ordinary_week > 0 ? in_ordinary_week / kDaysAWeek
                              : hours(calendar.open_time({kNoTime, kDaysAYear * kDay})) / kDaysAYear;
}

}  // namespace

void read_part_costs(Reading& reading, const Value& entry, PartId id) {
  Product& part = reading.shop.parts[id];
  part.material_cost = entry["material_cost"].number(0, kMostMoney);
  part.one_time_cost = read_money(entry["one_time_cost"]);
  const auto model = reading.scenario.cad_records.find(id);
  if (!part.material_cost && model != reading.scenario.cad_records.end()) part.material_cost = model->second.stock_cost;
}

void read_quoting(Reading& reading) {
  const Value entry = reading.root["quoting"].with_keys("quoting");
  Quoting& quoting = reading.scenario.quoting;
  quoting.margin = entry["margin"].share(0, kMostMarkupPercent).value_or(0);
  if (quoting.margin >= 1) {
    entry["margin"].refuse(fmt::format(
        "leaves nothing for the cost, because the margin is a share of the price; give less than 100%. To add {:.4g}% "
        "to the cost, give {:.4g}%",
        100 * quoting.margin, 100 * quoting.margin / (1 + quoting.margin)));
  }
  quoting.material_markup = entry["material_markup"].share(0, kMostMarkupPercent).value_or(0);
  quoting.outside_markup = entry["outside_markup"].share(0, kMostMarkupPercent).value_or(0);
  quoting.minimum_price = read_money(entry["minimum_price"]);

  Shop& shop = reading.shop;
  for (const Crew& crew : shop.crews) shop.wages.add(crew.hourly_rate);
  const double overhead_rate = read_money(entry["overhead_rate"]);
  for (MachineGroup& group : shop.machines) {
    // A supplier's hours are not the shop's, and carry none of its overhead.
    if (group.unlimited) continue;
    const double open_hours = group.daily_cost > 0 ? open_hours_a_day(shop.calendars[group.calendar]) : 0;
    group.overhead_rate = overhead_rate + (open_hours > 0 ? group.daily_cost / open_hours : 0);
  }
}

}  // namespace shoptwin
