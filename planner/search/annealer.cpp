#include "planner/search/annealer.hpp"

namespace shoptwin {
namespace {

/// What one of the decoder's steps, and one proposal, take in the scorer's units of work.
constexpr std::int64_t kLabelWork = 12;
constexpr std::int64_t kProposalWork = 70;

}  // namespace

Annealer::Annealer(const SearchSpace& space, const River& river, SearchRecord& record, RandomStream& random)
    : space_(space),
      record_(record),
      random_(random),
      moves_(space, river),
      quick_scorer_(space),
      decoder_(space, Decoder::kQuick) {}

Score Annealer::score_within(const Sequence& sequence, Score limit) {
  const auto work = [&] { return quick_scorer_.work() + kLabelWork * decoder_.work(); };
  const std::int64_t before = work();
  Score score = quick_scorer_.score(sequence);
  if (space_.has_memory && score <= limit) score = decoder_.score(sequence);
  record_.spend(work() - before);
  if (score <= limit) record_.offer(sequence, score);
  return score;
}

Score Annealer::judge(const Sequence& sequence) { return score_within(sequence, kUnreachable); }

Annealer::Found Annealer::anneal(Sequence sequence, double hot, double cold, std::int64_t work) {
  Score score = judge(sequence);
  quick_scorer_.accept();
  moves_.stand_on(sequence);
  Found best{sequence, score};
  const std::int64_t begun = record_.work();
  double temperature = hot;
  int unobserved = space_.size();
  int misses = 0;
  Sequence neighbour;
  // A part with one possible sequence has no neighbours, and so would never spend its work.
  while (misses < 500 && record_.work() - begun < work) {
    if (unobserved >= 16 + 2 * space_.size()) {
      const std::int64_t before = decoder_.work();
      decoder_.score(sequence);
      moves_.observe(decoder_.path());
      record_.add_work(kLabelWork * (decoder_.work() - before));
      unobserved = 0;
    }
    record_.add_work(kProposalWork);
    if (!moves_.propose(neighbour, random_)) {
      ++misses;
      continue;
    }
    misses = 0;
    if (record_.evaluations() % 16 == 0) {
      if (record_.over()) break;
      temperature = hot * std::pow(cold / hot, static_cast<double>(record_.work() - begun) / static_cast<double>(work));
    }
    const Score limit = score + static_cast<Score>(temperature * random_.tolerance());
    const Score next = score_within(neighbour, limit);
    if (next > limit) continue;
    quick_scorer_.accept();
    sequence.swap(neighbour);
    moves_.stand_on(sequence);
    unobserved += next == score ? 1 : 3;
    score = next;
    if (score < best.score) best = {sequence, score};
  }
  return best;
}

}  // namespace shoptwin
