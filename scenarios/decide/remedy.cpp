#include <algorithm>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "scenarios/decide/ample.hpp"
#include "scenarios/decide/front.hpp"
#include "scenarios/decide/one_more.hpp"
#include "scenarios/decide/remedy_words.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/replications.hpp"

namespace shoptwin {
namespace {

class RemedySearch {
 public:
  RemedySearch(const Document& document, const Run& base, const std::vector<Option>& options, bool has_prices,
               const RemedyRequest& request, const Execution& execution)
      : base_(base),
        has_prices_(has_prices),
        request_(request),
        execution_(execution),
        combinations_(document, base, options, request.objective, execution) {}

  /// Fills in all but the explanation, and gives the best.
  Combination run(Remedy& remedy, Problems& problems) {
    const std::vector<Combination> ranking = try_each_alone();
    const bool is_any_late = estimate(base_, figure("orders_late")).mean > 0;
    if (has_prices_) remedy.tried_all = is_any_late && search_front(combinations_, request_, execution_, tried_);
    warn_of_obstacles(problems);
    // Without prices, the choice is between nothing and what helps most.
    std::vector<Combination> front = has_prices_ ? front_of(tried_, request_) : std::vector<Combination>(1);
    if (const std::optional<Combination> most = has_prices_ ? std::nullopt : most_helpful(ranking))
      front.push_back(*most);
    Combination best = confirmed_best(front);

    for (const Combination& one : has_prices_ ? front : std::vector<Combination>())
      remedy.front.push_back(choice_of(one));
    for (const Combination& one : ranking) remedy.helps.push_back(choice_of(one, &tried_.at({}).lates));
    remedy.best = choice_of(best);
    remedy.tried = std::ranges::count_if(
        tried_, [&](const auto& one) { return one.second.price <= request_.budget.value_or(HUGE_VAL); });
    find_unavoidable(front.back(), remedy);
    return best;
  }

  bool is_doubted() const { return is_doubted_; }
  /// What the window does not show of the base and the best; nothing if it shows all.
  std::optional<WholeRunLateness> whole_run(const Combination& best) const {
    const Lates& base = tried_.at({}).lates;
    if (base.whole_run.empty()) return std::nullopt;
    WholeRunLateness whole{estimate(base.whole_run), estimate(tried_.at(best).lates.whole_run), {}};
    for (const auto& [combination, one] : tried_) {
      if (combination.size() != 1 || one.lates.orders.empty()) continue;
      const Estimate in_window =
          paired_difference(one.lates.in_window(request_.objective), base.in_window(request_.objective));
      if (in_window.mean < 0 && in_window.differs_from_zero() &&
          estimate(one.lates.whole_run).mean >= whole.of_base.mean)
        whole.only_seem_to_help.push_back(choice_text(choice_of(combination)));
    }
    return whole;
  }
  const Combinations& combinations() const { return combinations_; }

 private:
  /// Gives those that can be run, the greatest gain first.
  std::vector<Combination> try_each_alone() {
    std::vector<Combinations::Trial> trials(1);
    for (int option = 0; option < count_of(combinations_.options()); ++option) trials.push_back({{option}});
    std::vector<Lates> results = combinations_.run(trials, Combinations::Sample::own, "Trying each");
    std::vector<Combination> ranking;
    for (std::size_t i = 0; i < trials.size(); ++i) {
      if (i > 0 && !results[i].orders.empty()) ranking.push_back(trials[i].combination);
      tried_[trials[i].combination] = {combinations_.price(trials[i].combination), std::move(results[i])};
    }
    sort_stably(ranking, {}, [&](const Combination& one) {
      const Lates& lates = tried_.at(one).lates;
      return std::pair(estimate(lates.in_window(request_.objective)).mean, estimate(lates.tardiness_s).mean);
    });
    return ranking;
  }

  /// Of those that gain within the window, the one that gains most over the whole run.
  std::optional<Combination> most_helpful(std::vector<Combination> ranking) const {
    std::erase_if(ranking, [&](const Combination& one) { return !gains_in_window(tried_, one, request_.objective); });
    if (ranking.empty()) return std::nullopt;
    return std::ranges::min(ranking, {}, [&](const Combination& one) {
      return estimate(tried_.at(one).lates.of(request_.objective)).mean;
    });
  }

  void warn_of_obstacles(Problems& problems) const {
    const auto fails = [](const auto& one) { return one.second.lates.orders.empty(); };
    const auto first = std::ranges::find_if(tried_, fails);
    if (first == tried_.end()) return;
    problems.warning({}, "{} cannot be run, and cannot be chosen; for example, with {}: {}",
                     counted(std::ranges::count_if(tried_, fails), "combination"), choice_text(choice_of(first->first)),
                     first->second.lates.obstacle);
  }

  bool is_clearly_worse(const Lates& one, const Lates& other) const {
    const Estimate by = paired_difference(one.of(request_.objective), other.of(request_.objective));
    return by.mean > 0 && by.differs_from_zero() && (by.ci95 || !base_.scenario().has_chance);
  }

