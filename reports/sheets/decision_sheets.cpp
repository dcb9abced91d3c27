#include "reports/sheets/sheets.hpp"
#include "scenarios/decide/harm.hpp"
#include "scenarios/decide/remedy_words.hpp"

namespace shoptwin {

using Type = Cell::Type;

Sheet endangered_sheet(const Study& study) {
  Sheet sheet{"Endangered",
              {"Endangered", "Customer", "Due", "On time before", "On time after",
               has_spread(study.runs.back()) ? "Mean delay" : "Delay"},
              {}};
  sheet.plain_headers = {{"Endangered", "Endangered order"},
                         {"On time before", "On time without the new order"},
                         {"On time after", "With it"}};
  const auto share = [](std::optional<double> value) {
    Cell cell = Cell::of(Type::share, {value, {}});
    if (value) cell.text = fmt::format("{:.0f}%", 100 * *value);
    return cell;
  };
  for (const Endangered& one : endangered_by(study)) {
    sheet.rows.push_back(
        {one.name, one.order != nullptr ? one.order->customer : "",
         Cell::due(study.runs.back().shop().clock, one.order != nullptr ? one.order->due : kNever).brief(),
         share(one.on_time_before), share(one.on_time_after).alarm(true),
         Cell::of(Type::duration, {one.delay_s, {}}, true)});
  }
  return std::move(sheet).tidied();
}

Sheet front_sheet(const Remedy& remedy, const Run& base) {
  Sheet sheet{"Price against lateness", {"Price", "Orders late", "Tardiness", "Choice", "Options"}, {}};
  for (const Remedy::Choice& one : remedy.front) {
    sheet.rows.push_back({Cell::money(base, {one.price, {}}), Cell::of(Type::count, one.orders_late),
                          Cell::of(Type::duration, one.tardiness_s), one.options == remedy.best.options ? "best" : "",
                          choice_text(one)});
  }
  return sheet;
}

Sheet helps_sheet(const Remedy& remedy, const Run& base) {
  Sheet sheet{"What each helps alone", {"Alone", "Price", "Orders late", "Tardiness", "Clear?"}, {}};
  sheet.plain_headers = {{"Alone", "Option by itself"},
                         {"Orders late", "Change in orders late"},
                         {"Tardiness", "Change in tardiness"},
                         {"Clear?", kClearHeading}};
  for (const Remedy::Choice& one : remedy.helps) {
    const Estimate& change = remedy.objective == ShopObjective::late ? one.orders_late : one.tardiness_s;
    const bool is_same = change.mean == 0 && change.ci95.value_or(0) == 0;
    sheet.rows.push_back({choice_text(one), Cell::money(base, {one.price, {}}),
                          Cell::of(Type::count, one.orders_late, true), Cell::of(Type::duration, one.tardiness_s, true),
                          is_same                               ? "same"
                          : distinguishable(base, base, change) ? "yes"
                                                                : "no"});
  }
  return std::move(sheet).tidied();
}

}  // namespace shoptwin
