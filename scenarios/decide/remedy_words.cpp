#include "scenarios/decide/remedy_words.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/decide/one_more.hpp"
#include "scenarios/experiment/amounts.hpp"

namespace shoptwin {
namespace {

std::string mean_text(Measure measure, const Estimate& value) {
  return Amounts(measure, value.ci95).text(value.mean.value_or(0));
}

std::string gain_text(const Remedy& remedy, const Run& base) {
  const std::string late = fmt::format("the number of late orders from {} to {}",
                                       mean_text(Measure::count, estimate(base, figure("orders_late"))),
                                       mean_text(Measure::count, remedy.best.orders_late));
  const std::string tardiness = fmt::format("the tardiness (total time late) from {} to {}",
                                            mean_text(Measure::duration, estimate(base, figure("tardiness_s"))),
                                            mean_text(Measure::duration, remedy.best.tardiness_s));
  return remedy.objective == ShopObjective::late ? late + ", and " + tardiness : tardiness + ", and " + late;
}

/// "machine, person, fixture or tool", and the further kinds that were tried.
std::string things_tried(const Remedy& remedy) {
  std::vector<std::string> things{"machine", "person", "fixture", "tool"};
  for (const std::string thing : {"pallet", "pocket", "sister"}) {
    const auto is_one = [&](const Remedy::Choice& choice) { return choice.options.front().starts_with(thing); };
    if (std::ranges::any_of(remedy.helps, is_one)) things.push_back(thing);
  }
  return listed(things, "or");
}

std::string best_text(const Remedy& remedy, const Run& base, const RemedyRequest& request) {
  const std::string& currency = base.scenario().currency;
  const Estimate late = estimate(base, figure("orders_late"));
  const char* aim = remedy.objective == ShopObjective::late ? "number of late orders" : "tardiness";
  const std::string within = request.budget ? " within " + money_text(*request.budget, currency) : "";
  if (late.mean == 0) {
    return base.shop().horizon == kNever
               ? "No order is late, so there is nothing to remedy."
               : "No order is late before the simulation ends (the horizon), so there is nothing to remedy up to then.";
  }
  if (remedy.front.empty() && remedy.best.options.empty())
    return fmt::format("Adding one {} does not clearly lower the {}.", things_tried(remedy), aim);
  if (remedy.front.empty())
    return fmt::format("What helps most is {}. It changes {}.", choice_text(remedy.best), gain_text(remedy, base));
  if (remedy.best.options.empty())
    return fmt::format("Buy nothing: no option{} clearly lowers the {}, alone or with others.", within, aim);
  return fmt::format("The best choice{} is {}, for {}. It changes {}.", within, choice_text(remedy.best),
                     money_text(remedy.best.price.value_or(0), currency), gain_text(remedy, base));
}

/// What the figures of the window hide, if they hide anything.
std::vector<std::string> whole_run_sentences(const Remedy& remedy, const Run& base, const WholeRunLateness& whole) {
  const bool is_count = remedy.objective == ShopObjective::late;
  const Figure& aim = figure(remedy.objective);
  const auto text = [&](const Estimate& value) { return mean_text(aim.measure, value); };
  const char* what = is_count ? "the number of late orders" : "the tardiness";
  const char* where = base.shop().warmup == kNoTime   ? "still open at the horizon"
                      : base.shop().horizon == kNever ? "done within the warm-up"
                                                      : "done within the warm-up or still open at the horizon";
  std::vector<std::string> sentences;
  if (text(whole.of_base) != text(estimate(base, aim)) ||
      text(whole.of_best) != text(is_count ? remedy.best.orders_late : remedy.best.tardiness_s)) {
    sentences.push_back(fmt::format(
        "These figures leave out the lateness of orders that are {}. Counting those too, {} {}.", where, what,
        remedy.best.options.empty() ? "is " + text(whole.of_base)
                                    : fmt::format("goes from {} to {}", text(whole.of_base), text(whole.of_best))));
  }
  if (!whole.only_seem_to_help.empty()) {
    sentences.push_back(fmt::format("The gain from {} is not real: it only moves lateness to orders that are {}.",
                                    listed(whole.only_seem_to_help), where));
  }
  return sentences;
}

}  // namespace

std::string choice_text(const Remedy::Choice& choice) {
  if (choice.options.empty()) return "nothing";
  if (choice.price) return listed(choice.options, "and", choice.options.size());
  return unpriced_option_text(choice.options.front());
}

std::vector<std::string> explain_remedy(const Remedy& remedy, const Run& base, const RemedyRequest& request,
                                        bool is_doubted, const std::optional<WholeRunLateness>& whole) {
  std::vector<std::string> sentences{best_text(remedy, base, request)};
  if (whole) std::ranges::copy(whole_run_sentences(remedy, base, *whole), std::back_inserter(sentences));
  const Estimate late = estimate(base, figure("orders_late"));
  if (late.mean == 0) return sentences;
  const std::string left = Amounts(Measure::count, {}).text(remedy.unavoidable_late);
  sentences.push_back(
      remedy.unavoidable_late == 0
          ? "With enough machines, people, fixtures and tools, no order would be late."
          : fmt::format(
                "With any number of machines, people, fixtures and tools, {} would still be late, by {} in all.",
                left + (left == "1" ? " order" : " orders"),
                Amounts(Measure::duration, estimate(base, figure("tardiness_s")).ci95)
                    .text(remedy.unavoidable_tardiness_s)));
  if (is_doubted)
    sentences.emplace_back(
        "A dearer choice looked better at first, but not when it was simulated again with other random breakdowns and "
        "times.");
  if (base.scenario().has_chance && base.results.replications() == 1)
    sentences.emplace_back("A single simulated run cannot tell a gain from luck; use more --replications.");
  if (remedy.front.empty()) {
    sentences.emplace_back(
        "To compare prices, or to try overtime and combinations of purchases, list them under `options` in the "
        "scenario.");
  } else {
    sentences.push_back(
        remedy.tried_all ? fmt::format("Every combination of options was tried, {} in all.", remedy.tried)
                         : fmt::format("The {} most promising combinations were tried; there are too many to try all.",
                                       remedy.tried));
  }
  return sentences;
}

}  // namespace shoptwin
