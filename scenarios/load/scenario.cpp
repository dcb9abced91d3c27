#include "scenarios/load/scenario.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "planner/model/plan_rules.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {

Origin GivenPlan::origin(int setup, int cut) const {
  if (setup < 0 || contains(implied, setup)) return node->key_origin();
  const Node& written = node->items()[setup - (std::ranges::lower_bound(implied, setup) - implied.begin())];
  const Node* operations = written.find("operations");
  return cut < 0 || operations == nullptr ? written.origin : operations->items()[cut].origin;
}

Origin Scenario::origin_of(std::initializer_list<std::string_view> path) const {
  const Node* at = &document.root();
  for (const std::string_view key : path) {
    if (at->find(key) == nullptr) break;
    at = at->find(key);
  }
  return at->key_origin();
}

Table<PartId, char> Scenario::wanted_parts() const {
  Table<PartId, char> wanted(shop.parts.size());
  for (const Order& order : shop.orders) wanted[order.part] = 1;
  for (const Arrivals& stream : shop.arrivals) {
    for (const auto& [part, share] : stream.parts) wanted[part] = 1;
  }
  return wanted;
}

Scenario read_scenario(const Document& document, Problems& problems) {
  Scenario scenario;
  scenario.document = document.settled().expanded(problems);
  Reading reading{scenario, scenario.shop, Value(&scenario.document.root(), problems, "the scenario")};
  scenario.name = reading.root.with_keys("scenario")["name"].text().value_or("scenario");
  read_calendars(reading);
  read_resources(reading);
  read_machine_rules(reading);
  read_magazines(reading);
  read_parts(reading);
  read_changeovers(reading);
  read_orders(reading);
  read_settings(reading);
  read_quoting(reading);
  problems.stop_on_errors();
  read_advised_order_of_work(reading);
  problems.stop_on_errors();

  const Shop& shop = scenario.shop;

  scenario.lot_sizes = shop.mean_lot_sizes();
  warn_of_unconfirmed_tools(reading);
  warn_of_idle_keys(reading);
  for (const PartId part : shop.parts.ids()) {
    if (auto& given = scenario.plans[part]) complete_plan(shop.parts[part], scenario.shop, given->plan);
  }
  for (auto& [order, given] : scenario.order_plans) {
    complete_plan(shop.parts[shop.orders[order].part], scenario.shop, given.plan);
  }
  return scenario;
}

Findings left_out_findings(const Scenario& scenario, std::size_t most) {
  if (scenario.left_out.empty()) return {};
  std::vector<std::string> orders;
  for (const LeftOut& one : scenario.left_out) orders.push_back(fmt::format("{} ({})", one.order, one.part));
  return {{Severity::warning, scenario.left_out.front().origin,
           fmt::format("{} without a routing {} left out of every figure: {}", counted(count_of(orders), "order"),
                       orders.size() == 1 ? "is" : "are", listed(orders, "and", most)),
           "left-out"}};
}

void check_times(const Scenario& scenario, PartId part, Problems& problems) {
  const Product& product = scenario.shop.parts[part];
  for (const auto& [operation, origin] : scenario.untimed[part]) {
    problems.error(origin,
                   "operation {} of {} has no time; give it `time` for each piece, `time_per_load` or `lot_time`",
                   in_quotes(product.operations[operation].name), product.name);
  }
}

namespace {

double tries_a_piece(const Product& part, const Order& order) {
  double passing = 1;
  for (const Operation& operation : part.operations) passing *= order.remake ? 1 - operation.scrap : 1;
  return 1 / std::max(passing, 1.0 / kMostRemakes);
}

double cuts_a_piece(const Product& part) {
  int cuts = 0;
  for (const Operation& operation : part.operations) cuts += std::max(1, count_of(operation.tool_set));
  return cuts;
}

/// Refuses work that could not be simulated in reasonable time and memory, before any is spent on it.
void check_size(const Scenario& scenario, Problems& problems) {
  const Shop& shop = scenario.shop;
  double lots = 0;
  double cuts = 0;
  const auto add = [&](const Order& order, PartId part, double times, const Origin& origin) {
    double least_s = 0;
    for (const Operation& operation : shop.parts[part].operations) {
      least_s += seconds(std::ranges::min(operation.machines, {}, &MachineOption::time).time) * order.lot_size;
    }
    const bool was_within = lots <= kMostLots && cuts <= limits::kCuts;
    lots += std::min(times, 1.0) * order.lots();
    cuts += times * tries_a_piece(shop.parts[part], order) * order.pieces() * cuts_a_piece(shop.parts[part]);
    if (was_within && (lots > kMostLots || cuts > limits::kCuts)) {
      problems.error(origin,
                     "with {} there are more than {} lots or {:.0f} cuts, the limit of a run; use larger lots, "
                     "smaller quantities or a shorter horizon",
                     order.name, kMostLots, limits::kCuts);
    } else if (least_s > seconds(kLongestRun) * (shop.horizon == kNever ? 1 : 1000)) {
      problems.error(origin,
                     "one lot of {} takes more than 100 years, the limit; check the quantity and the times' units",
                     order.name);
    }
  };
  for (const OrderId id : shop.orders.ids()) add(shop.orders[id], shop.orders[id].part, 1, scenario.order_origins[id]);
  for (const Arrivals& stream : shop.arrivals) {
    const Origin origin = scenario.origin_of({"arrivals", stream.pattern.name});
    if (shop.expected_orders(stream) > limits::kArrivals) {
      problems.error(origin,
                     "{:.0f} orders would arrive, and the limit is {:.0f}; lengthen `every` or shorten the horizon",
                     shop.expected_orders(stream), limits::kArrivals);
      continue;
    }
    for (const auto& [part, share] : stream.parts)
      add(stream.pattern, part, share * shop.expected_orders(stream), origin);
  }
  const std::size_t rows =
      shop.orders.size() + shop.machines.size() + shop.fixtures.size() + shop.tools.size() + shop.crews.size();
  if (static_cast<double>(rows) * scenario.replications > limits::kResultRows) {
    problems.error(scenario.origin_of({"simulation", "replications"}),
                   "{} replications would give more than {:.0f} rows of results, the limit; run fewer",
                   scenario.replications, limits::kResultRows);
  }
}

}  // namespace

void check_for_simulation(const Scenario& scenario, Problems& problems) {
  const Table<PartId, char> wanted = scenario.wanted_parts();
  for (const PartId part : wanted.ids()) {
    if (wanted[part] != 0) check_times(scenario, part, problems);
  }
  check_size(scenario, problems);
}

}  // namespace shoptwin
