#include "reports/text/quote_text.hpp"

#include "reports/explain/quote_words.hpp"
#include "reports/sheets/quote_sheets.hpp"
#include "reports/text/plan_json.hpp"

namespace shoptwin {
namespace {

std::string sentence_lines(const std::vector<std::string>& sentences, const char* before = "") {
  std::string text;
  for (const std::string& sentence : sentences) text += sentence.empty() ? "" : before + printable(sentence) + "\n";
  return text;
}

/// Sums of decimal fractions pick up binary dust. What is left is far finer than any currency.
double without_dust(double amount) {
  constexpr double kParts = 1e9;
  return amount < kParts ? std::round(amount * kParts) / kParts : amount;
}

Json route_json(const Quote& quote, int route) {
  Json names = Json::array();
  for (const GroupId machine : quote.routes[route]) names.push_back(quote.shop().machines[machine].name);
  return names;
}

Json amounts_json(const Pricing& pricing, int quantity) {
  Means amounts(false);
  for (const auto& [key, amount] : {std::pair{"cost", pricing.cost},
                                    {"cost_per_piece", pricing.cost / quantity},
                                    {"price", pricing.price()},
                                    {"price_per_piece", pricing.price() / quantity}})
    amounts.add(key, {without_dust(amount), {}});
  return amounts.values();
}

Json lines_json(CostLines lines, bool with_once) {
  for (double& line : lines) line = without_dust(line);
  return cost_lines_json(lines, with_once);
}

Json quantity_json(const Quote& quote, const QuotedQuantity& one) {
  Json json{{"quantity", one.quantity}, {"begun", one.begun}, {"lots", one.lots()}};
  json.update(amounts_json(one.pricing, one.quantity));
  json["costs"] = lines_json(one.cost.lines, true);
  json["route"] = route_json(quote, one.route);
  json["promise_s"] = one.promise && one.promise->date != kNever ? Json(seconds(one.promise->date)) : Json();
  json["chance_enough"] = one.chance_enough;
  json["safer"] = nullptr;
  if (one.safer) {
    json["safer"] = {{"begun", one.safer->begun}, {"chance_enough", one.safer->chance_enough}};
    json["safer"].update(amounts_json(one.safer->pricing, one.quantity));
  }
  for (int route = 0; route < count_of(quote.routes); ++route)
    json["routes"].push_back({{"route", route_json(quote, route)}, {"cost", without_dust(one.route_costs[route])}});
  std::ranges::stable_sort(json["routes"].get_ref<Json::array_t&>(), {},
                           [](const Json& route) { return route["cost"].get<double>(); });
  for (const OwnCost& setup : one.setup_costs) json["setup_costs"].push_back(lines_json(setup.lines, false));
  json["plan"] = Json::parse(one_plan_json(*quote.scenario, quote.part, quote.goal(one), one.plan).text());
  return json;
}

}  // namespace

std::string quote_text(const Terminal& terminal, const Quote& quote) {
  const std::string title =
      fmt::format("{}: quote for {}\n", printable(quote.scenario->name), printable(quote.product().name));
  if (quote.quantities.empty()) return title + "There is no price.\n";
  std::string text = title + terminal.table(prices_sheet(quote)) + sentence_lines({missing_rates_sentence(quote)}) +
                     sentence_lines(date_sentences(quote)) + "\n" + terminal.table(working_sheet(quote)) +
                     sentence_lines(basis_sentences(quote)) + "\n";
  if (const Sheet routes = routes_sheet(quote); !routes.rows.empty())
    text += fmt::format("{}, with * at the one that is quoted:\n{}", routes.caption(), terminal.table(routes));
  text += sentence_lines(route_sentences(quote));
  if (quote.defaults.empty()) return text;
  return text + "\nThe prices rest on these defaults. In brackets is the key that replaces each:\n" +
         sentence_lines(quote.defaults, "  - ");
}

std::string quote_json(const Quote& quote) {
  Json quotes = Json::array();
  for (const QuotedQuantity& one : quote.quantities) quotes.push_back(quantity_json(quote, one));
  Json changes = Json::array();
  for (const BreakEven& change : quote.break_evens)
    changes.push_back({{"quantity", change.quantity},
                       {"from", route_json(quote, change.from)},
                       {"to", route_json(quote, change.to)}});
  const std::string& currency = quote.scenario->currency;
  JsonObject object;
  object.add_all({{"part", quote.product().name},
                  {"currency", currency.empty() ? Json() : Json(currency)},
                  {"quotes", quotes},
                  {"break_even", changes},
                  {"usual_route", quote.usual_route ? route_json(quote, *quote.usual_route) : Json()},
                  {"cost_leaves_out", quote.missing_rates},
                  {"estimated", estimated_operations(quote)},
                  {"defaults", quote.defaults},
                  {"findings", findings_json(quote.findings)}});
  return finished(std::move(object));
}

}  // namespace shoptwin
