#include "planner/search/feasibility.hpp"

#include <algorithm>
#include <boost/dynamic_bitset.hpp>
#include <set>

#include "planner/search/contents.hpp"

namespace shoptwin {
namespace {

using Bits = boost::dynamic_bitset<>;

/// Cutting an operation early never hurts unless it removes a grip. So the search cuts all that is harmless, and
/// guesses only the setups that are not. Operations left out of the plan count as done, but remove no grip.
class PlanHunt {
 public:
  explicit PlanHunt(const SearchSpace& space) : space_(space), order_(space.in_file_order()) {}

  Feasibility run() {
    Bits left_out(space_.units.size());
    for (int u = 0; u < space_.size(); ++u) left_out[u] = space_.units[u].one_of >= 0;
    // The first of each group of alternatives nearly always does, and saves a search for each group.
    Bits all_but_first = left_out;
    for (const auto& group : space_.one_of) all_but_first.reset(group[0]);
    if (choose_alternatives(all_but_first, space_.one_of.size()) || choose_alternatives(left_out, 0))
      return {Feasibility::Answer::yes, path_};
    return {exhausted() ? Feasibility::Answer::unknown : Feasibility::Answer::no, {}};
  }

 private:
  bool exhausted() const { return work_ > 50'000'000; }

  /// Leaving an operation out only eases the rules, so a choice that fails with the later groups absent is hopeless.
  bool choose_alternatives(const Bits& left_out, std::size_t group) {
    left_out_ = left_out;
    dead_ends_.clear();
    path_.clear();
    if (!complete(left_out)) return false;
    if (group == space_.one_of.size()) return true;
    for (const int u : space_.one_of[group]) {
      if (choose_alternatives(Bits(left_out).reset(u), group + 1)) return true;
    }
    return false;
  }

  /// Adds the operation and all that must come with it into one setup.
  void gather(int u, const Bits& done, Bits& setup) {
    ++work_;
    if (done[u] || setup.test_set(u)) return;
    for (const int first : space_.units[u].earlier) gather(first, done, setup);
    for (const int bond : space_.units[u].bonds) {
      for (const int mate : space_.bonds[bond]) gather(mate, done, setup);
    }
  }

  bool available(const Station& station, const Bits& done) const {
    return !station.in_turn || space_.part.clampings[station.clamping].is_usable(
                                   [&](OperationId id) { return !done[id.index()]; },
                                   [&](OperationId id) { return done[id.index()] && !left_out_[id.index()]; });
  }

  /// It leaves `contents` in no useful state.
  bool pick_tools(std::vector<Decoder::Step>& steps, std::size_t next, int station, SetupContents& contents) {
    if (next == steps.size()) return true;
    const int unit = steps[next].unit;
    const auto& choices = space_.units[unit].choices;
    for (const Choice& choice : choices) {
      if (choice.station != station || contents.needs_room_for(space_, unit, choice)) continue;
      steps[next].choice = choice;
      return contents.add(space_, unit, choice) && pick_tools(steps, next + 1, station, contents);
    }
    for (const Choice& choice : choices) {
      if (choice.station != station) continue;
      SetupContents more = contents;
      if (!more.add(space_, unit, choice) || (++work_, exhausted())) continue;
      steps[next].choice = choice;
      if (pick_tools(steps, next + 1, station, more)) return true;
    }
    return false;
  }

  /// The operations as one setup on the station, or nothing if they do not fit it.
  std::vector<Decoder::Step> as_setup(const Bits& setup, int station) {
    for (auto u = setup.find_first(); u != Bits::npos; u = setup.find_next(u)) {
      if (!space_.offers(static_cast<int>(u), station)) return {};
    }
    std::vector<Decoder::Step> steps;
    work_ += space_.size() / 8;
    for (const int u : order_) {
      if (setup[u]) steps.push_back({u, {}, steps.empty()});
    }
    SetupContents contents;
    if (!pick_tools(steps, 0, station, contents)) steps.clear();
    return steps;
  }

  bool harmless(const Bits& setup) const {
    for (auto u = setup.find_first(); u != Bits::npos; u = setup.find_next(u)) {
      if (space_.units[u].removes_grip) return false;
    }
    return true;
  }

  void cut_the_harmless(Bits& done) {
    for (bool again = true; again && !exhausted();) {
      again = false;
      for (const int u : order_) {
        if (done[u]) continue;
        Bits setup(done.size());
        gather(u, done, setup);
        if (!harmless(setup)) continue;
        for (const int station : space_.units[u].stations) {
          if (!available(space_.stations[station], done)) continue;
          const auto steps = as_setup(setup, station);
          if (steps.empty()) continue;
          path_.insert(path_.end(), steps.begin(), steps.end());
          done |= setup;
          again = true;
          break;
        }
      }
    }
  }

  /// Some operation has lost the last clamping that could have held it.
  bool hopeless(const Bits& done) const {
    const auto gone = [&](int station) {
      const Station& at = space_.stations[station];
      return at.in_turn && space_.part.clampings[at.clamping].lost_to(
                               [&](OperationId id) { return done[id.index()] && !left_out_[id.index()]; });
    };
    return std::ranges::any_of(order_,
                               [&](int u) { return !done[u] && std::ranges::all_of(space_.units[u].stations, gone); });
  }

  bool complete(Bits done) {
    const std::size_t steps = path_.size();
    cut_the_harmless(done);
    if (done.all()) return true;
    if (!hopeless(done) && dead_ends_.insert(done).second) {
      for (int station = 0; station < count_of(space_.stations); ++station) {
        std::set<Bits> tried;
        if (available(space_.stations[station], done) && grow(done, station, Bits(done.size()), tried)) return true;
      }
    }
    path_.resize(steps);
    return false;
  }

  /// Tries the setups on the station that include `setup` and remove a grip, the fullest first.
  bool grow(const Bits& done, int station, Bits setup, std::set<Bits>& tried) {
    if (exhausted() || !tried.insert(setup).second) return false;
    for (const int u : order_) {
      if (done[u] || setup[u] || !space_.offers(u, station)) continue;
      Bits larger = setup;
      gather(u, done, larger);
      if ((setup.none() && harmless(larger)) || as_setup(larger, station).empty()) continue;
      if (space_.stations[station].magazine == 0 && !space_.has_skill_conflicts() && harmless(larger - setup)) {
        setup = larger;
      } else if (grow(done, station, larger, tried)) {
        return true;
      }
    }
    if (setup.none()) return false;
    const std::size_t before = path_.size();
    const auto steps = as_setup(setup, station);
    path_.insert(path_.end(), steps.begin(), steps.end());
    if (complete(done | setup)) return true;
    path_.resize(before);
    return false;
  }

  const SearchSpace& space_;
  Sequence order_;
  Bits left_out_;
  std::set<Bits> dead_ends_;
  std::vector<Decoder::Step> path_;
  std::int64_t work_ = 0;
};

}  // namespace

Feasibility find_any_plan(const SearchSpace& space) { return PlanHunt(space).run(); }

}  // namespace shoptwin
