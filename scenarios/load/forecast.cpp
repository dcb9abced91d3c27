#include "scenarios/load/forecast.hpp"

#include "planner/core/words.hpp"
#include "scenarios/load/variants.hpp"

namespace shoptwin {

Document without_forecast(const Document& document, Problems& problems) {
  const Node* demand = document.root().find("demand");
  if (demand == nullptr) return document;
  // Its warnings would be about orders that are not simulated, or come again when the rest is read.
  Problems unheard;
  const Variant whole = read_base(document, unheard);
  const auto forecast = std::ranges::count_if(whole.scenario->shop.orders, &Order::is_forecast);
  if (forecast > 0) {
    problems.warning(demand->key_origin(), "the forecast is left out ({} from `demand`); --with-demand counts it too",
                     counted(forecast, "order"));
  }
  return document.without_demand();
}

}  // namespace shoptwin
