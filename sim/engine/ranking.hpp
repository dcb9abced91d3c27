#pragma once

#include <vector>

#include "planner/core/duration.hpp"

namespace shoptwin {

struct Lot;

/// What decides a waiting lot's place, in the order of the members.
struct Rank {
  int priority = 0;
  int preference = 0;
  Duration key{};           ///< The rule's key, less going first. Under the critical ratio, the due date.
  Duration work{};          ///< Under the critical ratio, the work left; otherwise 0.
  Duration delay = kNever;  ///< Under `atc`: the key is never less than now plus this.
  Instant queued{};
  Instant release{};
  std::int64_t order = 0;
  int lot = 0;

  /// Its place among others can change while it waits.
  bool drifts() const { return work != kNoTime || delay != kNever; }
  Duration key_at(Instant now) const { return delay == kNever ? key : std::max(key, now + delay); }
};

/// Whether `a` is taken before `b` at this instant.
inline bool goes_before(const Rank& a, const Rank& b, Instant now) {
  if (a.priority != b.priority) return a.priority > b.priority;
  if (a.preference != b.preference) return a.preference < b.preference;
  if (a.work != b.work && a.key != kNever && b.key != kNever) {
    // The ratios, cross-multiplied so that equal ones tie exactly.
    const __int128 left = static_cast<__int128>((a.key - now).count()) * b.work.count();
    const __int128 right = static_cast<__int128>((b.key - now).count()) * a.work.count();
    if (left != right) return left < right;
  } else if (a.key_at(now) != b.key_at(now)) {
    return a.key_at(now) < b.key_at(now);
  } else if (a.delay != kNever && a.key != kNever && a.key - a.delay != b.key - b.delay) {
    // Or a lot could wait for ever behind others of its size that become late after it.
    return a.key - a.delay < b.key - b.delay;
  }
  if (a.queued != b.queued) return a.queued < b.queued;
  if (a.release != b.release) return a.release < b.release;
  return a.order != b.order ? a.order < b.order : a.lot < b.lot;
}

/// Where a lot is among RankedLots.
struct Seat {
  bool in_file = false;
  std::int64_t place = 0;
};

/// Waiting lots, of which the first can be found and any can leave in logarithmic time.
///
/// It is a kinetic tournament: critical ratios and apparent tardiness costs change places as time passes, so each match
/// notes when its loser could overtake, and is played again only then. Lots whose rank is for good, and that come in
/// its order, as nearly all do under `fifo`, need no matches and stand in a plain file.
class RankedLots {
 public:
  explicit RankedLots(Rank Lot::*by) : by_(by) {}

  /// Gives the seat with which the lot leaves again.
  Seat add(Lot* lot, Instant now);
  void remove(Seat seat, Instant now);
  /// Null if none waits.
  Lot* first(Instant now) {
    Lot* const in_file = head_ < file_.size() ? file_[head_] : nullptr;
    return spare_.size() == matches_.size() / 2 ? in_file : first_of_all(in_file, now);
  }

  /// Adds them all to the list, in no order.
  void list(std::vector<Lot*>& lots) const;

 private:
  struct Match {
    Lot* winner = nullptr;
    Instant expires = kNever;  ///< The earliest that this match, or one below it, may turn.
  };

  Lot* first_of_all(Lot* in_file, Instant now);
  void play(std::size_t match, Instant now);
  void replay(std::size_t match, Instant now);
  void seat_changed(std::size_t seat, Lot* lot, Instant now);

  Rank Lot::*by_;
  std::vector<Match> matches_;  ///< A binary tree from index 1; its second half are the seats.
  std::vector<int> spare_;
  std::vector<Lot*> file_;  ///< From `head_` on. A lot that has left from its middle leaves a null.
  std::size_t head_ = 0;
  std::int64_t dropped_ = 0;  ///< The places that have been cut off its front.
};

}  // namespace shoptwin
