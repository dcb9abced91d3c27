#include <algorithm>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "scenarios/decide/ample.hpp"
#include "scenarios/decide/front.hpp"
#include "scenarios/decide/one_more.hpp"
#include "scenarios/decide/remedy_words.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/experiment/effort.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/replications.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {
namespace {

/// What every study does besides trying each option alone, in runs of all its replications: a short front on twice as
/// many, and the runs of the base, the best and ample capacity.
constexpr double kOtherRuns = 10;

class RemedySearch {
 public:
  RemedySearch(const Document& document, const Run& base, const std::vector<Option>& options, bool has_prices,
               const RemedyRequest& request, const Execution& execution)
      : base_(base),
        has_prices_(has_prices),
        request_(request),
        execution_(execution),
        combinations_(document, base, options, request.objective, execution) {}

  /// Tries the options alone and together, and notes how many combinations that made.
  void search(Remedy& remedy, Problems& problems) {
    try_each_alone();
    const bool can_gain = request_.objective == ShopObjective::cost || estimate(base_, figure("orders_late")).mean > 0;
    if (has_prices_) remedy.tried_all = can_gain && search_front(combinations_, request_, execution_, tried_);
    warn_of_obstacles(problems);
    remedy.tried = std::ranges::count_if(
        tried_, [&](const auto& one) { return one.second.price <= request_.budget.value_or(HUGE_VAL); });
  }

  Combination best() { return confirmed_best(candidates()); }

  /// Has the front and each option alone pay for a longer span. All other combinations are out of the running.
  void lengthen_span(Instant span) {
    const std::vector<Combination> front = candidates();
    std::erase_if(tried_, [&](const auto& one) { return one.first.size() > 1 && !contains(front, one.first); });
    std::vector<Combinations::Trial> trials;
    for (const auto& [combination, one] : tried_) trials.push_back({combination});
    combinations_.lengthen_span(span);
    const std::vector<TrialFigures> paid = combinations_.run(trials, Combinations::Sample::none);
    for (std::size_t i = 0; i < trials.size(); ++i) {
      tried_.at(trials[i].combination).figures.outlay = paid[i].outlay;
      if (const auto fresh = fresh_.find(trials[i].combination); fresh != fresh_.end())
        fresh->second.outlay = paid[i].outlay;
    }
  }

  /// Fills in the choices and what is unavoidable.
  void describe(const Combination& best, Remedy& remedy) const {
    const std::vector<Combination> front = candidates();
    for (const Combination& one : has_prices_ ? front : std::vector<Combination>())
      remedy.front.push_back(choice_of(one));
    for (const Combination& one : ranking()) remedy.helps.push_back(choice_of(one, Shown::less_the_base));
    remedy.best = choice_of(best);
    // The least total cost need not leave the least lateness.
    const auto tardiness = [&](const Combination& one) { return estimate(tried_.at(one).figures.tardiness_s).mean; };
    find_unavoidable(request_.objective == ShopObjective::cost ? std::ranges::min(front, {}, tardiness) : front.back(),
                     remedy);
  }

  RemedyNotes notes(const Combination& best) const {
    RemedyNotes notes{.is_doubted = is_doubted_, .whole = whole_run(best)};
    notes.saving = saving_of(best);
    for (const Combination& one : ranking()) {
      const std::vector<std::string>& unrated = tried_.at(one).figures.unrated;
      if (!unrated.empty()) notes.unrated.emplace_back(choice_text(choice_of(one)), unrated);
    }
    if (const std::optional<Combination> other = as_good_for_less(best)) notes.cheaper_in_all = choice_of(*other);
    return notes;
  }

  const Combinations& combinations() const { return combinations_; }

 private:
  enum class Shown { as_it_is, less_the_base };

  const TrialFigures& base_figures() const { return tried_.at({}).figures; }

  void try_each_alone() {
    std::vector<Combinations::Trial> trials(1);
    for (int option = 0; option < count_of(combinations_.options()); ++option) trials.push_back({{option}});
    std::vector<TrialFigures> results = combinations_.run(trials, Combinations::Sample::own, "Trying each");
    for (std::size_t i = 0; i < trials.size(); ++i)
      tried_[trials[i].combination] = {combinations_.price(trials[i].combination), std::move(results[i])};
  }

  /// The single options that can be run, the greatest gain first.
  std::vector<Combination> ranking() const {
    std::vector<Combination> singles;
    for (const auto& [combination, one] : tried_) {
      if (combination.size() == 1 && !one.figures.orders.empty()) singles.push_back(combination);
    }
    sort_stably(singles, {}, [&](const Combination& one) {
      const TrialFigures& figures = tried_.at(one).figures;
      return std::pair(estimate(figures.in_window(request_.objective)).mean, estimate(figures.tardiness_s).mean);
    });
    return singles;
  }

