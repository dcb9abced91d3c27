#include "reports/explain/quote_words.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/core/words.hpp"
#include "planner/model/lot_cost.hpp"
#include "reports/explain/cad_words.hpp"
#include "scenarios/experiment/amounts.hpp"

namespace shoptwin {
namespace {

std::string percent_text(double share) { return fmt::format("{:.4g}%", 100 * share); }

/// It never says 100% or 0% of what is only nearly so.
std::string chance_text(double chance) {
  constexpr double kNearly = 0.995;
  return chance >= 1 ? "100%" : chance >= kNearly ? "over 99%" : fmt::format("{:.0f}%", 100 * chance);
}

std::string pieces_text(int pieces) {
  return fmt::format("{} {}", with_thousands(pieces), pieces == 1 ? "piece" : "pieces");
}

template <class Test>
std::vector<std::string> quoted_operations(const Quote& quote, Test test) {
  std::vector<std::string> names;
  for (const QuotedQuantity& one : quote.quantities) {
    for (const Setup& setup : one.plan.plan) {
      for (const Cut& cut : setup.cuts) {
        const Operation& operation = quote.product().operations[cut.operation];
        if (test(operation) && !contains(names, operation.name)) names.push_back(operation.name);
      }
    }
  }
  return names;
}

std::string times_sentence(const Quote& quote) {
  constexpr std::size_t kMostNamed = 6;
  const std::vector<std::string> estimated = estimated_operations(quote);
  const std::vector<std::string> from_programs =
      quoted_operations(quote, [](const Operation& one) { return one.runs_program(); });
  const std::vector<std::string> typed =
      quoted_operations(quote, [](const Operation& one) { return !one.is_estimated && !one.runs_program(); });
  std::vector<std::string> sentences;
  if (estimated.size() > kMostNamed) {
    sentences.push_back(fmt::format("The times of {} are estimates{}, and so the prices are too.",
                                    counted(count_of(estimated), "operation"),
                                    quote.scenario->cad_records.contains(quote.part) ? " from the CAD model" : ""));
  } else if (!estimated.empty()) {
    sentences.push_back(fmt::format("The times of {} are estimates, and so the prices are too.", listed(estimated)));
  }
  if (!from_programs.empty())
    sentences.push_back(
        fmt::format("The times of {} are worked out from NC programs.", listed(from_programs, "and", kMostNamed)));
  if (!typed.empty() && !sentences.empty())
    sentences.push_back(fmt::format("Those of {} are as the scenario gives them.", listed(typed, "and", kMostNamed)));
  return fmt::format("{}", fmt::join(sentences, " "));
}

std::string pricing_sentence(const Quote& quote) {
  const Quoting& quoting = quote.scenario->quoting;
  std::vector<std::string> markups;
  if (quoting.material_markup > 0) markups.push_back(percent_text(quoting.material_markup) + " to the material");
  if (quoting.outside_markup > 0) markups.push_back(percent_text(quoting.outside_markup) + " to outside work");
  std::string text = markups.empty() ? "" : fmt::format("The price adds {}. ", listed(markups));
  text += quoting.margin > 0 ? fmt::format("The margin is {} of the price.", percent_text(quoting.margin))
                             : "The price has no margin; `quoting: {margin: 20%}` adds one.";
  std::vector<std::string> at_minimum;
  for (const QuotedQuantity& one : quote.quantities) {
    if (one.pricing.to_minimum > 0) at_minimum.push_back(with_thousands(one.quantity));
  }
  return at_minimum.empty()
             ? text
             : fmt::format("{} For a quantity of {}, it is raised to the minimum price of {}.", text,
                           listed(at_minimum, "or"), order_money_text(quoting.minimum_price, quote.scenario->currency));
}

std::string scrap_sentence(const Quote& quote, const QuotedQuantity& one) {
  const std::string& currency = quote.scenario->currency;
  std::string text = fmt::format("For {}, {} are begun, which is enough with a chance of {}.",
                                 pieces_text(one.quantity), with_thousands(one.begun), chance_text(one.chance_enough));
  if (!one.safer) return text;
  return fmt::format("{} Beginning {} makes that {}, and costs {} more; the price would then be {} a piece.", text,
                     with_thousands(one.safer->begun), chance_text(one.safer->chance_enough),
                     order_money_text(one.safer->pricing.cost - one.pricing.cost, currency),
                     piece_money_text(one.safer->pricing.price() / one.quantity, currency));
}

}  // namespace

std::string route_text(const Quote& quote, int route) {
  std::vector<std::string> names;
  for (const GroupId machine : quote.routes[route]) names.push_back(quote.shop().machines[machine].name);
  return fmt::format("{}", fmt::join(names, " > "));
}

std::string route_letter(int route) {
  constexpr int kLetters = 26;
  return fmt::format("{}{:c}", route >= kLetters ? route_letter(route / kLetters - 1) : "", 'A' + route % kLetters);
}

std::string piece_money_text(double amount, const std::string& currency) {
  constexpr int kDigitsOfSmallAmount = 4;
  return exact_money_text(amount, currency, amount > 0 && amount < 1 ? kDigitsOfSmallAmount : 2);
}

std::string order_money_text(double amount, const std::string& currency) {
  return exact_money_text(amount, currency, 2);
}

std::vector<std::string> estimated_operations(const Quote& quote) {
  return quoted_operations(quote, [](const Operation& one) { return one.is_estimated; });
}

std::string missing_rates_sentence(const Quote& quote) {
  if (quote.missing_rates.empty()) return "";
  return fmt::format("The prices have nothing in them for {}.", listed(quote.missing_rates));
}

std::vector<std::string> route_sentences(const Quote& quote) {
  if (quote.routes.size() == 1) return {fmt::format("The only route that was found is {}.", route_text(quote, 0))};
  std::vector<std::string> sentences;
  for (const BreakEven& change : quote.break_evens) {
    sentences.push_back(fmt::format("From {} on, route {} is cheaper than route {}.", pieces_text(change.quantity),
                                    route_letter(change.to), route_letter(change.from)));
    if (change.last_turn > change.quantity)
      sentences.back() += fmt::format(" Up to about {} the two take turns, as their loads and lots are full or not.",
                                      pieces_text(change.last_turn));
  }
  if (sentences.empty()) {
    sentences.push_back(fmt::format("No cheaper route than {} was found for any quantity up to {}.",
                                    route_letter(quote.quantities.front().route),
                                    with_thousands(quote.compared_up_to)));
  }
  const auto is_off_usual = [&](const QuotedQuantity& one) { return one.route != quote.usual_route; };
  if (quote.usual_route && std::ranges::any_of(quote.quantities, is_off_usual)) {
    sentences.push_back(
        fmt::format("The shop usually makes this part on route {}. A price on another route holds only if "
                    "the floor takes that; --only and --without narrow the machines.",
                    route_letter(*quote.usual_route)));
  }
  return sentences;
}

std::vector<std::string> basis_sentences(const Quote& quote) {
  const bool is_split = std::ranges::any_of(quote.quantities, [](const QuotedQuantity& one) { return one.lots() > 1; });
  std::vector<std::string> sentences{
      is_split ? "Each lot pays for all its changeovers, as in a shop that is not set up for the part."
               : "Each quantity is one lot, in a shop that is not set up for the part.",
      pricing_sentence(quote)};
  for (const QuotedQuantity& one : quote.quantities) {
    if (yield_of(quote.product(), one.plan.plan) < 1) sentences.push_back(scrap_sentence(quote, one));
  }
  if (const auto record = quote.scenario->cad_records.find(quote.part); record != quote.scenario->cad_records.end())
    sentences.push_back(stock_sentence(*quote.scenario, record->second));
  if (std::string times = times_sentence(quote); !times.empty()) sentences.push_back(std::move(times));
  return sentences;
}

std::vector<std::string> date_sentences(const Quote& quote) {
  std::vector<std::string> sentences;
  for (const QuotedQuantity& one : quote.quantities) {
    if (!one.promise) continue;
    if (one.promise->date != kNever) {
      if (one.promise->pieces > one.begun) {
        sentences.push_back(fmt::format(
            "To be sure of {} despite scrap, the date and the booking are for beginning {}. The price is for {}.",
            pieces_text(one.quantity), with_thousands(one.promise->pieces), with_thousands(one.begun)));
      }
      continue;
    }
    const std::vector<std::string>& why = one.promise->explanation;
    sentences.push_back(
        !why.empty() ? why.front()
                     : fmt::format("No date can be promised for {}: the shop cannot be simulated with the order.",
                                   pieces_text(one.quantity)));
  }
  const auto has_date = [](const QuotedQuantity& one) { return one.promise && one.promise->date != kNever; };
  if (std::ranges::any_of(quote.quantities, has_date)) {
    sentences.insert(
        sentences.begin(),
        fmt::format("Each date is a promise for that quantity alone, in good pieces, with the shop's work as of "
                    "{}. It holds if the order is booked as `--book` writes it.",
                    quote.shop().clock.text(kNoTime)));
  }
  return sentences;
}

}  // namespace shoptwin
