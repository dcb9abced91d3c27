#include "sim/floor/journeys.hpp"

namespace shoptwin {

Duration Journeys::longest(std::uint64_t owner, std::span<const SetupStep::Drawn> times) const {
  Duration most{};
  for (const auto& [time, key, purpose] : times)
    most = std::max(most, floor_.draw(*time, key_for(owner ^ key, purpose)));
  return most;
}

Duration Journeys::move_between(const SetupSheet& from, const SetupSheet& to, std::uint64_t owner) const {
  if (from.machine == to.machine) return kNoTime;
  const SetupStep::Drawn shops{&floor_.shop.move_time, to.changeover().key, Purpose::move};
  if (from.moves.empty() && shops.time->always_zero()) return kNoTime;
  return longest(owner, from.moves.empty() ? std::span(&shops, 1) : from.moves);
}

bool Journeys::begin(Lot& lot, Lot::Where where, Duration length) {
  if (length <= kNoTime) return false;
  lot.where = where;
  lot.left = floor_.now;
  ++under_way_;
  // Only a move is sure to end in a queue. The others may complete an order, which counts even in the last instant.
  floor_.clock.set(floor_.now + length,
                   {where == Lot::Where::moving ? Event::Kind::move : Event::Kind::back, lot.index});
  return true;
}

void Journeys::book(Lot& lot) const {
  if (!lot.keeps_account) return;
  const Duration time = floor_.now - lot.left;
  const auto group = static_cast<int>(lot.sheet->machine.index());
  if (lot.where == Lot::Where::away) charge(lot.account, Cause::working, group, time);
  if (lot.where == Lot::Where::waiting) charge(lot.account, Cause::wait_time, group, time);
  if (lot.where == Lot::Where::moving)
    charge(lot.account, lot.order->terms->held_until(lot.setup) >= floor_.now ? Cause::held_back : Cause::moving, 0,
           time);
}

}  // namespace shoptwin
