#include <algorithm>

#include "reports/sheets/sheets.hpp"
#include "scenarios/decide/endangered.hpp"
#include "scenarios/decide/remedy_words.hpp"

namespace shoptwin {

using Type = Cell::Type;

namespace {

Cell money_change_cell(const Run& base, const Estimate& change) {
  return Cell::of(Type::money, change, true, base.scenario().currency);
}

Cell payback_cell(const Remedy::Choice& choice) {
  Cell cell = Cell::of(Type::duration, {choice.payback_s, {}});
  if (choice.payback_s) cell.text = payback_text(*choice.payback_s);
  return cell;
}

/// The total cost is shown only where it is the objective, and the payback only where something pays back.
Sheet without_idle_columns(Sheet sheet, const Remedy& remedy, const std::vector<Remedy::Choice>& choices) {
  if (remedy.objective != ShopObjective::cost) sheet = std::move(sheet).without("Total cost");
  if (!remedy.best.running_cost.mean) sheet = std::move(sheet).without("Running cost");
  const bool pays_back =
      std::ranges::any_of(choices, [](const Remedy::Choice& one) { return one.payback_s.has_value(); });
  return pays_back ? std::move(sheet) : std::move(sheet).without("Payback");
}

}  // namespace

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
  Sheet sheet{"Price against lateness",
              {"Price", "Running cost", "Orders late", "Tardiness", "Total cost", "Payback", "Choice", "Options"},
              {}};
  if (remedy.objective == ShopObjective::cost) sheet.plain_title = "Price against total cost";
  for (const Remedy::Choice& one : remedy.front) {
    sheet.rows.push_back({Cell::money(base, {one.price, {}}), money_change_cell(base, one.running_cost),
                          Cell::of(Type::count, one.orders_late), Cell::of(Type::duration, one.tardiness_s),
                          Cell::money(base, one.total_cost), payback_cell(one),
                          one.options == remedy.best.options ? "best" : "", choice_text(one)});
  }
  return without_idle_columns(std::move(sheet), remedy, remedy.front);
}

Sheet helps_sheet(const Remedy& remedy, const Run& base) {
  Sheet sheet{"What each helps alone",
              {"Alone", "Price", "Running cost", "Orders late", "Tardiness", "Total cost", "Payback", "Clear?"},
              {}};
  sheet.plain_headers = {{"Alone", "Option by itself"},
                         {"Orders late", "Change in orders late"},
                         {"Tardiness", "Change in tardiness"},
                         {"Total cost", "Change in total cost"},
                         {"Clear?", kClearHeading}};
  for (const Remedy::Choice& one : remedy.helps) {
    const Estimate& change = one.of(remedy.objective);
    const bool is_same = change.mean == 0 && change.ci95.value_or(0) == 0;
    sheet.rows.push_back({choice_text(one), Cell::money(base, {one.price, {}}),
                          money_change_cell(base, one.running_cost), Cell::of(Type::count, one.orders_late, true),
                          Cell::of(Type::duration, one.tardiness_s, true), money_change_cell(base, one.total_cost),
                          payback_cell(one),
                          is_same                               ? "same"
                          : distinguishable(base, base, change) ? "yes"
                                                                : "no"});
  }
  return without_idle_columns(std::move(sheet), remedy, remedy.helps).tidied();
}

}  // namespace shoptwin
