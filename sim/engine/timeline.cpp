#include "sim/engine/timeline.hpp"

namespace shoptwin {
namespace {

/// Pages unfold them all in memory.
constexpr std::int64_t kMostStretches = 30'000'000;

}  // namespace

Timeline::Timeline(FloorState& floor, std::vector<Stretch>& rows, int rows_for_a_visit) : floor_(floor), rows_(rows) {
  if (!floor.keep.timeline || rows_for_a_visit == 0) return;
  // Memory costs only once it is written to, whereas growing would write it all twice.
  std::int64_t visits = 0;
  for (const OrderId id : floor.schedule.orders())
    visits += floor.shop.orders[id].lots() * std::ssize(floor.schedule.route_of(id)->sheets);
  rows.reserve(std::min(rows_for_a_visit * visits, kMostStretches / rows_for_a_visit));
}

void Timeline::add(const Machine& machine, const Lot* lot, MachineState state, Period span) {
  if (machine.index >= count_of(tracks_)) tracks_.resize(machine.index + 1);
  Track& track = tracks_[machine.index];
  const Whose whose{lot != nullptr ? lot->order->source : -1,
                    lot != nullptr ? lot->number_in_timeline() : 0,
                    lot != nullptr ? lot->setup : 0,
                    machine.group->id,
                    machine.member,
                    machine.progress && machine.progress->inspects_for != nullptr};
  const bool same_work = track.whose == whose;
  const Hold hold = machine.progress ? machine.progress->held_for : Hold::none;
  if (same_work && track.state == state && track.hold == hold && track.latest.to == span.from) {
    track.latest.to = span.to;
  } else if (stretches_ == kMostStretches) {
    floor_.result.timeline_cut = true;
  } else {
    write_latest(track);
    if (!same_work) {
      track.whose = whose;
      track.last_row = {};
    }
    track.state = state;
    track.hold = hold;
    track.latest = span;
    ++stretches_;
  }
}

void Timeline::write_latest(Track& track) {
  const auto [start, end] = track.latest;
  if (start == end) return;
  std::optional<int>& last = track.last_row[static_cast<std::size_t>(track.state)];
  Stretch* const row = last ? &rows_[*last] : nullptr;
  if (row != nullptr && row->hold == track.hold && row->end - row->start == end - start) {
    if (row->times == 1) row->every = start - row->start;
    if (row->times < kMostFolded && start == row->start + row->times * row->every) {
      ++row->times;
      return;
    }
  }
  const Whose& whose = track.whose;
  last = count_of(rows_);
  rows_.push_back({start, end, whose.member, whose.order, whose.number, static_cast<std::uint16_t>(whose.group.index()),
                   static_cast<std::uint16_t>(whose.setup), track.state, track.hold, whose.inspects});
}

void Timeline::finish() {
  for (Track& track : tracks_) write_latest(track);
}

}  // namespace shoptwin
