#include "planner/search/river.hpp"
#include "planner/search/searches.hpp"

namespace shoptwin {

void search_as_in_paper(const Search& search) {
  const DropSettings& settings = search.settings.drops;
  RandomStream random(search.settings.seed);
  River river(search.space, settings, search.settings.soil);
  Decoder decoder(search.space, Decoder::kQuick);
  double most_soil = -1;
  for (int i = 0; i < settings.iterations.value_or(DropSettings::kPaperIterations); ++i) {
    Drop best{{}, -1, 0};
    for (int d = 0; d < settings.drops.value_or(DropSettings::kPaperDrops); ++d) {
      Drop drop = river.flow(random);
      search.record.spend(0);
      if (drop.soil > most_soil) {
        if (const Score score = decoder.score(drop.path); score < kViolation) {
          most_soil = drop.soil;
          search.record.replace(drop.path, score);
        }
      }
      if (drop.soil > best.soil) best = std::move(drop);
      if (search.settings.time_limit && search.record.over()) break;
    }
    river.reward(best.path, best.soil);
    search.record.end_iteration(std::max(most_soil, 0.0));
    if (search.record.over()) break;
  }
}

}  // namespace shoptwin