  /// The front. Without prices, the choice is between nothing and what helps most.
  std::vector<Combination> candidates() const {
    if (has_prices_) return front_of(tried_, request_);
    std::vector<Combination> front(1);
    if (const std::optional<Combination> most = most_helpful(ranking())) front.push_back(*most);
    return front;
  }

  /// What the window does not show of the base and the best; nothing if it shows all.
  std::optional<WholeRunFigures> whole_run(const Combination& best) const {
    const ShopObjective objective = request_.objective;
    if (base_figures().whole_run.empty()) return std::nullopt;
    WholeRunFigures whole{estimate(base_figures().of(objective)), estimate(tried_.at(best).figures.of(objective)), {}};
    for (const auto& [combination, one] : tried_) {
      if (combination.size() != 1 || one.figures.orders.empty()) continue;
      const Estimate in_window =
          paired_difference(one.figures.in_window(objective), base_figures().in_window(objective));
      if (in_window.mean < 0 && in_window.differs_from_zero() &&
          estimate(one.figures.of(objective)).mean >= whole.of_base.mean)
        whole.only_seem_to_help.push_back(choice_text(choice_of(combination)));
    }
    return whole;
  }

  /// The objectives of lateness go by price alone. This is the combination within the budget that does as well by them
  /// for the least total cost, if that is clearly less than the best's.
  std::optional<Combination> as_good_for_less(const Combination& best) const {
    if (request_.objective == ShopObjective::cost || !has_prices_ || best.empty()) return std::nullopt;
    const TrialFigures* to_beat = &tried_.at(best).figures;
    const std::optional<double> aim = estimate(to_beat->of(request_.objective)).mean;
    std::optional<Combination> found;
    for (const auto& [combination, one] : tried_) {
      if (!one.is_whole || one.figures.orders.empty() || one.price > request_.budget.value_or(HUGE_VAL) ||
          estimate(one.figures.of(request_.objective)).mean > aim ||
          !is_clear_gain(
              paired_difference(to_beat->in_window(ShopObjective::cost), one.figures.in_window(ShopObjective::cost))))
        continue;
      found = combination;
      to_beat = &one.figures;
    }
    return found;
  }

  /// Of those that gain within the window, the one that gains most over the whole run.
  std::optional<Combination> most_helpful(std::vector<Combination> ranking) const {
    std::erase_if(ranking, [&](const Combination& one) { return !gains_in_window(tried_, one, request_.objective); });
    if (ranking.empty()) return std::nullopt;
    return std::ranges::min(ranking, {}, [&](const Combination& one) {
      return estimate(tried_.at(one).figures.of(request_.objective)).mean;
    });
  }

  void warn_of_obstacles(Problems& problems) const {
    const auto fails = [](const auto& one) { return one.second.figures.orders.empty(); };
    const auto first = std::ranges::find_if(tried_, fails);
    if (first == tried_.end()) return;
    problems.warning({}, "{} cannot be run, and cannot be chosen; for example, with {}: {}",
                     counted(std::ranges::count_if(tried_, fails), "combination"), choice_text(choice_of(first->first)),
                     first->second.figures.obstacle);
  }

  bool is_clear_gain(const Estimate& gain) const {
    return gain.mean > 0 && gain.differs_from_zero() && (gain.ci95 || !base_.scenario().has_chance);
  }

  bool is_clearly_worse(const TrialFigures& one, const TrialFigures& other) const {
    return is_clear_gain(paired_difference(one.of(request_.objective), other.of(request_.objective)));
  }

  /// The cheapest that is not clearly worse than another. Among many, one wins by luck; so a lead counts only if it
  /// shows on fresh draws too.
  Combination confirmed_best(const std::vector<Combination>& front) {
    std::vector<Combinations::Trial> trials;
    for (const Combination& one : front) {
      if (!fresh_.contains(one) && front.size() > 1) trials.push_back({one});
    }
    std::vector<TrialFigures> results = combinations_.run(trials, Combinations::Sample::fresh, "Confirming");
    for (std::size_t i = 0; i < trials.size(); ++i) fresh_[trials[i].combination] = std::move(results[i]);
    for (std::size_t i = 0; i < front.size(); ++i) {
      bool looks_worse = false;
      bool is_worse = i > 0 && fresh_.at(front[i]).orders.empty();
      for (std::size_t other = i + 1; other < front.size(); ++other) {
        if (!is_clearly_worse(tried_.at(front[i]).figures, tried_.at(front[other]).figures)) continue;
        looks_worse = true;
        is_worse = is_worse || is_clearly_worse(fresh_.at(front[i]), fresh_.at(front[other]));
      }
      is_doubted_ = looks_worse;
      if (!is_worse) return front[i];
    }
    return {};
  }

  /// What it saves in all of the shop's costs, before its price.
  Estimate saving_of(const Combination& combination) const {
    return paired_difference(base_figures().costs(), tried_.at(combination).figures.costs());
  }

