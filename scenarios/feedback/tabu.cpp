#include <algorithm>
#include <unordered_map>

#include "scenarios/feedback/combining.hpp"
#include "scenarios/feedback/tuning.hpp"

namespace shoptwin {
namespace {

/// Puts a visit at a place in a machine's line, counted without the visit itself.
struct Insertion {
  int visit = -1;
  GroupId machine;
  int place = 0;
  Duration estimate = kNever;
};

class TabuSearch {
 public:
  TabuSearch(Trials& trials, Dice& dice)
      : trials_(trials), problem_(trials.problem), dice_(dice), lines_(problem_.shop.machines.size()) {}

  Trial run(Trial start) {
    Trial best = start;
    present_ = std::move(start);
    for (int idle = 0; idle < tuning::kMostIdleSteps && trials_.spent() < 1; ++step_) {
      read_schedule();
      const Insertion move = choose(from_seconds(best.merit.value));
      idle = move.visit < 0 ? idle + 1 : 0;
      if (move.visit < 0) continue;
      forbid_return(move);
      Trial trial = trials_.run(schedule_with(move));
      trials_.count(Move::path, trial, present_);
      if (trial.merit.beats(best.merit)) best = trial;
      if (trial.merit.feasible()) present_ = std::move(trial);
    }
    return best;
  }

 private:
  const Visit& visit(int v) const { return present_.first.visits[v]; }
  Duration length(int v) const { return visit(v).end - visit(v).start; }
  /// From the end of the visit's lot there to the end of everything, by way of the lot's next visits.
  Duration lot_tail(int v) const {
    return next_[v] < 0 ? kNoTime : visit(next_[v]).queued - visit(v).end + tail_[next_[v]];
  }
  std::uint64_t name(int v) const { return visit(v).order.index() << 12 | static_cast<std::uint64_t>(visit(v).setup); }

  void read_schedule() {
    const int count = count_of(present_.first.visits);
    for (std::vector<int>& line : lines_) line.clear();
    next_.assign(count, -1);
    place_.resize(count);
    tail_.resize(count);
    for (int v = 0; v < count; ++v) {
      place_[v] = count_of(lines_[visit(v).machine]);
      lines_[visit(v).machine].push_back(v);
      if (visit(v).previous >= 0) next_[visit(v).previous] = v;
    }
    for (int v = count - 1; v >= 0; --v) {
      const std::vector<int>& line = lines_[visit(v).machine];
      tail_[v] =
          length(v) + std::max(lot_tail(v), place_[v] + 1 < count_of(line) ? tail_[line[place_[v] + 1]] : kNoTime);
    }
  }

  /// Whether putting `v` between two visits, either of which may be none, is sure not to make a circle.
  bool acyclic(int v, int before, int after) const {
    const auto may_lead_to = [&](int a, int b) {
      return a >= 0 && b >= 0 && (a == b || (visit(a).end <= visit(b).start && tail_[a] - length(a) >= tail_[b]));
    };
    return !may_lead_to(next_[v], before) && !may_lead_to(after, visit(v).previous);
  }

  void consider(Insertion move, bool tabu, Duration best) {
    if (tabu && move.estimate >= best) {
      if (dice_.below(++forbidden_) == 0) fallback_ = move;
      return;
    }
    if (move.estimate < chosen_.estimate) ties_ = 0;
    if (move.estimate <= chosen_.estimate && dice_.below(++ties_) == 0) chosen_ = move;
  }

  bool is_tabu(std::uint64_t key) const {
    const auto found = tabu_.find(key);
    return found != tabu_.end() && found->second > step_;
  }

  void try_other_machines(int v, Duration best) {
    const Order& order = problem_.shop.orders[visit(v).order];
    const Product& product = problem_.shop.parts[order.part];
    if (!product.routed || !problem_.may_move(visit(v).order, visit(v).setup)) return;
    Setup setup = present_.schedule.routes[visit(v).order]->plan[visit(v).setup];
    for (const MachineOption& option : product.operations[setup.cuts[0].operation].machines) {
      if (option.machine == visit(v).machine || !problem_.scenario.equipment.lasts(setup.cuts[0].tool, option.wear))
        continue;
      setup.machine = option.machine;
      const Duration work = from_seconds(setup_seconds(product, problem_.scenario.equipment, setup, order.pieces()));
      const bool tabu = is_tabu(name(v));
      const std::vector<int>& line = lines_[option.machine];
      for (int place = 0; place <= count_of(line); ++place) {
        const int before = place > 0 ? line[place - 1] : -1;
        const int after = place < count_of(line) ? line[place] : -1;
        if (!acyclic(v, before, after)) continue;
        const Duration estimate = std::max(visit(v).queued, before < 0 ? kNoTime : visit(before).end) + work +
                                  std::max(lot_tail(v), after < 0 ? kNoTime : tail_[after]);
        // Added work also delays what is not critical yet.
        consider({v, option.machine, place, estimate + (work - length(v)) / 2}, tabu, best);
      }
    }
  }

