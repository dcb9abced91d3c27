#include <algorithm>

#include "scenarios/document/keys.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

using Kind = Node::Kind;

int read_priority(const Value& entry) { return entry["priority"].whole(-1'000'000'000, 1'000'000'000).value_or(0); }

double read_weight(const Value& entry) {
  return entry["weight"].number(limits::kLeastWeight, limits::kMostWeight).value_or(1);
}

/// The keys that named orders and arrivals share.
Order read_terms(const Reading& reading, const Value& entry) {
  Order order;
  order.name = entry.key();
  order.quantity = entry["quantity"].whole(1, limits::kQuantity).value_or(1);
  order.lot_size = std::min(order.quantity, entry["lot_size"].whole(1, limits::kQuantity).value_or(order.quantity));
  order.priority = read_priority(entry);
  order.remake = entry["remake"].flag().value_or(reading.remake_all);
  return order;
}

PartId read_part_of(Reading& reading, const Value& entry, int quantity) {
  const Value part = entry.needs("part");
  if (entry["routing"]) return read_own_routing(reading, entry, part.text().value_or(""), quantity);
  if (!part.is_recorded() || reading.parts.lookup(part.node().text)) return part.id<PartId>(reading.parts);
  const std::string cause = "there is no part " + in_quotes(part.node().text);
  const bool is_shown = !reading.problems().full() && !reading.problems().has_cause(cause, part.origin());
  const auto question = is_shown ? reading.parts.near_miss(part.node().text) : std::nullopt;
  Diagnostic error(Severity::error, part.origin(),
                   fmt::format("{}; {} `unknown_parts: skip`", cause,
                               question ? *question + " Or leave such orders out with"
                                        : "give it a routing, or leave such orders out with"));
  error.unknown = {"part", part.node().text};
  reading.problems().add_once(cause, error);
  return {};
}

void read_holds(const Reading& reading, const Value& holds, Order& order) {
  for (const Value& hold : holds.entries()) {
    const Node key = Node::of(hold.key(), hold.node().key_origin());
    const auto setup = Value(&key, holds.problems(), "the setup's number").whole(1, limits::kOperations);
    const auto until = hold.instant(reading.shop.clock, false);
    if (!setup || !until) continue;
    order.not_before[*setup - 1] = *until;
    // A booked order keeps its holds from one export to the next, so one whose date has passed is no news.
    if (*until > kNoTime && *setup <= order.setups_begun())
      holds.problems().warning(key.origin,
                               "work on setup {} of order {} has begun, so `not_before` holds back only the lots that "
                               "have not reached it; check the progress, or remove the hold",
                               *setup, in_quotes(order.name));
  }
}

/// `wait_left` delays the lots that join a queue as the order enters, and progress can leave it none.
void warn_if_no_lot_waits(const Value& wait_left, const Order& order) {
  const int done = order.done(order.at_setup);
  if (order.is_away() && done < order.pieces_in(0)) {
    wait_left.warn_of_no_effect("while the order is away; make `back` later");
  } else if (done == order.pieces()) {
    wait_left.warn_of_no_effect("because the order is through its last step; remove it");
  } else if (order.lots() == 1 && done > 0 && !wait_left.is_recorded()) {
    wait_left.warn_of_no_effect("if the order's part-done lot is on its machine at the start; remove it");
  }
}

void read_material_date(const Reading& reading, const Value& date, Order& order) {
  const Instant comes = date.instant(reading.shop.clock, false).value_or(kNoTime);
  if (comes <= kNoTime) return;
  if (order.setups_begun() == 0) {
    order.material_date = comes;
  } else {
    date.warn_of_no_effect(fmt::format("because work on order {} has begun; check the progress, or use `not_before`",
                                       in_quotes(order.name)));
  }
}

/// The order is the next to be added to the shop.
void read_own_plan(Reading& reading, const Value& entry, const Order& order) {
  if (entry["plan"] && order.part) {
    reading.scenario.order_plans[OrderId(reading.shop.orders.size())] = read_plan(reading, order.part, entry["plan"]);
  } else if (order.part) {
    read_advised_plan(reading, order);
  }
}

void read_order(Reading& reading, const Value& entry) {
  Order order = read_terms(reading, entry.with_keys("order"));
  order.customer = entry["customer"].text().value_or("");
  order.weight = read_weight(entry);
  order.part = read_part_of(reading, entry, order.quantity);
  order.release = entry["release"].instant(reading.shop.clock, false).value_or(kNoTime);
  order.due = entry["due"].instant(reading.shop.clock, true).value_or(kNever);
  order.rank_date = entry["rank_date"].instant(reading.shop.clock, true);
  order.late_cost = read_money(entry["late_cost"]);
  if (order.due == kNever && !entry.is_recorded())
    entry["late_cost"].warn_of_no_effect("without a `due` date; add one");
  read_own_plan(reading, entry, order);
  read_progress(reading, entry, order);
  read_material_date(reading, entry["material_date"], order);
  order.wait_left = entry["wait_left"].random_duration();
  if (entry["wait_left"]) warn_if_no_lot_waits(entry["wait_left"], order);
  read_holds(reading, entry["not_before"], order);
  reading.scenario.order_origins.add(entry.node().key_origin());
  reading.shop.orders.add(std::move(order));
}

