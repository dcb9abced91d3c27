#include "planner/search/sweep.hpp"

#include <algorithm>
#include <unordered_set>

#include "planner/search/bounds.hpp"
#include "planner/search/contents.hpp"

namespace shoptwin {
namespace {

using Flags = std::vector<char>;

/// One more setup after an earlier state.
struct Move {
  int parent = -1;
  int station = 0;
  bool keep_grips = false;
  int count = 0;
  double weight = 0;
  std::uint64_t key = 0;
};

class Sweep {
 public:
  Sweep(const SearchSpace& space, const Sequence& model, RandomStream& random)
      : space_(space), members_(space.stations.size()), left_out_(space.units.size(), 1), total_(count_of(model)) {
    for (const int u : model) {
      left_out_[u] = 0;
      for (const int station : space.units[u].stations) members_[station].push_back(u);
    }
    // Cutting what has few stations, or many setups behind it, is the most progress.
    const std::vector<int> behind = setups_behind(space);
    for (int u = 0; u < space.size(); ++u) {
      const double rarity = 1 / std::sqrt(std::max(1.0, static_cast<double>(space.units[u].stations.size())));
      weights_.push_back((rarity + 0.15 * behind[u]) * (0.9 + 0.2 * random.share()));
    }
  }

  Sequence run(std::size_t width) {
    std::vector<Flags> states{left_out_};
    std::vector<std::vector<Move>> levels{{Move{}}};
    while (!states.empty() && levels.back()[0].count < total_) {
      std::vector<Move> moves = moves_from(states, levels.back());
      std::ranges::stable_sort(moves, std::greater(), &Move::weight);
      std::vector<Flags> next;
      levels.emplace_back();
      for (const Move& move : moves) {
        Flags done = states[move.parent];
        fill(done, move.station, move.keep_grips);
        if (space_.has_turns && stranded(done)) continue;
        next.push_back(std::move(done));
        levels.back().push_back(move);
        if (next.size() == width) break;
      }
      states = std::move(next);
    }
    return states.empty() ? Sequence() : retrace(levels);
  }

 private:
  std::vector<Move> moves_from(std::vector<Flags>& states, const std::vector<Move>& reached) {
    std::vector<Move> moves;
    std::unordered_set<std::uint64_t> seen;
    for (int parent = 0; parent < count_of(states); ++parent) {
      for (int station = 0; station < count_of(members_); ++station) {
        for (int keep_grips = 0; keep_grips <= (space_.has_turns ? 1 : 0); ++keep_grips) {
          Move move = reached[parent];
          fill(states[parent], station, keep_grips != 0);
          for (const int u : added_) {
            states[parent][u] = 0;
            move.weight += weights_[u];
            move.key ^= subkey(0, u);
          }
          if (added_.empty() || !seen.insert(move.key).second) continue;
          moves.push_back({parent, station, keep_grips != 0, move.count + count_of(added_), move.weight, move.key});
        }
      }
    }
    return moves;
  }

  bool grip_gone(const Station& station, const Flags& done) const {
    return station.in_turn && space_.part.clampings[station.clamping].lost_to(
                                  [&](OperationId id) { return done[id.index()] != 0 && left_out_[id.index()] == 0; });
  }

  bool stranded(const Flags& done) const {
    const auto gone = [&](int station) { return grip_gone(space_.stations[station], done); };
    for (int u = 0; u < space_.size(); ++u) {
      if (done[u] == 0 && std::ranges::all_of(space_.units[u].stations, gone)) return true;
    }
    return false;
  }

  /// Marks what one setup on the station cuts, and lists it in `added_`.
  void fill(Flags& done, int station, bool keep_grips) {
    added_.clear();
    const Station& at = space_.stations[station];
    const auto missing = [&](OperationId id) { return done[id.index()] == 0; };
    if (grip_gone(at, done) || (at.in_turn && space_.part.clampings[at.clamping].waits_for(missing))) {
      return;
    }
    barred_.clear();
    for (;;) {
      contents_ = {};
      for (const int u : members_[station]) {
        const Unit& unit = space_.units[u];
        if (done[u] != 0 || (keep_grips && unit.removes_grip) || contains(barred_, u)) continue;
        if (std::ranges::any_of(unit.earlier, [&](int first) { return done[first] == 0; })) continue;
        if ((at.magazine > 0 || unit.skill != 0) && !join(u, station)) continue;
        done[u] = 1;
        added_.push_back(u);
      }
      if (!bar_broken_bonds(done)) return;
      for (const int u : added_) done[u] = 0;
      added_.clear();
    }
  }

  bool bar_broken_bonds(const Flags& done) {
    const std::size_t before = barred_.size();
    for (const int u : added_) {
      for (const int bond : space_.units[u].bonds) {
        if (std::ranges::any_of(space_.bonds[bond], [&](int mate) { return done[mate] == 0; })) barred_.push_back(u);
      }
    }
    return barred_.size() > before;
  }

  /// Adds the operation to the setup, with a tool that is there already if it can.
  bool join(int unit, int station) {
    for (const bool takes_room : {false, true}) {
      for (const Choice& choice : space_.units[unit].choices) {
        if (choice.station == station && contents_.needs_room_for(space_, unit, choice) == takes_room &&
            contents_.add(space_, unit, choice))
          return true;
      }
    }
    return false;
  }

  Sequence retrace(const std::vector<std::vector<Move>>& levels) {
    std::vector<Move> moves;
    for (int level = count_of(levels) - 1, at = 0; level > 0; at = levels[level--][at].parent) {
      moves.push_back(levels[level][at]);
    }
    Sequence sequence;
    Flags done = left_out_;
    for (auto move = moves.rbegin(); move != moves.rend(); ++move) {
      fill(done, move->station, move->keep_grips);
      sequence.insert(sequence.end(), added_.begin(), added_.end());
    }
    return sequence;
  }

  const SearchSpace& space_;
  std::vector<std::vector<int>> members_;
  Flags left_out_;
  int total_;
  std::vector<double> weights_;
  std::vector<int> added_;
  std::vector<int> barred_;
  SetupContents contents_;
};

}  // namespace

Sequence sweep_setups(const SearchSpace& space, const Sequence& model, int width, RandomStream& random) {
  return Sweep(space, model, random).run(width);
}

}  // namespace shoptwin
