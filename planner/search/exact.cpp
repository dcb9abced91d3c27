#include "planner/search/exact.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "planner/search/bounds.hpp"
#include "planner/search/contents.hpp"
#include "planner/search/progress.hpp"

namespace shoptwin {
namespace {

/// A partial plan: its last step, and what of its open setup still matters.
struct Partial {
  Score cost = 0;
  UnitSet items;  ///< Its tools and skills.
  std::uint64_t features = 0;
  int trail = -1;  ///< The step before it; once it is extended, its own.
  int unit = 0;
  int choice = 0;
  int station = -1;
  int tool = 0;
  int first_tool = 0;
  int pockets = 0;
  bool opens = false;
  Gap gap{};
  TableDirections table{};
};

struct Node {
  Progress progress;
  Score ahead = 0;  ///< The least that the rest can add.
  std::vector<Partial> partials;
  UnitSet tools_ahead{};  ///< That the rest may use, where loading them has a price.
};

struct Footstep {
  int previous;
  std::int16_t unit;
  bool opens;
  int choice;
};

struct ProgressHash {
  std::size_t operator()(const Progress& progress) const {
    return std::hash<UnitSet>()(progress.settled ^ (progress.cut << 1));
  }
};

class ExactSearch {
 public:
  ExactSearch(const SearchSpace& space, Score to_beat)
      : space_(space),
        rules_(space),
        incompatibles_(space),
        apart_{unit_set(incompatibles_.by_station), unit_set(incompatibles_.by_machine),
               unit_set(incompatibles_.by_tool)},
        to_beat_(to_beat) {
    for (int skill = count_of(space.tools); skill < space.item_count(); ++skill) skills_.set(skill);
    for (int u = 0; space.has_tool_loads && u < space.size(); ++u) {
      UnitSet& tools = tools_of_units_.emplace_back();
      for (const Choice& choice : space.units[u].choices) {
        for (const int tool : space.units[u].tools_for(choice)) tools.set(tool);
      }
    }
  }

  ExactResult run(std::int64_t budget) {
    std::size_t steps = space_.units.size();
    for (const auto& group : space_.part.one_of) steps -= group.size() - 1;
    std::vector<Node> layer{{{}, 0, {Partial{}}}};
    Score bound = 0;
    for (std::size_t step = 0; step < steps; ++step) {
      for (Node& node : layer) {
        if (work_ > budget || kept_ > kMostKept) return {false, bound, {}};
        extend(node, step > 0);
      }
      layer = std::exchange(next_, {});
      index_.clear();
      kept_ = 0;
      Score least = to_beat_;
      for (const Node& node : layer) {
        for (const Partial& partial : node.partials) least = std::min(least, partial.cost + node.ahead);
      }
      bound = std::max(bound, least);
    }
    return finish(layer);
  }

 private:
  static constexpr std::int64_t kMostKept = 3'000'000;

  Score closed(const Partial& partial) const {
    if (partial.station < 0) return partial.cost;
    const Station& station = space_.stations[partial.station];
    return partial.cost + (partial.first_tool == partial.tool ? 0 : station.wrap) +
           station.indexing.closing(partial.table);
  }

  Score ahead(const Progress& progress) const {
    const auto more = [&](int kind) {
      return std::max<Score>(0, Score((apart_[kind] & ~progress.settled).count()) - 1);
    };
    Score total =
        more(0) * incompatibles_.opening + more(1) * space_.machine_change + more(2) * incompatibles_.tool_change;
    for (int u = 0; u < space_.size(); ++u) {
      if (!progress.settled[u] && space_.units[u].one_of < 0) total += space_.units[u].cheapest;
    }
    for (const auto& group : space_.one_of) {
      Score cheapest = kUnreachable;
      for (const int u : group)
        cheapest = progress.settled[u] ? cheapest : std::min(cheapest, space_.units[u].cheapest);
      if (cheapest < kUnreachable) total += cheapest;
    }
    return total;
  }

