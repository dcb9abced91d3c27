#pragma once

#include <functional>

#include "planner/planner.hpp"
#include "scenarios/input/variants.hpp"
#include "scenarios/study/statistics.hpp"
#include "sim/outcome.hpp"

namespace shoptwin {

/// A plan in use, with where it came from and how good it is known to be.
struct UsedPlan {
  Plan plan;
  std::string algorithm;  ///< An algorithm's name, or `given`, or `feedback`.
  double lower_bound = 0;
  bool optimal = false;
  std::vector<Milestone> history;
};

/// The plans of a run: a part's, and those of orders that have their own.
struct Plans {
  std::map<PartId, UsedPlan> of_parts;
  std::map<OrderId, UsedPlan> of_orders;

  const Plan& of(const Shop& shop, OrderId order) const {
    const auto own = of_orders.find(order);
    return own != of_orders.end() ? own->second.plan : of_parts.at(shop.orders[order].part).plan;
  }
  /// The plan of an order's own routing is kept as that order's.
  const UsedPlan& of(const Shop& shop, PartId part) const {
    return shop.parts[part].owner ? of_orders.at(shop.parts[part].owner) : of_parts.at(part);
  }
};

/// What some replications of one variant gave. Sums are whole milliseconds, so the order of adding cannot show.
struct Results {
  std::map<int, Outcome> outcomes;              ///< By replication, from 1.
  Table<OrderId, TimeAccount> accounts;         ///< Summed over the replications.
  Table<GroupId, std::vector<DayTime>> by_day;  ///< Summed over the replications.
  std::vector<Stretch> timeline;                ///< Of replication 1, folded.
  bool timeline_cut = false;
  std::vector<IdleAlternate> idle_alternates{};  ///< Of replication 1.
  std::vector<ChargedLot> charged_lots{};        ///< Of replication 1.

  void add(Results more);
  int replications() const { return count_of(outcomes); }
};

/// One variant with its plans and results. If it has no valid plan or is stuck, `findings` say so and it has no
/// results.
struct Run {
  std::int64_t id = 0;  ///< In the database; 0 until it is stored.
  Variant variant;
  Plans plans;
  Results results;
  Findings findings;
  std::string version;  ///< Of the program that stored it.
  /// For the orders of assemblies, what `completion_alone` has given so far. A long chain would be simulated over and
  /// over.
  mutable std::map<OrderId, Instant> done_alone;
  int stuck_in = 0;      ///< The first replication that was stuck.
  Instant paid_until{};  ///< Wages and daily costs run from the start until then.

  const Scenario& scenario() const { return *variant.scenario; }
  const Shop& shop() const { return variant.scenario->shop; }
  bool has_results() const { return !results.outcomes.empty(); }
};

/// One part in `count` of a study's variants and replications; `index` is from 1.
struct Shard {
  int index = 1;
  int count = 1;
};

/// What the release gate said of a run.
struct Verdict {
  Findings findings;
  std::string hash;  ///< Of the shop and plans that it judged.
  /// Enough of it to tell packs apart.
  std::string short_hash() const { return hash.substr(0, 12); }
  bool ok() const { return !has_errors(findings); }
};

enum class ShopObjective { makespan, tardiness, flow, cost, late };
inline constexpr std::array<std::string_view, 5> kShopObjectiveNames{"makespan", "tardiness", "flow", "cost", "late"};

/// The ways in which the feedback loop changes a schedule; `path` is a stretch of tabu search, and `dates` one of
/// nudging.
enum class Move { rule, plans, arrivals, order, path, dates };
inline constexpr std::array<std::string_view, 6> kMoveNames{"rule", "plans", "arrivals", "order", "path", "dates"};

struct MoveCount {
  std::int64_t tried = 0;
  std::int64_t better = 0;  ///< Than the schedule that it was made from.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(tried, better);
  }
};
using MoveCounts = std::vector<MoveCount>;

/// How the feedback loop went.
struct Feedback {
  struct Round {
    std::int64_t evaluations = 0;  ///< So far.
    double value = 0;              ///< Of the best so far, on the search's own draws.
    double setups = 0;
    int plans = 0;        ///< The different plans known so far.
    std::string dearest;  ///< What was priced highest for this round.
  };

  ShopObjective objective = ShopObjective::makespan;
  std::int64_t evaluations = 0;
  bool improved = false;
  std::vector<Round> rounds;  ///< The first is the baseline.
  std::vector<std::string> explanation;
  MoveCounts moves = MoveCounts(kMoveNames.size());
};

/// When a new order can be delivered.
struct Promise {
  std::string order;
  Instant date = kNever;   ///< kNever if none can be given.
  Instant first = kNever;  ///< The earliest that was found, whomever that endangers; never after `date`.
  Instant asked = kNever;  ///< The due date that was asked about, if any.
  bool meets_asked = false;
  std::vector<std::string> explanation;

  /// There is a date to book the order for.
  bool books() const { return meets_asked || date != kNever; }
};

/// What to buy against lateness.
struct Remedy {
  /// A set of options, and what it leaves or changes.
  struct Choice {
    std::vector<std::string> options;
    std::optional<double> price;  ///< None where the scenario has no `options`.
    Estimate orders_late;
    Estimate tardiness_s;
  };

  ShopObjective objective = ShopObjective::late;
  std::vector<Choice> front;  ///< By price. Each is better than all that are cheaper.
  Choice best;
  std::vector<Choice> helps;  ///< Each option alone, less the base; the greatest gain first.
  double unavoidable_late = 0;
  double unavoidable_tardiness_s = 0;
  std::int64_t tried = 0;  ///< Combinations,
  bool tried_all = true;   ///< of those within the budget.
  std::vector<std::string> explanation;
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
};

/// Plans that have been searched for, by their task. A task can name its part by address, so each keeps its scenario.
using KnownPlans = std::map<std::string, std::pair<Planned, std::shared_ptr<const Scenario>>>;

/// How work is done, which never changes what comes of it.
struct Workplace {
  int jobs = 1;
  /// Told what is being done and which share of it is finished.
  std::function<void(std::string_view, double)> progress = [](std::string_view, double) {};
  KnownPlans* known_plans = nullptr;  ///< If given, no part is searched twice.
  /// Told after each round of the feedback loop.
  std::function<void(const Feedback&)> round_ended = [](const Feedback&) {};
};

}  // namespace shoptwin
