#pragma once

#include "planner/search/record.hpp"

namespace shoptwin {

/// What a search works on. It leaves its answer in the record, which holds a valid plan from the start.
struct Search {
  const SearchSpace& space;
  const SearchSettings& settings;
  SearchRecord& record;
  int least_setups;
};

/// The paper's method with nothing added: the valid drop with the most soil is the answer.
void search_as_in_paper(const Search& search);

/// The same drops and soil, judged by the true objective, with annealing on the best drop of each iteration.
void search_with_drops(const Search& search);

/// A generational genetic algorithm with tournaments, elitism and precedence-preserving crossover.
void search_genetically(const Search& search);

}  // namespace shoptwin
