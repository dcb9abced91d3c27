#include "sim/engine/releases.hpp"

#include <algorithm>

namespace shoptwin {

Releases::Releases(FloorState& floor) : floor_(floor) {
  const auto& orders = floor.shop.orders;
  for (const OrderId id : floor.schedule.orders()) unreleased_.push_back(id);
  std::ranges::reverse(unreleased_);
  const auto release = [&](OrderId id) { return std::max(orders[id].release, kNoTime); };
  if (!std::ranges::is_sorted(unreleased_, std::greater(), release)) {
    std::ranges::stable_sort(unreleased_, std::greater(), release);
  }
  if (floor.schedule.alone) return;
  for (const Arrivals& stream : floor.shop.arrivals) {
    streams_.push_back({key_for(floor.key ^ name_key(stream.pattern.name), Purpose::stream)});
    plan_arrival(count_of(streams_) - 1);
  }
}

std::optional<OpenOrder> Releases::next_named() {
  if (unreleased_.empty()) return std::nullopt;
  const OrderId id = unreleased_.back();
  const Order& terms = floor_.shop.orders[id];
  if (terms.release > floor_.now) {
    floor_.clock.set(terms.release, {Event::Kind::release, 0});
    return std::nullopt;
  }
  unreleased_.pop_back();
  return OpenOrder{.terms = &terms,
                   .named = id,
                   .source = static_cast<int>(id.index()),
                   .route = floor_.schedule.route_of(id),
                   .release = terms.release,
                   .due = terms.due,
                   .key = key_for(floor_.key ^ name_key(terms.name), Purpose::order),
                   .outcome = {.scrapped = terms.lost}};
}

void Releases::plan_arrival(int stream) {
  Stream& state = streams_[stream];
  state.next += floor_.shop.arrivals[stream].every.draw(key_for(state.key, Purpose::gap, state.number));
  if (state.next > floor_.now && state.next < floor_.shop.horizon)
    floor_.clock.set(state.next, {Event::Kind::arrival, stream});
}

std::optional<OpenOrder> Releases::next_arrival(int stream) {
  const Arrivals& spec = floor_.shop.arrivals[stream];
  Stream& state = streams_[stream];
  if (state.next != floor_.now || state.next >= floor_.shop.horizon) return std::nullopt;
  const int number = state.number++;
  auto part = spec.parts.begin();
  if (spec.parts.size() > 1) {
    double share = draw_share(key_for(state.key, Purpose::part, number));
    while ((share -= part->second) >= 0 && part + 1 != spec.parts.end()) ++part;
  }
  plan_arrival(stream);
  return OpenOrder{.terms = &spec.pattern,
                   .source = count_of(floor_.shop.orders) + stream,
                   .number = number,
                   .route = floor_.schedule.arrival_routes[part->first],
                   .release = floor_.now,
                   .due = spec.due_after ? floor_.now + *spec.due_after : kNever,
                   .key = key_for(state.key, Purpose::order, number)};
}

}  // namespace shoptwin
