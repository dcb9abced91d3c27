#pragma once

#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/run.hpp"
#include "scenarios/experiment/statistics.hpp"
#include "scenarios/experiment/worker_pool.hpp"
#include "scenarios/load/options.hpp"

namespace shoptwin {

/// Places among the options, rising.
using Combination = std::vector<int>;

/// What a combination costs over the span of the comparison, however the work goes.
struct Outlay {
  double standing = 0;       ///< Wages and daily costs.
  double counted_price = 0;  ///< The part of the price that falls on the span.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(standing, counted_price);
  }
};

/// What a shop gave in some replications, one value for each. It is empty for a shop that cannot be run.
struct TrialFigures {
  std::vector<double> orders{};
  std::vector<double> tardiness_s{};
  std::vector<double> work_cost{};  ///< Of machine hours and tools.
  std::vector<double> late_cost{};
  /// The objective's figure over the whole run, without the outlay, where the window may leave named orders out.
  /// Otherwise it is empty.
  std::vector<double> whole_run{};
  Outlay outlay{};
  double effort_ns = 0;
  std::string obstacle{};  ///< Why it is empty.
  /// The crews and machine groups that the base does not have, and that have no rate.
  std::vector<std::string> unrated{};

  /// The shop's costs without lateness.
  std::vector<double> running_costs() const;
  /// All of the shop's costs.
  std::vector<double> costs() const;
  std::vector<double> in_window(ShopObjective objective) const;
  /// What combinations are judged by.
  std::vector<double> of(ShopObjective objective) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(orders, tardiness_s, work_cost, late_cost, whole_run, outlay, effort_ns, obstacle, unrated);
  }
};

/// `a` less `b`, replication by replication, as far as both go. A shop without chance has one value for all.
Estimate paired_difference(const std::vector<double>& a, const std::vector<double>& b);

/// About how long reading and planning a scenario takes, like `effort_ns`.
double reading_ns(const Shop& shop);

/// Simulates the base with combinations of options, each read and planned as `run --with` would.
class Combinations {
 public:
  /// Which replications: the scenario's own, or as many again twice over that no search has seen. With `none`, a
  /// trial gives only its outlay.
  enum class Sample { own, fresh, none };

  struct Trial {
    Combination combination;
    /// If given, the trial ends early once its objective is clearly no lower than these.
    std::vector<double> to_beat{};
  };

  Combinations(const Document& document, const Run& base, const std::vector<Option>& options, ShopObjective objective,
               const Execution& execution);

  std::vector<TrialFigures> run(const std::vector<Trial>& trials, Sample sample, std::string_view work = "");
  Node overlay(const Combination& combination) const;
  /// With its plans or its findings. Throws an InputError if the options do not go together.
  Run planned(const Combination& combination) const;
  double price(const Combination& combination) const;
  const std::vector<Option>& options() const { return options_; }
  /// All trials pay wages and daily costs from the start until then. At first it is the base's own span.
  Instant span() const { return span_; }
  void lengthen_span(Instant span) { span_ = span; }

 private:
  TrialFigures simulated(const Trial& trial, Sample sample, Instant span) const;

  const Document& document_;
  const Run& base_;
  const std::vector<Option>& options_;
  ShopObjective objective_;
  const Execution& execution_;
  Instant span_;
  WorkerPool pool_;
};

}  // namespace shoptwin
