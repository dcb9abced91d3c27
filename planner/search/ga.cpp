#include <algorithm>

#include "planner/search/moves.hpp"
#include "planner/search/searches.hpp"

namespace shoptwin {
namespace {

struct Individual {
  Sequence sequence;
  Score score = 0;
};

/// The mother's beginning, then the rest of her operations in the father's order, as far as precedence allows.
Sequence cross(const SearchSpace& space, const Sequence& mother, const Sequence& father, RandomStream& random) {
  const int cut = random.below(mother.size());
  Sequence child(mother.begin(), mother.begin() + cut);
  std::vector<char> due(space.units.size(), 0);
  for (int i = cut; i < count_of(mother); ++i) due[mother[i]] = 1;
  const auto place = [&](const auto& self, int u) -> void {
    if (std::exchange(due[u], 0) == 0) return;
    for (const int first : space.units[u].earlier) self(self, first);
    child.push_back(u);
  };
  for (const int u : father) {
    if (space.units[u].one_of < 0) place(place, u);
    if (space.units[u].one_of < 0) continue;
    for (const int alternative : space.one_of[space.units[u].one_of]) place(place, alternative);
  }
  return child;
}

}  // namespace

void search_genetically(const Search& search) {
  const SearchSpace& space = search.space;
  const DropSettings& settings = search.settings.drops;
  const int size = settings.drops.value_or(DropSettings::kPaperDrops);
  const int generations =
      settings.iterations.value_or(search.settings.time_limit ? 1'000'000 : DropSettings::kPaperIterations);
  RandomStream random(search.settings.seed);
  const River unguided(space, settings, false);
  Moves moves(space, unguided);
  Walk walk(space);
  Decoder decoder(space, Decoder::kQuick);
  std::vector<Individual> parents;

  const auto tournament = [&]() -> const Sequence& {
    const Individual* winner = &random.pick(parents);
    for (int round = 0; round < 2; ++round) {
      if (const Individual& rival = random.pick(parents); rival.score < winner->score) winner = &rival;
    }
    return winner->sequence;
  };
  const auto founder = [&] {
    for (walk.begin(random); !walk.open().empty();) walk.take(random.pick(walk.open()));
    return walk.sequence();
  };
  const auto child = [&] {
    const Sequence& mother = tournament();
    Sequence sequence = random.chance(0.8) ? cross(space, mother, tournament(), random) : mother;
    if (random.chance(0.5)) {
      moves.stand_on(sequence);
      moves.propose(sequence, random);
    }
    return sequence;
  };

  for (int generation = 0; generation < generations && (generation == 0 || !search.record.over()); ++generation) {
    std::vector<Individual> children;
    while (count_of(children) < size && (children.empty() || !search.record.over())) {
      Individual& born = children.emplace_back(Individual{generation == 0 ? founder() : child()});
      born.score = decoder.score(born.sequence);
      search.record.spend(0);
      search.record.offer(born.sequence, born.score);
    }
    if (generation > 0) {
      *std::ranges::max_element(children, {}, &Individual::score) = std::ranges::min(parents, {}, &Individual::score);
    }
    parents = std::move(children);
    decoder.score(search.record.sequence());
    moves.observe(decoder.path());
    search.record.end_iteration();
  }
}

}  // namespace shoptwin
