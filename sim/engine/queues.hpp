#pragma once

#include <map>
#include <unordered_map>

#include "sim/engine/accounting.hpp"
#include "sim/engine/idle_alternates.hpp"
#include "sim/engine/resources/preparations.hpp"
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

  Queues(FloorState& floor, const Resources& resources, Sequences& sequences, Preparations& preparations,
         IdleAlternates& idle_alternates);

  /// Whether the rule favours a lot for which a free machine is set up.
  bool favours_set_up() const { return rule_ == DispatchRule::same_setup || rule_ == DispatchRule::atc; }

  /// Gives the lot its rank in the queue of its present setup, as from now.
  void rank(Lot& lot) const;
  void join(Lot& lot);
  void leave(Lot& lot);
  /// The lot has queued for long enough to go to an alternate.
  void end_patience(Lot& lot);
  /// Some lot has yet to.
  bool any_patient() const { return patient_ > 0; }
  void end_preparation(Lot& lot);
  /// Whether the lots of a line could get all that they need besides a machine, on a group that they may go to.
  bool can_start(int kit, GroupId on) const {
    const std::vector<Kit>& kits = floor_.book.kits();
    return resources_.can_start(kits[kits[kit].machine == on ? kit : kits[kit].on_alternate(on)]);
  }
  /// Whether the group would start a lot that no sequence lists.
  bool takes_any(const Group& group) const { return !has_sequence(group) && group.has_room(); }
  /// One that is not through yet.
  bool has_sequence(const Group& group) const { return sequences_.next(group.id) != nullptr; }
  /// The first lot whose kit is free and whose turn it is, whether or not a machine is free.
  Candidate first(const Group& group);
  /// For a choice that depends on more than ranks: calls `take` with each lot whose turn it may be, whether or not its
  /// kit is free. It leaves out those that rank behind another which has the same setup and is no less ready.
  template <class Take>
  void for_each_contender(const Group& group, Take take);
  /// The lot that the group's sequence has next, if that has come.
  Lot* next_listed(const Group& group) const {
    const Sequences::Entry* listed = sequences_.next(group.id);
    return listed != nullptr ? listed->waiting : nullptr;
  }
  /// Calls `take` with the first lot of each of the group's own lines, but for those that a sequence lists.
  template <class Take>
  void for_first_of_each_line(const Group& group, Take take) {
    for (const int kit : active_[group.id]) {
      if (const Lot* lot = lines_[kit].unlisted.first(floor_.now)) take(*lot);
    }
  }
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

  /// The line in which the lot belongs by now.
  int line_for(const Lot& lot) const;
  void move_to_its_line(Lot& lot);
  void seat(Lot& lot, int kit, bool listed);
  void unseat(Lot& lot);
  bool could_move(const Lot& lot) const { return !lot.sheet->alternates.empty() && !sequences_.pins(lot); }
  void rank_by_work_or_due_date(Lot& lot) const;
  void rank_by_step_date(Lot& lot, const StepDates& dates) const;
  void catch_up(Line& line) const { line.waits[line.reason] += floor_.now - std::exchange(line.since, floor_.now); }
  void account_for(Group& group, Accounting& accounting);
  void note_reasons(const Group& group);

  FloorState& floor_;
  const Resources& resources_;
  Sequences& sequences_;
  Preparations& preparations_;
  IdleAlternates& idle_alternates_;
  DispatchRule rule_;
  std::optional<StepDates> dates_;  ///< For the rules that need them.
  std::vector<Line> lines_;
  // The kits whose lines have lots: those planned on the group, and those that have it as an alternate.
  Table<GroupId, std::vector<int>> active_;
  Table<GroupId, std::vector<int>> guests_;
  std::int64_t patient_ = 0;
  std::unordered_map<int, RankedLots> by_kind_;
  std::vector<std::map<int, RankedLots>> by_sheet_;  ///< Under `least-changeover`: each line's lots, by their setup.
};

template <class Take>
void Queues::for_each_contender(const Group& group, Take take) {
  if (has_sequence(group)) {
    if (Lot* listed = next_listed(group)) take(*listed);
    return;
  }
  const auto take_from = [&](RankedLots& lots) {
    Lot* const first = lots.first(floor_.now);
    if (first == nullptr) return;
    // The first may lack pieces that another has. Under `atc`, the order changes if a machine is set up for
    // them.
    const bool ranks_may_change = rule_ == DispatchRule::atc || (favours_set_up() && group.spec->pool == 0);
    if (!group.looks_at_pieces() || !(first->transfers.more_to_come || ranks_may_change)) return take(*first);
    std::vector<Lot*> all;
    lots.list(all);
    for (Lot* lot : all) take(*lot);
  };
  for (const std::vector<int>* kits : {&active_[group.id], &guests_[group.id]}) {
    for (const int kit : *kits) {
      if (by_sheet_.empty()) {
        take_from(lines_[kit].unlisted);
      } else {
        for (auto& [sheet, lots] : by_sheet_[kit]) take_from(lots);
      }
    }
  }
}

}  // namespace shoptwin
