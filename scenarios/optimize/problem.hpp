#pragma once

#include "scenarios/experiment/run.hpp"
#include "scenarios/experiment/shop_objective.hpp"
#include "sim/model/schedule.hpp"

namespace shoptwin {

/// What the feedback loop is after, and how it may go about it.
struct Brief {
  ShopObjective objective = ShopObjective::makespan;
  bool allow_late = false;  ///< More orders may be late, and by more, where the objective is not about that.
  // These two are for experiments.
  bool feedback = true;  ///< Otherwise prices stay flat, and nothing is aimed.
  bool plans_again = true;
};

/// A way to run the shop, in the form that passes between processes: the plans that differ from the baseline's.
struct Candidate {
  std::map<OrderId, Plan> orders;
  std::map<PartId, Plan> arrivals;
  DispatchRule rule = DispatchRule::fifo;
  std::vector<std::vector<OrderSetup>> sequence;
  std::vector<OrderSetup> preference;
  std::vector<std::vector<Instant>> dates;

  bool operator==(const Candidate&) const = default;
  template <class Archive>
  void serialize(Archive& archive) {
    archive(orders, arrivals, rule, sequence, preference, dates);
  }
};

/// A brief for one baseline, with what may be changed in it.
struct Problem : Brief {
  Problem(const Run& run, const Brief& brief);

  const Run& baseline;
  const Scenario& scenario;
  /// The scenario's without a warm-up, so that nothing is gained by moving work into the window or out of it.
  Shop shop;

  /// For each order, whether each setup of its plan must stay. It is empty where the whole plan may be exchanged.
  Table<OrderId, std::vector<bool>> settled;
  std::vector<OrderId> free_orders;   ///< Those of which something can change.
  std::vector<PartId> free_arrivals;  ///< Parts that arrive, and whose plan may be exchanged.
  std::vector<PartId> free_parts;     ///< Those worth planning again.
  Table<PartId, std::vector<OrderId>> free_orders_of;
  Candidate unchanged;
  Candidate by_rule;          ///< The same with only the lists that the user gave, and no dates.
  bool may_prefer = false;    ///< It may set `preference`.
  bool may_sequence = false;  ///< It may set `sequence`, which would override priorities and starve arrivals.
  bool has_advice = false;    ///< The baseline is an earlier result, whose plans the floor may have prepared for.

  /// Some machine keeps its tools. Only then is `least-changeover` among the rules that are tried, so that a shop
  /// without magazines gets the result that it got before there was that rule.
  bool keeps_tools = false;

  bool tries(DispatchRule rule) const { return keeps_tools || rule != DispatchRule::least_changeover; }
  bool may_exchange(OrderId order) const { return settled[order].empty(); }
  bool may_move(OrderId order, int setup) const { return settled[order].empty() || !settled[order][setup]; }
  bool is_about_lateness() const { return objective == ShopObjective::tardiness || objective == ShopObjective::late; }
  bool guards_lateness() const { return !allow_late && !is_about_lateness(); }
  const Plan& plan_in(const Candidate& candidate, OrderId order) const {
    const auto own = candidate.orders.find(order);
    return own != candidate.orders.end() ? own->second : baseline.plans.of(shop, order);
  }

 private:
  void settle(OrderId id, int from, int to);
  bool has_choice(PartId part) const;
};

/// In a plan of another length, the setup that stands at the same share of the way.
inline int same_share(int setup, int setups, int other_setups) {
  return setups == 1 ? other_setups - 1 : (2 * setup * (other_setups - 1) + setups - 1) / (2 * (setups - 1));
}

/// One value for each of so many setups, from those for a plan of another length.
template <class Value>
std::vector<Value> stretched(const std::vector<Value>& values, int setups) {
  std::vector<Value> fitted(setups);
  for (int setup = 0; setup < setups; ++setup) fitted[setup] = values[same_share(setup, setups, count_of(values))];
  return fitted;
}

/// The plans that the planner has offered for each part so far.
using PlanPool = std::map<PartId, std::vector<Plan>>;

}  // namespace shoptwin
