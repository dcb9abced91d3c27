#pragma once

#include <unordered_map>

#include "sim/engine/accounting.hpp"
#include "sim/engine/idle_alternates.hpp"
#include "sim/engine/sequences.hpp"
#include "sim/estimate/step_dates.hpp"

namespace shoptwin {

/// The lots that wait for each machine group. Those that need the same kit can start or not together, so they share
/// a line, and no step here looks at more than the first of each line. Lots that may go to the same alternates share
/// one too, at which all those groups look.
class Queues {
 public:
  /// The lot that a group would start, and its rank across the shop.
  struct Candidate {
    Lot* lot = nullptr;
    const Rank* rank = nullptr;

    /// Under `same-setup` and `atc`, a lot has another rank if it finds a machine set up for it.
    static Candidate of(Lot& lot, bool finds_set_up) { return {&lot, finds_set_up ? &lot.rank_if_set_up : &lot.rank}; }
  };

  Queues(FloorState& floor, const Resources& resources, Sequences& sequences, IdleAlternates& idle_alternates);

  /// Whether the rule favours a lot for which a free machine is set up.
  bool favours_set_up() const { return rule_ == DispatchRule::same_setup || rule_ == DispatchRule::atc; }

  void join(Lot& lot);
  void leave(Lot& lot);
  /// The lot has queued for long enough to go to an alternate.
  void end_patience(Lot& lot);
  /// Some lot has yet to.
  bool any_patient() const { return patient_ > 0; }
  /// Whether the group would start a lot that no sequence lists.
  bool takes_any(const Group& group) const { return sequences_.next(group.id) == nullptr && group.has_room(); }
  /// The first lot whose kit is free and whose turn it is, whether or not a machine is free.
  Candidate first(const Group& group);
  bool empty(const Group& group) const { return active_[group.id].empty() && guests_[group.id].empty(); }
  /// Lots that are planned on other groups may come to it.
  bool has_guests(const Group& group) const { return !guests_[group.id].empty(); }
  /// Its own and its guests, in no order, but for those that a sequence lists.
  std::vector<Lot*> all_waiting_for(const Group& group) const;
  /// Touches the groups that a waiting lot may go to.
  void touch_groups_of(const Lot& lot);

  /// Once an instant is decided: books what free machines and waiting lots are now waiting for.
  void account_for_changes(Accounting& accounting);
  /// Books a waiting lot's time in its queue up to now.
  void book_wait(Lot& lot);

 private:
  struct Line {
    RankedLots unlisted{&Lot::rank};
    int waiting = 0;
    /// How long the line has waited for each reason: queue, closed, maintenance, down, then each of its `blockages`.
    std::vector<Duration> waits;
    std::vector<Blockage> blockages;  ///< Those that it has met so far.
    int reason = 0;
    Instant since{};

    int reason_for(const Blockage& blockage);
  };

  void seat(Lot& lot, int kit, bool listed);
  void unseat(Lot& lot);
  bool could_move(const Lot& lot) const { return !lot.sheet->alternates.empty() && !sequences_.pins(lot); }
  void rank(Lot& lot) const;
  void rank_by_work_or_due_date(Lot& lot) const;
  void rank_by_step_date(Lot& lot, const StepDates& dates) const;
  void catch_up(Line& line) const { line.waits[line.reason] += floor_.now - std::exchange(line.since, floor_.now); }
  void account_for(Group& group, Accounting& accounting);
  void note_reasons(const Group& group);

  FloorState& floor_;
  const Resources& resources_;
  Sequences& sequences_;
  IdleAlternates& idle_alternates_;
  DispatchRule rule_;
  std::optional<StepDates> dates_;  ///< For the rules that need them.
  std::vector<Line> lines_;
  // The kits whose lines have lots: those planned on the group, and those that have it as an alternate.
  Table<GroupId, std::vector<int>> active_;
  Table<GroupId, std::vector<int>> guests_;
  std::int64_t patient_ = 0;
  std::unordered_map<int, RankedLots> by_kind_;
};

}  // namespace shoptwin