  void extend(Node& node, bool begun) {
    if (node.partials.empty()) return;
    // Cheapest first, so that the search for the best way into a new setup can stop early.
    std::ranges::stable_sort(node.partials, {}, &Partial::cost);
    for (Partial& partial : node.partials) {
      if (!begun) break;
      trail_.push_back({partial.trail, static_cast<std::int16_t>(partial.unit), partial.opens, partial.choice});
      partial.trail = count_of(trail_) - 1;
    }
    const auto ended = rules_.end_setup(node.progress);
    for (int u = 0; u < space_.size(); ++u) {
      if (!rules_.ready(node.progress, u)) continue;
      const auto onward = rules_.cut(node.progress, u);
      if (!onward) continue;
      const int feature = space_.units[u].feature;
      const bool split = feature >= 0 && (rules_.feature(feature) & node.progress.cut).any();
      const auto& choices = space_.units[u].choices;
      for (int c = 0; c < count_of(choices); ++c) {
        for (const Partial& partial : node.partials) {
          if (partial.station == choices[c].station) add_cut(*onward, partial, u, c, split);
        }
        if (!ended) continue;
        auto opened = rules_.begin_setup(*ended, space_.stations[choices[c].station]);
        if (opened) opened = *opened == node.progress ? onward : rules_.cut(*opened, u);
        if (opened) add_cut(*opened, new_setup(node, choices[c]), u, c, split);
      }
    }
  }

  Partial new_setup(const Node& node, const Choice& choice) const {
    const Station& station = space_.stations[choice.station];
    Partial best{.cost = kUnreachable, .items = {}, .station = choice.station, .tool = choice.tool};
    for (const Partial& partial : node.partials) {
      if (partial.cost >= best.cost) break;
      Score cost = closed(partial);
      if (partial.station >= 0 && space_.stations[partial.station].machine != station.machine) {
        cost += space_.machine_change + space_.gaps.moves[partial.gap.move] + space_.tool_change_across;
      } else if (partial.station >= 0 && partial.tool != choice.tool) {
        cost += space_.tool_change_across;
      }
      if (cost < best.cost) std::tie(best.cost, best.trail) = std::pair(cost, partial.trail);
    }
    best.cost += station.opening;
    best.unit = -1;
    return best;
  }

  // Most of the search's time is spent here, so what it calls is inlined.
  [[gnu::flatten]] void add_cut(const Progress& progress, Partial partial, int u, int c, bool split) {
    ++work_;
    const Unit& unit = space_.units[u];
    const Choice& choice = unit.choices[c];
    const Station& station = space_.stations[choice.station];
    partial.cost += choice.cost + (space_.changes_tool(partial.tool, choice.tool) ? station.tool_change : 0);
    partial.cost += space_.gaps.added(partial.gap, unit.gap);
    partial.gap = partial.gap.with(unit.gap);
    if (!admit(space_, u, choice, partial.items, partial.pockets, partial.cost)) return;
    if (unit.feature >= 0) {
      const std::uint64_t bit = std::uint64_t{1} << unit.feature;
      if (split && (partial.features & bit) == 0) partial.cost += space_.split;
      const bool finished = (rules_.feature(unit.feature) & ~progress.settled).none();
      partial.features = finished ? partial.features & ~bit : partial.features | bit;
    }
    space_.follow_tools(u, choice, partial.first_tool, partial.tool);
    partial.opens = partial.unit < 0;
    partial.unit = u;
    partial.choice = c;
    Node& node = node_for(progress);
    if (is_hopeless(node, partial)) return;
    if (!space_.has_indexing) return keep(node, partial);
    station.indexing.for_each_way(partial.table, unit.directions[c], [&](TableDirections table, Score score) {
      Partial turned = partial;
      turned.table = table;
      turned.cost += score;
      if (!is_hopeless(node, turned)) keep(node, turned);
    });
  }

