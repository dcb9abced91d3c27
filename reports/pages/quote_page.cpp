#include "reports/pages/quote_page.hpp"

#include "reports/explain/quote_words.hpp"
#include "reports/pages/page_template.hpp"
#include "reports/pages/part_pictures.hpp"
#include "reports/sheets/quote_sheets.hpp"

namespace shoptwin {
namespace {

/// A sentence in pieces, of which those between backticks are keys or flags.
Json pieces_of(const std::string& sentence) {
  Json pieces = Json::array();
  for (std::size_t from = 0; from < sentence.size();) {
    const std::size_t end = std::min(sentence.find('`', from), sentence.size());
    pieces.push_back({{"text", sentence.substr(from, end - from)}, {"is_code", pieces.size() % 2 == 1}});
    from = end + 1;
  }
  return {{"pieces", std::move(pieces)}};
}

/// False for an empty list, so that the template leaves its heading out too.
Json sentence_values(const std::vector<std::string>& sentences) {
  Json each = Json::array();
  for (const std::string& sentence : sentences) each.push_back(pieces_of(sentence));
  return sentences.empty() ? Json(false) : Json{{"each", std::move(each)}};
}

/// A plan's operations are listed once, however many quantities have it.
Json quantities_values(const Quote& quote) {
  Json all = Json::array();
  for (const QuotedQuantity& one : quote.quantities) {
    const auto has_its_plan = [&](const QuotedQuantity& other) { return other.plan.plan == one.plan.plan; };
    const bool is_first = &*std::ranges::find_if(quote.quantities, has_its_plan) == &one;
    const Sheet setups = setup_costs_sheet(quote, one).tidied();
    all.push_back({{"title", setups.title},
                   {"route", route_text(quote, one.route)},
                   {"setups", table_values(setups)},
                   {"operations", is_first ? table_values(quoted_plan_sheet(quote, one).tidied()) : Json(false)}});
  }
  return all;
}

}  // namespace

std::string quote_page(const Quote& quote) {
  const Scenario& scenario = *quote.scenario;
  const auto record = scenario.cad_records.find(quote.part);
  const CadPart* const cad = scenario.document.cad_part(quote.product().name);
  std::vector<std::string> warnings;
  for (const Diagnostic& finding : quote.findings) warnings.push_back(finding.message);
  return fill_template(
      "quote.html", {{"shop", scenario.document.root().find("name") != nullptr ? scenario.name : ""},
                     {"part", quote.product().name},
                     {"date", quote.shop().clock.date_text(0)},
                     {"material", record != scenario.cad_records.end() ? record->second.material : ""},
                     {"picture", cad != nullptr ? part_picture(*cad->model) : Json(false)},
                     {"offer", table_values(offer_sheet(quote).without("Part"))},
                     {"rounding", kRoundingNote},
                     {"has_dates", quote.quantities.front().promise.has_value()},
                     {"missing", quote.missing_rates.empty() ? Json(false) : pieces_of(missing_rates_sentence(quote))},
                     {"prices", table_values(prices_sheet(quote))},
                     {"dates", sentence_values(date_sentences(quote))},
                     {"working", table_values(working_sheet(quote))},
                     {"basis", sentence_values(basis_sentences(quote))},
                     {"routes", table_values(routes_sheet(quote))},
                     {"route_notes", sentence_values(route_sentences(quote))},
                     {"defaults", sentence_values(quote.defaults)},
                     {"warnings", sentence_values(warnings)},
                     {"quantities", quantities_values(quote)}});
}

}  // namespace shoptwin
