#include "planner/search/decoder.hpp"

#include <algorithm>

namespace shoptwin {

Decoder::Decoder(const SearchSpace& space, int width)
    : space_(space),
      width_(width),
      words_(count_of(space.tools) / 64 + 1),
      breaks_(space),
      exit_by_machine_(space.machine_count),
      exit_by_tool_(space.machine_count * space.tools.size()) {}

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
    if (i >= shared) extend(i, feature < 0 ? -1 : feature_seen_[feature]);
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
  return label.cost + (label.first_tool == label.tool ? 0 : space_.stations[label.station].wrap);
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
  return {cost, way.label, 0, choice.station, choice.tool, choice.tool, position, 0, 0, gap};
}

bool Decoder::load_tool(Label& label, int tool) {
  const int magazine = space_.stations[label.station].magazine;
  const std::uint64_t bit = std::uint64_t{1} << (tool % 64);
  if (magazine == 0 || tool == 0 || (tool_sets_[label.loaded + tool / 64] & bit) != 0) return true;
  if (label.tool_count == magazine) return false;
  const int fresh = count_of(tool_sets_);
  for (int w = 0; w < words_; ++w) tool_sets_.push_back(tool_sets_[label.loaded + w] | (w == tool / 64 ? bit : 0));
  label.loaded = fresh;
  ++label.tool_count;
  return true;
}

bool Decoder::dominates(const Label& a, const Label& b) const {
  const Station& station = space_.stations[a.station];
  Score worst = a.cost + space_.gaps.handicap(a.gap, b.gap);
  if (a.tool != b.tool) worst += station.tool_change;
  if (a.tool != b.tool || a.first_tool != b.first_tool) worst += station.wrap;
  if (a.start > b.start) worst += space_.split * std::min(a.start - b.start, space_.feature_count);
  if (worst > b.cost) return false;
  for (int w = 0; station.magazine > 0 && w < words_; ++w) {
    if ((tool_sets_[a.loaded + w] & ~tool_sets_[b.loaded + w]) != 0) return false;
  }
  return true;
}

void Decoder::keep(const Label& label, std::size_t rivals) {
  const auto first = labels_.begin() + static_cast<std::ptrdiff_t>(rivals);
  work_ += 1 + (labels_.end() - first) / 2;
  if (std::any_of(first, labels_.end(), [&](const Label& rival) { return dominates(rival, label); })) return;
  labels_.erase(std::remove_if(first, labels_.end(), [&](const Label& rival) { return dominates(label, rival); }),
                labels_.end());
  labels_.push_back(label);
  if (labels_.size() - rivals <= width_) return;
  const auto worse = [](const Label& a, const Label& b) {
    return std::pair(a.cost, a.tool_count) < std::pair(b.cost, b.tool_count);
  };
  labels_.erase(std::max_element(labels_.begin() + static_cast<std::ptrdiff_t>(rivals), labels_.end(), worse));
}

void Decoder::extend(int position, int feature_seen_at) {
  const int from = position == 0 ? 0 : layers_[position - 1];
  const int to = layers_[position];
  find_exits(from, to, false);
  const auto& choices = space_.units[sequence_[position]].choices;
  const Gap gap = space_.units[sequence_[position]].gap;
  int same_station = from;
  for (int c = 0; c < count_of(choices); ++c) {
    const Choice& choice = choices[c];
    const std::size_t rivals = labels_.size();
    while (same_station < to && labels_[same_station].station < choice.station) ++same_station;
    for (int l = same_station; l < to && labels_[l].station == choice.station; ++l) {
      Label label = labels_[l];
      if (!load_tool(label, choice.tool)) continue;
      label.cost += choice.cost + space_.gaps.added(label.gap, gap);
      label.gap = label.gap.with(gap);
      if (space_.changes_tool(label.tool, choice.tool)) label.cost += space_.stations[choice.station].tool_change;
      if (feature_seen_at >= 0 && feature_seen_at < label.start) label.cost += space_.split;
      label.tool = space_.tool_after(label.tool, choice.tool);
      if (label.first_tool == 0) label.first_tool = label.tool;
      label.parent = l;
      label.choice = c;
      keep(label, rivals);
    }
    Label fresh = opened(position, choice, gap);
    fresh.choice = c;
    if (feature_seen_at >= 0) fresh.cost += space_.split;
    load_tool(fresh, choice.tool);
    keep(fresh, rivals);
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
    plan.back().cuts.push_back(space.cut(step.unit, step.choice));
  }
  return plan;
}

}  // namespace shoptwin
