#include "scenarios/decide/remedy_words.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "planner/core/words.hpp"
#include "scenarios/decide/one_more.hpp"
#include "scenarios/experiment/amounts.hpp"
#include "scenarios/experiment/money.hpp"

namespace shoptwin {
namespace {

constexpr double kHalfACent = 0.005;

std::string mean_text(Measure measure, const Estimate& value) {
  return Amounts(measure, value.ci95).text(value.mean.value_or(0));
}

std::string mean_money_text(const Estimate& value, const Run& base) {
  return Amounts(Measure::money, value.ci95, base.scenario().currency).text(std::abs(value.mean.value_or(0)));
}

const char* aim_text(ShopObjective objective) {
  return objective == ShopObjective::late   ? "number of late orders"
         : objective == ShopObjective::cost ? "total cost"
                                            : "tardiness";
}

std::string span_end_text(const Run& base) { return base.shop().clock.deadline_text(base.paid_until); }

/// Whether any of the shop's costs other than lateness has a rate.
bool has_running_costs(const Run& run) {
  const auto is_paid = [&](CostKind kind) { return cost_of(run, kind).mean > 0; };
  return has_standing_costs(run.shop()) || is_paid(CostKind::machines) || is_paid(CostKind::tools);
}

/// "It raises the running costs by 4,000 up to ..."; `has_rates` says whether there are any to go by.
std::string running_cost_text(const Remedy::Choice& choice, const Run& base, bool has_rates) {
  const Estimate& cost = choice.running_cost;
  if (!has_rates) return "The scenario has no rates for its running cost";
  if (std::abs(cost.mean.value_or(0)) < kHalfACent && cost.ci95.value_or(0) < kHalfACent)
    return "It leaves the running costs as they are";
  if (!cost.differs_from_zero()) return "It does not clearly change the running costs";
  return fmt::format("It {} the running costs by {} up to {}", cost.mean > 0 ? "raises" : "lowers",
                     mean_money_text(cost, base), span_end_text(base));
}

std::string gain_text(const Remedy& remedy, const Run& base) {
  const std::string late = fmt::format("the number of late orders from {} to {}",
                                       mean_text(Measure::count, estimate(base, figure("orders_late"))),
                                       mean_text(Measure::count, remedy.best.orders_late));
  const std::string tardiness = fmt::format("the tardiness (total time late) from {} to {}",
                                            mean_text(Measure::duration, estimate(base, figure("tardiness_s"))),
                                            mean_text(Measure::duration, remedy.best.tardiness_s));
  if (remedy.objective == ShopObjective::cost) {
    // Both with the same digits, so that they can be compared.
    const Estimate before = estimate(base, figure("cost"));
    const Amounts money(Measure::money, before.ci95, base.scenario().currency);
    return fmt::format("the total cost from {} to {}, and {}", money.text(before.mean.value_or(0)),
                       money.text(remedy.best.total_cost.mean.value_or(0)), late);
  }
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

std::string best_text(const Remedy& remedy, const Run& base, const RemedyRequest& request, bool has_rates) {
  const std::string& currency = base.scenario().currency;
  const Estimate late = estimate(base, figure("orders_late"));
  const char* aim = aim_text(remedy.objective);
  const std::string within = request.budget ? " within " + money_text(*request.budget, currency) : "";
  if (late.mean == 0 && remedy.objective != ShopObjective::cost) {
    return base.shop().horizon == kNever
               ? "No order is late, so there is nothing to remedy."
               : "No order is late before the simulation ends (the horizon), so there is nothing to remedy up to then.";
  }
  if (remedy.front.empty() && remedy.best.options.empty())
    return fmt::format("Adding one {} does not clearly lower the {}.", things_tried(remedy), aim);
  if (remedy.front.empty())
    return fmt::format("What helps most is {}. {}. It changes {}.", choice_text(remedy.best),
                       running_cost_text(remedy.best, base, has_rates), gain_text(remedy, base));
  if (remedy.best.options.empty())
    return fmt::format("Buy nothing: no option{} clearly lowers the {}, alone or with others.", within, aim);
  return fmt::format("The best choice{} is {}, for {}. {}. It changes {}.", within, choice_text(remedy.best),
                     money_text(remedy.best.price.value_or(0), currency),
                     running_cost_text(remedy.best, base, has_rates), gain_text(remedy, base));
}

/// What the best saves, and when that has paid for it; nothing if there is no best or no saving.
std::string payback_sentence(const Remedy& remedy, const Run& base, const Estimate& saving) {
  const Remedy::Choice& best = remedy.best;
  if (best.options.empty()) return "";
  const std::string saves = fmt::format("Counting lateness too, it saves {} up to {}{}", mean_money_text(saving, base),
                                        span_end_text(base), on_average(base));
  if (!best.price)
    return remedy.objective == ShopObjective::cost ? saves + ". It pays only if having it for that time costs less."
                                                   : "";
  std::string text;
  if (best.payback_s) {
    text = best.price > 0
               ? fmt::format("{}. At that rate it pays back its price in {}.", saves, payback_text(*best.payback_s))
               : saves + ".";
  }
  if (remedy.objective == ShopObjective::cost && best.counted_price.value_or(HUGE_VAL) < *best.price - kHalfACent) {
    text += fmt::format("{}The total cost has only the {} of its price that are written off by then.",
                        text.empty() ? "" : " ", money_text(best.counted_price.value_or(0), base.scenario().currency));
  }
  return text;
}

/// What the costs lack rates for.
std::vector<std::string> rates_sentences(const Remedy& remedy, const Run& best, const RemedyNotes& notes,
                                         bool has_rates) {
  constexpr std::size_t kMostOptions = 2;
  std::vector<std::string> sentences;
  if (has_rates || !remedy.front.empty() || remedy.objective == ShopObjective::cost)
    sentences.push_back(cost_note(best));
  const auto is_free_to_be_late = [](const Order& order) { return order.late_cost == 0; };
  if (remedy.objective == ShopObjective::cost && std::ranges::all_of(best.shop().orders, is_free_to_be_late) &&
      estimate(best, figure("orders_late")).mean > 0)
    sentences.emplace_back("No order has a `late_cost`, so nothing is gained by being on time; give them one.");
  for (const auto& [option, things] : notes.unrated | std::views::take(kMostOptions)) {
    sentences.push_back(
        fmt::format("The running cost of {} leaves out {}, for want of an `hourly_rate`.", option, listed(things)));
  }
  return sentences;
}

/// What the figures of the window hide, if they hide anything.
std::vector<std::string> whole_run_sentences(const Remedy& remedy, const Run& base, const WholeRunFigures& whole) {
  const Figure& aim = figure(remedy.objective);
  const auto text = [&](const Estimate& value) {
    return Amounts(aim.measure, value.ci95, base.scenario().currency).text(value.mean.value_or(0));
  };
  const char* left_out = remedy.objective == ShopObjective::cost ? "cost" : "lateness";
  const char* where = base.shop().warmup == kNoTime   ? "still open at the horizon"
                      : base.shop().horizon == kNever ? "done within the warm-up"
                                                      : "done within the warm-up or still open at the horizon";
  std::vector<std::string> sentences;
  if (text(whole.of_base) != text(estimate(base, aim)) ||
      text(whole.of_best) != text(remedy.best.of(remedy.objective))) {
    sentences.push_back(fmt::format(
        "These figures leave out the {} of orders that are {}. Counting those too, the {} {}.", left_out, where,
        aim_text(remedy.objective),
        remedy.best.options.empty() ? "is " + text(whole.of_base)
                                    : fmt::format("goes from {} to {}", text(whole.of_base), text(whole.of_best))));
  }
  if (!whole.only_seem_to_help.empty()) {
    sentences.push_back(fmt::format("The gain from {} is not real: it only moves {} to orders that are {}.",
                                    listed(whole.only_seem_to_help), left_out, where));
  }
  return sentences;
}

std::string unavoidable_text(const Remedy& remedy, const Run& base) {
  if (remedy.unavoidable_late == 0) return "With enough machines, people, fixtures and tools, no order would be late.";
  const std::string left = Amounts(Measure::count, {}).text(remedy.unavoidable_late);
  return fmt::format(
      "With any number of machines, people, fixtures and tools, {} would still be late, by {} in all.",
      left + (left == "1" ? " order" : " orders"),
      Amounts(Measure::duration, estimate(base, figure("tardiness_s")).ci95).text(remedy.unavoidable_tardiness_s));
}

}  // namespace

std::string choice_text(const Remedy::Choice& choice) {
  if (choice.options.empty()) return "nothing";
  if (choice.price) return listed(choice.options, "and", choice.options.size());
  return unpriced_option_text(choice.options.front());
}

std::string payback_text(double payback_s) {
  constexpr double kDaysAYear = 365;
  constexpr double kDaysAMonth = kDaysAYear / 12;
  constexpr double kMostYears = 100;
  const double days = payback_s / seconds(kDay);
  if (days == 0) return "at once";
  if (days < 1) return "under a day";
  if (days < 3 * kDaysAMonth) return counted(std::llround(days), "day");
  if (days < 2 * kDaysAYear) return counted(std::llround(days / kDaysAMonth), "month");
  return days > kMostYears * kDaysAYear ? fmt::format("over {} years", kMostYears)
                                        : fmt::format("{:.1f} years", days / kDaysAYear);
}

std::vector<std::string> explain_remedy(const Remedy& remedy, const Run& base, const Run& best,
                                        const RemedyRequest& request, const RemedyNotes& notes) {
  const auto changes_running_cost = [](const Remedy::Choice& one) { return one.running_cost.differs_from_zero(); };
  const bool has_rates =
      has_running_costs(base) || has_running_costs(best) || std::ranges::any_of(remedy.helps, changes_running_cost);
  std::vector<std::string> sentences{best_text(remedy, base, request, has_rates)};
  if (std::string payback = payback_sentence(remedy, base, notes.saving); !payback.empty())
    sentences.push_back(std::move(payback));
  if (const std::optional<Remedy::Choice>& other = notes.cheaper_in_all) {
    sentences.push_back(
        fmt::format("Taking {} instead, for {}, does as well and costs less in all. {}. To choose by total cost, use "
                    "--objective {}.",
                    choice_text(*other), money_text(other->price.value_or(0), base.scenario().currency),
                    running_cost_text(*other, base, true), kTotalCostName));
  }
  if (notes.whole) std::ranges::copy(whole_run_sentences(remedy, base, *notes.whole), std::back_inserter(sentences));
  const bool is_any_late = estimate(base, figure("orders_late")).mean > 0;
  if (!is_any_late && remedy.objective != ShopObjective::cost) return sentences;
  if (is_any_late) sentences.push_back(unavoidable_text(remedy, base));
  std::ranges::copy(rates_sentences(remedy, best, notes, has_rates), std::back_inserter(sentences));
  if (notes.is_doubted)
    sentences.emplace_back(
        "A dearer choice looked better at first, but not when it was simulated again with other random breakdowns and "
        "times.");
  if (base.scenario().has_chance && base.results.replications() == 1)
    sentences.emplace_back("A single simulated run cannot tell a gain from luck; use more --replications.");
  if (remedy.front.empty()) {
    sentences.emplace_back(
        remedy.objective == ShopObjective::cost
            ? "The scenario has no `options`, so these costs include no price. List what you could buy or change "
              "there, each with its price."
            : "To compare prices, or to try overtime and combinations of purchases, list them under `options` in the "
              "scenario.");
  } else if (!remedy.tried_all && !request.budget && remedy.tried <= count_of(remedy.helps) + 1) {
    sentences.emplace_back(
        "The shop is so large that each option was tried only by itself; several together may do better.");
  } else {
    sentences.push_back(
        remedy.tried_all ? fmt::format("Every combination of options was tried, {} in all.", remedy.tried)
                         : fmt::format("The {} most promising combinations were tried; there are too many to try all.",
                                       remedy.tried));
  }
  return sentences;
}

}  // namespace shoptwin
