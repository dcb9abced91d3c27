#include "planner/search/record.hpp"

#include "planner/model/indexing.hpp"
#include "planner/search/contents.hpp"

namespace shoptwin {
namespace {

/// With the best directions for the path, which are those that its plan gets.
Score score_of_indexing(const SearchSpace& space, const std::vector<Decoder::Step>& path) {
  if (!space.has_indexing) return 0;
  Score total = 0;
  std::size_t opening_step = 0;
  for (const Setup& setup : plan_of(space, path)) {
    const IndexScores& scores = space.stations[path[opening_step].choice.station].indexing;
    const Indexes indexes = indexes_of(setup);
    total += indexes.between_cuts * scores.between_cuts + (indexes.turns_back ? scores.back : 0);
    opening_step += setup.cuts.size();
  }
  return total;
}

Score score_of(const SearchSpace& space, const std::vector<Decoder::Step>& path) {
  Score total = 0;
  const Station* station = nullptr;
  int tool = 0;
  int first_tool = 0;
  int setup = 0;
  Gap gap;
  SetupContents contents;
  std::vector<int> feature_setup(space.feature_count, 0);
  const auto wrap = [&] { return station != nullptr && tool != first_tool ? station->wrap : 0; };
  for (const auto& [unit, choice, opens] : path) {
    const Station& next = space.stations[choice.station];
    if (opens) {
      const bool moves = station != nullptr && station->machine != next.machine;
      total += wrap() + next.opening + (moves ? space.machine_change + space.gaps.moves[gap.move] : 0);
      total += std::exchange(contents, {}).loading();
      gap = {};
      if (moves || (station != nullptr && tool != choice.tool)) total += space.tool_change_across;
      station = &next;
      tool = first_tool = choice.tool;
      ++setup;
    }
    total += choice.cost + (space.changes_tool(tool, choice.tool) ? next.tool_change : 0);
    total += space.gaps.added(gap, space.units[unit].gap);
    gap = gap.with(space.units[unit].gap);
    space.follow_tools(unit, choice, first_tool, tool);
    contents.add(space, unit, choice);
    if (const int feature = space.units[unit].feature; feature >= 0) {
      if (feature_setup[feature] != 0 && feature_setup[feature] != setup) total += space.split;
      feature_setup[feature] = setup;
    }
  }
  return total + wrap() + contents.loading() + score_of_indexing(space, path);
}

}  // namespace

SearchRecord::SearchRecord(const SearchSpace& space, const Equipment& equipment, const Goal& goal,
                           const SearchSettings& settings)
    : space_(space), equipment_(equipment), goal_(goal), settings_(settings) {}

void SearchRecord::offer(const Sequence& sequence, Score score) {
  if (score < score_) replace(sequence, score);
}

void SearchRecord::replace(const Sequence& sequence, Score score) {
  sequence_ = sequence;
  score_ = score;
  plan_.clear();
}

void SearchRecord::offer(const std::vector<Decoder::Step>& path) {
  if (path.empty() || score_of(space_, path) >= score_) return;
  score_ = score_of(space_, path);
  sequence_.clear();
  for (const auto& step : path) sequence_.push_back(step.unit);
  plan_ = plan_of(space_, path);
}

const Plan& SearchRecord::plan() {
  if (!plan_.empty() || score_ >= kViolation) return plan_;
  // Keeping more paths nearly always helps, but that is not certain, so the searches' own width has its say too.
  Score best = kUnreachable;
  for (const int width : {Decoder::kQuick, Decoder::kThorough}) {
    Decoder decoder(space_, width);
    if (const Score score = decoder.score(sequence_); score < best) {
      best = score;
      plan_ = plan_of(space_, decoder.path());
    }
    if (!space_.has_memory) break;
  }
  score_ = best;
  return plan_;
}

void SearchRecord::end_iteration(std::optional<double> fitness) {
  if (plan().empty()) return;
  const PlanFigures figures = measure(space_.part, equipment_, goal_, plan_);
  const double value = figures.value(goal_.objective);
  history_.push_back({evaluations_, fitness.value_or(value), figures.setups, value});
}

bool SearchRecord::over() const {
  if (settings_.evaluations) return evaluations_ >= *settings_.evaluations;
  if (score_ <= bound_ || work_ >= most_work_) return true;
  return settings_.time_limit && Clock::now() - begun_ >= *settings_.time_limit;
}

std::int64_t SearchRecord::work_left() const {
  const auto spent = static_cast<double>(work_ + 1);
  double left = static_cast<double>(most_work_ - work_);
  if (settings_.evaluations) {
    left = spent / static_cast<double>(evaluations_ + 1) * static_cast<double>(*settings_.evaluations - evaluations_);
  } else if (settings_.time_limit) {
    const double elapsed = std::chrono::duration<double>(Clock::now() - begun_).count();
    left = std::min(left, spent / (elapsed + 1e-9) * (seconds(*settings_.time_limit) - elapsed));
  }
  return static_cast<std::int64_t>(std::max(left, 0.0));
}

}  // namespace shoptwin
