#include "sim/engine/journeys.hpp"

namespace shoptwin {

Duration Journeys::longest(std::uint64_t owner, std::span<const SetupStep::Drawn> times) const {
  Duration most{};
  for (const SetupStep::Drawn& one : times)
    most = std::max(most, floor_.draw(*one.time, key_for(owner ^ one.key, one.purpose)));
  return most;
}

Duration Journeys::wait_of(const OpenOrder& order, const RandomDuration& wait, std::uint64_t key) const {
  // Two waits are alike if both take their order's pace, so the chance of that is the root of their correlation.
  const bool keeps_pace = wait.random() && !floor_.on_means &&
                          draw_share(key_for(key, Purpose::pace)) < std::sqrt(floor_.shop.wait_correlation);
  return keeps_pace ? wait.quantile(draw_share(key_for(order.key, Purpose::pace))) : floor_.draw(wait, key);
}

Duration Journeys::longest_wait(const Lot& lot, std::uint64_t owner) const {
  Duration most{};
  for (const SetupStep::Drawn& one : lot.sheet->waits)
    most = std::max(most, wait_of(*lot.order, *one.time, key_for(owner ^ one.key, one.purpose)));
  return most;
}

Duration Journeys::move_between(const SetupSheet& from, const SetupSheet& to, std::uint64_t owner) const {
  if (!Lag::moves(from.machine, to.machine)) return kNoTime;
  const SetupStep::Drawn shops{&floor_.shop.move_time, to.changeover().key, Purpose::move};
  if (from.moves.empty() && shops.time->always_zero()) return kNoTime;
  return longest(owner, from.moves.empty() ? std::span(&shops, 1) : from.moves);
}

bool Journeys::begin(Lot& lot, Lot::Where where, Duration length) {
  if (length <= kNoTime) return false;
  lot.where = where;
  lot.left = floor_.now;
  ++under_way_;
  // The others may complete an order, which counts even in the last instant.
  const bool ends_in_queue = where == Lot::Where::moving || where == Lot::Where::resting;
  floor_.clock.set(floor_.now + length, {ends_in_queue ? Event::Kind::move : Event::Kind::back, lot.index});
  return true;
}

void Journeys::book(Lot& lot) const {
  if (!lot.keeps_account) return;
  const Duration time = floor_.now - lot.left;
  const auto group = static_cast<int>(lot.sheet->machine.index());
  if (lot.where == Lot::Where::away) charge(lot.account, Cause::working, group, time);
  if (lot.where == Lot::Where::waiting) charge(lot.account, Cause::wait_time, group, time);
  if (lot.where == Lot::Where::resting) {
    const GroupId last = lot.order->route->sheets[std::max(0, lot.setup - 1)].machine;
    charge(lot.account, Cause::wait_time, static_cast<int>(last.index()), time);
  }
  if (lot.where != Lot::Where::moving) return;
  const Order& terms = *lot.order->terms;
  const Duration for_material = std::clamp(terms.material_date - lot.left, kNoTime, time);
  charge(lot.account, Cause::material, 0, for_material);
  charge(lot.account, terms.held_until(lot.setup) >= floor_.now ? Cause::held_back : Cause::moving, 0,
         time - for_material);
}

}  // namespace shoptwin