  Remedy::Choice choice_of(const Combination& combination, Shown shown = Shown::as_it_is) const {
    const Tried& one = tried_.at(combination);
    const auto value = [&](ShopObjective which) {
      const std::vector<double> values = one.figures.in_window(which);
      return shown == Shown::as_it_is ? estimate(values) : paired_difference(values, base_figures().in_window(which));
    };
    Remedy::Choice choice{
        .options = {},
        .price = {},
        .orders_late = value(ShopObjective::late),
        .tardiness_s = value(ShopObjective::tardiness),
        .running_cost = paired_difference(one.figures.running_costs(), base_figures().running_costs()),
        .total_cost = value(ShopObjective::cost)};
    if (has_prices_) {
      choice.price = one.price;
      choice.counted_price = one.figures.outlay.counted_price;
      if (const Estimate saving = saving_of(combination); is_clear_gain(saving))
        choice.payback_s = one.price / saving.mean.value_or(0) * seconds(combinations_.span());
    }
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
    // With so many machines a replication is slow, and little in it is left to chance.
    const bool is_hurried = !request_.keeps_replications && kOtherRuns * base_figures().effort_ns > request_.effort_ns;
    const auto try_ample = [&](const Run& run) {
      const Run ample = with_ample_capacity(run, is_hurried ? 1 : run.scenario().replications, execution_);
      lower_to(estimate(ample, figure("orders_late")), estimate(ample, figure("tardiness_s")));
    };
    try_ample(base_);
    const TrialFigures& figures = tried_.at(strongest).figures;
    if (lower_to(estimate(figures.orders), estimate(figures.tardiness_s)) && !strongest.empty())
      try_ample(combinations_.planned(strongest));
  }

  const Run& base_;
  bool has_prices_;
  const RemedyRequest& request_;
  const Execution& execution_;
  Combinations combinations_;
  AllTried tried_;
  std::map<Combination, TrialFigures> fresh_;  ///< On the replications that confirm.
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

/// The replications with which the effort covers each option alone and the other runs. It is estimated from one.
int affordable_replications(const Variant& base, std::size_t options, double effort, const Execution& execution) {
  /// With fewer, no gain could be told from luck.
  constexpr int kFewest = 3;
  const int wanted = base.scenario->replications;
  if (wanted <= kFewest) return wanted;
  Run run;
  run.variant = base;
  make_plans({&run, 1}, {}, execution);
  Problems problems;
  if (run.findings.empty()) check_fit(run, problems);
  if (!run.findings.empty() || problems.errors() > 0) return wanted;
  RouteBook book(run.shop());
  const double each_ns = effort_ns(simulate(book, schedule_of(run, book), {run.scenario().seed, 1}));
  const double for_each_run_ns = effort / (static_cast<double>(options) + kOtherRuns) - reading_ns(run.shop());
  return static_cast<int>(std::clamp<double>(for_each_run_ns / each_ns, kFewest, wanted));
}

Decision remedy_among(std::vector<Option> options, const Document& document, const Variant& base,
                      const RemedyRequest& request, const Execution& execution, Problems& problems) {
  const bool has_prices = !options.empty();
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
  search.search(found, problems);

  // A best that takes longer than the base lengthens the span for all, after which another may be the best.
  Combination best;
  for (Combination next = search.best(); next != best; next = search.best()) {
    best = next;
    runs.resize(1);
    if (best.empty()) break;
    Run& run = runs.emplace_back(search.combinations().planned(best));
    run.variant.name = "best";
    replicate({&run, 1}, execution);
    pay_alike(runs);
    if (runs[0].paid_until > search.combinations().span()) search.lengthen_span(runs[0].paid_until);
  }
  search.describe(best, found);
  found.explanation = explain_remedy(found, runs.front(), runs.back(), request, search.notes(best));
  decision.overlay =
      best.empty() ? "{}\n"
                   : yaml_document(as_read(search.combinations().overlay(best), &runs[1].scenario().document.root()));
  return decision;
}

}  // namespace

Decision remedy(const Document& document, const Variant& base, const RemedyRequest& request, const Execution& given,
                Problems& problems) {
  KnownPlans known_plans;
  const Execution execution{given.jobs, given.progress, &known_plans};
  std::vector<Option> options = read_options(document, *base.scenario, problems);
  if (request.budget && options.empty())
    throw InputError("--budget needs prices, and the scenario has no `options`; add those, or leave the budget out");
  if (request.keeps_replications) return remedy_among(std::move(options), document, base, request, execution, problems);

  check_for_simulation(*base.scenario, problems);
  problems.stop_on_errors();
  const std::size_t count = options.empty() ? one_more_of_each(*base.scenario).size() : options.size();
  const int replications = affordable_replications(base, count, request.effort_ns, execution);
  if (replications == base.scenario->replications)
    return remedy_among(std::move(options), document, base, request, execution, problems);
  Problems repeated;
  const Document fewer =
      document.with_text(fmt::format("simulation: {{replications: {}}}", replications), "the remedy", repeated);
  return remedy_among(std::move(options), fewer, read_base(fewer, repeated), request, execution, problems);
}

}  // namespace shoptwin
