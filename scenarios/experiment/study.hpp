#pragma once

#include "scenarios/experiment/answers.hpp"
#include "scenarios/experiment/feedback.hpp"
#include "scenarios/experiment/run.hpp"
#include "scenarios/experiment/verdict.hpp"

namespace shoptwin {

/// One part in `count` of a study's variants and replications; `index` is from 1.
struct Shard {
  int index = 1;
  int count = 1;
};

/// What one command made. The first run is the base, or the baseline.
struct Study {
  std::int64_t id = 0;
  std::string command;
  std::string created;  ///< In UTC; set when it is stored.
  std::string version;
  std::vector<Run> runs;
  std::optional<Shard> shard;
  std::optional<Verdict> verdict;
  std::optional<Feedback> feedback;
  std::optional<Promise> promise;
  std::optional<Remedy> remedy;
  /// If the remedy is that of another study, for the sake of a report: the first run of that study.
  std::int64_t remedy_run = 0;
};

}  // namespace shoptwin