/// An entry under `orders` that has a forecast order's name and no part is about that order.
bool amends_forecast(const Value& entry) { return !entry["part"] && is_forecast_order_name(entry.key()); }

/// Such an entry says how the order is treated. What is wanted, and when, stays with `demand`.
void amend_forecast_order(Reading& reading, const Value& entry, Order& order) {
  for (const Value& key : entry.with_keys("order").entries()) {
    if (is_among(key.key(), "plan priority weight late_cost remake rank_date not_before") ||
        !contains(keys_of("order").names, key.key()))
      continue;
    reading.problems().error(key.node().key_origin(),
                             "{} is a forecast order, so it cannot have its own `{}`; change `demand`, or add a firm "
                             "order under another name",
                             in_quotes(order.name), key.key());
  }
  order.priority = read_priority(entry);
  order.weight = read_weight(entry);
  order.remake = entry["remake"].flag().value_or(order.remake);
  order.rank_date = entry["rank_date"].instant(reading.shop.clock, true);
  if (entry["late_cost"]) order.late_cost = read_money(entry["late_cost"]);
  read_holds(reading, entry["not_before"], order);
}

void add_forecast_orders(Reading& reading, const std::vector<Value>& firm, const std::vector<Value>& amendments) {
  std::map<std::string_view, Value> namesakes;
  for (const std::vector<Value>* entries : {&firm, &amendments}) {
    for (const Value& entry : *entries) {
      if (is_forecast_order_name(entry.key())) namesakes.emplace(entry.key(), entry);
    }
  }
  std::vector<ForecastOrder> forecast = read_forecast(reading, firm);
  reading.shop.orders.reserve(firm.size() + forecast.size());
  for (auto& [order, origin] : forecast) {
    const auto namesake = namesakes.extract(order.name);
    const Value entry = namesake ? namesake.mapped() : Value(nullptr, reading.problems());
    if (entry["part"]) {
      reading.problems().error(entry.node().key_origin(), "{} is the name of an order that `demand` makes; rename it",
                               in_quotes(order.name));
    } else if (entry) {
      amend_forecast_order(reading, entry, order);
    }
    read_own_plan(reading, entry, order);
    reading.scenario.order_origins.add(origin);
    reading.shop.orders.add(std::move(order));
  }
  if (!reading.root["demand"] || reading.problems().errors() > 0) return;
  for (const auto& [name, entry] : namesakes) {
    if (!amends_forecast(entry)) continue;
    reading.problems().warning(entry.node().key_origin(), "`demand` makes no order {}, so this has no effect",
                               in_quotes(name));
  }
}

Arrivals read_arrivals(const Reading& reading, const Value& entry) {
  Arrivals stream{read_terms(reading, entry.with_keys("arrival")), {}, {}, entry["due_after"].duration()};
  std::size_t errors = reading.problems().errors();
  stream.every = entry.needs("every").random_duration();
  if (stream.every.mean() == kNoTime && errors == reading.problems().errors()) {
    entry["every"].refuse("is a gap of zero, so orders would arrive without end; give more than zero");
  }
  errors = reading.problems().errors();
  const Value parts = entry.needs("parts");
  const bool with_shares = parts.is(Kind::map);
  const std::vector<Value> items = with_shares ? parts.entries() : parts.items();
  double total = 0;
  for (const Value& item : items) {
    const double share = with_shares ? item.share().value_or(0) : 1.0 / count_of(items);
    const auto part = with_shares ? item.key_id<PartId>(reading.parts) : item.id<PartId>(reading.parts);
    if (part && share > 0) stream.parts.emplace_back(part, share);
    total += share;
  }
  // Thirds are typed as 33.3%.
  if (std::abs(total - 1) > 0.0015 && errors == reading.problems().errors()) {
    parts.refuse(fmt::format("the shares add up to {:.6g}%; make them 100%", total * 100));
  }
  for (auto& [part, share] : stream.parts) share /= total;
  if (!reading.root["simulation"]["horizon"]) {
    reading.problems().error(entry.node().key_origin(), "these orders never stop arriving; set simulation.horizon");
  }
  return stream;
}

}  // namespace

void read_orders(Reading& reading) {
  reading.remake_all = reading.root["simulation"]["remake"].flag().value_or(false);
  reading.scenario.plans.resize(reading.shop.parts.size());
  for (const Value& entry : reading.root["plans"].entries()) {
    if (const auto part = entry.key_id<PartId>(reading.parts))
      reading.scenario.plans[part] = read_plan(reading, part, entry);
  }
  read_advised_plans(reading);
  std::vector<Value> orders;
  std::vector<Value> amendments;
  for (const Value& entry : reading.root["orders"].entries())
    (amends_forecast(entry) ? amendments : orders).push_back(entry);
  reading.shop.orders.reserve(orders.size());
  for (const Value& entry : orders) read_order(reading, entry);
  for (const Value& entry : reading.root["left_out"].entries())
    reading.scenario.left_out.push_back({entry.key(), entry.text().value_or(""), entry.origin()});
  read_assemblies(reading, orders);
  add_forecast_orders(reading, orders, amendments);
  for (const Value& entry : reading.root["arrivals"].entries())
    reading.shop.arrivals.push_back(read_arrivals(reading, entry));
}

}  // namespace shoptwin
