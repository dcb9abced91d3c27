#include "reports/sheets/quote_sheets.hpp"

#include <functional>

#include "planner/core/words.hpp"
#include "reports/explain/quote_words.hpp"
#include "reports/sheets/cost_sheets.hpp"
#include "reports/sheets/sheets.hpp"
#include "reports/sheets/workbook.hpp"
#include "scenarios/experiment/amounts.hpp"

namespace shoptwin {
namespace {

/// The number stays as it is, and only the text is rounded.
Cell amount_cell(const Quote& quote, double amount,
                 std::string (*text)(double, const std::string&) = order_money_text) {
  Cell cell = Cell::of(Cell::Type::money, {amount, {}}, false, quote.scenario->currency);
  cell.text = text(amount, quote.scenario->currency);
  return cell;
}

Cell amount_or_dash(const Quote& quote, double amount) { return amount > 0 ? amount_cell(quote, amount) : Cell("-"); }

Cell piece_cell(const Quote& quote, double amount, const QuotedQuantity& one) {
  return amount_cell(quote, amount / one.quantity, piece_money_text);
}

Cell pieces_cell(int pieces) {
  Cell cell = Cell::count(pieces);
  cell.text = with_thousands(pieces);
  return cell;
}

std::string quantity_header(const QuotedQuantity& one) {
  return fmt::format("{} {}", with_thousands(one.quantity), one.quantity == 1 ? "piece" : "pieces");
}

/// The day by the end of which the order is done.
Cell day_cell(const Quote& quote, const QuotedQuantity& one) {
  if (!one.promise) return {};
  if (one.promise->date == kNever) return "on request";
  const WallClock& clock = quote.shop().clock;
  return Cell::on(clock.date(clock.day_of(std::max(kNoTime, one.promise->date - Duration(1)))));
}

Sheet notes_sheet(const Quote& quote) {
  Sheet sheet{"Notes", {"About", "Note"}, {}};
  const auto add = [&](const char* subject, const std::vector<std::string>& sentences) {
    for (const std::string& sentence : sentences) {
      if (!sentence.empty()) sheet.rows.push_back({subject, sentence});
    }
  };
  add("This workbook",
      {"Only the first sheet is for the customer. The others show the shop's costs, so do not send the file."});
  add("No rate", {missing_rates_sentence(quote)});
  add("Routes", route_sentences(quote));
  add("Prices", basis_sentences(quote));
  add("Dates", date_sentences(quote));
  add("Default", quote.defaults);
  for (const Diagnostic& finding : quote.findings) add("Warning", {finding.message});
  return sheet;
}

/// The sheets of all quantities below each other, with the quantity in a first column.
Sheet for_all_quantities(const Quote& quote, const char* title,
                         Sheet (*sheet_of)(const Quote&, const QuotedQuantity&)) {
  Sheet all{title, {}, {}};
  for (const QuotedQuantity& one : quote.quantities) {
    Sheet sheet = sheet_of(quote, one);
    all.headers = sheet.headers;
    for (std::vector<Cell>& row : sheet.rows) {
      row.insert(row.begin(), pieces_cell(one.quantity));
      all.rows.push_back(std::move(row));
    }
  }
  all.headers.insert(all.headers.begin(), "Quantity");
  return std::move(all).tidied();
}

}  // namespace

Sheet offer_sheet(const Quote& quote) {
  Sheet sheet{"Quote", {"Part", "Quantity", "Price per piece", "Price in all", "Ready by"}, {}};
  for (const QuotedQuantity& one : quote.quantities) {
    sheet.rows.push_back({quote.product().name, pieces_cell(one.quantity), piece_cell(quote, one.pricing.price(), one),
                          amount_cell(quote, one.pricing.price()), day_cell(quote, one)});
  }
  return std::move(sheet).tidied();
}

Sheet prices_sheet(const Quote& quote) {
  Sheet sheet{
      "Prices", {"Quantity", "Price per piece", "Price in all", "Cost per piece", "Lots", "Route", "Promise"}, {}};
  const bool is_split = std::ranges::any_of(quote.quantities, [](const QuotedQuantity& one) { return one.lots() > 1; });
  for (const QuotedQuantity& one : quote.quantities) {
    const Instant date = one.promise ? one.promise->date : kNever;
    sheet.rows.push_back({pieces_cell(one.quantity), piece_cell(quote, one.pricing.price(), one),
                          amount_cell(quote, one.pricing.price()), piece_cell(quote, one.pricing.cost, one),
                          is_split ? Cell::count(one.lots()) : Cell(),
                          quote.routes.size() > 1 ? route_letter(one.route) : "",
                          !one.promise     ? Cell()
                          : date == kNever ? Cell("none").alarm(true)
                                           : Cell::due(quote.shop().clock, date)});
  }
  return std::move(sheet).tidied();
}

Sheet working_sheet(const Quote& quote) {
  Sheet sheet{"Working", {"From cost to price"}, {}};
  for (const QuotedQuantity& one : quote.quantities) sheet.headers.push_back(quantity_header(one));
  const auto add = [&](const char* label, bool is_sum, const std::function<double(const QuotedQuantity&)>& amount) {
    if (!is_sum && std::ranges::none_of(quote.quantities, [&](const QuotedQuantity& one) { return amount(one) > 0; }))
      return;
    std::vector<Cell>& row = sheet.rows.emplace_back(1, label);
    for (const QuotedQuantity& one : quote.quantities)
      row.push_back(is_sum ? amount_cell(quote, amount(one)) : amount_or_dash(quote, amount(one)));
  };
  for (std::size_t line = 0; line < kCostLineLabels.size(); ++line)
    add(kCostLineLabels[line], false, [&](const QuotedQuantity& one) { return one.cost.lines[line]; });
  add("= Cost", true, [](const QuotedQuantity& one) { return one.pricing.cost; });
  add("Markups", false, [](const QuotedQuantity& one) { return one.pricing.markups; });
  add("Margin", false, [](const QuotedQuantity& one) { return one.pricing.margin; });
  add("Up to the minimum price", false, [](const QuotedQuantity& one) { return one.pricing.to_minimum; });
  add("= Price", true, [](const QuotedQuantity& one) { return one.pricing.price(); });
  return sheet;
}

Sheet routes_sheet(const Quote& quote) {
  Sheet sheet{"Routes", {"Route", "Machines"}, {}};
  sheet.plain_title = "The cost of a piece on each route";
  for (const QuotedQuantity& one : quote.quantities) sheet.headers.push_back(quantity_header(one));
  for (int route = 0; quote.routes.size() > 1 && route < count_of(quote.routes); ++route) {
    std::vector<Cell>& row = sheet.rows.emplace_back(std::vector<Cell>{route_letter(route), route_text(quote, route)});
    for (const QuotedQuantity& one : quote.quantities) {
      row.push_back(piece_cell(quote, one.route_costs[route], one));
      if (one.route == route) row.back().text = fmt::format("* {}", row.back().text);
    }
  }
  return sheet;
}

Sheet setup_costs_sheet(const Quote& quote, const QuotedQuantity& one) {
  Sheet sheet{quantity_header(one), {"No.", "Machine", "Changeover", "Running"}, {}};
  sheet.headers.insert(sheet.headers.end(), kCostLineLabels.begin(), kCostLineLabels.end());
  sheet.headers.emplace_back("In all");
  for (std::size_t place = 0; place < one.setup_costs.size(); ++place) {
    const OwnCost& cost = one.setup_costs[place];
    const MachineGroup& machine = quote.shop().machines[one.plan.plan[place].machine];
    // A supplier's hours are its lead time, and say nothing about the cost unless they have a rate.
    const auto time = [&](double time_s) {
      const bool counts = time_s > 0 && (!machine.unlimited || machine.hourly_rate > 0);
      return counts ? Cell::of(Cell::Type::duration, std::round(time_s)) : Cell("-");
    };
    std::vector<Cell>& row = sheet.rows.emplace_back(std::vector<Cell>{
        Cell::count(static_cast<std::int64_t>(place) + 1), machine.name, time(cost.changeover_s), time(cost.work_s)});
    for (const double line : cost.lines) row.push_back(amount_or_dash(quote, line));
    row.push_back(amount_cell(quote, cost.total()));
  }
  return sheet;
}

Sheet quoted_plan_sheet(const Quote& quote, const QuotedQuantity& one) {
  Run run;
  run.variant.scenario = quote.scenario;
  return plan_sheet(run, {quote.part, {}, &one.plan}, true);
}

std::string workbook_of(const Quote& quote) {
  WorkbookWriter book;
  const auto add = [&](const Sheet& sheet, const char* foot) {
    if (lxw_worksheet* page = book.add(sheet))
      WorkbookWriter::print_with(
          page, fmt::format("{}: {} for {}", quote.scenario->name, sheet.caption(), quote.product().name), foot);
  };
  add(offer_sheet(quote), kRoundingNote);
  for (const Sheet& sheet : {notes_sheet(quote), working_sheet(quote), routes_sheet(quote),
                             for_all_quantities(quote, "Setups", setup_costs_sheet),
                             for_all_quantities(quote, "Operations", quoted_plan_sheet)})
    add(sheet, "Not for the customer");
  return std::move(book).bytes();
}

}  // namespace shoptwin
