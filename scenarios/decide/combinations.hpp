#pragma once

#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/run.hpp"
#include "scenarios/experiment/statistics.hpp"
#include "scenarios/experiment/worker_pool.hpp"
#include "scenarios/load/options.hpp"

namespace shoptwin {

/// Places among the options, rising.
using Combination = std::vector<int>;

/// What a shop gave in some replications, one value for each. It is empty for a shop that cannot be run.
struct Lates {
  std::vector<double> orders;
  std::vector<double> tardiness_s;
  double effort_ns = 0;
  std::string obstacle;  ///< Why it is empty.
  /// The objective's figure over the whole run, where the window may leave named orders out; otherwise empty.
  std::vector<double> whole_run{};

  const std::vector<double>& in_window(ShopObjective objective) const {
    return objective == ShopObjective::late ? orders : tardiness_s;
  }
  /// What combinations are judged by.
  const std::vector<double>& of(ShopObjective objective) const {
    return whole_run.empty() ? in_window(objective) : whole_run;
  }
  template <class Archive>
  void serialize(Archive& archive) {
    archive(orders, tardiness_s, effort_ns, obstacle, whole_run);
  }
};

/// `a` less `b`, replication by replication, as far as both go. A shop without chance has one value for all.
Estimate paired_difference(const std::vector<double>& a, const std::vector<double>& b);

/// Simulates the base with combinations of options, each read and planned as `run --with` would.
class Combinations {
 public:
  /// Which replications: the scenario's own, or as many again twice over that no search has seen.
  enum class Sample { own, fresh };

  struct Trial {
    Combination combination;
    /// If given, the trial ends early once its objective is clearly no lower than these.
    std::vector<double> to_beat{};
  };

  Combinations(const Document& document, const Run& base, const std::vector<Option>& options, ShopObjective objective,
               const Execution& execution);

  std::vector<Lates> run(const std::vector<Trial>& trials, Sample sample, std::string_view work = "");
  Node overlay(const Combination& combination) const;
  /// With its plans or its findings. Throws an InputError if the options do not go together.
  Run planned(const Combination& combination) const;
  double price(const Combination& combination) const;
  const std::vector<Option>& options() const { return options_; }

 private:
  Lates simulated(const Trial& trial, Sample sample) const;

  const Document& document_;
  const Run& base_;
  const std::vector<Option>& options_;
  ShopObjective objective_;
  const Execution& execution_;
  WorkerPool pool_;
};

}  // namespace shoptwin
