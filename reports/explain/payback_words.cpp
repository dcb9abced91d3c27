#include "reports/explain/payback_words.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenarios/decide/remedy_words.hpp"
#include "scenarios/experiment/figures.hpp"

namespace shoptwin {
namespace {

std::string when_it_pays_back(const Remedy& remedy, const Shop& shop) {
  const Remedy::Choice& best = remedy.best;
  if (!best.price) return " For a price and a payback time, list what could be bought under `options`.";
  // An answer from an older release has no costs.
  if (best.options.empty() || best.price == 0 || !best.running_cost.mean) return "";
  if (best.payback_s) return fmt::format(" It pays back in {}, if the saving goes on.", payback_text(*best.payback_s));
  const bool has_late_cost = std::ranges::any_of(shop.orders, [](const Order& order) { return order.late_cost > 0; });
  return has_late_cost ? " It does not pay back, because it does not clearly lower the costs."
                       : " It has no payback time, because no order has a `late_cost` to save.";
}

std::string where_it_is_from(const Study& study) {
  if (study.command == "remedy") return "";
  if (study.remedy_run > 0)
    return fmt::format(" This is the answer that `remedy` stored with run {}.", study.remedy_run);
  return " This is from a quick search of the `options`; `shoptwin remedy` searches longer.";
}

}  // namespace

std::string remedy_in_brief(const Study& study, const Run& run, bool is_anything_short) {
  if (!study.remedy) {
    if (!is_anything_short && estimate(run, figure("orders_late")).mean == 0) return "";
    return "To see here what the best remedy costs and when it pays back, list what could be bought under `options`, "
           "each with its price, and run the shop again. Without prices, `shoptwin remedy --objective total-cost` says "
           "what one more of each thing would save.";
  }
  const Run& base = study.runs.front();
  const bool leaves_shortages = is_anything_short && study.remedy->best.price && study.remedy->best.options.empty() &&
                                estimate(base, figure("orders_late")).mean > 0;
  return fmt::format("{}{}{}{}{}", &run == &base ? "" : fmt::format("For the variant {}: ", base.variant.name),
                     study.remedy->explanation.at(0), when_it_pays_back(*study.remedy, base.shop()),
                     leaves_shortages ? " Check that there is an option for each thing that runs short." : "",
                     where_it_is_from(study));
}

}  // namespace shoptwin
