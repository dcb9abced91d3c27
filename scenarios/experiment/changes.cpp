#include "scenarios/experiment/changes.hpp"

#include <unordered_map>

#include "planner/core/sorting.hpp"

namespace shoptwin {
namespace {

OrderChange::Side side_of(const Run& run, OrderId id, Duration shift) {
  const OrderFigures figures = order_figures(run, id);
  const std::optional<double> mean_s = figures.completion_s.mean;
  return {&run.shop().orders[id], mean_s ? std::optional(*mean_s + seconds(shift)) : std::nullopt,
          figures.median == kNever ? kNever : figures.median + shift, figures.on_time.mean,
          falls_short(run, figures.on_time.mean)};
}

OrderChange::Kind kind_of(const OrderChange& change) {
  using enum OrderChange::Kind;
  if (change.a.order == nullptr) return added;
  if (change.b.order == nullptr) return gone;
  if (change.b.at_risk && !change.a.at_risk) return late;
  // One that is open and not yet due at the horizon is not known to be safe.
  if (change.a.at_risk && !change.b.at_risk && change.b.on_time) return safe;
  return change.b.median > change.a.median ? later : change.b.median < change.a.median ? earlier : same;
}

}  // namespace

Duration starts_later(const Run& a, const Run& b) {
  return a.shop().clock.instant_in_utc(LocalTime()) - b.shop().clock.instant_in_utc(LocalTime());
}

std::vector<OrderChange> order_changes(const Run& a, const Run& b) {
  const Duration shift = -starts_later(a, b);
  std::vector<OrderChange> changes;
  std::unordered_map<std::string_view, std::size_t> places;
  for (const OrderId id : b.shop().orders.ids()) {
    places[b.shop().orders[id].name] = changes.size();
    changes.emplace_back().b = side_of(b, id, kNoTime);
  }
  for (const OrderId id : a.shop().orders.ids()) {
    const auto place = places.find(a.shop().orders[id].name);
    OrderChange& change = place != places.end() ? changes[place->second] : changes.emplace_back();
    // With more or fewer pieces in its period, the same name stands for another forecast order, which is new.
    const Order& old = a.shop().orders[id];
    const Order* now = change.b.order;
    if (!old.is_forecast || now == nullptr || (now->quantity == old.quantity && now->due == old.due + shift))
      change.a = side_of(a, id, shift);
  }
  for (OrderChange& change : changes) change.kind = kind_of(change);
  // An order that crosses the horizon moves further than any other, and a new one that is at risk comes before the
  // rest.
  sort_stably(changes, {}, [](const OrderChange& one) {
    return std::tuple(one.kind, one.order().is_forecast, -std::chrono::abs(one.shown_slip().value_or(kNever)),
                      !one.b.at_risk);
  });
  return changes;
}

}  // namespace shoptwin