  /// The longest path through the visits that change places when `v` goes to `place` in its own line.
  void try_place(int v, int place, Duration best) {
    const std::vector<int>& line = lines_[visit(v).machine];
    const int from = std::min(place, place_[v]);
    const int to = std::max(place, place_[v]) + 1;
    if (place == place_[v] || !(place < place_[v] ? acyclic(v, -1, line[place]) : acyclic(v, line[place], -1))) return;
    shifted_.assign(line.begin() + from, line.begin() + to);
    std::rotate(shifted_.begin(), place < place_[v] ? shifted_.end() - 1 : shifted_.begin() + 1, shifted_.end());
    Instant free = from > 0 ? visit(line[from - 1]).end : kNoTime;
    Duration estimate{};
    for (const int one : shifted_) {
      free = std::max(free, visit(one).queued) + length(one);
      estimate = std::max(estimate, free + lot_tail(one));
    }
    if (to < count_of(line)) estimate = std::max(estimate, free + tail_[line[to]]);
    consider({v, visit(v).machine, place, estimate}, is_tabu(name(v)) || (to - from == 2 && is_tabu(name(line[place]))),
             best);
  }

  Insertion choose(Duration best) {
    chosen_ = fallback_ = {};
    ties_ = forbidden_ = 0;
    chain_ = critical_chain(problem_, present_.first, dice_);
    // Within a run of the chain on one machine, only a move to or from one of its ends can shorten it.
    for (std::size_t last = 0, first = 0; last < chain_.size(); last = ++first) {
      while (first + 1 < chain_.size() && visit(chain_[first + 1]).machine == visit(chain_[last]).machine) ++first;
      for (std::size_t i = last; i <= first; ++i) {
        try_other_machines(chain_[i], best);
        for (std::size_t j = last; j <= first; ++j) {
          if (i == last || i == first || j == last || j == first) try_place(chain_[i], place_[chain_[j]], best);
        }
      }
    }
    return chosen_.visit >= 0 ? chosen_ : fallback_;
  }

  void forbid_return(const Insertion& move) {
    tabu_[name(move.visit)] =
        step_ + 2 + dice_.below(1 + static_cast<std::size_t>(static_cast<double>(chain_.size()) * tenure_));
  }

  Schedule schedule_with(const Insertion& move) {
    const Visit& moved = visit(move.visit);
    Schedule schedule{
        present_.schedule.routes, present_.schedule.arrival_routes, {present_.schedule.dispatching.rule, {}, {}}};
    const auto plan_on = [&](const Visit& one, GroupId machine) {
      const Route*& route = schedule.routes[one.order];
      if (route->plan[one.setup].machine == machine) return;
      Plan plan = route->plan;
      plan[one.setup].machine = machine;
      route = trials_.book.route(problem_.shop.orders[one.order].part, plan);
    };
    // A sequence can list a lot only on its planned group, and some may have gone to alternates.
    if (problem_.shop.alternates_free) {
      for (const Visit& one : present_.first.visits) plan_on(one, one.machine);
    }
    plan_on(moved, move.machine);
    std::erase(lines_[moved.machine], move.visit);
    lines_[move.machine].insert(lines_[move.machine].begin() + move.place, move.visit);
    for (const std::vector<int>& line : lines_) {
      std::vector<Turn>& turns = schedule.dispatching.sequence.emplace_back();
      turns.reserve(line.size());
      for (const int v : line) turns.push_back({visit(v).order, visit(v).setup});
    }
    return schedule;
  }

  Trials& trials_;
  const Problem& problem_;
  Dice& dice_;
  Trial present_;
  Table<GroupId, std::vector<int>> lines_;
  std::vector<int> next_;
  std::vector<int> place_;
  std::vector<Duration> tail_;  ///< From a visit's start to the end of everything.
  std::vector<int> chain_;
  std::vector<int> shifted_;
  std::unordered_map<std::uint64_t, std::int64_t> tabu_;
  std::int64_t step_ = 0;
  double tenure_ = tuning::kShortestTenure + (tuning::kLongestTenure - tuning::kShortestTenure) * dice_.share();
  Insertion chosen_;
  Insertion fallback_;
  int ties_ = 0;
  int forbidden_ = 0;
};

}  // namespace

Trial shorten_critical_path(Trials& trials, Trial start, Dice& dice) {
  return TabuSearch(trials, dice).run(std::move(start));
}

}  // namespace shoptwin
