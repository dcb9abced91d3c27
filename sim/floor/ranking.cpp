#include "sim/floor/ranking.hpp"

#include <algorithm>

#include "sim/floor/state.hpp"

namespace shoptwin {
namespace {

/// The earliest that the loser's critical ratio can reach the winner's. The lot with less work falls faster.
Instant overtaken(const Rank& winner, const Rank& loser, Instant now) {
  if (winner.work <= loser.work || loser.key == kNever || winner.key == kNever) return kNever;
  if (winner.priority != loser.priority || winner.preference != loser.preference) return kNever;
  const __int128 crossing = (static_cast<__int128>(loser.key.count()) * winner.work.count() -
                             static_cast<__int128>(winner.key.count()) * loser.work.count()) /
                            (winner.work - loser.work).count();
  return Instant(static_cast<std::int64_t>(std::clamp<__int128>(crossing, now.count() + 1, kNever.count())));
}

}  // namespace

void RankedLots::play(std::size_t match, Instant now) {
  const Match& left = matches_[2 * match];
  const Match& right = matches_[2 * match + 1];
  Match result{left.winner != nullptr ? left.winner : right.winner, std::min(left.expires, right.expires)};
  if (left.winner != nullptr && right.winner != nullptr) {
    Lot* loser = right.winner;
    if (goes_before(loser->rank, result.winner->rank, now)) std::swap(loser, result.winner);
    result.expires = std::min(result.expires, overtaken(result.winner->rank, loser->rank, now));
  }
  matches_[match] = result;
}

void RankedLots::replay(std::size_t match, Instant now) {
  for (const std::size_t below : {2 * match, 2 * match + 1}) {
    if (matches_[below].expires <= now) replay(below, now);
  }
  play(match, now);
}

void RankedLots::seat_changed(std::size_t seat, Lot* lot, Instant now) {
  std::size_t match = matches_.size() / 2 + seat;
  matches_[match].winner = lot;
  while ((match /= 2) > 0) {
    const Match before = matches_[match];
    play(match, now);
    if (matches_[match].winner == before.winner && matches_[match].expires == before.expires) break;
  }
}

int RankedLots::add(Lot* lot, Instant now) {
  if (spare_.empty()) {
    const std::size_t seats = matches_.size() / 2;
    const std::size_t more = std::max<std::size_t>(2, 2 * seats);
    std::vector<Match> larger(2 * more);
    std::copy_n(matches_.data() + seats, seats, larger.data() + more);
    matches_ = std::move(larger);
    for (std::size_t match = more - 1; match > 0; --match) play(match, now);
    for (std::size_t seat = more; seat > seats; --seat) spare_.push_back(static_cast<int>(seat - 1));
  }
  const int seat = spare_.back();
  spare_.pop_back();
  seat_changed(seat, lot, now);
  return seat;
}

void RankedLots::remove(int seat, Instant now) {
  seat_changed(seat, nullptr, now);
  spare_.push_back(seat);
}

}  // namespace shoptwin
