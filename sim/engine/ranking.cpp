#include "sim/engine/ranking.hpp"

#include <algorithm>

#include "sim/engine/state.hpp"

namespace shoptwin {
namespace {

/// The earliest that the loser's key can reach the winner's.
Instant overtaken(const Rank& winner, const Rank& loser, Instant now) {
  if (!winner.drifts() || loser.key == kNever || winner.key == kNever) return kNever;
  if (winner.priority != loser.priority || winner.preference != loser.preference) return kNever;
  // Under `atc` a key stands still, and from some instant on rises with the clock.
  if (winner.delay != kNever) {
    const bool rise_together = winner.delay == loser.delay && now + loser.delay >= loser.key;
    if (winner.delay < loser.delay || rise_together) return kNever;
    return std::max(now + Duration(1), loser.key - winner.delay);
  }
  // Of two critical ratios, that of the lot with less work falls faster.
  if (winner.work <= loser.work) return kNever;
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
    if (goes_before(loser->*by_, result.winner->*by_, now)) std::swap(loser, result.winner);
    result.expires = std::min(result.expires, overtaken(result.winner->*by_, loser->*by_, now));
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

Lot* RankedLots::first_of_all(Lot* in_file, Instant now) {
  if (matches_[1].expires <= now) replay(1, now);
  Lot* const winner = matches_[1].winner;
  return in_file != nullptr && goes_before(in_file->*by_, winner->*by_, now) ? in_file : winner;
}

void RankedLots::list(std::vector<Lot*>& lots) const {
  std::ranges::copy_if(file_, std::back_inserter(lots), [](const Lot* lot) { return lot != nullptr; });
  for (std::size_t seat = matches_.size() / 2; seat < matches_.size(); ++seat) {
    if (matches_[seat].winner != nullptr) lots.push_back(matches_[seat].winner);
  }
}

Seat RankedLots::add(Lot* lot, Instant now) {
  if (!(lot->*by_).drifts() && (file_.empty() || goes_before(file_.back()->*by_, lot->*by_, now))) {
    file_.push_back(lot);
    return {true, dropped_ + std::ssize(file_) - 1};
  }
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
  return {false, seat};
}

void RankedLots::remove(Seat seat, Instant now) {
  if (!seat.in_file) {
    seat_changed(seat.place, nullptr, now);
    spare_.push_back(static_cast<int>(seat.place));
    return;
  }
  file_[seat.place - dropped_] = nullptr;
  while (head_ < file_.size() && file_[head_] == nullptr) ++head_;
  if (2 * head_ > file_.size()) {
    file_.erase(file_.begin(), file_.begin() + static_cast<std::ptrdiff_t>(head_));
    dropped_ += static_cast<std::int64_t>(std::exchange(head_, 0));
  }
  while (!file_.empty() && file_.back() == nullptr) file_.pop_back();
}

}  // namespace shoptwin
