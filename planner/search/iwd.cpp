#include <algorithm>

#include "planner/search/annealer.hpp"
#include "planner/search/exact.hpp"
#include "planner/search/searches.hpp"
#include "planner/search/sweep.hpp"

namespace shoptwin {
namespace {

constexpr int kDrops = 20;
/// Temperatures, as shares of what a typical change of setup costs: for a fresh drop, for the best plan so far, and at
/// the end of either.
constexpr double kHot = 0.3;
constexpr double kWarm = 0.12;
constexpr double kCold = 0.025;

/// The work of a search without a time limit. A unit takes a few nanoseconds.
std::int64_t fixed_effort(const SearchSpace& space, double effort) {
  const double size = space.size();
  return static_cast<std::int64_t>(
      effort * std::min(2000 * size * size * size, 7e8 * std::clamp(std::sqrt(size / 100), 1.0, 2.0)));
}

class DropSearch {
 public:
  explicit DropSearch(const Search& search)
      : space_(search.space),
        settings_(search.settings),
        record_(search.record),
        least_setups_(search.least_setups),
        random_(settings_.seed),
        river_(space_, settings_.drops, settings_.soil),
        annealer_(space_, river_, record_, random_) {}

  void run() {
    const bool counted = settings_.evaluations || settings_.drops.iterations;
    const std::int64_t effort = fixed_effort(space_, settings_.effort);
    if (!settings_.time_limit && !counted) record_.finish_within(effort);
    // Short iterations come first, so that an easy part is done at once and any time limit gets a cooled answer.
    std::int64_t length = std::int64_t{1000} * space_.size() * std::min(space_.size(), 50);
    for (int i = 0; i < settings_.drops.iterations.value_or(1'000'000) && (i == 0 || !record_.over()); ++i) {
      if (space_.objective == Objective::setups && !settings_.evaluations) sweep(i);
      iterate(i, length);
      if (i == 0 && !settings_.evaluations) tighten_bound();
      if (setups_proven()) record_.finish_within(effort / 4);
      record_.end_iteration();
      length = std::min(length * 2, std::max(length, effort / (counted ? 20 : 7)));
    }
    if (proof_.complete && record_.score() > proof_.bound) {
      record_.offer(proof_.path);
      record_.end_iteration();
    }
  }

 private:
  bool setups_proven() const {
    return space_.objective == Objective::setups && !settings_.evaluations &&
           record_.score() / static_cast<Score>(space_.scale) <=
               std::max<Score>(least_setups_, proof_.bound / static_cast<Score>(space_.scale));
  }

  void tighten_bound() {
    if (record_.over() && settings_.time_limit) return;
    proof_ = search_exactly(space_, record_.score(),
                            static_cast<std::int64_t>(kProofBudget * std::min(1.0, settings_.effort * 4)));
    record_.aim_at(proof_.bound);
    // The optimum is in hand, so the drops get only a short while to reach it themselves.
    if (proof_.complete) record_.finish_within(20 * kProofBudget);
  }

  void sweep(int iteration) {
    if (iteration > 0 && setups_proven()) return;
    const double setups = static_cast<double>(std::min(record_.score(), kViolation)) / space_.scale;
    double choices = 0;
    for (const Unit& unit : space_.units) choices += count_of(unit.stations) * (space_.has_rules() ? 4 : 1);
    const double work_a_line = (setups + 1) * (4 * choices + 30.0 * count_of(space_.stations));
    const double afford = iteration == 0 ? 4 : static_cast<double>(record_.work_left()) / 8 / work_a_line;
    const int width = static_cast<int>(std::min({afford, 4 * std::pow(4.0, iteration), 1000.0}));
    if (width < 1) return;
    const Sequence swept = sweep_setups(space_, record_.sequence(), width, random_);
    record_.add_work(static_cast<std::int64_t>(width * work_a_line));
    if (!swept.empty()) swept_ = {swept, annealer_.judge(swept)};
  }

  void iterate(int iteration, std::int64_t length) {
    Drop best;
    Score best_score = kUnreachable;
    for (int d = 0; d < settings_.drops.drops.value_or(kDrops) && (d == 0 || !record_.over()); ++d) {
      Drop drop = river_.flow(random_);
      if (const Score score = annealer_.judge(drop.path); score < best_score) {
        best_score = score;
        best = std::move(drop);
      }
    }
    const std::int64_t left = record_.work_left();
    if (settings_.evaluations) length = left / std::max(1, settings_.drops.iterations.value_or(4) - iteration);
    const bool last = left < length * 3 / 2 && iteration > 0;
    const Annealer::Found found = polish(best.path, best_score, last || iteration % 3 == 1, last ? left : length);
    river_.reward(found.sequence, best.soil);
  }

  /// Anneals the drop from hot, or with `resume` the best plan so far from warm. A turn of the table can score far less
  /// than the changes that set those temperatures, so indexing gets a cooling of its own.
  Annealer::Found polish(const Sequence& drop, Score drop_score, bool resume, std::int64_t work) {
    if (!space_.has_indexing) return polish_setups(drop, drop_score, resume, work);
    Score turn = kViolation;
    for (const Station& station : space_.stations) {
      if (station.indexing.between_cuts > 0) turn = std::min(turn, station.indexing.between_cuts);
    }
    const std::int64_t for_indexing = work / 3;
    const Annealer::Found found = polish_setups(drop, drop_score, resume, work - for_indexing);
    const auto step = static_cast<double>(turn);
    return annealer_.anneal(found.sequence, step * kHot, step * kCold, for_indexing);
  }

  Annealer::Found polish_setups(const Sequence& drop, Score drop_score, bool resume, std::int64_t work) {
    if (space_.objective != Objective::setups) {
      Score opening = 0;
      Score tool_change = 0;
      for (const Station& station : space_.stations) {
        opening += station.opening / count_of(space_.stations);
        tool_change += (station.tool_change + station.tool_load) / count_of(space_.stations);
      }
      // Where changes cost little or nothing, the operations' own costs set the scale.
      const Score per_operation = std::min(record_.score(), kViolation) / space_.size();
      const Score typical = std::max(opening + tool_change + space_.machine_change / 4, per_operation / 20) + 1;
      const auto step = static_cast<double>(typical);
      return annealer_.anneal(resume ? record_.sequence() : drop, step * (resume ? kWarm : kHot), step * kCold, work);
    }
    // The ranks of this objective lie orders of magnitude apart, so each gets a cooling of its own.
    Annealer::Found found{drop, drop_score};
    if (swept_.score < found.score) found = std::exchange(swept_, {});
    if (resume) found = {record_.sequence(), record_.score()};
    const auto cool = [&](double rank, std::int64_t share) {
      found = annealer_.anneal(found.sequence, 0.4 * rank, 0.08 * rank, share);
    };
    const bool setups_first = static_cast<double>(found.score) >= static_cast<double>(record_.score()) + space_.scale ||
                              settings_.evaluations;
    if (setups_first) cool(space_.scale / 2, work /= 2);
    if (space_.feature_count > 0) cool(static_cast<double>(space_.split), work /= 2);
    cool(static_cast<double>(space_.tool_change_across), work * 7 / 8);
    cool(1, work / 8);
    return found;
  }

  const SearchSpace& space_;
  const SearchSettings& settings_;
  SearchRecord& record_;
  int least_setups_;
  RandomStream random_;
  River river_;
  Annealer annealer_;
  Annealer::Found swept_;
  ExactResult proof_;
};

}  // namespace

void search_with_drops(const Search& search) { DropSearch(search).run(); }

}  // namespace shoptwin
