#include "planner/search/decoder.hpp"

#include <algorithm>
#include <bit>

#include "planner/model/indexing.hpp"
#include "planner/search/contents.hpp"

namespace shoptwin {
namespace {

constexpr int kWordBits = 64;

std::uint64_t bit_for(int item) { return std::uint64_t{1} << (item % kWordBits); }

/// One of the sets that stand in a row in `all`. Other labels share it, so it is copied before its first change.
struct SharedSet {
  std::vector<std::uint64_t>& all;
  int& place;
  int words;
  bool is_own = false;

  bool test(int item) const { return (all[place + item / kWordBits] & bit_for(item)) != 0; }
  void set(int item) {
    if (!std::exchange(is_own, true)) {
      const int shared = std::exchange(place, count_of(all));
      for (int w = 0; w < words; ++w) all.push_back(all[shared + w]);
    }
    all[place + item / kWordBits] |= bit_for(item);
  }
};

}  // namespace

Decoder::Decoder(const SearchSpace& space, int width)
    : space_(space),
      width_(width),
      words_(space.item_count() / kWordBits + 1),
      skills_(words_),
      breaks_(space),
      exit_by_machine_(space.machine_count),
      exit_by_tool_(space.machine_count * space.tools.size()) {
  for (int skill = count_of(space.tools); skill < space.item_count(); ++skill)
    skills_[skill / kWordBits] |= bit_for(skill);
}

Score Decoder::score(const Sequence& sequence) {
  // The labels of a shared beginning still hold, unless a rule looks ahead to an alternative that has changed.
  int shared = 0;
  if (sequence_.size() == sequence.size() && !(space_.has_rules() && !space_.one_of.empty())) {
    shared = static_cast<int>(std::ranges::mismatch(sequence, sequence_).in1 - sequence.begin());
  }
  if (shared == 0) {
    layers_.assign(1, 0);
    layer_sets_.assign(1, words_);
    tool_sets_.assign(words_, 0);
  }
  sequence_ = sequence;
  breaks_.read(sequence);
  layers_.resize(shared + 1);
  layer_sets_.resize(shared + 1);
  labels_.resize(layers_.back());
  tool_sets_.resize(layer_sets_.back());

  feature_seen_.assign(space_.feature_count, -1);
  for (int i = 0; i < count_of(sequence); ++i) {
    const int feature = space_.units[sequence[i]].feature;
    if (i >= shared) {
      const int seen_at = feature < 0 ? -1 : feature_seen_[feature];
      space_.has_indexing ? extend<true>(i, seen_at) : extend<false>(i, seen_at);
    }
    if (feature >= 0) feature_seen_[feature] = i;
  }
  Score best = kUnreachable;
  for (int l = layers_[sequence.size() - 1]; l < layers_.back(); ++l) {
    if (closed(labels_[l]) >= best) continue;
    best = closed(labels_[l]);
    best_ = l;
  }
  return best;
}

Score Decoder::closed(const Label& label) const {
  const Station& station = space_.stations[label.station];
  return label.cost + (label.first_tool == label.tool ? 0 : station.wrap) + station.indexing.closing(label.table);
}

void Decoder::find_exits(int from, int to, bool clear) {
  const auto offer = [&](Exit& exit, Exit candidate) {
    if (clear) {
      exit = {};
    } else if (candidate.cost < exit.cost) {
      exit = candidate;
    }
  };
  for (int l = from; l < to; ++l) {
    const Label& label = labels_[l];
    const int machine = space_.stations[label.station].machine;
    const Exit candidate{closed(label), l};
    offer(exit_, {candidate.cost + space_.gaps.moves[label.gap.move], l});
    offer(exit_by_machine_[machine], candidate);
    offer(exit_by_tool_[machine * space_.tools.size() + label.tool], candidate);
  }
}

Decoder::Label Decoder::opened(int position, const Choice& choice, Gap gap) const {
  const Station& station = space_.stations[choice.station];
  Exit way{0, -1};
  if (position > 0) {
    way = exit_by_tool_[station.machine * space_.tools.size() + choice.tool];
    const auto consider = [&](const Exit& exit, Score extra) {
      if (exit.cost + extra < way.cost) way = {exit.cost + extra, exit.label};
    };
    consider(exit_by_machine_[station.machine], space_.tool_change_across);
    consider(exit_, space_.tool_change_across + space_.machine_change);
  }
  const Score cost =
      way.cost + station.opening + breaks_.penalty(position, station) + choice.cost + space_.gaps.added({}, gap);
  const int last_tool = space_.units[sequence_[position]].ends_with(choice);
  return {cost, way.label, 0, choice.station, last_tool, choice.tool, position, 0, 0, gap};
}

bool Decoder::add_items(Label& label, int unit, const Choice& choice) {
  SharedSet held{tool_sets_, label.loaded, words_};
  return admit(space_, unit, choice, held, label.pockets, label.cost);
}

template <bool kIndexes>
bool Decoder::dominates(const Label& a, const Label& b) const {
  if (a.cost > b.cost) return false;
  const Station& station = space_.stations[a.station];
  Score worst = a.cost + space_.gaps.handicap(a.gap, b.gap);
  if (a.tool != b.tool) worst += station.tool_change;
  if (a.tool != b.tool || a.first_tool != b.first_tool) worst += station.wrap;
  if constexpr (kIndexes) worst += station.indexing.handicap(a.table, b.table);
  if (a.start > b.start) worst += space_.split * std::min(a.start - b.start, space_.feature_count);
  if (worst > b.cost) return false;
  for (int w = 0; a.loaded != b.loaded && w < words_; ++w) {
    const std::uint64_t of_a = tool_sets_[a.loaded + w];
    const std::uint64_t of_b = tool_sets_[b.loaded + w];
    // What only `a` holds may keep an operation out, and what only `b` holds `a` may yet have to load.
    if ((of_a & ~of_b & (station.magazine > 0 ? of_a : skills_[w])) != 0) return false;
    for (std::uint64_t lacking = of_b & ~of_a & ~skills_[w]; station.tool_load > 0 && lacking != 0;
         lacking &= lacking - 1)
      worst += space_.loading(station, w * kWordBits + std::countr_zero(lacking));
  }
  return worst <= b.cost;
}

template <bool kIndexes>
void Decoder::keep(const Label& label, std::size_t rivals) {
  const auto first = labels_.begin() + static_cast<std::ptrdiff_t>(rivals);
  work_ += 1 + (labels_.end() - first) / 2;
  if (std::any_of(first, labels_.end(), [&](const Label& rival) { return dominates<kIndexes>(rival, label); })) return;
  labels_.erase(
      std::remove_if(first, labels_.end(), [&](const Label& rival) { return dominates<kIndexes>(label, rival); }),
      labels_.end());
  labels_.push_back(label);
  if (labels_.size() - rivals <= width_) return;
  const auto worse = [](const Label& a, const Label& b) {
    return std::pair(a.cost, a.pockets) < std::pair(b.cost, b.pockets);
  };
  labels_.erase(std::max_element(labels_.begin() + static_cast<std::ptrdiff_t>(rivals), labels_.end(), worse));
}

template <bool kIndexes>
void Decoder::keep_with_directions(const Label& label, int unit, std::size_t rivals) {
  if constexpr (kIndexes) {
    const auto keep_turned = [&](TableDirections table, Score score) {
      Label turned = label;
      turned.table = table;
      turned.cost += score;
      keep<true>(turned, rivals);
    };
    space_.stations[label.station].indexing.for_each_way(label.table, space_.units[unit].directions[label.choice],
                                                         keep_turned);
  } else {
    keep<false>(label, rivals);
  }
}

template <bool kIndexes>
void Decoder::extend(int position, int feature_seen_at) {
  const int from = position == 0 ? 0 : layers_[position - 1];
  const int to = layers_[position];
  find_exits(from, to, false);
  const int unit = sequence_[position];
  const auto& choices = space_.units[unit].choices;
  const Gap gap = space_.units[unit].gap;
  int same_station = from;
  for (int c = 0; c < count_of(choices); ++c) {
    const Choice& choice = choices[c];
    const std::size_t rivals = labels_.size();
    while (same_station < to && labels_[same_station].station < choice.station) ++same_station;
    for (int l = same_station; l < to && labels_[l].station == choice.station; ++l) {
      Label label = labels_[l];
      if (!add_items(label, unit, choice)) continue;
      label.cost += choice.cost + space_.gaps.added(label.gap, gap);
      label.gap = label.gap.with(gap);
      if (space_.changes_tool(label.tool, choice.tool)) label.cost += space_.stations[choice.station].tool_change;
      if (feature_seen_at >= 0 && feature_seen_at < label.start) label.cost += space_.split;
      space_.follow_tools(unit, choice, label.first_tool, label.tool);
      label.parent = l;
      label.choice = c;
      keep_with_directions<kIndexes>(label, unit, rivals);
    }
    Label fresh = opened(position, choice, gap);
    fresh.choice = c;
    if (feature_seen_at >= 0) fresh.cost += space_.split;
    add_items(fresh, unit, choice);
    keep_with_directions<kIndexes>(fresh, unit, rivals);
  }
  find_exits(from, to, true);
  layers_.push_back(count_of(labels_));
  layer_sets_.push_back(count_of(tool_sets_));
}

std::vector<Decoder::Step> Decoder::path() const {
  std::vector<Step> steps(sequence_.size());
  int l = best_;
  for (int i = count_of(sequence_) - 1; i >= 0; --i) {
    const Label& label = labels_[l];
    steps[i] = {sequence_[i], space_.units[sequence_[i]].choices[label.choice], label.start == i};
    l = label.parent;
  }
  return steps;
}

Plan plan_of(const SearchSpace& space, const std::vector<Decoder::Step>& path) {
  Plan plan;
  for (const auto& step : path) {
    const Station& station = space.stations[step.choice.station];
    if (step.opens) plan.push_back({station.machine_id, station.clamping, {}});
    plan.back().cuts.push_back({OperationId(step.unit), space.chosen_tool(step.unit, step.choice), {}});
  }
  for (Setup& setup : plan) choose_directions(space.part, space.equipment, setup);
  return plan;
}

}  // namespace shoptwin
