#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/sheets/sheets.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/experiment/lateness.hpp"
#include "scenarios/experiment/order_costs.hpp"

namespace shoptwin {
namespace {

using Type = Cell::Type;

Cell unless_zero(Type type, const Estimate& value) {
  return value.mean > 0 ? Cell::of(type, value).brief() : Cell("-");
}

Cell own_cost_cell(const Run& run, OrderId id) {
  const Estimate cost = own_cost(run, id);
  return cost.mean > 0 ? Cell::money(run, cost).brief() : Cell("-");
}

/// Empty in a run without a forecast, so that the column goes.
Cell kind_cell(const Run& run, const Order& order) {
  return order.is_forecast ? "forecast" : run.scenario().forecast.empty() ? "" : "firm";
}

/// The first so many, except that firm orders get half of the places if there are enough of them. Otherwise a year's
/// forecast would push the orders that customers are waiting for out of the table.
std::vector<OrderId> first_with_firm_ones(const Shop& shop, std::span<const OrderId> orders, std::size_t most) {
  const auto firm =
      static_cast<std::size_t>(std::ranges::count_if(orders, [&](OrderId id) { return !shop.orders[id].is_forecast; }));
  std::size_t places_for_forecast = most - std::min(firm, most / 2);
  std::vector<OrderId> first;
  for (const OrderId id : orders) {
    if (first.size() == most) break;
    if (shop.orders[id].is_forecast && places_for_forecast == 0) continue;
    places_for_forecast -= shop.orders[id].is_forecast ? 1 : 0;
    first.push_back(id);
  }
  return first;
}

/// "28 of 30", or without chance "yes" or "no".
Cell on_time_cell(const Run& run, std::optional<double> share) {
  Cell cell = Cell::of(Type::share, {share, {}});
  const int runs = run.results.replications();
  if (share)
    cell.text = run.scenario().has_chance ? fmt::format("{:.0f} of {}", *share * runs, runs)
                : *share > 0              ? "yes"
                                          : "no";
  return cell;
}

/// "28 of 30 runs (79% to 98%)". A note beside the table says what the range is.
std::string runs_on_time_text(const Run& run, int times_on_time) {
  const int runs = run.results.replications();
  const auto [low, high] = wilson_interval(times_on_time, runs);
  return fmt::format("{} of {} ({:.0f}% to {:.0f}%)", times_on_time, counted(runs, "run"), 100 * low, 100 * high);
}

/// From the due date to the median completion, which stands beside it. A mean would call an order late that is on time
/// in most runs.
Cell late_by_cell(const Run& run, const Order& order, const OrderFigures& figures) {
  const Duration late_by = median_lateness(run, order, figures);
  if (late_by == kNoTime) return "-";
  Cell cell = Cell::of(Type::duration, seconds(late_by)).alarm(true);
  if (figures.median == kNever) cell.text.insert(0, "over ");
  return cell;
}

}  // namespace

Sheet orders_sheet(const Run& run, std::size_t most) {
  const Shop& shop = run.shop();
  const bool chance = has_spread(run);
  std::vector<OrderId> ranked = orders_by_lateness(run).first;
  const std::size_t found = ranked.size();
  ranked = first_with_firm_ones(shop, ranked, most);

  Sheet sheet{"Orders",
              {"Order", "Kind", "Customer", "Part", "Quantity", "Due", "Earliest", chance ? "Median" : "Done", "90% by",
               "Latest", "On time", chance ? "Mean tardiness" : "Tardiness", chance ? "Mean scrap" : "Scrapped",
               "Own cost", "Why late"},
              {},
              found - ranked.size()};
  sheet.plain_headers = {{"Median", "Done (median)"}, {"90% by", "Done in 9 of 10 runs by"}};
  for (const OrderId id : ranked) {
    const Order& order = shop.orders[id];
    const OrderFigures figures = order_figures(run, id);
    const auto range = [&](Instant instant) { return chance ? Cell::at(shop.clock, instant, "still open") : Cell(); };
    Cell punctual = Cell::of(Type::share, {figures.on_time.mean, {}}).alarm(falls_short(run, figures.on_time.mean));
    if (figures.on_time.mean) {
      punctual.text = run.scenario().has_chance ? runs_on_time_text(run, figures.times_on_time)
                      : figures.times_late > 0  ? "no"
                                                : "yes";
    }
    sheet.rows.push_back({order.name, kind_cell(run, order), order.customer, shop.parts[order.part].name,
                          Cell::count(order.quantity), Cell::due(shop.clock, order.due), range(figures.earliest),
                          Cell::at(shop.clock, figures.median, "still open"), range(figures.ninetieth),
                          range(figures.latest), punctual, unless_zero(Type::duration, figures.tardiness_s),
                          unless_zero(Type::count, figures.scrapped), own_cost_cell(run, id),
                          figures.times_late > 0 ? why_late(run, id, figures).text : ""});
  }
  return std::move(sheet).tidied();
}

Sheet order_time_sheet(const Run& run) {
  const Shop& shop = run.shop();
  Sheet sheet{"Order time", {"Order", "Kind", "Customer", "Spent on", has_spread(run) ? "Mean time" : "Time"}, {}};
  for (const OrderId id : shop.orders.ids()) {
    for (const TimeSpent& spent : mean_account(run, id)) {
      sheet.rows.push_back({shop.orders[id].name, kind_cell(run, shop.orders[id]), shop.orders[id].customer,
                            cause_text(shop, spent), Cell::of(Type::duration, seconds(spent.time))});
    }
  }
  return std::move(sheet).tidied();
}

Sheet found_orders_sheet(const Run& run, std::size_t most, std::string_view sought) {
  const Shop& shop = run.shop();
  std::vector<OrderId> ranked = orders_by_lateness(run).first;
  std::erase_if(ranked, [&, words = folded(sought)](OrderId id) {
    const Order& order = shop.orders[id];
    const auto has_them = [&](const std::string& text) { return folded(text).find(words) != std::string::npos; };
    return !words.empty() && !has_them(order.name) && !has_them(order.customer) &&
           !has_them(shop.parts[order.part].name);
  });
  return brief_orders_sheet(run, ranked, most, Detail::more);
}

Sheet brief_orders_sheet(const Run& run, std::span<const OrderId> orders, std::size_t most, Detail detail) {
  const Shop& shop = run.shop();
  const bool chance = has_spread(run);
  Sheet sheet{"Orders",
              {"Order", "Kind", "Customer", "Part", "Quantity", "Due", chance ? "Done (median)" : "Done", "90% by",
               chance ? "Late by (median)" : "Late by", "On time", "Why late", "Own cost"},
              {}};
  sheet.plain_headers = {{"On time", "Runs on time"}, {"90% by", "Done in 9 of 10 runs by"}};
  const bool has_more = detail == Detail::more;
  // A few orders leave room for the whole story.
  constexpr std::size_t kFewOrders = 3;
  const auto why = orders.size() <= kFewOrders ? &WhyLate::text : &WhyLate::brief;
  for (const OrderId id : first_with_firm_ones(shop, orders, most)) {
    const Order& order = shop.orders[id];
    const OrderFigures figures = order_figures(run, id);
    sheet.rows.push_back(
        {order.name, kind_cell(run, order), order.customer, shop.parts[order.part].name,
         has_more ? Cell::count(order.quantity) : Cell(), Cell::due(shop.clock, order.due).brief(),
         Cell::at(shop.clock, figures.median, "still open"),
         has_more && chance ? Cell::at(shop.clock, figures.ninetieth, "still open") : Cell(),
         late_by_cell(run, order, figures),
         chance ? on_time_cell(run, figures.on_time.mean).alarm(falls_short(run, figures.on_time.mean)) : Cell(),
         figures.times_late > 0 ? why_late(run, id, figures).*why : "", has_more ? own_cost_cell(run, id) : Cell()});
  }
  sheet.left_out = orders.size() - sheet.rows.size();
  return std::move(sheet).tidied();
}

std::vector<OrderChange> notable(std::vector<OrderChange> changes, std::size_t movers) {
  using enum OrderChange::Kind;
  std::map<OrderChange::Kind, std::size_t> seen;
  std::erase_if(changes, [&](const OrderChange& one) {
    return one.kind == same || ((one.kind == later || one.kind == earlier) && ++seen[one.kind] > movers);
  });
  return changes;
}

Sheet changes_sheet(const std::vector<OrderChange>& changes, const Run& b, std::size_t most_of_a_kind) {
  constexpr std::array<const char*, kChangeNames.size()> kLabels{"", "now safe", "later", "earlier", "new", "gone", ""};
  const WallClock& clock = b.shop().clock;
  const std::string risk = b.scenario().has_chance ? "at risk" : "late";
  Sheet sheet{"Changes by order", {"Order", "Kind", "Customer", "Change", "Due", "Was done", "Is done", "Slip"}, {}};
  sheet.plain_headers = {{"Was done", "Old finish"}, {"Is done", "New finish"}, {"Slip", "Moved by"}};
  std::map<OrderChange::Kind, std::size_t> seen;
  for (const OrderChange& one : changes) {
    if (one.kind == OrderChange::Kind::same) continue;
    if (++seen[one.kind] > most_of_a_kind) {
      ++sheet.left_out;
      continue;
    }
    const auto done = [&](const OrderChange::Side& side) {
      return side.order != nullptr ? Cell::at(clock, side.median, "still open") : Cell("-");
    };
    const bool is_new_and_late = one.a.order == nullptr && one.b.at_risk;
    const std::optional<Duration> slip = one.shown_slip();
    // The dates beside it show no seconds.
    const Duration shown = slip && std::chrono::abs(*slip) > std::chrono::minutes(1)
                               ? std::chrono::round<std::chrono::minutes>(*slip)
                               : slip.value_or(kNoTime);
    sheet.rows.push_back({one.order().name, kind_cell(b, one.order()), one.order().customer,
                          Cell(is_new_and_late                       ? "new, " + risk
                               : one.kind == OrderChange::Kind::late ? "now " + risk
                               : one.passes_horizon()                ? "past the horizon"
                                                                     : kLabels[static_cast<std::size_t>(one.kind)])
                              .alarm(is_new_and_late || one.kind == OrderChange::Kind::late || one.passes_horizon()),
                          one.b.order != nullptr ? Cell::due(clock, one.b.order->due).brief() : Cell("-"), done(one.a),
                          done(one.b), slip ? Cell::of(Type::duration, {seconds(shown), {}}, true) : Cell("-")});
  }
  return std::move(sheet).tidied();
}

}  // namespace shoptwin
