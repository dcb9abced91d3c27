#include "scenarios/optimize/surrogate/changeovers_in_turn.hpp"

#include <algorithm>

namespace shoptwin {

void ChangeoversInTurn::take_turn(const Turns& turns, int place, Standing& standing) {
  int looked_at = place;
  const int loads = magazine_.load_without_history(held_, turns[place]->tools->needs, [&] {
    return ++looked_at < count_of(turns) ? &turns[looked_at]->tools->needs : nullptr;
  });
  standing.time += Surrogate::setting_up(place > 0 ? turns[place - 1] : nullptr, *turns[place], loads);
  standing.reach = std::max(standing.reach, looked_at);
  looks_ += 1 + looked_at - place;
}

void ChangeoversInTurn::set(const Turns& turns) {
  turns_ = turns;
  all_held_ = held_ = magazine_.at_start().tools;
  Standing standing;
  after_.assign(1, standing);
  for (int place = 0; place < count_of(turns); ++place) {
    take_turn(turns, place, standing);
    after_.push_back(standing);
    all_held_.insert(all_held_.end(), held_.begin(), held_.end());
  }
}

Duration ChangeoversInTurn::added_by(const Turns& other, int first, int last, Duration most) {
  // An earlier changeover may have kept a tool for one of the setups that have moved.
  int place = first;
  while (after_[place].reach >= first) --place;
  Standing standing = after_[place];
  std::ranges::copy(held_after(place), held_.begin());
  for (; place < count_of(other); ++place) {
    take_turn(other, place, standing);
    if (place <= last) continue;
    // From here on both orders have the same setups, so each tool by which the magazines differ saves one load at most.
    const Duration added = standing.time - after_[place + 1].time;
    const std::span<const QuickMagazine::Word> before = held_after(place + 1);
    if (std::ranges::equal(held_, before)) return added;
    const Duration least = added - magazine_.copies_beyond(held_, before) * other[place]->tools->each_load;
    if (least > most) return least;
  }
  return standing.time - total();
}

}  // namespace shoptwin