  Node& node_for(const Progress& progress) {
    if (last_ < next_.size() && next_[last_].progress == progress) return next_[last_];
    const auto [entry, is_new] = index_.try_emplace(progress, next_.size());
    if (is_new) {
      next_.push_back({progress, ahead(progress), {}});
      for (int u = 0; u < count_of(tools_of_units_); ++u) {
        if (!progress.settled[u]) next_.back().tools_ahead |= tools_of_units_[u];
      }
      work_ += 4;
      ++kept_;
    }
    last_ = entry->second;
    return next_[last_];
  }

  /// Most pairs fail the first two tests, which are quick.
  bool dominates(const Node& node, const Partial& a, const Partial& b) const {
    return a.station == b.station && a.cost <= b.cost && stays_ahead(node, a, b);
  }

  /// Whether `a` costs no more than `b` on the same station, whatever operations join both.
  bool stays_ahead(const Node& node, const Partial& a, const Partial& b) const {
    const Station& station = space_.stations[a.station];
    // What only `a` holds may keep an operation out, and what only `b` holds `a` may yet have to load.
    if ((a.items & ~b.items & (station.magazine > 0 ? a.items : skills_)).any()) return false;
    Score worst = a.cost + space_.gaps.handicap(a.gap, b.gap) + space_.split * std::popcount(b.features & ~a.features);
    if (a.tool != b.tool) worst += station.tool_change;
    if (a.tool != b.tool || a.first_tool != b.first_tool) worst += station.wrap;
    if (space_.has_indexing) worst += station.indexing.handicap(a.table, b.table);
    if (station.tool_load > 0 && worst <= b.cost) {
      const UnitSet lacking = b.items & ~a.items & node.tools_ahead;
      for (int tool = 0; lacking.any() && tool < count_of(space_.tools); ++tool)
        worst += lacking[tool] ? space_.loading(station, tool) : 0;
    }
    return worst <= b.cost;
  }

  bool is_hopeless(const Node& node, const Partial& partial) const { return partial.cost + node.ahead >= to_beat_; }

  void keep(Node& node, const Partial& partial) {
    work_ += count_of(node.partials) / 16;
    if (std::ranges::any_of(node.partials, [&](const Partial& rival) { return dominates(node, rival, partial); }))
      return;
    kept_ +=
        1 - Score(std::erase_if(node.partials, [&](const Partial& rival) { return dominates(node, partial, rival); }));
    node.partials.push_back(partial);
  }

  ExactResult finish(const std::vector<Node>& layer) const {
    ExactResult result{true, to_beat_, {}};
    const Partial* best = nullptr;
    for (const Node& node : layer) {
      for (const Partial& partial : node.partials) {
        if (closed(partial) < result.bound) std::tie(result.bound, best) = std::pair(closed(partial), &partial);
      }
    }
    if (best == nullptr) return result;
    Footstep step{best->trail, static_cast<std::int16_t>(best->unit), best->opens, best->choice};
    for (;; step = trail_[step.previous]) {
      result.path.push_back({step.unit, space_.units[step.unit].choices[step.choice], step.opens});
      if (step.previous < 0) break;
    }
    std::ranges::reverse(result.path);
    return result;
  }

  const SearchSpace& space_;
  ProgressRules rules_;
  Incompatibles incompatibles_;
  std::array<UnitSet, 3> apart_;
  Score to_beat_;
  UnitSet skills_;
  std::vector<UnitSet> tools_of_units_;
  std::vector<Node> next_;
  std::unordered_map<Progress, std::size_t, ProgressHash> index_;
  std::size_t last_ = 0;
  std::vector<Footstep> trail_;
  std::int64_t work_ = 0;
  std::int64_t kept_ = 0;
};

}  // namespace

ExactResult search_exactly(const SearchSpace& space, Score to_beat, std::int64_t budget) {
  if (space.size() > kMostExactOperations) return {};
  const bool minds_items = space.has_magazines || space.has_tool_loads || space.has_skill_conflicts();
  if (minds_items && space.item_count() > kMostExactOperations) return {};
  return ExactSearch(space, to_beat).run(budget);
}

}  // namespace shoptwin