  /// The cheapest that is not clearly worse than another. Among many, one wins by luck; so a lead counts only if it
  /// shows on fresh draws too.
  Combination confirmed_best(const std::vector<Combination>& front) {
    std::vector<Combinations::Trial> trials;
    trials.reserve(front.size());
    for (const Combination& one : front) trials.push_back({one});
    const std::vector<Lates> fresh = combinations_.run(trials, Combinations::Sample::fresh, "Confirming");
    for (std::size_t i = 0; i < front.size(); ++i) {
      bool looks_worse = false;
      bool is_worse = i > 0 && fresh[i].orders.empty();
      for (std::size_t other = i + 1; other < front.size(); ++other) {
        if (!is_clearly_worse(tried_.at(front[i]).lates, tried_.at(front[other]).lates)) continue;
        looks_worse = true;
        is_worse = is_worse || is_clearly_worse(fresh[i], fresh[other]);
      }
      is_doubted_ = looks_worse;
      if (!is_worse) return front[i];
    }
    return {};
  }

  /// With `less`, its figures are the differences from those.
  Remedy::Choice choice_of(const Combination& combination, const Lates* less = nullptr) const {
    const Tried& one = tried_.at(combination);
    Remedy::Choice choice{
        {},
        has_prices_ ? std::optional(one.price) : std::nullopt,
        less != nullptr ? paired_difference(one.lates.orders, less->orders) : estimate(one.lates.orders),
        less != nullptr ? paired_difference(one.lates.tardiness_s, less->tardiness_s)
                        : estimate(one.lates.tardiness_s)};
    for (const int option : combination) choice.options.push_back(combinations_.options()[option].name);
    return choice;
  }

  /// Overtime or a quicker machine can save an order that no number of machines can. Where the strongest combination
  /// does better than ample capacity, that is added to it, so that the figure never contradicts the front.
  void find_unavoidable(const Combination& strongest, Remedy& remedy) const {
    remedy.unavoidable_late = remedy.unavoidable_tardiness_s = HUGE_VAL;
    const auto lower_to = [&](const Estimate& late, const Estimate& tardiness_s) {
      const bool is_lower = late.mean.value_or(HUGE_VAL) < remedy.unavoidable_late ||
                            tardiness_s.mean.value_or(HUGE_VAL) < remedy.unavoidable_tardiness_s;
      remedy.unavoidable_late = std::min(remedy.unavoidable_late, late.mean.value_or(HUGE_VAL));
      remedy.unavoidable_tardiness_s = std::min(remedy.unavoidable_tardiness_s, tardiness_s.mean.value_or(HUGE_VAL));
      return is_lower;
    };
    const auto try_ample = [&](const Run& run) {
      const Run ample = with_ample_capacity(run, execution_);
      lower_to(estimate(ample, figure("orders_late")), estimate(ample, figure("tardiness_s")));
    };
    try_ample(base_);
    const Lates& lates = tried_.at(strongest).lates;
    if (lower_to(estimate(lates.orders), estimate(lates.tardiness_s)) && !strongest.empty())
      try_ample(combinations_.planned(strongest));
  }

  const Run& base_;
  bool has_prices_;
  const RemedyRequest& request_;
  const Execution& execution_;
  Combinations combinations_;
  AllTried tried_;
  bool is_doubted_ = false;
};

/// The overlay's values as they stand in a scenario that has been read with it, where bare numbers know their unit.
Node as_read(const Node& overlay, const Node* read) {
  if (read == nullptr) return overlay;
  if (!overlay.is(Node::Kind::map)) return *read;
  std::vector<Node> entries;
  for (const Node& entry : overlay.entries()) entries.push_back(as_read(entry, read->find(entry.key)));
  return overlay.with_entries(std::move(entries));
}

}  // namespace

Decision remedy(const Document& document, const Variant& base, const RemedyRequest& request, const Execution& given,
                Problems& problems) {
  KnownPlans known_plans;
  const Execution execution{given.jobs, given.progress, &known_plans};
  std::vector<Option> options = read_options(document, *base.scenario, problems);
  const bool has_prices = !options.empty();
  if (request.budget && !has_prices)
    throw InputError("--budget needs prices, and the scenario has no `options`; add those, or leave the budget out");

  Decision decision;
  std::vector<Run>& runs = decision.study.runs;
  decision.study.command = "remedy";
  runs = run_variants({base}, execution, problems);
  if (!runs[0].has_results()) return decision;
  runs.reserve(2);
  if (!has_prices) options = unpriced_options(runs[0]);
  Remedy& found = decision.study.remedy.emplace();
  found.objective = request.objective;
  RemedySearch search(document, runs[0], options, has_prices, request, execution);
  const Combination best = search.run(found, problems);
  found.explanation = explain_remedy(found, runs[0], request, search.is_doubted(), search.whole_run(best));
  decision.overlay = "{}\n";
  if (best.empty()) return decision;

  Run& run = runs.emplace_back(search.combinations().planned(best));
  run.variant.name = "best";
  replicate({&run, 1}, execution);
  pay_alike(runs);
  decision.overlay = yaml_document(as_read(search.combinations().overlay(best), &run.scenario().document.root()));
  return decision;
}

}  // namespace shoptwin
